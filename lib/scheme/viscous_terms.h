/* The diffusive half of the operator, for all processes and on the viscous set alone. The stiff
 * steppers and the estimator also use it by itself. It takes the boundary data as it is, may
 * overwrite the traces of the set, and is collective. */
#pragma once

#include "scheme/scheme.h"

/* `make` writes the diffused variables on the set's cell batches. If the coefficients depend on
 * those, this runs it, weighs the set by them, and gives NO_TASK. Else it gives `make` back, to be
 * fused with the next sweep. */
Task viscous_prepare(const Scheme *scheme, const Vec *diffused, Task make);

/* The face values p* and σ* of diffused variables, which `make` may first write. */
void viscous_faces(const Scheme *scheme, Vec *diffused, const FaceValues *faces, Task make);

/* The same for u, whose diffused variables it writes. */
void viscous_faces_of_solution(const Scheme *scheme, const Vec *u, Vec *diffused,
                               const FaceValues *faces);

/* The same into the scheme's own face values, and on a part of the set alone. */
void viscous_faces_within(const Scheme *scheme, Batches part, const Vec *u, Vec *diffused);

/* From diffused variables and their face values, adds the weight times div σ̂ to `rate`. If `flux`
 * is not NULL, adds the weight times σ̂ to it, by reference direction. */
typedef struct {
  const Scheme *scheme;
  Vec *diffused;
  const FaceValues *faces;
  double weight;
  Vec *rate, *const *flux;
  int first_batch; /* with which `rate` starts */
} ViscousSweep;

/* On the set's cell batches. */
Task viscous_task(const ViscousSweep *sweep);

/* The faces and the cells in one, with the scheme's own face values. */
void add_viscous_terms(const Scheme *scheme, Vec *diffused, double weight, Vec *rate,
                       Vec *const *flux);
