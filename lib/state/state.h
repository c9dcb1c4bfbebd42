/* A state: all that the next phase needs, and all that a state file holds. */
#pragma once

#include "base/arena.h"
#include "base/range.h"
#include "case/case.h"
#include "equations/physics.h"
#include "space/space.h"

/* What a state holds. Each of the first five has all that those before it have. */
typedef enum {
  PHASE_MESH,          /* the case and the mesh */
  PHASE_SOLUTION,      /* the solution, its previous level, the model and the running sums */
  PHASE_RECONSTRUCTED, /* the reconstruction */
  PHASE_ESTIMATED,     /* the indicators */
  PHASE_MARKED,        /* the flags for refinement */
  PHASE_DIFFERENCE     /* a solution's time and model, with `difference` in place of the solution */
} Phase;

/* What the scheme puts on the faces at one time, as face values. Fluxes leave the minus cell and
 * are per unit of the reference coordinate. With v_h they fix v̂ on the faces, f̂ and σ̂. */
typedef struct {
  Vec *state;        /* w */
  Vec *flux;         /* the convective flux */
  Vec *viscous_flux; /* with the penalty; without the work */
  Vec *diffused;     /* the diffused variables, for the lifted gradient; 0 between simple cells */
  Vec *work;         /* of the process that works, as one field */
} FaceValues;

/* Per cell, and per unit of time. */
typedef enum {
  RATE_MODEL,          /* of E_M, with the model of the last step */
  RATE_DISC,           /* of E_D */
  RATE_HYPERBOLIC,     /* of the R_H part of E_D */
  RATE_IF_SIMPLE,      /* of E_M from viscosity, if the cell were simple */
  RATE_IF_SIMPLE_HEAT, /* likewise from heat conduction */
  RATE_NUMERICAL, /* τ ‖R_H‖² in the norm of the entropy, and so in the unit of those two */
  RATE_COUNT
} Rate;

/* The running numbers of the bounds, with e = u - v̂. */
typedef struct {
  double levels;           /* the time levels that they cover, from the initial one on */
  double fingerprint;      /* of the last of them */
  double step_size;        /* that led to it */
  double squares;          /* ‖e(0)‖² + E_M + E_D, by the accurate quadrature */
  double gradient;         /* the largest |∇v̂| so far */
  double l2;               /* on ‖e‖ */
  double mass, drift;      /* on the oscillation of ∫e dx and, on a circle, on its total apart */
  double gap_l2, gap_mass; /* the same norms of v̂ - v_h */
} BoundLedger;

/* The last sample of a run's way to a steady state; see analysis/settling.h. */
typedef struct {
  double elapsed; /* since the start; 0 before the first sample */
  double rate, distance;
  double variation[MAX_FIELDS]; /* by declared field: the largest so far */
  double force[MAX_DIM];
} Settling;

/* The running numbers of a run. */
typedef struct {
  double time;
  double step;         /* the number of steps taken */
  double step_size;    /* of the last step; 0 before the first */
  double retries;      /* steps that failed and were taken again at half the size */
  double start_time;   /* of the initial data */
  double viscous_time; /* the integral of the viscous share over time */
  double amplitude;    /* of a scalar law: the bound on |u| that its data gives */
  Range data_range;    /* likewise, on u itself */
  double produced_entropy, largest_entropy; /* see time/entropy.h */
  double estimated_until;
  double averaged_time; /* the span that the averages cover, up to now; with 0 they hold nothing */
  double next_estimate, estimate_interval; /* in steps, if the markings choose them */
  double halo_pace;                        /* see adapt/halo.h; 0 before the first is found */
  double second_order_step, stiff_step;    /* see time/time_error.h */
  double e_model, e_model_dropped, e_disc, e_hyperbolic;
  /* The scales of a system, from the initial data. The case may override them. */
  double reference_density, reference_speed, reference_length;
  BoundLedger bound;
  Settling settling;
} Ledger;

/* Of a scalar law: how much its data varies or, if that is next to nothing, how large it is. */
static inline double data_variation(const Ledger *ledger) {
  const double least_share = 1e-6, width = ledger->data_range.high - ledger->data_range.low;
  return width > least_share * ledger->amplitude ? width : ledger->amplitude;
}

typedef struct {
  Phase phase;
  Case *settings;
  Mesh *mesh;
  Physics physics;
  bool is_steady;    /* it is marked for a solution that does not move, and at every call */
  long mesh_changes; /* since the state was made, for those who keep what rests on the mesh */

  /* The rest exists after state_allocate. Arrays are laid out as space.h says. */
  Space *space;
  Ledger ledger;
  Vec *u, *previous; /* v_h now, and before the last step */
  /* ε̂/ε by process and cell batch, for the next step and in the last one. Both processes have
   * the same values unless state_switches_heat_apart. */
  Vec *model[MAX_PROCESSES], *last_model[MAX_PROCESSES];
  /* The diffused variables, averaged as the last step weighed them, so that their σ̂ is the flux
   * which it applied. Only the stiff steppers keep them, and only in the lanes that diffusion
   * touched. */
  bool has_mean;
  Vec *mean_diffused;
  LaneSet *mean_lanes;
  FaceValues faces;
  bool viscous_faces_are_set; /* they need not all be 0 any more */
  Vec *rates;                 /* [cell batch][Rate] */
  Vec *flags;                 /* by cell batch: a Flag of forest/forest.h */
  Vec *difference; /* [cell batch][quantity][node]; for the quantities that were compared */
  bool compared[MAX_QUANTITIES];
  Vec *averages; /* see state/averages.h; NULL without output.average_from */
  Vec *sampled;  /* u at the ledger's last sample of settling; NULL without time.steady */
  Pool arrays;   /* all that state_allocate adds */
  Pool pool;
} State;

/* A state at PHASE_MESH. It takes over the case and the mesh, even if it fails, and refuses a
 * case that does not fit the equations or the mesh. */
State *state_create(Case *settings, Mesh *mesh, Error *error);
void state_destroy(State *state);

/* Adds the space and every array, in place of any that it had. The caller fills them and
 * sets the phase. */
bool state_allocate(State *state, Error *error);
void state_deallocate(State *state);

static inline bool state_holds(const State *state, Phase phase) {
  return state->phase >= phase && state->phase != PHASE_DIFFERENCE;
}

/* Refuses a state that lacks what `needed` brings, and names the tool to run first. */
bool state_require(const State *state, Phase needed, Error *error);

/* They start at 0. */
bool viscous_faces_allocate(FaceValues *faces, const State *state, Pool *pool, Error *error);

/* Vecs per batch in the nodal values and in the face values. */
static inline int state_cell_width(const State *state) {
  return state->physics.fields * state->space->nodes;
}

static inline int state_face_width(const State *state) {
  return state->physics.fields * state->space->points;
}

/* Vecs in an array of nodal values and in one of face values. */
static inline size_t state_nodal_size(const State *state) {
  return (size_t)state->space->batches * state_cell_width(state);
}

static inline size_t state_face_size(const State *state) {
  return (size_t)state->space->face_batches * state_face_width(state);
}

Scales state_scales(const State *state);

bool state_switches_heat_apart(const State *state);

/* Takes the state back to PHASE_SOLUTION, and adds what that leaves idle to an arena. */
void state_void_reconstruction(State *state, Arena *arena);

/* Copies the solution and the model to the previous level. */
void state_keep_as_previous(State *state);

/* The same without copying the solution, for a caller that will write all of u. */
void state_retire_solution(State *state);

/* Sets ε̂/ε for the next step in all cells. */
void state_set_model(State *state, double model);

/* The number of this rank's cells in which any process is on for the next step; and their share
 * among all, which is collective. */
double state_viscous_cells(const State *state);
double state_viscous_share(const State *state);
