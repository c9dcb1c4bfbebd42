/* The sections of a Gmsh file, and what must hold of them together. */
#include <stdlib.h>
#include <string.h>

#include "meshfile/formats.h"
#include "meshfile/gmsh_reader.h"

static void read_names(Reader *reader, GroupNames *names) {
  Scanner *in = &reader->in;
  const int count = scan_count(in, 3);
  names->name = POOL_TAKE(reader->pool, const char *, count);
  if (!in->failed) in->failed = !lookup_create(&names->index, count, reader->pool, in->error);
  for (int k = 0; k < count && !in->failed; k++) {
    const int dimension = scan_int(in), group = abs(scan_int(in));
    names->name[k] = scan_name(in, &reader->draft->pool);
    if (dimension == draft_dim(reader->draft) - 1 && *names->name[k])
      *lookup_slot(&names->index, group) = k;
  }
  scanner_leave(in);
}

static bool read_sections(Reader *reader, GroupNames *names) {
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
    else if (!strcmp(section, "Periodic") && reader->draft->periodic->links != LINKS_IGNORED)
      gmsh_read_periodic(reader);
    else
      scanner_skip_section(in);
  }
  return !in->failed;
}

static bool check_cells(const Reader *reader, Error *error) {
  if (reader->draft->element_count > 0) return true;
  return refuse(error,
                reader->has_facets
                    ? "it has lines but no cells; put the surfaces in a Physical Surface and "
                      "use gmsh -2, or for 1D use shape = interval"
                    : "it has no cells; it may be cut short, or not meshed (gmsh -2 or -3)");
}

static bool check_plane(const Reader *reader, Error *error) {
  static const double TOLERANCE = 1e-6; /* of the distance in the plane */
  const Draft *draft = reader->draft;
  const int first = draft_nodes(draft, 0)[0];
  double width = 0;
  for (int e = 0; e < draft->element_count; e++)
    for (int k = 0; k < draft_element(draft, e).corners; k++)
      width =
          fmax(width, point_distance(draft->point[draft_nodes(draft, e)[k]], draft->point[first]));
  for (int e = 0; e < draft->element_count; e++) {
    const Element element = draft_element(draft, e);
    for (int k = 0; k < element.nodes; k++) {
      const int node = element.node[k];
      if (node < reader->node_count && fabs(reader->z[node] - reader->z[first]) > TOLERANCE * width)
        return refuse(error,
                      "the mesh is 3D: element %ld has z = %g at %s, and element %ld has z = %g; "
                      "it must lie in one plane of constant z, or have solid cells (Physical "
                      "Volume, and gmsh -3)",
                      element.number, reader->z[node], point_text(2, draft->point[node]).text,
                      draft_element(draft, 0).number, reader->z[first]);
    }
  }
  return true;
}

bool gmsh_read(const char *path, FileBytes file, Draft *draft, GroupNames *names, Pool *scratch,
               Error *error) {
  Reader reader = {.draft = draft, .pool = scratch};
  if (!scanner_open(&reader.in, path, file, scratch, error)) return false;
  const Scanner start = reader.in;
  bool done = read_sections(&reader, names);
  /* Only the elements tell the dimension, on which the earlier sections depend. */
  if (reader.met_solid) {
    draft_make_solid(draft);
    reader = (Reader){.in = start, .draft = draft, .pool = scratch};
    *names = (GroupNames){0};
    done = read_sections(&reader, names);
  }
  if (!done) return false;
#define SAVE_GROUPS                                                                                \
  " is in a physical group; define some, and save without -save_all (Mesh.SaveAll), which drops "  \
  "them in format 2.2, or save in format 4.1"
  if (reader.in.version == 2 && reader.has_facets)
    names->why_none = draft->is_solid ? "no face" SAVE_GROUPS : "no edge" SAVE_GROUPS;
  return (check_cells(&reader, error) && (draft->is_solid || check_plane(&reader, error)) &&
          gmsh_link_facets(&reader, error)) ||
         failed_at(error, "%s", path);
}
