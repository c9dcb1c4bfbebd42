/* Finds the keys that a case gives, and that its other keys leave without effect. */
#pragma once

#include "case/audit.h"
#include "state/state.h"

/* `purpose` is that of the tool. Each rank finds the same, by itself. */
void find_idle_keys(const State *state, Purpose purpose, const Audit *audit);
