/* What a tool says about a mesh that it has just made from a case file. */
#pragma once

#include "base/command.h"
#include "case/case.h"

/* Prints the thickness and camber of an aerofoil from a file; nothing for other shapes.
 * Collective. */
bool describe_aerofoil(const Case *settings, const Arguments *arguments, Error *error);
