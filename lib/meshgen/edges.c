#include "meshgen/edges.h"

#include "mesh/plane.h"
#include "meshgen/lookup.h"

Point edge_middle(const Edges *edges, int edge) {
  const Point *point = edges->draft->point;
  return point_between(point[edge_end(edges, edge, 0)], point[edge_end(edges, edge, 1)], 0.5);
}

const char *edges_boundary_name(const Edges *edges, int boundary) {
  const Draft *draft = edges->draft;
  return boundary < draft->boundary_count ? draft->boundary[boundary].name : UNNAMED_BOUNDARY;
}

static bool refuse_overlap(const Edges *edges, int edge, int other, Error *error) {
  const Element *element = edges->draft->element;
  const PointText place = point_text(2, edge_middle(edges, edge));
  if (element[edge / QUADRILATERAL].number == 0)
    return refuse(error, "two cells overlap at %s", place.text);
  return refuse(
      error, "elements %ld and %ld overlap at %s, so one is inverted; mesh that part again",
      element[other / QUADRILATERAL].number, element[edge / QUADRILATERAL].number, place.text);
}

/* Two anticlockwise cells on opposite sides of an edge run along it in opposite directions. */
static bool pair_edges(Edges *edges, const Lookup *first, Error *error) {
  for (int edge = 0; edge < edges->count; edge++) {
    const int start = edge_end(edges, edge, 0);
    int *other = lookup_slot(first, edge_key(start, edge_end(edges, edge, 1)));
    edges->partner[edge] = *other;
    edges->boundary[edge] = edges->draft->boundary_count;
    if (*other == NONE) {
      *other = edge;
      continue;
    }
    if (edge_end(edges, *other, 0) == start) return refuse_overlap(edges, edge, *other, error);
    if (edges->partner[*other] != NONE)
      return refuse_overlap(edges, edge, edges->partner[*other], error);
    edges->partner[*other] = edge;
  }
  return true;
}

static bool is_in_use(const Draft *draft, int boundary) {
  return boundary < draft->boundary_count && draft->boundary[boundary].in_use;
}

/* Of two names, an edge takes the one that is in use, or else the first. */
static bool name_edges(Edges *edges, const Lookup *first, Error *error) {
  const Draft *draft = edges->draft;
  for (int s = 0; s < draft->segment_count; s++) {
    const Segment segment = draft->segment[s];
    const int edge = *lookup_slot(first, edge_key(segment.end[0], segment.end[1]));
    if (segment.boundary == NONE || edge == NONE || edges->partner[edge] != NONE) continue;
    const int own = segment.boundary, other = edges->boundary[edge];
    if (own != other && is_in_use(draft, own) && is_in_use(draft, other))
      return refuse(error, "the edge at %s lies in both '%s' and '%s'; use only one in the case",
                    point_text(2, edge_middle(edges, edge)).text, draft->boundary[other].name,
                    draft->boundary[own].name);
    if (is_in_use(draft, own) || (!is_in_use(draft, other) && own < other))
      edges->boundary[edge] = own;
  }
  return true;
}

bool edges_find(Edges *edges, Draft *draft, Error *error) {
  const int count = QUADRILATERAL * draft->element_count;
  *edges = (Edges){draft, count, POOL_TAKE(&draft->pool, int, count),
                   POOL_TAKE(&draft->pool, int, count)};
  Pool scratch = {0};
  Lookup first;
  const bool found = pool_check(&draft->pool, error) &&
                     lookup_create(&first, count, &scratch, error) &&
                     pair_edges(edges, &first, error) && name_edges(edges, &first, error);
  pool_release(&scratch);
  return found;
}
