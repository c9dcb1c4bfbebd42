/* Whether a fluid's case is about sound, or about a flow that only brings some along. */
#pragma once

#include "case/variation.h"
#include "scheme/survey.h"

/* While state->u is the first solution. Gives the Mach number of the flow; or 0 if nothing stirs
 * the fluid, or if sound comes from a pulse in the pressure or the velocity, from a boundary that
 * changes in less time than sound takes to cross the domain, or from a source that changes.
 * Collective. */
double mach_unless_about_sound(const Boundaries *boundaries);

/* Whether the data sends in any sound that no step may pass over, be it faint beside the flow. */
bool data_sends_sound(const State *state, const Variation *data);
