#include "analysis/difference.h"

#include <string.h>

#include "check/footprint.h"
#include "equations/systems.h"
#include "mesh/connect.h"

/* An empty state with the host's case and mesh, at another degree. */
static State *state_like(const State *host, int degree, Error *error) {
  char assignment[sizeof "scheme.degree=0"];
  snprintf(assignment, sizeof assignment, "scheme.degree=%c", '0' + degree);
  /* A case may not have ssp2 above degree 1, and a difference takes no steps. */
  const char *const assignments[] = {assignment, "scheme.stepper=ssp3"};
  const Overrides overrides = {host->settings->scheme.stepper == STEPPER_SSP2 ? 2 : 1, assignments};
  const char *text = case_text(host->settings);
  Case *settings = case_parse(text, strlen(text), "the case", overrides, system_keys, error);
  const Footprint footprint = {.settings = settings,
                               .job.work = WORK_STATE,
                               .dim = host->mesh->dim,
                               .cells = host->mesh->cell_count};
  Mesh *mesh = settings && footprint_check(footprint, error) ? mesh_copy(host->mesh, error) : NULL;
  if (mesh) return state_create(settings, mesh, error);
  case_destroy(settings);
  return NULL;
}

static bool fill_cell(State *difference, const Comparison *comparison, int cell, Error *error) {
  const Space *space = difference->space;
  Location centre;
  if (!comparison_locate(comparison, comparison->state, (Location){.cell = cell}, &centre, error))
    return false;
  for (int p = 0; p < MAX_PROCESSES; p++)
    set_cell_entry(space, difference->model[p], 1, cell, 0,
                   cell_entry(comparison->state->model[p], 1, centre.cell, 0));
  for (int k = 0; k < space->nodes; k++) {
    const Location node = {cell, rule_point(&space->basis.rule, space->dim, k)};
    Contrast contrast;
    if (!comparison_at(comparison, node, &contrast, error)) return false;
    for (int q = 0; q < MAX_QUANTITIES; q++)
      if (comparison->compared[q])
        set_cell_entry(space, difference->difference,
                       difference->physics.quantity_count * space->nodes, cell,
                       q * space->nodes + k, contrast.difference.of[q]);
  }
  return true;
}

State *difference_create(const Comparison *comparison, Error *error) {
  State *difference = state_like(comparison->host, comparison->degree, error);
  bool good = difference && state_allocate(difference, error);
  for (int cell = 0; good && cell < difference->mesh->cell_count; cell++)
    good = fill_cell(difference, comparison, cell, error);
  if (!good) {
    state_destroy(difference);
    return NULL;
  }
  difference->phase = PHASE_DIFFERENCE;
  difference->ledger = comparison->state->ledger;
  memcpy(difference->compared, comparison->compared, sizeof difference->compared);
  return difference;
}
