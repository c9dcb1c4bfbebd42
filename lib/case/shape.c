#include "case/shape.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

/* Each name stands between blanks. */
static const struct {
  const char *needs, *allows;
} KEYS_OF[] = {
    [SHAPE_INTERVAL] = {" x cells ", " grading periodic "},
    [SHAPE_BOX] = {" x y cells ", " z grading periodic "},
    [SHAPE_STEP] = {" x y cells corner ", " z grading periodic "},
    [SHAPE_RAMP] = {" x y cells corner ", " z angle grading periodic "},
    [SHAPE_CYLINDER] = {" x y radius ",
                        " z layers centre cells wall_size wake_size far_size growth periodic "},
    [SHAPE_AEROFOIL] =
        {" x y ", " z layers naca file angle cells wall_size edge_size far_size growth periodic "},
    [SHAPE_GMSH] = {" file ", " z layers periodic "},
    [SHAPE_SPHERE] = {" x y z radius ",
                      " centre cells wall_size wake_size far_size growth periodic "},
};
static const char KEYS_OF_ALL[] = " shape refine ";

bool shape_is_imported(const Entries *entries) {
  const Entry *shape = entries_find(entries, "mesh.shape");
  return shape ? !strcmp(shape->value, "gmsh") : entries_find(entries, "mesh.file") != NULL;
}

static MeshShape default_shape(const Case *settings) {
  const char *ending = settings->mesh.file ? strrchr(settings->mesh.file, '.') : NULL;
  if (ending && (!strcasecmp(ending, ".msh") || !strcasecmp(ending, ".su2"))) return SHAPE_GMSH;
  if (settings->mesh.file && settings->mesh.x.count == 0) return SHAPE_GMSH;
  return settings->mesh.y.count > 0 ? SHAPE_BOX : SHAPE_INTERVAL;
}

static bool check_key(const Case *settings, const Key *key, const char *shape, Error *error) {
  char name[64], word[64];
  snprintf(name, sizeof name, "mesh.%s", key->name);
  snprintf(word, sizeof word, " %s ", key->name);
  const bool needed = strstr(KEYS_OF[settings->mesh.shape].needs, word);
  if (!case_gives(settings, name))
    return !needed || refuse(error, "%s: %s is missing, and shape = %s needs it; give %s",
                             case_place(settings, name), name, shape, key->meaning);
  return needed || strstr(KEYS_OF[settings->mesh.shape].allows, word) ||
         strstr(KEYS_OF_ALL, word) ||
         case_refuse(settings, name, error,
                     "it has no meaning for shape = %s; remove it, or change mesh.shape", shape);
}

static bool check_keys(const Case *settings, Error *error) {
  const KeyTable *keys = settings->entries->keys;
  const char *shape = key_find(keys, SECTION_MESH, "shape", error)->choices[settings->mesh.shape];
  for (const Key *key = keys->key; key < keys->key + keys->count; key++)
    if (key->section == SECTION_MESH && !check_key(settings, key, shape, error)) return false;
  return true;
}

static bool check_interval(const Case *settings, Error *error) {
  if (settings->mesh.cells.count > 1 || settings->mesh.grading.count > 1)
    return case_refuse(settings, settings->mesh.cells.count > 1 ? "mesh.cells" : "mesh.grading",
                       error, "an interval takes one number; for a box, give y too");
  return !settings->mesh.periodic.direction[1] ||
         case_refuse(settings, "mesh.periodic", error, "an interval has no y; use periodic = x");
}

/* A step, a ramp and an aerofoil can wrap round in z alone. */
static bool check_extrusion(const Case *settings, Error *error) {
  const MeshShape shape = settings->mesh.shape;
  const Periodicity *periodic = &settings->mesh.periodic;
  const bool has_z = settings->mesh.z.count > 0;
  if ((shape == SHAPE_STEP || shape == SHAPE_RAMP || shape == SHAPE_AEROFOIL) &&
      case_gives(settings, "mesh.periodic") &&
      (!has_z || periodic->direction[0] || periodic->direction[1] || periodic->pair_count > 0))
    return case_refuse(
        settings, "mesh.periodic", error,
        "it has no meaning for this shape, but for z with mesh.z; remove it, or change mesh.shape");

  if (case_has_grid(settings) || shape == SHAPE_SPHERE ||
      has_z == case_gives(settings, "mesh.layers"))
    return true;
  return has_z ? case_refuse(
                     settings, "mesh.z", error, "give mesh.layers too, the number of cells in z%s",
                     shape == SHAPE_GMSH ? "; or, if the file has solid cells, remove mesh.z" : "")
               : case_refuse(settings, "mesh.layers", error,
                             "give mesh.z too, the back and the front");
}

static bool check_grid(const Case *settings, Error *error) {
  if (settings->mesh.corner.count > 2)
    return case_refuse(settings, "mesh.corner", error,
                       "it lies in the plane of x and y; remove the third number");
  if (settings->mesh.shape == SHAPE_STEP && settings->mesh.corner.count != 2)
    return case_refuse(settings, "mesh.corner", error, "a step needs its x and y, as in 0.6, 0.2");
  const Numbers cells = settings->mesh.cells;
  const int dim = case_dimension(settings), gradings = settings->mesh.grading.count;
  const bool cells_fit = cells.count == 1 || cells.count == dim;
  if (!cells_fit || (gradings > 1 && gradings != dim))
    return case_refuse(settings, cells_fit ? "mesh.grading" : "mesh.cells", error,
                       dim == MAX_DIM
                           ? "with z, give one number for each of x, y and z, or one for all"
                           : "3 numbers are too many; give one for each dimension, or give mesh.z");
  double total = 1;
  for (int d = 0; d < dim; d++) total *= number_along(cells, d);
  return total <= MAX_MESH_CELLS ||
         case_refuse(settings, "mesh.cells", error,
                     "%.0f cells in all are out of range; the limit is %d", total, MAX_MESH_CELLS);
}

static bool check_body(const Case *settings, Error *error) {
  if (settings->mesh.cells.count > 1)
    return case_refuse(
        settings, "mesh.cells", error,
        "give one number, that of the cells round the body; mesh.layers has those in z");
  if (settings->mesh.centre.count != 2)
    return case_refuse(settings, "mesh.centre", error, "give its x and y, as in 0.2, 0.2");
  const char *naca = settings->mesh.naca;
  if (settings->mesh.shape == SHAPE_AEROFOIL && !naca && !settings->mesh.file)
    return case_refuse(settings, "mesh.shape", error,
                       "an aerofoil needs mesh.naca, as in naca = 0012, or mesh.file");
  if (!naca) return true;
  if (strlen(naca) != 4 || strspn(naca, "0123456789") != 4 || !strcmp(naca + 2, "00"))
    return case_refuse(settings, "mesh.naca", error,
                       "give four digits, of which the last two are the thickness, as in 0012; "
                       "for other sections, give mesh.file");
  return naca[0] == '0' || naca[1] != '0' ||
         case_refuse(settings, "mesh.naca", error,
                     "the second digit is the place of the camber, and cannot be 0");
}

static bool check_sphere(const Case *settings, Error *error) {
  if (settings->mesh.cells.count > 1)
    return case_refuse(settings, "mesh.cells", error,
                       "give one number, that of the cells round the sphere");
  if (case_gives(settings, "mesh.centre") && settings->mesh.centre.count != MAX_DIM)
    return case_refuse(settings, "mesh.centre", error, "give its x, y and z, as in 1, 0, 0");
  return !settings->mesh.periodic.direction[0] ||
         case_refuse(settings, "mesh.periodic", error,
                     "the cells ahead of a sphere and behind it differ, so only y and z can wrap "
                     "round; mesh it with Gmsh");
}

static bool check_values(const Case *settings, Error *error) {
  if (settings->mesh.shape == SHAPE_INTERVAL) return check_interval(settings, error);
  if (settings->mesh.shape == SHAPE_SPHERE) return check_sphere(settings, error);
  if (case_has_grid(settings)) return check_grid(settings, error);
  return settings->mesh.shape == SHAPE_GMSH || check_body(settings, error);
}

/* The names that a shell gives to a pipe say nothing of where the user is. */
static bool is_stream(const char *path) {
  return !strcmp(path, "/dev/stdin") || strstr(path, "/dev/fd/") == path ||
         strstr(path, "/proc/self/fd/") == path;
}

static bool resolve_file(Case *settings, Error *error) {
  const char *file = settings->mesh.file, *origin = settings->origin, *slash = strrchr(origin, '/');
  if (!file || *file == '/' || !slash || is_stream(origin) ||
      !strcmp(case_place(settings, "mesh.file"), OVERRIDE_PLACE))
    return true;
  settings->mesh.file =
      pool_format(&settings->pool, "%.*s/%s", (int)(slash - origin), origin, file);
  return pool_check(&settings->pool, error);
}

/* Plain [boundary] gives every edge a condition, which leaves none to be joined unasked. */
static Periodicity periodicity_of_file(const Case *settings) {
  static const NamePair AS_LINKED = {0};
  const FileLinks links = case_gives(settings, "boundary") ? LINKS_IGNORED : LINKS_IF_SHIFTED;
  return (Periodicity){.pair_count = 1, .pair = &AS_LINKED, .links = links};
}

bool shape_settle(Case *settings, Error *error) {
  if (!case_gives(settings, "mesh.shape")) settings->mesh.shape = default_shape(settings);
  if (settings->mesh.shape == SHAPE_GMSH && !case_gives(settings, "mesh.periodic"))
    settings->mesh.periodic = periodicity_of_file(settings);
  settings->mesh.is_extruded = settings->mesh.z.count > 0 && settings->mesh.shape != SHAPE_SPHERE;
  return check_keys(settings, error) && check_values(settings, error) &&
         check_extrusion(settings, error) && resolve_file(settings, error);
}
