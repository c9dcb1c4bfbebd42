/* A map: one column of a state in the plane, with its contours and streamlines, and the model. */
#pragma once

#include "report/axes.h"

/* Writes all that map.gp needs but the labels. A centred scale has 0 in its middle. */
bool map_add(Drawing *drawing, const Figure *figure, const Simulation *simulation, Column column,
             bool centred, Error *error);
