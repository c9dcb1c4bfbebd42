/* The flux of a scalar law, from the formulas of a case. */
#pragma once

#include "case/derivative.h"
#include "equations/physics.h"

enum { MAX_TURNS = 256 };

/* The values of u at which a component of f' has a maximum or a minimum, ascending. */
typedef struct {
  int count;
  double at[MAX_TURNS], slope[MAX_TURNS];
} Turns;

/* It is the physics' data. */
typedef struct {
  Tape flux, flux_and_slope; /* they give each component of f; the second then those of f' */
  /* If all components are cubics, the kernels evaluate those, several times as fast as a tape. */
  bool is_cubic;
  Cubic cubic[MAX_DIM];
  Turns turns[MAX_DIM];
} FluxFormula;

bool flux_formula_create(Physics *physics, const Case *settings, Pool *pool, Error *error);
bool flux_formula_check_range(const Physics *physics, double low, double high, Error *error);

/* Bounds f'·n between two states, by bounding each component of f' apart. */
Speeds flux_formula_speeds_between(const Physics *physics, Vec a, Vec b, Direction n);
