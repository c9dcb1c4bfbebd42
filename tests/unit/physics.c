/* Identities of the pointwise functions, on seeded random states. */
#include <string.h>

#include "check.h"
#include "equations/diffusive_flux.h"
#include "equations/fluid.h"
#include "support/trial.h"

enum { DRAWS = 160 / LANES };

typedef void Property(const Physics *physics, uint64_t *seed);

static void for_each_fluid(Property *property) {
  static const char *const fluids[] = {
      "isothermal model.sound_speed=1.7 initial.density=1",
      "nsf model.gamma=1.3 model.gas_constant=2.5 initial.density=1 initial.pressure=1",
      "shallow_water model.gravity=1.7 initial.height=1"};
  enum { VARIANTS = 2 * MAX_DIM, WATER = 2 }; /* each dimension with two stresses */
  for (int k = 0; k < VARIANTS * (int)(sizeof fluids / sizeof *fluids); k++) {
    const int dim = 1 + k % MAX_DIM;
    if (k / VARIANTS == WATER && dim == MAX_DIM) continue;
    Trial trial = trial_start(STRAIGHT,
                              "%s mesh.cells=1 model.viscosity=0.3 model.conductivity=0.7 "
                              "model.stress=%s model.equations=%s",
                              periodic_domain(dim), k / MAX_DIM % 2 ? "gradient" : "newtonian",
                              fluids[k / VARIANTS]);
    uint64_t seed = k;
    for (int draw = 0; draw < DRAWS; draw++) property(&trial.state->physics, &seed);
    trial_end(&trial);
  }
}

static Vec random_vec(uint64_t *seed, double low, double high) {
  Vec a;
  for (int lane = 0; lane < LANES; lane++) a[lane] = uniform(seed, low, high);
  return a;
}

static Fields random_state(const Physics *physics, uint64_t *seed) {
  Fluid gas = {.density = random_vec(seed, 0.5, 2), .pressure = random_vec(seed, 0.5, 2)};
  for (int d = 0; d < physics->dim; d++) gas.velocity[d] = random_vec(seed, -2, 2);
  return fluid_fields(physics, gas);
}

static Fields random_change(const Physics *physics, uint64_t *seed) {
  Fields du = {0};
  for (int f = 0; f < physics->fields; f++) du.f[f] = random_vec(seed, -1, 1);
  return du;
}

static Direction random_normal(const Physics *physics, uint64_t *seed) {
  Direction n;
  for (int lane = 0; lane < LANES; lane++) {
    const double angle = physics->dim == 1 ? M_PI * (lane % 2) : uniform(seed, 0, 2 * M_PI);
    const double z = physics->dim == MAX_DIM ? uniform(seed, -1, 1) : 0;
    n.x[0][lane] = sqrt(1 - z * z) * cos(angle);
    n.x[1][lane] = sqrt(1 - z * z) * sin(angle);
    n.x[2][lane] = z;
  }
  return n;
}

static Fields sum(Fields a, double factor, Fields b) {
  for (int f = 0; f < MAX_FIELDS; f++) a.f[f] += factor * b.f[f];
  return a;
}

static bool close_to(const Physics *physics, Fields a, Fields b, double tolerance) {
  for (int f = 0; f < physics->fields; f++)
    if (mask_any(~vec_less(vec_abs(a.f[f] - b.f[f]), tolerance * (1 + vec_abs(b.f[f])))))
      return false;
  return true;
}

/* The paper's entropies, written out here. */
static long double entropy(const Physics *physics, const long double *u) {
  long double kinetic = 0;
  for (int d = 0; d < physics->dim; d++) kinetic += u[1 + d] * u[1 + d] / (2 * u[0]);
  if (strcmp(physics->equations->name, "shallow_water") == 0)
    return 1.7L / 2 * u[0] * u[0] + kinetic;
  if (!fluid_has_energy(physics))
    return physics->constant[PRESSURE_FACTOR] * u[0] * logl(u[0]) + kinetic;
  return -u[0] * logl((physics->constant[GAMMA] - 1) * (u[1 + physics->dim] - kinetic) /
                      powl(u[0], physics->constant[GAMMA]));
}

/* D²η(u)(a, b), by central differences. */
static double hessian(const Physics *physics, Fields u, Fields a, Fields b, int lane) {
  const long double h = 1e-5L;
  long double total = 0;
  for (int k = 0; k < 4; k++) {
    const int s = k % 2 ? 1 : -1, t = k / 2 ? 1 : -1;
    long double v[MAX_FIELDS];
    for (int f = 0; f < MAX_FIELDS; f++)
      v[f] = u.f[f][lane] + h * (s * a.f[f][lane] + t * b.f[f][lane]);
    total += s * t * entropy(physics, v);
  }
  return (double)(total / (4 * h * h));
}

static void dissipation_is_g_dot_the_gradient_of_d_eta(const Physics *physics, uint64_t *seed) {
  const Equations *equations = physics->equations;
  const int dim = physics->dim;
  const Fields u = random_state(physics, seed), p = equations->diffused(physics, dim, u);
  const Fields du[MAX_DIM] = {random_change(physics, seed), random_change(physics, seed),
                              random_change(physics, seed)};
  Fields g[MAX_DIM] = {0};
  Vec dissipation = vec_of(0);
  for (int index = 0; index < physics->process_count; index++) {
    const Process process = physics->process[index];
    Tensor gradient = {0};
    for (int c = 0; c < process.count; c++)
      for (int k = 0; k < dim; k++)
        gradient.of[c][k] =
            equations->diffused_derivative(physics, dim, u, du[k]).f[process.first + c];
    const Tensor flux = diffusive_flux(dim, process.count, process.newtonian,
                                       vec_of(process.coefficient), gradient);
    for (int c = 0; c < process.count; c++)
      for (int k = 0; k < dim; k++) {
        g[k].f[process.first + c] += flux.of[c][k];
        if (process.works) g[k].f[1 + dim] += flux.of[c][k] * p.f[process.first + c];
        dissipation += equations->process_state(physics, dim, u, index).entropy_weight *
                       flux.of[c][k] * gradient.of[c][k];
      }
  }
  for (int lane = 0; lane < LANES; lane++) {
    double expected = 0;
    for (int k = 0; k < dim; k++) expected += hessian(physics, u, g[k], du[k], lane);
    CHECK(dissipation[lane] >= 0 && fabs(dissipation[lane] - expected) < 1e-6 * (1 + expected),
          "%s: %.10g, not %.10g", equations->name, dissipation[lane], expected);
  }
}

TEST(the_entropy_dissipation_agrees_with_derivatives_of_the_entropy) {
  for_each_fluid(dissipation_is_g_dot_the_gradient_of_d_eta);
}

static void derivatives_are_difference_quotients(const Physics *physics, uint64_t *seed) {
  const Equations *equations = physics->equations;
  const int dim = physics->dim;
  const double h = 1e-6;
  const Fields u = random_state(physics, seed), du = random_change(physics, seed), none = {0};
  const Fields low = sum(u, -h, du), high = sum(u, h, du);
  const Direction n = random_normal(physics, seed);
  const Fields df =
      sum(equations->flux(physics, dim, high, n), -1, equations->flux(physics, dim, low, n));
  CHECK(close_to(physics, equations->flux_derivative(physics, dim, u, du, n),
                 sum(none, 0.5 / h, df), 1e-7),
        "%s: flux", equations->name);
  const Fields dp =
      sum(equations->diffused(physics, dim, high), -1, equations->diffused(physics, dim, low));
  CHECK(close_to(physics, equations->diffused_derivative(physics, dim, u, du),
                 sum(none, 0.5 / h, dp), 1e-7),
        "%s: diffused", equations->name);
  CHECK(close_to(physics,
                 equations->with_diffused(physics, dim, (Fields){{u.f[0]}},
                                          equations->diffused(physics, dim, u)),
                 u, 1e-14),
        "%s: inverse", equations->name);
}

TEST(derivatives_agree_with_differences) { for_each_fluid(derivatives_are_difference_quotients); }

static Fields conserved_change(const Physics *physics, Fields w, Fields dw) {
  const double h = 1e-6;
  const Fields low = physics->equations->conserved(physics, physics->dim, sum(w, -h, dw)),
               high = physics->equations->conserved(physics, physics->dim, sum(w, h, dw));
  return sum((Fields){0}, 0.5 / h, sum(high, -1, low));
}

static void waves_are_eigenvectors(const Physics *physics, uint64_t *seed) {
  const Equations *equations = physics->equations;
  const int dim = physics->dim;
  const Fields u = random_state(physics, seed), dw = random_change(physics, seed);
  const Direction n = random_normal(physics, seed);
  const Fields w = equations->primitive(physics, dim, u);
  CHECK(close_to(physics, equations->conserved(physics, dim, w), u, 1e-14),
        "%s: primitive variables", equations->name);
  Fields waves = equations->to_waves(physics, dim, w, n, dw);
  CHECK(close_to(physics, equations->from_waves(physics, dim, w, n, waves), dw, 1e-13),
        "%s: round trip", equations->name);
  const Speeds speeds = equations->speeds(physics, dim, u, n);
  waves.f[0] *= speeds.slowest;
  waves.f[1] *= speeds.fastest;
  for (int f = 2; f < physics->fields; f++) waves.f[f] *= (speeds.slowest + speeds.fastest) / 2;
  const Fields moved = equations->from_waves(physics, dim, w, n, waves);
  CHECK(close_to(physics, conserved_change(physics, w, moved),
                 equations->flux_derivative(physics, dim, u, conserved_change(physics, w, dw), n),
                 1e-7),
        "%s: speeds", equations->name);
}

TEST(the_waves_diagonalise_the_flux_jacobian) { for_each_fluid(waves_are_eigenvectors); }

static FaceSolution solve(const Physics *physics, Flux flux, Fields left, Fields right,
                          Direction n) {
  if (flux == FLUX_HLLC) return physics->equations->hllc(physics, physics->dim, left, right, n);
  const RiemannProblem problem =
      riemann_problem(physics->equations, physics, physics->dim, left, right, n);
  return flux == FLUX_HLL ? flux_hll(problem) : flux_rusanov(problem);
}

static void fluxes_are_sound(const Physics *physics, uint64_t *seed) {
  const Fields a = random_state(physics, seed), b = random_state(physics, seed), none = {0};
  const Direction n = random_normal(physics, seed), back = {{-n.x[0], -n.x[1], -n.x[2]}};
  for (Flux flux = FLUX_RUSANOV; flux <= FLUX_HLLC; flux++) {
    const FaceSolution same = solve(physics, flux, a, a, n);
    CHECK(close_to(physics, same.flux, physics->equations->flux(physics, physics->dim, a, n),
                   1e-13) &&
              close_to(physics, same.state, a, 1e-13),
          "flux %d is not consistent", flux);
    const FaceSolution there = solve(physics, flux, a, b, n),
                       back_again = solve(physics, flux, b, a, back);
    CHECK(close_to(physics, there.flux, sum(none, -1, back_again.flux), 1e-13) &&
              close_to(physics, there.state, back_again.state, 1e-12),
          "flux %d depends on the normal's sign", flux);
    const Fluid w = fluid_of(physics, there.state);
    CHECK(mask_lanes(vec_positive(w.density) & vec_positive(w.pressure)) == ALL_LANES,
          "flux %d has a face state that is not physical", flux);
  }
}

TEST(numerical_fluxes_are_consistent_and_conservative) { for_each_fluid(fluxes_are_sound); }

/* Across a contact only the velocity along it changes and, with energy, the density. */
static void hllc_is_upwind_at_a_contact(const Physics *physics, uint64_t *seed) {
  const Direction n = random_normal(physics, seed);
  const Fluid left = fluid_of(physics, random_state(physics, seed));
  Fluid right = left;
  if (fluid_has_energy(physics)) right.density *= 3;
  right.velocity[0] -= n.x[1];
  right.velocity[1] += n.x[0];
  const Fields a = fluid_fields(physics, left), b = fluid_fields(physics, right);
  Fields upwind;
  for (int f = 0; f < MAX_FIELDS; f++)
    upwind.f[f] = vec_select(vec_positive(dot(physics->dim, left.velocity, n.x)), a.f[f], b.f[f]);
  CHECK(close_to(physics, solve(physics, FLUX_HLLC, a, b, n).flux,
                 physics->equations->flux(physics, physics->dim, upwind, n), 1e-12),
        "%s", physics->equations->name);
}

TEST(hllc_resolves_contacts_exactly) { for_each_fluid(hllc_is_upwind_at_a_contact); }

static FaceSolution solve_slowly(const Physics *physics, Upwinding upwinding, Fields left,
                                 Fields right, Direction n) {
  Physics slow = *physics;
  slow.upwinding = upwinding;
  return slow.equations->slow_flux(&slow, slow.dim, left, right, n);
}

static void slow_flux_is_sound(const Physics *physics, uint64_t *seed) {
  const Fields a = random_state(physics, seed), b = random_state(physics, seed), none = {0};
  const Direction n = random_normal(physics, seed), back = {{-n.x[0], -n.x[1], -n.x[2]}};
  const Upwinding upwinding = {uniform(seed, 0.001, 1), .is_stiff = uniform(seed, 0, 1) < 0.5};
  const FaceSolution same = solve_slowly(physics, upwinding, a, a, n),
                     there = solve_slowly(physics, upwinding, a, b, n);
  CHECK(
      close_to(physics, same.flux, physics->equations->flux(physics, physics->dim, a, n), 1e-13) &&
          close_to(physics, same.state, a, 1e-13),
      "it is not consistent");
  CHECK(close_to(physics, there.flux,
                 sum(none, -1, solve_slowly(physics, upwinding, b, a, back).flux), 1e-12),
        "it depends on the normal's sign");
  if (fluid_has_energy(physics))
    CHECK(close_to(physics, solve_slowly(physics, (Upwinding){1, 1}, a, b, n).flux,
                   solve(physics, FLUX_HLLC, a, b, n).flux, 1e-12),
          "with the whole impedance it is not HLLC");
}

TEST(the_flux_for_slow_flow_is_consistent_and_conservative) { for_each_fluid(slow_flux_is_sound); }

/* Sound of impedance Z stops two streams that meet at ±δ with a pressure of Z δ, and a jump in the
 * pressure drives a speed of [p]/2Z. */
static void slow_flux_has_its_impedance(const Physics *physics, uint64_t *seed) {
  const double z = 0.01, tiny = 1e-7;
  const Direction n = random_normal(physics, seed);
  Fluid rest = fluid_of(physics, random_state(physics, seed)), left = rest, right = rest;
  for (int d = 0; d < physics->dim; d++) {
    rest.velocity[d] = vec_of(0);
    right.velocity[d] = -(left.velocity[d] = tiny * n.x[d]);
  }
  const Fields still = fluid_fields(physics, rest);
  const Sound sound = fluid_sound(physics, physics->dim, still);
  const Fields pressed = sum(still, tiny, sound.wave);
  for (int is_stiff = 0; is_stiff < 2; is_stiff++) {
    const Upwinding upwinding = {z, is_stiff};
    const Fields met = solve_slowly(physics, upwinding, fluid_fields(physics, left),
                                    fluid_fields(physics, right), n)
                           .flux;
    const Vec rise = (dot(physics->dim, &met.f[MOMENTUM], n.x) - sound.pressure) /
                     (rest.density * sound.speed * tiny);
    const Vec driven = solve_slowly(physics, upwinding, pressed, still, n).flux.f[DENSITY] * 2 *
                       sound.speed / tiny;
    CHECK(!mask_any(~vec_less(vec_abs(rise / z - 1), vec_of(1e-3))), "the pressure rises by %g",
          rise[0]);
    CHECK(!mask_any(~vec_less(vec_abs(driven * (is_stiff ? z : 1) - 1), vec_of(1e-3))),
          "it drives %g", driven[0]);
  }
}

TEST(the_flux_for_slow_flow_takes_a_share_of_the_impedance) {
  for_each_fluid(slow_flux_has_its_impedance);
}
