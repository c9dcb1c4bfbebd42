#include "from_file.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../check.h"

Mesh *mesh_of_bytes(const char *keys, const void *bytes, size_t size, Error *error) {
  char path[] = "/tmp/dyma-mesh-XXXXXX", all[256];
  const int file = mkstemp(path);
  if (file < 0 || write(file, bytes, size) != (ssize_t)size) abort();
  close(file);
  snprintf(all, sizeof all, "file = %s\n%s", path, keys);
  Mesh *mesh = mesh_or_error(all, error);
  unlink(path);
  return mesh;
}

Mesh *mesh_of_text(const char *keys, const char *text) {
  Error error;
  Mesh *mesh = mesh_of_bytes(keys, text, strlen(text), &error);
  if (!CHECK(mesh, "%s", error.message)) exit(EXIT_FAILURE);
  return mesh;
}

void check_refused(const char *keys, const char *text, const char *expected) {
  Error error = {0};
  Mesh *mesh = mesh_of_bytes(keys, text, strlen(text), &error);
  CHECK(!mesh && error.status == STATUS_BAD_INPUT && strstr(error.message, expected),
        "said \"%s\" and not \"%s\"", error.message, expected);
  mesh_destroy(mesh);
}

void check_length(const Mesh *mesh, const char *name, double exact) {
  CHECK(fabs(boundary_length(mesh, name) - exact) < 1e-11, "'%s' is %.15g long", name,
        boundary_length(mesh, name));
}
