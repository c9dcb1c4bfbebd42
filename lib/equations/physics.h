/* A system of equations in some dimension, with the constants of a case. */
#pragma once

#include "equations/equations.h"

enum { MAX_PHYSICAL_CONSTANTS = 16 };

/* A process in that dimension. */
typedef struct {
  int first, count;   /* the entries of Fields that it changes */
  bool works;         /* as it was declared */
  double coefficient; /* ε, μ or κ in the full model; by default model.viscosity */
  bool newtonian;     /* the flux is ∇v + ∇vᵀ - ⅔ div v I, and not the gradient */
} Process;

/* A scalar quantity, or one component of a vector. */
typedef struct {
  const char *name; /* static text */
  const Declaration *declared;
  int component;
  bool conserved;
} Quantity;

/* How the default flux treats a slow flow. It takes the fluid's impedance ρc only z times in its
 * answer to a jump in the velocity. The stiff kind does so for a jump in the pressure too. Its
 * answers then do not depend on the Mach number, but an explicit step is z times as long. Both are
 * numbers, as a file stores them. */
typedef struct {
  double floor;    /* the least z; 0 and 1 both give the plain flux */
  double is_stiff; /* 0 or 1 */
} Upwinding;

struct Physics {
  const Equations *equations;
  const struct Kernels *kernels; /* the equations' own; see state/kernel.h */
  int dim, fields;
  int quantity_count;
  Quantity quantity[MAX_QUANTITIES];
  int field[MAX_FIELDS]; /* the quantity in each entry of Fields */
  int process_count;
  int widest_process; /* the most variables that one has */

  Upwinding upwinding; /* chosen with the first solution */

  /* `create` may change the rest. */
  Process process[MAX_PROCESSES];
  double epsilon; /* the small parameter; by default model.viscosity */
  bool diffusion_varies, has_source;
  /* Of a scalar law. If its flux is quadratic, that has this second derivative. */
  bool is_quadratic;
  double curvature[MAX_DIM];
  bool is_non_convex; /* it may settle on a wrong shock without a limiter */
  /* The system's own. */
  double constant[MAX_PHYSICAL_CONSTANTS];
  const void *data; /* from the pool */
};

/* Lists the quantities of a system, and returns their number. */
int list_quantities(const Equations *equations, Quantity quantity[MAX_QUANTITIES]);

/* The index of a quantity, or their count for another name. */
int physics_find_quantity(const Physics *physics, const char *name);

static inline bool quantity_is(const Physics *physics, int quantity, Traits trait) {
  return physics->quantity[quantity].declared->traits & trait;
}

/* Whether tables have a column for it. In 1D they have those of y, which are 0. */
static inline bool quantity_is_listed(const Physics *physics, int quantity) {
  return physics->dim == MAX_DIM ||
         (physics->quantity[quantity].component < listed_coordinates(physics->dim) &&
          !quantity_is(physics, quantity, ONLY_IN_3D));
}

static inline const char *field_name(const Physics *physics, int field) {
  return physics->quantity[physics->field[field]].name;
}

static inline bool flux_is_slow(const Physics *physics) {
  return physics->upwinding.floor > 0 && physics->upwinding.floor < 1;
}

/* About the speed of its flow over that of sound, if that is slow; or else 1. */
static inline double slowness_of_flow(const Physics *physics) {
  return flux_is_slow(physics) ? physics->upwinding.floor : 1;
}

/* By which its flux slows down the sound that the scheme knows; at most 1. */
static inline double slowing_of_sound(const Physics *physics) {
  return physics->upwinding.is_stiff != 0 ? slowness_of_flow(physics) : 1;
}

/* The field that carries a slow fluid's pressure: its energy, or without one its density. */
int pressure_field(const Physics *physics);

/* Whether some process works. */
bool physics_has_work(const Physics *physics);

/* The units in which indicators are formed. A scalar law has 1 for each. */
typedef struct {
  double speed, length;
  double field[MAX_FIELDS];
  double entropy; /* per volume */
  double viscosity;
} Scales;

/* `density` is the unit of the first field. */
Scales physics_scales(const Physics *physics, double density, double speed, double length);

/* Of the fastest wave in any direction. */
Vec physics_fastest_wave(const Physics *physics, Fields u);

/* The least value of each constraint, as a share of that of the cell's mean. Being relative, it
 * hides no unit. A floor near rounding level would leave velocities m/ρ of any size. */
#define POSITIVITY_FLOOR 1e-3

/* The lanes in which every constraint is positive. */
Mask physics_admits(const Physics *physics, Fields u);

/* What the equations alone fix of a process. */
POINTWISE Process process_shape(const Equations *equations, int dim, int process) {
  const int declared = equations->process[process].field;
  return (Process){.first = fields_before(equations, dim, declared),
                   .count = components_of(&equations->field[declared], dim),
                   .works = equations->process[process].works};
}

/* Of a process in the full model. */
POINTWISE Vec process_diffusivity(const Equations *equations, PHYSICS, Fields u, int process) {
  Vec coefficient = vec_of(physics->process[process].coefficient);
  if (equations->diffusion_factor && physics->diffusion_varies)
    coefficient *= equations->diffusion_factor(physics, dim, equations->diffused(physics, dim, u));
  return coefficient / equations->process_state(physics, dim, u, process).capacity;
}

POINTWISE Vec largest_diffusivity(const Equations *equations, PHYSICS, Fields u) {
  const Vec first = process_diffusivity(equations, physics, dim, u, 0);
  return equations->processes == 1
             ? first
             : vec_max(first, process_diffusivity(equations, physics, dim, u, 1));
}
