#include "draft/patch.h"

#include <float.h>

#include "base/sorted.h"

/* Of the shortest edge of a facet, as its file has it. Cutting a triangle leaves edges of 0.29 of
 * that. */
static const double TOLERANCE = 1e-4, CUT_EDGE = 0.25;

/* In reaches: how far a rough isometry may miss a facet, and still tell it from the next. */
static const double ROUGH = 100;

/* Measured along a slant that no boundary is likely to be normal to. */
static double place_of(Point at) { return cos(1) * at.x[0] + sin(1) * at.x[1] + M_LN2 * at.x[2]; }

/* Points of a facet are the same if they are closer than this. */
static double facet_reach(const Facets *facets, int facet) {
  double shortest = HUGE_VAL;
  for (int k = 0; k < facets->corners; k++)
    shortest =
        fmin(shortest, point_distance(facet_point(facets, facet, k),
                                      facet_point(facets, facet, (k + 1) % facets->corners)));
  return TOLERANCE * shortest / (facets->draft->is_cut ? CUT_EDGE : 1);
}

void patch_add(Patch *patch, const Facets *facets, int facet) {
  patch->entry[patch->count++] = (PatchEntry){place_of(facet_middle(facets, facet)), facet};
  for (int k = 0; k < facets->corners; k++)
    extent_widen(&patch->extent, facet_point(facets, facet, k));
}

void patch_sort(Patch *patch) {
  qsort(patch->entry, patch->count, sizeof(PatchEntry), compare_keys);
}

static bool is_chosen(const Facets *facets, int facet, Choice choice) {
  if (facets->partner[facet] != NONE) return false;
  if (choice.boundary != NONE) return facets->boundary[facet] == choice.boundary;
  double distance = 0;
  for (int k = 0; k < facets->corners; k++)
    distance =
        fmax(distance, fabs(facet_point(facets, facet, k).x[choice.direction] - choice.level));
  return distance <= 2 * facet_reach(facets, facet); /* the level is that of a rounded point too */
}

bool patch_gather(const Facets *facets, Choice choice, Patch *patch, Error *error) {
  int count = 0;
  for (int facet = 0; facet < facets->count; facet++) count += is_chosen(facets, facet, choice);
  *patch = (Patch){0, POOL_TAKE(&facets->draft->pool, PatchEntry, count), NOWHERE};
  if (!pool_check(&facets->draft->pool, error)) return false;
  for (int facet = 0; facet < facets->count; facet++)
    if (is_chosen(facets, facet, choice)) patch_add(patch, facets, facet);
  patch_sort(patch);
  return true;
}

typedef struct {
  int facet, turn;
} Facing;

/* The turn with which one facet, once it is moved, faces another; or NONE. */
static int turn_to_face(const Facets *facets, int facet, int other, const Isometry *isometry,
                        double reach) {
  for (int turn = facets_first_turn(facets); turn < facets->corners; turn++) {
    int k = 0;
    while (k < facets->corners &&
           point_distance(isometry_apply(isometry, facet_point(facets, facet, k)),
                          facet_point(facets, other, facing_corner(facets, turn, k))) <= reach)
      k++;
    if (k == facets->corners) return turn;
  }
  return NONE;
}

/* The outer facet of the patch that faces this one, to so many reaches, once that is moved. */
static Facing find_facing(const Facets *facets, const Patch *patch, int facet,
                          const Isometry *isometry, double reaches) {
  const double place = place_of(isometry_apply(isometry, facet_middle(facets, facet)));
  const double reach = reaches * facet_reach(facets, facet);
  const double window = 2 * reach; /* the slant is longer than 1 */
  int low = first_from_key(patch->entry, patch->count, sizeof(PatchEntry), place - window);
  for (; low < patch->count && patch->entry[low].place <= place + window; low++) {
    const int other = patch->entry[low].facet;
    if (facets->partner[other] != NONE) continue;
    const int turn = turn_to_face(facets, facet, other, isometry, reach);
    if (turn != NONE) return (Facing){other, turn};
  }
  return (Facing){NONE, NONE};
}

int patch_facing(const Facets *facets, const Patch *patch, int facet) {
  return find_facing(facets, patch, facet, &(Isometry){0}, 1).facet;
}

/* The search for the isometry between two patches. */
typedef struct {
  const Facets *facets;
  const Patch *patch;
  Point centre[2];
  PointPairs corners; /* with room for those of all facets */
  /* For a refusal: a facet that the trial which paired the most left alone, and the least misfit of
   * those that paired all. */
  int most_paired, alone;
  Misfit nearest;
} Match;

/* A point of both patches is within reach of the axis only if it moves by that much less. */
static PointPair pair_of(const Facets *facets, int facet, int k, Facing other,
                         const Isometry *isometry) {
  const int from = facet_corner(facets, facet, k);
  const int to = facet_corner(facets, other.facet, facing_corner(facets, other.turn, k));
  const bool on_axis = from == to && isometry->rotates && rotation_counts(&isometry->rotation);
  return (PointPair){.from = facets->draft->point[from],
                     .to = facets->draft->point[to],
                     .reach = facet_reach(facets, facet) *
                              (on_axis ? rotation_size(&isometry->rotation) : 1)};
}

static void pair_corners(Match *match, const Isometry *isometry) {
  const Facets *facets = match->facets;
  int alone = NONE;
  match->corners.count = 0;
  for (int e = 0; e < match->patch[0].count; e++) {
    const int facet = match->patch[0].entry[e].facet;
    const Facing other = find_facing(facets, &match->patch[1], facet, isometry, ROUGH);
    if (other.facet == NONE && alone == NONE) alone = facet;
    for (int k = 0; other.facet != NONE && k < facets->corners; k++)
      match->corners.pair[match->corners.count++] = pair_of(facets, facet, k, other, isometry);
  }
  if (match->corners.count <= match->most_paired) return;
  match->most_paired = match->corners.count;
  match->alone = alone;
}

/* Fits a rough isometry to the facets that it pairs, for as long as that pairs more. False unless
 * it ends within reach of all. */
static bool settle(Match *match, Isometry *isometry, Freedom freedom) {
  const int all = match->patch[0].count * match->facets->corners;
  for (int paired = 0; paired < all; paired = match->corners.count) {
    pair_corners(match, isometry);
    if (match->corners.count <= paired) return false;
    if (isometry->rotates || isometry_misfit(isometry, match->corners).reaches > 1)
      isometry_fit(isometry, match->corners, freedom);
  }
  const Misfit misfit = isometry_misfit(isometry, match->corners);
  if (misfit.reaches < match->nearest.reaches) match->nearest = misfit;
  if (!(misfit.reaches <= 1)) return false;
  isometry_straighten(isometry, match->corners);
  return true;
}

static Point centre_of(const Facets *facets, const Patch *patch) {
  Point sum = ORIGIN;
  for (int k = 0; k < patch->count; k++)
    sum = point_along(sum, 1.0 / patch->count, facet_middle(facets, patch->entry[k].facet));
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
  isometry.shift = point_minus(facet_middle(facets, other),
                               isometry_apply(&isometry, facet_middle(facets, facet)));
  return isometry;
}

/* Rounding tilts this one least. */
static int widest_facet(const Facets *facets, const Patch *patch) {
  int widest = patch->entry[0].facet;
  for (int k = 1; k < patch->count; k++)
    if (facet_reach(facets, patch->entry[k].facet) > facet_reach(facets, widest))
      widest = patch->entry[k].facet;
  return widest;
}

/* The least rotation about a fixed axis that makes the patches face each other, if there is one. A
 * symmetric patch also fits the other upside down, but hardly without a screw. */
static bool find_rotation(Match *match, Isometry *best) {
  const Facets *facets = match->facets;
  const Patch *patch = match->patch;
  const int seed = widest_facet(facets, &patch[0]);
  const double reach = TOLERANCE * point_distance(patch[0].extent.low, patch[0].extent.high);
  *best = (Isometry){0};
  for (int k = 0; k < patch[1].count; k++)
    for (int turn = facets_first_turn(facets); turn < facets->corners; turn++) {
      const int other = patch[1].entry[k].facet;
      Isometry trial = isometry_onto(facets, seed, other, turn);
      const double miss =
          point_distance(isometry_apply(&trial, match->centre[0]), match->centre[1]);
      if (miss <= ROUGH * reach &&
          turn_to_face(facets, seed, other, &trial, ROUGH * facet_reach(facets, seed)) == turn &&
          settle(match, &trial, facets->draft->is_solid ? TURN_IN_SPACE : TURN_IN_PLANE) &&
          isometry_screw(&trial) <= reach &&
          (!best->rotates || rotation_size(&trial.rotation) < rotation_size(&best->rotation)))
        *best = trial;
    }
  return best->rotates;
}

static bool find_isometry(Match *match, Motions motions, Isometry *isometry) {
  if (motions.given) {
    *isometry = (Isometry){.rotates = true, .rotation = *motions.given};
    isometry->shift = point_minus(match->centre[1], rotated(motions.given, match->centre[0]));
    if (settle(match, isometry, KEEP_ROTATION)) return true;
  }
  *isometry =
      (Isometry){.shift = point_minus(match->patch[1].extent.low, match->patch[0].extent.low)};
  return settle(match, isometry, KEEP_ROTATION) ||
         (motions.any_rotation && find_rotation(match, isometry));
}

#define REMEDY "one must be a %s copy of the other, as Gmsh's Periodic %s makes it"

static bool refuse_match(const Match *match, Motions motions, Error *error) {
  const Facets *facets = match->facets;
  const char *noun = facets_noun(facets), *entity = facets->draft->is_solid ? "Surface" : "Curve";
  const char *how = motions.any_rotation ? "rotated or a shifted" : "shifted";
  if (match->patch[0].count != match->patch[1].count)
    return refuse(error, "they have %d and %d %ss; " REMEDY, match->patch[0].count,
                  match->patch[1].count, noun, how, entity);
  if (match->alone != NONE)
    return refuse(error, "no %s faces the one at %s; " REMEDY, noun,
                  facet_place(facets, match->alone).text, how, entity);
  if (match->nearest.reaches <= 1)
    return refuse(error, "one is the other rotated and also shifted along the axis; link them with "
                         "that Affine in Gmsh, and use periodic = file");
  return refuse(
      error,
      "they differ at %s by %.2g times the limit, which is %g of the shortest edge there; "
      "save the mesh with more digits, or else " REMEDY,
      point_text(draft_dim(facets->draft), match->nearest.at).text, match->nearest.reaches,
      TOLERANCE, how, entity);
}

bool patches_match(const Facets *facets, const Patch patch[2], Motions motions, Isometry *isometry,
                   Error *error) {
  Pool scratch = {0};
  Match match = {.facets = facets,
                 .patch = patch,
                 .centre = {centre_of(facets, &patch[0]), centre_of(facets, &patch[1])},
                 .corners.pair =
                     POOL_TAKE(&scratch, PointPair, (size_t)patch[0].count * facets->corners),
                 .most_paired = NONE,
                 .nearest.reaches = HUGE_VAL};
  const bool found =
      pool_check(&scratch, error) &&
      ((patch[0].count == patch[1].count && find_isometry(&match, motions, isometry)) ||
       refuse_match(&match, motions, error));
  pool_release(&scratch);
  return found && (!isometry->rotates || rotation_counts(&isometry->rotation) ||
                   refuse(error,
                          "one is the other rotated by %.2g degrees, which is too little to tell "
                          "from rounding; make the sector at least 0.01 degrees wide",
                          rotation_size(&isometry->rotation) * 180 / M_PI));
}

/* A point that is its own copy belongs on the axis. A difference that the shift's own rounding
 * explains is left, so that an exact grid stays so. */
static void move_copy(const Facets *facets, int facet, int original, int copy,
                      const Isometry *isometry) {
  /* The middles of curved edges were not in the fit, which may be off by a reach itself. */
  static const double MOST_REACHES = 2;
  Point *point = facets->draft->point;
  const Point image = isometry_apply(isometry, point[original]);
  const double gap = point_distance(point[copy], image);
  if (gap > 2 * DBL_EPSILON * (point_length(point[original]) + point_length(isometry->shift)) &&
      gap <= MOST_REACHES * facet_reach(facets, facet))
    point[copy] =
        copy == original && isometry->rotates ? isometry_onto_axis(isometry, point[copy]) : image;
}

static void move_face_nodes(const Facets *facets, int facet, const Isometry *isometry) {
  const int other = facets->partner[facet];
  const Orientation orientation = facet_orientation(facets, facet);
  for (int k = 0; k < MAX_PLANE_NODES; k++) {
    const int own = node_on_side(facet_element(facets, facet), facet % MAX_SIDES, k);
    const int facing = node_on_side(facet_element(facets, other), other % MAX_SIDES,
                                    oriented_index(orientation, 3, k));
    if (own != NONE && facing != NONE) move_copy(facets, facet, own, facing, isometry);
  }
}

static void move_edge_nodes(const Facets *facets, int facet, const Isometry *isometry) {
  const int other = facets->partner[facet];
  for (int end = 0; end < 2; end++)
    move_copy(facets, facet, facet_corner(facets, facet, end), facet_corner(facets, other, 1 - end),
              isometry);
  const Element own = facet_element(facets, facet), facing = facet_element(facets, other);
  if (own.nodes > QUADRILATERAL && facing.nodes > QUADRILATERAL)
    move_copy(facets, facet, own.node[QUADRILATERAL + facet % QUADRILATERAL],
              facing.node[QUADRILATERAL + other % QUADRILATERAL], isometry);
}

bool patches_join(Facets *facets, const Patch patch[2], const Isometry *isometry, Error *error) {
  for (const PatchEntry *entry = patch[0].entry; entry < patch[0].entry + patch[0].count; entry++) {
    const Facing other = find_facing(facets, &patch[1], entry->facet, isometry, ROUGH);
    if (other.facet == NONE)
      return refuse(error, "two %ss lie at %s", facets_noun(facets),
                    facet_place(facets, entry->facet).text);
    facets_join(facets, entry->facet, other.facet, other.turn);
    (facets->draft->is_solid ? move_face_nodes : move_edge_nodes)(facets, entry->facet, isometry);
  }
  return true;
}
