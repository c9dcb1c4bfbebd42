/* From conserved fields to the quantities that users read, and from their data back. */
#pragma once

#include "base/rotation.h"
#include "equations/physics.h"

/* `du` is the derivative of u along each axis. Components that the mesh lacks are 0. */
void quantities_in_lanes(const Physics *physics, Fields u, const Fields *du,
                         Vec quantity[MAX_QUANTITIES]);

/* The conserved fields at a point, with their derivatives. */
typedef struct {
  double value[MAX_FIELDS];
  double gradient[MAX_DIM][MAX_FIELDS];
} PointState;

Quantities quantities_of(const Physics *physics, const PointState *state);

/* Turns the vectors among the fields, unless the rotation is NULL. */
void rotate_fields(const Physics *physics, const Rotation *rotation, double *fields);

Fields fields_in_all_lanes(const Physics *physics, const double *values);

/* From the quantities IN_DATA, which are NaN unless they are given. */
bool fields_from_data(const Physics *physics, Quantities *values, double *fields, Error *error);

/* Refuses a choice of data that cannot fix a state or, if it is to be `whole`, does not. */
bool check_choice_of_data(const Physics *physics, QuantitySet given, bool whole, Error *error);

/* The scalars that would complete it. */
QuantitySet lacking_data(const Physics *physics, QuantitySet given);

/* The components of all vectors among the quantities. */
QuantitySet vector_quantities(const Physics *physics);
