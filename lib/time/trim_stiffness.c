#include "time/trim_stiffness.h"

#include "equations/diffusive_flux.h"
#include "state/nodal.h"

/* Power iteration approaches the eigenvalue from below. A mode that is stiffer by the margin gains
 * a factor of 1e7 in these iterations, in the square of its norm. */
static const double MARGIN = 1.4;
enum { MOST_ITERATIONS = 24 };

/* The inner products of a mode and its image. */
enum { OF_MODE, MIXED, OF_IMAGE, PRODUCTS };

typedef struct {
  Scheme *scheme;
  int process;
  Vec *mode, *image; /* nodal values, of which the process's components count */
} Iteration;

/* Noise that depends on a cell's number in the whole mesh, and is largest in the stiffest cells. */
static void start_mode(const Iteration *iteration) {
  const State *state = iteration->scheme->state;
  const Space *space = state->space;
  const int width = state_cell_width(state);
  for (int b = 0; b < space->batches; b++) {
    const Vec stiffness = iteration->scheme->set.unit_stiffness[iteration->process][b];
    const Vec size = stiffness * stiffness / vec_sqrt(space_cell_sizes(space, b));
    for (int lane = 0; lane < LANES; lane++) {
      uint64_t noise = (uint64_t)(mesh_first_cell(state->mesh) + space_cell(space, b, lane));
      for (int k = 0; k < width; k++) {
        noise = (noise ^ noise >> 29) * 6364136223846793005U + 1442695040888963407U; /* Knuth's */
        iteration->mode[(size_t)b * width + k][lane] =
            size[lane] * ldexp((double)(int64_t)noise, -63);
      }
    }
  }
}

/* Returns the Rayleigh quotient of the mode, and replaces that by its normalised image. */
static double iterate(const Iteration *iteration) {
  Scheme *scheme = iteration->scheme;
  const State *state = scheme->state;
  const Space *space = state->space;
  const DiffusionTerm term = {.diffusion = &scheme->diffusion,
                              .process = iteration->process,
                              .p = process_components(state, iteration->process, iteration->mode),
                              .homogeneous = true,
                              .faces = &scheme->viscous_faces};
  const Divergence into = {.term = &term,
                           .weight = -1,
                           .rate = process_components(state, iteration->process, iteration->image)};
  diffusion_face_values(&term, CLEARING(state, NULL, iteration->image));
  PARALLEL(space->batches, divergence_task(&into));
  Sum sum[PRODUCTS] = {0};
  for (int b = 0; b < space->batches; b++) {
    const Vec *p = &term.p.first[(size_t)b * term.p.width],
              *image = &into.rate.first[(size_t)b * term.p.width];
    Vec product[PRODUCTS][MAX_NODES];
    for (int c = 0; c < state->physics.process[iteration->process].count; c++) {
      for (int node = 0, k = c * space->nodes; node < space->nodes; node++, k++) {
        product[OF_MODE][node] = p[k] * p[k];
        product[MIXED][node] = p[k] * image[k];
        product[OF_IMAGE][node] = image[k] * image[k];
      }
      for (int k = 0; k < PRODUCTS; k++) sum_add(&sum[k], b, space_integral(space, b, product[k]));
    }
  }
  double total[PRODUCTS];
  sums_total(space_ranks(space), sum, PRODUCTS, total);
  COMBINE(state, NULL, iteration->mode, {1 / sqrt(total[OF_IMAGE]), iteration->image});
  return total[MIXED] / total[OF_MODE];
}

static void trim_process(const Iteration *iteration) {
  const State *state = iteration->scheme->state;
  const Space *space = state->space;
  Vec *unit = iteration->scheme->set.unit_stiffness[iteration->process];
  const double largest = reduce_max(space_ranks(space), unit, space->batches, 1);
  const double penalty = penalty_constant(space->basis.n) *
                         process_normal_coefficient(&state->physics.process[iteration->process]);
  double cap = 0;
  start_mode(iteration);
  for (int k = 0; k < MOST_ITERATIONS && cap < largest; k++)
    cap = MARGIN * iterate(iteration) / penalty;
  for (int b = 0; b < space->batches && cap > 0; b++) unit[b] = vec_min(unit[b], vec_of(cap));
}

void trim_stiffness(Scheme *scheme) {
  const State *state = scheme->state;
  const Space *space = state->space;
  bool is_distorted = false;
  for (int b = 0; b < space->batches; b++) is_distorted |= space->batch[b].stride > 0;
  if (state->physics.epsilon == 0 || state->settings->adapt.mesh != REFINE_NONE ||
      !ranks_any(space_ranks(space), is_distorted))
    return;
  Arena arena = scheme->arena;
  Vec *model = arena_take(&arena, space->batches);
  for (int b = 0; b < space->batches; b++) model[b] = vec_of(1);
  scheme_select_model(scheme, (Vec *[MAX_PROCESSES]){model, model});
  for (size_t k = 0; scheme->set.factor && k < (size_t)space->batches * space->nodes; k++)
    scheme->set.factor[k] = vec_of(1);
  Iteration iteration = {.scheme = scheme, .mode = arena_take(&arena, state_nodal_size(state))};
  iteration.image = arena_take(&arena, state_nodal_size(state));
  for (; iteration.process < state->physics.process_count; iteration.process++)
    if (state->physics.process[iteration.process].coefficient != 0) trim_process(&iteration);
  for (int b = 0; b < space->batches; b++) model[b] = vec_of(0);
  scheme_select_model(scheme, (Vec *[MAX_PROCESSES]){model, model});
  scheme->diffusion.work->variables = 0;
  scheme->traces_are_current = false;
}
