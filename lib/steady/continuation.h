/* The continuation for a steady state on one mesh: from low degrees to the scheme's, and from wide
 * shocks to sharp ones, until the residual is small or no longer falls. All of this is collective.
 */
#pragma once

#include "steady/pseudo_time.h"

typedef enum { CONVERGING, CONVERGED, STAGNATED } Convergence;

/* What a continuation starts or resumes from, beside the state. */
typedef struct {
  int degree;
  double cfl;
  bool smears;
} ContinuationStart;

ContinuationStart cold_start(const State *state);
ContinuationStart warm_start(const State *state);

/* Where a mesh hardly resolves the flow, the path decides whether a steady state is found. So a
 * cold start that sticks is made again, with shorter steps. */
typedef enum { ONLY_TRY, BOLD_TRY, CAUTIOUS_TRY } Try;

typedef struct {
  PseudoTime time;
  Try try;
  double reference;  /* the residual that the goals are shares of */
  double ceiling;    /* no larger residual will do, whatever the share */
  double first_norm; /* at this degree */
  double record;     /* the residual when it had last fallen by much */
  int steps_since_record;
  int rescalings;   /* of the upwinding, to the speed of the flow */
  Vec *best;        /* the solution of the scheme's own equations with the least residual */
  double best_norm; /* infinite while there is none */
} Continuation;

/* The residual of state->u, and the degree at which it is taken. */
static inline double continuation_norm(const Continuation *continuation) {
  return continuation->time.newton->norm;
}

static inline int continuation_degree(const Continuation *continuation) {
  return continuation->time.newton->residual.unknowns.degree;
}

/* A zeroed one, or one that was closed on another mesh. Call continuation_close even if it fails.
 */
bool continuation_open(Continuation *continuation, Scheme *scheme, Error *error);
void continuation_close(Continuation *continuation);

/* Sets the reference to the residual of the case's initial data. A new solve first takes the
 * upwinding from that data. */
bool continuation_find_reference(Continuation *continuation, bool is_new, Error *error);

/* Again after a change of the model. */
bool continuation_start(Continuation *continuation, ContinuationStart from, Error *error);

/* Whether it has just been started at the scheme's degree from the case's initial data. */
bool continuation_is_at_initial_data(const Continuation *continuation);

/* Both are for a residual of `share` times the reference. */
Convergence continuation_status(const Continuation *continuation, double share);
bool continuation_step(Continuation *continuation, double share, Error *error);

/* Goes on until the residual has fallen by this factor more, as it has arrived too early. */
void continuation_further(Continuation *continuation, double factor);

/* Goes back to the best solution, and takes its residual at the scheme's degree. */
bool continuation_retreat(Continuation *continuation, Error *error);
