/* The search for a steady state on one mesh: from low degrees to the scheme's, until the residual
 * is small or no longer falls. All of this is collective. */
#pragma once

#include "steady/newton.h"

typedef enum { SEARCH_GOES_ON, SEARCH_HAS_ARRIVED, SEARCH_HAS_STALLED } Prospect;

/* What a search starts or resumes from, beside the state. */
typedef struct {
  int degree;
  double cfl;
} Footing;

Footing cold_footing(void);
Footing warm_footing(const State *state);

typedef struct {
  Newton *newton;
  double reference;  /* the residual that the goals are shares of */
  double ceiling;    /* no larger residual will do, whatever the share */
  double first_norm; /* at this degree */
  double record;     /* the residual when it had last fallen by much */
  int steps_since_record;
  Vec *best;        /* the solution of the scheme's degree with the least residual */
  double best_norm; /* infinite while there is none */
} Search;

/* Call search_close even if it fails. */
bool search_open(Search *search, Scheme *scheme, Error *error);
void search_close(Search *search);

/* Sets the reference to the residual of the case's initial data. */
bool search_find_reference(Search *search, Error *error);

/* Again after a change of the model. */
bool search_start(Search *search, Footing footing, Error *error);

/* Whether it has just been started at the scheme's degree from the case's initial data. */
bool search_is_at_initial_data(const Search *search);

/* Both are for a residual of `share` times the reference. */
Prospect search_prospect(const Search *search, double share);
bool search_step(Search *search, double share, Error *error);

/* Goes on until the residual has fallen by this factor more, as it has arrived too early. */
void search_further(Search *search, double factor);

/* Goes back to the best solution, and takes its residual at the scheme's degree. */
bool search_retreat(Search *search, Error *error);
