#include "equations/systems.h"

#include <assert.h>
#include <string.h>

#include "base/nearest.h"
#include "base/text.h"

/* A build may leave out the kernels for 3D; see pipelines/building/dimensions.mk. */
#define SYSTEM(name) extern const System name##_system;
#define ALSO_IN_3D(name)                                                                           \
  extern const struct Kernels *const name##_kernels_in_3d __attribute__((weak));
#include "equations/table.h"
#undef SYSTEM
#undef ALSO_IN_3D

const System *const SYSTEMS[] = {
#define SYSTEM(name) &name##_system,
#define ALSO_IN_3D(name)
#include "equations/table.h"
#undef SYSTEM
#undef ALSO_IN_3D
};

typedef struct {
  const System *system;
  const struct Kernels *const *kernels; /* or NULL */
} SystemIn3D;

static const SystemIn3D SYSTEMS_IN_3D[] = {
#define SYSTEM(name)
#define ALSO_IN_3D(name) {&name##_system, &name##_kernels_in_3d},
#include "equations/table.h"
#undef SYSTEM
#undef ALSO_IN_3D
    {NULL, NULL}};

static const SystemIn3D *in_3d(const System *system) {
  const SystemIn3D *row = SYSTEMS_IN_3D;
  while (row->system && row->system != system) row++;
  return row->system ? row : NULL;
}

/* Refuses a dimension that the system or this build lacks. */
static const struct Kernels *system_kernels(const System *system, int dim, Error *error) {
  if (dim < MAX_DIM) return system->kernels;
  const SystemIn3D *row = in_3d(system);
  if (row && row->kernels) return *row->kernels;
  if (row)
    error_set(error, STATUS_FAILED,
              "these tools were built for a first figure, without the kernels for 3D; run make to "
              "add those");
  else
    error_set(error, STATUS_BAD_INPUT,
              "the %s equations have no form in three dimensions; use a plane mesh",
              system->equations->name);
  return NULL;
}

enum { COUNT = sizeof SYSTEMS / sizeof(const System *) };
const int SYSTEM_COUNT = COUNT;

const System *system_named(const char *name, Error *error) {
  const char *names[COUNT * (1 + MAX_OTHER_NAMES)];
  int count = 0;
  for (int s = 0; s < COUNT; s++)
    for (int k = 0; k <= MAX_OTHER_NAMES; k++) {
      const Equations *equations = SYSTEMS[s]->equations;
      names[count] = k == 0 ? equations->name : equations->other_name[k - 1];
      if (names[count] && strcmp(name, names[count++]) == 0) return SYSTEMS[s];
    }
  error_set(error, STATUS_BAD_INPUT, "'%.60s' is unknown%s", name,
            hint_among(name, names, count).text);
  return NULL;
}

static void add_keys_of_quantity(KeyTable *table, const Quantity *quantity, KeyOwner owner) {
  static const char *const direction[] = {" in x", " in y", " in z"};
  const Declaration *declared = quantity->declared;
  Key key = {.name = quantity->name,
             .meaning =
                 text_joined(declared->meaning,
                             declared->rank == VECTOR ? direction[quantity->component] : "")};
  if (quantity->conserved)
    key_table_add(table,
                  (Key){SECTION_SOURCE, quantity->name, KEY_SOURCE,
                        .meaning = text_joined("added to ∂t ", quantity->name)},
                  owner);
  if (!(declared->traits & IN_DATA)) return;
  key.section = SECTION_BOUNDARY;
  key.type = KEY_FORMULA_IN_TIME;
  key_table_add(table, key, owner);
  key.section = SECTION_INITIAL;
  key.type = KEY_FORMULA;
  key.exclusion = declared->exclusion;
  key_table_add(table, key, owner);
}

static void add_keys(KeyTable *table, const System *system, KeyOwner owner) {
  const Equations *equations = system->equations;
  Quantity quantity[MAX_QUANTITIES];
  const int count = list_quantities(equations, quantity);
  for (int q = 0; q < count; q++)
    if (quantity[q].component < MAX_DIM - 1 || in_3d(system))
      add_keys_of_quantity(table, &quantity[q], owner);
  for (const Key *key = equations->keys; key && key->name; key++) key_table_add(table, *key, owner);
  if (owner != OWNED_BY_THE_EQUATIONS) return;
  table->scope.quantity_count = count;
  for (int q = 0; q < count; q++) {
    table->scope.quantity[q] = quantity[q].name;
    table->scope.may_be_hidden[q] = quantity[q].declared->traits & DIAGNOSTIC;
  }
}

bool system_keys(KeyTable *table, const char *equations, Error *error) {
  if (!equations) {
    for (int s = 0; s < COUNT; s++) add_keys(table, SYSTEMS[s], OWNED_BY_OTHERS);
    return true;
  }
  const System *system = system_named(equations, error);
  if (system) add_keys(table, system, OWNED_BY_THE_EQUATIONS);
  return system;
}

/* A quantity's name is also a variable of formulas, a column of tables and a variable of files. */
static bool check_names(const Physics *physics, Error *error) {
  static const char *const taken[] = {"model",  "level",     "time",     "step",
                                      "refine", "amplitude", "magnitude"};
  for (int q = 0; q < physics->quantity_count; q++) {
    const char *name = physics->quantity[q].name;
    bool is_taken = formula_name_is_taken(name) || physics_find_quantity(physics, name) < q;
    for (size_t k = 0; k < sizeof taken / sizeof *taken; k++) is_taken |= !strcmp(name, taken[k]);
    if (is_taken)
      return fail(error,
                  "the %s equations declare a quantity '%s', but that name is in use; rename it",
                  physics->equations->name, name);
  }
  return true;
}

bool physics_create(Physics *physics, const Case *settings, int dim, Pool *pool, Error *error) {
  const System *system = system_named(settings->model.equations, error);
  const struct Kernels *kernels = system ? system_kernels(system, dim, error) : NULL;
  if (!kernels) return false;
  const Equations *equations = system->equations;
  *physics = (Physics){.equations = equations,
                       .kernels = kernels,
                       .dim = dim,
                       .process_count = equations->processes,
                       .epsilon = settings->model.viscosity};
  assert(field_count(equations, dim) <= MAX_FIELDS && equations->processes > 0);
  physics->quantity_count = list_quantities(equations, physics->quantity);
  for (int q = 0; q < physics->quantity_count; q++)
    if (physics->quantity[q].conserved && physics->quantity[q].component < dim)
      physics->field[physics->fields++] = q;
  for (int p = 0; p < physics->process_count; p++) {
    Process *process = &physics->process[p];
    *process = process_shape(equations, dim, p);
    process->coefficient = settings->model.viscosity;
    if (process->count > physics->widest_process) physics->widest_process = process->count;
  }
  return check_names(physics, error) &&
         (!equations->create || equations->create(physics, settings, pool, error));
}
