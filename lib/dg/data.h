/* The initial and boundary data of a case, as states at single points. Values that are not finite
 * or not physical are refused with the quantity and the place. */
#pragma once

#include "state/state.h"

/* The least depth or density that outlasts the rounding errors of the largest, as a share of that:
 * some fifty times those errors. Data that MAY_BE_DRY is raised to it, by the state's scales. The
 * film is at rest, or it would drain where it leaves a wall. */
#define THINNEST_FILM 1e-14

bool initial_fields(const State *state, Point at, double *fields, Error *error);

/* The section that governs a boundary of the mesh, or NULL, as for NONE. The second refuses a
 * boundary that has none. */
const BoundaryKeys *find_boundary_keys(const State *state, int boundary);
const BoundaryKeys *boundary_keys(const State *state, int boundary, Error *error);

/* What the section leaves out comes from the initial data. A wall's state has 1 for
 * its first field, and for each scalar that it may give and does not. */
bool boundary_fields(const State *state, const BoundaryKeys *keys, Point at, double time,
                     double *fields, Error *error);

/* The largest first field that the open boundaries give during the run, or 0. */
double deepest_boundary_data(const State *state);

bool formulas_use(const Formulas *formulas, Dependence what);
bool boundary_uses_time(const BoundaryKeys *keys);
QuantitySet formulas_given(const Formulas *formulas);

/* "boundary" or "boundary.NAME", for messages. */
typedef struct {
  char text[256];
} SectionName;

SectionName boundary_section_name(const BoundaryKeys *keys);

/* What concerns a whole boundary is found on the roots' faces, in the parts that mesh.refine cuts
 * them into. So it does not change as the mesh adapts, and each rank finds it alone. The map is
 * that of the root, at the coordinates `along` on a part. */
int root_face_parts(const State *state);
Mapped map_on_root_face(const State *state, const Face *face, int part, Point along);
