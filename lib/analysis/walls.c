#include "analysis/walls.h"

#include "dg/data.h"

double slipping_wall_share(const State *state) {
  const Space *space = state->space;
  if (state->physics.process[0].coefficient == 0) return 0;
  enum { SLIPPING, ALL, COUNTS };
  double faces[COUNTS] = {0};
  for (int b = space->inner_face_batches; b < space->face_batches; b++) {
    Error unused;
    const BoundaryKeys *keys = boundary_keys(state, space->face_batch[b].boundary, &unused);
    if (!keys || keys->type != BOUNDARY_WALL) continue;
    faces[ALL] += space->face_batch[b].count;
    for (int lane = 0; lane < space->face_batch[b].count; lane++)
      faces[SLIPPING] +=
          cell_entry(state->model[0], 1, space_face(space, b, lane)->cell[MINUS], 0) == 0;
  }
  ranks_add(space_ranks(space), faces, COUNTS);
  return faces[ALL] > 0 ? faces[SLIPPING] / faces[ALL] : 0;
}
