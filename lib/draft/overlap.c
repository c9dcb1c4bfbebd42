/* All cells are anticlockwise, so the outer edges wind round a point once for each cell that covers
 * it. Any region that is covered twice borders on outer edges, so a probe just inside each finds
 * it. */
#include "draft/overlap.h"

#include <stdlib.h>

#include "mesh/plane.h"

/* A probe's place along its edge and inside it, in lengths of the edge. It lies deeper than two
 * parts reach into each other where they meet along a curve without sharing nodes. Neither number
 * is a simple fraction, so that no probe is likely to lie on an edge. */
static const double ALONG = 0.4871, DEPTH = 0.1309;

typedef struct {
  Point at;
  int facet, winding;
} Probe;

static int by_height(const void *a, const void *b) {
  const double left = ((const Probe *)a)->at.x[1], right = ((const Probe *)b)->at.x[1];
  return (left > right) - (left < right);
}

/* The start, the middle and the end of an edge, which may be curved. */
static void trace_facet(const Facets *facets, int facet, Point way[3]) {
  const Draft *draft = facets->draft;
  const Element *element = facet_element(facets, facet);
  way[0] = draft->point[facet_corner(facets, facet, 0)];
  way[1] = element->nodes > QUADRILATERAL
               ? draft->point[element->node[QUADRILATERAL + facet % QUADRILATERAL]]
               : facet_middle(facets, facet);
  way[2] = draft->point[facet_corner(facets, facet, 1)];
}

static Probe probe_of(const Facets *facets, int facet) {
  Point way[3];
  trace_facet(facets, facet, way);
  const Point chord = point_minus(way[2], way[0]), inward = {{-chord.x[1], chord.x[0]}};
  return (Probe){point_along(point_between(way[0], way[1], 2 * ALONG), DEPTH, inward), facet, 0};
}

/* Counts a line for each probe from which it is straight to the right. */
static void wind(Probe *probe, int count, Point from, Point to) {
  const bool rises = from.x[1] < to.x[1];
  const Point low = rises ? from : to, high = rises ? to : from;
  int k = 0;
  for (int end = count; k < end;) {
    const int middle = k + (end - k) / 2;
    if (probe[middle].at.x[1] < low.x[1])
      k = middle + 1;
    else
      end = middle;
  }
  for (; k < count && probe[k].at.x[1] < high.x[1]; k++)
    if (point_cross(point_minus(high, low), point_minus(probe[k].at, low)) > 0)
      probe[k].winding += rises ? 1 : -1;
}

bool overlap_check(const Facets *facets, Error *error) {
  Draft *draft = facets->draft;
  int count = 0;
  for (int facet = 0; facet < facets->count; facet++) count += facets->partner[facet] == NONE;
  Probe *probe = POOL_TAKE(&draft->pool, Probe, count);
  if (!pool_check(&draft->pool, error)) return false;
  for (int facet = 0, k = 0; facet < facets->count; facet++)
    if (facets->partner[facet] == NONE) probe[k++] = probe_of(facets, facet);
  qsort(probe, count, sizeof *probe, by_height);
  for (int k = 0; k < count; k++) {
    Point way[3];
    trace_facet(facets, probe[k].facet, way);
    wind(probe, count, way[0], way[1]);
    wind(probe, count, way[1], way[2]);
  }
  for (int k = 0; k < count; k++)
    if (probe[k].winding > 1)
      return refuse(error,
                    "two surfaces overlap at %s, beside element %ld of the boundary '%.60s'; cut a "
                    "body out of the fluid (BooleanDifference in Gmsh), or make the surfaces share "
                    "their curves (BooleanFragments)",
                    point_text(2, probe[k].at).text,
                    draft->element[probe[k].facet / QUADRILATERAL].number,
                    facets_boundary_name(facets, facets->boundary[probe[k].facet]));
  return true;
}
