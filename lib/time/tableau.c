#include "time/tableau.h"

/* Pareschi and Russo's IMEX-SSP3(4,3,3). */
#define ALPHA 0.24169426078821
#define BETA (ALPHA / 4)
#define ETA ((1 - 2 * ALPHA) / 4)

/* The limits are those of Cockburn and Shu. */
#define SSP3_LIMITS                                                                                \
  .stride = 1, .courant_limit = {0.409, 0.209, 0.130, 0.089}, .real_axis_limit = 2.5
#define SSP3_STAGES .stages = 3, .stage = {{1, 0, {0}}, {1.0 / 4, 1, {0}}, {2.0 / 3, 0.5, {0}}}

const Tableau *tableau_of(StepperKind kind) {
  static const Tableau tableaux[] = {
      /* Forward Euler is unstable with dG at any fixed Courant number; at a tenth of SSP3's,
         slowly. */
      [STEPPER_IMEX1] = {.kind = STEPPER_IMEX1,
                         .order = 1,
                         .stride = 1,
                         .courant_limit = {0.0409, 0.0209, 0.0130, 0.0089},
                         .stages = 1,
                         .stage = {{1, 0, {1}}}},
      [STEPPER_IMEX3] = {.kind = STEPPER_IMEX3,
                         .order = 3,
                         SSP3_LIMITS,
                         .stages = 5,
                         .stage = {{0, 0, {ALPHA}},
                                   {0, 0, {-ALPHA, ALPHA}},
                                   {1, 0, {0, 1 - ALPHA, ALPHA}},
                                   {1.0 / 4, 1, {BETA, ETA, 0.5 - BETA - ETA - ALPHA, ALPHA}},
                                   {2.0 / 3, 0.5, {0, 1.0 / 6, 1.0 / 6, 2.0 / 3}}}},
      /* Three stages of half a step each: the longest stable step for their cost, at degree 1. */
      [STEPPER_SSP2] = {.kind = STEPPER_SSP2,
                        .order = 2,
                        .diffusing = DIFFUSING_EXPLICITLY,
                        .stride = 0.5,
                        .courant_limit = {0.588},
                        .real_axis_limit = 4.5,
                        .stages = 3,
                        .stage = {{1, 0, {0}}, {1, 0.5, {0}}, {2.0 / 3, 1, {0}}}},
      [STEPPER_SSP3] = {.kind = STEPPER_SSP3,
                        .order = 3,
                        .diffusing = DIFFUSING_EXPLICITLY,
                        SSP3_LIMITS,
                        SSP3_STAGES},
      /* Its shortest member; see paired.h. */
      [STEPPER_PAIRED] = {.kind = STEPPER_PAIRED,
                          .order = 3,
                          .diffusing = DIFFUSING_EXPLICITLY,
                          SSP3_LIMITS,
                          SSP3_STAGES},
      /* Its stages are those of esdirk.h. */
      [STEPPER_IMPLICIT] = {.kind = STEPPER_IMPLICIT, .order = 4, .diffusing = DIFFUSING_WITH_ALL},
      [STEPPER_SPLIT2] = {.kind = STEPPER_SPLIT2,
                          .order = 2,
                          .diffusing = DIFFUSING_APART,
                          SSP3_LIMITS,
                          SSP3_STAGES},
  };
  return &tableaux[kind];
}
