/* Files that are taken for meshes, but are in no format that is read. */
#include <string.h>

#include "meshfile/formats.h"

#define CONVERT "; convert it to Gmsh's format 4.1 or to SU2's"
#define MESH_IT "; mesh it with gmsh -2 or -3, and give the .msh file"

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

bool refuse_foreign(FileBytes file, const char *text, Error *error) {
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
