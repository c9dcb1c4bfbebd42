#include "columns/columns.h"

#include <string.h>

#include "base/text.h"
#include "estimate/expand.h"

static void add(Columns *columns, const char *name, ColumnKind kind, int index) {
  columns->column[columns->count++] = (Column){name, kind, index};
}

int columns_find(const Columns *columns, const char *name) {
  for (int c = 0; c < columns->count; c++)
    if (strcmp(columns->column[c].name, name) == 0) return c;
  return NONE;
}

static void add_quantity(Columns *columns, const Simulation *simulation, int quantity) {
  const State *state = &simulation->state;
  if (quantity_is_listed(&state->physics, quantity) &&
      (simulation->phase != PHASE_DIFFERENCE || simulation->difference.compared[quantity]))
    add(columns, state->physics.quantity[quantity].name, COLUMN_QUANTITY, quantity);
}

static void add_primitives(Columns *columns, const Simulation *simulation) {
  for (int q = 0; q < simulation->state.physics.quantity_count; q++)
    if (q == 0 || !simulation->state.physics.quantity[q].conserved)
      add_quantity(columns, simulation, q);
}

Columns columns_of_probe(const Simulation *simulation) {
  Columns columns = {0};
  add_primitives(&columns, simulation);
  return columns;
}

static Columns columns_of_instant(const Simulation *simulation) {
  const State *state = &simulation->state;
  Columns columns = {0};
  add(&columns, "x", COLUMN_POSITION, 0);
  add(&columns, "y", COLUMN_POSITION, 1);
  if (state->mesh->dim == MAX_DIM) add(&columns, "z", COLUMN_POSITION, 2);
  add_primitives(&columns, simulation);
  add(&columns, "model", COLUMN_MODEL, 0);
  add(&columns, "level", COLUMN_LEVEL, 0);
  if (state_switches_heat_apart(state)) add(&columns, "model_heat", COLUMN_MODEL, 1);
  for (int q = 1; q < state->physics.quantity_count; q++)
    if (state->physics.quantity[q].conserved) add_quantity(&columns, simulation, q);
  return columns;
}

static Columns columns_of_phases(const Simulation *simulation) {
  const State *state = &simulation->state;
  Columns columns = columns_of_instant(simulation);
  if (!simulation_holds(simulation, PHASE_RECONSTRUCTED)) return columns;

  for (int q = 0; q < state->physics.quantity_count; q++)
    if (state->physics.quantity[q].conserved && quantity_is_listed(&state->physics, q))
      add(&columns, text_joined(state->physics.quantity[q].name, "_hat"), COLUMN_RECONSTRUCTION, q);
  if (!simulation_holds(simulation, PHASE_ESTIMATED)) return columns;

  for (int rate = 0; rate < RATE_IF_SIMPLE + state->physics.process_count; rate++)
    add(&columns, RATE_NAMES[rate], COLUMN_RATE, rate);
  return columns;
}

/* Even before their time, so that all states of a run have the same columns. */
static Columns with_averages(Columns columns, const Simulation *simulation) {
  if (!case_asks_for_averages(simulation->state.settings) ||
      !simulation_holds(simulation, PHASE_SOLUTION))
    return columns;
  const int count = columns.count;
  for (int k = 0; k < count; k++) {
    const Column column = columns.column[k];
    if (column.kind != COLUMN_QUANTITY) continue;
    add(&columns, text_joined("mean_", column.name), COLUMN_MEAN, column.index);
    add(&columns, text_joined("rms_", column.name), COLUMN_RMS, column.index);
  }
  return columns;
}

Columns columns_of_solution(const Simulation *simulation) {
  return with_averages(columns_of_instant(simulation), simulation);
}

Columns columns_of(const Simulation *simulation) {
  return with_averages(columns_of_phases(simulation), simulation);
}

Columns columns_of_figure(const Simulation *simulation) {
  const State *state = &simulation->state;
  Columns columns = columns_of(simulation);
  bool whole = simulation->phase == PHASE_DIFFERENCE;
  for (int f = 0; f < state->physics.fields; f++)
    whole &= simulation->difference.compared[state->physics.field[f]];
  if (whole) add(&columns, "magnitude", COLUMN_MAGNITUDE, 0);
  return columns;
}

/* The polynomials of a state at a point, or a weighted sum of such samples. */
typedef struct {
  PointState solution, reconstruction;
  Quantities difference;
  Quantities statistic[STATISTIC_COUNT]; /* only those of the columns */
} Sample;

static bool has_kind(const Columns *columns, ColumnKind kind) {
  for (int k = 0; k < columns->count; k++)
    if (columns->column[k].kind == kind) return true;
  return false;
}

static bool has_polynomials(const Columns *columns) {
  return has_kind(columns, COLUMN_QUANTITY) || has_kind(columns, COLUMN_RECONSTRUCTION) ||
         has_kind(columns, COLUMN_MAGNITUDE);
}

static void sample_averages(const Simulation *simulation, const Columns *columns, Location location,
                            Sample *sample) {
  const State *state = &simulation->state;
  NodeJets jets;
  node_jets(state->space, location.reference, &jets);
  for (int k = 0; k < columns->count; k++) {
    const Column column = columns->column[k];
    if (!column_is_average(column)) continue;
    const Statistic statistic = column.kind == COLUMN_MEAN ? STATISTIC_MEAN : STATISTIC_VARIANCE;
    sample->statistic[statistic].of[column.index] =
        simulation->averages.span > 0
            ? nodal_jet(state->space, &jets, simulation->averages.values, average_components(state),
                        location.cell, average_component(state, statistic, column.index))
                  .value
            : (double)NAN;
  }
}

static void expand_if_needed(const Simulation *simulation, const Columns *columns, int cell,
                             Expansion *expansion) {
  if (has_kind(columns, COLUMN_RECONSTRUCTION))
    expand_reconstruction(&simulation->state, simulation->reconstruction.faces.state, cell,
                          expansion);
}

static Sample sample_at(const Simulation *simulation, const Columns *columns,
                        const Expansion *expansion, Location location) {
  const State *state = &simulation->state;
  Sample sample = {0};
  if (has_kind(columns, COLUMN_MEAN) || has_kind(columns, COLUMN_RMS))
    sample_averages(simulation, columns, location, &sample);
  if (!has_polynomials(columns)) return sample;
  if (simulation->phase == PHASE_DIFFERENCE) {
    NodeJets jets;
    node_jets(state->space, location.reference, &jets);
    for (int q = 0; q < MAX_QUANTITIES; q++)
      if (simulation->difference.compared[q])
        sample.difference.of[q] = nodal_jet(state->space, &jets, simulation->difference.values,
                                            state->physics.quantity_count, location.cell, q)
                                      .value;
    return sample;
  }
  sample.solution = solution_at(state, location.cell, location.reference);
  if (has_kind(columns, COLUMN_RECONSTRUCTION))
    sample.reconstruction = reconstruction_at(state, expansion, location.reference);
  return sample;
}

static void accumulate(Sample *sum, double weight, const Sample *sample) {
  for (int f = 0; f < MAX_FIELDS; f++) {
    sum->solution.value[f] += weight * sample->solution.value[f];
    sum->reconstruction.value[f] += weight * sample->reconstruction.value[f];
    for (int d = 0; d < MAX_DIM; d++)
      sum->solution.gradient[d][f] += weight * sample->solution.gradient[d][f];
  }
  for (int q = 0; q < MAX_QUANTITIES; q++) {
    sum->difference.of[q] += weight * sample->difference.of[q];
    for (int s = 0; s < STATISTIC_COUNT; s++)
      sum->statistic[s].of[q] += weight * sample->statistic[s].of[q];
  }
}

/* The polynomial of a variance may dip below 0 between the nodes. NaN stays. */
static double rms_from(double variance) { return variance < 0 ? 0 : sqrt(variance); }

static void fill(const Simulation *simulation, const Columns *columns, Location location,
                 const Sample *sample, double *value) {
  const State *state = &simulation->state;
  const Physics *physics = &state->physics;
  const Quantities quantities = simulation->phase == PHASE_DIFFERENCE
                                    ? sample->difference
                                    : quantities_of(physics, &sample->solution);
  for (int k = 0; k < columns->count; k++) {
    const int index = columns->column[k].index;
    switch (columns->column[k].kind) {
    case COLUMN_POSITION:
      value[k] = mesh_map(state->mesh, location.cell, location.reference).at.x[index];
      break;
    case COLUMN_QUANTITY:
      value[k] = quantities.of[index];
      break;
    case COLUMN_MODEL:
      value[k] = cell_entry(state->space, state->model[index], 1, location.cell, 0);
      break;
    case COLUMN_LEVEL:
      value[k] = mesh_leaf(state->mesh, location.cell).level;
      break;
    case COLUMN_RECONSTRUCTION:
      value[k] = quantities_of(physics, &sample->reconstruction).of[index];
      break;
    case COLUMN_RATE:
      value[k] =
          cell_entry(state->space, simulation->indicators.rates, RATE_COUNT, location.cell, index);
      break;
    case COLUMN_MEAN:
      value[k] = sample->statistic[STATISTIC_MEAN].of[index];
      break;
    case COLUMN_RMS:
      value[k] = rms_from(sample->statistic[STATISTIC_VARIANCE].of[index]);
      break;
    case COLUMN_MAGNITUDE:
      value[k] = 0;
      for (int f = 0; f < physics->fields; f++)
        value[k] = hypot(value[k], quantities.of[physics->field[f]]);
      break;
    }
  }
}

void columns_at(const Simulation *simulation, const Columns *columns, Location location,
                double *value) {
  Expansion expansion;
  expand_if_needed(simulation, columns, location.cell, &expansion);
  const Sample sample = sample_at(simulation, columns, &expansion, location);
  fill(simulation, columns, location, &sample, value);
}

void columns_of_cell(const Simulation *simulation, const Columns *columns, int cell,
                     double *value) {
  const Space *space = simulation->state.space;
  /* v̂ is up to two degrees higher than v_h. */
  const Rule rule =
      has_kind(columns, COLUMN_RECONSTRUCTION) ? gauss_rule(space->basis.n + 1) : space->basis.rule;
  Expansion expansion;
  expand_if_needed(simulation, columns, cell, &expansion);
  Sample sum = {0}, mean = {0};
  double size = 0;
  for (int k = 0; k < rule_size(&rule, space->dim); k++) {
    const Location node = {cell, rule_point(&rule, space->dim, k)};
    const double weight = rule_weight(&rule, space->dim, k) *
                          mesh_map(simulation->state.mesh, cell, node.reference).jacobian;
    const Sample sample = sample_at(simulation, columns, &expansion, node);
    accumulate(&sum, weight, &sample);
    size += weight;
  }
  accumulate(&mean, 1 / size, &sum);
  fill(simulation, columns, (Location){.cell = cell}, &mean, value);
}
