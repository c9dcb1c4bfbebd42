#include "analysis/slack.h"

#include <stdlib.h>

/* In radians. A polygon that turns by more has a corner; an octagon still stands for a circle. */
static const double SHARPEST_BEND = 0.9;

/* Where a boundary face, taken as flat, meets the next: a vertex in 2D, and an edge in 3D. */
typedef struct {
  int vertex[2]; /* the lower first; in 2D they are the same */
  Point normal;  /* of the face, outwards */
  double width;  /* of the face, across the hinge */
} Hinge;

static int by_vertices(const void *first, const void *second) {
  const Hinge *a = first, *b = second;
  return a->vertex[0] != b->vertex[0] ? a->vertex[0] - b->vertex[0] : a->vertex[1] - b->vertex[1];
}

/* A face's hinges are numbered as the sides of a cell. In 2D it counts as a strip along z. */
static Hinge hinge_of(const Mesh *mesh, const Face *face, int hinge) {
  int vertex[MAX_PARTS];
  Point at[MAX_PARTS];
  for (int k = 0; k < MAX_PARTS; k++) {
    vertex[k] =
        mesh->cell[face->cell[MINUS]].vertex[face_corner(face, MINUS, k % side_corners(mesh->dim))];
    at[k] = mesh->vertex[vertex[k]];
    if (k >= side_corners(mesh->dim)) at[k].x[MAX_DIM - 1] = 1;
  }
  const int from = side_corner(hinge, 0), to = side_corner(hinge, 1);
  const Point area =
      point_scaled(side_is_anticlockwise(face->side[MINUS]) ? 0.5 : -0.5,
                   vector_product(point_minus(at[3], at[0]), point_minus(at[2], at[1])));
  const bool rises = vertex[from] < vertex[to];
  return (Hinge){{vertex[rises ? from : to], vertex[rises ? to : from]},
                 point_unit(area),
                 point_length(area) / point_distance(at[from], at[to])};
}

/* A chord of length L, after which a polygon turns by θ, lies Lθ/8 from its circle. Four times that
 * allows for uneven chords, and for those that were halved to split a triangle. */
static double slack_at_bend(const Hinge *a, const Hinge *b) {
  const double turn =
      atan2(point_length(vector_product(a->normal, b->normal)), point_dot(a->normal, b->normal));
  return turn > SHARPEST_BEND ? 0 : turn * fmax(a->width, b->width) / 2;
}

/* Of the middles on a face. */
static double largest_bulge(const Mesh *mesh, const Face *face) {
  const int side = face->side[MINUS];
  double largest = 0;
  for (int k = 0; mesh->bulge && k < middle_count(mesh->dim); k++)
    if (middle_point(mesh->dim, k).x[side / 2] == (side % 2 ? 1 : -1))
      largest = fmax(largest, point_length(mesh_bulge(mesh, face->cell[MINUS])[k]));
  return largest;
}

/* Of the roots, since refinement keeps their shape. */
static bool widen_slack(const Mesh *mesh, double *slack, Error *error) {
  if (mesh->dim == 1) return true;
  const Mesh *roots = mesh_roots(mesh);
  const int per_face = 2 * (mesh->dim - 1);
  size_t faces = 0, count = 0;
  for (int f = 0; f < roots->face_count; f++) faces += roots->face[f].boundary != NONE;
  if (faces == 0) return true;
  Pool pool = {0};
  Hinge *hinge = POOL_TAKE(&pool, Hinge, faces * per_face);
  if (!pool_check(&pool, error)) return false;
  for (const Face *face = roots->face; face < roots->face + roots->face_count; face++) {
    if (face->boundary == NONE) continue;
    *slack = fmax(*slack, largest_bulge(roots, face));
    for (int k = 0; k < per_face; k++) hinge[count++] = hinge_of(roots, face, k);
  }
  qsort(hinge, count, sizeof *hinge, by_vertices);
  for (size_t k = 1; k < count; k++)
    if (by_vertices(&hinge[k - 1], &hinge[k]) == 0)
      *slack = fmax(*slack, slack_at_bend(&hinge[k - 1], &hinge[k]));
  pool_release(&pool);
  return true;
}

bool boundary_slack(const Mesh *first, const Mesh *second, double *slack, Error *error) {
  *slack = 0;
  return widen_slack(first, slack, error) && widen_slack(second, slack, error);
}
