/* The whole of v̂ and σ̂ of a scalar law over one step. */
#pragma once

#include "state/kernel.h"

enum { MOST_CONTROLS = 4 };

/* A continuous reconstruction: nodal values, face states and vertex values. */
typedef struct {
  Vec *u, *face_state;
  double *corners;
} Control;

/* σ̂ at the nodes by reference direction, and on the faces. */
typedef struct {
  Vec *nodal[PLANE], *faces;
} FluxLevel;

/* v̂ is the Bézier curve in time of its controls, and σ̂ is linear in time. */
typedef struct {
  int controls;
  Control control[MOST_CONTROLS];
  FluxLevel flux[2];
  double start, step;
} SpaceTime;
