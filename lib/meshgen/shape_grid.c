/* The shapes that are a grid of rows and columns: the box, the step and the ramp. */
#include "mesh/plane.h"
#include "meshgen/shapes.h"
#include "meshgen/spacing.h"

typedef struct {
  int cells[PLANE];
  double *line[PLANE];
  /* The body takes the cells from column corner[0] on that lie below row corner[1]. */
  int corner[PLANE];
  double slope; /* of the floor, from that column on */
} Grid;

static const double *range_of(const Case *settings, int d) {
  return d == 0 ? settings->mesh.x.value : settings->mesh.y.value;
}

/* Also makes room for the cells. */
static bool lay_lines(const Case *settings, Grid *grid, Draft *draft, Error *error) {
  const double columns = number_along(settings->mesh.cells, 0),
               rows = number_along(settings->mesh.cells, 1);
  const DraftSize size = {(columns + 1) * (rows + 1), columns * rows, 2 * (columns + rows)};
  if (!draft_reserve(draft, size, error)) return false;
  Pool *pool = &draft->pool;
  *grid = (Grid){0};
  for (int d = 0; d < PLANE; d++) {
    const int n = grid->cells[d] = (int)number_along(settings->mesh.cells, d);
    grid->line[d] = POOL_TAKE(pool, double, n + 1);
    if (!pool_check(pool, error)) return false;
    const Spacing spacing = spacing_graded(number_along(settings->mesh.grading, d), n);
    const double *range = range_of(settings, d);
    for (int i = 0; i <= n; i++) grid->line[d][i] = spacing_line(spacing, range[0], range[1], i, n);
  }
  grid->corner[0] = grid->cells[0];
  return true;
}

static Point grid_point(const Grid *grid, int i, int j) {
  const double *x = grid->line[0], *y = grid->line[1], top = y[grid->cells[1]];
  const double rise = grid->slope * fmax(0, x[i] - x[grid->corner[0]]);
  return (Point){{x[i], y[j] + rise * (top - y[j]) / (top - y[0])}};
}

static void add_cell(const Grid *grid, int i, int j, Draft *draft) {
  const int low = i + j * (grid->cells[0] + 1), high = low + grid->cells[0] + 1;
  const bool over_body = i >= grid->corner[0];
  draft_add_quadrilateral(draft, low, low + 1, high + 1, high);
  if (i == 0) draft_add_segment(draft, low, high, LEFT);
  if (i + 1 == (j < grid->corner[1] ? grid->corner[0] : grid->cells[0]))
    draft_add_segment(draft, low + 1, high + 1, j < grid->corner[1] ? BODY : RIGHT);
  if (j == (over_body ? grid->corner[1] : 0))
    draft_add_segment(draft, low, low + 1, over_body ? BODY : BOTTOM);
  if (j + 1 == grid->cells[1]) draft_add_segment(draft, high, high + 1, TOP);
}

static void add_grid(const Grid *grid, Draft *draft) {
  for (int j = 0; j <= grid->cells[1]; j++)
    for (int i = 0; i <= grid->cells[0]; i++) draft_add_point(draft, grid_point(grid, i, j));
  for (int j = 0; j < grid->cells[1]; j++)
    for (int i = 0; i < (j < grid->corner[1] ? grid->corner[0] : grid->cells[0]); i++)
      add_cell(grid, i, j, draft);
}

bool box_draft(const Case *settings, Draft *draft, Error *error) {
  Grid grid;
  if (!lay_lines(settings, &grid, draft, error)) return false;
  add_grid(&grid, draft);
  return true;
}

/* How many of n cells the longer side of the corner gets, so that the two cells at the corner are
 * most alike. That side has the whole grading, and the other grows at the same rate. */
static int share_cells(double longer, double shorter, double grading, int n) {
  int best = n;
  double least = HUGE_VAL;
  for (int count = 1; count < n && shorter > 0; count++) {
    const Spacing spacing = spacing_graded(grading, count);
    const double mismatch = fabs(log(longer / spacing_length(spacing, count) /
                                     (shorter / spacing_length(spacing, n - count))));
    if (mismatch < least) best = count;
    least = fmin(least, mismatch);
  }
  return best;
}

static void grade_from_corner(const Case *settings, int d, Grid *grid) {
  const double *range = range_of(settings, d), corner = settings->mesh.corner.value[d];
  const double before = corner - range[0], after = range[1] - corner;
  const double grading = number_along(settings->mesh.grading, d);
  const int n = grid->cells[d];
  const int most = share_cells(fmax(before, after), fmin(before, after), grading, n);
  const int ahead = grid->corner[d] = before > after ? most : n - most;
  const Spacing spacing = spacing_graded(grading, most);
  for (int i = 0; i <= n; i++)
    grid->line[d][i] = i < ahead ? spacing_line(spacing, corner, range[0], ahead - i, ahead)
                                 : spacing_line(spacing, corner, range[1], i - ahead, n - ahead);
}

/* Whether one of the inner lines of n even cells lies at this share of their length. */
static bool has_line_at(double share, int n) {
  static const double TOLERANCE = 1e-6;
  const double line = round(share * n);
  return line > 0 && line < n && fabs(share - line / n) <= TOLERANCE;
}

/* The nearest number of cells that has such a line, or 0. */
static int count_with_line_at(double share, int n) {
  enum { FARTHEST = 10000 };
  for (int gap = 0; gap < FARTHEST; gap++) {
    if (has_line_at(share, n + gap)) return n + gap;
    if (gap < n && has_line_at(share, n - gap)) return n - gap;
  }
  return 0;
}

static bool refuse_cells(const Case *settings, const Grid *grid, const int fitting[PLANE],
                         Error *error) {
  char layers[16] = "";
  if (settings->mesh.is_extruded) snprintf(layers, sizeof layers, ", %d", case_layers(settings));
  return case_refuse(settings, "mesh.corner", error,
                     "it is not on the lines of %d by %d cells; cells = %d, %d%s would fit",
                     grid->cells[0], grid->cells[1], fitting[0], fitting[1], layers);
}

bool step_draft(const Case *settings, Draft *draft, Error *error) {
  Grid grid;
  if (!lay_lines(settings, &grid, draft, error)) return false;
  int fitting[PLANE];
  for (int d = 0; d < PLANE; d++) {
    const double *range = range_of(settings, d), corner = settings->mesh.corner.value[d];
    const double share = (corner - range[0]) / (range[1] - range[0]);
    if (number_along(settings->mesh.grading, d) != 1 && share > 0 && share < 1) {
      fitting[d] = grid.cells[d] > 1 ? grid.cells[d] : 2;
      grade_from_corner(settings, d, &grid);
      continue;
    }
    fitting[d] = count_with_line_at(share, grid.cells[d]);
    if (fitting[d] == 0)
      return case_refuse(settings, "mesh.corner", error, "%c = %g must lie well between %g and %g",
                         "xy"[d], corner, range[0], range[1]);
    grid.corner[d] = (int)round(share * grid.cells[d]);
    grid.line[d][grid.corner[d]] = corner;
  }
  if (fitting[0] != grid.cells[0] || fitting[1] != grid.cells[1])
    return refuse_cells(settings, &grid, fitting, error);
  add_grid(&grid, draft);
  return true;
}

bool ramp_draft(const Case *settings, Draft *draft, Error *error) {
  const double *x = settings->mesh.x.value, *y = settings->mesh.y.value;
  const Numbers corner = settings->mesh.corner;
  const double foot = corner.value[0], slope = tan(radians(settings->mesh.angle));
  if (foot < x[0] || foot >= x[1] || (corner.count > 1 && corner.value[1] != y[0]))
    return case_refuse(settings, "mesh.corner", error,
                       "the foot of a ramp lies on the floor y = %g, with %g <= x < %g", y[0], x[0],
                       x[1]);
  if (foot > x[0] && settings->mesh.cells.value[0] < 2)
    return case_refuse(settings, "mesh.cells", error, "a ramp needs at least 2 cells in x");
  if (slope * (x[1] - foot) >= y[1] - y[0])
    return case_refuse(settings, "mesh.angle", error,
                       "the ramp meets the top at x = %g; lower the angle or raise the top",
                       foot + (y[1] - y[0]) / slope);
  Grid grid;
  if (!lay_lines(settings, &grid, draft, error)) return false;
  grade_from_corner(settings, 0, &grid);
  grid.slope = slope;
  add_grid(&grid, draft);
  return true;
}
