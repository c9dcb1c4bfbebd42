/* State files: every number comes back, and no part of a file passes for the whole. */
#include "io/state_file.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "check.h"

/* Neither cells nor faces fill their last batch, and the nodal values take more than one slab. */
static const char GAS[] =
    "[model]\nequations = nsf\nviscosity = 1\n"
    "[mesh]\nx = 0, 1\ny = 0, 1\ncells = 19, 21\nperiodic = y\n"
    "[initial]\ndensity = 1\npressure = 1\n[boundary]\n"
    "[scheme]\ndegree = 4\n[time]\nend = 1\nsteady = 1\n[adapt]\nheat = separate\n"
    "[output]\naverage_from = 0\n";

typedef struct {
  char path[32];
} Scratch;

static Scratch scratch_with(const char *text) {
  Scratch scratch = {"/tmp/dyma-test-XXXXXX"};
  const int file = mkstemp(scratch.path);
  CHECK(write(file, text, strlen(text)) == (ssize_t)strlen(text), "cannot write %s", scratch.path);
  close(file);
  return scratch;
}

/* A new number from (0, 1) each time, with all of its bits in use. */
static double next_number(void) {
  static double count = 0;
  return fmod(++count * M_SQRT2, 1);
}

static void fill_cells(const State *state, Vec *array, int width) {
  for (int cell = 0; cell < state->mesh->cell_count; cell++)
    for (int k = 0; k < width; k++)
      set_cell_entry(state->space, array, width, cell, k, next_number());
}

static void fill_faces(const State *state, Vec *array, int width) {
  for (int face = 0; face < state->mesh->face_count; face++)
    for (int k = 0; k < width; k++)
      set_face_entry(state->space, array, width, face, k, next_number());
}

/* The running numbers of each part. They are given by place and not by name, so that an entry that
 * the format forgets is noticed. */
#define FROM(member) offsetof(Simulation, member)
#define END(part) (FROM(part) + sizeof(((Simulation *)0)->part))
static const struct {
  size_t begin, end;
} NUMBERS[] = {{FROM(state.time), FROM(state.u)},         {FROM(controller), FROM(controller.mean)},
               {FROM(indicators.until), END(indicators)}, {FROM(bounds), END(bounds)},
               {FROM(marks.next_estimate), END(marks)},   {FROM(averages.span), END(averages)},
               {FROM(settling), FROM(settling.u)}};
enum { PARTS = sizeof NUMBERS / sizeof *NUMBERS };

static void fill_numbers(Simulation *simulation) {
  double next = 1;
  for (int part = 0; part < PARTS; part++)
    for (size_t at = NUMBERS[part].begin; at < NUMBERS[part].end; at += sizeof next) {
      memcpy((char *)simulation + at, &next, sizeof next);
      next++;
    }
  /* Nothing measures these. */
  Accuracy *accuracy = &simulation->controller.accuracy;
  accuracy->step[STEPPER_IMEX1] = accuracy->measured[STEPPER_IMEX1] =
      accuracy->measured[STEPPER_IMPLICIT] = 0;
  simulation->marks.front_speed = next_number(); /* a share */
  if (!simulation->averages.values) simulation->averages.span = 0;
  /* A gas in the plane has none of these. */
  Settling *settling = &simulation->settling;
  simulation->state.data.range = (Range){0};
  settling->variation[3] = settling->variation[4] = settling->force[2] = 0;
}

static void fill(Simulation *simulation) {
  const State *state = &simulation->state;
  StepMean *mean = &simulation->controller.mean;
  const FaceValues *faces = &simulation->reconstruction.faces;
  fill_cells(state, state->u, state_cell_width(state));
  fill_cells(state, state->previous, state_cell_width(state));
  fill_cells(state, mean->diffused, state_cell_width(state));
  memset(mean->lanes, ALL_LANES, state->space->batches * sizeof(LaneSet));
  mean->is_kept = true;
  if (simulation->averages.values)
    fill_cells(state, simulation->averages.values, average_width(state));
  fill_cells(state, simulation->indicators.rates, RATE_COUNT);
  if (simulation->phase == PHASE_DIFFERENCE)
    fill_cells(state, simulation->difference.values,
               state->physics.quantity_count * state->space->nodes);
  for (int p = 0; p < MAX_PROCESSES; p++) {
    fill_cells(state, state->model[p], 1);
    fill_cells(state, state->last_model[p], 1);
  }
  fill_faces(state, faces->state, state_face_width(state));
  fill_faces(state, faces->flux, state_face_width(state));
  fill_faces(state, faces->viscous_flux, state_face_width(state));
  fill_faces(state, faces->diffused, state_face_width(state));
  fill_faces(state, faces->work, state->space->points);
  fill_numbers(simulation);
}

/* Replaces the case in the scratch file by a state of that case. */
static Simulation *save_filled(const Scratch *scratch, Overrides overrides, Phase phase) {
  Error error = {0};
  Simulation *made = simulation_generate(scratch->path, overrides, &error);
  if (made) made->phase = phase;
  if (!CHECK(made && simulation_allocate(made, &error), "%s", error.message)) return NULL;
  fill(made);
  made->difference.compared[physics_find_quantity(&made->state.physics, "mach")] =
      phase == PHASE_DIFFERENCE;
  CHECK(simulation_write(made, scratch->path, &error), "%s", error.message);
  return made;
}

static bool same_bits(const void *a, const void *b, size_t size) { return memcmp(a, b, size) == 0; }

static void check_estimated(const Simulation *a, const Simulation *b) {
#define CHECK_SAME(array, count)                                                                   \
  CHECK(same_bits(a->array, b->array, (count) * sizeof *a->array), #array)
  const State *state = &a->state;
  const size_t batches = state->space->batches, face_size = state_face_size(state);
  for (int part = 0; part < PARTS; part++) {
    const size_t at = NUMBERS[part].begin;
    CHECK(same_bits((const char *)a + at, (const char *)b + at, NUMBERS[part].end - at),
          "the numbers of part %d", part);
  }
  CHECK_SAME(state.u, state_nodal_size(state));
  CHECK_SAME(state.previous, state_nodal_size(state));
  CHECK_SAME(controller.mean.diffused, state_nodal_size(state));
  CHECK_SAME(averages.values, batches * average_width(state));
  CHECK_SAME(indicators.rates, RATE_COUNT * batches);
  for (int p = 0; p < MAX_PROCESSES; p++) {
    CHECK_SAME(state.model[p], batches);
    CHECK_SAME(state.last_model[p], batches);
  }
  CHECK_SAME(reconstruction.faces.state, face_size);
  CHECK_SAME(reconstruction.faces.flux, face_size);
  CHECK_SAME(reconstruction.faces.viscous_flux, face_size);
  CHECK_SAME(reconstruction.faces.diffused, face_size);
  CHECK_SAME(reconstruction.faces.work, face_size / state->physics.fields);
  CHECK_SAME(state.mesh->vertex, state->mesh->vertex_count);
  CHECK_SAME(state.mesh->cell, state->mesh->cell_count);
#undef CHECK_SAME
}

static void check_difference(const Simulation *saved, const Simulation *read) {
  const State *state = &saved->state;
  const Difference *a = &saved->difference, *b = &read->difference;
  CHECK(same_bits(a->compared, b->compared, sizeof a->compared), "the compared quantities");
  const int nodes = state->space->nodes;
  for (int batch = 0; batch < state->space->batches; batch++) {
    const int first =
        (batch * state->physics.quantity_count + physics_find_quantity(&state->physics, "mach")) *
        nodes;
    CHECK(same_bits(a->values + first, b->values + first, nodes * sizeof(Vec)), "batch %d", batch);
  }
}

static void round_trip(Phase phase, void (*compare)(const Simulation *, const Simulation *)) {
  const Scratch scratch = scratch_with(GAS);
  Simulation *saved = save_filled(&scratch, (Overrides){0}, phase);
  Error error = {0};
  Simulation *read = simulation_read(scratch.path, PHASE_MESH, (Overrides){0}, &error);
  if (CHECK(saved && read && read->phase == phase, "%s", error.message)) compare(saved, read);
  simulation_destroy(saved);
  simulation_destroy(read);
  unlink(scratch.path);
}

TEST(every_array_comes_back_with_its_spare_lanes) { round_trip(PHASE_ESTIMATED, check_estimated); }

TEST(a_difference_comes_back) { round_trip(PHASE_DIFFERENCE, check_difference); }

static void check_every_cut(const Scratch *scratch, off_t size) {
  while (--size > 0 && truncate(scratch->path, size) == 0) {
    Error error = {0};
    Simulation *state = simulation_read(scratch->path, PHASE_MESH, (Overrides){0}, &error);
    CHECK(!state && error.status == STATUS_BAD_INPUT && strstr(error.message, scratch->path) &&
              strstr(error.message, "cut short"),
          "at %ld bytes: %s", (long)size, error.message);
    simulation_destroy(state);
  }
  CHECK(size == 0, "cannot cut %s", scratch->path);
}

TEST(a_file_is_whole_only_at_its_full_length) {
  const Scratch scratch = scratch_with(GAS);
  const char *const small[] = {"mesh.cells=2", "scheme.degree=1", "output.average_from="};
  simulation_destroy(save_filled(&scratch, (Overrides){3, small}, PHASE_SOLUTION));
  Input input;
  Error error = {0};
  if (CHECK(input_open(&input, scratch.path, &error), "%s", error.message)) {
    const off_t size = (off_t)input.size;
    input_close(&input);
    check_every_cut(&scratch, size);
  }
  unlink(scratch.path);
}
