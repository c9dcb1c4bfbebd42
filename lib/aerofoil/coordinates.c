#include "aerofoil/coordinates.h"

#include <string.h>

#include "base/file.h"
#include "base/range.h"
#include "base/text.h"

enum { MAX_OUTLINE_BYTES = 1 << 24 };

/* A row has two or three columns, and MSES's line has four. */
enum { PLANE = 2, SPACE = 3, MSES_LIMITS = 4 };

/* A line that is not empty. */
typedef struct {
  int number, words;
  int numbers;     /* the words that it starts with and that are numbers */
  int after_label; /* likewise, after a first word that is none */
  bool had_label;
  bool is_note;                  /* whatever it starts with */
  double value[MSES_LIMITS + 1]; /* the number that a word starts with, or NaN */
} Line;

typedef struct {
  const char *path;
  Line *line;
  int count;
  int first, last;   /* the lines of the first row and of the last */
  int width;         /* of the rows */
  int column[PLANE]; /* of x and of y */
} Table;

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

static Line read_line(char *text, int number) {
  cut_comment(text);
  Line line = {.number = number, .value = {NAN, NAN, NAN, NAN, NAN}};
  char *rest = NULL;
  for (char *word = strtok_r(text, SEPARATORS, &rest); word;
       word = strtok_r(NULL, SEPARATORS, &rest), line.words++) {
    double value = NAN;
    if (!text_number(word, &value))
      text_leading_number(word, &value);
    else if (line.numbers == line.words)
      line.numbers++;
    else if (line.numbers == 0 && line.after_label == line.words - 1)
      line.after_label++;
    if (line.words <= MSES_LIMITS) line.value[line.words] = value;
  }
  return line;
}

static bool read_lines(Table *table, Pool *pool, Error *error) {
  FileBytes file;
  if (!file_read(table->path, &file, pool, error)) return false;
  if (file.size > MAX_OUTLINE_BYTES)
    return refuse(error, "an aerofoil's file may have at most %d bytes", MAX_OUTLINE_BYTES);
  char *text = text_decode(file.bytes, file.size, pool, error);
  if (!text) return false;
  size_t most = 1;
  for (const char *c = text; *c; c++) most += *c != '\n' && c[1] == '\n';
  table->line = POOL_TAKE(pool, Line, most);
  if (!pool_check(pool, error)) return false;
  int number = 1;
  for (char *line = text_next_line(&text); line; line = text_next_line(&text), number++) {
    table->line[table->count] = read_line(line, number);
    table->count += table->line[table->count].words > 0;
  }
  return true;
}

bool coordinates_refuse_line(const char *path, int line, Error *error) {
  return refuse(error,
                "%s:%d: expected the two numbers x and y, with decimal points; if this is a title "
                "or a note, start it with #",
                path, line);
}

static bool refuse_line(const Table *table, int k, Error *error) {
  return coordinates_refuse_line(table->path, table->line[k].number, error);
}

/* A title may be one number, as "2412" is. */
static bool is_row(const Line *line) { return line->numbers >= PLANE && !line->is_note; }

static bool has_remark(const Line *line) { return line->numbers < line->words; }

/* Takes off a first column of words, if most rows have one. */
static void drop_labels(Table *table) {
  int lead = 0;
  for (int k = 0; k < table->count; k++)
    lead += (table->line[k].after_label >= PLANE) - is_row(&table->line[k]);
  for (Line *line = table->line; lead > 0 && line < table->line + table->count; line++) {
    if (line->numbers > 0) continue;
    line->had_label = true;
    line->words--;
    line->numbers = line->after_label;
    memmove(line->value, line->value + 1, MSES_LIMITS * sizeof *line->value);
  }
}

/* MSES starts with the left, right, bottom and top of its domain. */
static bool is_domain(const Line *line) {
  return line->numbers >= MSES_LIMITS && line->value[0] < line->value[1] &&
         line->value[2] < line->value[3];
}

static int row_from(const Table *table, int k) {
  while (k < table->count && !is_row(&table->line[k])) k++;
  return k;
}

static void find_rows(Table *table) {
  table->first = row_from(table, 0);
  if (table->first < table->count && is_domain(&table->line[table->first]))
    table->first = row_from(table, table->first + 1);
  int lead_of_space = 0;
  for (int k = table->first; k < table->count; k = row_from(table, k + 1)) {
    lead_of_space += (table->line[k].numbers == SPACE) - (table->line[k].numbers == PLANE);
    table->last = k;
  }
  table->width = lead_of_space > 0 ? SPACE : PLANE;
}

/* The least and the greatest value in a column, on the rows among these lines. */
static Range column_range(const Table *table, int column, int first, int last) {
  Range range = {HUGE_VAL, -HUGE_VAL};
  for (int k = row_from(table, first); k <= last; k = row_from(table, k + 1)) {
    range.low = fmin(range.low, table->line[k].value[column]);
    range.high = fmax(range.high, table->line[k].value[column]);
  }
  return range;
}

static double column_span(const Table *table, int column) {
  const Range range = column_range(table, column, table->first, table->last);
  return range.high - range.low;
}

/* A title such as "63 215 smoothed" starts as a row with a remark does. But it stands before or
 * after the rows, and lies far from those in their middle. */
static void mark_notes(Table *table) {
  enum { TENTH = 10 };
  if (table->first >= table->count) return;
  const int outer = 1 + (table->last - table->first) / TENTH;
  Range range[SPACE];
  for (int c = 0; c < table->width; c++)
    range[c] = column_range(table, c, table->first + outer, table->last - outer);
  for (int way = -1; way <= 1; way += 2)
    for (int k = way > 0 ? table->first : table->last; k >= table->first && k <= table->last;
         k += way) {
      Line *line = &table->line[k];
      if (!is_row(line)) continue;
      bool fits = line->numbers == table->width;
      for (int c = 0; fits && c < table->width; c++)
        fits = fabs(line->value[c] - (range[c].low + range[c].high) / 2) <=
               range[c].high - range[c].low;
      if (fits) break;
      line->is_note = has_remark(line) || line->had_label;
    }
}

/* Lednicer's form starts with the two surfaces' numbers of points, which lie far from any point. */
static bool starts_with_counts(const Table *table) {
  const Line *counts = &table->line[table->first];
  if (counts->numbers != PLANE) return false;
  for (int d = 0; d < PLANE; d++)
    if (counts->value[d] < 2 || counts->value[d] != floor(counts->value[d])) return false;
  double highest = -HUGE_VAL, lowest = HUGE_VAL;
  int rows = 0;
  for (int k = row_from(table, table->first + 1); k <= table->last; k = row_from(table, k + 1)) {
    highest = fmax(highest, table->line[k].value[1]);
    lowest = fmin(lowest, table->line[k].value[1]);
    rows++;
  }
  return rows > 0 && (table->width == SPACE || counts->value[0] + counts->value[1] == rows ||
                      counts->value[1] > 2 * highest - lowest);
}

static bool check_rows(const Table *table, Error *error) {
  static const double MSES_NEXT_ELEMENT = 999;
  for (int k = table->first; k <= table->last; k = row_from(table, k + 1)) {
    const Line *row = &table->line[k];
    if (row->numbers != table->width) return refuse_line(table, k, error);
    if (row->value[0] == MSES_NEXT_ELEMENT && row->value[1] == MSES_NEXT_ELEMENT)
      return refuse(error, "%s:%d: a second element starts here; mesh several elements with Gmsh",
                    table->path, row->number);
  }
  return true;
}

static bool rows_are_numbered(const Table *table) {
  for (int k = table->first, next = row_from(table, k + 1); next <= table->last;
       k = next, next = row_from(table, k + 1))
    if (table->line[next].value[0] != table->line[k].value[0] + 1) return false;
  return table->line[table->first].value[0] == 1;
}

/* Of three columns, one is constant or numbers the rows. The chord lies along the wider of the
 * others. */
static bool choose_columns(Table *table, Error *error) {
  static const double FLAT = 1e-6; /* of the widest column */
  table->column[0] = 0;
  table->column[1] = 1;
  if (table->width == PLANE) return true;
  double span[SPACE];
  for (int c = 0; c < SPACE; c++) span[c] = column_span(table, c);
  if (rows_are_numbered(table)) span[0] = 0;
  int wide = 0, flat = SPACE - 1;
  for (int c = 0; c < SPACE; c++) {
    if (span[c] > span[wide]) wide = c;
    if (span[c] < span[flat]) flat = c;
  }
  if (wide == flat || span[flat] > FLAT * span[wide])
    return refuse(error,
                  "%s:%d: the rows have three columns, and none is constant; keep only x and y",
                  table->path, table->line[table->first].number);
  table->column[0] = wide;
  table->column[1] = SPACE - wide - flat;
  return true;
}

/* Swapping the columns would mirror a section that was only turned, so that is left to the user. */
static bool check_lying(const Table *table, Outline points, Error *error) {
  static const double TALL = 1.5, UPRIGHT = 0.1;
  Point low = points.point[0], high = low;
  for (const Point *at = points.point; at < points.point + points.count; at++) {
    if (at->x[1] < low.x[1]) low = *at;
    if (at->x[1] > high.x[1]) high = *at;
  }
  const Point rise = point_minus(high, low);
  return rise.x[1] <= TALL * column_span(table, table->column[0]) ||
         fabs(rise.x[0]) > UPRIGHT * rise.x[1] ||
         refuse(error, "%s: the chord lies along the second column; put x first, and y second",
                table->path);
}

static Point point_in(const Table *table, int k) {
  const double *value = table->line[k].value;
  return (Point){{value[table->column[0]], value[table->column[1]]}};
}

/* How many of a line's two coordinates could continue the outline from a row. */
static int likeness(const Table *table, int k, int row, double reach) {
  const Point offset = point_minus(point_in(table, k), point_in(table, row));
  return (fabs(offset.x[0]) <= reach) + (fabs(offset.x[1]) <= reach);
}

/* A line beside the first or the last row may be a damaged row, as "1.O 0.0" is. One with a single
 * number that fits, as "n/a 0.0", could also be a title, so it counts only if the outline does not
 * close without it. */
static bool check_border(const Table *table, Outline points, int way, Error *error) {
  static const double LEAST_REACH = 0.05; /* in chords */
  const int row = way < 0 ? table->first : table->last, k = row + way;
  if (k < 0 || k >= table->count || is_row(&table->line[k])) return true;
  const Point *end = way < 0 ? points.point : points.point + points.count - 1;
  const double step = point_distance(*end, end[-way]);
  const double chord = column_span(table, table->column[0]);
  const int fitting = likeness(table, k, row, fmax(2 * step, LEAST_REACH * chord));
  const bool is_short = fabs(points.point[0].x[0] - outline_last(points).x[0]) > step / 5;
  const bool damaged =
      fitting == PLANE || (fitting > 0 && is_short && table->line[k].words <= table->width);
  return !damaged || refuse_line(table, k, error);
}

/* Between the rows, a heading has no number unless it is a count. */
static bool may_be_heading(const Line *line) {
  if (line->numbers == 1 && !has_remark(line))
    return line->value[0] >= 2 && line->value[0] == floor(line->value[0]);
  return isnan(line->value[0]) && isnan(line->value[1]);
}

static bool gather_points(const Table *table, Coordinates *coordinates, Error *error) {
  Outline *points = &coordinates->points;
  for (int k = table->first; k <= table->last; k++) {
    if (is_row(&table->line[k])) {
      points->point[points->count++] = point_in(table, k);
      continue;
    }
    if (!may_be_heading(&table->line[k])) return refuse_line(table, k, error);
    if (coordinates->before_heading == points->count) continue;
    if (coordinates->heading_line)
      return coordinates_refuse_line(table->path, coordinates->heading_line, error);
    coordinates->heading_line = table->line[k].number;
    coordinates->before_heading = points->count;
  }
  return true;
}

bool coordinates_read(const char *path, Coordinates *coordinates, Pool *pool, Error *error) {
  Table table = {.path = path};
  if (!read_lines(&table, pool, error)) return failed_at(error, "%s", path);
  *coordinates = (Coordinates){.points.point = POOL_TAKE(pool, Point, table.count + 2)};
  if (!pool_check(pool, error)) return false;
  drop_labels(&table);
  find_rows(&table);
  mark_notes(&table);
  find_rows(&table);
  if (table.first >= table.count)
    return refuse(error,
                  "%s: no line starts with the two numbers x and y; give a row for each point, "
                  "with decimal points and no units",
                  path);
  const Line *counts = starts_with_counts(&table) ? &table.line[table.first] : NULL;
  if (counts) table.first = row_from(&table, table.first + 1);
  if (!check_rows(&table, error) || !choose_columns(&table, error) ||
      !gather_points(&table, coordinates, error) ||
      !check_lying(&table, coordinates->points, error))
    return false;
  const Outline points = coordinates->points;
  if (!counts)
    return points.count < 2 ||
           (check_border(&table, points, -1, error) && check_border(&table, points, 1, error));
  if (counts->value[0] + counts->value[1] != points.count)
    return refuse(error, "%s: it announces %g and %g points, but holds %d; is it cut short?", path,
                  counts->value[0], counts->value[1], points.count);
  coordinates->first_surface = (int)counts->value[0];
  return true;
}
