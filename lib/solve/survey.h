/* A look over the solution between steps: is it sound, and how long may the next step be? The
 * answers are collective. */
#pragma once

#include "dg/scheme.h"

typedef enum { SOUND, NOT_FINITE, NOT_POSITIVE, TOO_LARGE, NOT_CONVERGED, TOO_STIFF } Trouble;

typedef struct {
  Trouble trouble;
  int cell; /* where it is in the whole mesh, or NONE */
} Verdict;

typedef struct {
  const Scheme *scheme;
  Vec *crossing_rate; /* by cell batch: Σ_d |λ_d|/h_d */
  Vec *danger;        /* likewise: infinite if a value is not finite, else |u| or -min(ρ, p) */
} Survey;

bool survey_create(Survey *survey, const Scheme *scheme, Pool *pool, Error *error);

/* Surveys state->u. A scalar law is too large if it has far outgrown the bound of its data. */
Verdict survey_solution(const Survey *survey, double amplitude);

/* The longest stable step, times time.cfl: from the last survey, the boundary data and, if the
 * stepper treats it explicitly, the viscous set. Infinite if nothing moves. */
double stable_step(const Survey *survey);

/* About the largest eigenvalue of the diffusion at u, on this rank's part of the viscous set. */
double diffusion_rate(const Scheme *scheme, const Vec *u);

/* The case's fixed step, or the one that convection alone allows after the last survey. */
double usual_step(const Survey *survey);

/* The largest |u| in a scalar law's boundary data, on this rank. */
double boundary_amplitude(const Boundaries *boundaries);
