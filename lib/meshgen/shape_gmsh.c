/* A mesh from a file of Gmsh's. */
#include <stdlib.h>
#include <string.h>

#include "meshgen/gmsh_reader.h"
#include "meshgen/shapes.h"
#include "meshgen/triangles.h"

enum { MAX_BOUNDARIES = 10000 };

/* The names of the physical curves. */
typedef struct {
  Lookup index; /* by the number of the group; it has no slots if the file names none */
  const char **name;
} Names;

static void read_names(Reader *reader, Names *names) {
  Scanner *in = &reader->in;
  const int count = scan_count(in, 3);
  names->name = POOL_TAKE(reader->pool, const char *, count);
  if (!in->failed) in->failed = !lookup_create(&names->index, count, reader->pool, in->error);
  for (int k = 0; k < count && !in->failed; k++) {
    const int dimension = scan_int(in), group = abs(scan_int(in));
    names->name[k] = scan_name(in, &reader->draft->pool);
    if (dimension == 1 && *names->name[k]) *lookup_slot(&names->index, group) = k;
  }
  scanner_leave(in);
}

static bool read_sections(Reader *reader, Names *names) {
  Scanner *in = &reader->in;
  for (const char *section; (section = scanner_enter(in, reader->pool));) {
    if (!strcmp(section, "PhysicalNames"))
      read_names(reader, names);
    else if (!strcmp(section, "Entities") && in->version == 4)
      gmsh_read_entities(reader);
    else if (!strcmp(section, "PartitionedEntities"))
      scanner_refuse(in, "the mesh is partitioned; save it whole, or in format 2.2");
    else if (!strcmp(section, "Nodes") || !strcmp(section, "ParametricNodes"))
      gmsh_read_nodes(reader);
    else if (!strcmp(section, "Elements"))
      gmsh_read_elements(reader);
    else
      scanner_skip_section(in);
  }
  return !in->failed;
}

static bool check_cells(const Reader *reader, Error *error) {
  if (reader->draft->element_count > 0) return true;
  return refuse(error,
                reader->has_lines
                    ? "it has lines but no cells; put the surfaces in a Physical Surface and "
                      "use gmsh -2, or for 1D use shape = interval"
                    : "it has no cells; it may be cut short, or not meshed (gmsh -2)");
}

static bool check_plane(const Reader *reader, Error *error) {
  static const double TOLERANCE = 1e-6; /* of the distance in the plane */
  const Draft *draft = reader->draft;
  const int first = draft->element[0].node[0];
  double width = 0;
  for (int e = 0; e < draft->element_count; e++)
    for (int k = 0; k < draft->element[e].corners; k++)
      width =
          fmax(width, point_distance(draft->point[draft->element[e].node[k]], draft->point[first]));
  for (const Element *element = draft->element; element < draft->element + draft->element_count;
       element++)
    for (int k = 0; k < element->nodes; k++) {
      const int node = element->node[k];
      if (fabs(reader->z[node] - reader->z[first]) > TOLERANCE * width)
        return refuse(error,
                      "the mesh is 3D: element %ld has z = %g at %s, and element %ld has z = %g; "
                      "it must lie in one plane of constant z",
                      element->number, reader->z[node], point_text(2, draft->point[node]).text,
                      draft->element[0].number, reader->z[first]);
    }
  return true;
}

typedef struct {
  int corner[QUADRILATERAL]; /* ascending */
  int element;
} Signature;

static int by_value(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

static int by_corners(const void *first, const void *second) {
  const Signature *a = first, *b = second;
  const int order = memcmp(a->corner, b->corner, sizeof a->corner);
  return order ? order : a->element - b->element;
}

/* Format 2.2 lists a cell once for each of its physical groups, each time with a new number. */
static bool drop_copies(Draft *draft, Pool *pool, Error *error) {
  const int count = draft->element_count;
  Signature *signature = POOL_TAKE(pool, Signature, count);
  bool *is_copy = POOL_TAKE(pool, bool, count);
  if (!pool_check(pool, error)) return false;
  for (int e = 0; e < count; e++) {
    signature[e] = (Signature){{NONE, NONE, NONE, NONE}, e};
    memcpy(signature[e].corner, draft->element[e].node, draft->element[e].corners * sizeof(int));
    qsort(signature[e].corner, QUADRILATERAL, sizeof(int), by_value);
  }
  qsort(signature, count, sizeof *signature, by_corners);
  for (int k = 1; k < count; k++)
    is_copy[signature[k].element] =
        !memcmp(signature[k].corner, signature[k - 1].corner, sizeof signature->corner);
  draft->element_count = 0;
  for (int e = 0; e < count; e++)
    if (!is_copy[e]) draft_add_element(draft, draft->element[e]);
  return true;
}

static bool case_uses(const Case *settings, const char *name) {
  bool used = settings->output.forces && !strcmp(settings->output.forces, name);
  for (int k = 0; k < settings->output.force_names.count; k++)
    used |= !strcmp(settings->output.force_names.name[k], name);
  for (int k = 0; k < settings->boundary_count; k++)
    used |= settings->boundary[k].name && !strcmp(settings->boundary[k].name, name);
  for (int k = 0; k < 2 * settings->mesh.periodic.pair_count; k++)
    used |= !strcmp(settings->mesh.periodic.pair[k / 2].name[k % 2], name);
  return used;
}

static int by_group(const void *a, const void *b) {
  return ((const Segment *)a)->boundary - ((const Segment *)b)->boundary;
}

/* The boundary with this name, which is added if it is new. Groups of one name are one boundary. */
static int boundary_named(const Case *settings, const char *name, Label *label, int *count) {
  for (int b = 0; b < *count; b++)
    if (!strcmp(label[b].name, name)) return b;
  label[*count] = (Label){name, case_uses(settings, name)};
  return (*count)++;
}

/* Turns the segments' groups into boundaries, in the order of the groups' numbers. */
static bool label_segments(const Case *settings, const Names *names, Draft *draft, Error *error) {
  Label *label = POOL_TAKE(&draft->pool, Label, MAX_BOUNDARIES);
  draft->boundary = label;
  draft->boundary_count = 0;
  if (draft->segment_count > 0)
    qsort(draft->segment, draft->segment_count, sizeof(Segment), by_group);
  for (int s = 0, end = 0, groups = 0; s < draft->segment_count; s = end) {
    const int group = draft->segment[s].boundary;
    const int index = names->index.key ? *lookup_slot(&names->index, group) : NONE;
    const char *name = index == NONE ? pool_format(&draft->pool, "%d", group) : names->name[index];
    if (!pool_check(&draft->pool, error)) return false;
    if (++groups > MAX_BOUNDARIES)
      return refuse(error, "it has more than %d physical curves; join some", MAX_BOUNDARIES);
    const bool own = strcmp(name, UNNAMED_BOUNDARY) != 0;
    const int boundary = own ? boundary_named(settings, name, label, &draft->boundary_count) : NONE;
    for (; end < draft->segment_count && draft->segment[end].boundary == group; end++)
      draft->segment[end].boundary = boundary;
  }
  return true;
}

static bool finish(const Case *settings, const Reader *reader, const Names *names, Error *error) {
  Draft *draft = reader->draft;
  return (check_cells(reader, error) && check_plane(reader, error) &&
          drop_copies(draft, reader->pool, error) &&
          label_segments(settings, names, draft, error) && triangles_split(draft, error)) ||
         failed_at(error, "%s", settings->mesh.file);
}

bool gmsh_draft(const Case *settings, Draft *draft, Error *error) {
  Pool scratch = {0};
  Reader reader = {.draft = draft, .pool = &scratch};
  Names names = {0};
  const bool done = scanner_open(&reader.in, settings->mesh.file, &scratch, error) &&
                    read_sections(&reader, &names) && finish(settings, &reader, &names, error);
  pool_release(&scratch);
  return done;
}
