#include "estimate/expand.h"

#include "estimate/reconstruct.h"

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

/* The state w at a point of a face, with the points running as on one of its cells' sides. */
static double face_state(const State *state, int face, int role, int field, int point) {
  const Space *space = state->space;
  const bool reversed = role == PLUS && state->mesh->face[face].flipped;
  return face_entry(space, state->faces.state, state_face_width(state), face,
                    field * space->points + (reversed ? space->points - 1 - point : point));
}

static double corner_value(const State *state, int cell, int corner, int field) {
  return state
      ->corners[(size_t)state->mesh->cell[cell].vertex[corner] * state->physics.fields + field];
}

/* A side that meets finer cells takes the projection of its two faces' states. */
static double coarse_state(const State *state, int cell, int side, int field, int point) {
  const Basis *basis = &state->space->basis;
  const int faces[2] = {state->mesh->cell[cell].face[side],
                        state->mesh->cell[cell].second_face[side]};
  double sum = 0;
  for (int half = 0; half < 2; half++)
    for (int k = 0; k < basis->n; k++)
      sum += basis->from_half[half].of[point][k] * face_state(state, faces[half], PLUS, field, k);
  return sum;
}

double reconstruction_on_hanging_face(const State *state, const Face *face, int field,
                                      double along) {
  const Basis *basis = &state->space->basis;
  const int cell = face->cell[PLUS], side = face->side[PLUS];
  const LineBasis line = line_basis(basis, CORRECTION_LAGRANGE, plus_coordinate(face, along));
  double sum = 0;
  for (int end = 0; end < 2; end++)
    sum += line.of[end ? basis->n + 1 : 0].value *
           corner_value(state, cell, side_corner(side, end), field);
  for (int k = 0; k < basis->n; k++)
    sum += line.of[k + 1].value * coarse_state(state, cell, side, field, k);
  return sum;
}

static double side_value(const State *state, int cell, int side, int field, int point) {
  const int index = state->mesh->cell[cell].face[side], role = mesh_role(state->mesh, cell, side);
  const Face *face = &state->mesh->face[index];
  if (face->part == WHOLE_SIDE) return face_state(state, index, role, field, point);
  if (role == PLUS) return coarse_state(state, cell, side, field, point);
  return reconstruction_on_hanging_face(state, face, field, state->space->basis.rule.node[point]);
}

/* The coefficient of that basis: v_h at a node, a face state, or a corner value. */
static double coefficient(const State *state, int cell, int field, int i, int j) {
  const int n = state->space->basis.n;
  const bool end_x = i == 0 || i == n + 1, end_y = j == 0 || j == n + 1;
  if (end_x && end_y) return corner_value(state, cell, (i > 0) + 2 * (j > 0), field);
  if (end_x) return side_value(state, cell, i > 0, field, j - 1);
  if (end_y) return side_value(state, cell, 2 + (j > 0), field, i - 1);
  return cell_entry(state->u, state_cell_width(state), cell,
                    field * state->space->nodes + (i - 1) + n * (j - 1));
}

PointState reconstruction_at(const State *state, int cell, Point reference) {
  const Basis *basis = &state->space->basis;
  const int dim = state->mesh->dim;
  const LineBasis x = line_basis(basis, solution_correction(dim), reference.x[0]);
  const LineBasis y = dim == 2 ? line_basis(basis, solution_correction(dim), reference.x[1])
                               : (LineBasis){.of[1] = {1, 0}};
  Jet jets[MAX_FIELDS] = {0};
  for (int f = 0; f < state->physics.fields; f++)
    for (int j = dim == 2 ? 0 : 1; j <= (dim == 2 ? basis->n + 1 : 1); j++)
      for (int i = 0; i <= basis->n + 1; i++) {
        const double c = coefficient(state, cell, f, i, j);
        jets[f].value += c * x.of[i].value * y.of[j].value;
        jets[f].slope[0] += c * x.of[i].slope * y.of[j].value;
        jets[f].slope[1] += c * x.of[i].value * y.of[j].slope;
      }
  const Mapped map = mesh_map(state->mesh, cell, reference);
  return point_state(&map, state->physics.fields, jets);
}
