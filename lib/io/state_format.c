#include "io/state_format.h"

#include <assert.h>
#include <string.h>

#include "base/text.h"

const char *phase_name(Phase phase) {
  static const char *const names[] = {[PHASE_MESH] = "mesh",
                                      [PHASE_SOLUTION] = "solution",
                                      [PHASE_RECONSTRUCTED] = "reconstructed",
                                      [PHASE_ESTIMATED] = "estimated",
                                      [PHASE_MARKED] = "marked",
                                      [PHASE_DIFFERENCE] = "difference"};
  return names[phase];
}

/* The name and the meaning both start with `subject`. */
static Variable *add_for(Variables *list, const char *subject, const char *name,
                         const char *meaning, Layout layout) {
  assert(list->count < MAX_VARIABLES);
  Variable *variable = &list->of[list->count++];
  *variable = (Variable){.layout = layout};
  snprintf(variable->name, sizeof variable->name, "%s%s", subject, name);
  snprintf(variable->meaning, sizeof variable->meaning, "%s%s", subject, meaning);
  return variable;
}

static Variable *add(Variables *list, const char *name, const char *meaning, Layout layout) {
  return add_for(list, "", name, meaning, layout);
}

static Layout shown(Storage storage, Axis rows, int coordinate) {
  return (Layout){.rows = rows, .storage = storage, .first = coordinate};
}

static Layout scalar(double *value, ValueRange range) {
  return (Layout){.range = range, .storage = STORED_DOUBLES, .data = value};
}

/* Members of an array of structs. */
static Layout members(Axis rows, Axis columns, ValueRange range, Storage storage, void *first,
                      int stride) {
  return (Layout){.rows = rows,
                  .columns = columns,
                  .range = range,
                  .storage = storage,
                  .data = first,
                  .stride = stride};
}

static Layout per_cell(Vec *array, int width, int entry, ValueRange range) {
  return (Layout){.rows = AXIS_CELL,
                  .range = range,
                  .storage = STORED_BY_CELL,
                  .data = array,
                  .stride = width,
                  .first = entry};
}

static Layout at_nodes(const State *state, Vec *array, int components, int component) {
  const int nodes = state->space->nodes;
  return (Layout){.rows = AXIS_CELL,
                  .columns = AXIS_NODE,
                  .range = RANGE_FINITE,
                  .storage = STORED_BY_CELL,
                  .data = array,
                  .stride = components * nodes,
                  .first = component * nodes};
}

static Layout mean_of(Layout nodal) {
  nodal.columns = AXIS_NONE;
  nodal.storage = SHOWN_MEAN;
  return nodal;
}

static Layout on_faces(const State *state, Vec *array, int field) {
  return (Layout){.rows = AXIS_FACE,
                  .columns = AXIS_POINT,
                  .range = RANGE_FINITE,
                  .storage = STORED_BY_FACE,
                  .data = array,
                  .stride = state_face_width(state),
                  .first = field * state->space->points};
}

/* A mesh and its roots are stored alike, under two sets of names. */
typedef struct {
  const char *prefix;
  Axis cell, vertex, face;
  const GlobalIndex *cell_number, *vertex_number;
} MeshNames;

static Layout *add_named(Variables *list, MeshNames names, const char *name, const char *meaning,
                         Layout layout) {
  Variable *variable = add_for(list, names.prefix, name, "", layout);
  snprintf(variable->meaning, sizeof variable->meaning, "%s%s", meaning,
           *names.prefix ? ", in the unrefined mesh" : "");
  return &variable->layout;
}

/* A variable for each coordinate. The '?' in its name and in its meaning stands for that. */
static void add_coordinates(Variables *list, int dim, MeshNames names, const char *name,
                            const char *meaning, Layout layout) {
  for (layout.first = 0; layout.first < listed_coordinates(dim); layout.first++) {
    const bool is_lacking = layout.storage == STORED_POINTS && layout.first >= dim;
    add_named(list, names, name, meaning, is_lacking ? shown(SHOWN_ZERO, layout.rows, 0) : layout);
    Variable *added = &list->of[list->count - 1];
    *strchr(added->name, '?') = *strchr(added->meaning, '?') = "xyz"[layout.first];
  }
}

static void list_cells(Variables *list, const Mesh *mesh, MeshNames names) {
  const bool is_solid = mesh->dim == MAX_DIM;
  add_coordinates(
      list, mesh->dim, names, "vertex_?", "? of the vertex",
      members(names.vertex, AXIS_NONE, RANGE_FINITE, STORED_POINTS, mesh->vertex, sizeof(Point)));
  Layout *corners = add_named(
      list, names, "cell_vertices",
      is_solid ? "vertices of the cell: anticlockwise round one side, and then those opposite"
               : "vertices of the cell: left to right, or anticlockwise",
      members(names.cell, AXIS_CORNER, RANGE_INDEX, STORED_CORNERS, mesh->cell->vertex,
              sizeof(Cell)));
  corners->points_to = names.vertex;
  corners->number = names.vertex_number;
  if (!mesh->bulge) return;
  add_coordinates(list, mesh->dim, names, "cell_bulge_?",
                  is_solid ? "shift in ? of the middle of each side and edge, and of the centre"
                           : "shift in ? of each side's middle, and of the centre",
                  members(names.cell, AXIS_MIDDLE, RANGE_FINITE, STORED_POINTS, mesh->bulge,
                          (int)sizeof(Point) * middle_count(mesh->dim)));
}

static void list_faces(Variables *list, const Mesh *mesh, MeshNames names) {
#define MEMBER(name, member, columns, range, storage, meaning)                                     \
  add_named(list, names, name, meaning,                                                            \
            members(names.face, columns, range, storage, &mesh->face->member, sizeof(Face)))
  Layout *cells = MEMBER("face_cells", cell, AXIS_ROLE, RANGE_INDEX, STORED_INTS,
                         "cells that the face's normal leaves and enters");
  cells->points_to = names.cell;
  cells->number = names.cell_number;
  MEMBER("face_sides", side, AXIS_ROLE, RANGE_INDEX, STORED_INTS,
         "sides of those cells that the face lies on");
  if (mesh->dim < MAX_DIM)
    MEMBER("face_flipped", orientation, AXIS_NONE, RANGE_FLAG, STORED_INTS,
           "1 if those sides run opposite ways");
  else
    MEMBER("face_orientation", orientation, AXIS_NONE, RANGE_ORIENTATION, STORED_INTS,
           "4 if the second side swaps the coordinates, plus 1 and 2 if it then reverses them");
  MEMBER("face_boundary", boundary, AXIS_NONE, RANGE_INDEX, STORED_INTS,
         "line of " BOUNDARIES_ATTRIBUTE " that names the face's boundary");
  if (mesh->leaf && mesh->dim > 1)
    MEMBER("face_part", part, AXIS_NONE, RANGE_PART, STORED_INTS,
           mesh->dim < MAX_DIM
               ? "half of the second cell's side that the face covers, or 0 for all"
               : "quarter of the second cell's side that the face covers, or 0 for all");
#undef MEMBER
}

void list_mesh_variables(Variables *list, const Mesh *mesh, const GlobalIndex *vertex_number) {
  const MeshNames names = {.prefix = "",
                           .cell = AXIS_CELL,
                           .vertex = AXIS_VERTEX,
                           .face = AXIS_FACE,
                           .cell_number = mesh->piece ? mesh->piece->whole_cell : NULL,
                           .vertex_number = vertex_number};
  add_coordinates(list, mesh->dim, names, "?", "? of the cell's centre",
                  shown(SHOWN_CENTRE, AXIS_CELL, 0));
  list_cells(list, mesh, names);
  if (mesh->dim == MAX_DIM)
    add(list, CELL_SHAPE, "shape of the cell",
        (Layout){.rows = AXIS_CELL, .range = RANGE_FLAG, .storage = SHOWN_ZERO});
  list_faces(list, mesh, names);
}

void list_root_variables(Variables *list, const Mesh *mesh) {
  if (!mesh->roots) return;
  const MeshNames names = {.prefix = "root_",
                           .cell = AXIS_ROOT_CELL,
                           .vertex = AXIS_ROOT_VERTEX,
                           .face = AXIS_ROOT_FACE};
  list_cells(list, mesh->roots, names);
  list_faces(list, mesh->roots, names);
}

void list_leaf_variables(Variables *list, const Mesh *mesh) {
  if (!mesh->leaf) return;
#define MEMBER(name, member, columns, range, meaning)                                              \
  add(list, name, meaning,                                                                         \
      members(AXIS_CELL, columns, range, STORED_INTS, &mesh->leaf->member, sizeof(Leaf)))
  MEMBER("level", level, AXIS_NONE, RANGE_LEVEL, "times that the root cell was halved");
  MEMBER("cell_root", root, AXIS_NONE, RANGE_INDEX, "root cell that holds the cell");
  MEMBER("cell_position", position, AXIS_DIRECTION, RANGE_INDEX,
         "place in the root cell, counted in cells of this level");
#undef MEMBER
}

/* The order is that of the released files. */
static void list_numbers(Variables *list, Simulation *simulation) {
#define ENTRY(name, member, range, meaning)                                                        \
  add(list, name, meaning, scalar(&simulation->member, range))
  ENTRY("time", state.time, RANGE_FINITE, "time");
  ENTRY("step", state.step, RANGE_WHOLE, "number of steps taken");
  ENTRY("step_size", state.step_size, RANGE_NOT_NEGATIVE, "size of the last step");
  ENTRY("retries", controller.retries, RANGE_WHOLE,
        "number of steps that failed and were taken again");
  ENTRY("start_time", state.start_time, RANGE_FINITE, "time of the initial data");
  ENTRY("viscous_time", controller.viscous_time, RANGE_NOT_NEGATIVE,
        "integral of the viscous share over time");
  ENTRY("amplitude", state.data.amplitude, RANGE_NOT_NEGATIVE,
        "bound on the size of u that the data gives");
  ENTRY("estimated_until", indicators.until, RANGE_FINITE, "time of the last estimate");
  ENTRY("e_model", indicators.model, RANGE_FINITE, "modelling indicator E_M");
  ENTRY("e_model_dropped", indicators.model_dropped, RANGE_FINITE,
        "part of E_M from the dropped diffusion");
  ENTRY("e_disc", indicators.disc, RANGE_FINITE, "discretisation indicator E_D");
  ENTRY("e_hyperbolic", indicators.hyperbolic, RANGE_FINITE,
        "part of E_D from the hyperbolic residual");
  ENTRY("reference_density", state.reference.density, RANGE_NOT_NEGATIVE,
        "scale of density from the initial data");
  ENTRY("reference_speed", state.reference.speed, RANGE_NOT_NEGATIVE,
        "scale of speed from the initial data");
  ENTRY("reference_length", state.reference.length, RANGE_NOT_NEGATIVE,
        "scale of length from the domain");
#define LATER_ENTRY(...) ENTRY(__VA_ARGS__)->optional = true
  LATER_ENTRY("next_estimate", marks.next_estimate, RANGE_WHOLE,
              "step at which balanced wants the next estimate");
  LATER_ENTRY("estimate_interval", marks.estimate_interval, RANGE_WHOLE,
              "steps that the last marking was made for");
  LATER_ENTRY("halo_pace", marks.front_speed, RANGE_SHARE,
              "share of the highest speed that its halo allowed for");
  LATER_ENTRY("second_order_step", controller.accuracy.step[STEPPER_SSP2], RANGE_NOT_NEGATIVE,
              "longest accurate step of ssp2");
  LATER_ENTRY("stiff_step", controller.accuracy.step[STEPPER_IMEX3], RANGE_NOT_NEGATIVE,
              "longest accurate step of imex3");
  LATER_ENTRY("produced_entropy", controller.produced_entropy, RANGE_NOT_NEGATIVE,
              "entropy that the scheme has lately produced, over that of the flow");
  LATER_ENTRY("largest_entropy", controller.largest_entropy, RANGE_NOT_NEGATIVE,
              "most relative entropy that the flow has had");
  LATER_ENTRY("upwind_floor", state.physics.upwinding.floor, RANGE_SHARE,
              "least share of the impedance in the flux of a slow flow; 0 for the plain flux");
  LATER_ENTRY("upwind_stiff", state.physics.upwinding.is_stiff, RANGE_SHARE,
              "1 if that share also divides jumps in the pressure");
  LATER_ENTRY("next_review", controller.accuracy.next_review, RANGE_WHOLE,
              "step at which they are measured again");
  LATER_ENTRY("review_interval", controller.accuracy.review_interval, RANGE_WHOLE,
              "steps from the last review to the next");
  LATER_ENTRY("review_time", controller.accuracy.review_time, RANGE_NOT_NEGATIVE,
              "time of the last review");
  LATER_ENTRY("last_stepper", controller.last_stepper, RANGE_WHOLE,
              "place of the last step's stepper among the choices of scheme.stepper");
  LATER_ENTRY("implicit_loss", controller.implicit_loss, RANGE_NOT_NEGATIVE,
              "evaluations that implicit has lately cost more than another stepper");
  LATER_ENTRY("implicit_retry", controller.implicit_retry, RANGE_WHOLE,
              "step before which auto does not try implicit again");
  LATER_ENTRY("stride", state.stride, RANGE_NOT_NEGATIVE,
              "last step over that which convection allows; 0 if it was no longer");
  LATER_ENTRY("marked_stride", marks.stride, RANGE_NOT_NEGATIVE,
              "stride that the last marking was made for");
#undef LATER_ENTRY
#undef ENTRY
}

static void add_optional(Variables *list, const char *subject, const char *name,
                         const char *meaning, double *value) {
  Variable *variable = add_for(list, subject, name, "", scalar(value, RANGE_FINITE));
  snprintf(variable->meaning, sizeof variable->meaning, "%s", meaning);
  variable->optional = true;
}

/* Two of the accurate steps have older names, and lie among the numbers. */
static void list_accuracy(Variables *list, Accuracy *accuracy) {
  for (StepperKind kind = STEPPER_IMEX3; kind < STEPPER_AUTO; kind++) {
    if (kind != STEPPER_IMEX3 && kind != STEPPER_SSP2)
      add_for(list, stepper_name(kind), "_step", ", its longest accurate step",
              scalar(&accuracy->step[kind], RANGE_NOT_NEGATIVE))
          ->optional = true;
    if (kind != STEPPER_IMPLICIT)
      add_for(list, stepper_name(kind), "_measured", ", the step whose error was measured",
              scalar(&accuracy->measured[kind], RANGE_NOT_NEGATIVE))
          ->optional = true;
  }
}

static void list_data_range(Variables *list, Range *range) {
  add_optional(list, "data_", "low", "lower bound on u that the data gives", &range->low);
  add_optional(list, "data_", "high", "upper bound on u that the data gives", &range->high);
}

static void list_settling(Variables *list, const Physics *physics, Settling *last) {
  static const char *const force[MAX_DIM] = {"force_x", "force_y", "force_z"};
  const Declaration *field = physics->equations->field;
  add_optional(list, "settling_", "elapsed", "age of the run when its steadiness was last sampled",
               &last->elapsed);
  add_optional(list, "settling_", "rate", "rate of change then, in the flow's own scales",
               &last->rate);
  add_optional(list, "settling_", "distance", "distance from a steady state then, in those scales",
               &last->distance);
  for (int k = 0; k < MAX_FIELDS && field[k].name; k++)
    add_optional(list, "settling_scale_", field[k].name, "largest variation in those samples",
                 &last->variation[k]);
  for (int d = 0; d < physics->dim && d < MAX_DIM; d++)
    add_optional(list, "settling_", force[d], "force in the last sample", &last->force[d]);
}

static void list_bounds(Variables *list, BoundSums *sums) {
#define ENTRY(name, meaning)                                                                       \
  add(list, "bounding_" #name, meaning, scalar(&sums->name, RANGE_NOT_NEGATIVE))
  ENTRY(levels, "number of time levels that the bounds cover");
  ENTRY(fingerprint, "checksum of the last of those levels");
  ENTRY(step_size, "size of the step that led to it");
  ENTRY(squares, "squared initial error plus E_M and E_D, by the accurate quadrature");
  ENTRY(gradient, "largest gradient of the reconstruction so far");
  ENTRY(l2, "bound on the L2 error of the reconstruction");
  ENTRY(mass, "bound on the oscillation of the integral of that error");
  ENTRY(drift, "bound on the total of that error, on a periodic mesh");
  ENTRY(gap_l2, "L2 distance of the reconstruction from the solution");
  ENTRY(gap_mass, "oscillation of the integral of their difference");
#undef ENTRY
}

static void list_model(Variables *list, const State *state, Vec *const *model, const char *name,
                       const char *step) {
  char meaning[sizeof list->of->meaning];
  snprintf(meaning, sizeof meaning, "share of the full viscosity in the %s step", step);
  add(list, name, meaning, per_cell(model[0], 1, 0, RANGE_SHARE));
  Variable *heat = add_for(list, name, "_heat", " of heat conduction, switched apart",
                           per_cell(model[1], 1, 0, RANGE_SHARE));
  heat->stand_in = name;
  heat->omitted = !state_switches_heat_apart(state);
}

static void list_solution(Variables *list, const Simulation *simulation) {
  const State *state = &simulation->state;
  const int fields = state->physics.fields;
  list_model(list, state, state->last_model, "previous_model", "last");
  for (int f = 0; f < fields; f++) {
    const char *field = field_name(&state->physics, f);
    const Layout now = at_nodes(state, state->u, fields, f);
    add_for(list, field, "", ", cell mean", mean_of(now));
    add_for(list, field, NODES_SUFFIX, " at the nodes", now);
    add_for(list, field, "_previous", " at the nodes before the last step",
            at_nodes(state, state->previous, fields, f));
    if (simulation->settling.u)
      add_for(list, field, "_sampled", " at the nodes when steadiness was last sampled",
              at_nodes(state, simulation->settling.u, fields, f))
          ->optional = true;
    Layout mean = at_nodes(state, simulation->controller.mean.diffused, fields, f);
    mean.lanes = simulation->controller.mean.lanes;
    if (simulation->controller.mean.is_kept)
      add_for(list, field, MEAN_SUFFIX, ", its diffused variable as the last step weighed it",
              mean);
    if (simulation->controller.middle.is_kept)
      add_for(list, field, MIDDLE_SUFFIX, " at the nodes, in the middle of the last step",
              at_nodes(state, simulation->controller.middle.u, fields, f));
  }
}

static void list_reconstruction(Variables *list, const State *state, const FaceValues *faces) {
  const int fields = state->physics.fields;
  for (int f = 0; f < fields; f++) {
    const char *field = field_name(&state->physics, f);
    add_for(list, field, "_face_state", " on the faces", on_faces(state, faces->state, f));
    add_for(list, field, "_face_flux", ", convective flux", on_faces(state, faces->flux, f));
    add_for(list, field, "_face_viscous_flux", ", viscous flux with the penalty",
            on_faces(state, faces->viscous_flux, f));
    add_for(list, field, "_face_diffused", ", its diffused variable on the faces",
            on_faces(state, faces->diffused, f));
  }
  if (!physics_has_work(&state->physics)) return;
  Layout work = on_faces(state, faces->work, 0);
  work.stride = state->space->points;
  add_for(list, field_name(&state->physics, fields - 1), "_face_work", ", work of the viscous flux",
          work);
}

static void list_indicators(Variables *list, const Physics *physics, Vec *rates) {
  static const char *const meaning[RATE_COUNT] = {
      [RATE_MODEL] = "growth rate of E_M",
      [RATE_DISC] = "growth rate of E_D",
      [RATE_HYPERBOLIC] = "growth rate of the hyperbolic part of E_D",
      [RATE_IF_SIMPLE] = "growth rate of E_M without viscosity",
      [RATE_IF_SIMPLE_HEAT] = "growth rate of E_M without heat conduction",
      [RATE_NUMERICAL] = "rate of the scheme's own dissipation"};
  for (int rate = 0; rate < RATE_COUNT; rate++)
    if (rate != RATE_IF_SIMPLE_HEAT || physics->process_count > 1)
      add(list, RATE_NAMES[rate], meaning[rate], per_cell(rates, RATE_COUNT, rate, RANGE_FINITE))
          ->optional = rate == RATE_NUMERICAL;
}

static void list_difference(Variables *list, const State *state, const Difference *difference) {
  for (int q = 0; q < MAX_QUANTITIES; q++) {
    if (!difference->compared[q]) continue;
    const Layout nodal = at_nodes(state, difference->values, state->physics.quantity_count, q);
    add_for(list, state->physics.quantity[q].name, "", " difference, cell mean", mean_of(nodal));
    add_for(list, state->physics.quantity[q].name, NODES_SUFFIX, " difference at the nodes", nodal);
  }
}

void list_state_variables(Variables *list, Simulation *simulation) {
  State *state = &simulation->state;
  if (simulation->phase == PHASE_MESH) return;
  list_numbers(list, simulation);
  list_accuracy(list, &simulation->controller.accuracy);
  list_bounds(list, &simulation->bounds);
  if (state->physics.equations->has_maximum_principle) list_data_range(list, &state->data.range);
  if (!isnan(state->settings->time.steady))
    list_settling(list, &state->physics, &simulation->settling);
  add(list, "node_xi", "first reference coordinate of the node", shown(SHOWN_NODE, AXIS_NODE, 0));
  if (state->mesh->dim > 1)
    add(list, "node_eta", "second reference coordinate of the node",
        shown(SHOWN_NODE, AXIS_NODE, 1));
  if (state->mesh->dim > 2)
    add(list, "node_zeta", "third reference coordinate of the node",
        shown(SHOWN_NODE, AXIS_NODE, 2));
  list_model(list, state, state->model, "model", "next");
  if (simulation->phase == PHASE_DIFFERENCE) {
    list_difference(list, state, &simulation->difference);
    return;
  }
  list_solution(list, simulation);
  if (simulation->phase >= PHASE_RECONSTRUCTED)
    list_reconstruction(list, state, &simulation->reconstruction.faces);
  if (simulation->phase >= PHASE_ESTIMATED)
    list_indicators(list, &state->physics, simulation->indicators.rates);
  if (simulation->phase >= PHASE_MARKED)
    add(list, "refine", "1 to refine the cell, -1 to coarsen it, 0 to keep it",
        per_cell(simulation->marks.flags, 1, 0, RANGE_CHANGE));
}

void list_average_variables(Variables *list, Simulation *simulation) {
  State *state = &simulation->state;
  add(list, AVERAGED_TIME, "span of time that the averages cover, up to now",
      scalar(&simulation->averages.span, RANGE_NOT_NEGATIVE));
  const int components = average_components(state);
  for (int q = 0; q < state->physics.quantity_count; q++) {
    if (!quantity_is_listed(&state->physics, q)) continue;
    const char *name = state->physics.quantity[q].name, *mean_name = text_joined("mean_", name);
    const Layout mean = at_nodes(state, simulation->averages.values, components,
                                 average_component(state, STATISTIC_MEAN, q));
    add_for(list, mean_name, "", " over time, cell mean", mean_of(mean));
    add_for(list, mean_name, NODES_SUFFIX, " over time, at the nodes", mean);
    add_for(list, text_joined("variance_", name), NODES_SUFFIX, " over time, at the nodes",
            at_nodes(state, simulation->averages.values, components,
                     average_component(state, STATISTIC_VARIANCE, q)));
  }
}
