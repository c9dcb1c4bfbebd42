/* The kernel of legendre_step, in the notation of legendre.c. */
#pragma once

#include "time/legendre.h"

typedef struct {
  double mu, nu, mu_tilde, gamma_tilde;
} Recurrence;

typedef struct {
  const Scheme *scheme;
  const LegendreStep *step;
  Recurrence c;
  double in_mean;  /* the weight of the diffused variables of u + D_{j-1} */
  Vec *diffused;   /* those */
  Vec *first_rate; /* M(u) */
  Vec *last;       /* D_{j-1} */
  Vec *next;       /* D_{j-2}, which becomes D_j */
} LegendreSweep;

/* Finds the diffused variables of u + D_{j-1}, and all of D_j but their diffusion. */
KERNEL void legendre_batch(Spec spec, const LegendreSweep *sweep, int item) {
  const Scheme *scheme = sweep->scheme;
  const State *state = scheme->state;
  spec = with_degree(spec, state);
  const size_t offset = nodal_offset(spec, scheme->set.cells.batch[item]);
  const double in_first = sweep->step->size * sweep->c.gamma_tilde;
  for (int node = 0; node < spec.nodes; node++) {
    Fields u = load_fields(spec, &sweep->step->from[offset], spec.nodes, node);
    UNROLLED (f, spec.fields) u.f[f] += sweep->last[offset + f * spec.nodes + node];
    const Fields p = spec.equations->diffused(&state->physics, spec.dim, u);
    UNROLLED (f, spec.fields) {
      const size_t k = offset + f * spec.nodes + node;
      sweep->diffused[k] = p.f[f];
      sweep->step->mean[k] += sweep->in_mean * p.f[f];
      sweep->next[k] = sweep->c.mu * sweep->last[k] + sweep->c.nu * sweep->next[k] +
                       in_first * sweep->first_rate[k];
    }
  }
}
