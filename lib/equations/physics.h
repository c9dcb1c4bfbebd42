/* The equations ∂t u + div f(u) = div(ε g(u, ∇u)) + s, as pointwise functions of a vector of
 * states at once. They know nothing of meshes. */
#pragma once

#include "base/vec.h"
#include "case/case.h"

enum { MAX_FIELDS = 4 };
enum { VISCOSITY, CONDUCTION, MAX_PROCESSES };

/* A state, a flux or a derivative, by conserved field. Entries past the last field are unused. */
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

/* One diffusive process: viscosity, then heat conduction. Each is linear in its diffused variables
 * (u; velocity; temperature), which take the places of the fields that it changes. */
typedef struct {
  int first, count;   /* those fields */
  double coefficient; /* ε, μ or κ in the full model */
  bool newtonian;     /* the flux is ∇v + ∇vᵀ - ⅔ div v I, and not the gradient */
  bool works;         /* its flux does work on the last field, the energy */
} Process;

/* What a process needs to know of a state. */
typedef struct {
  Vec capacity;       /* the field's change per change of its diffused variable */
  Vec entropy_weight; /* the entropy dissipation is this times flux : gradient */
  Vec magnitude;      /* the size of the diffused variable, which sets its rounding level */
} ProcessState;

/* The data of a boundary, as a state. A wall's has only its velocity and temperature. */
typedef struct {
  BoundaryType type;
  bool holds_temperature;
  Fields u;
} BoundaryData;

typedef struct Physics Physics;

/* The first two parameters of a pointwise function. In a kernel `dim` is a constant. */
#define PHYSICS const Physics *physics __attribute__((unused)), int dim __attribute__((unused))

/* A set of equations. A scalar law has the field u. A gas has density, `dim` momenta, and perhaps
 * energy. Normals are of unit length unless it says otherwise. */
typedef struct {
  const char *name;
  bool gas, energy;
  /* f(u)·n and its derivative in the direction du, for n of any length. */
  Fields (*flux)(PHYSICS, Fields u, Direction n);
  Fields (*flux_derivative)(PHYSICS, Fields u, Fields du, Direction n);
  /* The extreme eigenvalues of Df(u)·n, likewise. */
  Speeds (*speeds)(PHYSICS, Fields u, Direction n);
  /* The diffused variables, their derivative, and the state that has them at u's density. */
  Fields (*diffused)(PHYSICS, Fields u);
  Fields (*diffused_derivative)(PHYSICS, Fields u, Fields du);
  Fields (*with_diffused)(PHYSICS, Fields u, Fields diffused);
  ProcessState (*process_state)(PHYSICS, Fields u, int process);
  /* The state beyond a boundary, for the Riemann solver. n points outwards. */
  Fields (*outer_state)(PHYSICS, Fields inner, const BoundaryData *data, Direction n);

  /* The rest is for gases only. */
  Vec (*pressure)(PHYSICS, Fields u);
  FaceSolution (*hllc)(PHYSICS, Fields left, Fields right, Direction n);
} Equations;

struct Physics {
  const Equations *equations;
  int index; /* of the equations in EQUATIONS_TABLE */
  int dim, fields;
  Quantity field[MAX_FIELDS];
  int process_count;
  Process process[MAX_PROCESSES];
  double epsilon; /* the small parameter: the viscosity or, without one, κ/c_p */
  double velocity[MAX_DIM];
  double sound_speed;
  double gamma, gas_constant, heat_capacity; /* c_v */
};

bool physics_create(Physics *physics, const Case *settings, int dim, Error *error);

/* The units in which indicators are formed. A scalar law has 1 for each. */
typedef struct {
  double speed, length;
  double field[MAX_FIELDS];
  double entropy; /* per volume */
  double viscosity;
} Scales;

Scales physics_scales(const Physics *physics, double density, double speed, double length);

POINTWISE int field_count(const Equations *equations, int dim) {
  return 1 + (equations->gas ? dim : 0) + equations->energy;
}

POINTWISE int process_count(const Equations *equations) { return equations->energy ? 2 : 1; }

/* What the equations alone fix of a process. */
POINTWISE Process process_shape(const Equations *equations, int dim, int process) {
  if (!equations->gas) return (Process){.first = 0, .count = 1};
  if (process == VISCOSITY) return (Process){.first = 1, .count = dim, .works = equations->energy};
  return (Process){.first = 1 + dim, .count = 1};
}

POINTWISE Vec dot(int dim, const Vec *a, const Vec *b) {
  return dim == 1 ? a[0] * b[0] : a[0] * b[0] + a[1] * b[1];
}
