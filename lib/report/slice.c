/* If the plane lies on faces, rounding would put its points into the cells on either side at
 * random. So points and cuts are located in a plane shifted up by a small gap or, failing that,
 * down. */
#include "report/slice.h"

#include <string.h>

#include "case/formula.h"
#include "report/contours.h"

/* Of the largest coordinate: well above rounding, and well below the size of a cell. */
static const double GAP = 1e-11;

static bool read_plane(Slice *slice, const char *text, const Case *settings, Error *error) {
  text += strspn(text, " ");
  const char *rest = *text >= 'x' && *text <= 'z' ? text + 1 + strspn(text + 1, " ") : "";
  if (*rest != '=') return refuse(error, "write x=, y= or z= and a number, such as z=0.5");
  slice->normal = *text - 'x';
  return formula_constant(rest + 1, &settings->scope, &slice->place, error);
}

bool slice_choose(Slice *slice, const char *text, const State *state, Extent whole, Error *error) {
  const int dim = state->mesh->dim;
  *slice = (Slice){.normal = MAX_DIM - 1};
  if (dim < MAX_DIM)
    return !text || refuse(error, "only a 3D mesh is sliced, and this is %dD; leave it out", dim);
  slice->place = point_between(whole.low, whole.high, 0.5).x[slice->normal];
  if (text && !read_plane(slice, text, state->settings, error)) return false;
  const char axis = "xyz"[slice->normal];
  const double low = whole.low.x[slice->normal], high = whole.high.x[slice->normal];
  const double gap = GAP * fmax(-low, high);
  if (!(slice->place >= low - gap / 2 && slice->place <= high + gap / 2))
    return refuse(error, "it is outside the mesh, where %c runs from %.12g to %.12g", axis, low,
                  high);
  slice->gap = gap;
  snprintf(slice->name, sizeof slice->name, "%c = %.6g", axis, slice->place);
  return true;
}

static bool locate_beside(const Slice *slice, const Mesh *mesh, const Locator *locator, Point at,
                          double shift, Location *location) {
  at.x[slice->normal] += shift;
  if (!locate_near(locator, at, 0, location)) return false;
  const Mapped map = mesh_map(mesh, location->cell, location->reference);
  for (int d = 0; d < MAX_DIM; d++)
    location->reference.x[d] -= shift * map.normal[d].x[slice->normal] / map.jacobian;
  return true;
}

bool slice_locate(const Slice *slice, const Mesh *mesh, const Locator *locator, Point in_plane,
                  Location *location) {
  if (mesh->dim < MAX_DIM) return locate(locator, in_plane, location);
  Point at = side_point(MAX_DIM, 2 * slice->normal, in_plane);
  at.x[slice->normal] = slice->place;
  return locate_beside(slice, mesh, locator, at, slice->gap, location) ||
         locate_beside(slice, mesh, locator, at, -slice->gap, location);
}

static double height_of(const Slice *slice, const Mesh *mesh, int cell, Point reference) {
  return mesh_map(mesh, cell, reference).at.x[slice->normal] - slice->place;
}

/* Whether a cell lies below the plane, with a side in it beyond which no cell is drawn. */
static bool ends_in_plane(const Slice *slice, const Mesh *mesh, int cell) {
  if (height_of(slice, mesh, cell, ORIGIN) >= -slice->gap) return false;
  for (int side = 0; side < MAX_SIDES; side++)
    if (fabs(height_of(slice, mesh, cell, side_point(MAX_DIM, side, ORIGIN))) <= slice->gap &&
        !side_is_inner(mesh, cell, side))
      return true;
  return false;
}

static Point on_lattice(int steps, Spot spot) {
  return (Point){{2 * spot.i / steps - 1, 2 * spot.j / steps - 1}};
}

void slice_cut(const Slice *slice, const Mesh *mesh, int cell, int side, int steps, Cut *cut) {
  const double level = ends_in_plane(slice, mesh, cell) ? -slice->gap : slice->gap;
  double height[(MOST_CUT_STEPS + 1) * (MOST_CUT_STEPS + 1)];
  for (int j = 0, k = 0; j <= steps; j++)
    for (int i = 0; i <= steps; i++)
      height[k++] =
          height_of(slice, mesh, cell, side_point(MAX_DIM, side, on_lattice(steps, (Spot){i, j})));
  const Raster raster = {steps + 1, steps + 1, height};
  cut->count = 0;
  for (int j = 0; j < steps; j++)
    for (int i = 0; i < steps; i++) {
      Spot piece[2][2];
      const int count = contour_pieces(&raster, i, j, level, 0, piece);
      for (int k = 0; k < count; k++, cut->count++)
        for (int e = 0; e < 2; e++) cut->end[cut->count][e] = on_lattice(steps, piece[k][e]);
    }
}

bool side_is_inner(const Mesh *mesh, int cell, int side) {
  const Face *face = &mesh->face[mesh->cell[cell].face[side]];
  if (face->boundary != NONE) return false;
  int k = 0;
  while (face_corner(face, PLUS, k) == NONE) k++;
  return mesh->cell[face->cell[MINUS]].vertex[face_corner(face, MINUS, k)] ==
         mesh->cell[face->cell[PLUS]].vertex[face_corner(face, PLUS, k)];
}
