#include "meshgen/frame.h"

#include <string.h>

/* The sides in the order of a loop. */
static const int ANTICLOCKWISE[QUADRILATERAL] = {RIGHT, TOP, LEFT, BOTTOM};

/* The most that a ring is deep, in mean widths of its cells. */
static const double DEEPEST_RING = 3;

static bool take_chain(Frame *frame, int cells, Chain *chain, Error *error) {
  *chain = (Chain){cells, POOL_TAKE(&frame->draft->pool, int, cells + 1)};
  return pool_check(&frame->draft->pool, error);
}

bool frame_start(Frame *frame, const int *loop, const int cells[QUADRILATERAL], Error *error) {
  const int length = cells[LEFT] + cells[RIGHT] + cells[BOTTOM] + cells[TOP];
  for (int turn = 0, start = 0; turn < QUADRILATERAL; turn++) {
    const int side = ANTICLOCKWISE[turn], n = cells[side];
    if (!take_chain(frame, n, &frame->side[side], error)) return false;
    for (int k = 0; k <= n; k++)
      frame->side[side].point[side_is_anticlockwise(side) ? k : n - k] = loop[(start + k) % length];
    start += n;
  }
  return true;
}

static Point point_on(const Frame *frame, int side, int k) {
  return frame->draft->point[frame->side[side].point[k]];
}

static double level_of(const Frame *frame, int side) {
  return point_on(frame, side, 0).x[side / 2];
}

static double limit_of(const Frame *frame, int side) {
  return (side % 2 ? frame->domain.high : frame->domain.low).x[side / 2];
}

static double room_of(const Frame *frame, int side) {
  return fabs(limit_of(frame, side) - level_of(frame, side));
}

/* Moves point k of a side to a new one, and fills the cell that this closes. `left_behind` carries
 * the old point from one call to the next. The cell's first edge runs in x. */
static void advance(Frame *frame, int side, int k, int to, int *left_behind) {
  int *point = frame->side[side].point;
  const int outer = side % 2;
  if (k > 0) {
    const int low[2] = {*left_behind, point[k - 1]}, high[2] = {point[k], to};
    if (side / 2 == 0)
      draft_add_quadrilateral(frame->draft, low[1 - outer], low[outer], high[outer],
                              high[1 - outer]);
    else
      draft_add_quadrilateral(frame->draft, low[1 - outer], high[1 - outer], high[outer],
                              low[outer]);
  }
  *left_behind = point[k];
  point[k] = to;
}

static bool add_ring(Frame *frame, double depth, Error *error) {
  double cells = 0, old[QUADRILATERAL], level[QUADRILATERAL];
  for (int side = 0; side < QUADRILATERAL; side++) {
    cells += frame->side[side].cells;
    old[side] = level_of(frame, side);
    level[side] = old[side] + (side % 2 ? depth : -depth);
  }
  if (!draft_reserve(frame->draft, (DraftSize){cells, cells, 0}, error)) return false;
  int corner[QUADRILATERAL];
  for (int c = 0; c < QUADRILATERAL; c++)
    corner[c] =
        draft_add_point(frame->draft, (Point){{level[LEFT + c % 2], level[BOTTOM + c / 2]}});
  for (int side = 0; side < QUADRILATERAL; side++) {
    const int n = frame->side[side].cells, d = 1 - side / 2, low = 2 * d, high = low + 1;
    for (int k = 0, behind = NONE; k <= n; k++) {
      Point at = point_on(frame, side, k);
      at.x[d] += depth * (2 * at.x[d] - (old[low] + old[high])) / (old[high] - old[low]);
      at.x[1 - d] = level[side];
      const int to = k % n ? draft_add_point(frame->draft, at) : corner[side_corner(side, k / n)];
      advance(frame, side, k, to, &behind);
    }
  }
  return true;
}

static bool ring_fits(const Frame *frame, Spacing spacing) {
  /* What remains must hold a cell that is no smaller. */
  for (int side = 0; side < QUADRILATERAL; side++) {
    if (room_of(frame, side) < (1 + spacing.growth) * spacing.first) return false;
    for (int k = 0; k < frame->side[side].cells; k++)
      if (spacing.growth * point_distance(point_on(frame, side, k), point_on(frame, side, k + 1)) >
          spacing.largest)
        return false;
  }
  return spacing.first < spacing.largest;
}

static double mean_width(const Frame *frame) {
  double length = 0, cells = 0;
  for (int side = 0; side < QUADRILATERAL; side++) {
    const int n = frame->side[side].cells;
    length += point_distance(point_on(frame, side, 0), point_on(frame, side, n));
    cells += n;
  }
  return length / cells;
}

bool frame_add_rings(Frame *frame, Spacing *spacing, Error *error) {
  while (spacing->growth > 1 && ring_fits(frame, *spacing)) {
    if (!add_ring(frame, spacing->first, error)) return false;
    spacing->first = fmin(spacing->first * spacing->growth, DEEPEST_RING * mean_width(frame));
  }
  return true;
}

/* Makes room at one end of a side for the points that a sweep leaves there. */
static bool lengthen(Frame *frame, int side, int end, int more, Error *error) {
  const Chain old = frame->side[side];
  if (!take_chain(frame, old.cells + more, &frame->side[side], error)) return false;
  memcpy(frame->side[side].point + (end ? 0 : more), old.point, (old.cells + 1) * sizeof(int));
  return true;
}

/* Moves one side out to the domain's. */
static bool sweep(Frame *frame, int side, Spacing spacing, Error *error) {
  if (room_of(frame, side) == 0) return true;
  const double from = level_of(frame, side), count = spacing_fit(spacing, room_of(frame, side));
  const int n = frame->side[side].cells, flank = side < BOTTOM ? BOTTOM : LEFT;
  if (!draft_reserve(frame->draft, (DraftSize){count * (n + 1), count * n, 0}, error)) return false;
  const int layers = (int)count;
  for (int end = 0; end < 2; end++)
    if (!lengthen(frame, flank + end, side % 2, layers, error)) return false;
  for (int layer = 1; layer <= layers; layer++) {
    const double level = spacing_line(spacing, from, limit_of(frame, side), layer, layers);
    for (int k = 0, behind = NONE; k <= n; k++) {
      Point at = point_on(frame, side, k);
      at.x[side / 2] = level;
      advance(frame, side, k, draft_add_point(frame->draft, at), &behind);
    }
    for (int end = 0; end < 2; end++) {
      const Chain chain = frame->side[flank + end];
      chain.point[side % 2 ? chain.cells - layers + layer : layers - layer] =
          frame->side[side].point[end * n];
    }
  }
  return true;
}

bool frame_finish(Frame *frame, const Spacing spacing[QUADRILATERAL], Error *error) {
  for (int side = 0; side < QUADRILATERAL; side++)
    if (!sweep(frame, side, spacing[side], error)) return false;
  for (int side = 0; side < QUADRILATERAL; side++) {
    const Chain chain = frame->side[side];
    if (!draft_reserve(frame->draft, (DraftSize){.segments = chain.cells}, error)) return false;
    for (int k = 0; k < chain.cells; k++)
      draft_add_segment(frame->draft, chain.point[k], chain.point[k + 1], side);
  }
  return true;
}
