/* The part of find_idle_keys for the boundary sections. */
#pragma once

#include "case/audit.h"
#include "state/state.h"

void find_idle_boundary_keys(const State *state, const Audit *audit);
