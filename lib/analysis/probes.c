#include "analysis/probes.h"

#include <math.h>
#include <string.h>

#include "base/pool.h"
#include "case/formula.h"

enum { MOST_PARTS = 3, MOST_POINTS = 10000000 };

/* Cuts a copy of the text at each separator outside parentheses. Refuses another count with the
 * form to write. */
static bool split(const char *text, char separator, int count, const char *form, const char **part,
                  Pool *pool, Error *error) {
  char *copy = pool_copy_text(pool, text);
  if (!pool_check(pool, error)) return false;
  int found = 1, depth = 0;
  part[0] = copy;
  for (char *c = copy; *c; c++) {
    depth += (*c == '(') - (*c == ')');
    if (*c != separator || depth > 0) continue;
    if (found == count) return refuse(error, "write %s", form);
    *c = '\0';
    part[found++] = c + 1;
  }
  return found == count || refuse(error, "write %s", form);
}

bool numbers_parse(const char *text, char separator, int count, const char *form, double *value,
                   Error *error) {
  Pool pool = {0};
  const char *part[MOST_PARTS];
  bool good = split(text, separator, count, form, part, &pool, error);
  for (int k = 0; good && k < count; k++)
    good = formula_constant(part[k], &(Scope){0}, &value[k], error);
  pool_release(&pool);
  return good;
}

bool point_parse(const char *text, int dim, Point *point, Error *error) {
  static const char *const form[MAX_DIM] = {"a point as X, since the mesh is 1D",
                                            "a point as X,Y, since the mesh is 2D",
                                            "a point as X,Y,Z, since the mesh is 3D"};
  *point = ORIGIN;
  return numbers_parse(text, ',', dim, form[dim - 1], point->x, error);
}

bool line_parse(const char *text, int dim, Line *line, Error *error) {
  Pool pool = {0};
  const char *part[MOST_PARTS];
  static const char *const form[MAX_DIM] = {"X0:X1:N", "X0,Y0:X1,Y1:N", "X0,Y0,Z0:X1,Y1,Z1:N"};
  double count = 0;
  const bool good = split(text, ':', MOST_PARTS, form[dim - 1], part, &pool, error) &&
                    point_parse(part[0], dim, &line->end[0], error) &&
                    point_parse(part[1], dim, &line->end[1], error) &&
                    formula_constant(part[2], &(Scope){0}, &count, error);
  pool_release(&pool);
  if (!good) return false;
  if (count < 2 || count > MOST_POINTS || count != floor(count))
    return refuse(error, "the number of points must be a whole number from 2 to %d", MOST_POINTS);
  line->count = (int)count;
  return true;
}

bool window_parse(const char *text, const char *axes, Extent *window, Error *error) {
  const int dim = (int)strlen(axes);
  char form[sizeof "X0,Y0:X1,Y1"];
  snprintf(form, sizeof form, "%c0:%c1", axes[0], axes[0]);
  if (dim > 1) snprintf(form, sizeof form, "%c0,%c0:%c1,%c1", axes[0], axes[1], axes[0], axes[1]);
  Pool pool = {0};
  const char *part[2];
  Point corner[2];
  const bool good = split(text, ':', 2, form, part, &pool, error) &&
                    numbers_parse(part[0], ',', dim, form, corner[0].x, error) &&
                    numbers_parse(part[1], ',', dim, form, corner[1].x, error);
  pool_release(&pool);
  if (!good) return false;
  *window = (Extent){0};
  for (int d = 0; d < dim; d++) {
    window->low.x[d] = fmin(corner[0].x[d], corner[1].x[d]);
    window->high.x[d] = fmax(corner[0].x[d], corner[1].x[d]);
    if (corner[0].x[d] == corner[1].x[d])
      return refuse(error, "the window is empty; let its ends differ");
  }
  return true;
}

/* From the nearer end, so that both ends and a constant coordinate are exact. */
Point line_point(const Line *line, int k) {
  const int last = line->count - 1, near = 2 * k > last, steps = near ? last - k : k;
  Point at = line->end[near];
  for (int d = 0; d < MAX_DIM; d++) at.x[d] += (line->end[1 - near].x[d] - at.x[d]) * steps / last;
  return at;
}
