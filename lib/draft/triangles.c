/* The parts of a plane element are the images of those of its reference element. */
#include "draft/lookup.h"
#include "draft/split.h"

/* The nodes of the reference elements: the triangle has its right angle at the origin. */
static const Point TRIANGLE_NODE[] = {
    {{0, 0}}, {{1, 0}}, {{0, 1}}, {{0.5, 0}}, {{0.5, 0.5}}, {{0, 0.5}}, {{1.0 / 3, 1.0 / 3}}};
static const Point SQUARE_NODE[] = {{{0, 0}},   {{1, 0}},   {{1, 1}},   {{0, 1}},    {{0.5, 0}},
                                    {{1, 0.5}}, {{0.5, 1}}, {{0, 0.5}}, {{0.5, 0.5}}};

/* The linear weight of each corner, and the quadratic weight of each edge's bulge. */
typedef struct {
  double corner[QUADRILATERAL], edge[QUADRILATERAL];
} Weights;

static Weights weights_at(int corners, Point reference) {
  const double s = reference.x[0], t = reference.x[1], r = 1 - s - t;
  if (corners == TRIANGLE) return (Weights){{r, s, t}, {4 * r * s, 4 * s * t, 4 * t * r}};
  const double across = 4 * s * (1 - s), up = 4 * t * (1 - t);
  return (Weights){{(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t},
                   {across * (1 - t), up * s, across * t, up * (1 - s)}};
}

static Point edge_map(const Point *point, const Element *element, Point reference) {
  const int n = element->corners, *node = element->node;
  const Weights weights = weights_at(n, reference);
  Point at = {{0, 0}};
  for (int k = 0; k < n; k++) {
    at = point_along(at, weights.corner[k], point[node[k]]);
    if (element->nodes == n) continue;
    const Point chord = point_between(point[node[k]], point[node[(k + 1) % n]], 0.5);
    at = point_along(at, weights.edge[k], point_minus(point[node[n + k]], chord));
  }
  return at;
}

/* Adds the image of a reference point, and returns its index. */
static int add_image(Draft *draft, const Element *element, Point reference) {
  enum { CENTRE = MAX_PLANE_NODES - 1 };
  Point at = edge_map(draft->point, element, reference);
  if (element->nodes == MAX_PLANE_NODES) {
    const double s = reference.x[0], t = reference.x[1];
    const Point shift = point_minus(draft->point[element->node[CENTRE]],
                                    edge_map(draft->point, element, SQUARE_NODE[CENTRE]));
    at = point_along(at, 16 * s * (1 - s) * t * (1 - t), shift);
  }
  return draft_add_point(draft, at);
}

static void split_element(Draft *draft, const Element *whole, const Lookup *middles,
                          Element part[QUADRILATERAL]) {
  const int n = whole->corners;
  const Point *reference = n == TRIANGLE ? TRIANGLE_NODE : SQUARE_NODE;
  int middle[QUADRILATERAL];
  for (int k = 0; k < n; k++) {
    int *known = lookup_points(middles, (int[]){whole->node[k], whole->node[(k + 1) % n]}, 2);
    if (*known == NONE) *known = add_image(draft, whole, reference[n + k]);
    middle[k] = *known;
  }
  const int centre = add_image(draft, whole, reference[2 * n]);
  for (int k = 0; k < n; k++, part++) {
    const int before = (k + n - 1) % n;
    *part = (Element){.corners = QUADRILATERAL,
                      .nodes = QUADRILATERAL,
                      .node = {whole->node[k], middle[k], centre, middle[before]},
                      .number = whole->number};
    if (whole->nodes == n) continue;
    const Point corner[] = {reference[k], reference[n + k], reference[2 * n],
                            reference[n + before]};
    Point halfway[QUADRILATERAL];
    for (int e = 0; e < QUADRILATERAL; e++) {
      halfway[e] = point_between(corner[e], corner[(e + 1) % QUADRILATERAL], 0.5);
      part->node[part->nodes++] = add_image(draft, whole, halfway[e]);
    }
    part->node[part->nodes++] = add_image(draft, whole, point_between(halfway[0], halfway[2], 0.5));
  }
}

static void split_segments(Draft *draft, const Lookup *middles) {
  const int count = draft->segment_count;
  for (int s = 0; s < count; s++) {
    Segment *segment = &draft->segment[s];
    const int middle = *lookup_points(middles, segment->corner, 2);
    if (middle == NONE) continue;
    Segment *second = &draft->segment[draft->segment_count++];
    *second = *segment;
    segment->corner[1] = second->corner[0] = middle;
  }
}

bool triangles_split(Draft *draft, Error *error) {
  const int count = draft->element_count;
  int parts = 0;
  double points = 0;
  for (int e = 0; e < count; e++) {
    const Element element = draft_element(draft, e);
    parts += element.corners;
    points += 1 + element.corners * (element_is_curved(element) ? 6 : 1);
  }
  if (parts == QUADRILATERAL * count) return true;
  Lookup middles;
  if (!draft_reserve(draft, (DraftSize){points, parts - count, draft->segment_count}, error) ||
      !lookup_create(&middles, parts, &draft->pool, error))
    return false;
  draft->element_count = parts;
  /* From the end, so that no part overwrites an element that is still whole. */
  for (int e = count - 1; e >= 0; e--) {
    const Element whole = draft_element(draft, e);
    parts -= whole.corners;
    Element part[QUADRILATERAL];
    split_element(draft, &whole, &middles, part);
    for (int k = 0; k < whole.corners; k++) draft_set_element(draft, parts + k, part[k]);
  }
  split_segments(draft, &middles);
  return true;
}
