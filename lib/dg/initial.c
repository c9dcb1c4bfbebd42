#include "dg/initial.h"

#include "dg/range.h"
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

static double unit_from(double size) { return size > 0 ? size : 1; }

/* Over the cells' means, the largest first field and the fastest wave; and the longest side of the
 * bounding box. */
static void set_scales(State *state) {
  const Space *space = state->space;
  const Spec spec = state_spec(state);
  Vec density = vec_of(0), speed = vec_of(0);
  for (int b = 0; b < space->batches; b++) {
    const Fields mean = cell_means(spec, space, b, &state->u[nodal_offset(spec, b)]);
    density = vec_max(density, vec_abs(mean.f[0]));
    speed = vec_max(speed, physics_fastest_wave(&state->physics, mean));
  }
  Ledger *ledger = &state->ledger;
  ledger->reference_density = unit_from(reduce_max(space_ranks(space), &density, 1, 1));
  ledger->reference_speed = unit_from(reduce_max(space_ranks(space), &speed, 1, 1));
  const Extent box = mesh_extent(state->mesh);
  for (int d = 0; d < spec.dim; d++)
    ledger->reference_length = fmax(ledger->reference_length, box.high.x[d] - box.low.x[d]);
}

bool limit_new_solution(Scheme *scheme, bool shocks, Error *error) {
  State *state = scheme->state;
  const Limiter *limiter = &scheme->limiter;
  scheme_trace_solution(scheme);
  if (shocks) limit_shocks(limiter, scheme->arena, state->u, scheme->traces);
  PARALLEL(state->space->batches,
           positivity_task(&(PositivitySweep){limiter, NULL, state->u, scheme->traces}));
  const int lost = first_lost_cell(limiter);
  state_keep_as_previous(state);
  return lost == NONE ||
         refuse(error, "%s is lost to rounding at %s", state->physics.equations->constrained,
                point_text(state->mesh->dim, mesh_cell_centre(mesh_whole(state->mesh), lost)).text);
}

/* This also checks the boundaries, the source and the law, before any file is written. */
static bool limit(State *state, Error *error) {
  Scheme *scheme = scheme_create(state, error);
  const bool good =
      scheme && limit_new_solution(scheme, true, error) &&
      source_evaluate(&scheme->source, whole_array(state->u), state->ledger.time, error) &&
      check_range_of_law(&scheme->boundaries, error);
  scheme_destroy(scheme);
  return good;
}

bool initialise_from(State *state, FieldsAt *fields_at, void *context, double time, Error *error) {
  state->ledger = (Ledger){.time = time, .start_time = time, .estimated_until = time};
  const bool filled = state_allocate(state, error) && project(state, fields_at, context, error) &&
                      set_first_model(state, error);
  if (!ranks_agree(mesh_ranks(state->mesh), filled, error)) return false;
  if (is_scalar_law(state->physics.equations))
    state->ledger.amplitude = range_amplitude(solution_range(state));
  else
    set_scales(state);
  if (!limit(state, error)) return false;
  state->stage = STAGE_SOLUTION;
  return true;
}

bool fields_from_case(void *state, Point at, double *fields, Error *error) {
  return initial_fields(state, at, fields, error);
}
