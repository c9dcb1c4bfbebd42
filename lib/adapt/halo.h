/* How fast the viscous set must be ready to move between two markings. Distances are counted in the
 * steps that the fastest conceivable front would take; the front's speed is the share of that speed
 * which the halo allows for. */
#pragma once

#include "adapt/switches.h"

/* Sets the spread's costs to those steps, from the last check. */
void cost_in_steps_of_a_front(const Marker *marker, double step);

/* With those costs, compares the scores near the edge of the last step's viscous set with the
 * allowance. The speed falls if the outer part of the halo was not needed, and rises if its edge
 * was.
 */
double next_front_speed(const Marker *marker, double allowance);

/* When a front from the seeds of the last spread, which had this budget, came to a cell. */
static inline double spread_arrival(const Spread *spread, double budget, int cell) {
  return spread_reached(spread, cell) ? budget - spread->left[cell] - spread->cost[cell] : HUGE_VAL;
}
