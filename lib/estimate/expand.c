#include "estimate/expand.h"

#include "estimate/reconstruct.h"
#include "mesh/contacts.h"
#include "state/variants.h"

LineBasis line_basis(const Basis *basis, CorrectionKind kind, double x) {
  const Polynomial low = correction_at(basis, kind, 0, x), high = correction_at(basis, kind, 1, x);
  LineBasis line = {{low}};
  line.of[basis->n + 1] = high;
  for (int i = 0; i < basis->n; i++) {
    const Polynomial l = basis_at(basis, i, x);
    const double a = basis->end[0][i], b = basis->end[1][i];
    line.of[i + 1] = (Polynomial){l.value - a * low.value - b * high.value,
                                  l.slope - a * low.slope - b * high.slope};
  }
  return line;
}

typedef struct {
  double of[MAX_FIELDS];
} Values;

static void add_values(Values *sum, double weight, Values term) {
  for (int f = 0; f < MAX_FIELDS; f++) sum->of[f] += weight * term.of[f];
}

/* Of point k of the tensor product of the nodes in so many dimensions. */
static double lagrange_product(const Basis *basis, int dim, int k, Point at) {
  double product = 1;
  for (int d = 0; d < dim; d++, k /= basis->n)
    product *= basis_at(basis, k % basis->n, at.x[d]).value;
  return product;
}

static Values face_state(const State *state, const Vec *face_states, int face, int point) {
  const Space *space = state->space;
  Values w = {0};
  for (int f = 0; f < state->physics.fields; f++)
    w.of[f] =
        face_entry(space, face_states, state_face_width(state), face, f * space->points + point);
  return w;
}

static Values node_values(const State *state, int cell, int node) {
  Values u = {0};
  for (int f = 0; f < state->physics.fields; f++)
    u.of[f] = cell_entry(state->space, state->u, state_cell_width(state), cell,
                         f * state->space->nodes + node);
  return u;
}

/* At a point of a side that meets no coarser cell. One that meets finer cells takes the projection
 * of their faces' states. */
static Values side_state(const State *state, const Vec *face_states, int cell, int side,
                         int point) {
  const Mesh *mesh = state->mesh;
  const int n = state->space->basis.n, role = mesh_role(mesh, cell, side);
  int index[MAX_PARTS] = {0};
  const int count = mesh_side_faces(mesh, cell, side, index);
  const Orientation to_face =
      role == MINUS ? ALIGNED : orientation_from(&mesh->face[index[0]], PLUS);

  const Halving *from = state->space->basis.from_half;
  Values sum = count == 1
                   ? face_state(state, face_states, index[0], oriented_index(to_face, n, point))
                   : (Values){0};
  for (int part = 0; part < count && count > 1; part++)
    for (int k = 0; k < state->space->points; k++) {
      const double share = from[part % 2].of[point % n][k % n] *
                           (mesh->dim == MAX_DIM ? from[part / 2].of[point / n][k / n] : 1);
      add_values(&sum, share,
                 face_state(state, face_states, index[part], oriented_index(to_face, n, k)));
    }
  if (role == PLUS) rotate_fields(&state->physics, mesh_rotation_into(mesh, cell, side), sum.of);
  return sum;
}

static Values solution_on_surface(const State *state, Location at) {
  const Space *space = state->space;
  NodeJets jets;
  node_jets(space, at.reference, &jets);
  Values sum = {0};
  for (int node = 0; node < space->nodes; node++)
    if (jets.of[node].value != 0)
      add_values(&sum, jets.of[node].value, node_values(state, at.cell, node));
  return sum;
}

/* A contact's values as the first contact has them. */
static Values as_seen_by_first(const State *state, const Contacts *contacts, int k, Values values) {
  for (; k > 0; k = contacts->reached_from[k])
    rotate_fields(&state->physics, contacts->rotation[k], values.of);
  return values;
}

/* The average of v_h over the cells that meet at a point. On the boundary it is that of the face
 * states, which carry the boundary values. */
static Values average_over(const State *state, const Vec *face_states, const Contacts *contacts) {
  const Mesh *mesh = state->mesh;
  Values sum = {0}, mean = {0};
  int count = 0;
  for (const Location *at = contacts->of; at < contacts->of + contacts->count; at++)
    for (int side = 0; side < mesh_sides(mesh); side++) {
      const int face = mesh->cell[at->cell].face[side];
      if (mesh->face[face].boundary == NONE || !lies_on_side(at->reference, side)) continue;
      const Point along = point_on_side(side, at->reference);
      for (int k = 0; k < state->space->points; k++)
        add_values(&sum, lagrange_product(&state->space->basis, mesh->dim - 1, k, along),
                   as_seen_by_first(state, contacts, (int)(at - contacts->of),
                                    face_state(state, face_states, face, k)));
      count++;
    }
  for (int k = 0; k < contacts->count && count == 0; k++)
    add_values(&sum, 1,
               as_seen_by_first(state, contacts, k, solution_on_surface(state, contacts->of[k])));
  add_values(&mean, 1.0 / (count > 0 ? count : contacts->count), sum);
  return mean;
}

/* Of a coefficient, by direction; 1 in those that the mesh lacks. */
typedef struct {
  int along[MAX_DIM];
} Index;

static int index_count(const State *state) {
  return power_of(state->space->basis.n + 2, state->space->dim);
}

static Index index_of(const State *state, int k) {
  const int size = state->space->basis.n + 2;
  Index index = {{1, 1, 1}};
  for (int d = 0; d < state->space->dim; d++, k /= size) index.along[d] = k % size;
  return index;
}

static void line_bases(const State *state, Point reference, LineBasis line[MAX_DIM]) {
  const int dim = state->space->dim;
  for (int d = 0; d < MAX_DIM; d++)
    line[d] = d < dim ? line_basis(&state->space->basis, solution_correction(dim), reference.x[d])
                      : (LineBasis){.of[1] = {1, 0}};
}

static Values coefficient(const State *state, const Vec *face_states, int cell, Index index);

/* Only the coefficients on the same side, edge or corner count there. */
static Values reconstruction_on_surface(const State *state, const Vec *face_states, Location at) {
  const int last = state->space->basis.n + 1;
  LineBasis line[MAX_DIM];
  line_bases(state, at.reference, line);
  Values sum = {0};
  for (int k = 0; k < index_count(state); k++) {
    const Index index = index_of(state, k);
    double weight = 1;
    for (int d = 0; d < state->space->dim; d++) {
      const double x = at.reference.x[d];
      weight *= fabs(x) == 1 ? index.along[d] == (x > 0) * last : line[d].of[index.along[d]].value;
    }
    if (weight != 0) add_values(&sum, weight, coefficient(state, face_states, at.cell, index));
  }
  return sum;
}

static Values coefficient(const State *state, const Vec *face_states, int cell, Index index) {
  const Mesh *mesh = state->mesh;
  const Basis *basis = &state->space->basis;
  Location at = {cell, ORIGIN};
  int ends = 0, side = 0, inner = 0; /* which counts in the directions that are at no end */
  for (int d = mesh->dim - 1; d >= 0; d--) {
    const int i = index.along[d];
    const bool at_end = i == 0 || i == basis->n + 1;
    at.reference.x[d] = at_end ? 2 * (i > 0) - 1 : basis->rule.node[i - 1];
    ends += at_end;
    if (at_end)
      side = 2 * d + (i > 0);
    else
      inner = inner * basis->n + i - 1;
  }
  if (ends == 0) return node_values(state, cell, inner);
  if (ends == 1 && (mesh->face[mesh->cell[cell].face[side]].part == WHOLE_SIDE ||
                    mesh_role(mesh, cell, side) == PLUS))
    return side_state(state, face_states, cell, side, inner);
  Contacts contacts;
  mesh_contacts(mesh, at, &contacts);
  int coarsest = 0;
  for (int k = 1; k < contacts.count; k++)
    if (mesh_leaf(mesh, contacts.of[k].cell).level <
        mesh_leaf(mesh, contacts.of[coarsest].cell).level)
      coarsest = k;
  if (coarsest == 0) return average_over(state, face_states, &contacts);
  return as_seen_by_first(state, &contacts, coarsest,
                          reconstruction_on_surface(state, face_states, contacts.of[coarsest]));
}

void expand_reconstruction(const State *state, const Vec *face_states, int cell,
                           Expansion *expansion) {
  expansion->cell = cell;
  for (int k = 0; k < index_count(state); k++) {
    const Index index = index_of(state, k);
    const Values c = coefficient(state, face_states, cell, index);
    for (int f = 0; f < MAX_FIELDS; f++)
      expansion->of[index.along[2]][index.along[1]][index.along[0]][f] = c.of[f];
  }
}

PointState reconstruction_at(const State *state, const Expansion *expansion, Point reference) {
  LineBasis line[MAX_DIM];
  line_bases(state, reference, line);
  Jet jets[MAX_FIELDS] = {0};
  for (int k = 0; k < index_count(state); k++) {
    const Index index = index_of(state, k);
    const int *i = index.along;
    const Jet basis = jet_of_product(line[0].of[i[0]], line[1].of[i[1]], line[2].of[i[2]]);
    for (int f = 0; f < state->physics.fields; f++) {
      const double c = expansion->of[i[2]][i[1]][i[0]][f];
      jets[f].value += c * basis.value;
      for (int d = 0; d < MAX_DIM; d++) jets[f].slope[d] += c * basis.slope[d];
    }
  }
  const Mapped map = mesh_map(state->mesh, expansion->cell, reference);
  return point_state(&map, state->physics.fields, jets);
}
