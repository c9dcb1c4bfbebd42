/* An image and not a polygon for each cell: it shows any degree and any cell's shape, has no seams,
 * and costs the same on every mesh. The lines are traced on its pixels. */
#include "report/map.h"

#include "report/contours.h"
#include "report/streamlines.h"

enum { MAP_POINTS = 250000, MAP_AXES = 2 };

/* Of the colour bar's values, or of the reference speed: less than this is rounding. */
static const double NOISE = 1e-11;

typedef struct {
  Columns columns; /* the field, the models that vary, and for streamlines the velocity */
  int models;
  double pixel[MAP_AXES]; /* its width and height */
  Raster field, velocity[MAP_AXES];
  Location recent; /* of the last pixel */
  Pool pool;
} Map;

static bool model_varies(const State *state, int process) {
  const Vec *model = state->model[process];
  for (int cell = 1; cell < state->mesh->cell_count; cell++)
    if (cell_entry(state->space, model, 1, cell, 0) != cell_entry(state->space, model, 1, 0, 0))
      return true;
  return false;
}

static void add_models(Map *map, const State *state) {
  const Columns models = drawing_models(state);
  for (int p = 0; p < models.count; p++)
    if (model_varies(state, p)) map->columns.column[map->columns.count++] = models.column[p];
  map->models = map->columns.count - 1;
}

/* An average is shown with the streamlines of the mean flow. */
static bool add_velocity(Map *map, const Slice *slice, const Simulation *simulation, Error *error) {
  static const char *const now[MAX_DIM] = {"velocity_x", "velocity_y", "velocity_z"};
  static const char *const mean[MAX_DIM] = {"mean_velocity_x", "mean_velocity_y",
                                            "mean_velocity_z"};
  const char *const *names = column_is_average(map->columns.column[0]) ? mean : now;
  const Columns all = columns_of(simulation);
  for (int d = 0; d < MAP_AXES; d++) {
    const char *name = names[slice_axis(slice, d)];
    const int k = columns_find(&all, name);
    if (k == NONE)
      return refuse(error, "--streamlines follow a fluid's velocity, and the file has no %s", name);
    map->columns.column[map->columns.count++] = all.column[k];
  }
  return true;
}

static bool make_rasters(Map *map, Extent window, Error *error) {
  const Point size = point_minus(window.high, window.low);
  const int across = (int)fmin(MOST_PIXELS, 2 + sqrt(MAP_POINTS * size.x[0] / size.x[1]));
  const int up = (int)fmin(MOST_PIXELS, 2 + sqrt(MAP_POINTS * size.x[1] / size.x[0]));
  map->pixel[0] = size.x[0] / across;
  map->pixel[1] = size.x[1] / up;
  map->field = (Raster){across, up, POOL_TAKE(&map->pool, double, (size_t)across *up)};
  for (int d = 0; d < MAP_AXES; d++)
    map->velocity[d] = (Raster){across, up, POOL_TAKE(&map->pool, double, (size_t)across *up)};
  return pool_check(&map->pool, error);
}

static void add_pixel(Drawing *drawing, Map *map, const Simulation *simulation,
                      const Locator *locator, int i, int j) {
  const Point low = drawing->window.low;
  const Point at = {{low.x[0] + map->pixel[0] * (i + 0.5), low.x[1] + map->pixel[1] * (j + 0.5)}};
  double value[1 + MAX_PROCESSES + MAP_AXES];
  for (size_t k = 0; k < sizeof value / sizeof *value; k++) value[k] = NAN;
  if (slice_locate(&drawing->slice, simulation->state.mesh, locator, at, &map->recent))
    columns_at(simulation, &map->columns, map->recent, value);
  drawing_add_value(drawing, 0, value[0]);
  fwrite(value + 1, sizeof *value, MAX_PROCESSES, drawing->gnuplot.data);
  const size_t pixel = (size_t)j * map->field.across + i;
  map->field.value[pixel] = value[0];
  for (int d = 0; d < MAP_AXES; d++)
    map->velocity[d].value[pixel] = value[1 + map->models + d] / map->pixel[d];
}

static bool add_image(Drawing *drawing, Map *map, const Simulation *simulation, Error *error) {
  Locator *locator = locator_create(simulation->state.mesh, error);
  if (!locator) return false;
  gnuplot_set_integer(&drawing->gnuplot, "across", map->field.across);
  gnuplot_set_integer(&drawing->gnuplot, "up", map->field.up);
  drawing_name_models(drawing, map->models, &map->columns.column[1]);
  for (int j = 0; j < map->field.up; j++)
    for (int i = 0; i < map->field.across; i++) add_pixel(drawing, map, simulation, locator, i, j);
  locator_destroy(locator);
  return true;
}

/* They cut the colour bar into equal parts. */
static void add_contours(FILE *pen, const Panel *panel, const Raster *field, int count) {
  for (int k = 1; k <= count; k++) {
    const double share = k / (count + 1.0);
    const double level = panel->logarithmic ? pow(panel->low, 1 - share) * pow(panel->high, share)
                                            : (1 - share) * panel->low + share * panel->high;
    const double size = panel->logarithmic ? level : fmax(fabs(panel->low), fabs(panel->high));
    contour_draw(pen, field, level, NOISE * size);
  }
}

/* Tells the script how many spots the data has gained since it had `start` bytes. */
static void count_spots(Gnuplot *gnuplot, const char *variable, long start) {
  gnuplot_set_integer(gnuplot, variable, (int)((ftell(gnuplot->data) - start) / sizeof(Spot)));
}

static bool add_lines(Drawing *drawing, const Figure *figure, const Map *map, const State *state,
                      Error *error) {
  Gnuplot *gnuplot = &drawing->gnuplot;
  long start = ftell(gnuplot->data);
  add_contours(gnuplot->data, &drawing->panel[0], &map->field, figure->contours);
  count_spots(gnuplot, "contour_spots", start);
  start = ftell(gnuplot->data);
  const double noise = NOISE * state->reference.speed / map->pixel[0];
  if (figure->streamlines && !streamlines_draw(gnuplot->data, map->velocity, noise, error))
    return false;
  count_spots(gnuplot, "streamline_spots", start);
  return true;
}

bool map_add(Drawing *drawing, const Figure *figure, const Simulation *simulation, Column column,
             bool centred, Error *error) {
  Map map = {.columns = {1, {column}}};
  add_models(&map, &simulation->state);
  const bool done =
      (!figure->streamlines || add_velocity(&map, &drawing->slice, simulation, error)) &&
      make_rasters(&map, drawing->window, error) && add_image(drawing, &map, simulation, error) &&
      axes_set_scales(drawing, figure, centred, error) &&
      add_lines(drawing, figure, &map, &simulation->state, error);
  pool_release(&map.pool);
  return done;
}
