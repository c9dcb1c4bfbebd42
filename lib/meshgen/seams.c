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

/* Takes one rim to the other: it perhaps rotates about the origin, and then shifts. */
typedef struct {
  bool rotates;
  Rotation rotation;
  Point shift;
} Isometry;

static Point moved(const Isometry *isometry, Point at) {
  return point_along(isometry->rotates ? rotated(&isometry->rotation, at) : at, 1, isometry->shift);
}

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

/* The turn with which one facet, once it is moved, faces another; or NONE. */
static int turn_to_face(const Facets *facets, int facet, int other, const Isometry *isometry) {
  const double reach = reach_of(facets, facet);
  for (int turn = facets_first_turn(facets); turn < facets->corners; turn++) {
    int k = 0;
    while (k < facets->corners &&
           point_distance(moved(isometry, facet_point(facets, facet, k)),
                          facet_point(facets, other, facing_corner(facets, turn, k))) <= reach)
      k++;
    if (k == facets->corners) return turn;
  }
  return NONE;
}

/* The outer facet of the rim that faces this one once that is moved, or NONE. */
static int find_facing(const Facets *facets, const Rim *rim, int facet, const Isometry *isometry) {
  const double place = place_of(moved(isometry, facet_middle(facets, facet)));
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
    if (facets->partner[other] == NONE && turn_to_face(facets, facet, other, isometry) != NONE)
      return other;
  }
  return NONE;
}

/* A difference that the shift's own rounding explains is left, so that an exact grid stays so. */
static void move_onto(Point *point, Point original, const Isometry *isometry, double reach) {
  const Point image = moved(isometry, original);
  const double gap = point_distance(*point, image);
  if (gap > 2 * DBL_EPSILON * (point_length(original) + point_length(isometry->shift)) &&
      gap <= reach)
    *point = image;
}

static void move_face_nodes(const Facets *facets, int facet, const Isometry *isometry,
                            double reach) {
  const Draft *draft = facets->draft;
  const int other = facets->partner[facet];
  const Orientation orientation = facet_orientation(facets, facet);
  for (int k = 0; k < SIDE_NODES; k++) {
    const int own = node_on_side(&draft->solid[facet / MAX_SIDES], facet % MAX_SIDES, k);
    const int facing = node_on_side(&draft->solid[other / MAX_SIDES], other % MAX_SIDES,
                                    oriented_index(orientation, 3, k));
    if (own != NONE && facing != NONE)
      move_onto(&draft->point[facing], draft->point[own], isometry, reach);
  }
}

static void move_edge_nodes(const Facets *facets, int facet, const Isometry *isometry,
                            double reach) {
  const int other = facets->partner[facet];
  Point *point = facets->draft->point;
  for (int end = 0; end < 2; end++)
    move_onto(&point[facet_corner(facets, other, 1 - end)], facet_point(facets, facet, end),
              isometry, reach);
  const Element *own = &facets->draft->element[facet / QUADRILATERAL];
  const Element *facing = &facets->draft->element[other / QUADRILATERAL];
  if (own->nodes > QUADRILATERAL && facing->nodes > QUADRILATERAL)
    move_onto(&point[facing->node[QUADRILATERAL + other % QUADRILATERAL]],
              point[own->node[QUADRILATERAL + facet % QUADRILATERAL]], isometry, reach);
}

/* The first facet of one rim that faces none of the other after the isometry, or NONE. */
static int first_unmatched(const Facets *facets, const Rim rim[2], const Isometry *isometry) {
  for (const Entry *entry = rim[0].entry; entry < rim[0].entry + rim[0].count; entry++)
    if (find_facing(facets, &rim[1], entry->facet, isometry) == NONE) return entry->facet;
  return NONE;
}

static Point centre_of(const Facets *facets, const Rim *rim) {
  Point sum = ORIGIN;
  for (int k = 0; k < rim->count; k++)
    sum = point_along(sum, 1.0 / rim->count, facet_middle(facets, rim->entry[k].facet));
  return sum;
}

/* The one that lays a facet on another with that turn, if the two are congruent. */
static Isometry isometry_onto(const Facets *facets, int facet, int other, int turn) {
  Point diagonal[2][2] = {{ORIGIN, ALONG_Z}, {ORIGIN, ALONG_Z}};
  for (int k = 0, half = facets->corners / 2; k < half; k++) {
    diagonal[0][k] =
        point_minus(facet_point(facets, facet, k + half), facet_point(facets, facet, k));
    diagonal[1][k] = point_minus(facet_point(facets, other, facing_corner(facets, turn, k + half)),
                                 facet_point(facets, other, facing_corner(facets, turn, k)));
  }
  Isometry isometry = {.rotates = true, .rotation = rotation_between(diagonal[0], diagonal[1])};
  isometry.shift =
      point_minus(facet_middle(facets, other), moved(&isometry, facet_middle(facets, facet)));
  return isometry;
}

/* How far it goes along its own axis, which the rows of R - I are normal to. */
static double screw_of(const Isometry *isometry) {
  Rotation excess = isometry->rotation;
  for (int d = 0; d < MAX_DIM; d++) excess.row[d].x[d] -= 1;
  Point axis = ORIGIN;
  for (int d = 0; d < MAX_DIM; d++) {
    const Point normal = vector_product(excess.row[d], excess.row[(d + 1) % MAX_DIM]);
    if (point_length(normal) > point_length(axis)) axis = normal;
  }
  return fabs(point_dot(isometry->shift, point_unit(axis)));
}

/* The least rotation about a fixed axis that makes the rims face each other, if there is one. A
 * symmetric rim also fits the other upside down, but hardly without a screw. */
static void find_rotation(const Facets *facets, const Rim rim[2], Isometry *best) {
  const Point from = centre_of(facets, &rim[0]), to = centre_of(facets, &rim[1]);
  const double reach = TOLERANCE * point_distance(rim[0].extent.low, rim[0].extent.high);
  for (int k = 0; k < rim[1].count; k++)
    for (int turn = facets_first_turn(facets); turn < facets->corners; turn++) {
      const Isometry isometry =
          isometry_onto(facets, rim[0].entry->facet, rim[1].entry[k].facet, turn);
      if (point_distance(moved(&isometry, from), to) <= reach &&
          rotation_counts(&isometry.rotation) && screw_of(&isometry) <= reach &&
          (!best->rotates || rotation_size(&isometry.rotation) < rotation_size(&best->rotation)) &&
          first_unmatched(facets, rim, &isometry) == NONE)
        *best = isometry;
    }
}

/* Refuses two rims unless each facet of one faces a facet of the other after some isometry. */
static bool find_isometry(const Facets *facets, const Rim rim[2], bool may_rotate,
                          Isometry *isometry, Error *error) {
#define REMEDY "one must be a %s copy of the other, as Gmsh's Periodic %s makes it"
  const char *noun = facets_noun(facets), *entity = facets->draft->is_solid ? "Surface" : "Curve";
  const char *how = may_rotate ? "rotated or a shifted" : "shifted";
  if (rim[0].count != rim[1].count)
    return refuse(error, "they have %d and %d %ss; " REMEDY, rim[0].count, rim[1].count, noun, how,
                  entity);
  *isometry = (Isometry){.shift = point_minus(rim[1].extent.low, rim[0].extent.low)};
  const int alone = first_unmatched(facets, rim, isometry);
  if (alone != NONE && may_rotate) find_rotation(facets, rim, isometry);
  return alone == NONE || isometry->rotates ||
         refuse(error, "no %s faces the one at %s; " REMEDY, noun, facet_place(facets, alone).text,
                how, entity);
}

static bool join_rims(Facets *facets, const Rim rim[2], bool may_rotate, Error *error) {
  Isometry found;
  const Isometry *isometry = &found;
  if (!find_isometry(facets, rim, may_rotate, &found, error)) return false;
  for (const Entry *entry = rim[0].entry; entry < rim[0].entry + rim[0].count; entry++) {
    const int other = find_facing(facets, &rim[1], entry->facet, isometry);
    if (other == NONE)
      return refuse(error, "two %ss lie at %s", facets_noun(facets),
                    facet_place(facets, entry->facet).text);
    facets_join(facets, entry->facet, other, turn_to_face(facets, entry->facet, other, isometry));
    (facets->draft->is_solid ? move_face_nodes : move_edge_nodes)(facets, entry->facet, isometry,
                                                                  reach_of(facets, entry->facet));
  }
  return true;
}

static bool join(Facets *facets, const Choice choice[2], bool may_rotate, Error *error) {
  Rim rim[2];
  if (!gather(facets, choice[0], &rim[0], error) || !gather(facets, choice[1], &rim[1], error))
    return false;
  if (rim[0].count == 0 || rim[1].count == 0)
    return refuse(error,
                  "one of the two has no outer %s that is still free; join each boundary "
                  "once, and name those that are not straight as NAME:NAME",
                  facets_noun(facets));
  return join_rims(facets, rim, may_rotate, error);
}

/* Whether a rim has facets, and the case names none of them. */
static bool is_free(const Facets *facets, const Rim *rim) {
  for (int k = 0; k < rim->count; k++)
    if (facets_is_used(facets, facets->boundary[rim->entry[k].facet])) return false;
  return rim->count > 0;
}

/* Gmsh's Periodic Curve also serves to make symmetric meshes, so a link that was not asked for may
 * fail, and never rotates. Its facets then lack a condition, which is refused later. */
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
    if (!join_rims(facets, rim, required, required ? error : &unused) && required)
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
  return join(facets, ends, false, error) ||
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
          choose_by_name(facets, pair.name[1], &choice[1], error) &&
          join(facets, choice, true, error)) ||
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
    const int facet = rim.entry[k].facet, other = find_facing(facets, &rim, facet, &(Isometry){0});
    if (other != NONE)
      return refuse(error,
                    "elements %ld and %ld touch at %s but have separate nodes there; merge them "
                    "(Coherence Mesh in Gmsh) or, for a thin wall, name its two sides",
                    facet_number(facets, facet), facet_number(facets, other),
                    facet_place(facets, facet).text);
  }
  return true;
}
