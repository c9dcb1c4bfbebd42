/* Osher's solution of the Riemann problem of a scalar law. On the ray x/t = ξ, u is where
 * f(u) - ξu is least between the two states if they rise, and where it is greatest if they fall. */
#include "equations/scalar_law.h"

/* The extreme is looked for among so many states, and then found by halving. */
enum { SAMPLES = 1024, HALVINGS = 53 };

typedef struct {
  const Physics *physics;
  Direction n;
  double speed, left, rise;
} Ray;

static Fields state_at(const Ray *ray, Vec share) {
  return (Fields){{ray->left + share * ray->rise}};
}

/* What is to be least, as a function of the share of the way from the left state to the right. */
static Vec cost(const Ray *ray, Vec share) {
  const Physics *physics = ray->physics;
  const Vec flux =
      physics->equations->flux(physics, physics->dim, state_at(ray, share), ray->n).f[0];
  return flux / ray->rise - ray->speed * share;
}

static int cheapest_sample(const Ray *ray) {
  int best = 0;
  double least = HUGE_VAL;
  for (int first = 0; first <= SAMPLES; first += LANES) {
    Vec share;
    for (int lane = 0; lane < LANES; lane++)
      share[lane] = fmin(1, (first + lane) / (double)SAMPLES);
    const Vec value = cost(ray, share);
    for (int lane = 0; lane < LANES; lane++) {
      if (!(value[lane] < least)) continue;
      least = value[lane];
      best = first + lane;
    }
  }
  return best;
}

bool scalar_riemann_at(const Physics *physics, const PlanarFlow *flow, double distance, double time,
                       double *fields, Error *error) {
  (void)error;
  *fields = flow->end[distance >= 0][0];
  if (time == 0) return true;
  const Ray ray = {.physics = physics,
                   .n = axis(flow->axis),
                   .speed = distance / time,
                   .left = flow->end[0][0],
                   .rise = flow->end[1][0] - flow->end[0][0]};
  const int best = cheapest_sample(&ray);
  double end[2] = {fmax(0, (best - 1.0) / SAMPLES), fmin(1, (best + 1.0) / SAMPLES)};
  for (int k = 0; k < HALVINGS; k++) {
    const double middle = (end[0] + end[1]) / 2;
    const Fields u = state_at(&ray, vec_of(middle));
    end[physics->equations->speeds(physics, physics->dim, u, ray.n).fastest[0] > ray.speed] =
        middle;
  }
  *fields = state_at(&ray, vec_of(end[1] == 1 ? 1 : end[0])).f[0][0];
  return true;
}
