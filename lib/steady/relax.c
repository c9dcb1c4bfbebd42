#include "steady/relax.h"

#include <string.h>

#include "steady/trust.h"

static bool find_residual(Residual *residual, const float *change, float *left) {
  residual_displace(residual, change, 1);
  if (!residual_evaluate(residual, SENSOR_FOLLOWS)) return false;
  residual_collect(residual, left);
  return true;
}

static double norm_if_admissible(const Residual *residual, const float *left) {
  const double norm = residual_norm(residual, left);
  return isfinite(norm) && trial_is_admissible(residual) ? norm : HUGE_VAL;
}

void candidate_evaluate(Candidate *candidate, Residual *residual) {
  candidate->norm = find_residual(residual, candidate->change, candidate->left)
                        ? norm_if_admissible(residual, candidate->left)
                        : HUGE_VAL;
}

/* Three stages, which for a linear problem are those of ssp3. */
static bool take_step(Residual *residual, float *change, float *left, float *stage) {
  const size_t length = residual_length(residual);
  for (int left_to_go = 3; left_to_go > 0; left_to_go--) {
    const float share = 1 / (float)left_to_go;
    float *out = left_to_go == 1 ? change : stage;
    for (size_t k = 0; k < length; k++) out[k] = change[k] + share * left[k];
    if (!find_residual(residual, out, left)) return false;
  }
  return true;
}

void relax(Candidate *candidate, Residual *residual, double enough, float *room) {
  enum { STEPS_IN_ROUND = 8, MOST_ROUNDS = 5 };
  const double worthwhile = 0.85;
  const size_t length = residual_length(residual);
  float *change = memcpy(room, candidate->change, length * sizeof(float));
  for (int round = 0; round < MOST_ROUNDS && candidate->norm > enough; round++) {
    for (int step = 0; step < STEPS_IN_ROUND; step++)
      if (!take_step(residual, change, candidate->left, room + length)) return;
    const double before = candidate->norm, now = norm_if_admissible(residual, candidate->left);
    if (now < before) {
      memcpy(candidate->change, change, length * sizeof(float));
      candidate->norm = now;
    }
    if (!(now < worthwhile * before)) return;
  }
}
