#include "meshfile/import.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "draft/split.h"
#include "meshfile/formats.h"

#define CONVERT "; convert it to Gmsh's format 4.1 or to SU2's"
#define MESH_IT "; mesh it with gmsh -2 or -3, and give the .msh file"

/* Of a file that is taken for a mesh, but is in no format that is read. */
typedef struct {
  const char *mark, *diagnosis;
} Sign;

static const Sign AT_THE_START[] = {
    {"\x1f\x8b", "is compressed; unpack it with gunzip"},
    {"PK\x03\x04", "is a ZIP archive; unpack it"},
    {"\x89HDF", "is an HDF5 file, as CGNS and MED are" CONVERT},
    {"\xc0\xa8\xa3\xa9"
     "ADF",
     "is a CGNS file" CONVERT},
    {"CDF", "is a NetCDF file, as states and Exodus meshes are; a state goes in place of the case"},
    {"version https://git-lfs", "only points to a file in Git LFS; fetch that with git lfs pull"},
    {"$NOD", "is in Gmsh's format 1; save it as 4.1 or 2.2 (gmsh -format msh41)"},
    {"(", "seems to be a Fluent mesh" CONVERT},
    {"solid", "is an STL surface" CONVERT},
    {"    -1", "is an I-DEAS mesh" CONVERT},
};

static const Sign NEAR_THE_START[] = {
    {"vtk DataFile", "is a VTK file" CONVERT},
    {"<VTKFile", "is a VTK file" CONVERT},
    {"GAMBIT NEUTRAL", "is a Gambit mesh" CONVERT},
    {"MeshVersionFormatted", "is a Medit mesh" CONVERT},
    {"*Heading", "is an Abaqus mesh" CONVERT},
    {"*NODE", "is an Abaqus mesh" CONVERT},
    {"FoamFile", "is an OpenFOAM file" CONVERT},
    {"ISO-10303", "is a STEP geometry" MESH_IT},
    {"SetFactory", "is a Gmsh geometry" MESH_IT},
    {"Point(", "is a Gmsh geometry" MESH_IT},
    {"Point (", "is a Gmsh geometry" MESH_IT},
};

/* Refuses a file of neither format, and says what it seems to be. `text` is NULL if it is binary.
 */
static bool refuse_foreign(FileBytes file, const char *text, Error *error) {
  enum { NEAR = 4096 };
  const char *bytes = text ? text : file.bytes;
  const size_t size = text ? strlen(text) : file.size;
  if (size == 0) return refuse(error, "the file is empty");
  for (size_t k = 0; k < sizeof AT_THE_START / sizeof(Sign); k++)
    if (!strncmp(bytes, AT_THE_START[k].mark, strlen(AT_THE_START[k].mark)))
      return refuse(error, "this %s", AT_THE_START[k].diagnosis);
  for (size_t k = 0; k < sizeof NEAR_THE_START / sizeof(Sign); k++)
    if (memmem(bytes, size < NEAR ? size : NEAR, NEAR_THE_START[k].mark,
               strlen(NEAR_THE_START[k].mark)))
      return refuse(error, "this %s", NEAR_THE_START[k].diagnosis);
  return refuse(error,
                "this is not a Gmsh mesh, which starts with " GMSH_MARK ", nor one of SU2, which "
                "has " SU2_MARK "=; an aerofoil's coordinates need mesh.shape = aerofoil");
}

static bool read_file(const char *path, Draft *draft, GroupNames *names, Pool *scratch,
                      Error *error) {
  FileBytes file;
  if (!file_read(path, &file, scratch, error)) return failed_at(error, "%s", path);
  if (memmem(file.bytes, file.size, GMSH_MARK, strlen(GMSH_MARK)))
    return gmsh_read(path, file, draft, names, scratch, error);
  char *text = text_decode(file.bytes, file.size, scratch, error);
  if (text && strstr(text, GMSH_MARK)) return gmsh_read(path, file, draft, names, scratch, error);
  if (text && strstr(text, SU2_MARK)) return su2_read(path, text, draft, names, scratch, error);
  /* The decoder's message says where a mesh stops being text. */
  if (text || !(scratch->exhausted || memmem(file.bytes, file.size, SU2_MARK, strlen(SU2_MARK))))
    refuse_foreign(file, text, error);
  return failed_at(error, "%s", path);
}

typedef struct {
  int corner[HEXAHEDRON]; /* ascending */
  int element;
} Signature;

static int by_value(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

static int by_corners(const void *first, const void *second) {
  const Signature *a = first, *b = second;
  const int order = memcmp(a->corner, b->corner, sizeof a->corner);
  return order ? order : a->element - b->element;
}

/* Gmsh's format 2.2 lists a cell once for each of its physical groups, each time with a new number.
 */
static bool drop_copies(Draft *draft, Pool *pool, Error *error) {
  const int count = draft->element_count;
  Signature *signature = POOL_TAKE(pool, Signature, count);
  bool *is_copy = POOL_TAKE(pool, bool, count);
  if (!pool_check(pool, error)) return false;
  for (int e = 0; e < count; e++) {
    const int corners = draft_element(draft, e).corners;
    signature[e].element = e;
    for (int k = 0; k < HEXAHEDRON; k++)
      signature[e].corner[k] = k < corners ? draft_nodes(draft, e)[k] : NONE;
    qsort(signature[e].corner, corners, sizeof(int), by_value);
  }
  qsort(signature, count, sizeof *signature, by_corners);
  for (int k = 1; k < count; k++)
    is_copy[signature[k].element] =
        !memcmp(signature[k].corner, signature[k - 1].corner, sizeof signature->corner);
  draft->element_count = 0;
  for (int e = 0; e < count; e++)
    if (!is_copy[e]) draft_add_element(draft, draft_element(draft, e));
  return true;
}

static bool check_extrusion(const Case *settings, const Draft *draft, Error *error) {
  return !draft->is_solid || !settings->mesh.is_extruded ||
         case_refuse(
             settings, "mesh.z", error,
             "%s has solid cells, and only a plane mesh is extruded; remove mesh.z and mesh.layers",
             settings->mesh.file);
}

static bool cut_cells(Draft *draft, Error *error) {
  const int count = draft->element_count;
  if (!(draft->is_solid ? tetrahedra_split : triangles_split)(draft, error)) return false;
  draft->is_cut = draft->element_count > count;
  return true;
}

bool imported_draft(const Case *settings, Draft *draft, Error *error) {
  Pool scratch = {0};
  GroupNames names = {0};
  draft->imported = true;
  const bool done = read_file(settings->mesh.file, draft, &names, &scratch, error) &&
                    check_extrusion(settings, draft, error) &&
                    ((drop_copies(draft, &scratch, error) &&
                      groups_label(settings, &names, draft, error) && cut_cells(draft, error)) ||
                     failed_at(error, "%s", settings->mesh.file));
  pool_release(&scratch);
  return done;
}
