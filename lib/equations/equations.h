/* What a system of equations states about itself. It is
 *
 *     ∂t u + div f(u) = div(ε g(u, ∇u)) + s(u),
 *
 * as pointwise functions of a vector of states at once. They know nothing of meshes, and nothing
 * outside this folder knows one system from another. docs/extending.md is the guide. */
#pragma once

#include "base/vec.h"
#include "case/audit.h"
#include "case/keys.h"

enum { MAX_FIELDS = 5, MAX_PROCESSES = 2, MAX_DERIVED = 8 };

/* A state, a flux or a derivative, by conserved field. A vector takes `dim` entries. */
typedef struct {
  Vec f[MAX_FIELDS];
} Fields;

typedef struct {
  Vec x[MAX_DIM];
} Direction;

typedef struct {
  Vec slowest, fastest;
} Speeds;

/* A numerical flux through a face, and the state w whose flux it is. */
typedef struct {
  Fields flux, state;
} FaceSolution;

/* The size of a jump, from 0 to 1: in what only a shock changes, and in what a contact does. */
typedef struct {
  Vec shock, contact;
} Jump;

/* A convex entropy η per volume, and the entropy variables ∂η/∂u. */
typedef struct {
  Vec density;
  Fields variables;
} Entropy;

/* What a state of a fluid says of small changes in its pressure. */
typedef struct {
  Vec pressure, speed;
  Fields gauge; /* ∂p/∂u */
  Fields wave;  /* ∂u/∂p, at the same entropy and velocity */
} Sound;

typedef enum { SCALAR, VECTOR } TensorRank;

typedef enum {
  IN_DATA = 1,        /* [initial] and [boundary] take it; a vector is 0 unless it is given */
  ON_WALLS = 2,       /* and so does a wall */
  POSITIVE = 4,       /* other data is refused */
  IN_SUMMARY = 8,     /* with its least and greatest value, as the first field always is */
  DIAGNOSTIC = 16,    /* it is compared only on request, and a constant may take its name */
  FROM_GRADIENT = 32, /* it needs the derivatives, and figures centre its scale on 0 */
  ONLY_IN_3D = 64,    /* no table lists it below that */
  MAY_BE_DRY = 128    /* a first field whose data may be 0; a thin film then takes its place */
} Traits;

/* A conserved field, or a quantity that follows from those. */
typedef struct {
  const char *name; /* the components of a vector are NAME_x and so on */
  const char *meaning;
  TensorRank rank;
  Traits traits;
  int speed_power;     /* a field's unit is that of the first field, times a speed to this power */
  Exclusion exclusion; /* in [initial] */
} Declaration;

/* A value for each quantity: the fields, and then the derived ones, in the order of their
 * declarations. Here a vector has MAX_DIM components in every dimension. */
typedef struct {
  double of[MAX_QUANTITIES];
} Quantities;

typedef unsigned QuantitySet; /* one bit for each */

/* One diffusive process, such as viscosity or heat conduction. Its flux is linear in the gradient
 * of its diffused variables, such as the velocity, which take the place of the field it changes. */
typedef struct {
  int field;           /* among the declarations */
  bool works;          /* its flux times its variables is a flux of the next field, the last */
  const char *held_by; /* or NULL: a wall or an inflow holds it only if this quantity is given */
} ProcessDeclaration;

/* What a process needs to know of a state. */
typedef struct {
  Vec capacity;       /* the field's change per change of its diffused variable. It depends on the
                         first field alone, and does not fall with that */
  Vec entropy_weight; /* the entropy dissipation is this times flux : gradient */
  Vec magnitude;      /* the size of the diffused variable, which sets its rounding level */
} ProcessState;

/* What a boundary holds of a flow that enters slower than sound. */
typedef enum {
  DRIVE_BY_STATE,     /* the data's velocity at an inflow; elsewhere, its incoming waves */
  DRIVE_BY_PRESSURE,  /* the data's pressure */
  DRIVE_BY_RESERVOIR, /* the data is the state at rest, from which the flow expands */
} Drive;

/* The data of a boundary, as a state. A wall's has only what is ON_WALLS. */
typedef struct {
  BoundaryType type;
  bool holds[MAX_PROCESSES]; /* it prescribes all the variables of that process */
  Drive drive;
  Fields u;
  Direction entry; /* of unit length: where a pressure or a reservoir drives the flow */
} BoundaryData;

/* The scheme's values at a point of a boundary. Fluxes are per unit of length or area, and leave.
 */
typedef struct {
  Point normal;
  double w[MAX_FIELDS], convective[MAX_FIELDS], viscous[MAX_FIELDS];
} BoundaryFluxes;

/* A state of a fluid, as the coefficients of forces refer to it. */
typedef struct {
  double density, pressure;
  Point velocity;
} Stream;

typedef struct Physics Physics;

/* A flow that varies along one axis alone, between two states. */
typedef struct {
  int axis;
  double end[2][MAX_FIELDS];
  double memo[MAX_FIELDS]; /* for the solution's own use */
} PlanarFlow;

/* An exact solution of that kind. */
typedef struct {
  const char *name;
  /* Optional. Refuses what it does not solve, and fills the memo. */
  bool (*prepare)(const Physics *physics, PlanarFlow *flow, Error *error);
  /* At a distance along the axis from the centre. */
  bool (*at)(const Physics *physics, const PlanarFlow *flow, double distance, double time,
             double *fields, Error *error);
  /* Whether initial data lies before the centre. If NULL, the data must be one jump. */
  bool (*is_before)(const Physics *physics, const PlanarFlow *flow, const double *fields);
} PlanarSolution;

/* The first two parameters of a pointwise function. In a kernel `dim` is a constant. */
#define PHYSICS const Physics *physics __attribute__((unused)), int dim __attribute__((unused))

enum { MAX_OTHER_NAMES = 2, MAX_SOLUTIONS = 2, MAX_CONSTRAINTS = 2 };

/* A member that is marked optional may be left out. Normals are of unit length unless it says
 * otherwise. */
typedef struct {
  const char *name, *other_name[MAX_OTHER_NAMES];

  /* Quantities. */
  Declaration field[MAX_FIELDS]; /* the first is a scalar */
  Declaration derived[MAX_DERIVED];
  /* Optional. Writes those; du is the derivative of u along each axis. */
  void (*derive)(PHYSICS, Fields u, const Fields *du, Vec *derived);

  /* Optional. The velocity of a fluid whose density is the first field, for its kinetic energy. A
   * fluid has no direction of its own, and so may be periodic by rotation. */
  Direction (*motion)(PHYSICS, Fields u);

  /* The case. All of it is optional. */
  const Key *keys; /* of [model] and [boundary], up to one without a name */
  /* Reads them into the physics, and refuses what does not fit together. */
  bool (*create)(Physics *physics, const Case *settings, Pool *pool, Error *error);
  /* Reports those that the others leave without effect. */
  void (*audit)(const Physics *physics, const Audit *audit);
  /* Sets the fields among the values, from those IN_DATA. Unless given they are NaN. */
  bool (*from_data)(const Physics *physics, Quantities *values, Error *error);
  /* For a system whose data is a choice of its scalars, and not all of them. Refuses too many, or
   * if `whole` too few; and says which a boundary with too few takes from the initial data. */
  bool (*check_data)(const Physics *physics, QuantitySet given, bool whole, Error *error);
  QuantitySet (*lacking)(const Physics *physics, QuantitySet given);

  /* Convection: f(u)·n, its derivative in the direction du, and the extreme eigenvalues of
   * Df(u)·n, all for n of any length. */
  Fields (*flux)(PHYSICS, Fields u, Direction n);
  Fields (*flux_derivative)(PHYSICS, Fields u, Fields du, Direction n);
  Speeds (*speeds)(PHYSICS, Fields u, Direction n);
  /* Optional, if the states between two others can be faster than those: the extremes of all. */
  Speeds (*speeds_between)(PHYSICS, Fields a, Fields b, Direction n);
  /* Optional. A numerical flux that resolves contacts; it is then the default. */
  FaceSolution (*hllc)(PHYSICS, Fields left, Fields right, Direction n);
  /* Optional, both or neither. That flux for slow flow, by the physics' upwinding; and the sound.
   */
  FaceSolution (*slow_flux)(PHYSICS, Fields left, Fields right, Direction n);
  Sound (*sound)(PHYSICS, Fields u);
  /* Optional. What the shock sensor reads between two states; by default the first field's jump. */
  Jump (*jump)(PHYSICS, Fields a, Fields b);
  /* Optional. The variables that are linear in a subcell, and the way back; by default the fields.
   * A state is admissible if each of them lies between those of admissible states. */
  Fields (*primitive)(PHYSICS, Fields u);
  Fields (*conserved)(PHYSICS, Fields primitive);
  /* Optional. From a change dw of those variables to the strengths of its waves along n, and back.
   */
  Fields (*to_waves)(PHYSICS, Fields w, Direction n, Fields dw);
  Fields (*from_waves)(PHYSICS, Fields w, Direction n, Fields strength);
  /* Optional. It counts if `create` sets has_source. */
  Fields (*source)(PHYSICS, Fields u);
  bool source_is_linear; /* so its rate need not be measured at every node */
  /* Optional. The entropy that process_state refers to; with it, a run checks itself. */
  Entropy (*entropy)(PHYSICS, Fields u);
  /* It is u²/2, of one field: the paper's Theorem 1 holds, and the indicators need no scales. */
  bool has_square_entropy;
  /* Its one field stays within the range of its data, which then serves as its scale. */
  bool has_maximum_principle;

  /* The admissible states, which are optional: those in which each constraint is positive. Each is
   * concave in u where those before it are positive. */
  int constraints;
  const char *constrained; /* for messages, as in "the density or the pressure" */
  Vec (*constraint)(PHYSICS, Fields u, int index);
  /* They rise with each scalar field and fall with the size of each vector. That allows a quick
   * test of a whole cell. */
  bool constraints_are_monotone;
  /* Optional. Is taken off the last constraint, to keep u near the mean of its cell. */
  Vec (*departure)(PHYSICS, Fields mean, Fields u);
  /* Optional. The part of the last field that a cell can lend, if diffusion has drawn a
   * neighbour's below 0. */
  Vec (*internal_energy)(PHYSICS, Fields u);
  /* Optional, for a scalar law. Refuses a range of u in which it is not defined. */
  bool (*check_range)(const Physics *physics, double low, double high, Error *error);

  /* Diffusion. */
  int processes;
  ProcessDeclaration process[MAX_PROCESSES];
  /* The diffused variables, their derivative, and the state that has them in place of u's own. */
  Fields (*diffused)(PHYSICS, Fields u);
  Fields (*diffused_derivative)(PHYSICS, Fields u, Fields du);
  Fields (*with_diffused)(PHYSICS, Fields u, Fields diffused);
  ProcessState (*process_state)(PHYSICS, Fields u, int process);
  /* Optional. A positive factor on the coefficients of all processes, from the diffused variables.
   * It counts if `create` sets diffusion_varies. */
  Vec (*diffusion_factor)(PHYSICS, Fields diffused);
  int entropy_speed_power;   /* the entropy's unit, as for a field */
  bool viscosity_is_dynamic; /* it is the first field times a diffusivity */

  /* Boundaries. All of it is optional. */
  bool has_walls; /* the types slip and wall */
  /* The state beyond a boundary, for the Riemann solver; by default the data. n points outwards. */
  Fields (*outer_state)(PHYSICS, Fields inner, const BoundaryData *data, Direction n);
  /* Whether this data fixes a pressure, which can then drive the flow through a boundary. */
  bool (*fixes_pressure)(const Physics *physics, QuantitySet given);
  /* The quantities among those given that an open boundary has no use for at this data. */
  QuantitySet (*unused_data)(const Physics *physics, const BoundaryData *data, QuantitySet given,
                             Direction n);
  /* What a table of a boundary lists, up to a NULL; by default each field and its flux. */
  const char *const *(*boundary_columns)(int dim);
  void (*boundary_values)(const Physics *physics, const BoundaryFluxes *at, double *value);
  /* A fluid has all three: the traction, the pressure in that, and a state as a stream. */
  Point (*traction)(const Physics *physics, const BoundaryFluxes *at);
  double (*boundary_pressure)(const Physics *physics, const BoundaryFluxes *at);
  Stream (*stream)(const Physics *physics, const double *fields);

  PlanarSolution solution[MAX_SOLUTIONS]; /* optional */
} Equations;

/* Spares a function that indexes by `dim` false warnings where it is not inlined. */
POINTWISE void assume_dimension(int dim) {
  if (dim < 1 || dim > MAX_DIM) __builtin_unreachable();
}

POINTWISE int components_of(const Declaration *declaration, int dim) {
  if (!declaration->name) return 0;
  return declaration->rank == VECTOR ? dim : 1;
}

/* The entries of Fields that come before a declared field. A loop would become a constant too late
 * for the kernels' own loops to be unrolled. */
POINTWISE int fields_before(const Equations *equations, int dim, int declared) {
  _Static_assert(MAX_FIELDS == 5, "each declaration has a term here");
  const Declaration *field = equations->field;
  return (declared > 0) * components_of(&field[0], dim) +
         (declared > 1) * components_of(&field[1], dim) +
         (declared > 2) * components_of(&field[2], dim) +
         (declared > 3) * components_of(&field[3], dim) +
         (declared > 4) * components_of(&field[4], dim);
}

POINTWISE int field_count(const Equations *equations, int dim) {
  return fields_before(equations, dim, MAX_FIELDS);
}

/* Whether an entry of Fields is a component of a vector. */
POINTWISE bool field_is_component(const Equations *equations, int dim, int field) {
  bool found = false;
  UNROLLED (k, MAX_FIELDS)
    found |= equations->field[k].rank == VECTOR && field >= fields_before(equations, dim, k) &&
             field < fields_before(equations, dim, k + 1);
  return found;
}

/* A bit for each entry of Fields at which a vector starts. */
POINTWISE unsigned vector_fields(const Equations *equations, int dim) {
  unsigned starts = 0;
  UNROLLED (k, MAX_FIELDS)
    starts |= (unsigned)(equations->field[k].rank == VECTOR) << fields_before(equations, dim, k);
  return starts;
}

/* With a loop here, Clang leaves the states of a kernel in memory. */
POINTWISE Vec dot(int dim, const Vec *a, const Vec *b) {
  Vec sum = a[0] * b[0];
  if (dim > 1) sum += a[1] * b[1];
  if (dim > 2) sum += a[2] * b[2];
  return sum;
}

POINTWISE Direction axis(int along) {
  Direction n;
  UNROLLED (d, MAX_DIM) n.x[d] = vec_of(d == along);
  return n;
}

POINTWISE Vec largest_speed(Speeds speeds) { return vec_max(-speeds.slowest, speeds.fastest); }

POINTWISE Fields primitive_state(const Equations *equations, PHYSICS, Fields u) {
  return equations->primitive ? equations->primitive(physics, dim, u) : u;
}

POINTWISE Fields conserved_state(const Equations *equations, PHYSICS, Fields primitive) {
  return equations->conserved ? equations->conserved(physics, dim, primitive) : primitive;
}
