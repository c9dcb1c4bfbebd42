#include "mesh/hexahedron.h"

#include <float.h>

enum { LOW, MIDDLE, HIGH };

/* Of a coefficient, by direction. */
typedef struct {
  int along[MAX_DIM];
} Place;

static Place place_of_middle(int middle) {
  const Point reference = middle_point(MAX_DIM, middle);
  return (Place){{(int)reference.x[0] + 1, (int)reference.x[1] + 1, (int)reference.x[2] + 1}};
}

#define AT(shape, place) (shape)->of[(place).along[2]][(place).along[1]][(place).along[0]]

Hexahedron hexahedron_of(const Mesh *mesh, int cell) {
  Hexahedron shape = {0};
  for (int k = 0; k < MAX_CORNERS; k++)
    shape.of[k & 4 ? HIGH : LOW][k & 2 ? HIGH : LOW][k & 1 ? HIGH : LOW] =
        mesh_corner(mesh, cell, k);
  if (!mesh->bulge) return shape;
#pragma GCC unroll MAX_MIDDLES
  for (int k = 0; k < MAX_MIDDLES; k++) {
    const Place place = place_of_middle(k);
    AT(&shape, place) = mesh_bulge(mesh, cell)[k];
  }
  return shape;
}

void hexahedron_bulges(const Hexahedron *shape, Point bulge[MAX_MIDDLES]) {
  for (int k = 0; k < MAX_MIDDLES; k++) {
    const Place place = place_of_middle(k);
    bulge[k] = AT(shape, place);
  }
}

static inline Point value_along(const Point of[3], double xi) {
  return point_along(point_between(of[LOW], of[HIGH], (1 + xi) / 2), 1 - xi * xi, of[MIDDLE]);
}

static inline Point slope_along(const Point of[3], double xi) {
  return point_along(point_scaled(0.5, point_minus(of[HIGH], of[LOW])), -2 * xi, of[MIDDLE]);
}

/* From the first corner, or the tangents would have the rounding error of the coordinates. */
Mapped hexahedron_map(const Hexahedron *shape, Point reference) {
  const Point first = shape->of[LOW][LOW][LOW];
  Point value[3], along_x[3], along_y[3];
  for (int k = LOW; k <= HIGH; k++) {
    Point row[3], slope[3];
    for (int j = LOW; j <= HIGH; j++) {
      const Point *own = shape->of[k][j], from = k == MIDDLE || j == MIDDLE ? ORIGIN : first;
      const Point line[3] = {point_minus(own[LOW], from), own[MIDDLE],
                             point_minus(own[HIGH], from)};
      row[j] = value_along(line, reference.x[0]);
      slope[j] = slope_along(line, reference.x[0]);
    }
    value[k] = value_along(row, reference.x[1]);
    along_x[k] = value_along(slope, reference.x[1]);
    along_y[k] = slope_along(row, reference.x[1]);
  }
  const double zeta = reference.x[2];
  Mapped map = {.at = point_along(first, 1, value_along(value, zeta)),
                .tangent = {value_along(along_x, zeta), value_along(along_y, zeta),
                            slope_along(value, zeta)}};
  for (int d = 0; d < MAX_DIM; d++)
    map.normal[d] = vector_product(map.tangent[(d + 1) % MAX_DIM], map.tangent[(d + 2) % MAX_DIM]);
  map.jacobian = point_dot(map.tangent[0], map.normal[0]);
  return map;
}

static Place moved(Place place, int d, int to) {
  place.along[d] = to;
  return place;
}

static Point mean_of_ends(const Hexahedron *shape, Place place, int d) {
  const Place low = moved(place, d, LOW), high = moved(place, d, HIGH);
  return point_between(AT(shape, low), AT(shape, high), 0.5);
}

/* The map half way along each direction of a set, in which the place is MIDDLE, and its coefficient
 * in the others. The sums for an edge and a side are the same however those are turned. */
static Point half_way(const Hexahedron *shape, Place place, unsigned directions) {
  if (!directions) return AT(shape, place);
  const int d = __builtin_ctz(directions);
  const unsigned others = directions & (directions - 1);
  if (__builtin_popcount(directions) != 2)
    return point_along(point_between(half_way(shape, moved(place, d, LOW), others),
                                     half_way(shape, moved(place, d, HIGH), others), 0.5),
                       1, half_way(shape, place, others));
  const int e = __builtin_ctz(others);
  Point diagonal[2];
  for (int k = 0; k < 2; k++) {
    const Place a = moved(moved(place, d, LOW), e, k ? HIGH : LOW);
    const Place b = moved(moved(place, d, HIGH), e, k ? LOW : HIGH);
    diagonal[k] = point_between(AT(shape, a), AT(shape, b), 0.5);
  }
  const Point edges = point_along(mean_of_ends(shape, place, d), 1, mean_of_ends(shape, place, e));
  return point_along(point_between(diagonal[0], diagonal[1], 0.5), 1,
                     point_along(edges, 1, AT(shape, place)));
}

static unsigned middle_directions(Place place) {
  unsigned directions = 0;
  for (int d = 0; d < MAX_DIM; d++) directions |= (unsigned)(place.along[d] == MIDDLE) << d;
  return directions;
}

/* The largest corner of the edge, the side or the cell that has its middle at a place. */
static double largest_corner(const Hexahedron *shape, Place place) {
  const unsigned directions = middle_directions(place);
  if (!directions) return point_length(AT(shape, place));
  const int d = __builtin_ctz(directions);
  return fmax(largest_corner(shape, moved(place, d, LOW)),
              largest_corner(shape, moved(place, d, HIGH)));
}

/* The edges, then the sides, and then the centre. */
void hexahedron_curve(Hexahedron *shape, const Point middle[MAX_MIDDLES]) {
  for (int extent = 1; extent <= MAX_DIM; extent++)
    for (int k = 0; k < MAX_MIDDLES; k++) {
      const Place place = place_of_middle(k);
      const unsigned directions = middle_directions(place);
      if (__builtin_popcount(directions) != extent) continue;
      const Point shift = point_minus(middle[k], half_way(shape, place, directions));
      if (point_length(shift) > 8 * DBL_EPSILON * largest_corner(shape, place))
        AT(shape, place) = shift;
    }
}

/* A parabola rises over half of its chord by a quarter of what it does over the whole. */
Hexahedron hexahedron_child(const Hexahedron *shape, int corner) {
  Hexahedron child;
  for (int k = 0; k < 27; k++) {
    const Place own = {{k % 3, k / 3 % 3, k / 9}};
    Place in_parent = own;
    unsigned halved = 0;
    double share = 1;
    for (int d = 0; d < MAX_DIM; d++) {
      if (own.along[d] == MIDDLE) share /= 4;
      if (own.along[d] != (corner >> d & 1 ? LOW : HIGH)) continue;
      in_parent.along[d] = MIDDLE;
      halved |= 1U << d;
    }
    AT(&child, own) = point_scaled(share, half_way(shape, in_parent, halved));
  }
  return child;
}
