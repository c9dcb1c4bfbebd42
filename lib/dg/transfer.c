#include "dg/transfer.h"

#include "physics/quantities.h"

/* One cell's fields, [field][node]. */
typedef struct {
  double of[MAX_FIELDS][MAX_NODES];
} CellValues;

/* Cells that follow one another: a parent, or its children in the order of their corners. */
typedef struct {
  State *state;
  int first, count;
} Run;

static CellValues load(const State *state, int cell) {
  const int nodes = state->space->nodes;
  CellValues values;
  for (int f = 0; f < state->physics.fields; f++)
    for (int node = 0; node < nodes; node++)
      values.of[f][node] = cell_entry(state->u, state_cell_width(state), cell, f * nodes + node);
  return values;
}

static void store(State *state, int cell, const CellValues *values) {
  const int nodes = state->space->nodes;
  for (int f = 0; f < state->physics.fields; f++)
    for (int node = 0; node < nodes; node++)
      set_cell_entry(state->space, state->u, state_cell_width(state), cell, f * nodes + node,
                     values->of[f][node]);
}

/* Adds the tensor product of one matrix per direction, chosen by a child's corner. */
static void add_halved(const State *state, const Halving halving[2], int child,
                       const CellValues *from, CellValues *to) {
  const Space *space = state->space;
  const int n = space->basis.n;
  for (int f = 0; f < state->physics.fields; f++)
    for (int line = 0; line < space->points; line++)
      for (int i = 0; i < n; i++) {
        double along_x = 0;
        for (int k = 0; k < n; k++)
          along_x += halving[child % 2].of[i][k] * from->of[f][k + n * line];
        for (int j = 0; j < space->points; j++)
          to->of[f][i + n * j] += (space->dim == 2 ? halving[child / 2].of[j][line] : 1) * along_x;
      }
}

/* The means of the fields over some cells, given their values. */
static PointState mean_over(Run run, const CellValues *values) {
  const Space *space = run.state->space;
  PointState mean = {0};
  double size = 0;
  for (int k = 0; k < run.count; k++) {
    const CellBatch *cells = &space->batch[(run.first + k) / LANES];
    for (int node = 0; node < space->nodes; node++) {
      const double weight =
          space->weight[node] /
          cells->geometry[node * cells->stride].inverse_jacobian[(run.first + k) % LANES];
      size += weight;
      for (int f = 0; f < run.state->physics.fields; f++)
        mean.value[f] += weight * values[k].of[f][node];
    }
  }
  for (int f = 0; f < run.state->physics.fields; f++) mean.value[f] /= size;
  return mean;
}

static bool means_are_physical(Run run, const CellValues *values) {
  for (int k = 0; k < run.count && run.state->physics.equations->gas; k++) {
    const PointState mean = mean_over((Run){run.state, run.first + k, 1}, &values[k]);
    const Quantities gas = quantities_of(&run.state->physics, &mean);
    if (!(gas.of[QUANTITY_DENSITY] > 0 && gas.of[QUANTITY_PRESSURE] > 0)) return false;
  }
  return true;
}

/* Interpolates or projects in the reference coordinates. Where J varies that changes the totals,
 * and a constant restores them. If a child's mean is then not physical, all take the parent's. */
static void transfer_family(Run old, Run new) {
  const State *state = new.state;
  const Basis *basis = &state->space->basis;
  CellValues from[MAX_CORNERS] = {0}, to[MAX_CORNERS] = {0};
  for (int k = 0; k < old.count; k++) from[k] = load(old.state, old.first + k);
  for (int child = 0; child < mesh_corners(state->mesh); child++) {
    if (new.count > 1)
      add_halved(state, basis->to_half, child, &from[0], &to[child]);
    else
      add_halved(state, basis->from_half, child, &from[child], &to[0]);
  }
  const PointState wanted = mean_over(old, from), got = mean_over(new, to);
  for (int k = 0; k < new.count; k++)
    for (int f = 0; f < state->physics.fields; f++)
      for (int node = 0; node < state->space->nodes; node++)
        to[k].of[f][node] += wanted.value[f] - got.value[f];
  const bool physical = means_are_physical(new, to);
  for (int k = 0; k < new.count; k++) {
    for (int f = 0; f < state->physics.fields && !physical; f++)
      for (int node = 0; node < state->space->nodes; node++) to[k].of[f][node] = wanted.value[f];
    store(new.state, new.first + k, &to[k]);
  }
}

/* A parent is as viscous as the most viscous of its children. */
static void transfer_model(Run old, Run new) {
  for (int p = 0; p < MAX_PROCESSES; p++) {
    double model = 0;
    for (int k = 0; k < old.count; k++)
      model = fmax(model, cell_entry(old.state->model[p], 1, old.first + k, 0));
    for (int k = 0; k < new.count; k++)
      set_cell_entry(new.state->space, new.state->model[p], 1, new.first + k, 0, model);
  }
}

/* Both meshes list their leaves along the same curve. */
static void transfer_cells(State *from, State *to) {
  const int family = mesh_corners(to->mesh);
  Run old = {from, 0, 0}, new = {to, 0, 0};
  for (; old.first < from->mesh->cell_count; old.first += old.count, new.first += new.count) {
    const int rise = mesh_leaf(to->mesh, new.first).level - mesh_leaf(from->mesh, old.first).level;
    old.count = rise < 0 ? family : 1;
    new.count = rise > 0 ? family : 1;
    transfer_model(old, new);
    if (rise != 0) {
      transfer_family(old, new);
    } else {
      const CellValues values = load(from, old.first);
      store(to, new.first, &values);
    }
  }
}

bool transfer(State *state, Mesh *mesh, Error *error) {
  State other = *state;
  other.mesh = mesh;
  other.space = NULL;
  other.arrays = (Pool){0};
  const bool done = state_allocate(&other, error);
  if (done) {
    transfer_cells(state, &other);
    const State old = *state;
    *state = other;
    other = old;
    state->ledger.step_size = 0;
    state->stage = STAGE_SOLUTION;
  }
  state_deallocate(&other);
  mesh_destroy(other.mesh);
  return done;
}
