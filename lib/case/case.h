/* A case: the keys of a case file, checked and with their defaults filled in. What depends on the
 * equations or on the mesh is checked by physics_create and state_create. */
#pragma once

#include <math.h>

#include <stddef.h>

#include "base/error.h"
#include "case/formula.h"

typedef enum {
  SHAPE_INTERVAL,
  SHAPE_BOX,
  SHAPE_STEP,
  SHAPE_RAMP,
  SHAPE_CYLINDER,
  SHAPE_AEROFOIL,
  SHAPE_GMSH,
  SHAPE_SPHERE
} MeshShape;
/* The last is what auto becomes in a slow flow, and has no name in a case. */
typedef enum { FLUX_RICHTMYER, FLUX_RUSANOV, FLUX_HLL, FLUX_HLLC, FLUX_AUTO, FLUX_SLOW } Flux;
typedef enum { DIFFUSION_IP, DIFFUSION_LDG } DiffusionScheme;
typedef enum { PENALTY_LOCAL, PENALTY_EVERYWHERE } Penalty;
typedef enum {
  STEPPER_IMEX1,
  STEPPER_IMEX3,
  STEPPER_SSP2,
  STEPPER_SSP3,
  STEPPER_SPLIT2,
  STEPPER_PAIRED,
  STEPPER_IMPLICIT,
  STEPPER_AUTO
} StepperKind;

#define STEPPER_NAMES "imex1", "imex3", "ssp2", "ssp3", "split2", "paired", "implicit", "auto"

static inline const char *stepper_name(StepperKind kind) {
  static const char *const names[] = {STEPPER_NAMES};
  return names[kind];
}

/* Longer than convection allows in the smallest cell. */
static inline bool takes_long_steps(StepperKind kind) {
  return kind == STEPPER_PAIRED || kind == STEPPER_IMPLICIT;
}

typedef enum { LIMITER_NONE, LIMITER_POSITIVITY, LIMITER_SHOCK, LIMITER_AUTO } LimiterKind;
typedef enum { SLOPE_MC, SLOPE_VAN_ALBADA } Slope;
typedef enum {
  MARK_BULK,
  MARK_MAXIMUM,
  MARK_BUDGET,
  MARK_FULL,
  MARK_SIMPLE,
  MARK_FIXED,
  MARK_BALANCED
} Marking;
/* A case asks for the last as bulk, with no shares. */
typedef enum { REFINE_NONE, REFINE_MAXIMUM, REFINE_BULK, REFINE_BALANCED } MeshMarking;
typedef enum { ANSWER_NO, ANSWER_YES } Answer;
typedef enum { HEAT_TOGETHER, HEAT_SEPARATE } HeatSwitch;
typedef enum {
  BOUNDARY_DIRICHLET,
  BOUNDARY_INFLOW,
  BOUNDARY_OUTFLOW,
  BOUNDARY_FARFIELD,
  BOUNDARY_SLIP,
  BOUNDARY_WALL
} BoundaryType;

static inline bool marking_has_tolerance(Marking rule) {
  return rule == MARK_BULK || rule == MARK_MAXIMUM || rule == MARK_BUDGET;
}

/* Whether a rule marks by the indicators. */
static inline bool marking_adapts(Marking rule) {
  return marking_has_tolerance(rule) || rule == MARK_BALANCED;
}

/* Defaults for a steady state are those under which a solution can come to rest, and stay so. */
typedef enum { FOR_TIME, FOR_STEADY_STATE } Purpose;

/* The defaults that differ between releases, or between tools. A state keeps those that it began
 * with. */
typedef struct {
  Marking model;
  StepperKind stepper;
  Purpose purpose;
  bool has_long_steps; /* auto may take paired and implicit */
} Defaults;

/* The defaults of time.cfl: the first for stepper = auto, while the flow is smooth. */
#define BRISK_CFL 0.95
#define CAUTIOUS_CFL 0.8

/* As adapt.every: each marking says when the next is due. */
enum { EVERY_AS_NEEDED = -1 };

/* A list of numbers; empty if its key is not given. */
typedef struct {
  int count;
  const double *value;
  int to_a_point; /* how many each pair of parentheses held, or 0 */
} Numbers;

/* The value of a key that has no fixed default. */
static inline double given_or(double value, double fallback) {
  return isnan(value) ? fallback : value;
}

/* Of a list that is not empty: its number for a direction, or the one that stands for all. */
static inline double number_along(Numbers numbers, int d) {
  return numbers.value[d < numbers.count ? d : 0];
}

typedef struct {
  int count;
  const char **name;
} NameList;

typedef struct {
  const char *name[2];
} NamePair;

/* Whether to join the pairs that a mesh file links, on boundaries that the case does not name. */
typedef enum { LINKS_IGNORED, LINKS_IF_SHIFTED, LINKS_REQUIRED } FileLinks;

/* The boundaries to be joined: those at the two ends of a direction, and pairs by name. */
typedef struct {
  bool direction[MAX_DIM];
  int pair_count;
  const NamePair *pair; /* one whose names are NULL stands for those that the file links */
  FileLinks links;
} Periodicity;

/* The formulas of one section, by quantity of the equations; NULL for one that it does not give. */
typedef struct {
  const Formula *of[MAX_QUANTITIES];
} Formulas;

typedef struct {
  const char *name; /* NULL for plain [boundary] */
  BoundaryType type;
  Formulas values;
  Formulas totals;          /* of a reservoir. They are also the values: those of a state at rest */
  Numbers direction;        /* in which a pressure drives the flow in; empty for the normal */
  const Formula *wall_flux; /* or NULL: what the last diffusive process carries out */
  double sponge;            /* the thickness of an absorbing layer, or NaN */
} BoundaryKeys;

static inline bool boundary_is_wall(const BoundaryKeys *keys) {
  return keys->type == BOUNDARY_SLIP || keys->type == BOUNDARY_WALL;
}

/* The value of a key, in the member for its type. */
typedef union {
  double number;
  int choice;
  Numbers numbers;
  const Formula *formula;
} Parameter;

/* A number that has no default is NaN when its key is not given. */
typedef struct {
  struct {
    const char *equations; /* in lower case; case_parameter gives their own keys */
    double viscosity;
  } model;
  struct {
    MeshShape shape;
    Numbers x, y, z;        /* two ascending numbers each */
    Numbers cells, grading; /* one number, or one for each dimension */
    Periodicity periodic;
    Numbers corner, centre;
    double radius, angle;
    const char *naca; /* or NULL */
    const char *file; /* as seen from the current folder, or NULL; it may be gone */
    double wall_size, edge_size, wake_size, far_size; /* or NaN */
    double growth;
    bool is_extruded; /* mesh.z stacks a plane shape in layers */
    int layers, refine;
  } mesh;
  struct {
    Formulas values;
    const Formula *model; /* ε̂/ε at the start, or NULL */
  } initial;
  Formulas source;
  int boundary_count;
  const BoundaryKeys *boundary;
  struct {
    int degree;
    Flux flux;
    DiffusionScheme diffusion;
    Penalty penalty;
    StepperKind stepper;
    LimiterKind limiter;
    Slope slope;
    double solver_tol;
  } scheme;
  struct {
    double end;  /* HUGE_VAL if it is not given */
    double step; /* or NaN, and then cfl counts */
    double cfl;
    double tolerance;  /* or NaN, and then it follows the error of the mesh */
    bool cfl_is_free;  /* the stepper may lower it */
    Numbers snapshots; /* ascending; those past the end are never reached */
    double steady;     /* or NaN */
  } time;
  struct {
    Marking model;
    bool keeps_full_model; /* balanced, as a steady solve takes it by default */
    double balance, tol, tol_coarsen, fraction;
    int every;   /* 0: never estimate; or EVERY_AS_NEEDED */
    double halo; /* a whole number, or NaN */
    HeatSwitch heat;
    double reference_density, reference_speed, reference_length; /* or NaN */
    int ramp;
    Answer bounds;
    MeshMarking mesh;
    int levels, mesh_every;
    double mesh_balance, mesh_tol, mesh_tol_coarsen, mesh_fraction;
  } adapt;
  struct {
    int history_every;     /* estimates per row of the history */
    double frame_interval; /* or NaN */
    Numbers probes;        /* the coordinates of one point after another */
    const char *forces;    /* as it was written, or NULL; it may be one name with commas */
    NameList force_names;  /* its parts between the commas */
    double reference_size;
    Numbers moment_centre; /* empty, or a number for each dimension */
    double average_from;   /* or NaN */
  } output;
  Defaults defaults;
  Scope scope;               /* the constants, and the quantities of the equations */
  struct Entries *entries;   /* the keys as they were written */
  Parameter *parameter;      /* the keys of [model] that the equations bring, by row of the table */
  const char *origin, *text; /* the name of its file, and its standard form */
  Pool pool;
} Case;

/* Richtmyer's flux depends on the step, and the bounds grow with it. */
static inline bool auto_takes_long_steps(const Case *settings) {
  return settings->scheme.stepper == STEPPER_AUTO && settings->defaults.has_long_steps &&
         isnan(settings->time.step) && settings->scheme.flux != FLUX_RICHTMYER &&
         settings->adapt.bounds == ANSWER_NO;
}

/* Whether the cells are the rows and columns of mesh.cells. */
static inline bool case_has_grid(const Case *settings) {
  return settings->mesh.shape <= SHAPE_RAMP;
}

/* Of the mesh, unless its file has solid cells. */
static inline int case_dimension(const Case *settings) {
  return settings->mesh.z.count > 0 ? 3 : settings->mesh.shape == SHAPE_INTERVAL ? 1 : 2;
}

/* The cells in z, of a mesh that is extruded. */
static inline int case_layers(const Case *settings) {
  return case_has_grid(settings) ? (int)number_along(settings->mesh.cells, 2)
                                 : settings->mesh.layers;
}

/* The arguments of --set, each "section.key=value". An empty value takes the key away. */
typedef struct {
  int count;
  const char *const *assignment;
} Overrides;

enum { MAX_CASE_BYTES = 1 << 20, MAX_MESH_CELLS = 100000000 };

void case_destroy(Case *settings);

/* Settles the keys that the case does not give by today's defaults, and checks those of [adapt]. */
bool case_settle_adaptation(Case *settings, Error *error);

/* Settles them again, by other defaults. */
void case_adopt_defaults(Case *settings, Defaults defaults);

/* By its name, a key of [model] that the case's equations bring. */
Parameter case_parameter(const Case *settings, const char *name);

/* The given keys as a case file in a standard form: case_parse reads it back as the same case,
 * and two cases with the same keys give the same text. It belongs to the case. */
const char *case_text(const Case *settings);

/* The first "section.key" that starts with `prefix` and is written differently in the two cases,
 * is given in only one, or uses a constant that differs; likewise a "boundary.NAME" that only one
 * has. NULL if there is none. It belongs to one of the cases. */
const char *case_first_difference(const Case *a, const Case *b, const char *prefix);

/* For messages: where "section.key" or "boundary.NAME" was given, as "FILE:LINE" or "--set". If it
 * was not given, the name of the file. It belongs to the case. */
const char *case_place(const Case *settings, const char *name);

bool case_gives(const Case *settings, const char *name);

/* Refuses a case without time.end, which all that steps in time needs. */
bool case_require_end(const Case *settings, Error *error);

/* Refuses the value of "section.key", with its place and a printf message. It is false. */
#define case_refuse(settings, name, error, ...)                                                    \
  (error_set(error, STATUS_BAD_INPUT, __VA_ARGS__),                                                \
   failed_at(error, "%s: %s", case_place(settings, name), name))
