/* The $Periodic section, which lists the nodes of each curve that is a copy of another. */
#include "meshgen/gmsh_reader.h"

enum { MAX_LINKS = 10000 };

static void pass_transform(Scanner *in) {
  enum { AFFINE_NUMBERS = 16 };
  if (in->version == 4)
    scan_past_reals(in, scan_count(in, 1));
  else if (scanner_accept(in, "Affine"))
    scan_past_reals(in, AFFINE_NUMBERS);
}

/* Counts the twins of the curves and, once the reader has room, keeps them. Gmsh also lists nodes
 * that it has not saved. */
static void read_links(Reader *reader) {
  Scanner *in = &reader->in;
  reader->twin_count = reader->draft->link_count = 0;
  for (int links = scan_count(in, 4); links > 0 && !in->failed; links--) {
    const bool is_curve = scan_int(in) == 1;
    scan_int(in); /* the copy's entity */
    scan_int(in); /* the original's */
    pass_transform(in);
    for (int nodes = scan_count(in, 2); nodes > 0 && !in->failed; nodes--) {
      const int copy = *lookup_slot(&reader->points, scan_tag(in));
      const int original = *lookup_slot(&reader->points, scan_tag(in));
      if (!is_curve || copy == NONE || original == NONE) continue;
      if (reader->twin)
        reader->twin[reader->twin_count] = (Twin){reader->draft->link_count, copy, original};
      reader->twin_count++;
    }
    reader->draft->link_count += is_curve;
    if (reader->draft->link_count > MAX_LINKS)
      scanner_refuse(in, "there are more than %d periodic curves; join some", MAX_LINKS);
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

static bool link_edge(Reader *reader, const TwinTable *table, int from, int to, Error *error) {
  Draft *draft = reader->draft;
  for (int t = table->first[from]; t != NONE; t = table->next[t]) {
    const Twin start = reader->twin[t];
    const int end = *lookup_slot(&table->index, twin_key(start.link, to));
    if (end == NONE) continue;
    if (!draft_reserve(draft, (DraftSize){.segments = 2}, error)) return false;
    draft->segment[draft->segment_count++] =
        (Segment){2, {start.original, reader->twin[end].original}, NONE, link_side(start.link, 0)};
    draft->segment[draft->segment_count++] =
        (Segment){2, {from, to}, NONE, link_side(start.link, 1)};
  }
  return true;
}

bool gmsh_link_edges(Reader *reader, Error *error) {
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
  for (const Element *element = draft->element; element < draft->element + draft->element_count;
       element++)
    for (int k = 0; k < element->corners; k++)
      if (!link_edge(reader, &table, element->node[k], element->node[(k + 1) % element->corners],
                     error))
        return false;
  return true;
}
