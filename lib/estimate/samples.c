#include "estimate/samples.h"

#include "estimate/reconstruct.h"

void lattice_create(Lattice *lattice, const State *state) {
  const Basis *basis = &state->space->basis;
  const int dim = state->mesh->dim;
  /* Exact for Burgers' R_H² on a parallelogram. 1D also looks for extrema, and takes all it can. */
  const Rule gauss = gauss_rule(dim == 1 ? MAX_RULE - 2 : 2 * basis->n + 3);
  *lattice = (Lattice){state, .rule = {gauss.count + 2, .node = {-1}},
                       .rows = dim == 1 ? 1 : gauss.count + 2};
  lattice->rule.node[gauss.count + 1] = 1;
  for (int k = 0; k < gauss.count; k++) {
    lattice->rule.node[k + 1] = gauss.node[k];
    lattice->rule.weight[k + 1] = gauss.weight[k];
  }
  for (int i = 0; i < lattice->rule.count; i++) {
    const double x = lattice->rule.node[i], half = (x + 1) / 2;
    lattice->solution[i] = line_basis(basis, solution_correction(dim), x);
    lattice->flux[i] = line_basis(basis, CORRECTION_LAGRANGE, x);
    for (int k = 0; k < basis->n; k++) lattice->nodal[i][k] = basis_at(basis, k, x).value;
    for (int k = 0; k < gauss.count; k++)
      for (int m = 0; m < gauss.count; m++)
        lattice->integral[i][k + 1] +=
            half * gauss.weight[m] * rule_lagrange(&gauss, k, half * (gauss.node[m] + 1) - 1).value;
  }
}

void sample_geometry(const Lattice *lattice, int batch, int row, bool positions,
                     SampleGeometry *geometry) {
  const Space *space = lattice->state->space;
  const bool varies = positions || space->batch[batch].stride;
  if (row > 0 && !varies) return;
  for (int i = 0; i < lattice->rule.count; i++) {
    if (i > 0 && !varies) geometry[i] = geometry[0];
    for (int lane = 0; lane < LANES && (i == 0 || varies); lane++) {
      const Point reference = {{lattice->rule.node[i], lattice->rule.node[row]}};
      const Mapped map = mesh_map(space->mesh, space_cell(space, batch, lane), reference);
      geometry[i].jacobian[lane] = map.jacobian;
      for (int d = 0; d < PLANE; d++) {
        geometry[i].at[d][lane] = map.at.x[d];
        for (int k = 0; k < PLANE; k++) {
          geometry[i].tangent[d][k][lane] = map.tangent[d].x[k];
          geometry[i].normal[d][k][lane] = map.normal[d].x[k];
        }
      }
    }
  }
}

/* Puts one line's nodal values between its two ends. */
static void fill_line(Spec spec, const Vec *nodal, Vec low, Vec high, int d, int line,
                      Vec *coefficients) {
  coefficients[0] = low;
  coefficients[spec.n + 1] = high;
  for (int i = 0; i < spec.n; i++) coefficients[i + 1] = nodal[line_node(spec, d, line, i)];
}

void solution_coefficients(const Lattice *lattice, const Control *control, int batch,
                           Coefficients *c) {
  const Space *space = lattice->state->space;
  const Spec spec = spec_of(NULL, space->dim, space->basis.n, 1);
  SideValues w;
  gather_sides(spec, space, batch, control->face_state, spec.points, &w);
  for (int line = 0; line < spec.points; line++)
    fill_line(spec, &control->u[nodal_offset(spec, batch)], w.on[0][line], w.on[1][line], 0, line,
              c->of[line + 1]);
  for (int end = 0; end < 2 && spec.dim == 2; end++) {
    Vec *edge = c->of[end ? spec.n + 1 : 0];
    for (int i = 0; i < spec.n; i++) edge[i + 1] = w.on[2 + end][i];
    for (int lane = 0; lane < LANES; lane++) {
      const int *vertex = &space->mesh->cell[space_cell(space, batch, lane)].vertex[2 * end];
      edge[0][lane] = control->corners[vertex[0]];
      edge[spec.n + 1][lane] = control->corners[vertex[1]];
    }
  }
}

void sample_solution(const Lattice *lattice, const Coefficients *c, int row,
                     const SampleGeometry *geometry, Sample *samples) {
  const int size = lattice->state->space->basis.n + 2, dim = lattice->state->space->dim;
  Vec value[MAX_N + 2], upwards[MAX_N + 2];
  for (int k = 0; k < size; k++) {
    value[k] = dim == 1 ? c->of[1][k] : vec_of(0);
    upwards[k] = vec_of(0);
    for (int j = 0; j < size && dim == 2; j++) {
      value[k] += lattice->solution[row].of[j].value * c->of[j][k];
      upwards[k] += lattice->solution[row].of[j].slope * c->of[j][k];
    }
  }
  for (int i = 0; i < lattice->rule.count; i++) {
    Vec sum = vec_of(0), slope[PLANE] = {0};
    for (int k = 0; k < size; k++) {
      const Polynomial basis = lattice->solution[i].of[k];
      sum += basis.value * value[k];
      slope[0] += basis.slope * value[k];
      slope[1] += basis.value * upwards[k];
    }
    samples[i].value = sum;
    for (int k = 0; k < PLANE; k++)
      samples[i].vector[k] =
          (slope[0] * geometry[i].normal[0][k] + slope[1] * geometry[i].normal[1][k]) /
          geometry[i].jacobian;
  }
}

void flux_coefficients(const Lattice *lattice, const FluxLevel *level, int batch, Coefficients *c) {
  const Space *space = lattice->state->space;
  const Spec spec = spec_of(NULL, space->dim, space->basis.n, 1);
  SideFluxes sides;
  gather_fluxes(spec, space, batch, level->faces, spec.points, &sides);
  for (int d = 0; d < spec.dim; d++)
    for (int line = 0; line < spec.points; line++)
      fill_line(spec, &level->nodal[d][nodal_offset(spec, batch)],
                side_flux(spec, &sides, 2 * d, 0, line),
                side_flux(spec, &sides, 2 * d + 1, 0, line), d, line, c[d].of[line]);
}

/* The flux through a line ξ_d = const and its derivative across that line, at the lattice's points
 * `along` in direction d and `across` in the other. */
static void add_flux(const Lattice *lattice, const Coefficients *c, int along, int across,
                     Vec *flux, Vec *derivative) {
  const Spec spec = state_spec(lattice->state);
  for (int line = 0; line < spec.points; line++) {
    const double share = spec.dim == 1 ? 1 : lattice->nodal[across][line];
    for (int k = 0; k < spec.n + 2; k++) {
      *flux += share * lattice->flux[along].of[k].value * c->of[line][k];
      *derivative += share * lattice->flux[along].of[k].slope * c->of[line][k];
    }
  }
}

/* By Piola's transform, which keeps the normal components continuous. */
void sample_flux(const Lattice *lattice, const Coefficients *c, int row,
                 const SampleGeometry *geometry, Sample *samples) {
  for (int i = 0; i < lattice->rule.count; i++) {
    Vec flux[PLANE] = {0}, divergence = vec_of(0);
    add_flux(lattice, &c[0], i, row, &flux[0], &divergence);
    if (lattice->rows > 1) add_flux(lattice, &c[1], row, i, &flux[1], &divergence);
    const Vec inverse = 1 / geometry[i].jacobian;
    samples[i].value = inverse * divergence;
    for (int k = 0; k < PLANE; k++)
      samples[i].vector[k] =
          inverse * (flux[0] * geometry[i].tangent[0][k] + flux[1] * geometry[i].tangent[1][k]);
  }
}

void integrate_along(const Lattice *lattice, const SampleGeometry *geometry, const Vec *values,
                     Vec *integrals) {
  for (int i = 0; i < lattice->rule.count; i++) {
    Vec sum = vec_of(0);
    for (int k = 1; k < lattice->rule.count - 1; k++) sum += lattice->integral[i][k] * values[k];
    integrals[i] = geometry->jacobian * sum;
  }
}
