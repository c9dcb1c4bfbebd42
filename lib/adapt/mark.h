/* Chooses the model of each cell for the next step, and the cells to refine and to coarsen, by the
 * rules that the case names. */
#pragma once

#include "adapt/marker.h"

/* The rules full, simple and fixed do without indicators. */
void mark_model(const Marker *marker);
void mark_mesh(const Marker *marker);
