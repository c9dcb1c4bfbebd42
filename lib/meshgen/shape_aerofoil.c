/* An aerofoil in a box. A C-grid fills a rectangle round it: its rays leave the wall and both sides
 * of a cut behind the trailing edge, so four nearly square cells meet there. Rings and rectangles
 * fill the rest. Lengths are in chords. */
#include "mesh/plane.h"
#include "meshgen/aerofoil_wall.h"
#include "meshgen/frame.h"
#include "meshgen/shapes.h"

/* From the aerofoil to the rectangle: as it is wished, and the least that the box must leave. */
static const double MARGIN = 0.5, LEAST_MARGIN = 0.1;
/* The distance over which the rays turn to meet the bend between the wall and the cut. */
static const double BEND_REACH = 0.15;
/* The default height of the cells at the trailing edge, and the most elsewhere, over their length.
 */
static const double TALLNESS = 1.25;

typedef struct {
  Point foot, direction, head;
  double width; /* the mean length of the two cells at its foot */
} Ray;

/* The rays run anticlockwise, from above the end of the cut to below it. */
typedef struct {
  Wall wall;
  Extent rectangle;
  double margin;      /* the least */
  double border_size; /* of the cells along the rectangle, roughly */
  int cut_cells, layers, last;
  Ray *ray;
  int corner_ray[2]; /* those that end in the upper and in the lower left corner */
} CGrid;

/* A side goes out to the box where too little would be left between them. */
static bool place_rectangle(const Case *settings, CGrid *grid, Error *error) {
  const Extent box = domain_of(settings);
  grid->margin = MARGIN;
  for (int side = 0; side < QUADRILATERAL; side++) {
    const int d = side / 2, sign = side % 2 ? 1 : -1;
    double reach = -HUGE_VAL;
    for (int k = 0; k < grid->wall.cells; k++) reach = fmax(reach, sign * grid->wall.point[k].x[d]);
    const double limit = (side % 2 ? box.high : box.low).x[d], room = sign * limit - reach;
    if (room < LEAST_MARGIN)
      return case_refuse(settings, d == 0 ? "mesh.x" : "mesh.y", error,
                         "the aerofoil reaches %c = %.3g, and the box must leave %g beyond that",
                         "xy"[d], sign * reach, LEAST_MARGIN);
    (side % 2 ? &grid->rectangle.high : &grid->rectangle.low)->x[d] =
        room < MARGIN + LEAST_MARGIN ? limit : sign * (reach + MARGIN);
    grid->margin = fmin(grid->margin, room);
  }
  const Point size = point_minus(grid->rectangle.high, grid->rectangle.low);
  grid->border_size =
      (2 * (grid->wall.point[0].x[0] - grid->rectangle.low.x[0]) + size.x[1]) / grid->wall.cells;
  return true;
}

/* The cut is a parabola, which leaves between the two surfaces and ends level. */
static void place_feet(CGrid *grid, Spacing spacing) {
  const Point *wall = grid->wall.point, tail = wall[0];
  const Point leaving = point_along(point_unit(point_minus(tail, wall[1])), 1,
                                    point_unit(point_minus(tail, wall[grid->wall.cells - 1])));
  const double right = grid->rectangle.high.x[0], length = right - tail.x[0];
  const double slope = tan(fmin(fmax(atan2(leaving.x[1], leaving.x[0]), -M_PI_4), M_PI_4));
  const double drop = fmin(fmax(slope * length / 2, -grid->margin / 2), grid->margin / 2);
  for (int k = 0; k <= grid->wall.cells; k++) grid->ray[grid->cut_cells + k].foot = wall[k];
  for (int k = 1; k <= grid->cut_cells; k++) {
    const double x = spacing_line(spacing, tail.x[0], right, k, grid->cut_cells);
    const double t = (x - tail.x[0]) / length;
    const int upper = grid->cut_cells - k;
    grid->ray[upper].foot = grid->ray[grid->last - upper].foot =
        (Point){{x, tail.x[1] + drop * t * (2 - t)}};
  }
}

static Point step_after(const CGrid *grid, int i) {
  return point_minus(grid->ray[i + 1].foot, grid->ray[i].foot);
}

/* Rays are normal to the wall and to the cut. Those two meet in a hollow, where they would cross.
 */
static void aim_rays(CGrid *grid) {
  Ray *ray = grid->ray;
  for (int i = 1; i < grid->last; i++) {
    const Point before = step_after(grid, i - 1), after = step_after(grid, i);
    const Point tangent = point_unit(point_along(point_unit(before), 1, point_unit(after)));
    ray[i].direction = (Point){{tangent.x[1], -tangent.x[0]}};
    ray[i].width = (point_length(before) + point_length(after)) / 2;
  }
  for (int lower = 0; lower < 2; lower++) {
    const int tail = grid->cut_cells + lower * grid->wall.cells, end = lower * grid->last;
    const double bend = point_angle(step_after(grid, tail - 1), step_after(grid, tail));
    for (int i = lower * grid->last / 2; i <= (lower + 1) * grid->last / 2; i++) {
      const double nearness =
          fmax(0, 1 - point_distance(ray[i].foot, ray[tail].foot) / (3 * BEND_REACH));
      const int toward = (i < tail) - (i > tail);
      ray[i].direction = point_turned(ray[i].direction, toward * bend / 2 * pow(nearness, 3));
    }
    ray[end].direction = (Point){{0, lower ? -1 : 1}};
    ray[end].width = point_length(step_after(grid, end - lower));
  }
}

/* How far round the rectangle each ray of the wall ends, from 0 to 1. It is a mean of even spacing
 * and of the spacing that straight rays would have, smoothed. */
static void share_border(const CGrid *grid, double *share, double *gap) {
  const int n = grid->wall.cells;
  const Ray *ray = grid->ray + grid->cut_cells;
  const double smoothing = n / 24.0; /* in cells */
  for (int k = 0; k < n; k++)
    gap[k] = grid->border_size + point_distance(ray[k].foot, ray[k + 1].foot) +
             MARGIN * fmax(0, point_angle(ray[k].direction, ray[k + 1].direction));
  for (int k = 0; k < n; k++) {
    double sum = 0, weights = 0;
    for (int other = 0; other < n; other++) {
      const double weight = exp(-pow((other - k) / smoothing, 2) / 2);
      sum += weight * gap[other];
      weights += weight;
    }
    share[k + 1] = share[k] + sum / weights;
  }
  for (int k = 1; k <= n; k++) share[k] /= share[n];
}

/* The ray of the trailing edge leans half as much at its head as at its foot. */
static Point tail_head(const CGrid *grid, const Ray *ray, double level) {
  const double room = grid->rectangle.high.x[0] - ray->foot.x[0];
  const double lean = (level - ray->foot.x[1]) * ray->direction.x[0] / ray->direction.x[1] / 2;
  return (Point){{ray->foot.x[0] + fmin(fmax(lean, -MARGIN), room / 5), level}};
}

static void place_heads(CGrid *grid, const double *share) {
  const int n = grid->wall.cells, cut = grid->cut_cells;
  const Point low = grid->rectangle.low, high = grid->rectangle.high;
  Ray *ray = grid->ray + cut;
  const Point stop[] = {tail_head(grid, &ray[0], high.x[1]),
                        {{low.x[0], high.x[1]}},
                        low,
                        tail_head(grid, &ray[n], low.x[1])};
  double way[4] = {0};
  for (int leg = 0; leg < 3; leg++)
    way[leg + 1] = way[leg] + point_distance(stop[leg], stop[leg + 1]);
  int at[4] = {[3] = n};
  for (int leg = 1; leg < 3; leg++) {
    at[leg] = at[leg - 1] + 1;
    while (at[leg] < n - 3 + leg && (share[at[leg]] + share[at[leg] + 1]) / 2 < way[leg] / way[3])
      at[leg]++;
    grid->corner_ray[leg - 1] = cut + at[leg];
  }
  for (int leg = 0; leg < 3; leg++)
    for (int k = at[leg]; k <= at[leg + 1]; k++) {
      const double t = (share[k] - share[at[leg]]) / (share[at[leg + 1]] - share[at[leg]]);
      ray[k].head =
          t < 1 ? point_along(stop[leg], t, point_minus(stop[leg + 1], stop[leg])) : stop[leg + 1];
    }
  for (int k = 1; k <= cut; k++) {
    const double t = (double)k / cut;
    ray[-k].head = (Point){{(1 - t) * stop[0].x[0] + t * high.x[0], high.x[1]}};
    ray[n + k].head = (Point){{(1 - t) * stop[3].x[0] + t * high.x[0], low.x[1]}};
  }
}

static double wall_height(const Case *settings, const CGrid *grid) {
  return given_or(settings->mesh.wall_size, TALLNESS * grid->wall.edge_size);
}

/* The height follows the length only weakly, which keeps the layers level. */
static double first_height(const Case *settings, const CGrid *grid, int i) {
  const int tail = grid->cut_cells;
  const double width = grid->ray[i].width;
  const double height = wall_height(settings, grid) * cbrt(width / grid->ray[tail].width);
  if (i < tail || i > grid->last - tail) return height;
  return given_or(settings->mesh.wall_size, fmin(height, TALLNESS * width));
}

/* A ray is a cubic, which leaves in its direction and arrives along its chord. The draft's points
 * are those of one ray after another. */
static void add_ray(const CGrid *grid, const Ray *ray, double height, Draft *draft) {
  const Point chord = point_minus(ray->head, ray->foot);
  const double length = point_length(chord);
  const Point swerve = point_along(chord, -length, ray->direction);
  const Spacing spacing = spacing_from_first(height, length, grid->layers);
  for (int j = 0; j < grid->layers; j++) {
    const double t = spacing_line(spacing, 0, 1, j, grid->layers);
    draft_add_point(draft,
                    point_along(point_along(ray->foot, t, chord), -t * (1 - t) * (1 - t), swerve));
  }
  draft_add_point(draft, ray->head);
}

/* The rays on the two sides of the cut share their feet. */
static int point_index(const CGrid *grid, int i, int j) {
  return (j == 0 && i >= grid->last - grid->cut_cells ? grid->last - i : i) * (grid->layers + 1) +
         j;
}

/* The wall's bulge fades over the length of a cell, so that it cannot fold thin layers. */
static Point bulge_at(const CGrid *grid, const Draft *draft, int i, int j) {
  const int k = i - grid->cut_cells;
  Point bulge = {{0, 0}};
  if (k < 0 || k >= grid->wall.cells || j == grid->layers) return bulge;
  const Point middle = point_between(draft->point[point_index(grid, i, j)],
                                     draft->point[point_index(grid, i + 1, j)], 0.5);
  const double height =
      point_distance(middle, point_between(grid->ray[i].foot, grid->ray[i + 1].foot, 0.5));
  const double reach = fmin(point_length(step_after(grid, i)), grid->margin);
  return point_along(bulge, fmax(0, 1 - height / reach), grid->wall.bulge[k]);
}

static void add_cells(const CGrid *grid, Draft *draft) {
  for (int i = 0; i < grid->last; i++) {
    if (i >= grid->cut_cells && i < grid->last - grid->cut_cells)
      draft_add_segment(draft, point_index(grid, i, 0), point_index(grid, i + 1, 0), BODY);
    for (int j = 0; j < grid->layers; j++) {
      draft_add_quadrilateral(draft, point_index(grid, i + 1, j), point_index(grid, i, j),
                              point_index(grid, i, j + 1), point_index(grid, i + 1, j + 1));
      const Point bulge = bulge_at(grid, draft, i, j);
      if (point_length(bulge) > 0) draft_bend_last(draft, bulge, bulge_at(grid, draft, i, j + 1));
    }
  }
}

static bool add_c_grid(const Case *settings, CGrid *grid, Draft *draft, Error *error) {
  const int n = grid->wall.cells;
  const double growth = settings->mesh.growth,
               edge = point_distance(grid->wall.point[0], grid->wall.point[1]);
  const Spacing along = {edge, growth, fmax(edge, grid->border_size)};
  const double first = wall_height(settings, grid);
  const double cut_cells = spacing_fit(along, grid->rectangle.high.x[0] - grid->wall.point[0].x[0]);
  const double layers =
      spacing_fit((Spacing){first, growth, fmax(first, grid->border_size)}, grid->margin);
  const double rays = n + 2 * cut_cells + 1;
  if (!draft_reserve(draft, (DraftSize){(rays + 4 * n) * (layers + 1), rays * layers, n}, error))
    return false;
  grid->cut_cells = (int)cut_cells;
  grid->layers = (int)layers;
  grid->last = (int)rays - 1;
  grid->ray = POOL_TAKE(&draft->pool, Ray, rays);
  double *share = POOL_TAKE(&draft->pool, double, n + 1), *gap = POOL_TAKE(&draft->pool, double, n);
  if (!pool_check(&draft->pool, error)) return false;
  place_feet(grid, along);
  aim_rays(grid);
  share_border(grid, share, gap);
  place_heads(grid, share);
  for (int i = 0; i <= grid->last; i++)
    add_ray(grid, &grid->ray[i], first_height(settings, grid, i), draft);
  add_cells(grid, draft);
  return true;
}

static bool add_surroundings(const Case *settings, const CGrid *grid, Draft *draft, Error *error) {
  const int m = grid->layers, *corner = grid->corner_ray;
  int *loop = POOL_TAKE(&draft->pool, int, grid->last + 2 * m), length = 0;
  if (!pool_check(&draft->pool, error)) return false;
  for (int j = m; j > 0; j--) loop[length++] = point_index(grid, grid->last, j);
  for (int j = 0; j < m; j++) loop[length++] = point_index(grid, 0, j);
  for (int i = 0; i < grid->last; i++) loop[length++] = point_index(grid, i, m);
  const int cells[QUADRILATERAL] = {[RIGHT] = 2 * m,
                                    [TOP] = corner[0],
                                    [LEFT] = corner[1] - corner[0],
                                    [BOTTOM] = grid->last - corner[1]};
  Spacing far = {settings->mesh.growth * grid->border_size, settings->mesh.growth,
                 given_or(settings->mesh.far_size, HUGE_VAL)};
  Frame frame = {.draft = draft, .domain = domain_of(settings)};
  return frame_start(&frame, loop, cells, error) && frame_add_rings(&frame, &far, error) &&
         frame_finish(&frame, (Spacing[]){far, far, far, far}, error);
}

bool aerofoil_draft(const Case *settings, Draft *draft, Error *error) {
  CGrid grid = {0};
  return wall_create(settings, &grid.wall, &draft->pool, error) &&
         place_rectangle(settings, &grid, error) && add_c_grid(settings, &grid, draft, error) &&
         add_surroundings(settings, &grid, draft, error);
}
