/* The $Periodic section, which links each curve or surface that is a copy to its original. Gmsh
 * lists the nodes of the two only if it has meshed one by copying the other, so not where they are
 * transfinite or extruded. Their own elements, or the entities of the nodes, then tell the facets.
 */
#include "meshfile/gmsh_reader.h"

enum { MAX_LINKS = 10000 };

/* Keeps the linear part of the link's matrix, if that is a rotation of the mesh's plane or space.
 * Its shift is of no use, since Mesh.ScalingFactor leaves that unscaled. False if it has none. */
static bool read_transform(Reader *reader, Link *link) {
  enum { ROWS = MAX_DIM + 1, AFFINE_NUMBERS = ROWS * ROWS };
  static const double ROUNDING = 1e-4;
  Scanner *in = &reader->in;
  const int count =
      in->version == 4 ? scan_count(in, 1) : AFFINE_NUMBERS * scanner_accept(in, "Affine");
  if (count != AFFINE_NUMBERS) {
    scan_past_reals(in, count);
    return false;
  }
  Rotation given;
  for (int i = 0; i < MAX_DIM; i++) {
    for (int k = 0; k < MAX_DIM; k++) given.row[i].x[k] = scan_real(in);
    scan_real(in);
  }
  scan_past_reals(in, ROWS);
  link->rotation = rotation_between(given.row, (Point[]){{{1, 0, 0}}, {{0, 1, 0}}});
  link->rotates = rotation_counts(&link->rotation) &&
                  (reader->draft->is_solid || point_distance(given.row[2], ALONG_Z) < ROUNDING);
  for (int i = 0; i < MAX_DIM; i++)
    link->rotates &= point_distance(given.row[i], link->rotation.row[i]) < ROUNDING;
  return true;
}

/* Gmsh also lists nodes that it has not saved, which become NONE. */
static void read_twins(Reader *reader, Twins *twins) {
  Scanner *in = &reader->in;
  twins->count = scan_count(in, 2);
  for (int side = 0; side < 2; side++)
    twins->point[side] = POOL_TAKE(reader->pool, int, twins->count + 1);
  if (!in->failed) in->failed = !pool_check(reader->pool, in->error);
  for (int k = 0; k < twins->count && !in->failed; k++)
    for (int side = 1; side >= 0; side--)
      twins->point[side][k] = *lookup_slot(&reader->points, scan_tag(in));
}

static void read_link(Reader *reader) {
  Scanner *in = &reader->in;
  Draft *draft = reader->draft;
  Link *link = &draft->link[draft->link_count];
  Twins *twins = &reader->twins[draft->link_count];
  const bool may_bound = scan_int(in) == draft_dim(draft) - 1;
  *link = (Link){0};
  link->entity[1] = scan_int(in);
  link->entity[0] = scan_int(in);
  const bool has_transform = read_transform(reader, link);
  read_twins(reader, twins);
  twins->are_all = !has_transform && twins->count > 0;
  draft->link_count += may_bound;
  if (draft->link_count > MAX_LINKS)
    scanner_refuse(in, "there are more than %d periodic %s; join some", MAX_LINKS,
                   draft->is_solid ? "surfaces" : "curves");
}

/* Format 2.2 has this section in text, also in a binary file. */
void gmsh_read_periodic(Reader *reader) {
  Scanner *in = &reader->in;
  if (!reader->points.key || reader->twins) {
    scanner_refuse(in, "there must be one $Periodic, after $Nodes; save the mesh again");
    return;
  }
  if (in->version == 4) scanner_start_data(in);
  const int count = scan_count(in, 4), room = 1 + (count < MAX_LINKS ? count : MAX_LINKS);
  reader->twins = POOL_TAKE(reader->pool, Twins, room);
  reader->draft->link = POOL_TAKE(&reader->draft->pool, Link, room);
  if (!in->failed)
    in->failed =
        !pool_check(reader->pool, in->error) || !pool_check(&reader->draft->pool, in->error);
  for (int k = 0; k < count && !in->failed; k++) read_link(reader);
  scanner_leave(in);
}

/* One side of a link, while its facets are sought. */
typedef struct {
  int link_side;
  int *mark;            /* by node; `link_side` for those on this side */
  const Entity *entity; /* or NULL */
} LinkSide;

static bool add_facet(Draft *draft, Segment facet, int link_side, Error *error) {
  if (!draft_reserve(draft, (DraftSize){.segments = 1}, error)) return false;
  facet.boundary = NONE;
  facet.link_side = link_side;
  draft->segment[draft->segment_count++] = facet;
  return true;
}

static void mark_closure(const Reader *reader, LinkSide sought, int dimension,
                         const Entity *entity) {
  if (!entity) return;
  for (int k = 0; k < entity->node_count; k++)
    sought.mark[entity->first_node + k] = sought.link_side;
  for (int k = 0; k < entity->bounds.count; k++)
    mark_closure(reader, sought, dimension - 1,
                 gmsh_entity(reader, dimension - 1, entity->bounds.tag[k]));
}

/* One corner inside the entity is enough, since others may belong to what is embedded in it. */
static bool lies_on(LinkSide sought, const Segment *facet) {
  int marked = 0;
  for (const int *corner = facet->corner; corner < facet->corner + facet->corners; corner++) {
    if (sought.entity && *corner >= sought.entity->first_node &&
        *corner < sought.entity->first_node + sought.entity->node_count)
      return true;
    marked += sought.mark[*corner] == sought.link_side;
  }
  return marked == facet->corners;
}

static bool add_marked_facets(Draft *draft, LinkSide sought, Error *error) {
  for (int e = 0; e < draft->element_count; e++) {
    const int n = draft_element(draft, e).corners;
    for (int f = 0; f < (draft->is_solid ? solid_face_count(n) : n); f++) {
      const CornerList list =
          draft->is_solid ? solid_face(n, f) : (CornerList){2, {f, (f + 1) % n}};
      Segment facet = {.corners = list.count};
      for (int k = 0; k < list.count; k++) facet.corner[k] = draft_nodes(draft, e)[list.corner[k]];
      if (lies_on(sought, &facet) && !add_facet(draft, facet, sought.link_side, error))
        return false;
    }
  }
  return true;
}

static bool add_side(const Reader *reader, int link, int side, int *mark, Error *error) {
  Draft *draft = reader->draft;
  const Twins *twins = &reader->twins[link];
  const int tag = draft->link[link].entity[side], before = draft->segment_count;
  LinkSide sought = {.link_side = link_side(link, side), .mark = mark};
  if (!twins->are_all) {
    for (int s = 0; s < before; s++)
      if (!draft->segment[s].link_side && draft->segment[s].entity == tag &&
          !add_facet(draft, draft->segment[s], sought.link_side, error))
        return false;
    if (draft->segment_count > before) return true;
    sought.entity = gmsh_entity(reader, draft_dim(draft) - 1, tag);
    mark_closure(reader, sought, draft_dim(draft) - 1, sought.entity);
  }
  for (int k = 0; k < twins->count; k++)
    if (twins->point[side][k] != NONE) mark[twins->point[side][k]] = sought.link_side;
  draft->link[link].is_lost |= twins->count == 0 && !(sought.entity && sought.entity->bounds.count);
  return add_marked_facets(draft, sought, error);
}

bool gmsh_link_facets(Reader *reader, Error *error) {
  int *mark = POOL_TAKE(reader->pool, int, reader->node_count);
  if (!pool_check(reader->pool, error)) return false;
  for (int link = 0; link < reader->draft->link_count; link++)
    for (int side = 0; side < 2; side++)
      if (!add_side(reader, link, side, mark, error)) return false;
  return true;
}
