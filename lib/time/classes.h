/* The classes of cells by the work that a step needs of them: their member, and whether diffusion
 * touches them. Both functions are for the last step; `pairing` is NULL unless that was paired. */
#pragma once

#include "time/pairing.h"

/* Of this rank's work, the share that went to lanes which had no need of it. */
double idle_share(const ViscousSet *set, const Pairing *pairing);

/* By cell. The dearest come first. */
void classify_cells(const ViscousSet *set, const Pairing *pairing, CellClass *class_of);
