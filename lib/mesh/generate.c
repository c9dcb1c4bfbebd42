#include "mesh/generate.h"

/* A uniform grid. An interval is a grid of one row. */
typedef struct {
  int dim;
  int cells[MAX_DIM];
  Point low, high;
  bool periodic[MAX_DIM];
  int *number;             /* of the cell in column i and row j, at i + j * cells[0] */
  int boundary[MAX_SIDES]; /* by side */
} Grid;

static Grid grid_of(const Case *settings) {
  Grid grid = {.dim = settings->mesh.shape == SHAPE_INTERVAL ? 1 : 2, .cells = {1, 1}};
  const Numbers cells = settings->mesh.cells;
  for (int d = 0; d < grid.dim; d++) {
    const Numbers range = d == 0 ? settings->mesh.x : settings->mesh.y;
    grid.cells[d] = (int)cells.value[d < cells.count ? d : 0];
    grid.low.x[d] = range.value[0];
    grid.high.x[d] = range.value[1];
    grid.periodic[d] = settings->mesh.periodic.direction[d];
  }
  return grid;
}

static MeshSize grid_size(const Grid *grid) {
  MeshSize size = {.dim = grid->dim, .cells = grid->cells[0] * grid->cells[1], .vertices = 1};
  for (int d = 0; d < grid->dim; d++) {
    size.vertices *= grid->cells[d] + 1;
    size.faces += size.cells + (grid->periodic[d] ? 0 : grid->cells[1 - d]);
    size.boundaries += grid->periodic[d] ? 0 : 2;
  }
  return size;
}

/* Numbers the cells of a square block along the Morton curve, and returns the next number. */
static int number_block(Grid *grid, int i, int j, int width, int next) {
  if (i >= grid->cells[0] || j >= grid->cells[1]) return next;
  if (width == 1) {
    grid->number[i + j * grid->cells[0]] = next;
    return next + 1;
  }
  const int half = width / 2;
  for (int k = 0; k < 4; k++)
    next = number_block(grid, i + k % 2 * half, j + k / 2 * half, half, next);
  return next;
}

/* Weighs the two ends alike, so that a symmetric range gives a symmetric grid. */
static double grid_line(const Grid *grid, int d, int i) {
  const double n = grid->cells[d];
  return (n - i) / n * grid->low.x[d] + i / n * grid->high.x[d];
}

static void place_vertices(const Grid *grid, Mesh *mesh) {
  const int row = grid->cells[0] + 1;
  for (int v = 0; v < mesh->vertex_count; v++)
    mesh->vertex[v] = (Point){{grid_line(grid, 0, v % row), grid_line(grid, 1, v / row)}};
}

static void name_boundaries(Grid *grid, Mesh *mesh) {
  static const char *const names[MAX_SIDES] = {"left", "right", "bottom", "top"};
  int count = 0;
  for (int side = 0; side < 2 * grid->dim; side++) {
    if (grid->periodic[side / 2]) continue;
    grid->boundary[side] = count;
    mesh->boundary_name[count++] = names[side];
  }
}

/* Adds a cell with its upper faces and its lower boundary faces. Returns the next free face. */
static Face *add_cell(const Grid *grid, int i, int j, Mesh *mesh, Face *face) {
  const int cell = grid->number[i + j * grid->cells[0]];
  for (int k = 0; k < mesh_corners(mesh); k++)
    mesh->cell[cell].vertex[k] = (i + k % 2) + (j + k / 2) * (grid->cells[0] + 1);
  for (int side = 0; side < mesh_sides(mesh); side++) {
    const int d = side / 2;
    int next[MAX_DIM] = {i, j};
    next[d] += side % 2 ? 1 : -1;
    if (!grid->periodic[d] && (next[d] < 0 || next[d] == grid->cells[d])) {
      *face++ = (Face){{cell, NONE}, {side, NONE}, .boundary = grid->boundary[side]};
    } else if (side % 2) {
      next[d] %= grid->cells[d];
      const int neighbour = grid->number[next[0] + next[1] * grid->cells[0]];
      *face++ = (Face){{cell, neighbour}, {side, side - 1}, .boundary = NONE};
    }
  }
  return face;
}

static bool fill_mesh(Grid *grid, Mesh *mesh, Error *error) {
  Pool scratch = {0};
  grid->number = POOL_TAKE(&scratch, int, mesh->cell_count);
  if (!pool_check(&scratch, error)) return false;
  int width = 1;
  while (width < grid->cells[0] || width < grid->cells[1]) width *= 2;
  number_block(grid, 0, 0, width, 0);
  place_vertices(grid, mesh);
  name_boundaries(grid, mesh);
  Face *face = mesh->face;
  for (int j = 0; j < grid->cells[1]; j++)
    for (int i = 0; i < grid->cells[0]; i++) face = add_cell(grid, i, j, mesh, face);
  pool_release(&scratch);
  return mesh_connect(mesh, error);
}

Mesh *mesh_generate(const Case *settings, Error *error) {
  Grid grid = grid_of(settings);
  Mesh *mesh = mesh_create(grid_size(&grid), error);
  if (mesh && fill_mesh(&grid, mesh, error)) return mesh;
  mesh_destroy(mesh);
  return NULL;
}
