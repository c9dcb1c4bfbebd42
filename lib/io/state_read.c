#include "io/state_file.h"

#include <string.h>

#include "equations/systems.h"
#include "io/dataset.h"
#include "io/defaults.h"
#include "io/state_contents.h"
#include "io/state_format.h"
#include "scheme/slow_flow.h"

/* What each phase rests on, as the beginnings of keys. */
static const char *const MESH_KEYS[] = {"mesh.", NULL};
static const char *const SOLUTION_KEYS[] = {"model.equations", "scheme.degree", "initial.", NULL};
static const char *const RECONSTRUCTION_KEYS[] = {"model.",   "scheme.",          "source.",
                                                  "boundary", "adapt.reference_", NULL};

typedef struct {
  Job job;
  Phase needed;
  Overrides overrides;
  bool mesh_only;
} Request;

/* A file's phase and case, and the case with the overrides. */
typedef struct {
  Phase phase;
  Case *saved, *changed;
} Heading;

static bool check_content(const Input *input, Error *error) {
  if (input->content == CONTENT_OTHER)
    return refuse(error, "this is not a state file; if it is a case file, run dyma-mesh first");
  if (input->content == CONTENT_HISTORY)
    return refuse(error, "this is a history, not a state; give a snapshot or final.nc");
  return true;
}

static bool parse_phase(const char *name, Phase *phase, Error *error) {
  for (*phase = PHASE_MESH; name && *phase <= PHASE_DIFFERENCE; ++*phase)
    if (strcmp(name, phase_name(*phase)) == 0) return true;
  return refuse(error, "the attribute " PHASE_ATTRIBUTE " is missing or unknown");
}

static bool parse_cases(const char *text, Overrides overrides, Heading *heading, Error *error) {
  if (!text) return refuse(error, "the attribute case is missing");
  heading->saved = case_parse(text, strlen(text), STORED_CASE, (Overrides){0}, system_keys, error);
  if (heading->saved)
    heading->changed = case_parse(text, strlen(text), STORED_CASE, overrides, system_keys, error);
  return heading->changed != NULL;
}

static bool read_heading(int dataset, Overrides overrides, Heading *heading, Error *error) {
  Pool pool = {0};
  Defaults defaults;
  const bool read =
      parse_phase(dataset_text(dataset, NC_GLOBAL, PHASE_ATTRIBUTE, &pool), &heading->phase,
                  error) &&
      parse_cases(dataset_text(dataset, NC_GLOBAL, "case", &pool), overrides, heading, error) &&
      defaults_read(dataset, &defaults, error);
  pool_release(&pool);
  if (!read) return false;
  case_adopt_defaults(heading->saved, defaults);
  case_adopt_defaults(heading->changed, defaults);
  return true;
}

static const char *changed_key(const Heading *heading, const char *const *prefixes) {
  const char *key = NULL;
  for (; *prefixes && !key; prefixes++)
    key = case_first_difference(heading->saved, heading->changed, *prefixes);
  return key;
}

/* Refuses the overrides, or lowers the phase to what still holds under them. */
static bool settle_phase(Heading *heading, Phase needed, Error *error) {
  const char *key = changed_key(heading, MESH_KEYS);
  if (key) return refuse(error, "the mesh rests on %s; change it with dyma-mesh", key);
  key = heading->phase > PHASE_MESH ? changed_key(heading, SOLUTION_KEYS) : NULL;
  if (key) return refuse(error, "the solution rests on %s; change it with dyma-init", key);
  const bool reconstructed =
      heading->phase >= PHASE_RECONSTRUCTED && heading->phase != PHASE_DIFFERENCE;
  key = reconstructed ? changed_key(heading, RECONSTRUCTION_KEYS) : NULL;
  if (!key) return true;
  heading->phase = PHASE_SOLUTION;
  return needed <= PHASE_SOLUTION ||
         refuse(error, "the reconstruction rests on %s; change it with dyma-reconstruct", key);
}

/* A change to one of the two reference models holds from the next step on. */
static void follow_marking(Simulation *simulation, Marking before) {
  const Marking rule = simulation->state.settings->adapt.model;
  if (rule == before || simulation->phase == PHASE_MESH) return;
  if (rule == MARK_FULL || rule == MARK_SIMPLE)
    state_set_model(&simulation->state, rule == MARK_FULL ? 1 : 0);
}

/* Takes over heading->changed if it comes to make the state. */
static Simulation *read_body(int dataset, Heading *heading, Request request, Error *error) {
  if (request.mesh_only) heading->phase = PHASE_MESH;
  if (!settle_phase(heading, request.needed, error)) return NULL;
  Mesh *mesh = read_mesh(dataset, heading->changed, request.job, error);
  if (!mesh) return NULL;
  const bool other_problem = changed_key(heading, RECONSTRUCTION_KEYS) != NULL;
  const bool other_marking = case_first_difference(heading->saved, heading->changed, "adapt.");
  const bool other_span =
      case_first_difference(heading->saved, heading->changed, "output.average_from");
  Simulation *simulation = simulation_create(heading->changed, mesh, error);
  heading->changed = NULL;
  if (!simulation || !read_arrays(dataset, simulation, heading->phase, error) ||
      !simulation_require(simulation, request.needed, error)) {
    simulation_destroy(simulation);
    return NULL;
  }
  follow_marking(simulation, heading->saved->adapt.model);
  if (other_problem || other_marking) simulation->marks.next_estimate = 0;
  if (!case_allows(simulation->state.settings, simulation->state.physics.upwinding))
    simulation->state.physics.upwinding = (Upwinding){0};
  if (other_span) simulation->averages.span = 0;
  if (other_problem) {
    simulation->bounds.levels = 0;
    forget_last_step(&simulation->controller);
    simulation->controller.accuracy = (Accuracy){0};
  }
  return simulation;
}

static Simulation *from_state_file(const Input *input, Request request, Error *error) {
  Heading heading = {0};
  Simulation *simulation = NULL;
  if (check_content(input, error) &&
      read_heading(input->dataset, request.overrides, &heading, error))
    simulation = read_body(input->dataset, &heading, request, error);
  case_destroy(heading.saved);
  case_destroy(heading.changed);
  if (ranks_agree(request.job.ranks, simulation, error)) return simulation;
  error_locate(error, "%s", input->name);
  simulation_destroy(simulation);
  return NULL;
}

static Simulation *from_path(const char *path, Request request, Error *error) {
  Input input;
  if (!input_open_on(request.job.ranks, &input, path, error)) return NULL;
  Simulation *simulation = from_state_file(&input, request, error);
  input_close(&input);
  return simulation;
}

Simulation *simulation_read_from(const Input *input, Job job, Phase needed, Overrides overrides,
                                 Error *error) {
  return from_state_file(input, (Request){.job = job, .needed = needed, .overrides = overrides},
                         error);
}

Simulation *simulation_read_for(const char *path, Job job, Phase needed, Overrides overrides,
                                Error *error) {
  return from_path(path, (Request){.job = job, .needed = needed, .overrides = overrides}, error);
}

Simulation *simulation_read(const char *path, Phase needed, Overrides overrides, Error *error) {
  return simulation_read_for(path, (Job){.work = WORK_STATE}, needed, overrides, error);
}

Simulation *simulation_read_mesh(const char *path, Overrides overrides, Error *error) {
  return from_path(
      path, (Request){.job.work = WORK_STATE, .overrides = overrides, .mesh_only = true}, error);
}
