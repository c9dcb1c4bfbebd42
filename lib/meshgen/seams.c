#include "meshgen/seams.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "base/nearest.h"
#include "case/file_pairs.h"
#include "mesh/map.h"

/* Points are the same if they are closer than this share of a facet's shortest edge. */
static const double TOLERANCE = 1e-4;

typedef struct {
  double place;
  int facet;
} Entry;

/* Some of the outer facets, in the order of their places. */
typedef struct {
  int count;
  Entry *entry;
  Extent extent;
} Rim;

/* The outer facets of one side of a link; or, if that is 0, those of one boundary; or, if that is
 * NONE, those on the line or plane x[direction] = level. */
typedef struct {
  int boundary, direction;
  double level;
  int link_side;
} Choice;

/* Measured along a slant that no boundary is likely to be normal to. */
static double place_of(Point at) { return cos(1) * at.x[0] + sin(1) * at.x[1] + M_LN2 * at.x[2]; }

static int by_place(const void *a, const void *b) {
  const double left = ((const Entry *)a)->place, right = ((const Entry *)b)->place;
  return (left > right) - (left < right);
}

static double reach_of(const Facets *facets, int facet) {
  double shortest = HUGE_VAL;
  for (int k = 0; k < facets->corners; k++)
    shortest =
        fmin(shortest, point_distance(facet_point(facets, facet, k),
                                      facet_point(facets, facet, (k + 1) % facets->corners)));
  return TOLERANCE * shortest;
}

static bool is_chosen(const Facets *facets, int facet, Choice choice) {
  if (facets->partner[facet] != NONE) return false;
  if (choice.link_side) return facets->link_side[facet] == choice.link_side;
  if (choice.boundary != NONE) return facets->boundary[facet] == choice.boundary;
  double distance = 0;
  for (int k = 0; k < facets->corners; k++)
    distance += fabs(facet_point(facets, facet, k).x[choice.direction] - choice.level);
  return distance <= reach_of(facets, facet);
}

static bool gather(const Facets *facets, Choice choice, Rim *rim, Error *error) {
  int count = 0;
  for (int facet = 0; facet < facets->count; facet++) count += is_chosen(facets, facet, choice);
  *rim = (Rim){0, POOL_TAKE(&facets->draft->pool, Entry, count), NOWHERE};
  if (!pool_check(&facets->draft->pool, error)) return false;
  for (int facet = 0; facet < facets->count; facet++) {
    if (!is_chosen(facets, facet, choice)) continue;
    rim->entry[rim->count++] = (Entry){place_of(facet_middle(facets, facet)), facet};
    for (int k = 0; k < facets->corners; k++)
      extent_widen(&rim->extent, facet_point(facets, facet, k));
  }
  qsort(rim->entry, rim->count, sizeof(Entry), by_place);
  return true;
}

/* The turn with which one facet, once it is shifted, faces another; or NONE. */
static int turn_to_face(const Facets *facets, int facet, int other, Point shift) {
  const double reach = reach_of(facets, facet);
  for (int turn = facets_first_turn(facets); turn < facets->corners; turn++) {
    int k = 0;
    while (k < facets->corners &&
           point_distance(point_along(facet_point(facets, facet, k), 1, shift),
                          facet_point(facets, other, facing_corner(facets, turn, k))) <= reach)
      k++;
    if (k == facets->corners) return turn;
  }
  return NONE;
}

/* The outer facet of the rim that faces this one once that is shifted, or NONE. */
static int find_facing(const Facets *facets, const Rim *rim, int facet, Point shift) {
  const double place = place_of(point_along(facet_middle(facets, facet), 1, shift));
  const double reach = 2 * reach_of(facets, facet); /* the slant is longer than 1 */
  int low = 0;
  for (int high = rim->count; low < high;) {
    const int middle = (low + high) / 2;
    if (rim->entry[middle].place < place - reach)
      low = middle + 1;
    else
      high = middle;
  }
  for (; low < rim->count && rim->entry[low].place <= place + reach; low++) {
    const int other = rim->entry[low].facet;
    if (facets->partner[other] == NONE && turn_to_face(facets, facet, other, shift) != NONE)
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

static void move_face_nodes(const Facets *facets, int facet, Point shift, double reach) {
  const Draft *draft = facets->draft;
  const int other = facets->partner[facet];
  const Orientation orientation = facet_orientation(facets, facet);
  for (int k = 0; k < SIDE_NODES; k++) {
    const int own = node_on_side(&draft->solid[facet / MAX_SIDES], facet % MAX_SIDES, k);
    const int facing = node_on_side(&draft->solid[other / MAX_SIDES], other % MAX_SIDES,
                                    oriented_index(orientation, 3, k));
    if (own != NONE && facing != NONE)
      move_onto(&draft->point[facing], draft->point[own], shift, reach);
  }
}

static void move_edge_nodes(const Facets *facets, int facet, Point shift, double reach) {
  const int other = facets->partner[facet];
  Point *point = facets->draft->point;
  for (int end = 0; end < 2; end++)
    move_onto(&point[facet_corner(facets, other, 1 - end)], facet_point(facets, facet, end), shift,
              reach);
  const Element *own = &facets->draft->element[facet / QUADRILATERAL];
  const Element *facing = &facets->draft->element[other / QUADRILATERAL];
  if (own->nodes > QUADRILATERAL && facing->nodes > QUADRILATERAL)
    move_onto(&point[facing->node[QUADRILATERAL + other % QUADRILATERAL]],
              point[own->node[QUADRILATERAL + facet % QUADRILATERAL]], shift, reach);
}

/* The sum of a rim's edges as vectors, or of its faces' normals, each as long as its face is large.
 */
static Point span_of(const Facets *facets, const Rim *rim) {
  Point sum = ORIGIN;
  for (const Entry *entry = rim->entry; entry < rim->entry + rim->count; entry++) {
    Point at[QUADRILATERAL] = {0};
    for (int k = 0; k < facets->corners; k++) at[k] = facet_point(facets, entry->facet, k);
    sum = facets->draft->is_solid
              ? point_along(sum, 0.5,
                            vector_product(point_minus(at[2], at[0]), point_minus(at[3], at[1])))
              : point_along(sum, 1, point_minus(at[1], at[0]));
  }
  return sum;
}

/* Refuses two rims unless each facet of one faces a facet of the other after the shift. */
static bool check_shifted(const Facets *facets, const Rim rim[2], Point shift, Error *error) {
#define REMEDY "one must be a shifted copy of the other, as Gmsh's Periodic %s makes it"
  const char *noun = facets_noun(facets), *entity = facets->draft->is_solid ? "Surface" : "Curve";
  if (rim[0].count != rim[1].count)
    return refuse(error, "they have %d and %d %ss; " REMEDY, rim[0].count, rim[1].count, noun,
                  entity);
  for (const Entry *entry = rim[0].entry; entry < rim[0].entry + rim[0].count; entry++) {
    if (find_facing(facets, &rim[1], entry->facet, shift) != NONE) continue;
    const Point from = span_of(facets, &rim[0]), to = span_of(facets, &rim[1]);
    const double turn = M_PI - atan2(point_length(vector_product(from, to)), point_dot(from, to));
    if (turn > TOLERANCE &&
        fabs(point_length(from) - point_length(to)) < TOLERANCE * point_length(to))
      return refuse(error,
                    "one is turned by %.3g degrees against the other, and periodicity by "
                    "rotation is not supported; mesh the whole ring",
                    turn * 180 / M_PI);
    return refuse(error, "no %s faces the one at %s; " REMEDY, noun,
                  facet_place(facets, entry->facet).text, entity);
  }
  return true;
}

static bool join_rims(Facets *facets, const Rim rim[2], Error *error) {
  const Point shift = point_minus(rim[1].extent.low, rim[0].extent.low);
  if (!check_shifted(facets, rim, shift, error)) return false;
  for (const Entry *entry = rim[0].entry; entry < rim[0].entry + rim[0].count; entry++) {
    const int other = find_facing(facets, &rim[1], entry->facet, shift);
    if (other == NONE)
      return refuse(error, "two %ss lie at %s", facets_noun(facets),
                    facet_place(facets, entry->facet).text);
    facets_join(facets, entry->facet, other, turn_to_face(facets, entry->facet, other, shift));
    (facets->draft->is_solid ? move_face_nodes : move_edge_nodes)(facets, entry->facet, shift,
                                                                  reach_of(facets, entry->facet));
  }
  return true;
}

static bool join(Facets *facets, const Choice choice[2], Error *error) {
  Rim rim[2];
  if (!gather(facets, choice[0], &rim[0], error) || !gather(facets, choice[1], &rim[1], error))
    return false;
  if (rim[0].count == 0 || rim[1].count == 0)
    return refuse(error,
                  "one of the two has no outer %s that is still free; join each boundary "
                  "once, and name those that are not straight as NAME:NAME",
                  facets_noun(facets));
  return join_rims(facets, rim, error);
}

/* Whether a rim has facets, and the case names none of them. */
static bool is_free(const Facets *facets, const Rim *rim) {
  for (int k = 0; k < rim->count; k++)
    if (facets_is_used(facets, facets->boundary[rim->entry[k].facet])) return false;
  return rim->count > 0;
}

/* Gmsh's Periodic Curve also serves to make symmetric meshes, so a link that was not asked for may
 * fail. Its facets then lack a condition, which is refused later. */
static bool join_links(Facets *facets, Error *error) {
  const bool required = facets->draft->links == LINKS_REQUIRED;
  int joined = 0;
  for (int link = 0; link < facets->draft->link_count; link++) {
    Rim rim[2];
    for (int side = 0; side < 2; side++)
      if (!gather(facets, (Choice){.link_side = link_side(link, side)}, &rim[side], error))
        return false;
    if (!is_free(facets, &rim[0]) || !is_free(facets, &rim[1])) continue;
    Error unused;
    if (!join_rims(facets, rim, required ? error : &unused) && required)
      return failed_at(error, "mesh.periodic cannot join '%s' and '%s', which $Periodic links",
                       facets_boundary_name(facets, facets->boundary[rim[0].entry->facet]),
                       facets_boundary_name(facets, facets->boundary[rim[1].entry->facet]));
    joined++;
  }
  return joined > 0 || !required ||
         refuse(error,
                "mesh.periodic = file needs a Gmsh file whose $Periodic links boundaries that "
                "the case does not name; or give them as NAME:NAME");
}

static bool join_direction(Facets *facets, int d, Error *error) {
  Extent extent = NOWHERE;
  for (int facet = 0; facet < facets->count; facet++)
    for (int k = 0; k < facets->corners; k++) extent_widen(&extent, facet_point(facets, facet, k));
  const Choice ends[2] = {{NONE, d, .level = extent.low.x[d]},
                          {NONE, d, .level = extent.high.x[d]}};
  return join(facets, ends, error) ||
         failed_at(error, "mesh.periodic cannot join the two ends in %c", "xyz"[d]);
}

static bool choose_by_name(const Facets *facets, const char *name, Choice *choice, Error *error) {
  const int count = facets->draft->boundary_count + 1;
  const char **names = POOL_TAKE(&facets->draft->pool, const char *, count);
  if (!pool_check(&facets->draft->pool, error)) return false;
  for (int b = 0; b < count; b++) {
    names[b] = facets_boundary_name(facets, b);
    *choice = (Choice){.boundary = b};
    if (strcmp(names[b], name) == 0) return true;
  }
  return refuse(error, "the mesh has no boundary '%s'%s", name,
                hint_among(name, names, count).text);
}

static bool join_pair(Facets *facets, NamePair pair, Error *error) {
  if (means_pairs_of_file(pair)) return join_links(facets, error);
  Choice choice[2];
  return (choose_by_name(facets, pair.name[0], &choice[0], error) &&
          choose_by_name(facets, pair.name[1], &choice[1], error) && join(facets, choice, error)) ||
         failed_at(error, "mesh.periodic cannot join '%s' and '%s'", pair.name[0], pair.name[1]);
}

bool seams_join(Facets *facets, const Periodicity *periodic, Error *error) {
  for (int k = 0; k < periodic->pair_count; k++)
    if (!join_pair(facets, periodic->pair[k], error)) return false;
  for (int d = 0; d < draft_dim(facets->draft); d++)
    if (periodic->direction[d] && !join_direction(facets, d, error)) return false;
  return true;
}

bool seams_check_closed(const Facets *facets, Error *error) {
  Rim rim;
  if (!gather(facets, (Choice){.boundary = facets->draft->boundary_count}, &rim, error))
    return false;
  for (int k = 0; k < rim.count; k++) {
    const int facet = rim.entry[k].facet, other = find_facing(facets, &rim, facet, ORIGIN);
    if (other != NONE)
      return refuse(error,
                    "elements %ld and %ld touch at %s but have separate nodes there; merge them "
                    "(Coherence Mesh in Gmsh) or, for a thin wall, name its two sides",
                    facet_number(facets, facet), facet_number(facets, other),
                    facet_place(facets, facet).text);
  }
  return true;
}
