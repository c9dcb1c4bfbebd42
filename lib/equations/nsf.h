/* The Navier-Stokes-Fourier equations of an ideal gas, p = ρRT = (γ-1)(e - ρ|v|²/2):
 *
 *     ∂t ρ + div m = 0,
 *     ∂t m + div(m ⊗ v) + ∇p = div(μ S(∇v)),
 *     ∂t e + div((e + p) v)  = div(μ S v + κ ∇T).
 *
 * The entropy is -ρ ln(p/ρ^γ), and its dissipation (μ S : ∇v / T + κ |∇T|²/T²) / c_v. */
#pragma once

#include <string.h>

#include "equations/fluid_slow.h"
#include "equations/fluid_waves.h"
#include "equations/gas.h"

/* Among the constants. */
enum {
  HEAT_CAPACITY = GAS_CONSTANTS /* c_v */,
  REFERENCE_TEMPERATURE,
  SUTHERLAND_TEMPERATURE,
  VISCOSITY_EXPONENT
};

typedef enum { LAW_CONSTANT, LAW_SUTHERLAND, LAW_POWER } ViscosityLaw;

POINTWISE Fluid nsf_fluid(PHYSICS, Fields u) {
  Fluid fluid = fluid_motion(dim, u);
  fluid.pressure = ideal_gas_pressure(physics, dim, u);
  return fluid;
}

POINTWISE Fluid nsf_fluid_derivative(PHYSICS, Fluid fluid, Fields du) {
  Fluid change = fluid_motion_derivative(dim, fluid, du);
  const Vec kinetic = 0.5 * du.f[DENSITY] * dot(dim, fluid.velocity, fluid.velocity) +
                      fluid.density * dot(dim, fluid.velocity, change.velocity);
  change.pressure = (physics->constant[GAMMA] - 1) * (du.f[energy_field(dim)] - kinetic);
  return change;
}

POINTWISE Vec nsf_temperature(const Physics *physics, Fluid fluid) {
  return fluid.pressure * (1 / fluid.density) * (1 / physics->constant[GAS_CONSTANT]);
}

POINTWISE Fields nsf_flux(PHYSICS, Fields u, Direction n) {
  const int e = energy_field(dim);
  const Fluid fluid = nsf_fluid(physics, dim, u);
  Fields flux = fluid_flux(dim, u, fluid, n);
  flux.f[e] = (u.f[e] + fluid.pressure) * fluid_speed_across(dim, u, n);
  return flux;
}

POINTWISE Fields nsf_flux_derivative(PHYSICS, Fields u, Fields du, Direction n) {
  const int e = energy_field(dim);
  const Fluid fluid = nsf_fluid(physics, dim, u),
              change = nsf_fluid_derivative(physics, dim, fluid, du);
  Fields flux = fluid_flux_derivative(dim, u, du, fluid, change, n);
  flux.f[e] = (du.f[e] + change.pressure) * dot(dim, fluid.velocity, n.x) +
              (u.f[e] + fluid.pressure) * dot(dim, change.velocity, n.x);
  return flux;
}

POINTWISE Speeds nsf_speeds(PHYSICS, Fields u, Direction n) {
  const Fluid fluid = nsf_fluid(physics, dim, u);
  return fluid_speeds(dim, u, fluid.pressure * (physics->constant[GAMMA] * (1 / fluid.density)), n);
}

/* One side of the contact in the HLLC solver. */
typedef struct {
  Fields u;
  Vec across, pressure; /* v·n and p */
  Vec edge;             /* the speed of the fan's edge on this side */
  Mask passed;          /* that edge has passed over the face */
} HllcSide;

/* The state on the face: this side's own, or the one between its edge and the contact. */
POINTWISE Fields hllc_face_state(int dim, HllcSide side, Vec contact, Vec pressure, Direction n) {
  const int e = energy_field(dim);
  const Vec squeeze = 1 / (side.edge - contact), swept = side.edge - side.across;
  Fields star = {0};
  UNROLLED (k, e + 1) star.f[k] = swept * side.u.f[k];
  UNROLLED (d, dim) star.f[MOMENTUM + d] += (pressure - side.pressure) * n.x[d];
  star.f[e] += pressure * contact - side.pressure * side.across;
  UNROLLED (k, e + 1) star.f[k] = vec_select(side.passed, squeeze * star.f[k], side.u.f[k]);
  return star;
}

POINTWISE HllcSide hllc_side_of(int dim, Mask left, HllcSide l, HllcSide r) {
  HllcSide side = {.across = vec_select(left, l.across, r.across),
                   .pressure = vec_select(left, l.pressure, r.pressure),
                   .edge = vec_select(left, l.edge, r.edge),
                   .passed = (left & l.passed) | (~left & r.passed)};
  UNROLLED (k, energy_field(dim) + 1) side.u.f[k] = vec_select(left, l.u.f[k], r.u.f[k]);
  return side;
}

/* Toro, Spruce and Speares: HLL with the contact put back. */
POINTWISE FaceSolution nsf_hllc(PHYSICS, Fields left, Fields right, Direction n) {
  const int e = energy_field(dim);
  const Fluid a = nsf_fluid(physics, dim, left), b = nsf_fluid(physics, dim, right);
  const Speeds fan =
      fan_between(nsf_speeds(physics, dim, left, n), nsf_speeds(physics, dim, right, n));
  const HllcSide l = {.u = left,
                      .across = fluid_speed_across(dim, left, n),
                      .pressure = a.pressure,
                      .edge = fan.slowest,
                      .passed = vec_positive(-fan.slowest)};
  const HllcSide r = {.u = right,
                      .across = fluid_speed_across(dim, right, n),
                      .pressure = b.pressure,
                      .edge = fan.fastest,
                      .passed = vec_positive(fan.fastest)};
  /* The mass that each edge sweeps up fixes the contact's speed and pressure. */
  const Vec mass_l = a.density * (l.across - l.edge), mass_r = b.density * (r.edge - r.across);
  const Vec push = (l.pressure - r.pressure) + (mass_l * l.across + mass_r * r.across);
  const Vec contact = push / (mass_l + mass_r);
  const Vec pressure = 0.5 * ((l.pressure + mass_l * (l.across - contact)) +
                              (r.pressure + mass_r * (contact - r.across)));

  /* The flux needs the upwind side alone, and most callers want no more. */
  const HllcSide upwind = hllc_side_of(dim, vec_positive(push), l, r);
  const Mask in_fan = l.passed & r.passed;
  const Vec speed = vec_select(in_fan, contact, upwind.across);
  const Vec p = vec_select(in_fan, pressure, upwind.pressure);
  const Fields w = hllc_face_state(dim, upwind, contact, pressure, n);
  const Fields w_l = hllc_face_state(dim, l, contact, pressure, n);
  const Fields w_r = hllc_face_state(dim, r, contact, pressure, n);
  const Vec share = contact_left_share(contact, fan);
  FaceSolution face = {0};
  UNROLLED (k, e + 1) {
    face.flux.f[k] = speed * w.f[k];
    face.state.f[k] = share * w_l.f[k] + (1 - share) * w_r.f[k];
  }
  UNROLLED (d, dim) face.flux.f[MOMENTUM + d] += p * n.x[d];
  face.flux.f[e] += p * speed;
  return face;
}

POINTWISE FaceSolution nsf_slow_flux(PHYSICS, Fields left, Fields right, Direction n) {
  return fluid_slow_flux(physics, dim, true, nsf_fluid(physics, dim, left),
                         nsf_fluid(physics, dim, right), n);
}

/* The pressure of a cold, fast gas is the small difference of two energies, and has their errors.
 * So its jump is measured against a share of the whole energy too. */
POINTWISE Jump nsf_jump(PHYSICS, Fields a, Fields b) {
  const double share = 0.03;
  const int e = energy_field(dim);
  const Vec p = ideal_gas_pressure(physics, dim, a), q = ideal_gas_pressure(physics, dim, b);
  return (Jump){.shock = vec_abs(p - q) / ((p + q) + share * (a.f[e] + b.f[e])),
                .contact = vec_abs(a.f[DENSITY] - b.f[DENSITY]) / (a.f[DENSITY] + b.f[DENSITY])};
}

POINTWISE Fields nsf_primitive(PHYSICS, Fields u) {
  const Fluid fluid = nsf_fluid(physics, dim, u);
  Fields primitive = fluid_velocity_as_fields(dim, fluid);
  primitive.f[energy_field(dim)] = fluid.pressure;
  return primitive;
}

POINTWISE Fields nsf_conserved(PHYSICS, Fields primitive) {
  const int e = energy_field(dim);
  Fields u = fluid_with_velocity(dim, primitive, primitive);
  u.f[e] = primitive.f[e] * (1 / (physics->constant[GAMMA] - 1)) +
           0.5 * dot(dim, &u.f[MOMENTUM], &primitive.f[MOMENTUM]);
  return u;
}

/* ρc, its inverse, and 1/c², from the primitive variables with one division. */
typedef struct {
  Vec impedance, admittance, compliance;
} Acoustics;

POINTWISE Acoustics nsf_acoustics(PHYSICS, Fields w) {
  const Vec impedance = vec_sqrt(physics->constant[GAMMA] * w.f[energy_field(dim)] * w.f[DENSITY]);
  const Vec admittance = 1 / impedance, slowness = w.f[DENSITY] * admittance;
  return (Acoustics){impedance, admittance, slowness * slowness};
}

POINTWISE Fields nsf_to_waves(PHYSICS, Fields w, Direction n, Fields dw) {
  const int e = energy_field(dim);
  const Acoustics sound = nsf_acoustics(physics, dim, w);
  Fields strength = split_into_waves(dim, n, dw, sound.admittance * dw.f[e]);
  strength.f[e] = dw.f[DENSITY] - sound.compliance * dw.f[e];
  return strength;
}

POINTWISE Fields nsf_from_waves(PHYSICS, Fields w, Direction n, Fields strength) {
  const int e = energy_field(dim);
  const Acoustics sound = nsf_acoustics(physics, dim, w);
  Fields dw = join_waves(dim, n, strength);
  dw.f[e] = sound.impedance * dw.f[DENSITY];
  dw.f[DENSITY] = strength.f[e] + sound.compliance * dw.f[e];
  return dw;
}

POINTWISE void nsf_derive(PHYSICS, Fields u, const Fields *du, Vec *derived) {
  gas_derive(physics, dim, nsf_fluid(physics, dim, u), du, derived);
}

POINTWISE Vec nsf_constraint(PHYSICS, Fields u, int index) {
  return index == 0 ? u.f[DENSITY] : ideal_gas_pressure(physics, dim, u);
}

POINTWISE Vec nsf_internal_energy(PHYSICS, Fields u) {
  return ideal_gas_pressure(physics, dim, u) / (physics->constant[GAMMA] - 1);
}

POINTWISE Fields nsf_diffused(PHYSICS, Fields u) {
  const Fluid fluid = nsf_fluid(physics, dim, u);
  Fields diffused = fluid_velocity_as_fields(dim, fluid);
  diffused.f[energy_field(dim)] = nsf_temperature(physics, fluid);
  return diffused;
}

POINTWISE Fields nsf_diffused_derivative(PHYSICS, Fields u, Fields du) {
  const Fluid fluid = nsf_fluid(physics, dim, u),
              change = nsf_fluid_derivative(physics, dim, fluid, du);
  const Vec volume = 1 / fluid.density;
  Fields diffused = fluid_velocity_as_fields(dim, change);
  diffused.f[energy_field(dim)] = (change.pressure - fluid.pressure * volume * change.density) *
                                  volume * (1 / physics->constant[GAS_CONSTANT]);
  return diffused;
}

POINTWISE Fields nsf_with_diffused(PHYSICS, Fields u, Fields diffused) {
  const int e = energy_field(dim);
  const Vec *velocity = &diffused.f[MOMENTUM];
  u = fluid_with_velocity(dim, u, diffused);
  u.f[e] = u.f[DENSITY] *
           (physics->constant[HEAT_CAPACITY] * diffused.f[e] + 0.5 * dot(dim, velocity, velocity));
  return u;
}

POINTWISE Entropy nsf_entropy(PHYSICS, Fields u) {
  const double gamma = physics->constant[GAMMA];
  const Fluid gas = nsf_fluid(physics, dim, u);
  const Vec specific = vec_log(gas.pressure) - gamma * vec_log(gas.density);
  const Vec coldness = (gamma - 1) * gas.density / gas.pressure; /* 1/(c_v T) */
  Entropy entropy = {.density = -gas.density * specific};
  entropy.variables.f[DENSITY] =
      gamma - specific - 0.5 * coldness * dot(dim, gas.velocity, gas.velocity);
  UNROLLED (d, dim) entropy.variables.f[MOMENTUM + d] = coldness * gas.velocity[d];
  entropy.variables.f[energy_field(dim)] = -coldness;
  return entropy;
}

POINTWISE ProcessState nsf_process_state(PHYSICS, Fields u, int process) {
  const Fluid fluid = nsf_fluid(physics, dim, u);
  const Vec t = nsf_temperature(physics, fluid),
            weight = 1 / (physics->constant[HEAT_CAPACITY] * t);
  if (process == VISCOSITY)
    return (ProcessState){fluid.density, weight, fluid_velocity_magnitude(dim, fluid)};
  /* T comes from e, and so has the rounding error of the kinetic energy too. */
  const Vec capacity = physics->constant[HEAT_CAPACITY] * fluid.density;
  return (ProcessState){capacity, weight / t, u.f[energy_field(dim)] / capacity};
}

/* μ(T) and κ(T) over their values at the reference temperature. A solve may pass through states
 * that are too cold, and those count as very cold. */
POINTWISE Vec nsf_diffusion_factor(PHYSICS, Fields diffused) {
  const double coldest = 1e-6, *constant = physics->constant;
  const Vec t = vec_max(diffused.f[energy_field(dim)] * (1 / constant[REFERENCE_TEMPERATURE]),
                        vec_of(coldest));
  if (isnan(constant[SUTHERLAND_TEMPERATURE])) return vec_power(t, constant[VISCOSITY_EXPONENT]);
  const double s = constant[SUTHERLAND_TEMPERATURE] / constant[REFERENCE_TEMPERATURE];
  return t * vec_sqrt(t) * (1 + s) / (t + s);
}

// clang-format off
static const Key nsf_keys[] = {
  {SECTION_MODEL, "gamma", KEY_NUMBER, .fallback = "1.4", .low = {EXCLUSIVE, 1}, .tolerated = true,
   .meaning = "the ratio of specific heats"},
  {SECTION_MODEL, "conductivity", KEY_NUMBER, .low = {INCLUSIVE, 0}, .exclusion.group = "conduction",
   .tolerated = true, .meaning = "the heat conductivity κ, in place of prandtl"},
  {SECTION_MODEL, "prandtl", KEY_NUMBER, .fallback = "0.72", .low = {EXCLUSIVE, 0},
   .exclusion.group = "conduction", .tolerated = true,
   .meaning = "the Prandtl number, which sets κ = μ c_p / Pr"},
  {SECTION_MODEL, "viscosity_law", KEY_CHOICE, .fallback = "constant",
   .choices = {"constant", "sutherland", "power"},
   .meaning = "how μ and κ depend on the temperature T; the Prandtl number stays constant"},
  {SECTION_MODEL, "reference_temperature", KEY_NUMBER, .low = {EXCLUSIVE, 0},
   .meaning = "the temperature T₀ at which they have the values that the case gives"},
  {SECTION_MODEL, "sutherland_temperature", KEY_NUMBER, .low = {INCLUSIVE, 0},
   .meaning = "S in Sutherland's factor (T/T₀)^1.5 (T₀ + S)/(T + S); air has 110.4 K"},
  {SECTION_MODEL, "viscosity_exponent", KEY_NUMBER,
   .meaning = "ω in the power law's factor (T/T₀)^ω; air has about 0.7"},
  GAS_KEYS,
  {SECTION_BOUNDARY, "total_temperature", KEY_FORMULA_IN_TIME, .total_of = "temperature",
   .meaning = "the temperature in that reservoir"},
  {SECTION_BOUNDARY, "heat_flux", KEY_FORMULA_IN_TIME, offsetof(BoundaryKeys, wall_flux),
   .meaning = "the heat that passes from the gas into a wall, per area and time, as in "
              "dyma-table; a negative one heats the gas"},
  {0}};
// clang-format on

/* No constant of a law has a default, since that would assume a unit. With the constant law they
 * are allowed, so that --set can switch a law off. */
static inline bool nsf_read_law(Physics *physics, const Case *settings, Error *error) {
  const ViscosityLaw law = case_parameter(settings, "viscosity_law").choice;
  const char *const own = law == LAW_POWER ? "viscosity_exponent" : "sutherland_temperature";
  double *constant = physics->constant;
  constant[REFERENCE_TEMPERATURE] = case_parameter(settings, "reference_temperature").number;
  constant[SUTHERLAND_TEMPERATURE] =
      law == LAW_POWER ? (double)NAN : case_parameter(settings, own).number;
  constant[VISCOSITY_EXPONENT] = case_parameter(settings, "viscosity_exponent").number;
  physics->diffusion_varies = law != LAW_CONSTANT;
  const bool has_reference = !isnan(constant[REFERENCE_TEMPERATURE]);
  if (!case_gives(settings, "model.viscosity_law") &&
      (has_reference || !isnan(constant[SUTHERLAND_TEMPERATURE]) ||
       !isnan(constant[VISCOSITY_EXPONENT])))
    return case_refuse(
        settings, "model.viscosity_law", error,
        "the case has the constants of a law, so name it: sutherland, power or constant");
  return law == LAW_CONSTANT || (has_reference && !isnan(case_parameter(settings, own).number)) ||
         case_refuse(settings, "model.viscosity_law", error,
                     "it needs model.reference_temperature and model.%s", own);
}

static inline bool nsf_create(Physics *physics, const Case *settings, Pool *pool, Error *error) {
  (void)pool;
  if (!gas_create(physics, settings, error) || !nsf_read_law(physics, settings, error))
    return false;
  double *constant = physics->constant;
  constant[GAMMA] = case_parameter(settings, "gamma").number;
  constant[HEAT_CAPACITY] = constant[GAS_CONSTANT] / (constant[GAMMA] - 1);
  const double viscosity = settings->model.viscosity,
               c_p = constant[GAMMA] * constant[HEAT_CAPACITY];
  double conductivity = case_parameter(settings, "conductivity").number;
  if (isnan(conductivity))
    conductivity = viscosity * c_p / case_parameter(settings, "prandtl").number;
  physics->process[CONDUCTION].coefficient = conductivity;
  if (viscosity == 0) physics->epsilon = conductivity / c_p;
  if (physics->epsilon > 0 && strcmp(settings->model.equations, "euler") == 0)
    return case_refuse(
        settings, viscosity > 0 ? "model.viscosity" : "model.conductivity", error,
        "the Euler equations have none; remove it, or use equations = navier_stokes");
  return true;
}

static inline void nsf_audit(const Physics *physics, const Audit *audit) {
  const ViscosityLaw law = case_parameter(audit->settings, "viscosity_law").choice;
  gas_audit(physics, audit);
  if (physics->process[VISCOSITY].coefficient == 0)
    audit_key(audit, "model.prandtl", "model.viscosity", "model.viscosity is 0");
  if (physics->epsilon == 0) {
    audit_keys(audit,
               "model.viscosity_law model.reference_temperature model.sutherland_temperature "
               "model.viscosity_exponent",
               "model.viscosity model.conductivity", "model.viscosity is 0");
    return;
  }
  if (law == LAW_CONSTANT)
    audit_key(audit, "model.reference_temperature", "model.viscosity_law",
              "model.viscosity_law is constant");
  if (law != LAW_SUTHERLAND)
    audit_key(audit, "model.sutherland_temperature", "model.viscosity_law",
              "it needs model.viscosity_law = sutherland");
  if (law != LAW_POWER)
    audit_key(audit, "model.viscosity_exponent", "model.viscosity_law",
              "it needs model.viscosity_law = power");
}

static const Equations nsf_equations = {
    .name = "nsf",
    .other_name = {"euler", "navier_stokes"},
    .field = {GAS_FIELDS,
              {"energy", "the total energy of a gas per volume", SCALAR,
               .traits = IN_DATA | POSITIVE, .speed_power = 2,
               .exclusion = {"thermal", "density"}}},
    .derived = {GAS_DERIVED(IN_DATA | ON_WALLS | POSITIVE)},
    .derive = nsf_derive,
    .keys = nsf_keys,
    .create = nsf_create,
    .audit = nsf_audit,
    .flux = nsf_flux,
    .flux_derivative = nsf_flux_derivative,
    .speeds = nsf_speeds,
    .hllc = nsf_hllc,
    .slow_flux = nsf_slow_flux,
    .jump = nsf_jump,
    .primitive = nsf_primitive,
    .conserved = nsf_conserved,
    .to_waves = nsf_to_waves,
    .from_waves = nsf_from_waves,
    .constraint = nsf_constraint,
    .internal_energy = nsf_internal_energy,
    .processes = 2,
    .process = {[VISCOSITY] = {.field = MOMENTUM, .works = true},
                [CONDUCTION] = {.field = MOMENTUM + 1, .held_by = "temperature"}},
    .diffused = nsf_diffused,
    .diffused_derivative = nsf_diffused_derivative,
    .with_diffused = nsf_with_diffused,
    .process_state = nsf_process_state,
    .entropy = nsf_entropy,
    .diffusion_factor = nsf_diffusion_factor,
    .solution = {{"riemann", fluid_riemann_prepare, .at = fluid_riemann_at},
                 {"becker", becker_prepare, becker_at, becker_is_before}},
    FLUID,
    GAS,
};
