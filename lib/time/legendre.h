/* Diffusion alone over a long step, on the viscous set, by the Runge-Kutta-Legendre scheme of
 * Meyer, Balsara and Aslam. It is explicit and of second order, and the number of its stages grows
 * only as the square root of the stiffness. */
#pragma once

#include "scheme/scheme.h"

typedef struct {
  const Vec *from;
  Vec *into; /* written on the viscous set; it may be `from` */
  double time, size;
  double stiffness; /* the largest eigenvalue of the diffusion */
  Vec *mean;        /* of a StepMean, to which it adds */
  double in_mean;   /* its share in that */
} LegendreStep;

enum { MOST_LEGENDRE_STAGES = 2000 }; /* rounding errors grow as the square of their number */

/* The stages that a step needs to be stable. */
double legendre_stages(double size, double stiffness);

/* Fails only for bad boundary data. Collective. */
bool legendre_step(Scheme *scheme, Arena arena, const LegendreStep *step, Error *error);
