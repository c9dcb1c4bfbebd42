#include "check/idle_keys.h"

#include "check/idle_boundary_keys.h"
#include "dg/boundary_kind.h"
#include "dg/data.h"
#include "limit/limiter.h"

static const char NO_VISCOSITY[] = "model.viscosity is 0";
static const char DIFFUSION_KEYS[] = "model.viscosity model.conductivity";

static void audit_diffusion(const State *state, const Audit *audit) {
  const Case *settings = state->settings;
  const StepperKind stepper = settings->scheme.stepper;
  if (state->physics.epsilon == 0) {
    audit_keys(audit, "scheme.diffusion scheme.penalty scheme.solver_tol", DIFFUSION_KEYS,
               NO_VISCOSITY);
    return;
  }
  if (settings->scheme.diffusion == DIFFUSION_LDG)
    audit_key(audit, "scheme.penalty", "scheme.diffusion", "it needs scheme.diffusion = ip");
  const bool is_inviscid =
      settings->adapt.model == MARK_SIMPLE && settings->scheme.penalty == PENALTY_LOCAL;
  if (is_inviscid)
    audit_keys(audit, "scheme.diffusion scheme.solver_tol", "adapt.model",
               "with adapt.model = simple no cell is viscous");
  else if (stepper == STEPPER_SSP2 || stepper == STEPPER_SSP3 || stepper == STEPPER_SPLIT2 ||
           stepper == STEPPER_PAIRED)
    audit_key(audit, "scheme.solver_tol", "scheme.stepper", "scheme.stepper has no implicit solve");
  else if (stepper == STEPPER_IMPLICIT)
    audit_key(audit, "scheme.solver_tol", "scheme.stepper",
              "the solves of implicit follow time.tolerance");
  if (settings->adapt.model == MARK_FULL || settings->adapt.model == MARK_SIMPLE)
    audit_key(audit, "initial.model", "adapt.model", "it needs adapt.model = fixed");
}

static void audit_limiter(const State *state, const Audit *audit) {
  if (!limiter_captures_shocks(state))
    audit_key(audit, "scheme.slope", "scheme.limiter", "it needs scheme.limiter = shock");
}

/* In one dimension the length cancels from the indicator of convection. */
static void audit_scales(const State *state, const Audit *audit) {
  const Case *settings = state->settings;
  if (state->physics.equations->has_square_entropy)
    audit_keys(audit, "adapt.reference_density adapt.reference_speed adapt.reference_length",
               "model.equations", "the indicators of a scalar law are not scaled");
  else if (state->mesh->dim == 1 && state->physics.epsilon == 0 && isnan(settings->time.steady) &&
           isfinite(settings->time.end))
    audit_key(audit, "adapt.reference_length", "model. mesh. time.",
              "the indicators of an inviscid flow in 1D need no length");
}

/* Without adapt.model, a key of the rules with a tolerance acts by choosing bulk. */
static void audit_model_marking(const State *state, const Audit *audit) {
  const Case *settings = state->settings;
  const Marking rule = settings->adapt.model;
  const bool names_rule = case_gives(settings, "adapt.model");
  const bool has_bulk_anyway =
      names_rule || case_gives(settings, "adapt.tol") || case_gives(settings, "adapt.fraction");
  if (state->physics.process_count == 1)
    audit_key(audit, "adapt.heat", "model.equations", "these equations conduct no heat");
  else if (state->physics.epsilon == 0 || rule == MARK_FULL || rule == MARK_SIMPLE)
    audit_key(audit, "adapt.heat", "model. adapt.model", "no viscosity is switched");
  if (state->physics.epsilon == 0) {
    audit_keys(audit, "adapt.balance adapt.halo adapt.ramp", DIFFUSION_KEYS, NO_VISCOSITY);
    if (names_rule)
      audit_keys(audit, "adapt.tol adapt.tol_coarsen adapt.fraction", "model. adapt.model",
                 NO_VISCOSITY);
    return;
  }
  if (rule != MARK_BALANCED)
    audit_key(audit, "adapt.balance", "adapt.model adapt.tol adapt.fraction",
              "it needs adapt.model = balanced");
  if (!marking_has_tolerance(rule))
    audit_key(audit, "adapt.tol", "adapt.model", "it needs adapt.model = bulk, maximum or budget");
  if (rule != MARK_MAXIMUM &&
      (rule != MARK_BULK || (state->physics.equations->has_square_entropy && has_bulk_anyway)))
    audit_key(audit, "adapt.tol_coarsen", "adapt.model model.equations",
              "it needs adapt.model = maximum or, for a system, bulk");
  if (rule != MARK_BULK)
    audit_key(audit, "adapt.fraction", "adapt.model", "it needs adapt.model = bulk");
  if (!marking_adapts(rule))
    audit_keys(audit, "adapt.halo adapt.ramp", "adapt.model", "adapt.model marks no cells");
}

static void audit_mesh_marking(const Case *settings, const Audit *audit) {
  if (settings->adapt.mesh == REFINE_NONE)
    audit_keys(audit,
               "adapt.levels adapt.mesh_balance adapt.mesh_tol adapt.mesh_tol_coarsen "
               "adapt.mesh_fraction adapt.mesh_every",
               "adapt.mesh", "it needs adapt.mesh = bulk or maximum");
  else if (settings->adapt.mesh != REFINE_MAXIMUM)
    audit_key(audit, "adapt.mesh_tol", "adapt.mesh", "it needs adapt.mesh = maximum");
  else
    audit_keys(audit, "adapt.mesh_balance adapt.mesh_fraction", "adapt.mesh",
               "it needs adapt.mesh = bulk");
}

/* By the order of analysis/free_stream.h. The data of a driven inflow is at rest. */
static bool has_free_stream(const State *state) {
  bool has_dirichlet = false, has_driven = false;
  for (int b = 0; b < state->mesh->boundary_count; b++) {
    const BoundaryKeys *keys = find_boundary_keys(state, b);
    if (!keys || keys->type == BOUNDARY_FARFIELD) return true;
    if (keys->type == BOUNDARY_INFLOW && boundary_drive(state, keys) == DRIVE_BY_STATE) return true;
    has_driven |= keys->type == BOUNDARY_INFLOW;
    has_dirichlet |= keys->type == BOUNDARY_DIRICHLET;
  }
  return has_dirichlet && !has_driven;
}

static void audit_coefficients(const State *state, const Audit *audit) {
  static const char keys[] = "output.reference_size output.moment_centre";
  if (!state->settings->output.forces)
    audit_keys(audit, keys, "output.forces", "it needs output.forces");
  else if (!has_free_stream(state))
    audit_keys(audit, keys, "boundary mesh.periodic",
               "coefficients need the velocity of a farfield, inflow or dirichlet boundary");
}

static void audit_tolerance(const Case *settings, const Audit *audit) {
  const StepperKind stepper = settings->scheme.stepper;
  if (stepper != STEPPER_AUTO && !takes_long_steps(stepper))
    audit_key(audit, "time.tolerance", "scheme.stepper",
              "it needs scheme.stepper = auto, paired or implicit");
  else if (stepper != STEPPER_IMPLICIT && !isnan(settings->time.step))
    audit_key(audit, "time.tolerance", "time.step", "time.step fixes the steps");
}

/* A case with an end also serves dyma-run, and may keep the keys for that. */
static void audit_purpose(const Case *settings, Purpose purpose, const Audit *audit) {
  static const char *const in_time[] = {
      "scheme.stepper",        "scheme.solver_tol",   "adapt.mesh_every", "output.history_every",
      "output.frame_interval", "output.average_from", "time.snapshots",   "time.tolerance"};
  const Numbers snapshots = settings->time.snapshots;
  if (purpose == FOR_TIME && snapshots.count > 0 && snapshots.value[0] > settings->time.end)
    audit_key(audit, "time.snapshots", "time.end", "they all lie beyond time.end");
  if (purpose == FOR_TIME) {
    audit_tolerance(settings, audit);
    return;
  }
  if (marking_adapts(settings->adapt.model))
    audit_key(audit, "initial.model", "adapt.model", "it needs adapt.model = fixed");
  for (size_t k = 0; k < sizeof in_time / sizeof *in_time; k++)
    if (!case_gives(settings, "time.end") || case_sets(settings, in_time[k]))
      audit_key(audit, in_time[k], "time.end", "a steady solve takes no steps in time");
  if (case_sets(settings, "time.end"))
    audit_key(audit, "time.end", "", "a steady solve takes no steps in time");
}

/* The averages cannot reach back before the state that they start on. */
static void audit_averages(const State *state, const Averages *averages, const Audit *audit) {
  const Case *settings = state->settings;
  const double from = settings->output.average_from, start = state->time - averages->span;
  const double rounding = 1e-9 * state->time; /* of the sum of the steps */
  const bool is_new = case_sets(settings, "output.average_from") || state->step == 0;
  if (from >= settings->time.end)
    audit_key(audit, "output.average_from", "time.end", "it is not before time.end");
  else if (is_new && from < start - rounding) {
    char message[128];
    snprintf(message, sizeof message,
             "output.average_from has passed, so the averages start at t = %g", start);
    audit->warn(audit->context, message);
  }
}

void find_idle_keys(const State *state, const Averages *averages, Purpose purpose,
                    const Audit *audit) {
  audit_entries(audit);
  if (state->physics.equations->audit) state->physics.equations->audit(&state->physics, audit);
  find_idle_boundary_keys(state, audit);
  audit_diffusion(state, audit);
  audit_limiter(state, audit);
  audit_scales(state, audit);
  audit_model_marking(state, audit);
  audit_mesh_marking(state->settings, audit);
  audit_coefficients(state, audit);
  if (purpose == FOR_TIME) audit_averages(state, averages, audit);
  audit_purpose(state->settings, purpose, audit);
}
