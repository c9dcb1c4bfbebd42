#include "draft/build.h"

#include "draft/order.h"
#include "draft/overlap.h"
#include "draft/periodic.h"
#include "mesh/connect.h"
#include "mesh/map.h"

/* The mesh's numbers for the draft's elements, points and boundaries; NONE for those dropped. */
typedef struct {
  int *element; /* by cell */
  int *cell, *vertex, *boundary;
  MeshSize size;
} Numbering;

/* Gives the place of a fault, and the sign of J at the centre. */
static bool is_valid(const Draft *draft, Element element, Point *where, bool *is_upright) {
  Cell cell;
  Point bulge[MAX_MIDDLES] = {0};
  Mesh alone = {.dim = draft_dim(draft), .vertex = draft->point, .cell = &cell, .bulge = bulge};
  element_to_cell(element, draft->point, NULL, &alone, 0);
  if (mesh_cell_is_valid(&alone, 0, where)) return true;
  *is_upright = mesh_map(&alone, 0, ORIGIN).jacobian > 0;
  return false;
}

static bool orient(Draft *draft, int e, Error *error) {
  const Element element = draft_element(draft, e);
  Point as_given, where;
  bool is_upright = false;
  if (is_valid(draft, element, &as_given, &is_upright)) return true;
  draft_set_element(draft, e, element_mirrored(element));
  if (is_valid(draft, draft_element(draft, e), &where, &is_upright)) return true;
  const PointText place =
      point_text(draft_dim(draft), draft->is_solid && !is_upright ? as_given : where);
  if (element.number == 0)
    return refuse(error,
                  "a cell is inverted or has no size near %s; try other sizes or a smaller angle, "
                  "or mesh the shape with Gmsh",
                  place.text);
  return refuse(
      error, "element %ld is inverted, is not convex or has no size near %s; mesh that part again",
      element.number, place.text);
}

/* Vertices follow the cells, and boundaries keep their order. */
static bool number_all(const Facets *facets, Numbering *numbers, Error *error) {
  Draft *draft = facets->draft;
  *numbers = (Numbering){.element = POOL_TAKE(&draft->pool, int, draft->element_count),
                         .cell = POOL_TAKE(&draft->pool, int, draft->element_count),
                         .vertex = POOL_TAKE(&draft->pool, int, draft->point_count),
                         .boundary = POOL_TAKE(&draft->pool, int, draft->boundary_count + 1),
                         .size = {.dim = draft_dim(draft), .cells = draft->element_count}};
  if (!pool_check(&draft->pool, error) || !order_cells(facets, numbers->element, error))
    return false;
  for (int p = 0; p < draft->point_count; p++) numbers->vertex[p] = NONE;
  for (int b = 0; b <= draft->boundary_count; b++) numbers->boundary[b] = NONE;
  MeshSize *size = &numbers->size;
  for (int cell = 0; cell < size->cells; cell++) {
    const Element element = draft_element(draft, numbers->element[cell]);
    numbers->cell[numbers->element[cell]] = cell;
    size->curved |= element_is_curved(element);
    for (const int *node = element.node; node < element.node + element.corners; node++)
      if (numbers->vertex[*node] == NONE) numbers->vertex[*node] = size->vertices++;
  }
  for (int facet = 0; facet < facets->count; facet++) {
    size->faces += facets->partner[facet] < facet;
    if (facets->partner[facet] == NONE) numbers->boundary[facets->boundary[facet]] = 0;
  }
  for (int b = 0; b <= draft->boundary_count; b++)
    if (numbers->boundary[b] != NONE) numbers->boundary[b] = size->boundaries++;
  return true;
}

/* Adds the faces of which a cell is the minus cell, and returns the next free one. Where it can,
 * a face points the way that the reference coordinates rise. */
static Face *add_faces(const Facets *facets, const Numbering *numbers, int cell, Face *face) {
  for (int k = 0; k < facets->each; k++) {
    const int facet = facets->each * numbers->element[cell] + k, partner = facets->partner[facet];
    const int side = facet_side(facets, facet);
    if (partner == NONE) {
      *face++ = (Face){.cell = {cell, NONE},
                       .side = {side, NONE},
                       .boundary = numbers->boundary[facets->boundary[facet]]};
      continue;
    }
    const int other = numbers->cell[partner / facets->each];
    const int facing = facet_side(facets, partner);
    if (side % 2 == facing % 2 ? facet < partner : side % 2)
      *face++ = (Face){.cell = {cell, other},
                       .side = {side, facing},
                       .orientation = facet_orientation(facets, facet),
                       .boundary = NONE};
  }
  return face;
}

static bool fill_mesh(const Facets *facets, const Numbering *numbers, Mesh *mesh, Error *error) {
  const Draft *draft = facets->draft;
  for (int p = 0; p < draft->point_count; p++)
    if (numbers->vertex[p] != NONE) mesh->vertex[numbers->vertex[p]] = draft->point[p];
  for (int b = 0; b <= draft->boundary_count; b++)
    if (numbers->boundary[b] != NONE)
      mesh->boundary_name[numbers->boundary[b]] =
          pool_copy_text(&mesh->pool, draft->boundary[b].name);
  Face *face = mesh->face;
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    element_to_cell(draft_element(draft, numbers->element[cell]), draft->point, numbers->vertex,
                    mesh, cell);
    face = add_faces(facets, numbers, cell, face);
  }
  return pool_check(&mesh->pool, error) && mesh_connect(mesh, error);
}

Mesh *mesh_build(Draft *draft, Error *error) {
  for (int e = 0; e < draft->element_count; e++)
    if (!orient(draft, e, error)) return NULL;
  Facets facets;
  Numbering numbers;
  if (!facets_find(&facets, draft, error) || (draft->imported && !overlap_check(&facets, error)) ||
      !periodic_join(&facets, error) || !check_shared_nodes(&facets, error) ||
      !number_all(&facets, &numbers, error))
    return NULL;
  Mesh *mesh = mesh_create(numbers.size, error);
  if (mesh && fill_mesh(&facets, &numbers, mesh, error)) return mesh;
  mesh_destroy(mesh);
  return NULL;
}
