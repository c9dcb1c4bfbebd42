#include "time/entropy.h"

#include "equations/diffusive_flux.h"
#include "scheme/viscous_terms.h"
#include "state/aggregates.h"

/* The budget leans towards stability, so that a sound run is never stopped. It counts twice what
 * flows in, at the end of the step, and nothing that flows out; and half of what is dissipated. */
static const double SUPPLY_MARGIN = 2, DISSIPATION_SHARE = 0.5;

/* Of S, in each step. */
static const double ALLOWANCE = 0.01;

/* Of the largest S so far. What is left of a flow that has died away is mostly the scheme's error.
 */
static const double FADED = 0.01;

/* Of the entropy's unit: an S that is no larger may be rounding error. */
static const double NOISE = 1e-11;

enum { BEFORE, AFTER, DISSIPATED, SUPPLIED, TERM_COUNT };

typedef struct {
  const Scheme *scheme;
  Fields mean; /* of the domain */
  Entropy at_mean;
  Vec *terms; /* [cell batch][term] */
} Budget;

static Entropy relative_entropy(const Budget *budget, Fields u) {
  const Physics *physics = &budget->scheme->state->physics;
  Entropy entropy = physics->equations->entropy(physics, physics->dim, u);
  entropy.density -= budget->at_mean.density;
  for (int f = 0; f < physics->fields; f++) {
    entropy.density -= budget->at_mean.variables.f[f] * (u.f[f] - budget->mean.f[f]);
    entropy.variables.f[f] -= budget->at_mean.variables.f[f];
  }
  return entropy;
}

static Vec product(const Physics *physics, Fields a, Fields b) {
  Vec sum = vec_of(0);
  for (int f = 0; f < physics->fields; f++) sum += a.f[f] * b.f[f];
  return sum;
}

/* What one process dissipates in the last step, in the cells of a batch, by their own gradients at
 * its end. A stiff step need not damp a small roughness as fast as diffusion would, so no cell
 * counts more than the departure of its variables from their means holds. A node near a vacuum has
 * no more weight than the mean. */
static Vec dissipated(const Scheme *scheme, int batch, const Metrics *metrics, int p, Fields mean,
                      const Vec *diffused) {
  const State *state = scheme->state;
  const Physics *physics = &state->physics;
  const Spec spec = state_spec(state);
  const Process *process = &physics->process[p];
  const Vec heaviest = spec.equations->process_state(physics, spec.dim, mean, p).entropy_weight;
  const Fields of_mean = spec.equations->diffused(physics, spec.dim, mean);
  Vec slope[MAX_DIM * MOST_NODAL_FLUX], rate = vec_of(0), held = vec_of(0);
  for (int c = 0; c < process->count; c++)
    reference_gradient(spec, &state->space->basis, &diffused[(process->first + c) * spec.nodes],
                       NULL, NULL, 0, &slope[flux_offset(spec, c, 0)]);
  for (int node = 0; node < spec.nodes; node++) {
    const NodeGeometry *geometry = metrics_at(metrics, node);
    const Fields u = load_fields(spec, &state->u[nodal_offset(spec, batch)], spec.nodes, node);
    const ProcessState local = spec.equations->process_state(physics, spec.dim, u, p);
    const Vec weight =
        state->space->weight[node] * vec_min(local.entropy_weight, heaviest) * local.capacity;
    Tensor gradient = {0}; /* times J */
    for (int c = 0, f = process->first; c < process->count; c++, f++) {
      const Vec departure = diffused[f * spec.nodes + node] - of_mean.f[f];
      held += 0.5 * weight * geometry->jacobian * departure * departure;
      for (int k = 0; k < spec.dim; k++)
        gradient.of[c][k] =
            scaled_derivative(spec, geometry, &slope[flux_offset(spec, c, 0)], node, k);
    }
    const Tensor flux =
        diffusive_flux(spec.dim, process->count, process->newtonian,
                       process_diffusivity(spec.equations, physics, spec.dim, u, p), gradient);
    for (int c = 0; c < process->count; c++)
      rate += weight * geometry->inverse_jacobian * dot(spec.dim, flux.of[c], gradient.of[c]);
  }
  return vec_min(DISSIPATION_SHARE * state->step_size * scheme->set.model[p][batch] * rate, held);
}

static Vec dissipated_by_all(const Scheme *scheme, int batch, const Metrics *metrics) {
  const State *state = scheme->state;
  const Spec spec = state_spec(state);
  const Vec *u = &state->u[nodal_offset(spec, batch)];
  const Fields mean = cell_means(spec, state->space, batch, u);
  Vec diffused[MAX_FIELDS * MAX_NODES], sum = vec_of(0);
  for (int node = 0; node < spec.nodes; node++)
    store_fields(spec, diffused, spec.nodes, node,
                 spec.equations->diffused(&state->physics, spec.dim,
                                          load_fields(spec, u, spec.nodes, node)));
  for (int p = 0; p < state->physics.process_count; p++)
    sum += dissipated(scheme, batch, metrics, p, mean, diffused);
  return sum;
}

static void add_up_cells(const void *arguments, int begin, int end) {
  const Budget *budget = arguments;
  const Scheme *scheme = budget->scheme;
  const State *state = scheme->state;
  const Spec spec = state_spec(state);
  const double step = state->step_size;
  for (int b = begin; b < end; b++) {
    const size_t offset = nodal_offset(spec, b);
    Metrics metrics;
    space_metrics(state->space, b, &metrics);
    Vec term[TERM_COUNT] = {0};
    for (int node = 0; node < spec.nodes; node++) {
      const Vec weight = state->space->weight[node] * metrics_at(&metrics, node)->jacobian;
      const Fields old = load_fields(spec, &state->previous[offset], spec.nodes, node);
      const Entropy now =
          relative_entropy(budget, load_fields(spec, &state->u[offset], spec.nodes, node));
      term[BEFORE] += weight * relative_entropy(budget, old).density;
      term[AFTER] += weight * now.density;
      if (!source_is_present(&scheme->source)) continue;
      const Fields source = load_fields(spec, &scheme->source.values[offset], spec.nodes, node);
      term[SUPPLIED] +=
          step * weight * vec_max(product(&state->physics, now.variables, source), vec_of(0));
    }
    if (scheme->set.touched[b]) term[DISSIPATED] = dissipated_by_all(scheme, b, &metrics);
    for (int k = 0; k < TERM_COUNT; k++)
      budget->terms[(size_t)b * TERM_COUNT + k] =
          vec_where(space_real_lanes(state->space, b), term[k]);
  }
}

/* The flux of the relative entropy, which is the integral of its variables against that of u. */
static Vec entropy_flux(const Budget *budget, const Rule *rule, Fields u, Direction n) {
  const Physics *physics = &budget->scheme->state->physics;
  Fields departure = {0}, between = {0};
  Vec sum = vec_of(0);
  for (int f = 0; f < physics->fields; f++) departure.f[f] = u.f[f] - budget->mean.f[f];
  for (int k = 0; k < rule->count; k++) {
    for (int f = 0; f < physics->fields; f++)
      between.f[f] = budget->mean.f[f] + (1 + rule->node[k]) / 2 * departure.f[f];
    sum +=
        rule->weight[k] / 2 *
        product(physics, relative_entropy(budget, between).variables,
                physics->equations->flux_derivative(physics, physics->dim, between, departure, n));
  }
  return sum;
}

/* What enters through a point of a face batch, per unit of time, where the trace is u. Diffusion
 * brings it at the boundary's own values. */
static Vec inflow_at(const Budget *budget, const Rule *rule, int batch, int point, Fields u,
                     const Vec *convective) {
  const Scheme *scheme = budget->scheme;
  const Physics *physics = &scheme->state->physics;
  const Spec spec = state_spec(scheme->state);
  const FaceGeometry *geometry = face_geometry(&scheme->state->space->face_batch[batch], point);
  const Direction n = direction_of(spec.dim, geometry->normal);
  const size_t offset = face_offset(spec, batch);
  Fields upwinding = load_fields(spec, &convective[offset], spec.points, point);
  const Fields own = spec.equations->flux(physics, spec.dim, u, n);
  for (int f = 0; f < spec.fields; f++) upwinding.f[f] -= geometry->area * own.f[f];
  const Vec carried = -geometry->area * entropy_flux(budget, rule, u, n) -
                      product(physics, relative_entropy(budget, u).variables, upwinding);
  if (!scheme->set.anywhere) return vec_max(carried, vec_of(0));
  Fields viscous =
      load_fields(spec, &scheme->viscous_faces.viscous_flux[offset], spec.points, point);
  if (physics_has_work(physics))
    viscous.f[spec.fields - 1] += scheme->viscous_faces.work[(size_t)batch * spec.points + point];
  const Fields held = with_boundary_values(&scheme->boundaries, batch, point, u);
  const Vec conducted = product(physics, relative_entropy(budget, held).variables, viscous);
  return vec_max(carried, vec_of(0)) + vec_max(conducted, vec_of(0));
}

/* The viscous fluxes are those of the last stage or, after a stiff step, those that it applied. A
 * sum over a boundary goes face by face, so that it is the same on every vector width. */
static double boundary_supply(Scheme *scheme, Arena arena, const Budget *budget,
                              const StepMean *mean) {
  enum { POINTS_ON_PATH = 2 };
  const State *state = scheme->state;
  const Space *space = state->space;
  const Spec spec = state_spec(state);
  const Rule rule = gauss_rule(POINTS_ON_PATH);
  if (mean->is_kept) {
    viscous_faces(scheme, mean->diffused, &scheme->viscous_faces, NO_TASK);
    scheme->traces_are_current = false;
  }
  scheme_trace_solution(scheme);
  Vec *convective = arena_take(&arena, state_face_size(state));
  Sum sum = {0};
  const FaceSweep sweep = {.state = state,
                           .boundaries = &scheme->boundaries,
                           .traces = scheme->traces,
                           .flux = convective};
  parallel_sweep(face_flux_task(&sweep), space->inner_face_batches, space->face_batches);
  for (int b = space->inner_face_batches; b < space->face_batches; b++) {
    Vec room[WIDEST_BLOCK], inflow = vec_of(0);
    const Vec *trace = gather(&space->face_from[MINUS], b,
                              value_blocks(spec, scheme->traces, state_face_width(state)), room);
    for (int i = 0; i < spec.points; i++)
      inflow +=
          rule_weight(&space->basis.rule, spec.dim - 1, i) *
          inflow_at(budget, &rule, b, i, load_fields(spec, trace, spec.points, i), convective);
    for (int lane = 0; lane < space->face_batch[b].count; lane++)
      sum_add(&sum, 0, (Vec){inflow[lane]});
  }
  double total = 0;
  sums_total(space_ranks(space), &sum, 1, &total);
  return state->step_size * total;
}

static Budget budget_about(const Scheme *scheme, Fields mean) {
  const Physics *physics = &scheme->state->physics;
  return (Budget){scheme, mean,
                  .at_mean = physics->equations->entropy(physics, physics->dim, mean)};
}

/* A sample costs about as much as an explicit step, and a stiff step several times that. An
 * instability that comes and goes between two samples is missed. */
static bool is_due(const State *state, const Controller *controller) {
  enum { INTERVAL = 128, INTERVAL_IF_STIFF = 48 };
  return controller->produced_entropy > 0 ||
         fmod(state->step, controller->mean.is_kept ? INTERVAL_IF_STIFF : INTERVAL) == 0;
}

/* In the last step, as a share of S. */
static double production(Scheme *scheme, Controller *controller) {
  const State *state = scheme->state;
  const Space *space = state->space;
  const Aggregates whole = aggregate_solution(state);
  Arena arena = scheme->arena;
  Budget budget = budget_about(scheme, whole.mean);
  budget.terms = arena_take(&arena, (size_t)space->batches * TERM_COUNT);
  PARALLEL(space->batches, (Task){add_up_cells, &budget, state_cell_width(state)});
  double total[TERM_COUNT];
  reduce_sums(space_ranks(space), budget.terms, space->batches, TERM_COUNT, TERM_COUNT, total);
  const double amplitude = state->data.amplitude;
  const double unit = state->physics.equations->has_maximum_principle ? amplitude * amplitude
                                                                      : state_scales(state).entropy;
  const double now = fmax(total[BEFORE], total[AFTER]);
  const double largest = fmax(controller->largest_entropy, now);
  /* The sample at time.end leaves no trace in a sound run, which may be resumed past it. */
  if (is_due(state, controller)) controller->largest_entropy = largest;
  const double size = fmax(now, FADED * largest) + NOISE * unit * whole.sum[TOTAL_SIZE];
  const double share =
      (total[AFTER] - total[BEFORE] + total[DISSIPATED] - SUPPLY_MARGIN * total[SUPPLIED]) / size;
  /* The boundaries can only lower it. */
  if (!(controller->produced_entropy + share > ALLOWANCE)) return share;
  return share - SUPPLY_MARGIN * boundary_supply(scheme, arena, &budget, &controller->mean) / size;
}

void follow_entropy(Scheme *scheme, Controller *controller) {
  const State *state = scheme->state;
  if (!state->physics.equations->entropy ||
      !(is_due(state, controller) || state->time == state->settings->time.end))
    return;
  /* It is NaN if nothing varies, or if a trace that nothing limits has no entropy. */
  controller->produced_entropy =
      fmax(controller->produced_entropy + production(scheme, controller) - ALLOWANCE, 0);
}

GlobalIndex roughest_cell(const Scheme *scheme) {
  const State *state = scheme->state;
  const Spec spec = state_spec(state);
  Arena arena = scheme->arena;
  Vec *roughness = arena_take(&arena, state->space->batches);
  for (int b = 0; b < state->space->batches; b++) {
    const Vec *u = &state->u[nodal_offset(spec, b)];
    const Budget own = budget_about(scheme, cell_means(spec, state->space, b, u));
    roughness[b] = vec_of(0);
    for (int node = 0; node < spec.nodes; node++)
      roughness[b] += state->space->weight[node] *
                      relative_entropy(&own, load_fields(spec, u, spec.nodes, node)).density;
  }
  return space_largest_cell(state->space, roughness).cell;
}
