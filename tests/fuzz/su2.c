/* SU2's files, with and without a thin wall. */
#include "harness.h"

#define CASE                                                                                       \
  "[model]\nequations = advection\n[initial]\nu = 1\n[time]\nend = 1\n[mesh]\nfile = "             \
  "input\n[boundary]\n"

bool try_input(const char *bytes, size_t size, Error *error) {
  return try_mesh_file(CASE, bytes, size, error) &&
         try_mesh_file(CASE "[boundary.a_fin]\n", bytes, size, error);
}
