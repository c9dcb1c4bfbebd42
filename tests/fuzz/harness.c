#include "harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "columns/monitor.h"
#include "equations/systems.h"
#include "forest/forest.h"
#include "meshgen/generate.h"
#include "run/adaptive_loop.h"
#include "run/start.h"
#include "scheme/initial.h"

enum { MOST_CELLS_TO_RUN = 100, LARGEST_REQUEST = 1 << 20 };

void require(bool condition, const char *promise, const char *details) {
  if (condition) return;
  fprintf(stderr, "broken promise: %s\n%s\n", promise, details);
  abort();
}

const char *as_file(const char *bytes, size_t size) {
  static int file = -1;
  static char path[32];
  if (file < 0) file = memfd_create("input", 0);
  snprintf(path, sizeof path, "/dev/fd/%d", file);
  require(ftruncate(file, (off_t)size) == 0 && pwrite(file, bytes, size, 0) == (ssize_t)size,
          "the input can be saved", path);
  return path;
}

static bool try_row(Simulation *simulation, Error *error) {
  Monitor *monitor = monitor_create(simulation, error);
  const bool done = monitor && monitor_row(monitor, 0, error);
  monitor_destroy(monitor);
  return done;
}

/* It starts where the state's phase allows, so that the stored arrays are used. */
static bool try_loop(Simulation *simulation, Error *error) {
  AdaptiveLoop *loop = loop_create(simulation, error);
  bool done = loop != NULL;
  if (done && simulation->phase == PHASE_RECONSTRUCTED) done = loop_estimate(loop, error);
  if (done && simulation->phase == PHASE_ESTIMATED) loop_mark(loop);
  done = done && loop_refine(loop, error);
  const double end = simulation->state.settings->time.end;
  if (done && isfinite(end) && simulation->state.time < end) done = loop_step(loop, end, error);
  done = done && loop_reconstruct(loop, error) && loop_estimate(loop, error);
  if (done) loop_mark(loop);
  loop_destroy(loop);
  return done;
}

static bool try_run(Simulation *simulation, Error *error) {
  if (simulation->phase == PHASE_MESH &&
      !(simulation_start(simulation, fields_from_case, &simulation->state, 0, error) &&
        prepare_first_step(simulation, error)))
    return false;
  return try_row(simulation, error) &&
         (simulation->phase == PHASE_DIFFERENCE || try_loop(simulation, error));
}

bool try_state(Simulation *simulation, Error *error) {
  const bool done =
      simulation && monitor_check(simulation, error) &&
      (simulation->state.mesh->cell_count > MOST_CELLS_TO_RUN || try_run(simulation, error));
  simulation_destroy(simulation);
  return done;
}

bool try_case(Case *settings, Error *error) {
  Mesh *mesh = settings ? mesh_generate(settings, error) : NULL;
  if (mesh && settings->mesh.refine > 0 && mesh->cell_count <= MOST_CELLS_TO_RUN) {
    Mesh *roots = mesh;
    mesh = mesh_refine_uniformly(roots, 1, NULL, error);
    mesh_destroy(roots);
  }
  if (!mesh) case_destroy(settings);
  return mesh && try_state(simulation_create(settings, mesh, error), error);
}

bool try_mesh_file(const char *text, const char *bytes, size_t size, Error *error) {
  Case *settings = case_parse(text, strlen(text), "case", (Overrides){0}, system_keys, error);
  require(settings, "the fuzzer's own case is sound", error->message);
  settings->mesh.file = as_file(bytes, size);
  return try_case(settings, error);
}

/* libFuzzer and the linker fix these names. */
// NOLINTBEGIN(readability-identifier-naming,bugprone-reserved-identifier,cert-dcl*)
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_reallocarray(void *array, size_t count, size_t size);
void *__wrap_reallocarray(void *array, size_t count, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  Error error = {0};
  if (!try_input((const char *)bytes, size, &error))
    require(error.status != STATUS_DONE && *error.message && !strchr(error.message, '\n'),
            "a refusal has a status and one line", error.message);
  return 0;
}

/* The library runs out of memory early. That keeps an input fast, and tries those paths too. */
static bool is_modest(size_t count, size_t size) {
  return (double)count * (double)size <= LARGEST_REQUEST;
}

void *__wrap_calloc(size_t count, size_t size) {
  return is_modest(count, size) ? __real_calloc(count, size) : NULL;
}

void *__wrap_reallocarray(void *array, size_t count, size_t size) {
  return is_modest(count, size) ? __real_reallocarray(array, count, size) : NULL;
}
// NOLINTEND(readability-identifier-naming,bugprone-reserved-identifier,cert-dcl*)
