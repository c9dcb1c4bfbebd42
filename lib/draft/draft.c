#include "draft/draft.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* The array with room for `needed` items or, if memory runs out, as it was. */
static void *grown(void *array, size_t *room, double needed, size_t size, Pool *pool) {
  if (needed <= (double)*room) return array;
  const size_t wanted = (size_t)fmax(needed, 2 * (double)*room);
  void *larger = reallocarray(array, wanted, size);
  if (larger) *room = wanted;
  pool->exhausted |= !larger;
  return larger ? larger : array;
}

bool draft_reserve(Draft *draft, DraftSize more, Error *error) {
  const DraftSize all = {draft->point_count + more.points, draft->element_count + more.elements,
                         draft->segment_count + more.segments};
  if (!(all.elements <= MAX_MESH_CELLS && all.points <= INT_MAX && all.segments <= INT_MAX))
    return refuse(error, "the mesh would have more than %d cells; make it coarser", MAX_MESH_CELLS);
  const bool grows =
      all.elements > (double)draft->element_room || all.points > (double)draft->point_room;
  const int most_nodes = draft->is_solid ? MAX_SOLID_NODES : MAX_PLANE_NODES;
  const double least_cells = fmax(all.elements, floor(all.points / most_nodes));
  if (grows && draft->admit && !draft->admit(draft->context, draft_dim(draft), least_cells, error))
    return false;
  Pool *pool = &draft->pool;
  draft->point = grown(draft->point, &draft->point_room, all.points, sizeof(Point), pool);
  draft->packed =
      grown(draft->packed, &draft->element_room, all.elements, draft_element_bytes(draft), pool);
  draft->segment = grown(draft->segment, &draft->segment_room, all.segments, sizeof(Segment), pool);
  return pool_check(pool, error);
}

void draft_make_solid(Draft *draft) {
  draft->element_room = 0;
  draft->point_count = draft->element_count = draft->segment_count = draft->link_count = 0;
  draft->is_solid = true;
}

void draft_release(Draft *draft) {
  free(draft->point);
  free(draft->packed);
  free(draft->segment);
  pool_release(&draft->pool);
}

int draft_add_point(Draft *draft, Point at) {
  draft->point[draft->point_count] = at;
  return draft->point_count++;
}

Element draft_element(const Draft *draft, int e) {
  Element element = {0};
  memcpy(&element, draft->packed + e * draft_element_bytes(draft), draft_element_bytes(draft));
  return element;
}

void draft_set_element(Draft *draft, int e, Element element) {
  memcpy(draft->packed + e * draft_element_bytes(draft), &element, draft_element_bytes(draft));
}

void draft_add_element(Draft *draft, Element element) {
  draft_set_element(draft, draft->element_count++, element);
}

void draft_add_quadrilateral(Draft *draft, int a, int b, int c, int d) {
  draft_add_element(
      draft, (Element){.corners = QUADRILATERAL, .nodes = QUADRILATERAL, .node = {a, b, c, d}});
}

void draft_add_segment(Draft *draft, int from, int to, int boundary) {
  draft_add_face(draft, (int[]){from, to}, 2, boundary);
}

void draft_add_face(Draft *draft, const int *corner, int corners, int boundary) {
  Segment *segment = &draft->segment[draft->segment_count++];
  *segment = (Segment){.corners = corners, .boundary = boundary};
  memcpy(segment->corner, corner, corners * sizeof *corner);
}

void draft_bend_last(Draft *draft, Point first, Point third) {
  Element element = draft_element(draft, --draft->element_count);
  const Point shift[QUADRILATERAL] = {[0] = first, [2] = third};
  for (int k = 0; k < QUADRILATERAL; k++) {
    const Point middle = point_between(draft->point[element.node[k]],
                                       draft->point[element.node[(k + 1) % QUADRILATERAL]], 0.5);
    element.node[element.nodes++] = draft_add_point(draft, point_along(middle, 1, shift[k]));
  }
  draft_add_element(draft, element);
}
