/* On a badly distorted cell the stiffness from the geometry can be twice the operator's, and cost
 * steps for nothing. This caps it by a measurement. */
#pragma once

#include "scheme/scheme.h"

/* Before the scheme's first selection of a model. It leaves alone a mesh of affine cells, which
 * gains nothing, and one that adapts, for which it would be dear. Collective. */
void trim_stiffness(Scheme *scheme);
