/* The coefficients of forces: their names, and their values for a free stream. */
#pragma once

#include "analysis/free_stream.h"
#include "analysis/surface.h"

/* Those of a whole boundary, and those at a point of one. */
enum { DRAG, LIFT, MOMENT, LOAD_COEFFICIENTS };
enum { CP, CF, POINT_COEFFICIENTS };
extern const char *const LOAD_COEFFICIENT_NAMES[LOAD_COEFFICIENTS];
extern const char *const POINT_COEFFICIENT_NAMES[POINT_COEFFICIENTS];

/* The load is that of the pressure above the stream's. */
void load_coefficients(const FreeStream *stream, Load load, double value[LOAD_COEFFICIENTS]);
void point_coefficients(const FreeStream *stream, const BoundaryFluxes *at,
                        double value[POINT_COEFFICIENTS]);

/* DRAG for "drag" and "drag_NAME", and so on; NONE for another column. */
int load_coefficient_named(const char *column);

/* For a column that a table with these columns lacks: why, if it is a coefficient and the reason is
 * not its spelling. Otherwise NULL. */
const char *coefficient_absence(const char *column, int count, const char *const *name);
