/* A run in time: the adaptive loop, up to the end time or until the flow is steady. */
#pragma once

#include "run/run.h"

extern const Aim TO_END_TIME;
