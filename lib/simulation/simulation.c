#include "simulation/simulation.h"

#include "adapt/transfer.h"
#include "check/footprint.h"
#include "check/keys.h"
#include "scheme/initial.h"

Simulation *simulation_create(Case *settings, Mesh *mesh, Error *error) {
  Simulation *simulation = POOL_NEW(Simulation, error);
  if (!simulation) {
    case_destroy(settings);
    mesh_destroy(mesh);
    return NULL;
  }
  if (state_create(&simulation->state, settings, mesh, error) &&
      check_keys(&simulation->state, error))
    return simulation;
  simulation_destroy(simulation);
  return NULL;
}

void simulation_destroy(Simulation *simulation) {
  if (!simulation) return;
  state_release(&simulation->state);
  pool_release(&simulation->pool);
}

static bool allocate_by_class(Simulation *simulation, const CellClass *class_of, Error *error) {
  State *state = &simulation->state;
  if (!footprint_check_share(state->mesh, state->settings->scheme.degree, error) ||
      !state_allocate(state, class_of, error))
    return false;
  Pool *pool = &state->arrays;
  const size_t batches = state->space->batches;
  simulation->indicators.rates = POOL_TAKE(pool, Vec, RATE_COUNT * batches);
  simulation->marks.flags = POOL_TAKE(pool, Vec, batches);
  if (case_asks_for_averages(state->settings))
    simulation->averages.values = POOL_RESERVE(pool, Vec, batches * average_width(state));
  if (!isnan(state->settings->time.steady))
    simulation->settling.u = POOL_TAKE(pool, Vec, state_nodal_size(state));
  if (simulation->phase == PHASE_DIFFERENCE)
    simulation->difference.values =
        POOL_RESERVE(pool, Vec, batches * state->physics.quantity_count * state->space->nodes);
  return controller_allocate(&simulation->controller, state, error) &&
         reconstruction_allocate(&simulation->reconstruction, state, error);
}

bool simulation_allocate(Simulation *simulation, Error *error) {
  return allocate_by_class(simulation, NULL, error);
}

void simulation_forget_past(Simulation *simulation) {
  State *state = &simulation->state;
  state->start_time = state->time;
  state->step = state->step_size = state->stride = 0;
  simulation->controller =
      (Controller){.mean = simulation->controller.mean, .middle = simulation->controller.middle};
  forget_last_step(&simulation->controller);
  simulation->indicators =
      (Indicators){.rates = simulation->indicators.rates, .until = state->time};
  simulation->bounds = (BoundSums){0};
  simulation->marks = (Marks){.flags = simulation->marks.flags};
  simulation->averages.span = 0;
  simulation->settling = (Settling){.u = simulation->settling.u};
  simulation->phase = PHASE_SOLUTION;
}

bool simulation_start(Simulation *simulation, FieldsAt *fields_at, void *context, double time,
                      Error *error) {
  State *state = &simulation->state;
  state->time = time;
  simulation_forget_past(simulation);
  return ranks_agree(mesh_ranks(state->mesh), simulation_allocate(simulation, error), error) &&
         set_initial_solution(state, fields_at, context, error);
}

static Cargo cargo_of(const Simulation *simulation) {
  const State *state = &simulation->state;
  const Settling *settling = &simulation->settling;
  const Averages *averages = &simulation->averages;
  Cargo cargo = cargo_of_state(state);
  if (settling->u)
    cargo.of[cargo.count++] = (Carried){settling->u, state_cell_width(state), KEEPING_TOTALS};
  if (averages->span > 0)
    cargo.of[cargo.count++] = (Carried){averages->values, average_width(state), AS_POLYNOMIALS};
  return cargo;
}

/* Leaves it as it was, if that fails. */
static bool take_up(Simulation *simulation, Mesh *mesh, const CellClass *class_of,
                    const double *records, Error *error) {
  Simulation other = *simulation;
  other.state.mesh = mesh;
  other.state.space = NULL;
  other.state.arrays = (Pool){0};
  const bool done = ranks_agree(mesh_ranks(simulation->state.mesh),
                                records && allocate_by_class(&other, class_of, error), error);
  if (done) {
    const Cargo cargo = cargo_of(&other);
    cargo_unpack(&cargo, other.state.space, records);
    const Simulation old = *simulation;
    *simulation = other;
    other = old;
    state_keep_as_previous(&simulation->state);
    simulation->state.step_size = 0;
    simulation->phase = PHASE_SOLUTION;
    simulation->mesh_changes++;
  }
  state_deallocate(&other.state);
  return done;
}

bool simulation_move(Simulation *simulation, Mesh *mesh, double viscous_cost, Error *error) {
  Pool scratch = {0};
  const Cargo cargo = cargo_of(simulation);
  Mesh *old = simulation->state.mesh;
  const double *records =
      cargo_pack(&cargo, &simulation->state, &mesh, viscous_cost, &scratch, error);
  const bool done = take_up(simulation, mesh, NULL, records, error);
  pool_release(&scratch);
  mesh_destroy(done ? old : mesh);
  return done;
}

bool simulation_regroup(Simulation *simulation, const CellClass *class_of, Error *error) {
  Pool scratch = {0};
  const Cargo cargo = cargo_of(simulation);
  const double *records = cargo_pack_in_place(&cargo, &simulation->state, &scratch, error);
  const bool done = take_up(simulation, simulation->state.mesh, class_of, records, error);
  pool_release(&scratch);
  return done;
}

bool simulation_require(const Simulation *simulation, Phase needed, Error *error) {
  static const char *const brings[] = {[PHASE_SOLUTION] = "solution",
                                       [PHASE_RECONSTRUCTED] = "reconstruction",
                                       [PHASE_ESTIMATED] = "indicators",
                                       [PHASE_MARKED] = "marks"};
  static const char *const next_tool[] = {[PHASE_MESH] = "dyma-init",
                                          [PHASE_SOLUTION] = "dyma-reconstruct",
                                          [PHASE_RECONSTRUCTED] = "dyma-estimate",
                                          [PHASE_ESTIMATED] = "dyma-mark"};
  if (needed == PHASE_MESH || simulation_holds(simulation, needed)) return true;
  if (simulation->phase == PHASE_DIFFERENCE)
    return refuse(error, "this is a difference from dyma-compare, which can only be shown, by "
                         "dyma-table or dyma-plot");
  if (simulation->phase == PHASE_MESH)
    return refuse(error, "the state holds a mesh but no solution; run dyma-init first");
  char tools[128] = "";
  for (size_t phase = simulation->phase, used = 0; phase < needed; phase++)
    used += snprintf(tools + used, sizeof tools - used, "%s%s", used ? " and then " : "",
                     next_tool[phase]);
  return refuse(error, "the state holds no %s; run %s first", brings[needed], tools);
}
