#include "estimate/space_time.h"

#include "estimate/samples.h"

/* What each cell sums, and what it maximises. */
enum { HYPERBOLIC, PARABOLIC, DROPPED, FLUX_ERROR, COMPRESSION, GRADIENT, HIGHEST, LOWEST, PARTS };

/* In 1D, of a function that holds an integral from the cell's left end: what that integral comes to
 * at the right end, and the function's extremes. */
typedef struct {
  Vec total, least, most;
} Stretch;

struct Integrator {
  Lattice lattice;
  Vec *parts;         /* [cell batch][PARTS] */
  Stretch *stretches; /* [instant][cell batch] */
};

Integrator *integrator_create(const State *state, Pool *pool, Error *error) {
  const size_t batches = state->space->batches;
  Integrator *integrator = POOL_TAKE(pool, Integrator, 1);
  Vec *parts = POOL_TAKE(pool, Vec, batches * PARTS);
  Stretch *stretches = POOL_TAKE(pool, Stretch, batches * MOST_INSTANTS);
  if (!pool_check(pool, error)) return NULL;
  lattice_create(&integrator->lattice, state);
  integrator->parts = parts;
  integrator->stretches = stretches;
  return integrator;
}

static Stretch *stretches_at(const Integrator *integrator, int instant) {
  return &integrator->stretches[(size_t)instant * integrator->lattice.state->space->batches];
}

static Stretch stretch_of(const Lattice *lattice, const SampleGeometry *geometry,
                          const Vec *integrand, const Vec *added) {
  Vec integral[MAX_RULE];
  integrate_along(lattice, geometry, integrand, integral);
  Stretch stretch = {integral[lattice->rule.count - 1], vec_of(HUGE_VAL), vec_of(-HUGE_VAL)};
  for (int i = 0; i < lattice->rule.count; i++) {
    const Vec value = added ? integral[i] + added[i] : integral[i];
    stretch.least = vec_min(stretch.least, value);
    stretch.most = vec_max(stretch.most, value);
  }
  return stretch;
}

/* Joins the cells' stretches from left to right. The mass is the function's oscillation. */
static Gap join_stretches(const Space *space, const Stretch *stretches) {
  double total = 0, least = HUGE_VAL, most = -HUGE_VAL;
  for (int cell = 0; cell < space->mesh->cell_count; cell++) {
    const Slot slot = slot_of_cell(space, cell);
    const Stretch *stretch = &stretches[slot.batch];
    const double low = total + stretch->least[slot.lane], high = total + stretch->most[slot.lane];
    least = low < least ? low : least;
    most = high > most ? high : most;
    total += stretch->total[slot.lane];
  }
  return (Gap){.mass = most - least, .total = fabs(total)};
}

static Vec formula_at(const Formula *formula, const SampleGeometry *geometry, double time) {
  Vec value = vec_of(0);
  for (int lane = 0; lane < LANES && formula; lane++)
    value[lane] =
        formula_value(formula, (Point){{geometry->at[0][lane], geometry->at[1][lane]}}, time);
  return value;
}

static Vec weight_at(const Lattice *lattice, int batch, int row, int i,
                     const SampleGeometry *geometry) {
  const Mask counts = space_real_lanes(lattice->state->space, batch);
  return vec_where(counts, lattice->rule.weight[i] *
                               (lattice->rows > 1 ? lattice->rule.weight[row] : 1) *
                               geometry[i].jacobian);
}

/* One time within the step, with the weights of the controls in v̂ and in ∂t v̂. */
typedef struct {
  double share, weight;
  double in_value[MOST_CONTROLS], in_slope[MOST_CONTROLS];
} Instant;

static double bernstein(int degree, int k, double x) {
  if (k < 0 || k > degree) return 0;
  return degree == 0 ? 1
                     : (1 - x) * bernstein(degree - 1, k, x) + x * bernstein(degree - 1, k - 1, x);
}

typedef struct {
  const Integrator *integrator;
  const SpaceTime *path;
  int instants;
  Instant instant[MOST_INSTANTS];
} ResidualSweep;

typedef struct {
  SampleGeometry geometry[MAX_RULE];
  Sample control[MOST_CONTROLS][MAX_RULE], flux[2][MAX_RULE];
} Row;

/* A Bézier curve lies within its controls, so theirs are the extremes over the step. */
static void note_extremes(const Lattice *lattice, const Sample *samples, Vec *parts) {
  Vec curvature[PLANE];
  UNROLLED (d, PLANE) curvature[d] = vec_of(lattice->state->physics.curvature[d]);
  for (const Sample *s = samples; s < samples + lattice->rule.count; s++) {
    parts[COMPRESSION] = vec_max(parts[COMPRESSION], -dot(PLANE, curvature, s->vector));
    parts[GRADIENT] = vec_max(parts[GRADIENT], dot(PLANE, s->vector, s->vector));
    parts[HIGHEST] = vec_max(parts[HIGHEST], s->value);
    parts[LOWEST] = vec_max(parts[LOWEST], -s->value);
  }
}

static void add_instant(const ResidualSweep *sweep, int batch, int row_index, const Row *row,
                        int index, Vec *parts) {
  const Lattice *lattice = &sweep->integrator->lattice;
  const State *state = lattice->state;
  const Physics *physics = &state->physics;
  const Instant *instant = &sweep->instant[index];
  const double time = sweep->path->start + instant->share * sweep->path->step,
               epsilon = physics->epsilon;
  const Vec used = epsilon * state->last_model[0][batch];
  Vec net_rate[MAX_RULE], flux[MAX_RULE];
  for (int i = 0; i < lattice->rule.count; i++) {
    Sample v = {0};
    net_rate[i] = -formula_at(state->settings->source.of[0], &row->geometry[i], time);
    for (int k = 0; k < sweep->path->controls; k++) {
      const Sample *control = &row->control[k][i];
      v.value += instant->in_value[k] * control->value;
      net_rate[i] += instant->in_slope[k] * control->value;
      UNROLLED (d, PLANE) v.vector[d] += instant->in_value[k] * control->vector[d];
    }
    /* div f(v̂) = f'(v̂)·∇v̂ is the wave speed along ∇v̂; and f(v̂) along x is wanted in 1D. */
    const Fields u = {{v.value}};
    const Vec transport =
        physics->equations->speeds(physics, physics->dim, u, direction_of(PLANE, v.vector)).fastest;
    if (physics->dim == 1)
      flux[i] = physics->equations->flux(physics, 1, u, (Direction){{vec_of(1)}}).f[0] -
                epsilon * v.vector[0];
    const Sample *old = &row->flux[0][i], *new = &row->flux[1][i];
    const Vec residual =
        net_rate[i] + transport - (old->value + instant->share * (new->value - old->value));
    const Vec weight = instant->weight * weight_at(lattice, batch, row_index, i, row->geometry);
    parts[HYPERBOLIC] += weight * residual * residual;
    for (int d = 0; d < physics->dim; d++) {
      const Vec sigma = old->vector[d] + instant->share * (new->vector[d] - old->vector[d]);
      const Vec from_used = sigma - used * v.vector[d], from_full = sigma - epsilon * v.vector[d];
      parts[PARABOLIC] += weight * from_used * from_used;
      parts[FLUX_ERROR] += weight * from_full * from_full;
      parts[DROPPED] += weight * (epsilon - used) * v.vector[d] * v.vector[d];
    }
  }
  if (physics->dim == 1)
    stretches_at(sweep->integrator, index)[batch] =
        stretch_of(lattice, row->geometry, net_rate, flux);
}

static void residual_batches(const void *arguments, int begin, int end) {
  const ResidualSweep *sweep = arguments;
  const Lattice *lattice = &sweep->integrator->lattice;
  const SpaceTime *path = sweep->path;
  const bool has_source = lattice->state->settings->source.of[0] != NULL;
  for (int batch = begin; batch < end; batch++) {
    Coefficients solution[MOST_CONTROLS], flux[2][PLANE];
    for (int k = 0; k < path->controls; k++)
      solution_coefficients(lattice, &path->control[k], batch, &solution[k]);
    for (int k = 0; k < 2; k++) flux_coefficients(lattice, &path->flux[k], batch, flux[k]);
    Vec *parts = &sweep->integrator->parts[(size_t)batch * PARTS];
    for (int part = 0; part < PARTS; part++) parts[part] = vec_of(part < HIGHEST ? 0 : -HUGE_VAL);
    Row row;
    for (int j = 0; j < lattice->rows; j++) {
      sample_geometry(lattice, batch, j, has_source, row.geometry);
      for (int k = 0; k < path->controls; k++) {
        sample_solution(lattice, &solution[k], j, row.geometry, row.control[k]);
        note_extremes(lattice, row.control[k], parts);
      }
      for (int k = 0; k < 2; k++) sample_flux(lattice, flux[k], j, row.geometry, row.flux[k]);
      for (int k = 0; k < sweep->instants; k++) add_instant(sweep, batch, j, &row, k, parts);
    }
  }
}

static void sweep_lattice(const Integrator *integrator, Sweep *sweep, const void *arguments) {
  const Lattice *lattice = &integrator->lattice;
  PARALLEL(lattice->state->space->batches,
           (Task){sweep, arguments, MOST_INSTANTS * lattice->rows * lattice->rule.count});
}

Residuals integrate_residuals(const Integrator *integrator, const SpaceTime *path) {
  const State *state = integrator->lattice.state;
  const int degree = path->controls - 1, batches = state->space->batches;
  const Rule rule = gauss_rule(degree + 2);
  ResidualSweep sweep = {integrator, path, .instants = rule.count};
  for (int m = 0; m < rule.count; m++) {
    Instant *instant = &sweep.instant[m];
    *instant = (Instant){(rule.node[m] + 1) / 2, .weight = rule.weight[m] / 2 * path->step};
    for (int k = 0; k <= degree; k++) {
      instant->in_value[k] = bernstein(degree, k, instant->share);
      instant->in_slope[k] =
          degree / path->step *
          (bernstein(degree - 1, k - 1, instant->share) - bernstein(degree - 1, k, instant->share));
    }
  }
  sweep_lattice(integrator, residual_batches, &sweep);

  double part[PARTS];
  for (int k = 0; k < PARTS; k++)
    part[k] =
        (k < COMPRESSION ? reduce_sum : reduce_max)(NULL, &integrator->parts[k], batches, PARTS);
  Residuals residuals = {.hyperbolic = part[HYPERBOLIC],
                         .parabolic = part[PARABOLIC],
                         .dropped = part[DROPPED],
                         .flux_error = part[FLUX_ERROR],
                         .compression = part[COMPRESSION],
                         .gradient = sqrt(part[GRADIENT]),
                         .range = part[HIGHEST] + part[LOWEST]};
  for (int m = 0; m < rule.count && state->mesh->dim == 1; m++) {
    const Gap joined = join_stretches(state->space, stretches_at(integrator, m));
    residuals.oscillation += sweep.instant[m].weight * joined.mass;
    residuals.leak += sweep.instant[m].weight * joined.total;
  }
  return residuals;
}

typedef struct {
  const Integrator *integrator;
  const Control *control;
  const Formula *formula;
} DistanceSweep;

static Vec nodal_polynomial(const Lattice *lattice, const Vec *u, int row, int i) {
  const Spec spec = state_spec(lattice->state);
  Vec value = vec_of(0);
  for (int line = 0; line < spec.points; line++)
    value += (spec.dim == 1 ? 1 : lattice->nodal[row][line]) *
             line_sum(spec, lattice->nodal[i], u, 0, line);
  return value;
}

static void distance_batches(const void *arguments, int begin, int end) {
  const DistanceSweep *sweep = arguments;
  const Lattice *lattice = &sweep->integrator->lattice;
  for (int batch = begin; batch < end; batch++) {
    const Vec *u = &sweep->control->u[(size_t)batch * lattice->state->space->nodes];
    Coefficients coefficients;
    solution_coefficients(lattice, sweep->control, batch, &coefficients);
    SampleGeometry geometry[MAX_RULE];
    Sample samples[MAX_RULE];
    Vec gap[MAX_RULE] = {0}, square = vec_of(0);
    for (int j = 0; j < lattice->rows; j++) {
      sample_geometry(lattice, batch, j, sweep->formula != NULL, geometry);
      sample_solution(lattice, &coefficients, j, geometry, samples);
      for (int i = 1; i < lattice->rule.count - 1; i++) {
        gap[i] = samples[i].value - (sweep->formula ? formula_at(sweep->formula, &geometry[i], 0)
                                                    : nodal_polynomial(lattice, u, j, i));
        const Vec weight = weight_at(lattice, batch, j, i, geometry);
        square += vec_where(vec_positive(weight), weight * gap[i] * gap[i]);
      }
    }
    sweep->integrator->parts[batch] = square;
    if (lattice->rows == 1)
      sweep->integrator->stretches[batch] = stretch_of(lattice, geometry, gap, NULL);
  }
}

Gap integrate_distance(const Integrator *integrator, const Control *control,
                       const Formula *formula) {
  const State *state = integrator->lattice.state;
  sweep_lattice(integrator, distance_batches, &(DistanceSweep){integrator, control, formula});
  Gap distance =
      state->mesh->dim == 1 ? join_stretches(state->space, integrator->stretches) : (Gap){0};
  distance.l2 = sqrt(reduce_sum(NULL, integrator->parts, state->space->batches, 1));
  /* These are small and swing within each cell, so the lattice may miss their peaks. By Riesz's
   * lemma, a polynomial of this degree exceeds its samples by no more than this factor. */
  const int degree = state->space->basis.n + 1;
  distance.mass /= cos(degree * M_PI / (2 * integrator->lattice.rule.count - 3));
  return distance;
}
