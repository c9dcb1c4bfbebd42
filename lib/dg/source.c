#include "dg/source.h"

#include "dg/data.h"
#include "dg/range.h"
#include "equations/quantities.h"

enum { FORMULA_COST = 10 }; /* in operations on a Vec */

static bool uses_gradient(const Physics *physics, const Formula *formula) {
  for (int k = 0; formula && k < formula->tape.inputs; k++) {
    const int quantity = formula->tape.step[k].input - INPUT_QUANTITY;
    if (quantity >= 0 && quantity_is(physics, quantity, FROM_GRADIENT)) return true;
  }
  return false;
}

static void find_position(const Space *space, int batch, int node, Vec *position) {
  for (int lane = 0; lane < LANES; lane++) {
    const Point at = space_node_position(space, space_cell(space, batch, lane), node);
    for (int d = 0; d < listed_coordinates(space->dim); d++) position[d][lane] = at.x[d];
  }
}

bool source_create(Source *source, const State *state, Pool *pool, Error *error) {
  const Formulas *formulas = &state->settings->source;
  const Space *space = state->space;
  const bool has_own = state->physics.has_source || case_has_sponge(state->settings);
  *source = (Source){.state = state,
                     .time = (double)NAN,
                     .uses_solution = has_own || formulas_use(formulas, ON_SOLUTION)};
  if (!has_own && !formulas_given(formulas)) return true;
  for (int q = 0; q < MAX_QUANTITIES; q++)
    source->uses_gradient |= uses_gradient(&state->physics, formulas->of[q]);
  source->values = POOL_TAKE(pool, Vec, state_nodal_size(state));
  source->by_batch = POOL_TAKE(pool, Vec, space->batches);
  if (formulas_use(formulas, ON_SPACE) &&
      (source->uses_solution || formulas_use(formulas, ON_TIME)))
    source->position = POOL_RESERVE(
        pool, Vec, (size_t)space->batches * space->nodes * listed_coordinates(space->dim));
  if (!pool_check(pool, error)) return false;
  for (int b = 0; source->position && b < space->batches; b++)
    for (int node = 0; node < space->nodes; node++)
      find_position(
          space, b, node,
          &source->position[((size_t)b * space->nodes + node) * listed_coordinates(space->dim)]);
  return sponge_create(&source->sponge, state, pool, error);
}

typedef struct {
  const Source *source;
  const BatchList *list; /* NULL for all */
  Overlay u;
  double time;
  Dependence dependence; /* of all the formulas */
  Scales scales;         /* for the rates */
} SourceSweep;

/* What formulas may use at the nodes of a batch. */
typedef struct {
  Fields u[MAX_NODES], du[MAX_NODES][MAX_DIM];
} BatchInputs;

static void find_gradients(const State *state, int batch, const Vec *u, BatchInputs *inputs) {
  const Spec spec = state_spec(state);
  Metrics metrics;
  space_metrics(state->space, batch, &metrics);
  for (int f = 0; f < spec.fields; f++) {
    Vec slope[MOST_NODAL_FLUX];
    reference_gradient(spec, &state->space->basis, &u[f * spec.nodes], NULL, NULL, 0, slope);
    for (int node = 0; node < spec.nodes; node++) {
      const NodeGeometry *geometry = metrics_at(&metrics, node);
      for (int d = 0; d < spec.dim; d++)
        inputs->du[node][d].f[f] =
            geometry->inverse_jacobian * scaled_derivative(spec, geometry, slope, node, d);
    }
  }
}

static void load_inputs(const SourceSweep *sweep, int batch, BatchInputs *inputs) {
  const State *state = sweep->source->state;
  const Spec spec = state_spec(state);
  const Vec *u = overlay_batch(spec, &sweep->u, batch);
  for (int node = 0; node < spec.nodes; node++) {
    inputs->u[node] = load_fields(spec, u, spec.nodes, node);
    for (int d = 0; d < spec.dim; d++) inputs->du[node][d] = (Fields){0};
  }
  if (sweep->source->uses_gradient) find_gradients(state, batch, u, inputs);
}

static Fields formulas_at(const SourceSweep *sweep, int batch, int node, Fields u,
                          const Fields *du) {
  const Source *source = sweep->source;
  const Physics *physics = &source->state->physics;
  const Space *space = source->state->space;
  Vec input[INPUT_COUNT];
  input[INPUT_TIME] = vec_of(sweep->time);
  const int coordinates = listed_coordinates(space->dim);
  for (int d = 0; source->position && d < coordinates; d++)
    input[INPUT_X + d] = source->position[((size_t)batch * space->nodes + node) * coordinates + d];
  if (!source->position && sweep->dependence & ON_SPACE)
    find_position(space, batch, node, &input[INPUT_X]);
  if (sweep->dependence & ON_SOLUTION) quantities_in_lanes(physics, u, du, &input[INPUT_QUANTITY]);
  Fields value = {0};
  for (int f = 0; f < physics->fields; f++) {
    const Formula *formula = source->state->settings->source.of[physics->field[f]];
    if (formula) tape_run(&formula->tape, LANES, input, &value.f[f]);
  }
  return value;
}

/* What may be stiff: the formulas, if any uses the solution, and the source of the equations. */
static Fields stiff_source_at(const SourceSweep *sweep, int batch, int node, Fields u,
                              const Fields *du) {
  const Physics *physics = &sweep->source->state->physics;
  Fields value =
      sweep->dependence & ON_SOLUTION ? formulas_at(sweep, batch, node, u, du) : (Fields){0};
  if (!physics->has_source) return value;
  const Fields own = physics->equations->source(physics, physics->dim, u);
  for (int f = 0; f < physics->fields; f++) value.f[f] += own.f[f];
  return value;
}

/* Leaves by batch the largest size: infinite where a finite solution has a source that is not. */
static void evaluate(const void *arguments, int begin, int end) {
  const SourceSweep *sweep = arguments;
  const Source *source = sweep->source;
  const Physics *physics = &source->state->physics;
  const Spec spec = state_spec(source->state);
  for (int item = begin; item < end; item++) {
    const int b = listed_batch(sweep->list, item);
    BatchInputs inputs;
    load_inputs(sweep, b, &inputs);
    Vec largest = vec_of(0);
    for (int node = 0; node < spec.nodes; node++) {
      const Fields u = inputs.u[node];
      const Fields own =
          physics->has_source ? spec.equations->source(physics, spec.dim, u) : (Fields){0};
      Fields value = formulas_at(sweep, b, node, u, inputs.du[node]);
      if (source->sponge.rate) add_sponge(&source->sponge, b, node, u, &value);
      Mask is_finite = ~(Mask){0};
      for (int f = 0; f < spec.fields; f++)
        is_finite &= vec_less(vec_abs(u.f[f]), vec_of(HUGE_VAL));
      for (int f = 0; f < spec.fields; f++) {
        value.f[f] += own.f[f];
        largest =
            vec_max(largest, vec_where(is_finite, vec_min(vec_abs(value.f[f]), vec_of(HUGE_VAL))));
      }
      store_fields(spec, &source->values[nodal_offset(spec, b)], spec.nodes, node, value);
    }
    source->by_batch[b] = largest;
  }
}

static Dependence dependence_of(const State *state) {
  Dependence all = 0;
  for (int q = 0; q < MAX_QUANTITIES; q++)
    if (state->settings->source.of[q]) all |= state->settings->source.of[q]->dependence;
  return all;
}

static double sweep_for_largest(Sweep *kernel, SourceSweep sweep) {
  const Source *source = sweep.source;
  const State *state = source->state;
  sweep.dependence = dependence_of(state);
  PARALLEL(state->space->batches, (Task){kernel, &sweep, FORMULA_COST * state_cell_width(state)});
  return fmax(0, reduce_max(NULL, source->by_batch, state->space->batches, 1));
}

static bool refuse_first_fault(const Source *source, Error *error) {
  const State *state = source->state;
  const int width = state_cell_width(state), nodes = state->space->nodes;
  int cell = 0, k = 0;
  while (isfinite(cell_entry(state->space, source->by_batch, 1, cell, 0))) cell++;
  while (isfinite(cell_entry(state->space, source->values, width, cell, k))) k++;
  return refuse(
      error, "[source] at t = %g: %s is not finite at %s%s", source->time,
      field_name(&state->physics, k / nodes),
      point_text(state->mesh->dim, space_node_position(state->space, cell, k % nodes)).text,
      source->uses_solution ? ", for the solution there; guard the formula, as in sqrt(max(u, 0))"
                            : "");
}

static bool is_out_of_date(const Source *source, double time) {
  return source_is_present(source) &&
         (source->uses_solution || isnan(source->time) ||
          (time != source->time && formulas_use(&source->state->settings->source, ON_TIME)));
}

bool source_evaluate_within(Source *source, const BatchList *list, Overlay u, double time,
                            Error *error) {
  if (!is_out_of_date(source, time)) return true;
  if (!sponge_set_time(&source->sponge, time, error)) return false;
  const SourceSweep sweep = {.source = source,
                             .list = list,
                             .u = u,
                             .time = time,
                             .dependence = dependence_of(source->state)};
  PARALLEL(list->count, (Task){evaluate, &sweep, FORMULA_COST * state_cell_width(source->state)});
  source->time = (double)NAN;
  return true;
}

bool source_evaluate(Source *source, Overlay u, double time, Error *error) {
  const State *state = source->state;
  if (!is_out_of_date(source, time)) return true;
  if (!sponge_set_time(&source->sponge, time, error)) return false;
  source->time = time;
  const double largest =
      sweep_for_largest(evaluate, (SourceSweep){.source = source, .u = u, .time = time});
  if (ranks_agree(mesh_ranks(state->mesh), isfinite(largest) || refuse_first_fault(source, error),
                  error))
    return true;
  source->time = (double)NAN;
  return false;
}

static Vec if_finite(Vec size) { return vec_where(vec_less(size, vec_of(HUGE_VAL)), size); }

/* The larger of the two one-sided differences in field g, added to each field's sum. They are wide,
 * so that a source with a kink or a jump does not stop the run. */
static void add_differences(const SourceSweep *sweep, int batch, int node, Fields at,
                            const Fields *du, Fields value, int g, Fields *sum) {
  const Physics *physics = &sweep->source->state->physics;
  const double *scale = sweep->scales.field;
  Vec share = vec_of(0.01);
  /* Where the first field is small, as in thin water, so are the others. */
  if (physics->equations->constraints > 0) share *= vec_abs(at.f[0]) / scale[0];
  Fields largest = {0};
  for (int sign = -1; sign <= 1; sign += 2) {
    Fields u = at;
    u.f[g] += sign * scale[g] * share;
    const Fields moved = stiff_source_at(sweep, batch, node, u, du);
    for (int f = 0; f < physics->fields; f++)
      largest.f[f] =
          vec_max(largest.f[f], if_finite(vec_abs(moved.f[f] - value.f[f]) / (share * scale[f])));
  }
  for (int f = 0; f < physics->fields; f++) sum->f[f] += largest.f[f];
}

/* |s| and the row sums of |∂s/∂u|, in scaled variables. */
static Vec rate_at(const SourceSweep *sweep, int batch, int node, Fields u, const Fields *du) {
  const int fields = sweep->source->state->physics.fields;
  const Fields value = stiff_source_at(sweep, batch, node, u, du);
  Fields sum = {0};
  Vec largest = vec_of(0);
  for (int f = 0; f < fields; f++)
    sum.f[f] = if_finite(vec_abs(value.f[f]) / sweep->scales.field[f]);
  for (int g = 0; g < fields; g++) add_differences(sweep, batch, node, u, du, value, g, &sum);
  for (int f = 0; f < fields; f++) largest = vec_max(largest, sum.f[f]);
  return largest;
}

static void find_rates(const void *arguments, int begin, int end) {
  const SourceSweep *sweep = arguments;
  for (int b = begin; b < end; b++) {
    BatchInputs inputs;
    load_inputs(sweep, b, &inputs);
    Vec largest = vec_of(0);
    for (int node = 0; node < sweep->source->state->space->nodes; node++)
      largest = vec_max(largest, rate_at(sweep, b, node, inputs.u[node], inputs.du[node]));
    sweep->source->by_batch[b] = largest;
  }
}

/* A linear source has one derivative, and is measured at the state of the scales. */
static double largest_rate(SourceSweep sweep) {
  const State *state = sweep.source->state;
  const Physics *physics = &state->physics;
  if (formulas_use(&state->settings->source, ON_SOLUTION) ||
      (physics->has_source && !physics->equations->source_is_linear))
    return ranks_largest(mesh_ranks(state->mesh), sweep_for_largest(find_rates, sweep));
  if (!physics->has_source) return 0;
  return rate_at(&sweep, 0, 0, fields_in_all_lanes(physics, sweep.scales.field), NULL)[0];
}

Range source_range_at(const Source *source, double u, double time) {
  const State *state = source->state;
  const SourceSweep sweep = {.source = source, .time = time, .dependence = dependence_of(state)};
  const bool is_uniform = !(sweep.dependence & ON_SPACE);
  static const Fields level[MAX_DIM];
  Vec least = vec_of(HUGE_VAL), most = -least;
  for (int b = 0; b < (is_uniform ? 1 : state->space->batches); b++)
    for (int node = 0; node < (is_uniform ? 1 : state->space->nodes); node++) {
      const Vec value = stiff_source_at(&sweep, b, node, (Fields){{vec_of(u)}}, level).f[0];
      if (mask_any(~vec_less(vec_abs(value), vec_of(HUGE_VAL))))
        return (Range){-HUGE_VAL, HUGE_VAL};
      least = vec_min(least, value);
      most = vec_max(most, value);
    }
  return (Range){-lanes_max(-least), lanes_max(most)};
}

Scales source_scales(const Source *source) {
  const State *state = source->state;
  Scales scales = state_scales(state);
  if (!state->physics.equations->has_maximum_principle || !source->uses_solution) return scales;
  /* The bound of the data only grows, and the solution may pass through 0 everywhere at once. */
  const double amplitude =
      fmax(range_amplitude(solution_range(state)), 0.1 * state->data.amplitude);
  if (amplitude > 0) scales.field[0] = amplitude;
  return scales;
}

double source_step_limit(const Source *source, Overlay u, double time, Scales scales) {
  /* Far inside the limit of stability, since nothing else keeps a fast source accurate. */
  const double step_times_rate = 0.125;
  const double rate =
      largest_rate((SourceSweep){.source = source, .u = u, .time = time, .scales = scales});
  return rate > 0 ? source->state->settings->time.cfl * step_times_rate / rate : HUGE_VAL;
}
