/* Finds the keys that a case gives, and that its other keys leave without effect. */
#pragma once

#include "analysis/averaging.h"
#include "case/audit.h"

/* `purpose` is that of the tool. Each rank finds the same, by itself. */
void find_idle_keys(const State *state, const Averages *averages, Purpose purpose,
                    const Audit *audit);
