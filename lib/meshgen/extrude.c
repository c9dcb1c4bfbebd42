#include "meshgen/extrude.h"

#include <string.h>

#include "base/vec.h"
#include "mesh/connect.h"
#include "mesh/plane.h"
#include "meshgen/spacing.h"

enum { BACK = 2 * PLANE, FRONT }; /* sides */
static const char *const END_NAME[] = {"back", "front"};

typedef struct {
  const Mesh *plane;
  int layers;
  bool wraps;
  int *cell; /* [layer][cell of the plane] */
  int count; /* of those that are numbered */
} Stack;

static int *cell_at(const Stack *stack, int flat, int layer) {
  return &stack->cell[(size_t)layer * stack->plane->cell_count + flat];
}

/* A stretch of the plane's cells or of the layers. */
typedef struct {
  int begin, end;
} Stretch;

/* Halves a block where it is longest, down to one batch of the plane in one layer. The batch above
 * then holds its neighbours lane for lane. */
static void number_block(Stack *stack, Stretch flat, Stretch layers) {
  const int cells = flat.end - flat.begin, height = layers.end - layers.begin;
  if (cells > MOST_LANES && cells > (double)height * height) {
    const int middle = flat.begin + (cells / MOST_LANES + 1) / 2 * MOST_LANES;
    number_block(stack, (Stretch){flat.begin, middle}, layers);
    number_block(stack, (Stretch){middle, flat.end}, layers);
  } else if (height > 1) {
    number_block(stack, flat, (Stretch){layers.begin, layers.begin + height / 2});
    number_block(stack, flat, (Stretch){layers.begin + height / 2, layers.end});
  } else {
    for (int c = flat.begin; c < flat.end; c++) *cell_at(stack, c, layers.begin) = stack->count++;
  }
}

/* The cells that fill no batch of the plane come last. */
static void number_cells(Stack *stack) {
  const int cells = stack->plane->cell_count, whole = cells / MOST_LANES * MOST_LANES;
  number_block(stack, (Stretch){0, whole}, (Stretch){0, stack->layers});
  number_block(stack, (Stretch){whole, cells}, (Stretch){0, stack->layers});
}

static void place_vertices(const Stack *stack, const Case *settings, Mesh *mesh) {
  const Spacing spacing =
      spacing_graded(number_along(settings->mesh.grading, PLANE), stack->layers);
  const double *z = settings->mesh.z.value;
  Point *vertex = mesh->vertex;
  for (int k = 0; k <= stack->layers; k++) {
    const double height = spacing_line(spacing, z[0], z[1], k, stack->layers);
    for (int v = 0; v < stack->plane->vertex_count; v++, vertex++) {
      *vertex = stack->plane->vertex[v];
      vertex->x[PLANE] = height;
    }
  }
}

/* The back and the front bulge as the plane cell does. */
static void curve_cell(const Point *flat, Point *bulge) {
  for (int k = 0; k < MAX_MIDDLES; k++) {
    const Point at = middle_point(MAX_DIM, k);
    if (at.x[PLANE] == 0) continue;
    const int d = at.x[0] != 0 ? 0 : at.x[1] != 0 ? 1 : PLANE;
    bulge[k] = flat[2 * d + (d < PLANE && at.x[d] > 0)];
  }
}

static void shape_cell(const Stack *stack, int flat, int layer, Mesh *mesh) {
  const Mesh *plane = stack->plane;
  const int cell = *cell_at(stack, flat, layer);
  for (int k = 0; k < MAX_CORNERS; k++)
    mesh->cell[cell].vertex[k] =
        plane->cell[flat].vertex[k % MAX_PARTS] + (layer + k / MAX_PARTS) * plane->vertex_count;
  if (plane->bulge) curve_cell(mesh_bulge(plane, flat), mesh_bulge(mesh, cell));
}

/* Adds the faces of which a cell is the minus cell, and returns the next free one. */
static Face *add_faces(const Stack *stack, int flat, int layer, Face *face) {
  const Mesh *plane = stack->plane;
  const int cell = *cell_at(stack, flat, layer);
  for (int side = 0; side < BACK; side++) {
    if (mesh_role(plane, flat, side) == PLUS) continue;
    *face = plane->face[plane->cell[flat].face[side]];
    face->cell[MINUS] = cell;
    if (face->boundary == NONE) face->cell[PLUS] = *cell_at(stack, face->cell[PLUS], layer);
    face++;
  }
  if (layer == 0 && !stack->wraps)
    *face++ = (Face){.cell = {cell, NONE}, .side = {BACK, NONE}, .boundary = plane->boundary_count};
  *face++ = stack->wraps || layer + 1 < stack->layers
                ? (Face){.cell = {cell, *cell_at(stack, flat, (layer + 1) % stack->layers)},
                         .side = {FRONT, BACK},
                         .boundary = NONE}
                : (Face){.cell = {cell, NONE},
                         .side = {FRONT, NONE},
                         .boundary = plane->boundary_count + 1};
  return face;
}

static bool name_boundaries(const Stack *stack, Mesh *mesh, Error *error) {
  const Mesh *plane = stack->plane;
  for (int b = 0; b < plane->boundary_count; b++) {
    const char *name = plane->boundary_name[b];
    if (!stack->wraps && (!strcmp(name, END_NAME[0]) || !strcmp(name, END_NAME[1])))
      return refuse(
          error, "the plane mesh has a boundary '%s', which is the name of an end in z; rename it",
          name);
    mesh->boundary_name[b] = pool_copy_text(&mesh->pool, name);
  }
  for (int end = 0; end < 2 && !stack->wraps; end++)
    mesh->boundary_name[plane->boundary_count + end] = END_NAME[end];
  return pool_check(&mesh->pool, error);
}

static bool fill_mesh(Stack *stack, const Case *settings, Mesh *mesh, Pool *scratch, Error *error) {
  const int cells = stack->plane->cell_count;
  stack->cell = POOL_TAKE(scratch, int, mesh->cell_count);
  int *place = POOL_TAKE(scratch, int, mesh->cell_count); /* in stack->cell, by cell */
  if (!pool_check(scratch, error)) return false;
  number_cells(stack);
  place_vertices(stack, settings, mesh);
  for (int k = 0; k < mesh->cell_count; k++) place[stack->cell[k]] = k;
  Face *face = mesh->face;
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    shape_cell(stack, place[cell] % cells, place[cell] / cells, mesh);
    face = add_faces(stack, place[cell] % cells, place[cell] / cells, face);
  }
  return name_boundaries(stack, mesh, error) && mesh_connect(mesh, error);
}

Mesh *mesh_extrude(const Mesh *plane, const Case *settings, Error *error) {
  Stack stack = {.plane = plane,
                 .layers = case_layers(settings),
                 .wraps = settings->mesh.periodic.direction[PLANE]};
  if ((double)plane->cell_count * stack.layers > MAX_MESH_CELLS) {
    error_set(error, STATUS_BAD_INPUT, "the mesh would have more than %d cells; use fewer layers",
              MAX_MESH_CELLS);
    return NULL;
  }
  const int cells = plane->cell_count * stack.layers;
  const MeshSize size = {.dim = MAX_DIM,
                         .cells = cells,
                         .vertices = plane->vertex_count * (stack.layers + 1),
                         .faces = plane->face_count * stack.layers + cells +
                                  (stack.wraps ? 0 : plane->cell_count),
                         .boundaries = plane->boundary_count + (stack.wraps ? 0 : 2),
                         .curved = plane->bulge};
  Mesh *mesh = mesh_create(size, error);
  Pool scratch = {0};
  const bool good = mesh && (fill_mesh(&stack, settings, mesh, &scratch, error) ||
                             failed_at(error, "%s: mesh.z", case_place(settings, "mesh.z")));
  pool_release(&scratch);
  if (good) return mesh;
  mesh_destroy(mesh);
  return NULL;
}
