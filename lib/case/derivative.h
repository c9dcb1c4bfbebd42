/* Derivatives of formulas, by the chain rule on their tapes. */
#pragma once

#include "case/formula.h"

enum { POLYNOMIAL_TERMS = 4 };

/* Of at most third degree. */
typedef struct {
  int degree; /* POLYNOMIAL_TERMS for any other function */
  double coefficient[POLYNOMIAL_TERMS];
} Cubic;

/* A formula on a tape that is being written. */
typedef struct {
  int value, slope; /* steps */
  Cubic cubic;
} Differentiated;

/* Records a formula of one input, and its derivative by that, which becomes input 0. */
bool record_with_slope(Recorder *recorder, const Formula *formula, Differentiated *result,
                       Pool *pool, Error *error);
