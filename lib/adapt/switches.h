/* What the rules for the model share. A switch is one process in one cell or, unless heat is
 * switched apart, all the processes there. */
#pragma once

#include "adapt/marker.h"

static inline int switch_count(const Marker *marker) {
  return state_switches_heat_apart(marker->state) ? MAX_PROCESSES : 1;
}

static inline Vec *scores_of(const Marker *marker, int index) {
  return &marker->score[(size_t)index * marker->state->space->batches];
}

static inline Mask reaches(Vec score, double threshold) {
  return vec_positive(score) & ~vec_less(score, vec_of(threshold));
}

/* Scores each switch by the rate at which E_M would grow if it were off. With `discretisation`,
 * the switches of a cell share its rate of E_D in proportion. */
void score_switches(const Marker *marker, bool discretisation);

/* Copies the scores of the owned cells to the candidates, and returns their sum. */
double list_scores(const Marker *marker);

/* The score below which the candidates together fit the allowance. */
double threshold_leaving(const Marker *marker, double allowance);

/* Sets the spread's costs so that its budget counts layers of cells. */
void cost_in_layers(const Marker *marker);

/* Turns on the switches of this index in the cells that the last spread has reached. */
void switch_on_reached(const Marker *marker, int index);
