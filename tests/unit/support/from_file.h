/* Meshes whose mesh.file holds given bytes. The keys are further lines of the case. */
#pragma once

#include "measure.h"

/* The first gives NULL and the message; the second fails the test and ends the program. */
Mesh *mesh_of_bytes(const char *keys, const void *bytes, size_t size, Error *error);
Mesh *mesh_of_text(const char *keys, const char *text);

/* The file must be bad input, with `expected` in the message. */
void check_refused(const char *keys, const char *text, const char *expected);

void check_length(const Mesh *mesh, const char *name, double exact);
