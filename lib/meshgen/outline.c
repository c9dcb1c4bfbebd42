#include "meshgen/outline.h"

#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "mesh/plane.h"

enum { MAX_OUTLINE_BYTES = 1 << 24 };

/* The last coefficient is the one that closes the trailing edge. */
static double naca_half_thickness(double x) {
  return 5 * (0.2969 * sqrt(x) + x * (-0.1260 + x * (-0.3516 + x * (0.2843 - x * 0.1036))));
}

bool outline_of_naca(const char *digits, Outline *outline, Pool *pool, Error *error) {
  enum { PER_SURFACE = 400 };
  const double camber = (digits[0] - '0') / 100.0, crest = (digits[1] - '0') / 10.0;
  const double thickness = (10 * (digits[2] - '0') + (digits[3] - '0')) / 100.0;
  *outline = (Outline){2 * PER_SURFACE + 1, POOL_TAKE(pool, Point, 2 * PER_SURFACE + 1)};
  if (!pool_check(pool, error)) return false;
  for (int k = 1; k <= PER_SURFACE; k++) {
    const double x = (1 - cos(M_PI * k / PER_SURFACE)) / 2;
    const double span = x < crest ? crest : 1 - crest, u = (x - crest) / span;
    const Point mean = {{x, camber * (1 - u * u)}};
    const Point normal = point_unit((Point){{2 * camber * u / span, 1}});
    const double half = k < PER_SURFACE ? thickness * naca_half_thickness(x) : 0;
    outline->point[PER_SURFACE - k] = point_along(mean, half, normal);
    outline->point[PER_SURFACE + k] = point_along(mean, -half, normal);
  }
  return true;
}

void outline_reverse(Outline outline) {
  for (int k = 0; k < outline.count / 2; k++) {
    const Point swapped = outline.point[k];
    outline.point[k] = outline.point[outline.count - 1 - k];
    outline.point[outline.count - 1 - k] = swapped;
  }
}

static const char SEPARATORS[] = " ,;\"'";

static bool starts_as_number(const char *word) {
  return text_number_length(word + strspn(word, "+-")) > 0;
}

/* A ';' between numbers is a separator. */
static void cut_comment(char *line) {
  char *mark = line + strcspn(line, "#!;");
  while (*mark == ';' && mark > line + strspn(line, " ") &&
         starts_as_number(mark + strspn(mark, SEPARATORS)))
    mark += 1 + strcspn(mark + 1, "#!;");
  *mark = '\0';
}

typedef enum { LINE_EMPTY, LINE_POINT, LINE_BAD_POINT, LINE_WORDS } LineKind;

/* Titles such as "2412" and "23012 mod" are words; "1.O 0.0" was meant as a point. */
static LineKind read_line(char *line, Point *point) {
  cut_comment(line);
  int words = 0, numbers = 0, like_numbers = 0;
  char *rest = NULL;
  for (char *word = strtok_r(line, SEPARATORS, &rest); word;
       word = strtok_r(NULL, SEPARATORS, &rest), words++) {
    if (words >= MAX_DIM) continue;
    numbers += text_number(word, &point->x[words]);
    like_numbers += starts_as_number(word);
  }
  if (words == 0) return LINE_EMPTY;
  if (words == MAX_DIM && numbers == MAX_DIM) return LINE_POINT;
  return like_numbers == MAX_DIM ? LINE_BAD_POINT : LINE_WORDS;
}

/* Any lines of words before the first point are the title. */
static bool read_points(char *text, const char *path, Outline *outline, Error *error) {
  int number = 1;
  for (char *line = text_next_line(&text); line; line = text_next_line(&text), number++) {
    const LineKind kind = read_line(line, &outline->point[outline->count]);
    if (kind == LINE_BAD_POINT || (kind == LINE_WORDS && outline->count > 0))
      return refuse(error, "%s:%d: expected the two numbers x and y, with decimal points%s", path,
                    number, outline->count > 0 ? "" : "; if this is a title, start it with #");
    outline->count += kind == LINE_POINT;
  }
  return true;
}

/* Lednicer's form starts with the two surfaces' numbers of points, which lie far from any point. */
static bool starts_with_counts(Outline outline) {
  const Point counts = outline.point[0];
  double highest = -HUGE_VAL, lowest = HUGE_VAL;
  for (int k = 1; k < outline.count; k++) {
    highest = fmax(highest, outline.point[k].x[1]);
    lowest = fmin(lowest, outline.point[k].x[1]);
  }
  for (int d = 0; d < MAX_DIM; d++)
    if (counts.x[d] < 2 || counts.x[d] != floor(counts.x[d])) return false;
  return counts.x[0] + counts.x[1] == outline.count - 1 || counts.x[1] > 2 * highest - lowest;
}

static bool runs_aft(Outline surface) {
  return surface.point[0].x[0] < surface.point[surface.count - 1].x[0];
}

static bool join_surfaces(const char *path, Outline *outline, Error *error) {
  const Point counts = *outline->point++;
  if (counts.x[0] + counts.x[1] != --outline->count)
    return refuse(error, "%s: it announces %g and %g points, but holds %d; is it cut short?", path,
                  counts.x[0], counts.x[1], outline->count);
  const Outline first = {(int)counts.x[0], outline->point};
  const Outline second = {(int)counts.x[1], outline->point + first.count};
  if (runs_aft(first)) outline_reverse(first);
  if (!runs_aft(second)) outline_reverse(second);
  return true;
}

bool outline_read(const char *path, Outline *outline, Pool *pool, Error *error) {
  FileBytes file;
  if (!file_read(path, &file, pool, error)) return failed_at(error, "%s", path);
  if (file.size > MAX_OUTLINE_BYTES)
    return refuse(error, "%s: an aerofoil's file may have at most %d bytes", path,
                  MAX_OUTLINE_BYTES);
  char *text = text_decode(file.bytes, file.size, pool, error);
  if (!text) return failed_at(error, "%s", path);
  *outline = (Outline){0, POOL_TAKE(pool, Point, strlen(text) / strlen("0 0\n") + 1)};
  return pool_check(pool, error) && read_points(text, path, outline, error) &&
         (!starts_with_counts(*outline) || join_surfaces(path, outline, error));
}
