/* The $Periodic section, which lists the nodes of each curve or surface that is a copy of another.
 */
#include "meshgen/gmsh_reader.h"

enum { MAX_LINKS = 10000 };

static void pass_transform(Scanner *in) {
  enum { AFFINE_NUMBERS = 16 };
  if (in->version == 4)
    scan_past_reals(in, scan_count(in, 1));
  else if (scanner_accept(in, "Affine"))
    scan_past_reals(in, AFFINE_NUMBERS);
}

/* Counts the twins on the boundaries and, once the reader has room, keeps them. Gmsh also lists
 * nodes that it has not saved. */
static void read_links(Reader *reader) {
  Scanner *in = &reader->in;
  reader->twin_count = reader->draft->link_count = 0;
  for (int links = scan_count(in, 4); links > 0 && !in->failed; links--) {
    const bool may_bound = scan_int(in) == draft_dim(reader->draft) - 1;
    scan_int(in); /* the copy's entity */
    scan_int(in); /* the original's */
    pass_transform(in);
    for (int nodes = scan_count(in, 2); nodes > 0 && !in->failed; nodes--) {
      const int copy = *lookup_slot(&reader->points, scan_tag(in));
      const int original = *lookup_slot(&reader->points, scan_tag(in));
      if (!may_bound || copy == NONE || original == NONE) continue;
      if (reader->twin)
        reader->twin[reader->twin_count] = (Twin){reader->draft->link_count, copy, original};
      reader->twin_count++;
    }
    reader->draft->link_count += may_bound;
    if (reader->draft->link_count > MAX_LINKS)
      scanner_refuse(in, "there are more than %d periodic %s; join some", MAX_LINKS,
                     reader->draft->is_solid ? "surfaces" : "curves");
  }
}

/* Format 2.2 has this section in text, also in a binary file. */
void gmsh_read_periodic(Reader *reader) {
  Scanner *in = &reader->in;
  if (!reader->points.key || reader->twin) {
    scanner_refuse(in, "there must be one $Periodic, after $Nodes; save the mesh again");
    return;
  }
  if (in->version == 4) scanner_start_data(in);
  const Scanner start = *in;
  read_links(reader);
  if (in->failed) return;
  *in = start;
  reader->twin = POOL_TAKE(reader->pool, Twin, reader->twin_count + 1);
  in->failed = !pool_check(reader->pool, in->error);
  read_links(reader);
  scanner_leave(in);
}

/* The twins by their link and copy, and in a chain for each point that is a copy. */
typedef struct {
  Lookup index;
  int *first, *next; /* by point, and by twin */
} TwinTable;

static uint64_t twin_key(int link, int copy) { return (uint64_t)link << 32 | (uint64_t)copy; }

static bool link_facet(Reader *reader, const TwinTable *table, Segment copy, Error *error) {
  Draft *draft = reader->draft;
  for (int t = table->first[copy.corner[0]]; t != NONE; t = table->next[t]) {
    const int link = reader->twin[t].link;
    Segment original = {.boundary = NONE, .link_side = link_side(link, 0)};
    while (original.corners < copy.corners) {
      const int twin = *lookup_slot(&table->index, twin_key(link, copy.corner[original.corners]));
      if (twin == NONE) break;
      original.corner[original.corners++] = reader->twin[twin].original;
    }
    if (original.corners < copy.corners) continue;
    if (!draft_reserve(draft, (DraftSize){.segments = 2}, error)) return false;
    copy.link_side = link_side(link, 1);
    draft->segment[draft->segment_count++] = original;
    draft->segment[draft->segment_count++] = copy;
  }
  return true;
}

static bool link_element(Reader *reader, const TwinTable *table, int element, Error *error) {
  const Draft *draft = reader->draft;
  const int n = draft_corners(draft, element);
  for (int f = 0; f < (draft->is_solid ? solid_face_count(n) : n); f++) {
    const CornerList list = draft->is_solid ? solid_face(n, f) : (CornerList){2, {f, (f + 1) % n}};
    Segment facet = {.corners = list.count, .boundary = NONE};
    for (int k = 0; k < list.count; k++)
      facet.corner[k] = draft_nodes(draft, element)[list.corner[k]];
    if (!link_facet(reader, table, facet, error)) return false;
  }
  return true;
}

bool gmsh_link_facets(Reader *reader, Error *error) {
  if (reader->twin_count == 0) return true;
  const Draft *draft = reader->draft;
  TwinTable table = {.first = POOL_TAKE(reader->pool, int, reader->node_count),
                     .next = POOL_TAKE(reader->pool, int, reader->twin_count)};
  if (!lookup_create(&table.index, reader->twin_count, reader->pool, error)) return false;
  for (int p = 0; p < reader->node_count; p++) table.first[p] = NONE;
  for (int t = 0; t < reader->twin_count; t++) {
    const Twin twin = reader->twin[t];
    int *known = lookup_slot(&table.index, twin_key(twin.link, twin.copy));
    if (*known != NONE) continue;
    *known = t;
    table.next[t] = table.first[twin.copy];
    table.first[twin.copy] = t;
  }
  for (int e = 0; e < draft->element_count; e++)
    if (!link_element(reader, &table, e, error)) return false;
  return true;
}
