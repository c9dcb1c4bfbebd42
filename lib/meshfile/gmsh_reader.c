/* The sections that differ between the formats 2.2 and 4.1. */
#include "meshfile/gmsh_reader.h"

#include <stdlib.h>
#include <string.h>

#include "mesh/plane.h"

enum { POINT = 1, LINE = 2 }; /* by their corners, as TRIANGLE and QUADRILATERAL */

enum { HIGHEST_ORDER = 5, MOST_NODES = (HIGHEST_ORDER + 1) * (HIGHEST_ORDER + 1) };

/* The corners come first, then the nodes within each edge in turn, and then any inner ones. */
typedef struct {
  int type, dimension, corners, order, nodes;
} ElementKind;

static const ElementKind KINDS[] = {{15, 0, POINT, 1, 1},
                                    {1, 1, LINE, 1, 2},
                                    {2, 2, TRIANGLE, 1, 3},
                                    {3, 2, QUADRILATERAL, 1, 4},
                                    {8, 1, LINE, 2, 3},
                                    {9, 2, TRIANGLE, 2, 6},
                                    {16, 2, QUADRILATERAL, 2, 8},
                                    {10, 2, QUADRILATERAL, 2, 9},
                                    {26, 1, LINE, 3, 4},
                                    {20, 2, TRIANGLE, 3, 9},
                                    {21, 2, TRIANGLE, 3, 10},
                                    {39, 2, QUADRILATERAL, 3, 12},
                                    {36, 2, QUADRILATERAL, 3, 16},
                                    {27, 1, LINE, 4, 5},
                                    {22, 2, TRIANGLE, 4, 12},
                                    {23, 2, TRIANGLE, 4, 15},
                                    {40, 2, QUADRILATERAL, 4, 16},
                                    {37, 2, QUADRILATERAL, 4, 25},
                                    {28, 1, LINE, 5, 6},
                                    {24, 2, TRIANGLE, 5, 15},
                                    {25, 2, TRIANGLE, 5, 21},
                                    {41, 2, QUADRILATERAL, 5, 20},
                                    {38, 2, QUADRILATERAL, 5, 36},
                                    {4, 3, TETRAHEDRON, 1, 4},
                                    {11, 3, TETRAHEDRON, 2, 10},
                                    {6, 3, PRISM, 1, 6},
                                    {18, 3, PRISM, 2, 15},
                                    {13, 3, PRISM, 2, 18},
                                    {5, 3, HEXAHEDRON, 1, 8},
                                    {17, 3, HEXAHEDRON, 2, 20},
                                    {12, 3, HEXAHEDRON, 2, 27}};

static bool reserve(Reader *reader, DraftSize more) {
  Error cause;
  if (!reader->in.failed && !draft_reserve(reader->draft, more, &cause))
    scanner_refuse(&reader->in, "%s", cause.message);
  return !reader->in.failed;
}

static bool create_lookup(Reader *reader, Lookup *lookup, size_t count) {
  Scanner *in = &reader->in;
  if (lookup->key) scanner_refuse(in, "there is a second $%s; save the mesh again", in->section);
  if (!in->failed) in->failed = !lookup_create(lookup, count, reader->pool, in->error);
  return !in->failed;
}

/* The sign of a tag is only its orientation. */
static Tags read_tags(Reader *reader) {
  Scanner *in = &reader->in;
  Tags tags = {scan_count(in, 1), NULL};
  if (tags.count == 0) return tags;
  tags.tag = POOL_TAKE(reader->pool, int, tags.count);
  in->failed = !pool_check(reader->pool, in->error);
  for (int k = 0; k < tags.count && !in->failed; k++) tags.tag[k] = abs(scan_int(in));
  return tags;
}

static Entity read_entity(Reader *reader, int dimension) {
  Entity entity = {.tag = scan_int(&reader->in)};
  scan_past_reals(&reader->in, dimension == 0 ? 3 : 6); /* its place, or its bounding box */
  entity.groups = read_tags(reader);
  if (dimension > 0) entity.bounds = read_tags(reader);
  return entity;
}

static int *entity_slot(const Reader *reader, int dimension, int tag) {
  return lookup_slot(&reader->entities, (uint64_t)dimension << 32 | (uint32_t)tag);
}

Entity *gmsh_entity(const Reader *reader, int dimension, int tag) {
  const int index = reader->entities.key ? *entity_slot(reader, dimension, tag) : NONE;
  return index == NONE ? NULL : &reader->entity[index];
}

void gmsh_read_entities(Reader *reader) {
  Scanner *in = &reader->in;
  scanner_start_data(in);
  int count[MAX_DIM + 1] = {0};
  size_t total = 0;
  for (int d = 0; d <= MAX_DIM; d++) {
    if (d < draft_dim(reader->draft))
      count[d] = scan_count(in, d == 0 ? 5 : 9);
    else
      scan_tag(in);
    total += count[d];
  }
  reader->entity = POOL_TAKE(reader->pool, Entity, total);
  if (!create_lookup(reader, &reader->entities, total)) return;
  for (int d = 0, index = 0; d < MAX_DIM; d++)
    for (int k = 0; k < count[d] && !in->failed; k++, index++) {
      reader->entity[index] = read_entity(reader, d);
      *entity_slot(reader, d, reader->entity[index].tag) = index;
    }
  scanner_skip_section(in);
}

static void read_node_number(Reader *reader, int point) {
  const int64_t number = scan_tag(&reader->in);
  int *slot = lookup_slot(&reader->points, number);
  if (*slot != NONE) scanner_refuse(&reader->in, "node %lld is given twice", (long long)number);
  *slot = point;
}

static void read_coordinates(Reader *reader) {
  Point at = ORIGIN;
  for (int d = 0; d < MAX_DIM; d++) at.x[d] = scan_real(&reader->in);
  reader->z[reader->draft->point_count] = at.x[PLANE];
  if (!reader->draft->is_solid) at.x[PLANE] = 0;
  draft_add_point(reader->draft, at);
}

static int read_dimension(Scanner *in) {
  const int dimension = scan_int(in);
  if (dimension < 0 || dimension > 3)
    scanner_refuse(in, "%d is no dimension; the file is damaged", dimension);
  return in->failed ? 0 : dimension;
}

static void read_node_list(Reader *reader, int count) {
  Scanner *in = &reader->in;
  const bool parametric = in->section[0] == 'P';
  scanner_start_data(in);
  for (int k = 0; k < count && !in->failed; k++) {
    read_node_number(reader, k);
    read_coordinates(reader);
    if (!parametric) continue;
    const int dimension = read_dimension(in);
    scan_int(in); /* the entity */
    scan_past_reals(in, dimension % 3);
  }
}

static void read_node_block(Reader *reader, int total) {
  Scanner *in = &reader->in;
  const int dimension = read_dimension(in), first = reader->draft->point_count;
  Entity *entity = gmsh_entity(reader, dimension, scan_int(in));
  const bool parametric = scan_int(in);
  const int count = scan_count(in, 4);
  if (count > total - first)
    scanner_refuse(in, "there are more than the %d nodes counted; the file is damaged", total);
  for (int k = 0; k < count && !in->failed; k++) read_node_number(reader, first + k);
  for (int k = 0; k < count && !in->failed; k++) {
    read_coordinates(reader);
    scan_past_reals(in, parametric ? dimension : 0);
  }
  if (!entity) return;
  entity->first_node = first;
  entity->node_count = reader->draft->point_count - first;
}

/* Format 4.1 starts with the numbers of blocks and of items, and the range of their tags. Returns
 * the number of items. */
static int read_heading(Scanner *in, int numbers_each, int *blocks) {
  if (in->version == 2) return scan_count(in, numbers_each);
  scanner_start_data(in);
  *blocks = scan_count(in, 4);
  const int count = scan_count(in, numbers_each);
  scan_tag(in);
  scan_tag(in);
  return count;
}

void gmsh_read_nodes(Reader *reader) {
  Scanner *in = &reader->in;
  int blocks = 0;
  const int count = read_heading(in, 4, &blocks);
  reader->z = POOL_TAKE(reader->pool, double, count);
  if (!create_lookup(reader, &reader->points, count) ||
      !reserve(reader, (DraftSize){.points = count}))
    return;
  if (in->version == 2) read_node_list(reader, count);
  for (int k = 0; k < blocks && !in->failed; k++) read_node_block(reader, count);
  reader->node_count = reader->draft->point_count;
  scanner_leave(in);
}

static bool is_pyramid(int type) { return type == 7 || type == 14 || type == 19; }

/* Gmsh's types of solids from the third order on, complete or not. */
static bool is_higher_solid(int type) {
  return (type >= 29 && type <= 33) || (type >= 71 && type <= 75) || (type >= 79 && type <= 83) ||
         (type >= 90 && type <= 131) || type == 137;
}

static ElementKind kind_of(Scanner *in, int type, long number) {
  for (size_t k = 0; k < sizeof KINDS / sizeof *KINDS; k++)
    if (KINDS[k].type == type) return KINDS[k];
  if (is_pyramid(type))
    scanner_refuse(
        in,
        "element %ld is a pyramid, which cannot be cut into hexahedra to match its "
        "neighbours; let no tetrahedra meet four-sided faces, as by leaving out Recombine",
        number);
  else if (is_higher_solid(type))
    scanner_refuse(in, "element %ld is a solid of a higher order than 2; use gmsh -order 2",
                   number);
  else
    scanner_refuse(
        in,
        "element %ld has type %d, which is of a higher order than %d or unknown; use gmsh -order 2",
        number, type, HIGHEST_ORDER);
  return KINDS[0];
}

/* The point half way along an edge of a higher order: a node, or else Lagrange's interpolant.
 * That is summed in pairs, so that both cells of the edge get the same bits. */
static int middle_of_edge(Draft *draft, ElementKind kind, const int *node, int edge) {
  static const double WEIGHT[][3] = {
      [3] = {-1.0 / 16, 9.0 / 16}, [5] = {3.0 / 256, -25.0 / 256, 150.0 / 256}};
  int along[HIGHEST_ORDER + 1] = {node[edge]};
  memcpy(along + 1, node + kind.corners + edge * (kind.order - 1), (kind.order - 1) * sizeof(int));
  along[kind.order] = node[(edge + 1) % kind.corners];
  if (kind.order % 2 == 0) return along[kind.order / 2];
  Point middle = {{0, 0}};
  for (int k = 0; 2 * k < kind.order; k++)
    middle =
        point_along(middle, WEIGHT[kind.order][k],
                    point_along(draft->point[along[k]], 1, draft->point[along[kind.order - k]]));
  return draft_add_point(draft, middle);
}

/* A cell's map is quadratic at most, so a higher order keeps its corners and its edges' middles. */
static void add_cell(Reader *reader, ElementKind kind, const int *node, long number) {
  const bool reduced = kind.order > 2;
  if (!reserve(reader, (DraftSize){.points = reduced ? kind.corners : 0, .elements = 1})) return;
  Element element = {
      .corners = kind.corners, .nodes = reduced ? kind.corners : kind.nodes, .number = number};
  memcpy(element.node, node, element.nodes * sizeof(int));
  for (int edge = 0; reduced && edge < kind.corners; edge++)
    element.node[element.nodes++] = middle_of_edge(reader->draft, kind, node, edge);
  draft_add_element(reader->draft, element);
}

static void read_element_nodes(Reader *reader, long number, int count, int *node) {
  Scanner *in = &reader->in;
  for (int k = 0; k < count; k++) {
    const int64_t tag = scan_tag(in);
    node[k] = *lookup_slot(&reader->points, tag);
    if (node[k] == NONE)
      scanner_refuse(in, "element %ld has the node %lld, which $Nodes lacks", number,
                     (long long)tag);
  }
}

/* A segment in each group of its entity, or one in none. */
static void add_facet(Reader *reader, const int *node, int corners, const Entity *entity) {
  Draft *draft = reader->draft;
  const Tags groups = entity->groups.count > 0 ? entity->groups : (Tags){1, (int[]){NONE}};
  reader->has_facets = true;
  if (!reserve(reader, (DraftSize){.segments = groups.count})) return;
  for (int k = 0; k < groups.count; k++) {
    draft_add_face(draft, node, corners, groups.tag[k]);
    draft->segment[draft->segment_count - 1].entity = entity->tag;
  }
}

/* Reads the nodes of an element, and adds it as a cell or as a facet. */
static void read_element(Reader *reader, long number, int type, const Entity *entity) {
  const ElementKind kind = kind_of(&reader->in, type, number);
  const int dim = draft_dim(reader->draft);
  if (kind.dimension > dim && !reader->in.failed) reader->met_solid = reader->in.failed = true;
  int node[MOST_NODES] = {0};
  read_element_nodes(reader, number, kind.nodes, node);
  if (kind.dimension == dim) add_cell(reader, kind, node, number);
  if (kind.dimension == dim - 1) add_facet(reader, node, kind.corners, entity);
}

/* In format 2.2, the first of an element's tags is its physical group, or 0, and the second its
 * entity. */
static void read_tagged_element(Reader *reader, long number, int type, int tags) {
  int group = tags > 0 ? abs(scan_int(&reader->in)) : 0;
  const Entity entity = {.tag = tags > 1 ? scan_int(&reader->in) : NONE,
                         .groups = {group != 0, &group}};
  for (int k = 2; k < tags; k++) scan_int(&reader->in);
  read_element(reader, number, type, &entity);
}

/* Text gives the type with each element, and binary with each run of them. */
static void read_element_list(Reader *reader, int count) {
  Scanner *in = &reader->in;
  scanner_start_data(in);
  while (count > 0 && !in->failed) {
    const long number = in->binary ? 0 : scan_tag(in);
    const int type = scan_int(in), run = in->binary ? scan_count(in, 2) : 1;
    const int tags = scan_count(in, 1);
    for (int k = 0; k < run && !in->failed; k++)
      read_tagged_element(reader, in->binary ? scan_tag(in) : number, type, tags);
    count -= run;
  }
}

static void read_element_block(Reader *reader) {
  Scanner *in = &reader->in;
  const int dimension = read_dimension(in), tag = scan_int(in);
  const Entity *listed = gmsh_entity(reader, dimension, tag), unlisted = {.tag = tag};
  const int type = scan_int(in), count = scan_count(in, 2);
  for (int k = 0; k < count && !in->failed; k++)
    read_element(reader, scan_tag(in), type, listed ? listed : &unlisted);
}

void gmsh_read_elements(Reader *reader) {
  Scanner *in = &reader->in;
  if (!reader->points.key)
    scanner_refuse(in, "no $Nodes come before $Elements; save the mesh again");
  int blocks = 0;
  const int count = read_heading(in, 2, &blocks);
  if (!reserve(reader, (DraftSize){.elements = count})) return;
  if (in->version == 2) read_element_list(reader, count);
  for (int k = 0; k < blocks && !in->failed; k++) read_element_block(reader);
  scanner_leave(in);
}
