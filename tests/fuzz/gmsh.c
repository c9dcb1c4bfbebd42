/* Gmsh's files, with and without boundaries to join. */
#include "harness.h"

#define CASE                                                                                       \
  "[model]\nequations = advection\n[initial]\nu = 1\n[boundary]\n[time]\nend = 1\n"                \
  "[mesh]\nshape = gmsh\nfile = input\n"

bool try_input(const char *bytes, size_t size, Error *error) {
  return try_mesh_file(CASE, bytes, size, error) &&
         try_mesh_file(CASE "periodic = Way in:way out\n", bytes, size, error);
}
