/* Each cell is a Lagrange cell with points of its own, so jumps between cells stay. The arrays
 * follow the XML as raw bytes, each after its length. */
#include "report/vtk.h"

#include <stdint.h>

#include "base/memory.h"
#include "base/text.h"
#include "columns/columns.h"
#include "io/output.h"

enum {
  VTK_LAGRANGE_CURVE = 68,
  VTK_LAGRANGE_QUADRILATERAL = 70,
  VTK_LAGRANGE_HEXAHEDRON = 72,
  VTK_DIM = 3
};

/* The points of a cell, in VTK's order. */
typedef struct {
  int count;
  Point reference[MAX_NODES];
} Lattice;

/* The parts of a cell in VTK's order: corners, edges, sides, and the inside. Along each direction a
 * part lies at the low end, at the high end, or between them. The last two edges of a hexahedron
 * are as files before version 2.1 have them; later versions swap those. */
static const char *const PARTS[MAX_DIM] = {"- + 0 ", "-- +- ++ -+ 0- +0 0+ -0 00 ",
                                           "--- +-- ++- -+- --+ +-+ +++ -++ "
                                           "0-- +0- 0+- -0- 0-+ +0+ 0++ -0+ --0 +-0 -+0 ++0 "
                                           "-00 +00 0-0 0+0 00- 00+ 000 "};

/* As the coordinates rise, the first one fastest. */
static void add_part(Lattice *lattice, int dim, int degree, const char *part) {
  int count = 1;
  for (int d = 0; d < dim; d++) count *= part[d] == '0' ? degree - 1 : 1;
  for (int k = 0; k < count; k++) {
    Point *reference = &lattice->reference[lattice->count++];
    for (int d = 0, rest = k; d < dim; d++) {
      reference->x[d] = part[d] == '-' ? -1 : 1;
      if (part[d] != '0') continue;
      const int step = 1 + rest % (degree - 1);
      reference->x[d] = 2.0 * step / degree - 1;
      rest /= degree - 1;
    }
  }
}

static Lattice lattice_of(int dim, int degree) {
  Lattice lattice = {0};
  for (const char *part = PARTS[dim - 1]; *part; part += dim + 1)
    add_part(&lattice, dim, degree, part);
  return lattice;
}

typedef struct {
  const Simulation *simulation;
  Lattice lattice;
  size_t cells, points;
  Columns at_points, in_cells;
  double *point_value, *cell_value; /* by point or cell, and column */
  Pool pool;
} Grid;

static void choose_columns(Grid *grid) {
  if (grid->simulation->phase == PHASE_MESH) {
    grid->in_cells = (Columns){1, {{"level", COLUMN_LEVEL, 0}}};
    return;
  }
  const Columns all = columns_of(grid->simulation);
  for (int k = 0; k < all.count; k++) {
    const ColumnKind kind = all.column[k].kind;
    const bool varies = kind == COLUMN_QUANTITY || kind == COLUMN_RECONSTRUCTION ||
                        column_is_average(all.column[k]);
    Columns *columns = varies ? &grid->at_points : &grid->in_cells;
    if (kind != COLUMN_POSITION) columns->column[columns->count++] = all.column[k];
  }
}

static bool sample(Grid *grid, Error *error) {
  const Mesh *mesh = grid->simulation->state.mesh;
  const int degree =
      grid->simulation->phase == PHASE_MESH ? 1 : grid->simulation->state.settings->scheme.degree;
  grid->lattice = lattice_of(mesh->dim, mesh->bulge && degree < 2 ? 2 : degree);
  grid->cells = mesh->cell_count;
  grid->points = grid->cells * grid->lattice.count;
  choose_columns(grid);
  const size_t values = grid->points * grid->at_points.count + grid->cells * grid->in_cells.count;
  if (!memory_check(need_of((double)values * sizeof(double)), "the samples", "use fewer cells",
                    error))
    return false;
  double *at_point = grid->point_value =
      POOL_TAKE(&grid->pool, double, grid->points * grid->at_points.count);
  grid->cell_value = POOL_TAKE(&grid->pool, double, grid->cells * grid->in_cells.count);
  if (!pool_check(&grid->pool, error)) return false;
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    columns_at(grid->simulation, &grid->in_cells, (Location){.cell = cell},
               &grid->cell_value[(size_t)cell * grid->in_cells.count]);
    for (int k = 0; k < grid->lattice.count; k++, at_point += grid->at_points.count)
      columns_at(grid->simulation, &grid->at_points, (Location){cell, grid->lattice.reference[k]},
                 at_point);
  }
  return true;
}

/* The grid is walked twice: to declare its arrays, and then to append them. */
typedef struct {
  FILE *stream;
  bool appending;
  uint64_t offset;
} Writer;

static void tag(const Writer *writer, const char *text) {
  if (!writer->appending) fprintf(writer->stream, "%s\n", text);
}

/* True if the caller is now to write the values. */
static bool begin_array(Writer *writer, const char *type, const char *name, int components,
                        uint64_t bytes) {
  if (writer->appending) {
    fwrite(&bytes, sizeof bytes, 1, writer->stream);
    return true;
  }
  fprintf(writer->stream,
          "<DataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\" format=\"appended\" "
          "offset=\"%ju\"/>\n",
          type, name, components, (uintmax_t)writer->offset);
  writer->offset += sizeof bytes + bytes;
  return false;
}

static void put_columns(Writer *writer, const Columns *columns, const double *value, size_t rows) {
  for (int c = 0; c < columns->count; c++) {
    if (!begin_array(writer, "Float64", columns->column[c].name, 1, rows * sizeof *value)) continue;
    for (size_t row = 0; row < rows; row++)
      fwrite_unlocked(&value[row * columns->count + c], sizeof *value, 1, writer->stream);
  }
}

static void put_vector(Writer *writer, const Grid *grid, const char *name) {
  static const char *const suffix[MAX_DIM] = {"_x", "_y", "_z"};
  const int dim = grid->simulation->state.mesh->dim;
  int column[MAX_DIM];
  for (int d = 0; d < MAX_DIM; d++) {
    column[d] = columns_find(&grid->at_points, text_joined(name, suffix[d]));
    if (d < dim && column[d] == NONE) return;
  }
  if (!begin_array(writer, "Float64", name, VTK_DIM, grid->points * sizeof(double[VTK_DIM])))
    return;
  for (size_t point = 0; point < grid->points; point++) {
    const double *value = &grid->point_value[point * grid->at_points.count];
    double vector[VTK_DIM];
    for (int d = 0; d < MAX_DIM; d++) vector[d] = d < dim ? value[column[d]] : 0;
    fwrite(vector, sizeof vector, 1, writer->stream);
  }
}

static void put_points(Writer *writer, const Grid *grid) {
  if (!begin_array(writer, "Float64", "Points", VTK_DIM, grid->points * sizeof(double[VTK_DIM])))
    return;
  for (size_t cell = 0; cell < grid->cells; cell++)
    for (int k = 0; k < grid->lattice.count; k++) {
      const Point at =
          mesh_map(grid->simulation->state.mesh, (int)cell, grid->lattice.reference[k]).at;
      fwrite(at.x, sizeof at.x, 1, writer->stream);
    }
}

static void put_sequence(Writer *writer, const char *name, int64_t first, int64_t step,
                         size_t count) {
  if (!begin_array(writer, "Int64", name, 1, count * sizeof first)) return;
  for (size_t k = 0; k < count; k++, first += step) fwrite(&first, sizeof first, 1, writer->stream);
}

static void put_cells(Writer *writer, const Grid *grid) {
  put_sequence(writer, "connectivity", 0, 1, grid->points);
  put_sequence(writer, "offsets", grid->lattice.count, grid->lattice.count, grid->cells);
  if (!begin_array(writer, "UInt8", "types", 1, grid->cells)) return;
  static const int type[MAX_DIM] = {VTK_LAGRANGE_CURVE, VTK_LAGRANGE_QUADRILATERAL,
                                    VTK_LAGRANGE_HEXAHEDRON};
  for (size_t cell = 0; cell < grid->cells; cell++)
    fputc(type[grid->simulation->state.mesh->dim - 1], writer->stream);
}

static void put_arrays(Writer *writer, const Grid *grid) {
  tag(writer, "<PointData>");
  put_columns(writer, &grid->at_points, grid->point_value, grid->points);
  put_vector(writer, grid, "velocity");
  put_vector(writer, grid, "mean_velocity");
  tag(writer, "</PointData>\n<CellData>");
  put_columns(writer, &grid->in_cells, grid->cell_value, grid->cells);
  tag(writer, "</CellData>\n<Points>");
  put_points(writer, grid);
  tag(writer, "</Points>\n<Cells>");
  put_cells(writer, grid);
  tag(writer, "</Cells>");
}

static bool print_grid(const void *context, FILE *stream, Error *error) {
  (void)error;
  const Grid *grid = context;
  fprintf(stream,
          "<?xml version=\"1.0\"?>\n"
          "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"%s\" "
          "header_type=\"UInt64\">\n"
          "<UnstructuredGrid>\n<FieldData>\n"
          "<DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" "
          "format=\"ascii\">%.17g</DataArray>\n"
          "</FieldData>\n<Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\">\n",
          __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "LittleEndian" : "BigEndian",
          grid->simulation->state.time, grid->points, grid->cells);
  put_arrays(&(Writer){.stream = stream}, grid);
  fputs("</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_", stream);
  put_arrays(&(Writer){.stream = stream, .appending = true}, grid);
  fputs("\n</AppendedData>\n</VTKFile>\n", stream);
  return true;
}

bool vtk_write(const Simulation *simulation, const char *path, Error *error) {
  Grid grid = {.simulation = simulation};
  const bool done = sample(&grid, error) && output_print(path, print_grid, &grid, error);
  pool_release(&grid.pool);
  return done;
}
