/* Gmsh's files, with their own links, with a thin wall, and with boundaries to join. */
#include "harness.h"

#define CASE                                                                                       \
  "[model]\nequations = advection\n[initial]\nu = 1\n[time]\nend = 1\n"                            \
  "[mesh]\nshape = gmsh\nfile = input\n"

bool try_input(const char *bytes, size_t size, Error *error) {
  try_mesh_file(CASE "[boundary.unnamed]\n", bytes, size, error);
  try_mesh_file(CASE "[boundary]\n[boundary.seam]\n", bytes, size, error);
  return try_mesh_file(CASE "[boundary]\n", bytes, size, error) &&
         try_mesh_file(CASE "periodic = Way in:way out\n[boundary]\n", bytes, size, error);
}
