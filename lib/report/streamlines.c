/* The map is cut into square tiles, and each tile is crossed by one line at most. A line starts at
 * the centre of a free tile, and grows both ways until it meets a tile that is taken. */
#include "report/streamlines.h"

#include "base/pool.h"

enum { TILES = 1000, LEAST_TILES_TO_A_SIDE = 6, MOST_STEPS = 10000 /* of a pixel, each way */ };

/* In tiles. Long lines are placed first, and short ones fill the gaps. */
static const int LEAST_LENGTH[] = {24, 10, 3};

/* Of a tile's width. */
static const double ARROW_LENGTH = 0.4, ARROW_HALF_WIDTH = 0.2;

typedef struct {
  const Raster *velocity;
  double noise;
  double width; /* of a tile, in pixels */
  int across, up;
  bool *is_taken;
  int *crossed, crossed_count; /* the tiles of the present line */
  Spot *path;                  /* with its start at MOST_STEPS */
} Tracer;

static double interpolate(const Raster *raster, Spot at) {
  const int i = (int)at.i, j = (int)at.j;
  const double right = at.i - i, up = at.j - j;
  return (1 - up) * ((1 - right) * raster_at(raster, i, j) + right * raster_at(raster, i + 1, j)) +
         up * ((1 - right) * raster_at(raster, i, j + 1) + right * raster_at(raster, i + 1, j + 1));
}

/* False outside the map or the mesh, and in fluid at rest. */
static bool find_direction(const Tracer *tracer, Spot at, Spot *direction) {
  const Raster *velocity = tracer->velocity;
  if (!(at.i >= 0 && at.i < velocity->across - 1 && at.j >= 0 && at.j < velocity->up - 1))
    return false;
  const Spot along = {interpolate(&velocity[0], at), interpolate(&velocity[1], at)};
  const double speed = hypot(along.i, along.j);
  if (!(speed > tracer->noise)) return false;
  *direction = (Spot){along.i / speed, along.j / speed};
  return true;
}

static Spot moved(Spot from, double length, Spot direction) {
  return (Spot){from.i + length * direction.i, from.j + length * direction.j};
}

/* By the midpoint rule. A line ends where the direction turns round, as at a stagnation point. */
static bool take_step(const Tracer *tracer, Spot from, int sense, Spot *to) {
  Spot first, middle, last;
  if (!find_direction(tracer, from, &first) ||
      !find_direction(tracer, moved(from, sense / 2.0, first), &middle))
    return false;
  *to = moved(from, sense, middle);
  return find_direction(tracer, *to, &last) && first.i * middle.i + first.j * middle.j > 0 &&
         first.i * last.i + first.j * last.j > 0;
}

static int tile_at(const Tracer *tracer, Spot at) {
  return (int)(at.j / tracer->width) * tracer->across + (int)(at.i / tracer->width);
}

static bool take_tile(Tracer *tracer, int tile) {
  if (tracer->is_taken[tile]) return false;
  tracer->is_taken[tile] = true;
  tracer->crossed[tracer->crossed_count++] = tile;
  return true;
}

/* Downstream for a sense of 1, and upstream for -1. Returns the path's last index that way. */
static int grow(Tracer *tracer, int sense) {
  Spot *path = tracer->path;
  int end = MOST_STEPS;
  for (int step = 0, entered = 0; step < MOST_STEPS; step++, end += sense) {
    if (!take_step(tracer, path[end], sense, &path[end + sense])) break;
    const int tile = tile_at(tracer, path[end + sense]);
    const bool enters = tile != tile_at(tracer, path[end]);
    if (enters) entered = step;
    /* In the eye of a vortex it would circle within one tile. */
    if (enters ? !take_tile(tracer, tile) : step - entered > 2 * tracer->width) break;
  }
  return end;
}

/* `tip` follows another spot of the path, one pixel upstream. */
static void draw_arrowhead(FILE *pen, const Spot *tip, double size) {
  const Spot along = {tip->i - tip[-1].i, tip->j - tip[-1].j}, across = {-along.j, along.i};
  const Spot base = moved(*tip, -ARROW_LENGTH * size, along);
  const Spot head[] = {moved(base, ARROW_HALF_WIDTH * size, across), *tip,
                       moved(base, -ARROW_HALF_WIDTH * size, across)};
  pen_draw(pen, head, sizeof head / sizeof *head);
}

static void try_line(FILE *pen, Tracer *tracer, int tile, int least_length) {
  tracer->crossed_count = 0;
  if (!take_tile(tracer, tile)) return;
  const int row = tile / tracer->across, column = tile % tracer->across;
  tracer->path[MOST_STEPS] = (Spot){(column + 0.5) * tracer->width, (row + 0.5) * tracer->width};
  const int first = grow(tracer, -1), last = grow(tracer, 1);
  if (last - first < least_length * tracer->width) {
    for (int k = 0; k < tracer->crossed_count; k++) tracer->is_taken[tracer->crossed[k]] = false;
    return;
  }
  pen_draw(pen, &tracer->path[first], last - first + 1);
  draw_arrowhead(pen, &tracer->path[(first + last) / 2], tracer->width);
}

bool streamlines_draw(FILE *pen, const Raster velocity[2], double noise, Error *error) {
  const double across = velocity->across, up = velocity->up;
  const double width =
      fmax(1, fmin(sqrt(across * up / TILES), fmin(across, up) / LEAST_TILES_TO_A_SIDE));
  Tracer tracer = {.velocity = velocity,
                   .noise = noise,
                   .width = width,
                   .across = (int)ceil(across / width),
                   .up = (int)ceil(up / width)};
  const int tiles = tracer.across * tracer.up;
  Pool pool = {0};
  tracer.is_taken = POOL_TAKE(&pool, bool, tiles);
  tracer.crossed = POOL_TAKE(&pool, int, tiles);
  tracer.path = POOL_TAKE(&pool, Spot, 2 * MOST_STEPS + 1);
  const bool good = pool_check(&pool, error);
  for (size_t pass = 0; good && pass < sizeof LEAST_LENGTH / sizeof *LEAST_LENGTH; pass++)
    for (int tile = 0; tile < tiles; tile++) try_line(pen, &tracer, tile, LEAST_LENGTH[pass]);
  pool_release(&pool);
  return good;
}
