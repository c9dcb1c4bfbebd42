/* Joins the last two solutions in time, takes the indicators at the middle of that step, and
 * advances E_M and E_D. */
#pragma once

#include "estimate/indicators.h"
#include "estimate/reconstruct.h"
#include "time/controller.h"

/* Writes the rates, from the reconstruction of the present solution. Collective. */
bool estimate_rates(Scheme *scheme, const Reconstruction *reconstruction,
                    const Controller *controller, Vec *rates, Error *error);

/* Refuses rates that are not finite. If they count, the sums grow by them times the time since the
 * last that did, which samples them if that was more than one step ago. Collective. */
bool advance_indicators(const Scheme *scheme, Indicators *indicators, bool counts, Error *error);
