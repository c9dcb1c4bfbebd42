/* The properties that define v̂, f̂ and σ̂, and the indicators against closed forms. */
#include "check.h"
#include "estimate/expand.h"
#include "scheme/viscous_terms.h"
#include "state/nodal.h"
#include "support/trial.h"

/* Rough data, so that the jumps are large, and a model that is on in part of the domain. */
#define ROUGH                                                                                      \
  "adapt.model=fixed initial.model=x+y<0.9 model.viscosity=0.03 scheme.limiter=none "              \
  "time.step=1e-4 "
#define SCALAR                                                                                     \
  ROUGH "model.equations=burgers initial.u=0.3+sin(9*x+7*y)*cos(5*y) boundary.u=0.5+x*y+t "        \
        "source.u=cos(3*x-y) "
#define GAS_FLOW                                                                                   \
  ROUGH "model.equations=nsf initial.density=2+sin(9*x+7*y)/2 initial.velocity_x=cos(8*x-y)/2 "    \
        "initial.pressure=2+cos(7*x) boundary.type=wall "

static const char *domain(int dim) {
  return dim == 1 ? "mesh.x=0,2 mesh.cells=11"
                  : "mesh.x=0,2 mesh.y=0,1 mesh.cells=7,5 mesh.periodic=y";
}

static Trial reconstructed(Bend bend, int dim, int degree, const char *words) {
  const Trial trial = trial_start(bend, "%s %s scheme.degree=%d", domain(dim), words, degree);
  trial_step(&trial);
  trial_estimate(&trial);
  return trial;
}

static PointState v_hat_at(const Trial *trial, int cell, Point reference) {
  const State *state = trial->state;
  Expansion expansion;
  expand_reconstruction(state, trial->simulation->reconstruction.faces.state, cell, &expansion);
  return reconstruction_at(state, &expansion, reference);
}

/* The moments of v̂ - v_h against ξ^power in the reference cell. */
static double largest_moment(const Trial *trial, int power) {
  const State *state = trial->state;
  const int dim = state->mesh->dim;
  const Rule rule = gauss_rule(8);
  double largest = 0;
  for (int cell = 0; cell < state->mesh->cell_count; cell++) {
    double moment = 0;
    Expansion expansion;
    expand_reconstruction(state, trial->simulation->reconstruction.faces.state, cell, &expansion);
    for (int k = 0; k < (dim == 1 ? 8 : 64); k++) {
      const Point xi = rule_point(&rule, dim, k);
      moment += rule_weight(&rule, dim, k) * pow(xi.x[0], power) *
                (reconstruction_at(state, &expansion, xi).value[0] -
                 solution_at(state, cell, xi).value[0]);
    }
    largest = larger(largest, fabs(moment));
  }
  return largest;
}

TEST(v_hat_is_continuous_and_keeps_the_moments_of_v_h) {
  static const char *const cases[] = {SCALAR, SCALAR "scheme.flux=richtmyer", GAS_FLOW};
  for (int dim = 1; dim <= 2; dim++)
    for (int degree = 1; degree <= MAX_DEGREE; degree++)
      for (int k = 0; k < 3; k++) {
        Trial trial = reconstructed(k == 0 ? STRAIGHT : REFINED, dim, degree, cases[k]);
        const double before = largest_jump(&trial, OF_SOLUTION),
                     after = largest_jump(&trial, OF_RECONSTRUCTION);
        CHECK(before > 1e-4 && after < 1e-13, "%dD, degree %d: jumps %g and %g", dim, degree,
              before, after);
        const int stride = degree > 1 ? degree - 1 : 1; /* the lowest moment and the highest */
        for (int power = 0; power < degree; power += stride)
          CHECK(largest_moment(&trial, power) < 1e-13, "%dD, degree %d: moment %d", dim, degree,
                power);
        trial_end(&trial);
      }
}

TEST(v_hat_takes_the_boundary_values_of_the_full_model_in_simple_cells_too) {
  Trial scalar = reconstructed(BENT, 2, 2, SCALAR "adapt.model=simple");
  Trial gas = reconstructed(BENT, 2, 2, GAS_FLOW "adapt.model=simple initial.velocity_y=1");
  const Mesh *mesh = scalar.state->mesh;
  for (const Face *face = mesh->face; face < mesh->face + mesh->face_count; face++) {
    if (face->boundary == NONE) continue;
    const Point xi = side_point(2, face->side[MINUS], (Point){{0.3}}),
                at = mesh_map(mesh, face->cell[MINUS], xi).at;
    const double u = v_hat_at(&scalar, face->cell[MINUS], xi).value[0];
    const bool at_the_seam = at.x[1] < 0.2 || at.x[1] > 0.8; /* the data is not periodic */
    CHECK(at_the_seam || fabs(u - (0.5 + at.x[0] * at.x[1] + 1e-4)) < 1e-13, "u = %g", u);
    const PointState w = v_hat_at(&gas, face->cell[MINUS], xi);
    CHECK(hypot(w.value[1], w.value[2]) < 1e-13, "the gas slips at %g", w.value[2]);
  }
  trial_end(&scalar);
  trial_end(&gas);
}

/* A flux in the direction of rising ξ_d, at one point of a side of a straight mesh. */
static double flux_on_side(const State *state, const Vec *values, int cell, int side, int point) {
  const double flux = face_entry(state->space, values, state->space->points,
                                 state->mesh->cell[cell].face[side], point);
  return (mesh_role(state->mesh, cell, side) == MINUS) == (side % 2 == 1) ? flux : -flux;
}

/* ∂/∂ξ at node i of the polynomial with these ends that `kind` makes of these nodal values. */
static double slope_with_ends(const Basis *basis, CorrectionKind kind, const double *values,
                              const double ends[2], int i) {
  const double x = basis->rule.node[i];
  double slope = 0;
  for (int k = 0; k < basis->n; k++) slope += values[k] * basis_at(basis, k, x).slope;
  for (int end = 0; end < 2; end++) {
    double gap = ends[end];
    for (int k = 0; k < basis->n; k++) gap -= values[k] * basis_at(basis, k, 2 * end - 1).value;
    slope += gap * correction_at(basis, kind, end, x).slope;
  }
  return slope;
}

/* div(f̂ - σ̂) at a node. f̂ is built here from its definition. σ̂ is the polynomial through the values
 * that the estimator uses at the nodes, and the stored fluxes at the ends. */
static double reconstructed_divergence(const State *state, const FaceValues *faces,
                                       Vec *const *sigma, int cell, int node) {
  const Basis *basis = &state->space->basis;
  const int n = basis->n, nodes = state->space->nodes, index[MAX_DIM] = {node % n, node / n};
  const Mapped map = mesh_map(state->mesh, cell, (Point){{0, 0}});
  double sum = 0;
  for (int d = 0; d < state->mesh->dim; d++) {
    double f[MAX_N], s[MAX_N], f_ends[2], s_ends[2];
    for (int k = 0; k < n; k++) {
      const int other = d == 0 ? k + n * index[1] : index[0] + n * k;
      f[k] =
          map.normal[d].x[d] * pow(cell_entry(state->space, state->u, nodes, cell, other), 2) / 2;
      s[k] = cell_entry(state->space, sigma[d], nodes, cell, other);
    }
    for (int end = 0; end < 2; end++) {
      f_ends[end] = flux_on_side(state, faces->flux, cell, 2 * d + end, index[1 - d]);
      s_ends[end] = flux_on_side(state, faces->viscous_flux, cell, 2 * d + end, index[1 - d]);
    }
    sum += slope_with_ends(basis, CORRECTION_RADAU, f, f_ends, index[d]) -
           slope_with_ends(basis, CORRECTION_LAGRANGE, s, s_ends, index[d]);
  }
  return sum / map.jacobian;
}

/* ∂t v_h is the stepper's own: the central difference of two tiny steps about the state. */
static void check_balance(int dim, int degree, const char *more) {
  const double step = 1e-9;
  Trial trial[2];
  for (int k = 0; k < 2; k++) {
    trial[k] = trial_start(STRAIGHT, "%s " SCALAR "%s scheme.degree=%d time.step=%g", domain(dim),
                           more, degree, step);
    for (int steps = 0; steps <= k; steps++) trial_step(&trial[k]);
  }
  State *state = trial[0].state;
  trial_estimate(&trial[0]);
  Error error;
  const FaceValues *faces = &trial->simulation->reconstruction.faces;
  Scheme *scheme = scheme_create(state, &error);
  REQUIRE(scheme, "%s", error.message);
  scheme_select_model(scheme, state->last_model);
  Vec *array[2 + MAX_DIM], **flux = &array[2];
  for (int k = 0; k < 2 + MAX_DIM; k++) {
    array[k] = arena_take(&scheme->arena, state_nodal_size(state));
    nodal_combine(state, NULL, array[k], NULL, 0);
  }
  PARALLEL(state->space->batches,
           diffused_task(&(DiffusedSweep){state, NULL, state->u, array[0], NULL}));
  PARALLEL(scheme->set.cells.count,
           viscous_task(&(ViscousSweep){scheme, array[0], faces, 1, array[1], .flux = flux}));

  const int nodes = state->space->nodes;
  double worst = 0, largest = 0;
  for (int cell = 0; cell < state->mesh->cell_count; cell++)
    for (int node = 0; node < nodes; node++) {
      const Point at = space_node_position(state->space, cell, node);
      const double rate = (cell_entry(trial[1].state->space, trial[1].state->u, nodes, cell, node) -
                           cell_entry(state->space, state->previous, nodes, cell, node)) /
                          (2 * step);
      worst = larger(worst, fabs(rate + reconstructed_divergence(state, faces, flux, cell, node) -
                                 cos(3 * at.x[0] - at.x[1])));
      largest = larger(largest, fabs(rate));
    }
  const double share = state_viscous_share(state);
  CHECK(share > 0.1 && share < 0.9, "the model does not jump: share %g", share);
  CHECK(worst < 1e-6 * largest, "%dD, degree %d, %s: %g of %g", dim, degree, more, worst, largest);
  scheme_destroy(scheme);
  for (int k = 0; k < 2; k++) trial_end(&trial[k]);
}

TEST(the_flux_reconstructions_balance_the_scheme_across_a_jump_in_the_model) {
  for (int degree = 1; degree <= MAX_DEGREE; degree++) {
    check_balance(1, degree, "scheme.diffusion=ldg");
    for (int dim = 1; dim <= 2; dim++) {
      check_balance(dim, degree, "scheme.stepper=ssp3");
      check_balance(dim, degree,
                    "scheme.stepper=imex3 scheme.flux=richtmyer scheme.penalty=everywhere");
    }
  }
}

TEST(the_face_fluxes_are_the_printed_ones) {
  Trial trial = reconstructed(STRAIGHT, 1, 1, SCALAR "scheme.flux=richtmyer");
  const State *state = trial.state;
  const FaceValues *faces = &trial.simulation->reconstruction.faces;
  const double h = 2.0 / 11, tau = 1e-4;
  for (int cell = 0; cell < 10; cell++) {
    const PointState a = solution_at(state, cell, (Point){{1}}),
                     b = solution_at(state, cell + 1, (Point){{-1}});
    const double left = a.value[0], right = b.value[0];
    const double w = (left + right) / 2 - tau / h * (right * right - left * left) / 2;
    CHECK(fabs(flux_on_side(state, faces->flux, cell, 1, 0) - w * w / 2) < 1e-14, "F after cell %d",
          cell);
    CHECK(fabs(flux_on_side(state, faces->state, cell, 1, 0) - w) < 1e-14, "w after cell %d", cell);
    const double e_left = 0.03 * cell_entry(state->space, state->model[0], 1, cell, 0),
                 e_right = 0.03 * cell_entry(state->space, state->model[0], 1, cell + 1, 0);
    const double sigma = (e_left * a.gradient[0][0] + e_right * b.gradient[0][0]) / 2 -
                         10 * larger(e_left, e_right) / h * (left - right);
    CHECK(fabs(flux_on_side(state, faces->viscous_flux, cell, 1, 0) - sigma) < 1e-13,
          "σ after cell %d", cell);
  }
  trial_end(&trial);
}

static Indicators sums_after(Trial trial) {
  trial_run_adaptively(&trial);
  const Indicators sums = trial.simulation->indicators;
  trial_end(&trial);
  return sums;
}

TEST(e_model_of_a_hill_grows_at_the_rate_pi_epsilon) {
  for (Bend bend = STRAIGHT; bend <= REFINED; bend++) {
    const Indicators sums = sums_after(trial_start(
        bend, "model.equations=advection model.viscosity=0.01 mesh.x=-1.5,1.5 mesh.y=-1.5,1.5 "
              "mesh.cells=24 scheme.degree=3 boundary.u=0 initial.u=exp(-10*(x^2+y^2)) "
              "adapt.model=simple time.end=0.01 time.step=0.002"));
    CHECK(fabs(sums.model / (M_PI * 0.01 * 0.01) - 1) < 1e-3, "E_M = %g", sums.model);
    CHECK(sums.model_dropped == sums.model && sums.disc == sums.hyperbolic, "no cell is viscous");
  }
}

/* ‖R_P‖² / ε is of order h^2q. An error in σ̂, or in how it turns with the cell, would not fall. */
TEST(e_disc_of_the_full_model_falls_with_the_mesh) {
  static const char *const problems[] = {"model.equations=advection initial.u=sin(x+y)",
                                         "model.equations=nsf initial.density=2+sin(x+y)/4 "
                                         "initial.velocity_x=sin(x-y)/4 initial.pressure=2"};
  for (int p = 0; p < 2; p++)
    for (int dim = 1; dim <= 2; dim++) {
      double parabolic[2];
      for (int k = 0; k < 2; k++) {
        const Indicators sums = sums_after(
            trial_start(REFINED,
                        "%s %s model.viscosity=0.1 adapt.model=full scheme.degree=2 mesh.cells=%d "
                        "time.end=0.02 time.step=0.005",
                        periodic_domain(dim), problems[p], 12 << k));
        parabolic[k] = sums.disc - sums.hyperbolic;
        CHECK(sums.model_dropped == 0 && (p == 1 || sums.model == 0), "E_M = %g", sums.model);
      }
      const double order = log2(parabolic[0] / parabolic[1]) / 2;
      CHECK(order > 1.7, "%dD: R_P has order %.2f for %s", dim, order, problems[p]);
    }
}

/* A shear wave v_y = a sin x at ρ = 2 and p = 3 on a square of side L = 2π, in the scales
 * ρ₀ = 4, U₀ = 5, L₀ = 2: ∫μ d is μ a² L²/2 × (1/(c_v T) or 1), and |μ g|² has two equal stresses
 * and the work. */
TEST(a_gas_has_the_indicators_of_theorem_2_in_scaled_variables) {
  const double mu = 0.01, a = 0.1, area = 4 * M_PI * M_PI, end = 1e-3, per_space_time = 5.0 / 8;
  for (int energy = 0; energy < 2; energy++)
    for (int full = 0; full < 2; full++) {
      const Indicators sums = sums_after(
          trial_start(STRAIGHT,
                      "%s model.equations=%s model.viscosity=0.01 mesh.cells=12,2 scheme.degree=4 "
                      "initial.density=2 initial.velocity_y=0.1*sin(x) adapt.reference_density=4 "
                      "adapt.reference_speed=5 adapt.reference_length=2 "
                      "time.end=1e-3 time.step=1e-3 adapt.model=%s",
                      periodic_domain(2), energy ? "nsf initial.pressure=3" : "isothermal",
                      full ? "full" : "simple"));
      const double entropy = energy ? 0.4 / 1.5 / 4 : 1.0 / (4 * 25);
      const double dropped = mu * a * a / 2 * entropy * (2.0 / 5);
      const double kept = pow(mu * a / (4 * 25), 2) + energy * pow(mu * a * a / (4 * 125), 2) / 8;
      const double expected = (full ? kept : dropped) * area * end * per_space_time;
      CHECK(fabs(sums.model / expected - 1) < 2e-5, "energy %d, full %d: E_M = %g, not %g", energy,
            full, sums.model, expected);
    }
}
