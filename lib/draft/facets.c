#include "draft/facets.h"

#include "draft/lookup.h"

/* The corner of a hexahedron's side that is corner k of its facet. */
static int corner_round(int side, int k) {
  static const int ROUND[2][QUADRILATERAL] = {{0, 2, 3, 1}, {0, 1, 3, 2}};
  return ROUND[side_is_anticlockwise(side)][k];
}

int facet_corner(const Facets *facets, int facet, int k) {
  const Draft *draft = facets->draft;
  if (!draft->is_solid)
    return draft_nodes(draft, facet / QUADRILATERAL)[(facet + k) % QUADRILATERAL];
  const int side = facet % MAX_SIDES;
  return draft_nodes(draft,
                     facet / MAX_SIDES)[node_at_corner(side_corner(side, corner_round(side, k)))];
}

Point facet_middle(const Facets *facets, int facet) {
  Point middle = ORIGIN;
  for (int k = 0; k < facets->corners; k++)
    middle = point_along(middle, 1.0 / facets->corners, facet_point(facets, facet, k));
  return middle;
}

PointText facet_place(const Facets *facets, int facet) {
  return point_text(draft_dim(facets->draft), facet_middle(facets, facet));
}

void facets_join(Facets *facets, int facet, int other, int turn) {
  facets->partner[facet] = other;
  facets->partner[other] = facet;
  if (facets->turn) facets->turn[facet] = facets->turn[other] = (unsigned char)turn;
}

Orientation facet_orientation(const Facets *facets, int facet) {
  const int side = facet_side(facets, facet), facing = facet_side(facets, facets->partner[facet]);
  if (!facets->turn) return sides_can_meet(side, facing, ALIGNED) ? ALIGNED : FIRST_REVERSED;
  const int first = corner_round(facing, facets->turn[facet]);
  /* Two orientations take the first corner there, and one of them turns a cell inside out. */
  return sides_can_meet(side, facing, first) ? first : first | SWAPPED;
}

static bool refuse_overlap(const Facets *facets, int facet, int other, Error *error) {
  const PointText place = facet_place(facets, facet);
  if (facet_element(facets, facet).number == 0)
    return refuse(error, "two cells overlap at %s", place.text);
  return refuse(
      error, "elements %ld and %ld overlap at %s, so one is inverted; mesh that part again",
      facet_element(facets, other).number, facet_element(facets, facet).number, place.text);
}

static bool refuse_third(const Facets *facets, int facet, int other, Error *error) {
  return refuse(error,
                "elements %ld, %ld and %ld share the face at %s, which can have only two; "
                "remove the volume that is there twice, or mesh that part again",
                facet_element(facets, other).number,
                facet_element(facets, facets->partner[other]).number,
                facet_element(facets, facet).number, facet_place(facets, facet).text);
}

/* Two cells on opposite sides of a facet run through its corners in opposite directions. NONE if
 * these do not. */
static int turn_between(const Facets *facets, int facet, int other) {
  for (int turn = facets_first_turn(facets); turn < facets->corners; turn++) {
    int k = 0;
    while (k < facets->corners && facet_corner(facets, facet, k) ==
                                      facet_corner(facets, other, facing_corner(facets, turn, k)))
      k++;
    if (k == facets->corners) return turn;
  }
  return NONE;
}

static bool pair_facets(Facets *facets, const Lookup *first, Error *error) {
  for (int facet = 0; facet < facets->count; facet++) {
    int corner[QUADRILATERAL];
    for (int k = 0; k < facets->corners; k++) corner[k] = facet_corner(facets, facet, k);
    int *other = lookup_points(first, corner, facets->corners);
    facets->partner[facet] = NONE;
    facets->boundary[facet] = facets->draft->boundary_count;
    if (*other == NONE) {
      *other = facet;
      continue;
    }
    const int turn = turn_between(facets, facet, *other), second = facets->partner[*other];
    if (second != NONE && facets->draft->is_solid)
      return refuse_third(facets, facet, *other, error);
    if (turn == NONE || second != NONE)
      return refuse_overlap(facets, facet, turn == NONE ? *other : second, error);
    facets_join(facets, facet, *other, turn);
  }
  return true;
}

/* Of two names, a facet takes the one that is in use, or else the first. */
static bool name_facet(Facets *facets, int facet, int own, Error *error) {
  const Label *label = facets->draft->boundary;
  const int other = facets->boundary[facet];
  const bool is_used = label[own].use != UNUSED;
  const bool other_is_used = other < facets->draft->boundary_count && label[other].use != UNUSED;
  if (own != other && is_used && other_is_used)
    return refuse(error, "the %s at %s lies in both '%s' and '%s'; use only one in the case",
                  facets_noun(facets), facet_place(facets, facet).text, label[other].name,
                  label[own].name);
  if (is_used || (!other_is_used && own < other)) facets->boundary[facet] = own;
  return true;
}

/* An inner facet gets a name only if it is to be a thin wall. */
static bool name_facets(Facets *facets, const Lookup *first, Error *error) {
  Draft *draft = facets->draft;
  bool *has_outer = POOL_TAKE(&draft->pool, bool, draft->boundary_count + 1);
  if (!pool_check(&draft->pool, error)) return false;
  for (int s = 0; s < draft->segment_count; s++) {
    const Segment segment = draft->segment[s];
    const int facet = facets->under[s] = *lookup_points(first, segment.corner, segment.corners);
    if (facet == NONE || facets->partner[facet] != NONE || segment.boundary == NONE) continue;
    has_outer[segment.boundary] = true;
    if (!name_facet(facets, facet, segment.boundary, error)) return false;
  }
  for (int s = 0; s < draft->segment_count; s++) {
    const int facet = facets->under[s], boundary = draft->segment[s].boundary;
    if (facet == NONE || facets->partner[facet] == NONE || boundary == NONE ||
        draft->boundary[boundary].use < (has_outer[boundary] ? AS_WALL : AS_BOUNDARY))
      continue;
    if (!name_facet(facets, facet, boundary, error)) return false;
    facets->boundary[facets->partner[facet]] = facets->boundary[facet];
  }
  return true;
}

/* Puts a copy for a point in an element, and in all that facets round the point lead to. */
static void replace_point(const Facets *facets, int element, int point, int copy) {
  int *node = draft_nodes(facets->draft, element), k = 0;
  const int corners = 2 * facets->corners;
  while (k < corners && node[k] != point) k++;
  if (k == corners) return;
  node[k] = copy;
  for (int facet = facets->each * element; facet < facets->each * (element + 1); facet++)
    for (k = 0; k < facets->corners && facets->partner[facet] != NONE; k++)
      if (facet_corner(facets, facet, k) == copy)
        replace_point(facets, facets->partner[facet] / facets->each, point, copy);
}

/* Gives points of their own to the cells round the corners of an outer facet. The end of an edge is
 * the start of another. */
static void separate_corners(const Facets *facets, int facet) {
  for (int k = 0; k < (facets->draft->is_solid ? QUADRILATERAL : 1); k++)
    replace_point(facets, facet / facets->each, facet_corner(facets, facet, k),
                  draft_add_point(facets->draft, facet_point(facets, facet, k)));
}

/* The two sides of a thin wall then share no point but on its free edge. */
static bool open_thin_walls(Facets *facets, Pool *scratch, Error *error) {
  int count = 0, *side = POOL_TAKE(scratch, int, facets->count);
  if (!pool_check(scratch, error)) return false;
  for (int facet = 0; facet < facets->count; facet++)
    if (facets->partner[facet] != NONE && facets->boundary[facet] != facets->draft->boundary_count)
      side[count++] = facet;
  if (!draft_reserve(facets->draft, (DraftSize){.points = (double)count * facets->corners}, error))
    return false;
  for (int k = 0; k < count; k++) facets->partner[side[k]] = NONE;
  for (int k = 0; k < count; k++) separate_corners(facets, side[k]);
  return true;
}

bool facets_find(Facets *facets, Draft *draft, Error *error) {
  const int dim = draft_dim(draft), count = 2 * dim * draft->element_count;
  Pool *pool = &draft->pool;
  *facets = (Facets){.draft = draft,
                     .count = count,
                     .each = 2 * dim,
                     .corners = side_corners(dim),
                     .partner = POOL_TAKE(pool, int, count),
                     .turn = draft->is_solid ? POOL_TAKE(pool, unsigned char, count) : NULL,
                     .boundary = POOL_TAKE(pool, int, count),
                     .under = POOL_TAKE(pool, int, draft->segment_count)};
  Pool scratch = {0};
  Lookup first;
  const bool found =
      pool_check(&draft->pool, error) &&
      (draft->is_solid ? lookup_create_wide : lookup_create)(&first, count, &scratch, error) &&
      pair_facets(facets, &first, error) && name_facets(facets, &first, error) &&
      open_thin_walls(facets, &scratch, error);
  pool_release(&scratch);
  return found;
}
