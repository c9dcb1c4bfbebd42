#include "meshgen/seams.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "base/nearest.h"
#include "case/file_pairs.h"
#include "mesh/map.h"
#include "mesh/plane.h"

/* Points are the same if they are closer than this share of an edge. */
static const double TOLERANCE = 1e-4;

typedef struct {
  double place;
  int edge;
} Entry;

/* Some of the outer edges, in the order of their places. */
typedef struct {
  int count;
  Entry *entry;
  Extent extent;
} Rim;

/* The outer edges of one side of a link; or, if that is 0, those of one boundary; or, if that is
 * NONE, those on the line x[direction] = level. */
typedef struct {
  int boundary, direction;
  double level;
  int link_side;
} Choice;

/* Measured along a slant that no boundary is likely to be normal to. */
static double place_of(Point at) { return cos(1) * at.x[0] + sin(1) * at.x[1]; }

static int by_place(const void *a, const void *b) {
  const double left = ((const Entry *)a)->place, right = ((const Entry *)b)->place;
  return (left > right) - (left < right);
}

static Point end_of(const Edges *edges, int edge, int end) {
  return edges->draft->point[edge_end(edges, edge, end)];
}

static double reach_of(const Edges *edges, int edge) {
  return TOLERANCE * point_distance(end_of(edges, edge, 0), end_of(edges, edge, 1));
}

static bool is_chosen(const Edges *edges, int edge, Choice choice) {
  if (edges->partner[edge] != NONE) return false;
  if (choice.link_side) return edges->link_side[edge] == choice.link_side;
  if (choice.boundary != NONE) return edges->boundary[edge] == choice.boundary;
  return fabs(end_of(edges, edge, 0).x[choice.direction] - choice.level) +
             fabs(end_of(edges, edge, 1).x[choice.direction] - choice.level) <=
         reach_of(edges, edge);
}

static bool gather(const Edges *edges, Choice choice, Rim *rim, Error *error) {
  int count = 0;
  for (int edge = 0; edge < edges->count; edge++) count += is_chosen(edges, edge, choice);
  *rim = (Rim){0, POOL_TAKE(&edges->draft->pool, Entry, count), NOWHERE};
  if (!pool_check(&edges->draft->pool, error)) return false;
  for (int edge = 0; edge < edges->count; edge++) {
    if (!is_chosen(edges, edge, choice)) continue;
    rim->entry[rim->count++] = (Entry){place_of(edge_middle(edges, edge)), edge};
    for (int end = 0; end < 2; end++) extent_widen(&rim->extent, end_of(edges, edge, end));
  }
  qsort(rim->entry, rim->count, sizeof(Entry), by_place);
  return true;
}

/* The outer edge of the rim that faces this one once that is shifted, or NONE. */
static int find_facing(const Edges *edges, const Rim *rim, int edge, Point shift) {
  const Point start = point_along(end_of(edges, edge, 0), 1, shift);
  const Point end = point_along(end_of(edges, edge, 1), 1, shift);
  const double place = place_of(point_between(start, end, 0.5)), reach = reach_of(edges, edge);
  int low = 0;
  for (int high = rim->count; low < high;) {
    const int middle = (low + high) / 2;
    if (rim->entry[middle].place < place - reach)
      low = middle + 1;
    else
      high = middle;
  }
  for (; low < rim->count && rim->entry[low].place <= place + reach; low++) {
    const int other = rim->entry[low].edge;
    if (edges->partner[other] == NONE && point_distance(start, end_of(edges, other, 1)) <= reach &&
        point_distance(end, end_of(edges, other, 0)) <= reach)
      return other;
  }
  return NONE;
}

/* A difference that the shift's own rounding explains is left, so that an exact grid stays so. */
static void move_onto(Point *point, Point original, Point shift, double reach) {
  const Point image = point_along(original, 1, shift);
  const double gap = point_distance(*point, image);
  if (gap > 2 * DBL_EPSILON * (point_length(original) + point_length(shift)) && gap <= reach)
    *point = image;
}

static void join_edges(Edges *edges, int edge, int other, Point shift) {
  edges->partner[edge] = other;
  edges->partner[other] = edge;
  Point *point = edges->draft->point;
  const double reach = reach_of(edges, edge);
  for (int end = 0; end < 2; end++)
    move_onto(&point[edge_end(edges, other, 1 - end)], end_of(edges, edge, end), shift, reach);
  const Element *own = &edges->draft->element[edge / QUADRILATERAL];
  const Element *facing = &edges->draft->element[other / QUADRILATERAL];
  if (own->nodes > QUADRILATERAL && facing->nodes > QUADRILATERAL)
    move_onto(&point[facing->node[QUADRILATERAL + other % QUADRILATERAL]],
              point[own->node[QUADRILATERAL + edge % QUADRILATERAL]], shift, reach);
}

/* The sum of a rim's edges, as vectors. */
static Point span_of(const Edges *edges, const Rim *rim) {
  Point sum = {{0, 0}};
  for (const Entry *entry = rim->entry; entry < rim->entry + rim->count; entry++)
    sum = point_along(sum, 1,
                      point_minus(end_of(edges, entry->edge, 1), end_of(edges, entry->edge, 0)));
  return sum;
}

/* Refuses two rims unless each edge of one faces an edge of the other after the shift. */
static bool check_shifted(const Edges *edges, const Rim rim[2], Point shift, Error *error) {
  static const char REMEDY[] = "one must be a shifted copy of the other, as Gmsh's Periodic Curve "
                               "makes it";
  if (rim[0].count != rim[1].count)
    return refuse(error, "they have %d and %d edges; %s", rim[0].count, rim[1].count, REMEDY);
  for (const Entry *entry = rim[0].entry; entry < rim[0].entry + rim[0].count; entry++) {
    if (find_facing(edges, &rim[1], entry->edge, shift) != NONE) continue;
    const Point from = span_of(edges, &rim[0]), to = span_of(edges, &rim[1]);
    const double turn = M_PI - fabs(point_angle(from, to));
    if (turn > TOLERANCE &&
        fabs(point_length(from) - point_length(to)) < TOLERANCE * point_length(to))
      return refuse(error,
                    "one is turned by %.3g degrees against the other, and periodicity by "
                    "rotation is not supported; mesh the whole ring",
                    turn * 180 / M_PI);
    return refuse(error, "no edge faces the one at %s; %s",
                  point_text(2, edge_middle(edges, entry->edge)).text, REMEDY);
  }
  return true;
}

static bool join_rims(Edges *edges, const Rim rim[2], Error *error) {
  const Point shift = point_minus(rim[1].extent.low, rim[0].extent.low);
  if (!check_shifted(edges, rim, shift, error)) return false;
  for (const Entry *entry = rim[0].entry; entry < rim[0].entry + rim[0].count; entry++) {
    const int other = find_facing(edges, &rim[1], entry->edge, shift);
    if (other == NONE)
      return refuse(error, "two edges lie at %s",
                    point_text(2, edge_middle(edges, entry->edge)).text);
    join_edges(edges, entry->edge, other, shift);
  }
  return true;
}

static bool join(Edges *edges, const Choice choice[2], Error *error) {
  Rim rim[2];
  if (!gather(edges, choice[0], &rim[0], error) || !gather(edges, choice[1], &rim[1], error))
    return false;
  if (rim[0].count == 0 || rim[1].count == 0)
    return refuse(error, "one of the two has no outer edge that is still free; join each boundary "
                         "once, and name those that are not straight as NAME:NAME");
  return join_rims(edges, rim, error);
}

/* Whether a rim has edges, and the case names none of them. */
static bool is_free(const Edges *edges, const Rim *rim) {
  for (int k = 0; k < rim->count; k++)
    if (edges_is_used(edges, edges->boundary[rim->entry[k].edge])) return false;
  return rim->count > 0;
}

/* Gmsh's Periodic Curve also serves to make symmetric meshes, so a link that was not asked for may
 * fail. Its edges then lack a condition, which is refused later. */
static bool join_links(Edges *edges, Error *error) {
  const bool required = edges->draft->links == LINKS_REQUIRED;
  int joined = 0;
  for (int link = 0; link < edges->draft->link_count; link++) {
    Rim rim[2];
    for (int side = 0; side < 2; side++)
      if (!gather(edges, (Choice){.link_side = link_side(link, side)}, &rim[side], error))
        return false;
    if (!is_free(edges, &rim[0]) || !is_free(edges, &rim[1])) continue;
    Error unused;
    if (!join_rims(edges, rim, required ? error : &unused) && required)
      return failed_at(error, "mesh.periodic cannot join '%s' and '%s', which $Periodic links",
                       edges_boundary_name(edges, edges->boundary[rim[0].entry->edge]),
                       edges_boundary_name(edges, edges->boundary[rim[1].entry->edge]));
    joined++;
  }
  return joined > 0 || !required ||
         refuse(error,
                "mesh.periodic = file needs a Gmsh file whose $Periodic links boundaries that "
                "the case does not name; or give them as NAME:NAME");
}

static bool join_direction(Edges *edges, int d, Error *error) {
  Extent extent = NOWHERE;
  for (int edge = 0; edge < edges->count; edge++) extent_widen(&extent, end_of(edges, edge, 0));
  const Choice ends[2] = {{NONE, d, .level = extent.low.x[d]},
                          {NONE, d, .level = extent.high.x[d]}};
  return join(edges, ends, error) ||
         failed_at(error, "mesh.periodic cannot join the two ends in %c", "xy"[d]);
}

static bool choose_by_name(const Edges *edges, const char *name, Choice *choice, Error *error) {
  const int count = edges->draft->boundary_count + 1;
  const char **names = POOL_TAKE(&edges->draft->pool, const char *, count);
  if (!pool_check(&edges->draft->pool, error)) return false;
  for (int b = 0; b < count; b++) {
    names[b] = edges_boundary_name(edges, b);
    *choice = (Choice){.boundary = b};
    if (strcmp(names[b], name) == 0) return true;
  }
  return refuse(error, "the mesh has no boundary '%s'%s", name,
                hint_among(name, names, count).text);
}

static bool join_pair(Edges *edges, NamePair pair, Error *error) {
  if (means_pairs_of_file(pair)) return join_links(edges, error);
  Choice choice[2];
  return (choose_by_name(edges, pair.name[0], &choice[0], error) &&
          choose_by_name(edges, pair.name[1], &choice[1], error) && join(edges, choice, error)) ||
         failed_at(error, "mesh.periodic cannot join '%s' and '%s'", pair.name[0], pair.name[1]);
}

bool seams_join(Edges *edges, const Periodicity *periodic, Error *error) {
  for (int k = 0; k < periodic->pair_count; k++)
    if (!join_pair(edges, periodic->pair[k], error)) return false;
  for (int d = 0; d < PLANE; d++)
    if (periodic->direction[d] && !join_direction(edges, d, error)) return false;
  return true;
}

bool seams_check_closed(const Edges *edges, Error *error) {
  Rim rim;
  if (!gather(edges, (Choice){.boundary = edges->draft->boundary_count}, &rim, error)) return false;
  for (int k = 0; k < rim.count; k++) {
    const int edge = rim.entry[k].edge, other = find_facing(edges, &rim, edge, (Point){{0, 0}});
    if (other != NONE)
      return refuse(error,
                    "elements %ld and %ld touch at %s but have separate nodes there; merge them "
                    "(Coherence Mesh in Gmsh) or, for a thin wall, name its two sides",
                    edges->draft->element[edge / QUADRILATERAL].number,
                    edges->draft->element[other / QUADRILATERAL].number,
                    point_text(2, edge_middle(edges, edge)).text);
  }
  return true;
}
