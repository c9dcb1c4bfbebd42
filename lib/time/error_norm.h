/* How errors in time are measured, and how large they may be.
 *
 * The norm is the root mean square of the scaled fields, in which all cells count alike: small ones
 * lie where the flow matters. All is collective. */
#pragma once

#include "scheme/scheme.h"

/* With sound, the fields count in its scales. Without, a slow flow's momentum counts in the flow's
 * own speed, so that what little sound it carries hardly shows. */
typedef enum { WITH_SOUND, WITHOUT_SOUND } ErrorNorm;

typedef struct {
  double of[MAX_FIELDS];
} FieldErrors;

/* Of a less b, which are nodal values. */
FieldErrors field_errors(const State *state, ErrorNorm norm, const Vec *a, const Vec *b);

static inline double all_fields(FieldErrors errors) {
  double square = 0;
  for (int f = 0; f < MAX_FIELDS; f++) square += errors.of[f] * errors.of[f];
  return sqrt(square);
}

static const double ROUNDING_ERROR = 1e-14;

/* In that norm, of state->u. */
typedef struct {
  double variation; /* about its mean */
  double of_mesh;   /* an estimate of its error in space, which errs low */
} ErrorScales;

ErrorScales error_scales(Scheme *scheme, ErrorNorm norm);

/* What time.tolerance allows a step, or without that the mesh's error allows each of so many. */
double allowed_error(const Case *settings, ErrorScales scales, double steps);
