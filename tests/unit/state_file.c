/* State files: every number comes back, and no part of a file passes for the whole. */
#include "io/state_file.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "check.h"
#include "state/averages.h"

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

static void fill(State *state) {
  fill_cells(state, state->u, state_cell_width(state));
  fill_cells(state, state->previous, state_cell_width(state));
  fill_cells(state, state->mean_diffused, state_cell_width(state));
  memset(state->mean_lanes, ALL_LANES, state->space->batches * sizeof(LaneSet));
  state->has_mean = true;
  if (state->averages) fill_cells(state, state->averages, average_width(state));
  fill_cells(state, state->rates, RATE_COUNT);
  fill_cells(state, state->difference, state->physics.quantity_count * state->space->nodes);
  for (int p = 0; p < MAX_PROCESSES; p++) {
    fill_cells(state, state->model[p], 1);
    fill_cells(state, state->last_model[p], 1);
  }
  fill_faces(state, state->faces.state, state_face_width(state));
  fill_faces(state, state->faces.flux, state_face_width(state));
  fill_faces(state, state->faces.viscous_flux, state_face_width(state));
  fill_faces(state, state->faces.diffused, state_face_width(state));
  fill_faces(state, state->faces.work, state->space->points);
  /* By place and not by name, so that an entry that the format forgets is noticed. */
  double entries[sizeof(Ledger) / sizeof(double)];
  for (size_t k = 0; k < sizeof entries / sizeof *entries; k++) entries[k] = (double)k + 1;
  memcpy(&state->ledger, entries, sizeof entries);
  state->ledger.halo_pace = next_number(); /* a share */
  /* A gas in the plane has none of these. */
  Settling *settling = &state->ledger.settling;
  state->ledger.data_range = (Range){0};
  settling->variation[3] = settling->variation[4] = settling->force[2] = 0;
}

/* Replaces the case in the scratch file by a state of that case. */
static State *save_filled(const Scratch *scratch, Overrides overrides, Phase phase) {
  Error error = {0};
  State *state = state_generate(scratch->path, overrides, &error);
  if (!CHECK(state && state_allocate(state, &error), "%s", error.message)) return NULL;
  fill(state);
  state->phase = phase;
  state->compared[physics_find_quantity(&state->physics, "mach")] = phase == PHASE_DIFFERENCE;
  CHECK(state_write(state, scratch->path, &error), "%s", error.message);
  return state;
}

static bool same_bits(const void *a, const void *b, size_t size) { return memcmp(a, b, size) == 0; }

static void check_estimated(const State *a, const State *b) {
#define CHECK_SAME(array, count)                                                                   \
  CHECK(same_bits(a->array, b->array, (count) * sizeof *a->array), #array)
  const size_t batches = a->space->batches, face_size = state_face_size(a);
  CHECK(same_bits(&a->ledger, &b->ledger, sizeof a->ledger), "the ledger");
  CHECK_SAME(u, state_nodal_size(a));
  CHECK_SAME(previous, state_nodal_size(a));
  CHECK_SAME(mean_diffused, state_nodal_size(a));
  CHECK_SAME(averages, batches * average_width(a));
  CHECK_SAME(rates, RATE_COUNT * batches);
  for (int p = 0; p < MAX_PROCESSES; p++) {
    CHECK_SAME(model[p], batches);
    CHECK_SAME(last_model[p], batches);
  }
  CHECK_SAME(faces.state, face_size);
  CHECK_SAME(faces.flux, face_size);
  CHECK_SAME(faces.viscous_flux, face_size);
  CHECK_SAME(faces.diffused, face_size);
  CHECK_SAME(faces.work, face_size / a->physics.fields);
  CHECK_SAME(mesh->vertex, a->mesh->vertex_count);
  CHECK_SAME(mesh->cell, a->mesh->cell_count);
#undef CHECK_SAME
}

static void check_difference(const State *a, const State *b) {
  CHECK(same_bits(a->compared, b->compared, sizeof a->compared), "the compared quantities");
  const int nodes = a->space->nodes;
  for (int batch = 0; batch < a->space->batches; batch++) {
    const int first =
        (batch * a->physics.quantity_count + physics_find_quantity(&a->physics, "mach")) * nodes;
    CHECK(same_bits(a->difference + first, b->difference + first, nodes * sizeof(Vec)), "batch %d",
          batch);
  }
}

static void round_trip(Phase phase, void (*compare)(const State *, const State *)) {
  const Scratch scratch = scratch_with(GAS);
  State *saved = save_filled(&scratch, (Overrides){0}, phase);
  Error error = {0};
  State *read = state_read(scratch.path, PHASE_MESH, (Overrides){0}, &error);
  if (CHECK(saved && read && read->phase == phase, "%s", error.message)) compare(saved, read);
  state_destroy(saved);
  state_destroy(read);
  unlink(scratch.path);
}

TEST(every_array_comes_back_with_its_spare_lanes) { round_trip(PHASE_ESTIMATED, check_estimated); }

TEST(a_difference_comes_back) { round_trip(PHASE_DIFFERENCE, check_difference); }

static void check_every_cut(const Scratch *scratch, off_t size) {
  while (--size > 0 && truncate(scratch->path, size) == 0) {
    Error error = {0};
    State *state = state_read(scratch->path, PHASE_MESH, (Overrides){0}, &error);
    CHECK(!state && error.status == STATUS_BAD_INPUT && strstr(error.message, scratch->path) &&
              strstr(error.message, "cut short"),
          "at %ld bytes: %s", (long)size, error.message);
    state_destroy(state);
  }
  CHECK(size == 0, "cannot cut %s", scratch->path);
}

TEST(a_file_is_whole_only_at_its_full_length) {
  const Scratch scratch = scratch_with(GAS);
  const char *const small[] = {"mesh.cells=2", "scheme.degree=1", "output.average_from="};
  state_destroy(save_filled(&scratch, (Overrides){3, small}, PHASE_SOLUTION));
  Input input;
  Error error = {0};
  if (CHECK(input_open(&input, scratch.path, &error), "%s", error.message)) {
    const off_t size = (off_t)input.size;
    input_close(&input);
    check_every_cut(&scratch, size);
  }
  unlink(scratch.path);
}
