/* All cells are right-handed, so the outer facets wind round a point once for each cell that covers
 * it, and the crossings of a ray count that. Any region that is covered twice borders on outer
 * facets, so a probe just inside each finds it. In a solid draft, one just outside an unnamed face
 * must not be covered at all. */
#include "draft/overlap.h"

#include "base/sorted.h"
#include "draft/patch.h"
#include "mesh/hexahedron.h"
#include "mesh/plane.h"

/* How far a probe lies from its facet, and along an edge, in the facet's widths. An inner one lies
 * deeper than two parts reach into each other where they meet along a curve without sharing nodes.
 * No number is a simple fraction, so that no probe is likely to lie on an edge. */
static const double INSIDE = 0.1309, OUTSIDE = 1e-4, ALONG = 0.4871;

typedef struct {
  double key; /* a coordinate across the rays: y in a plane, and in space the first turned one */
  Point at, turned;
  int facet, winding;
  bool is_outside;
} Probe;

/* The start, the middle and the end of an edge, which may be curved. */
static void trace_edge(const Facets *facets, int facet, Point way[3]) {
  const Element element = facet_element(facets, facet);
  way[0] = facet_point(facets, facet, 0);
  way[1] = element_is_curved(element)
               ? facets->draft->point[element.node[QUADRILATERAL + facet % QUADRILATERAL]]
               : facet_middle(facets, facet);
  way[2] = facet_point(facets, facet, 1);
}

static Probe probe_of_edge(const Facets *facets, int facet) {
  Point way[3];
  trace_edge(facets, facet, way);
  const Point chord = point_minus(way[2], way[0]), inward = {{-chord.x[1], chord.x[0]}};
  const Point at = point_along(point_between(way[0], way[1], 2 * ALONG), INSIDE, inward);
  return (Probe){.key = at.x[1], .at = at, .facet = facet};
}

/* Counts each half of an edge for the probes from which it is straight to the right. */
static void wind_edge(const Facets *facets, int facet, Probe *probe, int count) {
  Point way[3];
  trace_edge(facets, facet, way);
  for (const Point *from = way; from < way + 2; from++) {
    const bool rises = from[0].x[1] < from[1].x[1];
    const Point low = from[!rises], high = from[rises];
    for (int k = first_from_key(probe, count, sizeof *probe, low.x[1]);
         k < count && probe[k].key < high.x[1]; k++)
      if (point_cross(point_minus(high, low), point_minus(probe[k].at, low)) > 0)
        probe[k].winding += rises ? 1 : -1;
  }
}

/* To axes in which no ray is likely to meet an edge. Rays run along the third. */
static Point turned(Point at) {
  for (int d = 0; d < MAX_DIM; d++) {
    const Point flat = point_turned(at, 1);
    at = (Point){{flat.x[1], at.x[2], flat.x[0]}};
  }
  return at;
}

enum { TRIANGLES = 8 }; /* round the middle of a face */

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
static Probe probe_of_face(const Facets *facets, int facet, bool is_outside) {
  const Fan fan = fan_of(facets, facet);
  const Point a = point_minus(fan.outer[0], fan.middle), b = point_minus(fan.outer[1], fan.middle);
  double width = HUGE_VAL;
  for (int k = 0; k < TRIANGLES; k++)
    width = fmin(width, 2 * point_distance(fan.outer[k], fan.middle));
  const Point foot = point_along(point_along(fan.middle, 0.2871, a), 0.3137, b);
  const Point at =
      point_along(foot, width * (is_outside ? OUTSIDE : -INSIDE), point_unit(vector_product(a, b)));
  return (Probe){.key = turned(at).x[0],
                 .at = at,
                 .turned = turned(at),
                 .facet = facet,
                 .is_outside = is_outside};
}

/* 1 if the ray from the origin leaves through a triangle, -1 if it enters, and else 0. */
static int crossing(Point a, Point b, Point c) {
  const Point weight = {{point_cross(b, c), point_cross(c, a), point_cross(a, b)}};
  const int sign = weight.x[0] > 0 ? 1 : -1;
  for (int k = 0; k < TRIANGLE; k++)
    if (!(sign * weight.x[k] > 0)) return 0;
  return sign * point_dot(weight, (Point){{a.x[2], b.x[2], c.x[2]}}) > 0 ? sign : 0;
}

static void wind_face(const Facets *facets, int facet, Probe *probe, int count) {
  Fan fan = fan_of(facets, facet);
  fan.middle = turned(fan.middle);
  Extent box = {fan.middle, fan.middle};
  for (int t = 0; t < TRIANGLES; t++) {
    fan.outer[t] = turned(fan.outer[t]);
    extent_widen(&box, fan.outer[t]);
  }
  int k = first_from_key(probe, count, sizeof *probe, box.low.x[0]);
  for (; k < count && probe[k].key <= box.high.x[0]; k++) {
    const Point from = probe[k].turned;
    if (from.x[1] < box.low.x[1] || from.x[1] > box.high.x[1]) continue;
    for (int t = 0; t < TRIANGLES; t++)
      probe[k].winding += crossing(point_minus(fan.middle, from), point_minus(fan.outer[t], from),
                                   point_minus(fan.outer[(t + 1) % TRIANGLES], from));
  }
}

static bool check_probes(const Facets *facets, const Probe *probes, int count, Error *error) {
  const bool is_solid = facets->draft->is_solid;
  const char *parts = is_solid ? "volumes" : "surfaces";
  for (const Probe *probe = probes; probe < probes + count; probe++)
    if (!probe->is_outside && probe->winding > 1)
      return refuse(error,
                    "two %s overlap at %s, beside element %ld of the boundary '%.60s'; cut a "
                    "body out of the fluid (BooleanDifference in Gmsh), or make the %s share "
                    "their %s (BooleanFragments)",
                    parts, point_text(draft_dim(facets->draft), probe->at).text,
                    facet_element(facets, probe->facet).number,
                    facet_label(facets, probe->facet)->name, parts,
                    is_solid ? "surfaces" : "curves");
  for (const Probe *probe = probes; probe < probes + count; probe++)
    if (probe->is_outside && probe->winding > 0)
      return refuse(error,
                    "the mesh does not conform at %s: element %ld touches another without sharing "
                    "a whole face; make the volumes share their surfaces (BooleanFragments in "
                    "Gmsh) or, for a thin wall, name its two sides",
                    facet_place(facets, probe->facet).text,
                    facet_element(facets, probe->facet).number);
  return true;
}

bool check_shared_nodes(const Facets *facets, Error *error) {
  Patch patch;
  if (!patch_gather(facets, (Choice){.boundary = facets->draft->boundary_count}, &patch, error))
    return false;
  for (int k = 0; k < patch.count; k++) {
    const int facet = patch.entry[k].facet, other = patch_facing(facets, &patch, facet);
    if (other != NONE)
      return refuse(error,
                    "elements %ld and %ld touch at %s but have separate nodes there; merge them "
                    "(Coherence Mesh in Gmsh) or, for a thin wall, name its two sides",
                    facet_element(facets, facet).number, facet_element(facets, other).number,
                    facet_place(facets, facet).text);
  }
  return true;
}

bool overlap_check(const Facets *facets, Error *error) {
  Draft *draft = facets->draft;
  /* Faces that match but for their nodes have a remedy of their own, so they come first. */
  if (draft->is_solid && !check_shared_nodes(facets, error)) return false;
  int outer = 0, count = 0;
  for (int facet = 0; facet < facets->count; facet++) outer += facets->partner[facet] == NONE;
  Probe *probe = POOL_TAKE(&draft->pool, Probe, 2 * (size_t)outer);
  if (!pool_check(&draft->pool, error)) return false;
  for (int facet = 0; facet < facets->count; facet++) {
    if (facets->partner[facet] != NONE) continue;
    probe[count++] =
        draft->is_solid ? probe_of_face(facets, facet, false) : probe_of_edge(facets, facet);
    if (draft->is_solid && facets->boundary[facet] == draft->boundary_count)
      probe[count++] = probe_of_face(facets, facet, true);
  }
  qsort(probe, count, sizeof *probe, compare_keys);
  for (int facet = 0; facet < facets->count; facet++)
    if (facets->partner[facet] == NONE)
      (draft->is_solid ? wind_face : wind_edge)(facets, facet, probe, count);
  return check_probes(facets, probe, count, error);
}
