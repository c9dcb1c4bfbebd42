#include "time/time_error.h"

#include <string.h>

#include "state/aggregates.h"

/* Squares, integrated over the domain and summed over the scaled fields and the directions. */
enum {
  MODE_1,
  MODE_2,
  BELOW_TOP_MODE,
  TOP_MODE,
  CHANGE,     /* in the last step */
  CONVECTING, /* mode 2, times the rates of diffusion and of convection */
  ENTERING,   /* the same beside a boundary, times the cells that share its error */
  DIFFUSING,  /* mode 2, times the square of the rate of diffusion */
  SPREAD,     /* the solution less its mean over the domain */
  DISSIPATED, /* mode 1, times the root of the rate of diffusion */
  SQUARES
};

typedef struct {
  double of[MAX_N][MAX_N]; /* [mode][node] */
} ModalMatrix;

static ModalMatrix modal_matrix(const Basis *basis) {
  ModalMatrix matrix = {0};
  for (int k = 0; k < basis->n; k++)
    for (int i = 0; i < basis->n; i++)
      matrix.of[k][i] =
          (k + 0.5) * basis->rule.weight[i] * legendre_at(k, basis->rule.node[i]).value;
  return matrix;
}

/* ν/h² in the viscous cells, from the stiffness that the penalty gives them. */
static Vec diffusion_rates(const Scheme *scheme, int batch, const Vec *u) {
  const State *state = scheme->state;
  const Spec spec = state_spec(state);
  const double stiffness_of_one = 5.0 * spec.n * spec.n * spec.n * (spec.n + 1);
  return viscous_rates(&scheme->set, batch, cell_means(spec, state->space, batch, u)) /
         stiffness_of_one;
}

/* How many cells share the error that splitting makes at these boundary faces. Where a wave enters
 * that is the row which starts there, and elsewhere the cell alone. */
static Vec cells_behind_faces(const Scheme *scheme, int faces) {
  const State *state = scheme->state;
  const Space *space = state->space;
  const Spec spec = state_spec(state);
  Vec row = vec_of(1);
  if (boundary_is_wall(batch_condition(&scheme->boundaries, faces)->keys)) return row;
  Fields inside = {0};
  for (int lane = 0; lane < LANES; lane++) {
    const int cell = space_face(space, faces, lane)->cell[MINUS], batch = cell / LANES;
    const Fields mean = cell_means(spec, space, batch, &state->u[nodal_offset(spec, batch)]);
    for (int f = 0; f < spec.fields; f++) inside.f[f][lane] = mean.f[f][cell % LANES];
  }
  for (int i = 0; i < space->points; i++) {
    const FaceGeometry *at = face_geometry(&space->face_batch[faces], i);
    const Direction normal = direction_of(spec.dim, at->normal);
    const Vec slowest = spec.equations->speeds(&state->physics, spec.dim, inside, normal).slowest;
    row = vec_max(row, vec_where(vec_positive(-slowest), space_cells_across(spec.dim, space, at)));
  }
  return row;
}

/* The same by cell, and 0 away from the boundary. */
static const Vec *cells_behind_boundary(const Scheme *scheme, Arena *arena) {
  const Space *space = scheme->state->space;
  Vec *behind = arena_take(arena, space->batches);
  memset(behind, 0, space->batches * sizeof *behind);
  for (int b = space->inner_face_batches; b < space->face_batches; b++) {
    const Vec row = cells_behind_faces(scheme, b);
    for (int lane = 0; lane < LANES; lane++) {
      const int cell = space_face(space, b, lane)->cell[MINUS];
      set_cell_entry(space, behind, 1, cell, 0, fmax(row[lane], cell_entry(behind, 1, cell, 0)));
    }
  }
  return behind;
}

static void add_batch(const CflCheck *check, const ModalMatrix *matrix, const Scales *scales,
                      const Aggregates *whole, int batch, Vec behind, Sum sum[SQUARES]) {
  const State *state = check->scheme->state;
  const Spec spec = state_spec(state);
  const size_t offset = nodal_offset(spec, batch);
  Vec mode[MAX_N] = {0}, change = vec_of(0), spread = vec_of(0);
  for (int f = 0; f < spec.fields; f++) {
    const Vec *u = &state->u[offset + (size_t)f * spec.nodes],
              *previous = &state->previous[offset + (size_t)f * spec.nodes];
    const double unit = 1 / (scales->field[f] * scales->field[f]);
    const double mean = whole->mean.f[f][0];
    for (int node = 0; node < spec.nodes; node++) {
      change += unit / spec.nodes * (u[node] - previous[node]) * (u[node] - previous[node]);
      spread += unit / spec.nodes * (u[node] - mean) * (u[node] - mean);
    }
    for (int k = 1; k < spec.n; k++)
      for (int line = 0; line < spec.dim * spec.points; line++) {
        const Vec a = line_sum(spec, matrix->of[k], u, line / spec.points, line % spec.points);
        mode[k] += unit / spec.points * a * a;
      }
  }
  const Vec diffusing = state->physics.epsilon > 0
                            ? diffusion_rates(check->scheme, batch, &state->u[offset])
                            : vec_of(0);
  const Vec both = diffusing * check->crossing_rate[batch], twice = diffusing * diffusing;
  const Vec square[SQUARES] = {[MODE_1] = mode[1],
                               [MODE_2] = mode[2],
                               [BELOW_TOP_MODE] = mode[spec.n - 2],
                               [TOP_MODE] = mode[spec.n - 1],
                               [CHANGE] = change,
                               [CONVECTING] = both * both * mode[2],
                               [ENTERING] = behind * both * both * mode[2],
                               [DIFFUSING] = twice * twice * mode[2],
                               [SPREAD] = spread,
                               [DISSIPATED] = diffusing * mode[1]};
  const Vec size =
      vec_where(space_real_lanes(state->space, batch), space_cell_sizes(state->space, batch));
  for (int k = 0; k < SQUARES; k++) sum_add(&sum[k], batch, size * square[k]);
}

/* The phase error of ssp2 is a twelfth of the square of the Courant number at which the solution's
 * features really move. That is the change in a step over the variation across a cell. */
static double step_of_ssp2(const double *norm, double last_step) {
  const double courant = 0.1;
  return courant * last_step * 2 * norm[MODE_1] / norm[CHANGE];
}

/* A wave of κ radians to a cell has the modes (κ/2)^k/(2k-1)!!, and the mesh's error is about the
 * first that it lacks. The splitting's is about a twelfth of τ² times the rate at which the wave
 * diffuses, times the whole rate at which it changes; and its amplitude is twelve times mode 2 over
 * κ². On a boundary each half of the splitting may hold a value that it has not reached. That
 * error is far larger, by a measured factor, and an inflow carries it along the row of cells. The
 * step keeps the sum to a share of the mesh's error. */
static double step_of_split2(const double *norm, int degree) {
  const double share = 0.3, at_inflow = 30;
  const double of_mesh =
      norm[TOP_MODE] * norm[TOP_MODE] / norm[BELOW_TOP_MODE] * (2 * degree - 1) / (2 * degree + 1);
  const double radians = fmin(6 * norm[MODE_2] / norm[MODE_1], M_PI);
  return sqrt(
      share * of_mesh /
      (radians * (norm[CONVECTING] + radians * norm[DIFFUSING]) + at_inflow * norm[ENTERING]));
}

/* The error of a stiff step is about a twelfth of the square of τ times the rate at which the
 * solution as a whole diffuses. That counts as far as the solution changes; with a source, which a
 * stiff step offsets badly, it counts at rest too. */
static double stiff_step(const Scheme *scheme, const double *norm, double size) {
  const double most = 0.1, per_radian = 0.4, faded = 1e-3;
  const State *state = scheme->state;
  if (state->step == 0) return 0;
  const double root = 2 * norm[DISSIPATED] / norm[SPREAD],
               radians = 2 * norm[MODE_1] / norm[SPREAD];
  const double changing =
      norm[CHANGE] /
      (state->step_size * (norm[SPREAD] + faded * state->data.amplitude * sqrt(size)));
  const double rate =
      source_is_present(&scheme->source) ? root * root : fmin(root * root, changing);
  return fmin(most, per_radian * radians) / rate;
}

/* After each of the first steps whose count is a power of two, and then at even intervals. */
static bool is_due(double step) {
  enum { INTERVAL = 32 };
  int exponent = 0;
  return step < INTERVAL ? step == 0 || frexp(step, &exponent) == 0.5 : fmod(step, INTERVAL) == 0;
}

void judge_time_error(const CflCheck *check, Controller *controller) {
  const State *state = check->scheme->state;
  const int degree = state->settings->scheme.degree;
  if (!is_due(state->step) || (degree > 1 && state->physics.epsilon == 0)) return;
  const ModalMatrix matrix = modal_matrix(&state->space->basis);
  const Scales scales = state_scales(state);
  const Aggregates whole = aggregate_solution(state);
  Arena arena = check->scheme->arena;
  const Vec *behind = cells_behind_boundary(check->scheme, &arena);
  Sum sum[SQUARES] = {0};
  for (int b = 0; b < state->space->batches; b++)
    add_batch(check, &matrix, &scales, &whole, b, behind[b], sum);
  double norm[SQUARES];
  sums_total(space_ranks(state->space), sum, SQUARES, norm);
  for (int k = 0; k < SQUARES; k++) norm[k] = sqrt(norm[k]);
  /* Where nothing varies a quotient is NaN, which fmin passes over. Files hold finite numbers. */
  const double unlimited = 1e300;
  controller->stiff_step = fmin(stiff_step(check->scheme, norm, whole.sum[TOTAL_SIZE]), unlimited);
  if (degree > 1)
    controller->second_order_step = fmin(step_of_split2(norm, degree), unlimited);
  else if (state->step_size > 0)
    controller->second_order_step = fmin(step_of_ssp2(norm, state->step_size), unlimited);
}
