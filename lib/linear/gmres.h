/* Flexible GMRES with a preconditioner on the right. Its vectors are in single precision, which
 * halves their traffic and is enough for the few digits that a step of Newton's method needs. */
#pragma once

#include "base/pool.h"
#include "base/ranks.h"

enum { KRYLOV_DIMENSION = 60 };

typedef struct {
  Ranks *ranks;
  size_t length;             /* of this rank's part of a vector, which the caller may lower */
  float *basis, *directions; /* the second is the first, preconditioned */
  double *parts;             /* of their products, by stretch */
} Gmres;

/* The vectors that it keeps. */
enum { GMRES_VECTORS = 2 * KRYLOV_DIMENSION + 1 };

bool gmres_create(Gmres *gmres, Ranks *ranks, size_t longest, Pool *pool, Error *error);

/* Both are collective. The first gives false if it cannot be evaluated. */
typedef struct {
  bool (*apply)(void *context, const float *x, float *out);
  void (*precondition)(void *context, const float *b, float *x);
  void *context;
} LinearSystem;

typedef struct {
  int iterations;
  double reduction; /* of the residual; 1 if there was none */
} GmresResult;

/* Solves from x = 0, until the residual has fallen by `wanted`, or no longer falls. Collective. */
GmresResult gmres_solve(const Gmres *gmres, LinearSystem system, const float *b, double wanted,
                        int most_iterations, float *x);

/* Over all ranks, and the same on every vector width. */
double vector_norm(Ranks *ranks, const float *x, size_t length);
