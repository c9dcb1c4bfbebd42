#include "dg/initial.h"

#include "equations/gas.h"
#include "mesh/map.h"
#include "space/data.h"

/* Points per direction beyond the nodes, so that the quadrature's error is far below the
 * projection's. */
enum { EXTRA_POINTS = 2 };

typedef struct {
  Rule rule;
  double share[MAX_N][MAX_RULE]; /* [i][k]: what the value at point k adds to node i */
  FieldsAt *fields_at;
  void *context;
} Projection;

static Projection projection_onto(const Basis *basis, FieldsAt *fields_at, void *context) {
  Projection p = {gauss_rule(basis->n + EXTRA_POINTS), .fields_at = fields_at, .context = context};
  for (int i = 0; i < basis->n; i++)
    for (int k = 0; k < p.rule.count; k++)
      p.share[i][k] =
          p.rule.weight[k] * basis_at(basis, i, p.rule.node[k]).value / basis->rule.weight[i];
  return p;
}

/* Projects the difference from the first value, so that a constant comes out exactly. */
static bool project_cell(State *state, const Projection *p, int cell, Error *error) {
  const Space *space = state->space;
  const int n = space->basis.n, m = p->rule.count, fields = state->physics.fields;
  double first[MAX_FIELDS] = {0}, sum[MAX_FIELDS][MAX_NODES] = {0};
  for (int k = 0; k < (space->dim == 1 ? m : m * m); k++) {
    const Point at = mesh_map(state->mesh, cell, rule_point(&p->rule, space->dim, k)).at;
    double value[MAX_FIELDS] = {0};
    if (!p->fields_at(p->context, at, value, error)) return false;
    for (int f = 0; f < fields; f++) {
      if (k == 0) first[f] = value[f];
      for (int j = 0; j < space->points; j++) {
        const double on_line = (space->dim == 1 ? 1 : p->share[j][k / m]) * (value[f] - first[f]);
        for (int i = 0; i < n; i++) sum[f][i + n * j] += p->share[i][k % m] * on_line;
      }
    }
  }
  for (int f = 0; f < fields; f++)
    for (int node = 0; node < space->nodes; node++)
      set_cell_entry(space, state->u, state_cell_width(state), cell, f * space->nodes + node,
                     first[f] + sum[f][node]);
  return true;
}

static bool project(State *state, FieldsAt *fields_at, void *context, Error *error) {
  const Projection projection = projection_onto(&state->space->basis, fields_at, context);
  for (int cell = 0; cell < state->mesh->cell_count; cell++)
    if (!project_cell(state, &projection, cell, error)) return false;
  return true;
}

static bool set_first_model(State *state, Error *error) {
  const Marking rule = state->settings->adapt.model;
  const Formula *formula = state->settings->initial.model;
  state_set_model(state, rule == MARK_FULL ? 1 : 0);
  if (!formula || rule == MARK_FULL || rule == MARK_SIMPLE) return true;
  for (int cell = 0; cell < state->mesh->cell_count; cell++) {
    const Point centre = mesh_cell_centre(state->mesh, cell);
    const double model = formula_value(formula, centre, 0);
    if (!(model >= 0 && model <= 1))
      return refuse(error, "[initial]: model must lie between 0 and 1, but is %g at %s", model,
                    point_text(state->mesh->dim, centre).text);
    for (int p = 0; p < MAX_PROCESSES; p++)
      set_cell_entry(state->space, state->model[p], 1, cell, 0, model);
  }
  return true;
}

static void set_amplitude(State *state) {
  Vec largest = vec_of(0);
  for (size_t k = 0; k < state_nodal_size(state); k++)
    largest = vec_max(largest, vec_abs(state->u[k]));
  state->ledger.amplitude = reduce_max(space_ranks(state->space), &largest, 1, 1);
}

/* The largest density, the largest |v| + c, and the longer side of the bounding box. */
static void set_gas_scales(State *state) {
  const Physics *physics = &state->physics;
  const Space *space = state->space;
  const Spec spec = state_spec(state);
  Vec density = vec_of(0), speed = vec_of(0);
  for (int b = 0; b < space->batches; b++) {
    const Gas gas = gas_of(physics, cell_means(spec, space, b, &state->u[nodal_offset(spec, b)]));
    density = vec_max(density, gas.density);
    speed = vec_max(speed, vec_sqrt(dot(spec.dim, gas.velocity, gas.velocity)) +
                               gas_sound_speed(physics, gas));
  }
  const Extent box = mesh_extent(state->mesh);
  state->ledger.reference_density = reduce_max(space_ranks(space), &density, 1, 1);
  state->ledger.reference_speed = reduce_max(space_ranks(space), &speed, 1, 1);
  state->ledger.reference_length = fmax(box.high.x[0] - box.low.x[0], box.high.x[1] - box.low.x[1]);
}

bool limit_new_solution(Scheme *scheme, bool shocks, Error *error) {
  State *state = scheme->state;
  const Limiter *limiter = &scheme->limiter;
  scheme_trace_solution(scheme);
  if (shocks) limit_shocks(limiter, state->u, scheme->traces);
  PARALLEL(state->space->batches,
           positivity_task(&(PositivitySweep){limiter, NULL, state->u, scheme->traces}));
  const int lost = first_lost_cell(limiter);
  state_keep_as_previous(state);
  return lost == NONE ||
         refuse(error, "the pressure is lost to rounding beside the kinetic energy at %s",
                point_text(state->mesh->dim, mesh_cell_centre(mesh_whole(state->mesh), lost)).text);
}

/* Building the scheme also checks the boundaries and the source, before any file is written. */
static bool limit(State *state, Error *error) {
  Scheme *scheme = scheme_create(state, error);
  const bool good = scheme && limit_new_solution(scheme, true, error);
  scheme_destroy(scheme);
  return good;
}

bool initialise_from(State *state, FieldsAt *fields_at, void *context, double time, Error *error) {
  state->ledger = (Ledger){.time = time, .start_time = time, .estimated_until = time};
  const bool filled = state_allocate(state, error) && project(state, fields_at, context, error) &&
                      set_first_model(state, error);
  if (!ranks_agree(mesh_ranks(state->mesh), filled, error)) return false;
  if (state->physics.equations->gas)
    set_gas_scales(state);
  else
    set_amplitude(state);
  if (!limit(state, error)) return false;
  state->stage = STAGE_SOLUTION;
  return true;
}

bool fields_from_case(void *state, Point at, double *fields, Error *error) {
  return initial_fields(state, at, fields, error);
}
