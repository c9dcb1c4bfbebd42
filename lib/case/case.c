#include "case/case.h"

#include <assert.h>

#include "case/constants.h"

static bool gives_mesh_shares(const Case *settings) {
  return case_gives(settings, "adapt.mesh_fraction") ||
         case_gives(settings, "adapt.mesh_tol_coarsen");
}

static bool check_mesh_marking(const Case *settings, Error *error) {
  if (settings->adapt.mesh == REFINE_BULK && case_gives(settings, "adapt.mesh_balance") &&
      gives_mesh_shares(settings))
    return case_refuse(settings, "adapt.mesh_balance", error,
                       "give either this, or adapt.mesh_fraction and adapt.mesh_tol_coarsen");
  if (settings->adapt.mesh != REFINE_NONE && settings->adapt.every == 0)
    return case_refuse(settings, "adapt.every", error,
                       "0 leaves no estimate to adapt the mesh by; use 1 or more, or set "
                       "adapt.mesh to none");
  return settings->adapt.mesh != REFINE_MAXIMUM ||
         settings->adapt.mesh_tol >= settings->adapt.mesh_tol_coarsen ||
         case_refuse(settings, "adapt.mesh_tol", error,
                     "with mesh = maximum it must be at least adapt.mesh_tol_coarsen (%g)",
                     settings->adapt.mesh_tol_coarsen);
}

static bool check_model_marking(const Case *settings, Error *error) {
  const Marking rule = settings->adapt.model;
  if (settings->adapt.every == 0 && marking_adapts(rule))
    return case_refuse(
        settings, "adapt.every", error,
        "0 leaves no estimate to mark by; use 1 or more, or set adapt.model to full, "
        "simple or fixed");
  if (rule != MARK_MAXIMUM) return true;
  if (settings->adapt.tol > 1)
    return case_refuse(settings, "adapt.tol", error,
                       "with model = maximum it is a share of the largest indicator, so at most 1");
  const bool tol_given = case_gives(settings, "adapt.tol");
  return settings->adapt.tol >= settings->adapt.tol_coarsen ||
         refuse(error,
                "%s: adapt.tol (%g) is below adapt.tol_coarsen (%g); with model = maximum "
                "it must be at least that",
                case_place(settings, tol_given ? "adapt.tol" : "adapt.tol_coarsen"),
                settings->adapt.tol, settings->adapt.tol_coarsen);
}

/* The rule of a case that names none. A key that balanced does not use means bulk. */
static Marking implied_rule(const Case *settings) {
  if (case_gives(settings, "adapt.tol") || case_gives(settings, "adapt.tol_coarsen") ||
      case_gives(settings, "adapt.fraction"))
    return MARK_BULK;
  return case_gives(settings, "adapt.balance") ? MARK_BALANCED : settings->defaults.model;
}

static MeshMarking implied_mesh_rule(const Case *settings) {
  const bool is_wanted =
      settings->defaults.model == MARK_BALANCED || case_gives(settings, "adapt.mesh_balance");
  return is_wanted && !gives_mesh_shares(settings) ? REFINE_BALANCED : REFINE_BULK;
}

void case_adopt_defaults(Case *settings, Defaults defaults) {
  settings->defaults = defaults;
  if (!case_gives(settings, "scheme.stepper")) settings->scheme.stepper = defaults.stepper;
  if (!case_gives(settings, "scheme.slope"))
    settings->scheme.slope = defaults.purpose == FOR_STEADY_STATE ? SLOPE_VAN_ALBADA : SLOPE_MC;
  const bool gives_cfl = case_gives(settings, "time.cfl");
  settings->time.cfl_is_free = !gives_cfl && settings->scheme.stepper == STEPPER_AUTO;
  if (!gives_cfl) settings->time.cfl = settings->time.cfl_is_free ? BRISK_CFL : CAUTIOUS_CFL;
  if (!case_gives(settings, "adapt.model")) settings->adapt.model = implied_rule(settings);
  /* A steady solve starts with the full model's answer, and would gain nothing by spoiling it. */
  settings->adapt.keeps_full_model = defaults.purpose == FOR_STEADY_STATE &&
                                     !case_gives(settings, "adapt.model") &&
                                     !case_gives(settings, "adapt.balance");
  if (settings->adapt.mesh >= REFINE_BULK) settings->adapt.mesh = implied_mesh_rule(settings);
  if (case_gives(settings, "adapt.every")) return;
  const Marking rule = settings->adapt.model;
  const bool is_free = (rule == MARK_BALANCED || rule == MARK_FULL || rule == MARK_SIMPLE) &&
                       settings->adapt.bounds == ANSWER_NO;
  settings->adapt.every = is_free ? EVERY_AS_NEEDED : 1;
}

bool case_settle_adaptation(Case *settings, Error *error) {
  case_adopt_defaults(settings,
                      (Defaults){MARK_BALANCED, STEPPER_AUTO, FOR_TIME, .has_long_steps = true});
  return check_model_marking(settings, error) && check_mesh_marking(settings, error);
}

void case_destroy(Case *settings) {
  if (settings) pool_release(&settings->pool);
}

Parameter case_parameter(const Case *settings, const char *name) {
  Error unused;
  const Key *key = key_find(settings->entries->keys, SECTION_MODEL, name, &unused);
  assert(key && key->owner == OWNED_BY_THE_EQUATIONS);
  return settings->parameter[key->row];
}

const char *case_text(const Case *settings) { return settings->text; }

const char *case_first_difference(const Case *a, const Case *b, const char *prefix) {
  const char *written = entries_first_difference(a->entries, b->entries, prefix);
  return written ? written : constants_first_effect(a->entries, &a->scope, &b->scope, prefix);
}

bool case_gives(const Case *settings, const char *name) {
  return entries_find(settings->entries, name) != NULL;
}

bool case_require_end(const Case *settings, Error *error) {
  return case_gives(settings, "time.end") ||
         refuse(error,
                "%s: time.end is missing; give it, as with --set time.end=T, or use dyma-steady "
                "for a steady state",
                settings->origin);
}

const char *case_place(const Case *settings, const char *name) {
  const Entry *entry = entries_find(settings->entries, name);
  return entry ? entry->place : settings->origin;
}
