/* Sets the flags by which the mesh changes, for all rules that mark it. */
#pragma once

#include "adapt/mark.h"

/* Asks to join the family that starts at this cell. */
void flag_family(const State *state, int first);

/* Asks for a level in the cells that the marker's last spread has reached: coarser ones are
 * refined, as far as adapt.levels allows, and those on it are kept. */
void flag_reached(const Marker *marker, int level);
