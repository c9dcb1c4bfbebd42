/* One code serves all kinds of element. A reference point has a coordinate for each face, which is
 * 0 on it and 1 at the other corners. The shape function of a corner, an edge, a face or the centre
 * is the product of the coordinates of the faces that do not hold it. */
#include "draft/lookup.h"
#include "draft/split.h"

typedef unsigned CornerSet; /* a bit for each corner of the element */

typedef struct {
  double of[MAX_SIDES];
} Coordinates;

typedef struct {
  Element solid;
  int faces;
  CornerSet all, face[MAX_SIDES], node[MAX_SOLID_NODES];
  Point term[MAX_SOLID_NODES]; /* the coefficient of each node's shape function */
} Whole;

static CornerSet set_of(CornerList list) {
  CornerSet set = 0;
  for (int k = 0; k < list.count; k++) set |= 1U << list.corner[k];
  return set;
}

static Coordinates mean_of(const Whole *whole, CornerSet set) {
  Coordinates mean = {0};
  for (int f = 0; f < whole->faces; f++)
    mean.of[f] = (double)__builtin_popcount(set & ~whole->face[f]) / __builtin_popcount(set);
  return mean;
}

static double shape_function(const Whole *whole, int node, Coordinates at) {
  double product = 1;
  for (int f = 0; f < whole->faces; f++)
    if (whole->node[node] & ~whole->face[f]) product *= at.of[f];
  return product;
}

/* By the first few nodes. */
static Point image_of(const Whole *whole, int nodes, Coordinates at) {
  Point image = ORIGIN;
  for (int k = 0; k < nodes; k++)
    image = point_along(image, shape_function(whole, k, at), whole->term[k]);
  return image;
}

/* A node's function is 0 at all earlier nodes. */
static Whole whole_of(const Draft *draft, Element solid) {
  Whole whole = {
      .solid = solid, .all = (1U << solid.corners) - 1, .faces = solid_face_count(solid.corners)};
  for (int f = 0; f < whole.faces; f++) whole.face[f] = set_of(solid_face(solid.corners, f));
  for (int k = 0; k < solid.nodes; k++) {
    whole.node[k] = set_of(solid_node_corners(solid.corners, k));
    const Coordinates at = mean_of(&whole, whole.node[k]);
    whole.term[k] = point_scaled(1 / shape_function(&whole, k, at),
                                 point_minus(draft->point[solid.node[k]], image_of(&whole, k, at)));
  }
  return whole;
}

/* The point in the middle of some others. That of an edge or a face is made once, for all the
 * elements that share it. */
static int middle_of(Draft *draft, const Lookup *middles, const Whole *whole, CornerList points,
                     Coordinates at) {
  if (points.count == 1) return points.corner[0];
  int unshared = NONE;
  const bool is_centre = points.count > QUADRILATERAL;
  int *known = is_centre ? &unshared : lookup_points(middles, points.corner, points.count);
  if (*known == NONE) *known = draft_add_point(draft, image_of(whole, whole->solid.nodes, at));
  return *known;
}

/* Corner k of the part at a corner is the middle of the edge, the face or the whole that is left
 * when that corner gives up those of its three faces that the bits of k say. */
static CornerSet set_at(const Whole *whole, int corner, int k) {
  CornerSet set = whole->all;
  for (int f = 0, d = 0; f < whole->faces; f++)
    if (whole->face[f] >> corner & 1 && !(k >> d++ & 1)) set &= whole->face[f];
  return set;
}

/* Whether a place of the lattice is corner k, or the middle of an edge, side or cell that has it.
 */
static bool touches(int place, int k) {
  for (int d = 0; d < MAX_DIM; d++)
    if (lattice_coordinate(place, d) == (k >> d & 1 ? 0 : 2)) return false;
  return true;
}

static Element part_at(Draft *draft, const Lookup *middles, const Whole *whole, int corner,
                       int centre) {
  const Element *solid = &whole->solid;
  int vertex[HEXAHEDRON], point[MAX_SOLID_NODES] = {0};
  Coordinates reference[HEXAHEDRON];
  for (int k = 0; k < HEXAHEDRON; k++) {
    const CornerSet set = set_at(whole, corner, k);
    CornerList points = {0};
    for (int c = 0; c < solid->corners; c++)
      if (set >> c & 1) points.corner[points.count++] = solid->node[c];
    reference[k] = mean_of(whole, set);
    vertex[k] =
        k == HEXAHEDRON - 1 ? centre : middle_of(draft, middles, whole, points, reference[k]);
  }
  const bool curved = solid->nodes > solid->corners;
  for (int place = 0; place < MAX_SOLID_NODES; place++) {
    if (!curved && !lattice_is_corner(place)) continue;
    CornerList points = {0};
    Coordinates at = {0};
    for (int k = 0; k < HEXAHEDRON; k++) {
      if (!touches(place, k)) continue;
      points.corner[points.count++] = vertex[k];
      for (int f = 0; f < whole->faces; f++) at.of[f] += reference[k].of[f];
    }
    for (int f = 0; f < whole->faces; f++) at.of[f] /= points.count;
    point[place] = middle_of(draft, middles, whole, points, at);
  }
  return solid_of_lattice(point, curved, solid->number);
}

static bool split_solids(Draft *draft, int count, const Lookup *middles, Error *error) {
  /* From the end, so that no part overwrites an element that is still whole. */
  for (int e = count - 1, part = draft->element_count; e >= 0; e--) {
    if (!draft_reserve(draft, (DraftSize){.points = HEXAHEDRON * MAX_SOLID_NODES}, error))
      return false;
    const Whole whole = whole_of(draft, draft_element(draft, e));
    const Coordinates inside = mean_of(&whole, whole.all);
    const int centre = draft_add_point(draft, image_of(&whole, whole.solid.nodes, inside));
    for (int corner = whole.solid.corners - 1; corner >= 0; corner--)
      draft_set_element(draft, --part, part_at(draft, middles, &whole, corner, centre));
  }
  return true;
}

/* The whole ones stay, and are no side of a cell now. */
static void split_segments(Draft *draft, const Lookup *middles) {
  const int count = draft->segment_count;
  for (int s = 0; s < count; s++) {
    const Segment whole = draft->segment[s];
    const int n = whole.corners, centre = *lookup_points(middles, whole.corner, n);
    int middle[QUADRILATERAL];
    for (int k = 0; k < n; k++)
      middle[k] = *lookup_points(middles, (int[]){whole.corner[k], whole.corner[(k + 1) % n]}, 2);
    for (int k = 0; k < n && centre != NONE; k++)
      draft->segment[draft->segment_count++] =
          (Segment){.corners = QUADRILATERAL,
                    .corner = {whole.corner[k], middle[k], centre, middle[(k + n - 1) % n]},
                    .boundary = whole.boundary,
                    .link_side = whole.link_side};
  }
}

bool tetrahedra_split(Draft *draft, Error *error) {
  const int count = draft->element_count;
  double parts = 0, shared = 0;
  for (int e = 0; e < count; e++) {
    const Element solid = draft_element(draft, e);
    const int faces = solid_face_count(solid.corners), edges = solid.corners + faces - 2;
    parts += solid.corners;
    shared += edges + faces;
    /* The parts have 4 edges and 3 faces for each edge of the whole, and an edge for each face. */
    if (solid.nodes > solid.corners) shared += 7 * edges + faces;
  }
  if (parts == (double)HEXAHEDRON * count) return true;
  const DraftSize more = {.elements = parts - count,
                          .segments = (double)QUADRILATERAL * draft->segment_count};
  Pool scratch = {0};
  Lookup middles;
  bool done = draft_reserve(draft, more, error) &&
              lookup_create_wide(&middles, (size_t)shared, &scratch, error);
  if (done) draft->element_count = (int)parts;
  done = done && split_solids(draft, count, &middles, error);
  if (done) split_segments(draft, &middles);
  pool_release(&scratch);
  return done;
}
