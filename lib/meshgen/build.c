#include "meshgen/build.h"

#include "mesh/map.h"
#include "meshgen/order.h"
#include "meshgen/overlap.h"
#include "meshgen/seams.h"

/* A cell's corner and side for each corner and edge of an anticlockwise element. */
static const int CORNER_OF[QUADRILATERAL] = {0, 1, 3, 2};
static const int SIDE_OF[QUADRILATERAL] = {2, 1, 3, 0};

/* The mesh's numbers for the draft's elements, points and boundaries; NONE for those dropped. */
typedef struct {
  int *element; /* by cell */
  int *cell, *vertex, *boundary;
  MeshSize size;
} Numbering;

static void curve_cell(const Draft *draft, const Element *element, Mesh *mesh, int cell) {
  if (element->nodes == QUADRILATERAL) return;
  Point middle[QUADRILATERAL + 1];
  for (int k = 0; k < QUADRILATERAL; k++)
    middle[SIDE_OF[k]] = draft->point[element->node[QUADRILATERAL + k]];
  const bool has_centre = element->nodes == MAX_ELEMENT_NODES;
  middle[QUADRILATERAL] =
      has_centre ? draft->point[element->node[MAX_ELEMENT_NODES - 1]] : UNKNOWN_MIDDLE;
  mesh_curve_cell(mesh, cell, middle);
}

static bool is_valid(const Draft *draft, const Element *element, Point *where) {
  Cell cell;
  Point bulge[QUADRILATERAL + 1] = {0};
  Mesh alone = {.dim = 2, .vertex = draft->point, .cell = &cell, .bulge = bulge};
  for (int k = 0; k < QUADRILATERAL; k++) cell.vertex[CORNER_OF[k]] = element->node[k];
  curve_cell(draft, element, &alone, 0);
  return mesh_cell_is_valid(&alone, 0, where);
}

static Element mirrored(Element element) {
  static const int source[MAX_ELEMENT_NODES] = {0, 3, 2, 1, 7, 6, 5, 4, 8};
  Element mirror = element;
  for (int k = 0; k < element.nodes; k++) mirror.node[k] = element.node[source[k]];
  return mirror;
}

static bool orient(const Draft *draft, Element *element, Error *error) {
  Point where;
  if (is_valid(draft, element, &where)) return true;
  *element = mirrored(*element);
  if (is_valid(draft, element, &where)) return true;
  if (element->number == 0)
    return refuse(error,
                  "a cell is inverted or has no size near %s; try other sizes or a smaller angle, "
                  "or mesh the shape with Gmsh",
                  point_text(2, where).text);
  return refuse(
      error, "element %ld is inverted, is not convex or has no size near %s; mesh that part again",
      element->number, point_text(2, where).text);
}

/* Vertices follow the cells, and boundaries keep their order. */
static bool number_all(const Edges *edges, Numbering *numbers, Error *error) {
  Draft *draft = edges->draft;
  *numbers = (Numbering){.element = POOL_TAKE(&draft->pool, int, draft->element_count),
                         .cell = POOL_TAKE(&draft->pool, int, draft->element_count),
                         .vertex = POOL_TAKE(&draft->pool, int, draft->point_count),
                         .boundary = POOL_TAKE(&draft->pool, int, draft->boundary_count + 1),
                         .size = {.dim = 2, .cells = draft->element_count}};
  if (!pool_check(&draft->pool, error) || !order_cells(edges, numbers->element, error))
    return false;
  for (int p = 0; p < draft->point_count; p++) numbers->vertex[p] = NONE;
  for (int b = 0; b <= draft->boundary_count; b++) numbers->boundary[b] = NONE;
  MeshSize *size = &numbers->size;
  for (int cell = 0; cell < size->cells; cell++) {
    const Element *element = &draft->element[numbers->element[cell]];
    numbers->cell[numbers->element[cell]] = cell;
    size->curved |= element->nodes > QUADRILATERAL;
    for (int k = 0; k < QUADRILATERAL; k++)
      if (numbers->vertex[element->node[k]] == NONE)
        numbers->vertex[element->node[k]] = size->vertices++;
  }
  for (int edge = 0; edge < edges->count; edge++) {
    size->faces += edges->partner[edge] < edge;
    if (edges->partner[edge] == NONE) numbers->boundary[edges->boundary[edge]] = 0;
  }
  for (int b = 0; b <= draft->boundary_count; b++)
    if (numbers->boundary[b] != NONE) numbers->boundary[b] = size->boundaries++;
  return true;
}

/* Adds the faces of which a cell is the minus cell, and returns the next free one. Where it can,
 * a face points the way that the reference coordinates rise. */
static Face *add_faces(const Edges *edges, const Numbering *numbers, int cell, Face *face) {
  for (int k = 0; k < QUADRILATERAL; k++) {
    const int edge = QUADRILATERAL * numbers->element[cell] + k, partner = edges->partner[edge];
    const int side = SIDE_OF[k];
    if (partner == NONE) {
      *face++ =
          (Face){{cell, NONE}, {side, NONE}, .boundary = numbers->boundary[edges->boundary[edge]]};
      continue;
    }
    const int other = numbers->cell[partner / QUADRILATERAL];
    const int facing = SIDE_OF[partner % QUADRILATERAL];
    if (side % 2 == facing % 2 ? edge < partner : side % 2)
      *face++ =
          (Face){{cell, other},
                 {side, facing},
                 .orientation = sides_can_meet(side, facing, ALIGNED) ? ALIGNED : FIRST_REVERSED,
                 .boundary = NONE};
  }
  return face;
}

static bool fill_mesh(const Edges *edges, const Numbering *numbers, Mesh *mesh, Error *error) {
  const Draft *draft = edges->draft;
  for (int p = 0; p < draft->point_count; p++)
    if (numbers->vertex[p] != NONE) mesh->vertex[numbers->vertex[p]] = draft->point[p];
  for (int b = 0; b <= draft->boundary_count; b++)
    if (numbers->boundary[b] != NONE)
      mesh->boundary_name[numbers->boundary[b]] =
          pool_copy_text(&mesh->pool, edges_boundary_name(edges, b));
  Face *face = mesh->face;
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    const Element *element = &draft->element[numbers->element[cell]];
    for (int k = 0; k < QUADRILATERAL; k++)
      mesh->cell[cell].vertex[CORNER_OF[k]] = numbers->vertex[element->node[k]];
    curve_cell(draft, element, mesh, cell);
    face = add_faces(edges, numbers, cell, face);
  }
  return pool_check(&mesh->pool, error) && mesh_connect(mesh, error);
}

Mesh *mesh_build(Draft *draft, const Periodicity *periodic, Error *error) {
  for (int e = 0; e < draft->element_count; e++)
    if (!orient(draft, &draft->element[e], error)) return NULL;
  Edges edges;
  Numbering numbers;
  if (!edges_find(&edges, draft, error) || (draft->imported && !overlap_check(&edges, error)) ||
      !seams_join(&edges, periodic, error) || !seams_check_closed(&edges, error) ||
      !number_all(&edges, &numbers, error))
    return NULL;
  Mesh *mesh = mesh_create(numbers.size, error);
  if (mesh && fill_mesh(&edges, &numbers, mesh, error)) return mesh;
  mesh_destroy(mesh);
  return NULL;
}
