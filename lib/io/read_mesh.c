#include "io/state_contents.h"

#include <string.h>

#include "forest/forest.h"
#include "io/dataset.h"
#include "io/read_variables.h"
#include "io/share.h"
#include "mesh/connect.h"

/* What a file says of its mesh before the variables. */
typedef struct {
  int dataset;
  const Case *settings;
  GlobalIndex cells;
  MeshSize size, of_roots; /* the first has no counts if ranks are to share its leaves */
  char *boundaries;
} Outline;

static bool read_counts(int dataset, Axis cell, Axis vertex, Axis face, MeshSize *size,
                        Error *error) {
  return read_length(dataset, cell, &size->cells, error) &&
         read_length(dataset, vertex, &size->vertices, error) &&
         read_length(dataset, face, &size->faces, error);
}

static bool read_sizes(Outline *outline, const Ranks *ranks, Error *error) {
  const int dataset = outline->dataset;
  MeshSize *size = &outline->size;
  if (!outline->boundaries)
    return refuse(error, "the attribute " BOUNDARIES_ATTRIBUTE " is missing");
  for (const char *c = outline->boundaries; *c; c++) size->boundaries += *c == '\n';
  size->refined = has_axis(dataset, AXIS_ROOT_CELL);
  const bool is_shared = ranks && size->refined;
  int corners = 0;
  if (!(is_shared || read_counts(dataset, AXIS_CELL, AXIS_VERTEX, AXIS_FACE, size, error)) ||
      !read_shared_length(dataset, AXIS_CELL, &outline->cells, error) ||
      !read_length(dataset, AXIS_CORNER, &corners, error))
    return false;
  size->dim = corners == MAX_CORNERS ? 3
              : corners == MAX_PARTS ? 2
                                     : 1; /* other lengths then fail as shapes */
  size->curved = size->dim > 1 && has_axis(dataset, AXIS_MIDDLE);
  outline->of_roots = *size;
  outline->of_roots.refined = false;
  return !size->refined || read_counts(dataset, AXIS_ROOT_CELL, AXIS_ROOT_VERTEX, AXIS_ROOT_FACE,
                                       &outline->of_roots, error);
}

/* To mesh_connect, any two sides of one shape may be a periodic pair. */
static bool check_joins(const Mesh *roots, const Periodicity *periodic, Error *error) {
  const bool wraps = periodic->direction[0] || periodic->direction[1] || periodic->direction[2] ||
                     periodic->pair_count > 0;
  if (roots->rotation && periodic->pair_count == 0)
    return refuse(error, "a face joins sides that are turned against each other");
  if (wraps && roots->dim > 1) return true;
  const int last = wraps ? roots->cell[roots->cell_count - 1].vertex[1] : NONE;
  for (int v = 0; v < roots->vertex_count; v++)
    if (roots->vertex_twin[v] != v && v != last)
      return refuse(error, "a face joins cells that do not meet, at the vertices %d and %d",
                    roots->vertex_twin[v], v);
  return true;
}

static bool connect_mesh(Mesh *mesh, const Case *settings, Error *error) {
  if (!mesh_connect(mesh, error)) return false;
  if (!mesh->roots) return check_joins(mesh, &settings->mesh.periodic, error);
  return (connect_mesh(mesh->roots, settings, error) || failed_at(error, "in its roots")) &&
         mesh_check_leaves(mesh, error);
}

/* Of that size, with its names and any roots. */
static Mesh *create_mesh(const Outline *outline, MeshSize size, Error *error) {
  Mesh *mesh = mesh_create(size, error);
  if (!mesh) return NULL;
  char *names = outline->boundaries;
  for (int b = 0; b < mesh->boundary_count; b++)
    mesh->boundary_name[b] = pool_copy_text(&mesh->pool, strsep(&names, "\n"));
  if (size.refined) mesh->roots = mesh_create(outline->of_roots, error);
  /* The roots last no longer than the mesh. */
  if (mesh->roots) mesh->roots->boundary_name = mesh->boundary_name;
  if ((mesh->roots || !size.refined) && pool_check(&mesh->pool, error)) return mesh;
  mesh_destroy(mesh);
  return NULL;
}

static Mesh *read_whole(const Outline *outline, Error *error) {
  Mesh *mesh = create_mesh(outline, outline->size, error);
  if (!mesh) return NULL;
  Variables variables = {0};
  list_mesh_variables(&variables, mesh, NULL);
  list_root_variables(&variables, mesh);
  list_leaf_variables(&variables, mesh);
  if (read_variables(outline->dataset, (Support){.mesh = mesh}, &variables, error) &&
      (connect_mesh(mesh, outline->settings, error) || failed_at(error, "impossible mesh")))
    return mesh;
  mesh_destroy(mesh);
  return NULL;
}

/* A mesh of nothing but the roots and this rank's leaves, after the one before them if any. */
static Mesh *read_leaves(const Outline *outline, Leaves *leaves, Share *share, Error *error) {
  if (!leaves_reserve(leaves, outline->cells, &share->pool, error)) return NULL;
  const int before = leaves_first(*leaves) > 0;
  MeshSize size = outline->size;
  size.cells = before + leaves->count;
  Mesh *mesh = create_mesh(outline, size, error);
  if (!mesh) return NULL;
  Variables variables = {0};
  list_root_variables(&variables, mesh);
  list_leaf_variables(&variables, mesh);
  leaves->roots = mesh->roots;
  leaves->leaf = &mesh->leaf[before];
  if (share_rows(share, AXIS_CELL, outline->cells, leaves_first(*leaves) - before, size.cells,
                 error) &&
      read_variables(outline->dataset, (Support){mesh, .share = share}, &variables, error) &&
      (((connect_mesh(mesh->roots, outline->settings, error) || failed_at(error, "in its roots")) &&
        leaves_check_order(*leaves, before ? mesh->leaf : NULL, error)) ||
       failed_at(error, "impossible mesh")))
    return mesh;
  mesh_destroy(mesh);
  return NULL;
}

/* Its cells are made afresh from the roots and the leaves. */
static Mesh *read_piece(const Outline *outline, Ranks *ranks, Error *error) {
  Share share = {0};
  Leaves leaves = {.ranks = ranks};
  const bool refined = outline->size.refined;
  Mesh *read = refined ? read_leaves(outline, &leaves, &share, error) : read_whole(outline, error);
  Mesh *mesh = NULL;
  if (ranks_agree(ranks, read, error)) {
    mesh = refined ? mesh_partition(leaves, NULL, error)
                   : mesh_refine_uniformly(read, 0, ranks, error);
    if (!mesh && error->status == STATUS_BAD_INPUT) error_locate(error, "impossible mesh");
  }
  mesh_destroy(read);
  pool_release(&share.pool);
  return mesh;
}

Mesh *read_mesh(int dataset, const Case *settings, Job job, Error *error) {
  Pool pool = {0};
  Outline outline = {dataset, settings,
                     .boundaries = dataset_text(dataset, NC_GLOBAL, BOUNDARIES_ATTRIBUTE, &pool)};
  const bool fits =
      read_sizes(&outline, job.ranks, error) &&
      footprint_check((Footprint){settings, job, outline.size.dim, (double)outline.cells,
                                  .roots = outline.of_roots.cells},
                      error);
  Mesh *mesh = !fits       ? NULL
               : job.ranks ? read_piece(&outline, job.ranks, error)
                           : read_whole(&outline, error);
  pool_release(&pool);
  return mesh;
}
