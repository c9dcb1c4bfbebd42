#include "mesh/mesh.h"

Mesh *mesh_create(MeshSize size, Error *error) {
  Mesh *mesh = POOL_NEW(Mesh, error);
  if (!mesh) return NULL;
  mesh->dim = size.dim;
  mesh->cell_count = size.cells;
  mesh->vertex_count = size.vertices;
  mesh->face_count = size.faces;
  mesh->boundary_count = size.boundaries;
  mesh->vertex = POOL_TAKE(&mesh->pool, Point, size.vertices);
  mesh->vertex_twin = POOL_TAKE(&mesh->pool, int, size.vertices);
  mesh->cell = POOL_TAKE(&mesh->pool, Cell, size.cells);
  mesh->face = POOL_TAKE(&mesh->pool, Face, size.faces);
  mesh->boundary_name = POOL_TAKE(&mesh->pool, const char *, size.boundaries);
  if (size.curved)
    mesh->bulge = POOL_TAKE(&mesh->pool, Point, (size_t)size.cells * middle_count(size.dim));
  if (size.refined) mesh->leaf = POOL_TAKE(&mesh->pool, Leaf, size.cells);
  if (pool_check(&mesh->pool, error)) return mesh;
  mesh_destroy(mesh);
  return NULL;
}

void mesh_destroy(Mesh *mesh) {
  if (!mesh) return;
  mesh_destroy(mesh->roots);
  pool_release(&mesh->pool);
}
