#include "io/state_file.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "io/dataset.h"
#include "io/defaults.h"
#include "io/numbering.h"
#include "io/output.h"
#include "io/parallel_write.h"
#include "io/state_format.h"
#include "io/variable.h"

typedef struct {
  Dataset dataset;
  Support support;   /* of the mesh's variables: for an unrefined piece, its roots */
  Support of_arrays; /* of the rest */
  Share share;
  const GlobalIndex *vertex_number;
  Ranks *ranks;
  Variables variables;
  int first_on_mesh;     /* the variables before it define the mesh, and the rest lie on it */
  int first_on_space;    /* from it on, they are the state's arrays */
  Simulation simulation; /* a shallow copy, for the variables to point into */
  int id[MAX_VARIABLES], topology_id;
} Writer;

/* UGRID calls a cell an edge in 1D, a face in 2D and a volume in 3D, and a vertex a node. */
typedef struct {
  const char *cell, *connectivity, *dimension, *coordinates;
  const char *of_cells, *of_vertices; /* the variables that hold their coordinates */
} UgridTerms;

static const UgridTerms UGRID[MAX_DIM + 1] = {
    [1] = {"edge", "edge_node_connectivity", "edge_dimension", "edge_coordinates", "x y",
           "vertex_x vertex_y"},
    [2] = {"face", "face_node_connectivity", "face_dimension", "face_coordinates", "x y",
           "vertex_x vertex_y"},
    [3] = {"volume", "volume_node_connectivity", "volume_dimension", "volume_coordinates", "x y z",
           "vertex_x vertex_y vertex_z"}};

static const char TOPOLOGY[] = "mesh";

static void define_topology(Writer *writer) {
  Dataset *dataset = &writer->dataset;
  const int dim = writer->support.mesh->dim;
  dataset_note(dataset, nc_def_var(dataset->id, TOPOLOGY, NC_INT, 0, NULL, &writer->topology_id));
  const int id = writer->topology_id;
  dataset_put_text(dataset, id, "long_name", "topology of the mesh");
  dataset_put_text(dataset, id, "cf_role", "mesh_topology");
  dataset_put_int(dataset, id, "topology_dimension", dim);
  dataset_put_text(dataset, id, "node_coordinates", UGRID[dim].of_vertices);
  dataset_put_text(dataset, id, UGRID[dim].connectivity, "cell_vertices");
  dataset_put_text(dataset, id, UGRID[dim].dimension, axis_name(AXIS_CELL));
  dataset_put_text(dataset, id, UGRID[dim].coordinates, UGRID[dim].of_cells);
  if (dim == MAX_DIM) dataset_put_text(dataset, id, "volume_shape_type", CELL_SHAPE);
}

static void define_boundaries(Writer *writer) {
  const Mesh *mesh = writer->support.mesh;
  size_t size = 1;
  for (int b = 0; b < mesh->boundary_count; b++) size += strlen(mesh->boundary_name[b]) + 1;
  Pool pool = {0};
  char *names = POOL_TAKE(&pool, char, size), *end = names;
  if (!names) {
    dataset_note(&writer->dataset, NC_ENOMEM);
    return;
  }
  for (int b = 0; b < mesh->boundary_count; b++)
    end = stpcpy(stpcpy(end, mesh->boundary_name[b]), "\n");
  dataset_put_text(&writer->dataset, NC_GLOBAL, BOUNDARIES_ATTRIBUTE, names);
  pool_release(&pool);
}

/* Defines it on first use. */
static int dimension_of(Writer *writer, Axis axis) {
  Dataset *dataset = &writer->dataset;
  int id = -1;
  if (axis != AXIS_NONE && nc_inq_dimid(dataset->id, axis_name(axis), &id) != NC_NOERR)
    dataset_note(dataset,
                 nc_def_dim(dataset->id, axis_name(axis), axis_length(writer->support, axis), &id));
  return id;
}

/* Iris takes a mesh's coordinates only with a standard name and a unit. A case names no units, and
 * CF writes 1 for that. */
static void describe_coordinate(Dataset *dataset, int id, const char *name) {
  static const char of_vertex[] = "vertex_";
  static const char *const standard[][2] = {
      {"x", "projection_x_coordinate"}, {"y", "projection_y_coordinate"}, {"z", "altitude"}};
  if (strncmp(name, of_vertex, strlen(of_vertex)) == 0) name += strlen(of_vertex);
  for (int d = 0; d < MAX_DIM; d++) {
    if (strcmp(name, standard[d][0]) != 0) continue;
    dataset_put_text(dataset, id, "standard_name", standard[d][1]);
    dataset_put_text(dataset, id, "units", "1");
  }
}

static Support support_of(const Writer *writer, int v) {
  return v < writer->first_on_space ? writer->support : writer->of_arrays;
}

static nc_type type_of(Support support, const Layout *layout) {
  if (!layout_is_integer(layout)) return NC_DOUBLE;
  return needs_64_bit_indices(support, layout) ? NC_INT64 : NC_INT;
}

static NetcdfFormat format_of(const Writer *writer) {
  for (int v = 0; v < writer->variables.count; v++)
    if (needs_cdf5(support_of(writer, v), &writer->variables.of[v].layout)) return FORMAT_CDF5;
  return FORMAT_CDF2;
}

/* An attribute that must have its variable's type. */
static void put_index(Dataset *dataset, int id, const char *name, nc_type type, int index) {
  dataset_note(dataset, nc_put_att_int(dataset->id, id, name, type, 1, &index));
}

static void define_variable(Writer *writer, int v) {
  Dataset *dataset = &writer->dataset;
  const Variable *variable = &writer->variables.of[v];
  const Layout *layout = &variable->layout;
  const nc_type type = type_of(support_of(writer, v), layout);
  int dimensions[2];
  dimensions[0] = dimension_of(writer, layout->rows);
  dimensions[1] = dimension_of(writer, layout->columns);
  dataset_note(dataset, nc_def_var(dataset->id, variable->name, type, layout_rank(layout),
                                   dimensions, &writer->id[v]));
  const int id = writer->id[v];
  dataset_put_text(dataset, id, "long_name", variable->meaning);
  describe_coordinate(dataset, id, variable->name);
  if (layout->range == RANGE_INDEX) put_index(dataset, id, "_FillValue", type, NONE);
  if (strcmp(variable->name, CELL_SHAPE) == 0) {
    dataset_put_text(dataset, id, "cf_role", "volume_shape_type");
    dataset_put_int(dataset, id, "flag_values", 0);
    dataset_put_text(dataset, id, "flag_meanings", "hexahedron");
  }
  if (layout->storage == STORED_CORNERS && layout->rows == AXIS_CELL) {
    dataset_put_text(dataset, id, "cf_role", UGRID[writer->support.mesh->dim].connectivity);
    put_index(dataset, id, "start_index", type, 0);
  }
}

/* Ties a variable with one value per cell or vertex to the mesh. */
static void locate_variable(Writer *writer, int v) {
  const Layout *layout = &writer->variables.of[v].layout;
  const bool on_cells = layout->rows == AXIS_CELL;
  if (layout->columns != AXIS_NONE || !(on_cells || layout->rows == AXIS_VERTEX)) return;
  Dataset *dataset = &writer->dataset;
  const int id = writer->id[v];
  dataset_put_text(dataset, id, "mesh", TOPOLOGY);
  dataset_put_text(dataset, id, "location",
                   on_cells ? UGRID[writer->support.mesh->dim].cell : "node");
  dataset_put_text(dataset, id, "coordinates",
                   on_cells ? UGRID[writer->support.mesh->dim].of_cells
                            : UGRID[writer->support.mesh->dim].of_vertices);
}

static void put_variable(Writer *writer, int v) {
  Dataset *dataset = &writer->dataset;
  const Layout *layout = &writer->variables.of[v].layout;
  const Support support = support_of(writer, v);
  Slab slab = {0};
  while (dataset->status == NC_NOERR && slab_advance(&slab, support, layout)) {
    slab_load(&slab, support, layout);
    dataset->status =
        nc_put_vara_double(dataset->id, writer->id[v], slab.start, slab.count, slab.value);
  }
}

static void list_variables(Writer *writer) {
  Variables *variables = &writer->variables;
  list_mesh_variables(variables, writer->support.mesh, writer->vertex_number);
  list_root_variables(variables, writer->support.mesh);
  writer->first_on_mesh = variables->count;
  list_leaf_variables(variables, writer->support.mesh);
  writer->first_on_space = variables->count;
  list_state_variables(variables, &writer->simulation);
  if (writer->simulation.averages.span > 0) list_average_variables(variables, &writer->simulation);
}

static void define_dataset(Writer *writer, int descriptor) {
  const Case *settings = writer->simulation.state.settings;
  Dataset *dataset = &writer->dataset;
  *dataset = dataset_create(descriptor, format_of(writer), CONTENT_STATE, case_text(settings));
  dataset_put_text(dataset, NC_GLOBAL, PHASE_ATTRIBUTE, phase_name(writer->simulation.phase));
  defaults_write(dataset, settings);
  define_boundaries(writer);
  define_topology(writer);
  for (int v = 0; v < writer->variables.count; v++) {
    if (writer->variables.of[v].omitted) continue;
    define_variable(writer, v);
    if (v >= writer->first_on_mesh) locate_variable(writer, v);
  }
  dataset_note(dataset, nc_enddef(dataset->id));
  dataset_note(dataset, nc_put_var_int(dataset->id, writer->topology_id, &(int){0}));
}

static bool is_shared(const Writer *writer, int v) {
  return layout_is_shared(support_of(writer, v), &writer->variables.of[v].layout);
}

/* The header, and the variables that this process has whole. */
static bool write_unshared(Writer *writer, const Output *output, Error *error) {
  define_dataset(writer, output->draft);
  for (int v = 0; v < writer->variables.count; v++)
    if (!writer->variables.of[v].omitted && !is_shared(writer, v)) put_variable(writer, v);
  dataset_close(&writer->dataset);
  return dataset_check(&writer->dataset, output->name, error);
}

/* Only the leading rank has begun the output. It reserves the room first, so that a full disk
 * shows before the ranks write. */
static bool write_shared(const Writer *writer, Output *output, Error *error) {
  Ranks *ranks = writer->ranks;
  const bool leads = ranks_lead(ranks);
  if (!ranks_agree(ranks, !leads || output_reserve(output, error), error)) return false;
  SharedVariable shared[MAX_VARIABLES];
  int count = 0;
  for (int v = 0; v < writer->variables.count; v++) {
    const Variable *variable = &writer->variables.of[v];
    if (!variable->omitted && is_shared(writer, v))
      shared[count++] = (SharedVariable){variable->name, support_of(writer, v), &variable->layout};
  }
  ranks_broadcast(ranks, output->temporary, sizeof output->temporary);
  assert(write_in_parallel && "the tool is among the Makefile's PARALLEL_TOOLS");
  return write_in_parallel(ranks, output->temporary, shared, count, error) ||
         (leads && failed_at(error, "cannot write %s", output->name));
}

/* One that all ranks see. */
static const char *spare_folder(const Ranks *ranks) {
  const char *local = getenv("TMPDIR");
  if (ranks->on_machine < ranks->count) return ".";
  return local && *local ? local : P_tmpdir;
}

static bool begin(Output *output, const char *path, const Ranks *ranks, Error *error) {
  return ranks ? output_begin_named(output, path, spare_folder(ranks), error)
               : output_begin(output, path, error);
}

static bool find_supports(Writer *writer, Error *error) {
  const State *state = &writer->simulation.state;
  const Mesh *mesh = state->mesh;
  writer->support = writer->of_arrays =
      (Support){mesh, state->space, mesh->piece ? &writer->share : NULL};
  if (!mesh->piece) return true;
  if (!share_cells(&writer->share, mesh, error)) return false;
  if (mesh_cell_total(mesh) == mesh->roots->cell_count) {
    writer->support = (Support){mesh->roots, state->space, NULL};
    return share_root_faces(&writer->share, mesh, true, error);
  }
  writer->vertex_number = share_faces_and_vertices(&writer->share, mesh, error);
  return writer->vertex_number;
}

static bool write_all(Writer *writer, const char *path, Error *error) {
  Ranks *ranks = writer->ranks;
  const bool leads = ranks_lead(ranks);
  Output output = {0};
  if (!ranks_agree(ranks, find_supports(writer, error), error) ||
      !ranks_agree(ranks, !leads || begin(&output, path, ranks, error), error))
    return false;
  list_variables(writer);
  if (ranks_agree(ranks, !leads || write_unshared(writer, &output, error), error) &&
      (!ranks || write_shared(writer, &output, error)))
    return ranks_agree(ranks, !leads || output_commit(&output, error), error);
  if (leads) output_discard(&output);
  return false;
}

bool simulation_write(const Simulation *simulation, const char *path, Error *error) {
  Writer writer = {.ranks = mesh_ranks(simulation->state.mesh), .simulation = *simulation};
  const bool written = write_all(&writer, path, error);
  pool_release(&writer.share.pool);
  return written;
}
