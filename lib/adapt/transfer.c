/* Each rank makes the new cells that come from its own, in a migration buffer: for each cell its
 * nodal values and then its model. The records go to the ranks that are to have them, and there
 * into batches. */
#include "adapt/transfer.h"

#include <limits.h>

#include "adapt/family.h"
#include "forest/partition.h"

static size_t record_size(const State *state) { return state_cell_width(state) + MAX_PROCESSES; }

static void pack(const State *state, int cell, double *record) {
  const int width = state_cell_width(state);
  for (int k = 0; k < width; k++) record[k] = cell_entry(state->u, width, cell, k);
  for (int p = 0; p < MAX_PROCESSES; p++)
    record[width + p] = cell_entry(state->model[p], 1, cell, 0);
}

static void unpack(State *state, const double *records) {
  const int width = state_cell_width(state);
  for (int b = 0; b < state->space->batches; b++)
    for (int lane = 0; lane < LANES; lane++) {
      const double *record = &records[space_cell(state->space, b, lane) * record_size(state)];
      for (int k = 0; k < width; k++) state->u[(size_t)b * width + k][lane] = record[k];
      for (int p = 0; p < MAX_PROCESSES; p++) state->model[p][b][lane] = record[width + p];
    }
}

/* Both meshes list their leaves along the same curve. Moves on to the next cells that cover the
 * same ground: one of each, or a parent and its children. */
static void advance(CellGroup *old, CellGroup *new) {
  old->first += old->count;
  new->first += new->count;
  if (old->first == old->mesh->cell_count) return;
  const int rise = mesh_leaf(new->mesh, new->first).level - mesh_leaf(old->mesh, old->first).level;
  old->count = rise < 0 ? mesh_corners(old->mesh) : 1;
  new->count = rise > 0 ? mesh_corners(old->mesh) : 1;
}

/* A parent is as viscous as the most viscous of its children. */
static void transfer_model(int width, CellGroup old, CellGroup new) {
  for (int p = width; p < width + MAX_PROCESSES; p++) {
    double model = 0;
    for (int k = 0; k < old.count; k++) model = fmax(model, old.values[k * old.stride + p]);
    for (int k = 0; k < new.count; k++) new.values[k * new.stride + p] = model;
  }
}

/* Makes the records of the new cells from `begin` up to `end`. */
static void make_records(const State *state, const Mesh *mesh, int begin, int end,
                         double *records) {
  double family[MAX_CORNERS * (MAX_FIELDS * MAX_NODES + MAX_PROCESSES)];
  const int first = mesh_first_cell(state->mesh);
  const size_t size = record_size(state);
  CellGroup old = {mesh_whole(state->mesh), first, 0, family, size},
            new = {mesh, begin, 0, NULL, size};
  for (advance(&old, &new); new.first < end; advance(&old, &new)) {
    new.values = &records[(new.first - begin) * size];
    if (old.count == new.count) {
      pack(state, old.first - first, new.values);
      continue;
    }
    for (int k = 0; k < old.count; k++) pack(state, old.first - first + k, &family[k * size]);
    family_transfer(state, old, new);
    transfer_model(state_cell_width(state), old, new);
  }
}

/* Where the cells that come from each rank's start in the new mesh. */
static void find_new_ranges(const Piece *piece, const Mesh *mesh, int *held) {
  CellGroup old = {.mesh = piece->whole}, new = {.mesh = mesh};
  for (int r = 0; r <= piece->ranks->count; r++) {
    while (old.first < piece->first[r]) advance(&old, &new);
    held[r] = new.first;
  }
}

static void weigh(const State *state, const double *records, int count, double viscous_cost,
                  int *weight) {
  enum { SIMPLE_WEIGHT = 10 }; /* p4est takes whole numbers */
  const int viscous_weight = (int)fmin(round(SIMPLE_WEIGHT * viscous_cost), INT_MAX);
  for (int k = 0; k < count; k++) {
    const double *model = &records[k * record_size(state) + state_cell_width(state)];
    weight[k] = model[0] + model[MAX_PROCESSES - 1] > 0 ? viscous_weight : SIMPLE_WEIGHT;
  }
}

/* Gives this rank's records, and in `first` those of all ranks. */
static double *deal_records(const State *state, const Mesh *mesh, double viscous_cost, int *first,
                            Pool *pool, Error *error) {
  Ranks *ranks = mesh_ranks(state->mesh);
  const size_t bytes = record_size(state) * sizeof(double);
  int *held = POOL_TAKE(pool, int, ranks->count + 1);
  if (!pool_check(pool, error)) return NULL;
  find_new_ranges(state->mesh->piece, mesh, held);
  const int own = ranks->index, count = held[own + 1] - held[own];
  double *made = pool_reserve(pool, count, bytes);
  int *weight = POOL_TAKE(pool, int, count);
  if (!pool_check(pool, error)) return NULL;
  make_records(state, mesh, held[own], held[own + 1], made);
  weigh(state, made, count, viscous_cost, weight);
  if (!partition_by_weight(mesh, ranks, held, weight, first, error)) return NULL;
  double *due = pool_reserve(pool, first[own + 1] - first[own], bytes);
  return pool_check(pool, error) && ranks_pass_on(ranks, held, made, first, due, bytes, error)
             ? due
             : NULL;
}

/* Gives the records of the new state's cells. Under MPI its mesh becomes a piece, or NULL. */
static const double *find_records(const State *state, State *new, double viscous_cost, Pool *pool,
                                  Error *error) {
  if (!state->mesh->piece) {
    double *made = pool_reserve(pool, new->mesh->cell_count, record_size(state) * sizeof(double));
    if (!pool_check(pool, error)) return NULL;
    make_records(state, new->mesh, 0, new->mesh->cell_count, made);
    return made;
  }
  Ranks *ranks = state->mesh->piece->ranks;
  int *first = POOL_TAKE(pool, int, ranks->count + 1);
  const double *due = deal_records(state, new->mesh, viscous_cost, first, pool, error);
  if (due) new->mesh = piece_cut(new->mesh, ranks, first, error);
  return new->mesh ? due : NULL;
}

bool transfer(State *state, Mesh *mesh, double viscous_cost, Error *error) {
  State other = *state;
  other.mesh = mesh;
  other.space = NULL;
  other.arrays = (Pool){0};
  Pool scratch = {0};
  const double *records = find_records(state, &other, viscous_cost, &scratch, error);
  const bool done =
      ranks_agree(mesh_ranks(state->mesh), records && state_allocate(&other, error), error);
  if (done) {
    unpack(&other, records);
    const State old = *state;
    *state = other;
    other = old;
    state_keep_as_previous(state);
    state->ledger.step_size = 0;
    state->stage = STAGE_SOLUTION;
    state->mesh_changes++;
  }
  pool_release(&scratch);
  state_deallocate(&other);
  mesh_destroy(other.mesh);
  return done;
}
