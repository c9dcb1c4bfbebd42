/* The boundary layers on no-slip walls: whether the model and the mesh resolve them, and whether
 * they can be laminar. */
#pragma once

#include "scheme/scheme.h"

/* Each is over the faces of one wall that have a viscous cell. */
typedef struct {
  /* By process: the mean gap between the trace and the wall's value (for a vector, along the wall),
   * over the largest departure from that value in the domain; and where the gap is widest. */
  double slip[MAX_PROCESSES];
  Point widest[MAX_PROCESSES];
  double speed;       /* that departure, for the velocity */
  double cell_height; /* their mean */
  double thickness;   /* √(νt), for the time in which the flow passes the wall */
  double reynolds;    /* on the length that it passes in that time */
} WallLayer;

/* All 0 unless that boundary is such a wall. Collective. */
WallLayer measure_wall_layer(Scheme *scheme, int boundary);

/* The share of the faces of no-slip walls whose cells have no viscosity in the next step; 0 if
 * there are none, or if the full model has no viscosity either. Collective. */
double slipping_wall_share(const State *state);
