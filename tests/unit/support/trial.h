/* A case, run in memory. Any error fails the test and ends the program. */
#pragma once

#include <stdint.h>

#include "run/adaptive_loop.h"

typedef struct {
  Simulation *simulation;
  State *state; /* its own */
  AdaptiveLoop *loop;
} Trial;

/* A bent mesh has its inner vertices moved smoothly, and each cell's corners numbered from a
 * random one, so that neighbours meet in every orientation. A refined one is bent, has curved
 * cells, and has a random third of them halved. */
typedef enum { STRAIGHT, BENT, REFINED } Bend;

/* The case is given as the words of --set, apart by spaces; a later word overrides an earlier. */
Trial trial_start(Bend bend, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* The same, with the words as changes to a case file. */
Trial trial_of_file(Bend bend, const char *path, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* The same as the first, on what a function makes of the case's mesh, which it takes over. */
typedef Mesh *Reshape(Mesh *mesh, int kind);
Trial trial_reshaped(Reshape *reshape, int kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void trial_end(Trial *trial);

void trial_step(const Trial *trial);
void trial_estimate(const Trial *trial); /* reconstructs first */

/* Steps to the end time, with the model as it is or marking after every step. */
void trial_run(const Trial *trial);
void trial_run_adaptively(const Trial *trial);

/* The L² distance of a conserved field from a formula in space and time, and of all from another
 * run's on the same mesh. */
double trial_error(const Trial *trial, int field, const char *exact);
double trial_distance(const Trial *a, const Trial *b);

double trial_total(const Trial *trial, int field);

/* Uniform between the limits, from a seed that it advances. */
double uniform(uint64_t *seed, double low, double high);

/* The words for a periodic interval or box of side 2π. */
const char *periodic_domain(int dim);

/* The largest difference between two arrays of nodal values; NaN if any is. */
double trial_largest_gap(const Trial *trial, const Vec *a, const Vec *b);

/* Of any field of v_h or of v̂, on a lattice on each inner face that includes its edges. */
typedef enum { OF_SOLUTION, OF_RECONSTRUCTION } Jumping;
double largest_jump(const Trial *trial, Jumping which);

/* For a mesh that is then connected again. The first gives a cell's reference coordinates a quarter
 * turn. The second moves the vertices and, if the mesh is to be curved, the middles. */
void turn_cell(Mesh *mesh, int cell, int axis);
typedef Point Move(int dim, Extent box, Point at);
void move_points(Mesh *mesh, Move *move, bool curved);
