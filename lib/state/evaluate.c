#include "state/evaluate.h"

void node_jets(const Space *space, Point reference, NodeJets *jets) {
  const Basis *basis = &space->basis;
  Polynomial along[MAX_DIM][MAX_N];
  int count[MAX_DIM];
  for (int d = 0; d < MAX_DIM; d++) {
    count[d] = d < space->dim ? basis->n : 1;
    for (int i = 0; i < count[d]; i++)
      along[d][i] = d < space->dim ? basis_at(basis, i, reference.x[d]) : (Polynomial){1, 0};
  }
  Jet *jet = jets->of;
  for (int k = 0; k < count[2]; k++)
    for (int j = 0; j < count[1]; j++)
      for (int i = 0; i < count[0]; i++)
        *jet++ = jet_of_product(along[0][i], along[1][j], along[2][k]);
}

Jet nodal_jet(const Space *space, const NodeJets *jets, const Vec *array, int components, int cell,
              int component) {
  Jet sum = {0};
  for (int k = 0; k < space->nodes; k++) {
    const double u =
        cell_entry(space, array, components * space->nodes, cell, component * space->nodes + k);
    sum.value += u * jets->of[k].value;
    for (int d = 0; d < MAX_DIM; d++) sum.slope[d] += u * jets->of[k].slope[d];
  }
  return sum;
}

PointState point_state(const Mapped *map, int fields, const Jet *jets) {
  PointState point = {0};
  for (int f = 0; f < fields; f++) {
    point.value[f] = jets[f].value;
    for (int k = 0; k < MAX_DIM; k++)
      point.gradient[k][f] =
          (jets[f].slope[0] * map->normal[0].x[k] + jets[f].slope[1] * map->normal[1].x[k] +
           jets[f].slope[2] * map->normal[2].x[k]) /
          map->jacobian;
  }
  return point;
}

/* As the positivity limiter has it, with the departure from the mean. */
static double constraint_near(const Physics *physics, Fields mean, Fields u, int index) {
  const Equations *equations = physics->equations;
  const double value = equations->constraint(physics, physics->dim, u, index)[0];
  return equations->departure && index == equations->constraints - 1
             ? value - equations->departure(physics, physics->dim, mean, u)[0]
             : value;
}

/* Beside a shock or a dry bed the polynomial may leave the admissible states between the nodes.
 * There it is drawn towards their mean, as the positivity limiter would. */
static void keep_admissible(const State *state, int cell, Jet *jets) {
  const Physics *physics = &state->physics;
  const Space *space = state->space;
  Fields u = {0}, mean = {0};
  for (int f = 0; f < physics->fields; f++) u.f[f] = vec_of(jets[f].value);
  const bool admitted = mask_any(physics_admits(physics, u));
  if (admitted && !physics->equations->departure) return;
  for (int k = 0; k < state_cell_width(state); k++)
    mean.f[k / space->nodes] +=
        ldexp(space->weight[k % space->nodes], -space->dim) *
        cell_entry(state->space, state->u, state_cell_width(state), cell, k);
  if (!mask_any(physics_admits(physics, mean))) return;
  if (admitted && constraint_near(physics, mean, u, physics->equations->constraints - 1) > 0)
    return;
  for (int k = 0; k < physics->equations->constraints; k++) {
    const double here = constraint_near(physics, mean, u, k),
                 of_mean = physics->equations->constraint(physics, physics->dim, mean, k)[0];
    if (here >= POSITIVITY_FLOOR * of_mean) continue;
    for (int f = 0; f < physics->fields; f++)
      u.f[f] =
          mean.f[f] + (1 - POSITIVITY_FLOOR) * of_mean / (of_mean - here) * (u.f[f] - mean.f[f]);
  }
  for (int f = 0; f < physics->fields; f++) jets[f].value = u.f[f][0];
}

static void solution_jets(const State *state, int cell, Point reference, Jet *jets) {
  const int fields = state->physics.fields;
  NodeJets basis;
  node_jets(state->space, reference, &basis);
  for (int f = 0; f < fields; f++)
    jets[f] = nodal_jet(state->space, &basis, state->u, fields, cell, f);
  keep_admissible(state, cell, jets);
}

PointState solution_at(const State *state, int cell, Point reference) {
  Jet jets[MAX_FIELDS];
  solution_jets(state, cell, reference, jets);
  const Mapped map = mesh_map(state->mesh, cell, reference);
  return point_state(&map, state->physics.fields, jets);
}

PointState solution_value_at(const State *state, int cell, Point reference) {
  Jet jets[MAX_FIELDS] = {0};
  solution_jets(state, cell, reference, jets);
  PointState point = {0};
  for (int f = 0; f < state->physics.fields; f++) point.value[f] = jets[f].value;
  return point;
}
