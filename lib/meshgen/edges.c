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

bool edges_is_used(const Edges *edges, int boundary) {
  const Draft *draft = edges->draft;
  return boundary < draft->boundary_count ? draft->boundary[boundary].use != UNUSED
                                          : draft->uses_unnamed;
}

/* Of two names, an edge takes the one that is in use, or else the first. */
static bool name_edge(Edges *edges, int edge, int own, Error *error) {
  const int other = edges->boundary[edge];
  const bool other_is_used = other < edges->draft->boundary_count && edges_is_used(edges, other);
  if (own != other && edges_is_used(edges, own) && other_is_used)
    return refuse(error, "the edge at %s lies in both '%s' and '%s'; use only one in the case",
                  point_text(2, edge_middle(edges, edge)).text, edges_boundary_name(edges, other),
                  edges_boundary_name(edges, own));
  if (edges_is_used(edges, own) || (!other_is_used && own < other)) edges->boundary[edge] = own;
  return true;
}

static int edge_under(const Lookup *first, Segment segment) {
  return *lookup_slot(first, edge_key(segment.end[0], segment.end[1]));
}

/* An inner edge gets a name only if it is to be a thin wall. */
static bool name_edges(Edges *edges, const Lookup *first, Error *error) {
  Draft *draft = edges->draft;
  bool *has_outer = POOL_TAKE(&draft->pool, bool, draft->boundary_count + 1);
  if (!pool_check(&draft->pool, error)) return false;
  for (int s = 0; s < draft->segment_count; s++) {
    const Segment segment = draft->segment[s];
    const int edge = edge_under(first, segment);
    if (edge == NONE || edges->partner[edge] != NONE) continue;
    if (segment.link_side) edges->link_side[edge] = segment.link_side;
    if (segment.boundary == NONE) continue;
    has_outer[segment.boundary] = true;
    if (!name_edge(edges, edge, segment.boundary, error)) return false;
  }
  for (int s = 0; s < draft->segment_count; s++) {
    const int edge = edge_under(first, draft->segment[s]), boundary = draft->segment[s].boundary;
    if (edge == NONE || edges->partner[edge] == NONE || boundary == NONE ||
        draft->boundary[boundary].use < (has_outer[boundary] ? AS_WALL : AS_BOUNDARY))
      continue;
    if (!name_edge(edges, edge, boundary, error)) return false;
    edges->boundary[edges->partner[edge]] = edges->boundary[edge];
  }
  return true;
}

/* Gives a point of its own to the fan of cells round the start of an outer edge. */
static void separate_fan(const Edges *edges, int edge) {
  Draft *draft = edges->draft;
  const int point = draft_add_point(draft, draft->point[edge_end(edges, edge, 0)]);
  while (edge != NONE) {
    const int corner = edge % QUADRILATERAL;
    draft->element[edge / QUADRILATERAL].node[corner] = point;
    edge = edges->partner[edge - corner + (corner + QUADRILATERAL - 1) % QUADRILATERAL];
  }
}

/* The two sides of a thin wall then share no point but its free ends. */
static bool open_thin_walls(Edges *edges, Pool *scratch, Error *error) {
  int count = 0, *side = POOL_TAKE(scratch, int, edges->count);
  if (!pool_check(scratch, error)) return false;
  for (int edge = 0; edge < edges->count; edge++)
    if (edges->partner[edge] != NONE && edges->boundary[edge] != edges->draft->boundary_count)
      side[count++] = edge;
  if (!draft_reserve(edges->draft, (DraftSize){.points = count}, error)) return false;
  for (int k = 0; k < count; k++) edges->partner[side[k]] = NONE;
  for (int k = 0; k < count; k++) separate_fan(edges, side[k]);
  return true;
}

bool edges_find(Edges *edges, Draft *draft, Error *error) {
  const int count = QUADRILATERAL * draft->element_count;
  *edges = (Edges){draft, count, POOL_TAKE(&draft->pool, int, count),
                   POOL_TAKE(&draft->pool, int, count),
                   draft->link_count > 0 ? POOL_TAKE(&draft->pool, int, count) : NULL};
  Pool scratch = {0};
  Lookup first;
  const bool found = pool_check(&draft->pool, error) &&
                     lookup_create(&first, count, &scratch, error) &&
                     pair_edges(edges, &first, error) && name_edges(edges, &first, error) &&
                     open_thin_walls(edges, &scratch, error);
  pool_release(&scratch);
  return found;
}
