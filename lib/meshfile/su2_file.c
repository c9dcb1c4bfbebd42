/* SU2's text format: lists of elements, points and markers, each after a line KEYWORD= COUNT. As
 * SU2 does, it passes over other text between the lists, and an index at the end of a row. */
#include <limits.h>
#include <string.h>

#include "base/text.h"
#include "meshfile/formats.h"

/* The types of element, as VTK numbers them. */
enum {
  VTK_LINE = 3,
  VTK_TRIANGLE = 5,
  VTK_QUADRILATERAL = 9,
  VTK_TETRAHEDRON = 10,
  VTK_HEXAHEDRON = 12,
  VTK_PRISM = 13,
  VTK_PYRAMID = 14
};

enum { MOST_NUMBERS = 1 + HEXAHEDRON + 1 };

typedef struct {
  char *rest;
  const char *end;
  int line; /* the number of the last that was taken */
  Draft *draft;
  GroupNames *names;
  Pool *scratch;
  int markers;       /* that NMARK counts, or NONE before it */
  int named, listed; /* the markers that have had their MARKER_TAG, and their MARKER_ELEMS */
  bool after_list;   /* the last line was a list's */
  bool lost_index;   /* the last point has no index, and the one before has */
} Su2;

typedef struct {
  int count;
  double value[MOST_NUMBERS];
} Row;

/* The next line that is neither empty nor a comment, or NULL. */
static char *take_line(Su2 *in) {
  for (char *line; (line = text_next_line(&in->rest));) {
    in->line++;
    line = text_trim(line);
    if (*line && *line != '%') return line;
  }
  return NULL;
}

static bool is_whole(double value) {
  return value >= 0 && value <= INT_MAX && value == floor(value);
}

static bool take_row(Su2 *in, const char *list, Row *row, Error *error) {
  *row = (Row){0};
  char *line = take_line(in), *rest = NULL;
  if (!line) return refuse(error, "the file is cut short in %s; copy or save it again", list);
  if (strchr(line, '=')) return refuse(error, "%s has fewer rows than it counts", list);
  line[strcspn(line, "%")] = '\0';
  for (char *word = strtok_r(line, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
    if (row->count == 1 + (1 << draft_dim(in->draft)) + 1)
      return refuse(error, "a row of %s is too long; for curved cells, save in Gmsh's format",
                    list);
    if (!text_number(word, &row->value[row->count++]))
      return refuse(error, "'%.30s' does not belong in a row of %s; the file is damaged", word,
                    list);
  }
  return true;
}

/* A row of a type, its points, and perhaps an index. */
static bool read_nodes(const Row *row, int nodes, int *node, Error *error) {
  bool sound = row->count == 1 + nodes || row->count == 2 + nodes;
  for (int k = 0; sound && k < nodes; k++) {
    sound = is_whole(row->value[1 + k]);
    if (sound) node[k] = (int)row->value[1 + k];
  }
  return sound || refuse(error, "type %g needs the indices of %d points; the file is damaged",
                         row->value[0], nodes);
}

static bool read_points(Su2 *in, int count, Error *error) {
  if (in->draft->point_count > 0) return refuse(error, "there is a second NPOIN; save one zone");
  if (!draft_reserve(in->draft, (DraftSize){.points = count}, error)) return false;
  for (int before = 0; count > 0; count--) {
    Row row;
    if (!take_row(in, "NPOIN", &row, error)) return false;
    const int dim = draft_dim(in->draft);
    if (row.count < dim || row.count > dim + 2 || !is_whole(row.value[dim]))
      return refuse(error, "expected the %s of a point, and perhaps its index",
                    dim == MAX_DIM ? "x, y and z" : "x and y");
    in->lost_index = before > dim && row.count == dim;
    before = row.count;
    draft_add_point(in->draft,
                    (Point){{row.value[0], row.value[1], dim == MAX_DIM ? row.value[2] : 0}});
  }
  return true;
}

static bool read_polygon(const Row *row, Element *element, Error *error) {
  if (row->value[0] != VTK_TRIANGLE && row->value[0] != VTK_QUADRILATERAL)
    return refuse(error, "type %g is neither a triangle (%d) nor a quadrilateral (%d)",
                  row->value[0], VTK_TRIANGLE, VTK_QUADRILATERAL);
  element->corners = element->nodes = row->value[0] == VTK_TRIANGLE ? TRIANGLE : QUADRILATERAL;
  return read_nodes(row, element->corners, element->node, error);
}

/* The corners are in Gmsh's order, or in its mirror image. */
static bool read_solid(const Row *row, Element *solid, Error *error) {
  const double type = row->value[0];
  if (type == VTK_PYRAMID)
    return refuse(error, "this is a pyramid, which cannot be cut into hexahedra to match its "
                         "neighbours; let no tetrahedra meet four-sided faces");
  if (type != VTK_TETRAHEDRON && type != VTK_HEXAHEDRON && type != VTK_PRISM)
    return refuse(
        error, "type %g is no tetrahedron (%d), hexahedron (%d) or prism (%d), as NDIME= 3 needs",
        type, VTK_TETRAHEDRON, VTK_HEXAHEDRON, VTK_PRISM);
  solid->corners = solid->nodes = type == VTK_TETRAHEDRON ? TETRAHEDRON
                                  : type == VTK_PRISM     ? PRISM
                                                          : HEXAHEDRON;
  return read_nodes(row, solid->corners, solid->node, error);
}

static bool read_elements(Su2 *in, int count, Error *error) {
  if (in->draft->element_count > 0) return refuse(error, "there is a second NELEM; save one zone");
  if (!draft_reserve(in->draft, (DraftSize){.elements = count}, error)) return false;
  for (int k = 0; k < count; k++) {
    Row row;
    if (!take_row(in, "NELEM", &row, error)) return false;
    Element element = {.number = k + 1};
    if (!(in->draft->is_solid ? read_solid : read_polygon)(&row, &element, error)) return false;
    draft_add_element(in->draft, element);
  }
  return true;
}

static bool start_markers(Su2 *in, int count, Error *error) {
  if (in->markers != NONE) return refuse(error, "there is a second NMARK; save one zone");
  if (count > MAX_GROUPS)
    return refuse(error, "it has more than %d markers; join some", MAX_GROUPS);
  in->markers = count;
  in->names->name = POOL_TAKE(in->scratch, const char *, count + 1);
  return lookup_create(&in->names->index, count, in->scratch, error);
}

static bool name_marker(Su2 *in, const char *name, Error *error) {
  if (in->named >= in->markers || in->named != in->listed || !*name)
    return refuse(error,
                  "each marker that NMARK counts needs one MARKER_TAG, with a name, and then "
                  "one MARKER_ELEMS");
  if (!strcmp(name, "SEND_RECEIVE"))
    return refuse(error, "the mesh is partitioned, or has periodic halo cells; use the original");
  *lookup_slot(&in->names->index, in->named) = in->named;
  in->names->name[in->named++] = pool_copy_text(&in->draft->pool, name);
  return pool_check(&in->draft->pool, error);
}

static bool read_marker(Su2 *in, int count, Error *error) {
  if (in->named != in->listed + 1) return refuse(error, "no MARKER_TAG comes before MARKER_ELEMS");
  if (!draft_reserve(in->draft, (DraftSize){.segments = count}, error)) return false;
  for (Row row; count > 0; count--) {
    Element facet = {.corners = 2};
    if (!take_row(in, "MARKER_ELEMS", &row, error)) return false;
    if (!in->draft->is_solid && row.value[0] != VTK_LINE)
      return refuse(error, "type %g is no line (%d), as a marker needs", row.value[0], VTK_LINE);
    if (in->draft->is_solid ? !read_polygon(&row, &facet, error)
                            : !read_nodes(&row, 2, facet.node, error))
      return false;
    draft_add_face(in->draft, facet.node, facet.corners, in->listed);
  }
  in->listed++;
  return true;
}

static bool read_dimension(Su2 *in, int count, Error *error) {
  Draft *draft = in->draft;
  if (count == draft_dim(draft)) return true;
  if (count != 2 && count != MAX_DIM)
    return refuse(error, "the mesh is %dD; NDIME must be 2 or 3", count);
  if (draft->is_solid || draft->point_count > 0 || draft->element_count > 0 ||
      draft->segment_count > 0)
    return refuse(error, "NDIME= 3 must come before the lists, and hold for them all");
  draft_make_solid(draft);
  return true;
}

static bool check_zones(Su2 *in, int count, Error *error) {
  (void)in;
  return count == 1 || refuse(error, "the mesh has %d zones; save it as one", count);
}

static const struct {
  const char *keyword;
  bool (*read)(Su2 *in, int count, Error *error);
  bool has_rows;
} SECTIONS[] = {{SU2_MARK, read_dimension, false}, {"NZONE", check_zones, false},
                {"NELEM", read_elements, true},    {"NPOIN", read_points, true},
                {"NMARK", start_markers, false},   {"MARKER_ELEMS", read_marker, true}};

static bool read_line(Su2 *in, char *line, Error *error) {
  enum { LEAST_ROW_BYTES = 4 };
  double count = 0;
  if (in->after_list && text_leading_number(line, &count))
    return refuse(error, "the list has more rows than it counts");
  in->after_list = false;
  const char *keyword = text_trim(strsep(&line, "="));
  if (!line) return true;
  const char *value = text_trim(line);
  if (!strcmp(keyword, "MARKER_TAG")) return name_marker(in, value, error);
  for (size_t k = 0; k < sizeof SECTIONS / sizeof *SECTIONS; k++) {
    if (strcmp(keyword, SECTIONS[k].keyword) != 0) continue;
    if (!text_leading_number(value, &count) || !is_whole(count))
      return refuse(error, "%s needs a whole number, and not '%.30s'", keyword, value);
    in->after_list = SECTIONS[k].has_rows;
    if (in->after_list && count * LEAST_ROW_BYTES > (double)(in->end - value))
      return refuse(error,
                    "%s counts %.0f rows, which the file cannot hold; it is cut short or damaged",
                    keyword, count);
    return SECTIONS[k].read(in, (int)count, error);
  }
  return true;
}

/* The points may come last. Gmsh writes no NMARK if no boundary is in a group. */
static bool check_whole(const Su2 *in, Error *error) {
  const Draft *draft = in->draft;
  const bool lacks_markers = in->markers != NONE && in->listed != in->markers;
  if (draft->element_count == 0 || draft->point_count == 0 || lacks_markers)
    return refuse(error, "it lacks cells, points or markers; it may be cut short, or not meshed");
  if (in->markers == NONE && in->lost_index)
    return refuse(error, "it stops within a row, and has no NMARK; if it is not cut short, add the "
                         "line NMARK= 0");
  for (int e = 0; e < draft->element_count; e++)
    for (int k = 0; k < draft_element(draft, e).corners; k++)
      if (draft_nodes(draft, e)[k] >= draft->point_count)
        return refuse(error, "element %d has the point %d, but the %d points count from 0", e + 1,
                      draft_nodes(draft, e)[k], draft->point_count);
  for (int s = 0; s < draft->segment_count; s++)
    for (int k = 0; k < draft->segment[s].corners; k++)
      if (draft->segment[s].corner[k] >= draft->point_count)
        return refuse(error, "the marker '%.60s' has the point %d, but the %d points count from 0",
                      in->names->name[draft->segment[s].boundary], draft->segment[s].corner[k],
                      draft->point_count);
  return true;
}

bool su2_read(const char *path, char *text, Draft *draft, GroupNames *names, Pool *scratch,
              Error *error) {
  Su2 in = {.end = text + strlen(text),
            .draft = draft,
            .names = names,
            .scratch = scratch,
            .markers = NONE};
  in.rest = text;
  for (char *line; (line = take_line(&in));)
    if (!read_line(&in, line, error)) return failed_at(error, "%s:%d", path, in.line);
  if (in.markers == NONE)
    names->why_none =
        "the file has no NMARK; it may be cut short, or have been saved by Gmsh with no "
        "boundary in a physical group";
  return check_whole(&in, error) || failed_at(error, "%s", path);
}
