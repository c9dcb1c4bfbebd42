/* What the fuzzers share. Each takes its input as far as a user's file would go. Besides what the
 * sanitizers find, they abort where a promise to the user is broken. */
#pragma once

#include <stdint.h>

#include "simulation/simulation.h"

/* Each fuzzer defines this. The Error is filled in if it returns false. */
bool try_input(const char *bytes, size_t size, Error *error);

void require(bool condition, const char *promise, const char *details);

/* The path of a file in memory that holds the bytes until the next call. */
const char *as_file(const char *bytes, size_t size);

/* Takes over the case, makes its mesh and, if that is small, starts a run. */
bool try_case(Case *settings, Error *error);

/* Likewise for a case file's text, with the bytes as its mesh.file. */
bool try_mesh_file(const char *text, const char *bytes, size_t size, Error *error);

/* Takes over a state at any phase and, if it is small, goes once round the adaptive loop. */
bool try_state(Simulation *simulation, Error *error);
