#include "space/neighbours.h"

enum { SWEEP_SIZE = 2 }; /* about the Vecs that a sweep handles for a batch */

typedef struct {
  const Space *space;
  const Vec *in;
  Vec *out;
} NeighbourSweep;

static void copy_to_sides(const void *arguments, int begin, int end) {
  const NeighbourSweep *sweep = arguments;
  const int sides = sweep->space->sides;
  for (int b = begin; b < end; b++)
    for (int side = 0; side < sides; side++) sweep->out[b * sides + side] = sweep->in[b];
}

static void gather_to_faces(const void *arguments, int begin, int end) {
  const NeighbourSweep *sweep = arguments;
  const Space *space = sweep->space;
  for (int b = begin; b < end; b++) {
    sweep->out[b] = gather_largest(&space->face_from[MINUS], b, sweep->in);
    if (b < space->inner_face_batches)
      sweep->out[b] = vec_max(sweep->out[b], gather_largest(&space->face_from[PLUS], b, sweep->in));
  }
}

void largest_beside_faces(const Space *space, Arena arena, const Vec *of_cells, Vec *of_faces) {
  Vec *by_side = arena_take(&arena, (size_t)space->batches_with_ghosts * space->sides);
  PARALLEL(space->batches,
           (Task){copy_to_sides, &(NeighbourSweep){space, of_cells, by_side}, SWEEP_SIZE});
  ghosts_sweep_faces(
      space->ghosts, by_side, 1,
      (Task){gather_to_faces, &(NeighbourSweep){space, by_side, of_faces}, SWEEP_SIZE},
      space->shared_face_batches, space->face_batches);
}

static void gather_to_cells(const void *arguments, int begin, int end) {
  const NeighbourSweep *sweep = arguments;
  const Space *space = sweep->space;
  for (int b = begin; b < end; b++) {
    Vec largest = vec_of(0);
    for (int side = b * space->sides; side < (b + 1) * space->sides; side++)
      largest = vec_max(largest, gather_largest(&space->side_from_face, side, sweep->in));
    sweep->out[b] = largest;
  }
}

void largest_round_cells(const Space *space, const Vec *of_faces, Vec *of_cells) {
  PARALLEL(space->batches,
           (Task){gather_to_cells, &(NeighbourSweep){space, of_faces, of_cells}, space->sides});
}

void largest_of_neighbours(const Space *space, Arena arena, const Vec *of_cells, Vec *largest) {
  Vec *of_faces = arena_take(&arena, space->face_batches);
  largest_beside_faces(space, arena, of_cells, of_faces);
  largest_round_cells(space, of_faces, largest);
}
