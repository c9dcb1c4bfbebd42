/* Linear advection and diffusion: f(u) = a u, with a constant velocity a. */
#pragma once

#include "equations/scalar_law.h"

enum { ADVECTION_VELOCITY }; /* among the constants */

POINTWISE Vec advection_speed(PHYSICS, Direction n) {
  Vec a[MAX_DIM];
  UNROLLED (d, MAX_DIM) a[d] = vec_of(physics->constant[ADVECTION_VELOCITY + d]);
  return dot(dim, a, n.x);
}

POINTWISE Fields advection_flux(PHYSICS, Fields u, Direction n) {
  return (Fields){{advection_speed(physics, dim, n) * u.f[0]}};
}

POINTWISE Fields advection_flux_derivative(PHYSICS, Fields u, Fields du, Direction n) {
  (void)u;
  return advection_flux(physics, dim, du, n);
}

POINTWISE Speeds advection_speeds(PHYSICS, Fields u, Direction n) {
  (void)u;
  const Vec speed = advection_speed(physics, dim, n);
  return (Speeds){speed, speed};
}

static const Key advection_keys[] = {
    {SECTION_MODEL, "velocity", KEY_VECTOR, .tolerated = true,
     .meaning = "the velocity of advection, one number for each dimension; by default 1 in each"},
    {0}};

static inline bool advection_create(Physics *physics, const Case *settings, Pool *pool,
                                    Error *error) {
  (void)pool;
  const Numbers velocity = case_parameter(settings, "velocity").numbers;
  if (velocity.count > 0 && velocity.count < physics->dim)
    return case_refuse(settings, "model.velocity", error, "the mesh is %dD, so give %s",
                       physics->dim,
                       physics->dim == 2 ? "two components, such as '1, 0'"
                                         : "three components, such as '1, 0, 0'");
  for (int d = 0; d < physics->dim; d++)
    physics->constant[ADVECTION_VELOCITY + d] = d < velocity.count ? velocity.value[d] : 1;
  physics->is_quadratic = true;
  return true;
}

static inline void advection_audit(const Physics *physics, const Audit *audit) {
  const Numbers velocity = case_parameter(audit->settings, "velocity").numbers;
  bool has_more = false;
  for (int d = physics->dim; d < velocity.count; d++) has_more |= velocity.value[d] != 0;
  if (has_more)
    audit_key(audit, "model.velocity", "mesh.", "in its last direction, which the mesh lacks");
}

static const Equations advection_equations = {
    .name = "advection",
    .keys = advection_keys,
    .create = advection_create,
    .audit = advection_audit,
    .flux = advection_flux,
    .flux_derivative = advection_flux_derivative,
    .speeds = advection_speeds,
    SCALAR_LAW,
};
