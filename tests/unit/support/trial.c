#include "trial.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "../check.h"
#include "equations/systems.h"
#include "scheme/initial.h"

#include "estimate/expand.h"
#include "forest/forest.h"
#include "mesh/connect.h"
#include "meshgen/generate.h"
#include "state/evaluate.h"

static void insist(bool good, const Error *error) {
  if (good) return;
  check_fail(__FILE__, __LINE__, "the trial runs", "%s", error->message);
  abort();
}

double uniform(uint64_t *seed, double low, double high) {
  *seed = *seed * 6364136223846793005U + 1442695040888963407U; /* Knuth's MMIX generator */
  return low + (high - low) * ldexp((double)(*seed >> 11), -53);
}

const char *periodic_domain(int dim) {
  static const char *const words[MAX_DIM] = {
      "mesh.x=0,2*pi mesh.periodic=x", "mesh.x=0,2*pi mesh.y=0,2*pi mesh.periodic=x,y",
      "mesh.x=0,2*pi mesh.y=0,2*pi mesh.z=0,2*pi mesh.periodic=x,y,z"};
  return words[dim - 1];
}

static Point moved(int dim, Extent box, Point at) {
  double shift = 0.04;
  for (int d = 0; d < dim; d++)
    shift *= sin(2 * M_PI * (at.x[d] - box.low.x[d]) / (box.high.x[d] - box.low.x[d]));
  for (int d = 0; d < dim; d++)
    at.x[d] += (d < 2 ? 1 - 1.5 * d : 0.7) * shift * (box.high.x[d] - box.low.x[d]);
  return at;
}

void move_points(Mesh *mesh, Move *move, bool curved) {
  const Extent box = mesh_extent(mesh);
  const int each = middle_count(mesh->dim);
  Point *middle = POOL_TAKE(&mesh->pool, Point, mesh->cell_count * each);
  for (int k = 0; k < mesh->cell_count * each && curved; k++)
    middle[k] =
        move(mesh->dim, box, mesh_map(mesh, k / each, middle_point(mesh->dim, k % each)).at);
  for (int v = 0; v < mesh->vertex_count; v++)
    mesh->vertex[v] = move(mesh->dim, box, mesh->vertex[v]);
  if (curved) mesh->bulge = POOL_TAKE(&mesh->pool, Point, mesh->cell_count * each);
  for (int c = 0; c < mesh->cell_count && curved; c++) mesh_curve_cell(mesh, c, &middle[c * each]);
}

/* Where a quarter turn of the reference cell about an axis takes a corner. */
static int turned_corner(int axis, int corner) {
  const int a = (axis + 1) % MAX_DIM, b = (axis + 2) % MAX_DIM;
  return (corner & 1 << axis) | (corner >> b & 1) << a | (~corner >> a & 1) << b;
}

/* Gives a face the sides and the orientation that join its corners after the turn. */
static void turn_face(int dim, int cell, int axis, Face *face) {
  const int roles = face->boundary == NONE ? 2 : 1, count = side_corners(dim);
  int corner[2][MAX_PARTS] = {0};
  for (int role = MINUS; role < roles; role++)
    for (int k = 0; k < count; k++) {
      const int old = face_corner(face, role, k);
      corner[role][k] = face->cell[role] == cell ? turned_corner(axis, old) : old;
    }
  for (int role = MINUS; role < roles; role++) {
    const int d = __builtin_ctz(~(corner[role][0] ^ corner[role][count - 1]));
    face->side[role] = 2 * d + (corner[role][0] >> d & 1);
  }
  for (int orientation = 0, fitting = 0; roles == 2 && fitting < count; orientation++) {
    face->orientation = orientation;
    fitting = 0;
    for (int k = 0; k < count; k++)
      fitting += face_corner(face, PLUS, corner_on_side(face->side[MINUS], corner[MINUS][k])) ==
                 corner[PLUS][k];
  }
}

void turn_cell(Mesh *mesh, int c, int axis) {
  const Cell old = mesh->cell[c];
  for (int k = 0; k < mesh_corners(mesh); k++)
    mesh->cell[c].vertex[turned_corner(axis, k)] = old.vertex[k];
  for (Face *face = mesh->face; face < mesh->face + mesh->face_count; face++)
    if (face->cell[MINUS] == c || face->cell[PLUS] == c) turn_face(mesh->dim, c, axis, face);
}

static Mesh *bend_mesh(Mesh *mesh, int bend) {
  if (bend == STRAIGHT) return mesh;
  uint64_t seed = 1;
  for (int c = 0; mesh->dim > 1 && c < mesh->cell_count; c++)
    for (int axis = mesh->dim == 2 ? 2 : 0; axis < MAX_DIM; axis++)
      for (int turns = (int)uniform(&seed, 0, 4); turns > 0; turns--) turn_cell(mesh, c, axis);
  move_points(mesh, moved, bend == REFINED && mesh->dim > 1);
  Error error;
  insist(mesh_connect(mesh, &error), &error);
  if (bend == BENT) return mesh;
  Flag *flags = POOL_TAKE(&mesh->pool, Flag, mesh->cell_count);
  for (int c = 0; c < mesh->cell_count; c++) flags[c] = uniform(&seed, 0, 3) < 1 ? REFINE : KEEP;
  Mesh *refined = mesh_adapt(mesh, flags, &error);
  insist(refined, &error);
  mesh_destroy(mesh);
  return refined;
}

static Case *case_of_words(const char *base, char *text) {
  enum { MOST_WORDS = 100 };
  const char *words[MOST_WORDS];
  int count = 0;
  char *rest = NULL;
  for (char *word = strtok_r(text, " ", &rest); word && count < MOST_WORDS;
       word = strtok_r(NULL, " ", &rest))
    words[count++] = word;
  Error error;
  Case *settings =
      case_parse(base, strlen(base), "trial", (Overrides){count, words}, system_keys, &error);
  insist(settings, &error);
  return settings;
}

__attribute__((format(printf, 4, 0))) static Trial
start(Reshape *reshape, int kind, const char *base, const char *format, va_list arguments) {
  char text[4096];
  vsnprintf(text, sizeof text, format, arguments);
  Case *settings = case_of_words(base, text);
  Error error;
  Mesh *mesh = mesh_generate(settings, &error);
  insist(mesh, &error);
  mesh = reshape(mesh, kind);
  Simulation *simulation = simulation_create(settings, mesh, &error);
  insist(simulation &&
             simulation_start(simulation, fields_from_case, &simulation->state, 0, &error),
         &error);
  const Trial trial = {simulation, &simulation->state, loop_create(simulation, &error)};
  insist(trial.loop, &error);
  return trial;
}

Trial trial_start(Bend bend, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const Trial trial = start(bend_mesh, bend, "[time]\nend = 1\n", format, arguments);
  va_end(arguments);
  return trial;
}

Trial trial_reshaped(Reshape *reshape, int kind, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const Trial trial = start(reshape, kind, "[time]\nend = 1\n", format, arguments);
  va_end(arguments);
  return trial;
}

Trial trial_of_file(Bend bend, const char *path, const char *format, ...) {
  static char base[1 << 16];
  Error error = {.message = "cannot open the case"};
  FILE *file = fopen(path, "r");
  insist(file, &error);
  base[fread(base, 1, sizeof base - 1, file)] = '\0';
  fclose(file);
  va_list arguments;
  va_start(arguments, format);
  const Trial trial = start(bend_mesh, bend, base, format, arguments);
  va_end(arguments);
  return trial;
}

void trial_end(Trial *trial) {
  loop_destroy(trial->loop);
  simulation_destroy(trial->simulation);
}

void trial_step(const Trial *trial) {
  Error error;
  insist(loop_step(trial->loop, HUGE_VAL, &error), &error);
}

void trial_estimate(const Trial *trial) {
  Error error;
  insist(loop_reconstruct(trial->loop, &error) && loop_estimate(trial->loop, &error), &error);
}

void trial_run(const Trial *trial) {
  while (trial->state->time < trial->state->settings->time.end) trial_step(trial);
}

void trial_run_adaptively(const Trial *trial) {
  while (trial->state->time < trial->state->settings->time.end) {
    trial_step(trial);
    trial_estimate(trial);
    loop_mark(trial->loop);
    Error error;
    insist(loop_refine(trial->loop, &error), &error);
  }
}

double trial_error(const Trial *trial, int field, const char *exact) {
  Error error;
  Pool pool = {0};
  const Formula *formula =
      formula_create(exact, &trial->state->settings->scope, ON_SPACE | ON_TIME, &pool, &error);
  insist(formula, &error);
  const State *state = trial->state;
  const Space *space = state->space;
  const Rule rule = gauss_rule(space->basis.n + 2);
  double sum = 0;
  for (int k = 0; k < rule_size(&rule, space->dim); k++) {
    const Point reference = rule_point(&rule, space->dim, k);
    NodeJets jets;
    node_jets(space, reference, &jets);
    for (int cell = 0; cell < state->mesh->cell_count; cell++) {
      const Mapped map = mesh_map(state->mesh, cell, reference);
      const double gap =
          nodal_jet(space, &jets, state->u, state->physics.fields, cell, field).value -
          formula_value(formula, map.at, state->time);
      sum += rule_weight(&rule, space->dim, k) * map.jacobian * gap * gap;
    }
  }
  pool_release(&pool);
  return sqrt(sum);
}

double trial_distance(const Trial *a, const Trial *b) {
  const Space *space = a->state->space;
  const int fields = a->state->physics.fields, width = fields * space->nodes;
  double sum = 0;
  for (int cell = 0; cell < space->mesh->cell_count; cell++) {
    const Slot slot = slot_of_cell(space, cell);
    Vec square[MAX_NODES] = {0};
    for (int k = 0; k < width; k++) {
      const double gap = slot_entry(a->state->u, width, slot, k) -
                         cell_entry(b->state->space, b->state->u, width, cell, k);
      square[k % space->nodes] += gap * gap;
    }
    sum += space_integral(space, slot.batch, square)[slot.lane];
  }
  return sqrt(sum);
}

double trial_total(const Trial *trial, int field) {
  const State *state = trial->state;
  double sum = 0;
  for (int b = 0; b < state->space->batches; b++)
    sum += lanes_sum(space_integral(
        state->space, b, &state->u[b * state_cell_width(state) + field * state->space->nodes]));
  return sum;
}

double trial_largest_gap(const Trial *trial, const Vec *a, const Vec *b) {
  double gap = 0;
  for (size_t k = 0; k < state_nodal_size(trial->state); k++)
    for (int lane = 0; lane < LANES; lane++) gap = larger(gap, fabs(a[k][lane] - b[k][lane]));
  return gap;
}

double largest_jump(const Trial *trial, Jumping which) {
  const State *state = trial->state;
  const Mesh *mesh = state->mesh;
  const Rule lattice = {5, .node = {-1, -0.6, 0, 1.0 / 3, 1}};
  Expansion *expansion = calloc(mesh->cell_count, sizeof *expansion);
  if (!expansion) abort();
  for (int cell = 0; cell < mesh->cell_count && which == OF_RECONSTRUCTION; cell++)
    expand_reconstruction(state, trial->simulation->reconstruction.faces.state, cell,
                          &expansion[cell]);
  double largest = 0;
  for (const Face *face = mesh->face; face < mesh->face + mesh->face_count; face++)
    for (int k = 0; k < rule_size(&lattice, mesh->dim - 1) && face->boundary == NONE; k++) {
      PointState on[2];
      for (int role = MINUS; role <= PLUS; role++) {
        const Point at = face_point(mesh->dim, face, role, rule_point(&lattice, mesh->dim - 1, k));
        on[role] = which == OF_SOLUTION
                       ? solution_at(state, face->cell[role], at)
                       : reconstruction_at(state, &expansion[face->cell[role]], at);
      }
      for (int f = 0; f < state->physics.fields; f++)
        largest = larger(largest, fabs(on[MINUS].value[f] - on[PLUS].value[f]));
    }
  free(expansion);
  return largest;
}
