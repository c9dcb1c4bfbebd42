/* The outer faces wind round a point once for each cell that covers it, and the crossings of a ray
 * count that. A probe inside an outer face must be covered once at most, and one just outside an
 * unnamed face not at all. */
#include "draft/overlap_solid.h"

#include <stdlib.h>

#include "mesh/hexahedron.h"
#include "mesh/plane.h"

/* How far a probe lies from its face, in the face's widths. The inner is as deep as in a plane. */
static const double INSIDE = 0.1309, OUTSIDE = 1e-4;

enum { TRIANGLES = 8 }; /* round the middle of a face */

/* All points but `at` are in axes that are turned, so that no ray is likely to meet an edge. Rays
 * run along the third. */
typedef struct {
  Point at, turned;
  int facet, winding;
  bool is_outside;
} Probe;

static Point turned(Point at) {
  for (int d = 0; d < MAX_DIM; d++) {
    const Point flat = point_turned(at, 1);
    at = (Point){{flat.x[1], at.x[2], flat.x[0]}};
  }
  return at;
}

typedef struct {
  Point middle, outer[TRIANGLES]; /* anticlockwise from outside */
} Fan;

static Fan fan_of(const Facets *facets, int facet) {
  static const Point OUTER[TRIANGLES] = {{{-1, -1}}, {{0, -1}}, {{1, -1}}, {{1, 0}},
                                         {{1, 1}},   {{0, 1}},  {{-1, 1}}, {{-1, 0}}};
  const int side = facet % MAX_SIDES;
  Cell cell;
  Point bulge[MAX_MIDDLES] = {0};
  Mesh alone = {.dim = MAX_DIM, .vertex = facets->draft->point, .cell = &cell, .bulge = bulge};
  element_to_cell(facet_element(facets, facet), alone.vertex, NULL, &alone, 0);
  const Hexahedron shape = hexahedron_of(&alone, 0);
  Fan fan = {.middle = hexahedron_map(&shape, side_point(MAX_DIM, side, ORIGIN)).at};
  for (int k = 0; k < TRIANGLES; k++) {
    const Point along = OUTER[side_is_anticlockwise(side) ? k : TRIANGLES - 1 - k];
    fan.outer[k] = hexahedron_map(&shape, side_point(MAX_DIM, side, along)).at;
  }
  return fan;
}

/* It lies over a point of the first triangle that no simple fraction gives. */
static Probe probe_of(const Fan *fan, int facet, bool is_outside) {
  const Point a = point_minus(fan->outer[0], fan->middle),
              b = point_minus(fan->outer[1], fan->middle);
  double width = HUGE_VAL;
  for (int k = 0; k < TRIANGLES; k++)
    width = fmin(width, 2 * point_distance(fan->outer[k], fan->middle));
  const Point foot = point_along(point_along(fan->middle, 0.2871, a), 0.3137, b);
  const Point at =
      point_along(foot, width * (is_outside ? OUTSIDE : -INSIDE), point_unit(vector_product(a, b)));
  return (Probe){.at = at, .turned = turned(at), .facet = facet, .is_outside = is_outside};
}

static int by_first_axis(const void *a, const void *b) {
  const double left = ((const Probe *)a)->turned.x[0], right = ((const Probe *)b)->turned.x[0];
  return (left > right) - (left < right);
}

/* 1 if the ray from the origin leaves through a triangle, -1 if it enters, and else 0. */
static int crossing(Point a, Point b, Point c) {
  const Point weight = {{point_cross(b, c), point_cross(c, a), point_cross(a, b)}};
  const int sign = weight.x[0] > 0 ? 1 : -1;
  for (int k = 0; k < TRIANGLE; k++)
    if (!(sign * weight.x[k] > 0)) return 0;
  return sign * point_dot(weight, (Point){{a.x[2], b.x[2], c.x[2]}}) > 0 ? sign : 0;
}

static void wind(Probe *probe, int count, Fan fan) {
  fan.middle = turned(fan.middle);
  Extent box = {fan.middle, fan.middle};
  for (int t = 0; t < TRIANGLES; t++) {
    fan.outer[t] = turned(fan.outer[t]);
    extent_widen(&box, fan.outer[t]);
  }
  int k = 0;
  for (int end = count; k < end;) {
    const int middle = k + (end - k) / 2;
    if (probe[middle].turned.x[0] < box.low.x[0])
      k = middle + 1;
    else
      end = middle;
  }
  for (; k < count && probe[k].turned.x[0] <= box.high.x[0]; k++) {
    const Point from = probe[k].turned;
    if (from.x[1] < box.low.x[1] || from.x[1] > box.high.x[1]) continue;
    for (int t = 0; t < TRIANGLES; t++)
      probe[k].winding += crossing(point_minus(fan.middle, from), point_minus(fan.outer[t], from),
                                   point_minus(fan.outer[(t + 1) % TRIANGLES], from));
  }
}

static bool check_probes(const Facets *facets, const Probe *probes, int count, Error *error) {
  for (const Probe *probe = probes; probe < probes + count; probe++)
    if (!probe->is_outside && probe->winding > 1)
      return refuse(error,
                    "two volumes overlap at %s, beside element %ld of the boundary '%.60s'; cut a "
                    "body out of the fluid (BooleanDifference in Gmsh), or make the volumes share "
                    "their surfaces (BooleanFragments)",
                    point_text(MAX_DIM, probe->at).text,
                    facet_element(facets, probe->facet)->number,
                    facets_boundary_name(facets, facets->boundary[probe->facet]));
  for (const Probe *probe = probes; probe < probes + count; probe++)
    if (probe->is_outside && probe->winding > 0)
      return refuse(error,
                    "the mesh does not conform at %s: element %ld touches another without sharing "
                    "a whole face; make the volumes share their surfaces (BooleanFragments in "
                    "Gmsh) or, for a thin wall, name its two sides",
                    facet_place(facets, probe->facet).text,
                    facet_element(facets, probe->facet)->number);
  return true;
}

bool overlap_check_solid(const Facets *facets, Error *error) {
  Draft *draft = facets->draft;
  int outer = 0, count = 0;
  for (int facet = 0; facet < facets->count; facet++) outer += facets->partner[facet] == NONE;
  Probe *probe = POOL_TAKE(&draft->pool, Probe, 2 * (size_t)outer);
  if (!pool_check(&draft->pool, error)) return false;
  for (int facet = 0; facet < facets->count; facet++) {
    if (facets->partner[facet] != NONE) continue;
    const Fan fan = fan_of(facets, facet);
    probe[count++] = probe_of(&fan, facet, false);
    if (facets->boundary[facet] == draft->boundary_count)
      probe[count++] = probe_of(&fan, facet, true);
  }
  qsort(probe, count, sizeof *probe, by_first_axis);
  for (int facet = 0; facet < facets->count; facet++)
    if (facets->partner[facet] == NONE) wind(probe, count, fan_of(facets, facet));
  return check_probes(facets, probe, count, error);
}
