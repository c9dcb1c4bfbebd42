/* What a tool says about a mesh that it has just made from a case file, and about a result. */
#pragma once

#include "analysis/doubts.h"
#include "base/command.h"
#include "case/case.h"

/* Prints the thickness and camber of an aerofoil from a file; nothing for other shapes.
 * Collective. */
bool describe_aerofoil(const Case *settings, const Arguments *arguments, Error *error);

/* A warning for each. */
void warn_of_doubts(const Doubts *doubts, const Arguments *arguments);
