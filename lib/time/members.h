/* A family of paired explicit Runge-Kutta schemes of third order, after Nasab and Vermeire. With
 * the rates k_i, all its members have the stages and the result
 *
 *     U_i = u + τ c_i k_0 + D_i,     D_i = b_i D_{i-1} + τ a_i (k_{i-1} - k_0),
 *
 *     u + τ (k_0 + k_14 + 4 k_15)/6.
 *
 * They share the times c_i and the weights, so cells may take different ones, and the step still
 * conserves and keeps its order. A member's first a_i are 0, so it needs only k_0 and its last few
 * rates. The shortest is ssp3.
 *
 * The b_i are not in the original, and do not change what a step makes of a linear problem. Without
 * them the longest member magnifies a flaw in its first stages by 1e7, and the least nonlinearity
 * then blows up a wave that is hardly damped. */
#pragma once

enum { LEAST_EVALUATIONS = 3, PAIRED_STAGES = 16, SERIES = 3 };

typedef struct {
  double reach; /* its longest stable step, over that of ssp3 */
  double a[PAIRED_STAGES], b[PAIRED_STAGES];
} Member;

/* Members for cells that owe at least this share of their rate to diffusion. */
typedef struct {
  double viscous_share;
  Member member[PAIRED_STAGES + 1]; /* by its number of evaluations */
} Series;

typedef struct {
  Series series[SERIES]; /* the first is for convection alone */
} Family;

/* The flux of a slow flow leaves some waves undamped, which costs a fifth of the reach. */
extern const Family FOR_UPWIND_FLUX, FOR_SLOW_FLUX;

static inline double paired_stage_time(int stage) {
  return stage == PAIRED_STAGES - 1 ? 0.5 : stage / (PAIRED_STAGES - 2.0);
}

/* The shortest member that needs the rate of a stage after the first. */
static inline int shortest_member_at(int stage) {
  return stage < PAIRED_STAGES - 1 ? PAIRED_STAGES + 1 - stage : LEAST_EVALUATIONS;
}
