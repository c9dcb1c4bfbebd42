#include "time/tableau.h"

/* Pareschi and Russo's IMEX-SSP3(4,3,3). */
#define ALPHA 0.24169426078821
#define BETA (ALPHA / 4)
#define ETA ((1 - 2 * ALPHA) / 4)

const Tableau *tableau_of(StepperKind kind) {
  static const Tableau tableaux[] = {
      [STEPPER_IMEX1] = {.order = 1, .stages = 1, .stage = {{1, 0, {1}}}},
      [STEPPER_IMEX3] = {.order = 3,
                         .stages = 5,
                         .stage = {{0, 0, {ALPHA}},
                                   {0, 0, {-ALPHA, ALPHA}},
                                   {1, 0, {0, 1 - ALPHA, ALPHA}},
                                   {1.0 / 4, 1, {BETA, ETA, 0.5 - BETA - ETA - ALPHA, ALPHA}},
                                   {2.0 / 3, 0.5, {0, 1.0 / 6, 1.0 / 6, 2.0 / 3}}}},
      [STEPPER_SSP3] = {.order = 3,
                        .stages = 3,
                        .explicit_viscosity = true,
                        .stage = {{1, 0, {0}}, {1.0 / 4, 1, {0}}, {2.0 / 3, 0.5, {0}}}},
  };
  return &tableaux[kind];
}
