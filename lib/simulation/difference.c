#include "simulation/difference.h"

#include <string.h>

#include "case/read.h"
#include "check/footprint.h"
#include "equations/systems.h"
#include "mesh/connect.h"

bool require_fluxes(const Simulation *simulation, Error *error) {
  return simulation->phase == PHASE_DIFFERENCE
             ? refuse(error, "a difference has no fluxes; give --boundary the states themselves")
             : simulation_require(simulation, PHASE_SOLUTION, error);
}

/* An empty one with the host's case and mesh, at another degree. */
static Simulation *simulation_like(const State *host, int degree, Error *error) {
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
  if (mesh) return simulation_create(settings, mesh, error);
  case_destroy(settings);
  return NULL;
}

static bool fill_cell(Simulation *simulation, const Comparison *comparison, int cell,
                      Error *error) {
  const State *difference = &simulation->state;
  const Space *space = difference->space;
  Location centre;
  if (!comparison_locate(comparison, comparison->state, (Location){.cell = cell}, &centre, error))
    return false;
  for (int p = 0; p < MAX_PROCESSES; p++)
    set_cell_entry(
        space, difference->model[p], 1, cell, 0,
        cell_entry(comparison->state->space, comparison->state->model[p], 1, centre.cell, 0));
  for (int k = 0; k < space->nodes; k++) {
    const Location node = {cell, rule_point(&space->basis.rule, space->dim, k)};
    Contrast contrast;
    if (!comparison_at(comparison, node, &contrast, error)) return false;
    for (int q = 0; q < MAX_QUANTITIES; q++)
      if (comparison->compared[q])
        set_cell_entry(space, simulation->difference.values,
                       difference->physics.quantity_count * space->nodes, cell,
                       q * space->nodes + k, contrast.difference.of[q]);
  }
  return true;
}

/* The parts get arrays of their own when they are allocated. */
static void copy_numbers(Simulation *to, const Simulation *from) {
  to->state.time = from->state.time;
  to->state.start_time = from->state.start_time;
  to->state.step = from->state.step;
  to->state.step_size = from->state.step_size;
  to->state.data = from->state.data;
  to->state.reference = from->state.reference;
  to->controller = from->controller;
  to->indicators = from->indicators;
  to->bounds = from->bounds;
  to->marks = from->marks;
  to->settling = from->settling;
  to->settling.u = NULL;
}

Simulation *difference_create(const Simulation *source, const Comparison *comparison,
                              Error *error) {
  Simulation *simulation = simulation_like(comparison->host, comparison->degree, error);
  if (!simulation) return NULL;
  simulation->phase = PHASE_DIFFERENCE;
  copy_numbers(simulation, source);
  memcpy(simulation->difference.compared, comparison->compared, sizeof comparison->compared);
  bool good = simulation_allocate(simulation, error);
  for (int cell = 0; good && cell < simulation->state.mesh->cell_count; cell++)
    good = fill_cell(simulation, comparison, cell, error);
  if (good) return simulation;
  simulation_destroy(simulation);
  return NULL;
}
