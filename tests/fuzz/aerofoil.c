/* An aerofoil's coordinates, and the mesh round them. */
#include "harness.h"

static const char CASE[] = "[model]\nequations = advection\n"
                           "[mesh]\nshape = aerofoil\nfile = input\nx = -1/2, 3/2\ny = -1/2, 1/2\n"
                           "cells = 16\ngrowth = 2\n"
                           "[initial]\nu = 1\n[boundary]\n[time]\nend = 1\n";

bool try_input(const char *bytes, size_t size, Error *error) {
  return try_mesh_file(CASE, bytes, size, error);
}
