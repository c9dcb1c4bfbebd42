#include "steady/diagnosis.h"

#include "scheme/slow_flow.h"

typedef struct {
  Point at;
  bool is_troubled;
} Worst;

static Worst find_worst_cell(const Newton *newton) {
  const Residual *residual = &newton->residual;
  const Mesh *mesh = residual->scheme->state->mesh;
  const Sensor *sensor = scheme_sensor(residual->scheme);
  double largest = -1;
  int cell = NONE;
  for (size_t k = 0; k < unknowns_length(&residual->unknowns); k++) {
    const double size = isnan(newton->right[k]) ? HUGE_VAL : (double)fabsf(newton->right[k]);
    if (size > largest) cell = (int)(k / residual->unknowns.block);
    largest = fmax(largest, size);
  }
  if (ranks_largest(mesh_ranks(mesh), largest) > largest) cell = NONE;
  const bool is_troubled = cell != NONE && sensor->anywhere &&
                           cell_entry(sensor->state->space, sensor->blend, 1, cell, 0) > 0;
  const Point at = mesh_centre_in_whole(mesh, mesh_first_named(mesh, cell));
  return (Worst){at, ranks_any(mesh_ranks(mesh), is_troubled)};
}

static bool blame_totals(const Physics *physics, const Totals *totals, Error *error) {
  for (int f = 0; f < physics->fields; f++)
    if (totals->growth[f] != 0)
      return !fail(error,
                   "the total of %s changes by %.3g per unit of time whatever the solution is, so "
                   "there is none; make the source and the boundaries cancel",
                   field_name(physics, f), totals->growth[f]);
  for (int f = 0; f < physics->fields; f++)
    if (totals->trend[f] != 0)
      return !fail(error,
                   "the %s keeps %s all over the domain, in all by %.3g per unit of time; check "
                   "that the boundaries and the source can balance it",
                   field_name(physics, f), totals->trend[f] > 0 ? "rising" : "falling",
                   fabs(totals->trend[f]));
  return false;
}

void diagnose(const PseudoTime *time, Error *error) {
  const double hardly = 0.05;
  const State *state = time->scheme->state;
  const Physics *physics = &state->physics;
  const Worst worst = find_worst_cell(time->newton);
  const PointText place = point_text(physics->dim, worst.at);
  if (blame_totals(physics, &time->totals, error)) return;
  if (time->last.trusted < hardly)
    error_set(
        error, STATUS_FAILED,
        "%s tends to 0, most likely near %s; check the boundary data, or refine the mesh there",
        physics->equations->constrained, place.text);
  else if (worst.is_troubled)
    error_set(error, STATUS_FAILED, "the shock or the thin layer near %s does not come to rest; %s",
              place.text,
              state->settings->scheme.slope == SLOPE_MC
                  ? "use scheme.slope = van_albada"
                  : "see with dyma-run whether the flow is unsteady, or change the mesh there");
  else if (is_too_slow_for_its_flux(state))
    error_set(error, STATUS_FAILED, "the flow is too slow for this flux; " USE_SLOW_FLUX);
  else if (is_poor(time->last.linear))
    error_set(error, STATUS_FAILED,
              "the linear systems are too nearly singular, as in an unstable flow; "
              "start from a state of dyma-run, or of a case nearby");
  else
    error_set(error, STATUS_FAILED,
              "the residual is largest near %s, where the flow may be unsteady or the mesh too "
              "coarse; see with dyma-run, or start from the steady state of a case nearby",
              place.text);
}
