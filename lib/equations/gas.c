#include "equations/gas.h"

/* The energy among the quantities, if there is one. */
enum { ENERGY = MOMENTUM + MAX_DIM };

bool gas_create(Physics *physics, const Case *settings, Error *error) {
  physics->constant[GAS_CONSTANT] = case_parameter(settings, "gas_constant").number;
  physics->process[VISCOSITY].newtonian =
      case_parameter(settings, "stress").choice == STRESS_NEWTONIAN;
  const Numbers acceleration = case_parameter(settings, "acceleration").numbers;
  if (acceleration.count > 0 && acceleration.count < physics->dim)
    return case_refuse(settings, "model.acceleration", error,
                       "give one number for each dimension of the mesh, such as '0, %s-9.81'",
                       physics->dim == MAX_DIM ? "0, " : "");
  for (int d = 0; d < acceleration.count; d++) {
    if (d >= physics->dim && acceleration.value[d] != 0)
      return case_refuse(settings, "model.acceleration", error,
                         "the mesh has no direction for its last number; remove that");
    physics->constant[ACCELERATION + d] = acceleration.value[d];
    physics->has_source |= acceleration.value[d] != 0;
  }
  return true;
}

void gas_audit(const Physics *physics, const Audit *audit) {
  if (physics->process[VISCOSITY].coefficient == 0)
    audit_key(audit, "model.stress", "model.viscosity", "model.viscosity is 0");
}

/* ρ a, and its work. */
Fields gas_body_force(PHYSICS, Fields u) {
  Fields source = {0};
  for (int d = 0; d < dim; d++) {
    const double acceleration = physics->constant[ACCELERATION + d];
    source.f[MOMENTUM + d] = acceleration * u.f[DENSITY];
    if (fluid_has_energy(physics)) source.f[energy_field(dim)] += acceleration * u.f[MOMENTUM + d];
  }
  return source;
}

static int first_derived(const Physics *physics) {
  return field_count(physics->equations, MAX_DIM);
}

static QuantitySet only(int quantity) { return 1U << quantity; }

static QuantitySet pressure_and_temperature(const Physics *physics) {
  return (only(PRESSURE) | only(TEMPERATURE)) << first_derived(physics);
}

/* It takes two thermodynamic quantities to fix the state, or one without an energy. */
static int thermodynamic_lack(const Physics *physics, QuantitySet given) {
  const bool energy = fluid_has_energy(physics);
  const QuantitySet thermodynamic =
      only(DENSITY) | pressure_and_temperature(physics) | (energy ? only(ENERGY) : 0);
  return 1 + energy - __builtin_popcount(given & thermodynamic);
}

bool gas_check_data(const Physics *physics, QuantitySet given, bool whole, Error *error) {
  const int lack = thermodynamic_lack(physics, given);
  const bool fits = whole ? lack == 0 : lack >= 0;
  if (!fluid_has_energy(physics)) return fits || refuse(error, "give one of density and pressure");
  return (fits && !(given & only(ENERGY) && given & pressure_and_temperature(physics))) ||
         refuse(error, "give density and one of pressure, temperature and energy; or pressure and "
                       "temperature");
}

QuantitySet gas_lacking(const Physics *physics, QuantitySet given) {
  const int lack = thermodynamic_lack(physics, given);
  const QuantitySet pressure = only(first_derived(physics) + PRESSURE);
  if (lack != 1) return lack > 1 ? only(DENSITY) | pressure : 0;
  return given & (only(DENSITY) | only(first_derived(physics) + TEMPERATURE)) ? pressure
                                                                              : only(DENSITY);
}

bool gas_from_data(const Physics *physics, Quantities *values, Error *error) {
  double *density = &values->of[DENSITY], *derived = &values->of[first_derived(physics)];
  double *pressure = &derived[PRESSURE];
  const double rt = fluid_has_energy(physics)
                        ? physics->constant[GAS_CONSTANT] * derived[TEMPERATURE]
                        : physics->constant[PRESSURE_FACTOR];
  if (isnan(*density)) *density = *pressure / rt;
  if (isnan(*pressure)) *pressure = *density * rt;
  if (isnan(*pressure)) {
    double speed = 0;
    for (int d = 0; d < MAX_DIM; d++) speed = hypot(speed, derived[VELOCITY + d]);
    *pressure =
        (physics->constant[GAMMA] - 1) * (values->of[ENERGY] - 0.5 * *density * speed * speed);
  }
  fluid_set_fields(physics, values, *pressure);
  return *pressure > 0 ||
         refuse(error, "energy, which is the total per volume, leaves a pressure of %g", *pressure);
}
