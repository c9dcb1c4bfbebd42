/* Joins the last two solutions in time, takes the indicators at the middle of that step, and
 * advances E_M and E_D. */
#pragma once

#include "scheme/scheme.h"

/* The state is reconstructed. The sums grow by the rates times the time since the last estimate,
 * which samples them if that was more than one step ago. Collective. */
bool estimate(Scheme *scheme, Error *error);
