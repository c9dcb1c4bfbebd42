#include "adapt/transfer.h"

#include <limits.h>

#include "adapt/family.h"
#include "forest/forest.h"
#include "forest/migrate.h"

Cargo cargo_of_state(const State *state) {
  Cargo cargo = {1, {{state->u, state_cell_width(state), KEEPING_TOTALS}}};
  for (int p = 0; p < MAX_PROCESSES; p++)
    cargo.of[cargo.count++] = (Carried){state->model[p], 1, BY_LARGEST};
  return cargo;
}

static size_t record_size(const Cargo *cargo) {
  size_t size = 0;
  for (int a = 0; a < cargo->count; a++) size += cargo->of[a].width;
  return size;
}

static void pack(const Cargo *cargo, const Space *space, int cell, double *record) {
  const Slot slot = slot_of_cell(space, cell);
  for (const Carried *array = cargo->of; array < cargo->of + cargo->count; array++)
    for (int k = 0; k < array->width; k++)
      *record++ = slot_entry(array->values, array->width, slot, k);
}

const double *cargo_pack_in_place(const Cargo *cargo, const State *state, Pool *pool,
                                  Error *error) {
  const size_t size = record_size(cargo);
  double *records = pool_reserve(pool, state->mesh->cell_count, size * sizeof(double));
  if (!pool_check(pool, error)) return NULL;
  for (int cell = 0; cell < state->mesh->cell_count; cell++)
    pack(cargo, state->space, cell, &records[cell * size]);
  return records;
}

void cargo_unpack(const Cargo *cargo, const Space *space, const double *records) {
  const size_t size = record_size(cargo);
  for (int b = 0; b < space->batches; b++)
    for (int lane = 0; lane < LANES; lane++) {
      const double *record = &records[space_cell(space, b, lane) * size];
      for (const Carried *array = cargo->of; array < cargo->of + cargo->count; array++)
        for (int k = 0; k < array->width; k++)
          array->values[(size_t)b * array->width + k][lane] = *record++;
    }
}

/* Both meshes list their leaves along the same curve. Moves on to the next cells that cover the
 * same region: one of each, or a parent and its children. */
static void advance(CellGroup *old, CellGroup *new) {
  old->first += old->count;
  new->first += new->count;
  if (old->first == old->mesh->cell_count) return;
  const int rise = mesh_leaf(new->mesh, new->first).level - mesh_leaf(old->mesh, old->first).level;
  old->count = rise < 0 ? mesh_corners(old->mesh) : 1;
  new->count = rise > 0 ? mesh_corners(old->mesh) : 1;
}

static void take_largest(CellGroup old, CellGroup new) {
  double largest = 0;
  for (int k = 0; k < old.count; k++) largest = fmax(largest, old.values[k * old.stride]);
  for (int k = 0; k < new.count; k++) new.values[k * new.stride] = largest;
}

static void inherit(const Cargo *cargo, const State *state, CellGroup old, CellGroup new) {
  for (const Carried *array = cargo->of; array < cargo->of + cargo->count; array++) {
    if (array->inheritance == KEEPING_TOTALS)
      family_transfer(state, old, new);
    else if (array->inheritance == AS_POLYNOMIALS)
      family_move_polynomials(state, array->width / state->space->nodes, old, new);
    else
      take_largest(old, new);
    old.values += array->width;
    new.values += array->width;
  }
}

/* Each rank makes the new cells that come from its own. */
static double *make_records(const Cargo *cargo, const State *state, const Mesh *mesh, Pool *pool,
                            Error *error) {
  const size_t size = record_size(cargo);
  double *family = POOL_RESERVE(pool, double, MAX_CORNERS *size);
  double *records = pool_reserve(pool, mesh->cell_count, size * sizeof(double));
  if (!pool_check(pool, error)) return NULL;
  CellGroup old = {.mesh = state->mesh, .values = family, .stride = size};
  CellGroup new = {.mesh = mesh, .stride = size};
  for (advance(&old, &new); new.first < mesh->cell_count; advance(&old, &new)) {
    new.values = &records[new.first *size];
    if (old.count == new.count) {
      pack(cargo, state->space, old.first, new.values);
      continue;
    }
    for (int k = 0; k < old.count; k++) pack(cargo, state->space, old.first + k, &family[k * size]);
    inherit(cargo, state, old, new);
  }
  return records;
}

static void weigh(const Cargo *cargo, const double *records, int count, double viscous_cost,
                  int *weight) {
  enum { SIMPLE_WEIGHT = 10 }; /* p4est takes whole numbers */
  const int viscous_weight = (int)fmin(round(SIMPLE_WEIGHT * viscous_cost), INT_MAX);
  const size_t size = record_size(cargo);
  for (int k = 0; k < count; k++) {
    const double *model = &records[k * size + cargo->of[0].width];
    weight[k] = model[0] + model[MAX_PROCESSES - 1] > 0 ? viscous_weight : SIMPLE_WEIGHT;
  }
}

const double *cargo_pack(const Cargo *cargo, const State *state, Mesh **mesh, double viscous_cost,
                         Pool *pool, Error *error) {
  Mesh *held = *mesh;
  const double *made = make_records(cargo, state, held, pool, error);
  if (!made || !held->piece) return made;
  int *weight = POOL_TAKE(pool, int, held->cell_count);
  if (!pool_check(pool, error)) return NULL;
  weigh(cargo, made, held->cell_count, viscous_cost, weight);
  *mesh = mesh_partition(leaves_of_piece(held), weight, error);
  const size_t bytes = record_size(cargo) * sizeof(double);
  double *due = *mesh ? pool_reserve(pool, (*mesh)->cell_count, bytes) : NULL;
  const bool passed = *mesh && pool_check(pool, error) &&
                      migrate(held->piece, made, (*mesh)->piece, due, bytes, error);
  mesh_destroy(held);
  return passed ? due : NULL;
}
