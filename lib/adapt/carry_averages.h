/* The averages over time in a migration buffer, where they are the end of each cell's record. */
#pragma once

#include "adapt/family.h"

/* The doubles that they add to a record; 0 while the state has none. */
int carried_averages(const State *state);

/* `values` is that end of a record. */
void averages_pack(const State *state, int cell, double *values);
void averages_unpack(State *state, int batch, int lane, const double *values);

/* Interpolates them to the children, or projects them onto the parent, in reference coordinates. */
void averages_transfer(const State *state, CellGroup from, CellGroup to);
