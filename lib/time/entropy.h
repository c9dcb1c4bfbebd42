/* The check of stability that needs no reference solution: the second law.
 *
 * Let S be the integral of the entropy relative to the mean state, which for a slow flow is its
 * kinetic energy and the potential energy of its other variations. In a step, the change of S plus
 * what diffusion dissipates cannot exceed what boundaries and sources supply. This scheme is not
 * entropy stable, so it may exceed that by its truncation error; lasting production far above that
 * is instability. The controller's produced_entropy is a cumulative sum of the production over S,
 * less an allowance for each step, and is never below 0. Both functions are collective. */
#pragma once

#include "scheme/scheme.h"
#include "time/controller.h"

/* Of produced_entropy: the scheme has made a tenth as much as the whole flow has, and as much. */
#define DOUBTFUL_ENTROPY 0.1
#define UNSTABLE_ENTROPY 1.0

/* Advances that sum, right after a step has been booked. While it is 0, few steps are sampled. */
void follow_entropy(Scheme *scheme, Controller *controller);

/* The cell of the whole mesh with the most entropy, per volume, in its departure from its mean. */
GlobalIndex roughest_cell(const Scheme *scheme);
