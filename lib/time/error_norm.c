#include "time/error_norm.h"

typedef struct {
  double of[MAX_FIELDS];
} FieldWeights;

/* Of the squares. */
static FieldWeights field_weights(const State *state, ErrorNorm norm) {
  const Physics *physics = &state->physics;
  const Scales scales = state_scales(state);
  FieldWeights weights = {0};
  for (int f = 0; f < physics->fields; f++) {
    const bool is_momentum = field_is_component(physics->equations, physics->dim, f);
    const double size = physics->equations->has_maximum_principle && state->data.amplitude > 0
                            ? state->data.amplitude
                            : scales.field[f];
    const double unit =
        size * (is_momentum && norm == WITHOUT_SOUND ? slowness_of_flow(physics) : 1);
    weights.of[f] = 1 / (unit * unit);
  }
  return weights;
}

/* Over the reference cell. */
static Vec mean_of(const Space *space, const Vec *values) {
  Vec sum = vec_of(0);
  for (int node = 0; node < space->nodes; node++) sum += space->weight[node] * values[node];
  return ldexp(1, -space->dim) * sum;
}

static void means_over_cells(const Space *space, const Sum *sum, int count, double *mean) {
  sums_total(space_ranks(space), sum, count, mean);
  for (int k = 0; k < count; k++) mean[k] /= (double)mesh_cell_total(space->mesh);
}

FieldErrors field_errors(const State *state, ErrorNorm norm, const Vec *a, const Vec *b) {
  const Space *space = state->space;
  const FieldWeights weights = field_weights(state, norm);
  Sum sum[MAX_FIELDS] = {0};
  for (int batch = 0; batch < space->batches; batch++)
    for (int f = 0; f < state->physics.fields; f++) {
      Vec square[MAX_NODES];
      for (int node = 0; node < space->nodes; node++, a++, b++)
        square[node] = (*a - *b) * (*a - *b);
      sum_add(&sum[f], batch, vec_where(space_real_lanes(space, batch), mean_of(space, square)));
    }
  FieldErrors errors = {0};
  means_over_cells(space, sum, state->physics.fields, errors.of);
  for (int f = 0; f < state->physics.fields; f++) errors.of[f] = sqrt(weights.of[f] * errors.of[f]);
  return errors;
}

typedef struct {
  const Scheme *scheme;
  FieldWeights weights;
  Vec *jumps; /* by face batch: their mean square */
} JumpSweep;

static void find_jumps(const void *arguments, int begin, int end) {
  const JumpSweep *sweep = arguments;
  const State *state = sweep->scheme->state;
  const Space *space = state->space;
  const Spec spec = state_spec(state);
  const Blocks traces = value_blocks(spec, sweep->scheme->traces, state_face_width(state));
  double weight[MAX_POINTS];
  for (int i = 0; i < spec.points; i++)
    weight[i] = ldexp(rule_weight(&space->basis.rule, spec.dim - 1, i), 1 - spec.dim);
  for (int b = begin; b < end; b++) {
    sweep->jumps[b] = vec_of(0);
    if (b >= space->inner_face_batches) continue;
    Vec room[2][WIDEST_BLOCK];
    const Vec *minus = gather(&space->face_from[MINUS], b, traces, room[MINUS]),
              *plus = gather(&space->face_from[PLUS], b, traces, room[PLUS]);
    for (int f = 0, k = 0; f < spec.fields; f++)
      for (int i = 0; i < spec.points; i++, k++)
        sweep->jumps[b] +=
            sweep->weights.of[f] * weight[i] * (plus[k] - minus[k]) * (plus[k] - minus[k]);
  }
}

static Fields mean_over_cells(const State *state) {
  const Space *space = state->space;
  const int fields = state->physics.fields;
  Sum sum[MAX_FIELDS] = {0};
  for (int b = 0; b < space->batches; b++)
    for (int f = 0; f < fields; f++)
      sum_add(&sum[f], b,
              vec_where(space_real_lanes(space, b),
                        mean_of(space, &state->u[((size_t)b * fields + f) * space->nodes])));
  double mean[MAX_FIELDS] = {0};
  means_over_cells(space, sum, fields, mean);
  Fields all = {0};
  for (int f = 0; f < fields; f++) all.f[f] = vec_of(mean[f]);
  return all;
}

/* Mean squares. The modes are Legendre's along the lines of each direction. */
enum { VARIATION, TOP_MODE, MODE_BELOW, JUMPS, SQUARES };

typedef struct {
  double of[2][MAX_N]; /* from a line's values to the coefficients of those two modes */
} TopModes;

static TopModes top_modes(const Basis *basis) {
  TopModes modes = {0};
  for (int k = 0, mode = basis->n - 1; k < 2; k++, mode--)
    for (int i = 0; i < basis->n; i++)
      modes.of[k][i] =
          (mode + 0.5) * basis->rule.weight[i] * legendre_at(mode, basis->rule.node[i]).value;
  return modes;
}

static void add_field(const State *state, const TopModes *modes, const Vec *u, Vec mean,
                      double weight, Vec square[SQUARES]) {
  const Spec spec = state_spec(state);
  Vec departure[MAX_NODES], squared[MAX_NODES];
  for (int node = 0; node < spec.nodes; node++) {
    departure[node] = u[node] - mean;
    squared[node] = departure[node] * departure[node];
  }
  square[VARIATION] += weight * mean_of(state->space, squared);
  for (int d = 0; d < spec.dim; d++)
    for (int line = 0; line < spec.points; line++)
      for (int k = 0; k < 2; k++) {
        const Vec coefficient = line_sum(spec, modes->of[k], departure, d, line);
        square[TOP_MODE + k] += weight / spec.points * coefficient * coefficient;
      }
}

/* Where convection rules, the error along a line is Radau's polynomial, which has the jump at one
 * end. Diffusion closes the jumps. There the error is the first mode that is lacking, and those of
 * a wave fall as (κ/2)^k/(2k - 1)!!. */
static double error_of_mesh(const double square[SQUARES], int q) {
  const double of_jumps = square[JUMPS] * (1.0 / (2 * q + 1) + 1.0 / (2 * q + 3)) / 8;
  const double fall =
      fmin(sqrt(square[TOP_MODE] / square[MODE_BELOW]) * (2 * q - 1) / (2 * q + 1), 1);
  return sqrt(fmax(of_jumps, square[TOP_MODE] * fall * fall / (2 * q + 3)));
}

ErrorScales error_scales(Scheme *scheme, ErrorNorm norm) {
  const State *state = scheme->state;
  const Space *space = state->space;
  Arena arena = scheme->arena;
  const JumpSweep sweep = {scheme, field_weights(state, norm),
                           arena_take(&arena, space->face_batches)};
  scheme_trace_solution(scheme);
  sweep_listed_faces(space, space->ghosts, NULL, scheme->traces, state_face_width(state),
                     (Task){find_jumps, &sweep, state_face_width(state)});
  const Fields mean = mean_over_cells(state);
  const TopModes modes = top_modes(&space->basis);
  Sum sum[SQUARES] = {0};
  for (int b = 0; b < space->batches; b++) {
    Vec square[SQUARES] = {0};
    for (int f = 0; f < state->physics.fields; f++)
      add_field(state, &modes, &state->u[((size_t)b * state->physics.fields + f) * space->nodes],
                mean.f[f], sweep.weights.of[f], square);
    for (int side = b * space->sides; side < (b + 1) * space->sides; side++)
      square[JUMPS] += gather_number(&space->side_from_face, side, sweep.jumps);
    for (int k = 0; k < SQUARES; k++)
      sum_add(&sum[k], b, vec_where(space_real_lanes(space, b), square[k]));
  }
  double square[SQUARES];
  means_over_cells(space, sum, SQUARES, square);
  return (ErrorScales){sqrt(square[VARIATION]), error_of_mesh(square, space->basis.n - 1)};
}

double allowed_error(const Case *settings, ErrorScales scales, double steps) {
  /* Errors of this share of the mesh's add 4% to it, in the root of the squares. */
  const double share_of_mesh = 0.3;
  const double least = 1e-9; /* of the variation, for a mesh that has the solution exactly */
  if (!isnan(settings->time.tolerance))
    return ROUNDING_ERROR + settings->time.tolerance * scales.variation;
  const double caution = pow(fmin(settings->time.cfl / CAUTIOUS_CFL, 1), 3); /* as ssp3 has it */
  return ROUNDING_ERROR +
         caution * fmax(share_of_mesh * scales.of_mesh, least * scales.variation) / steps;
}
