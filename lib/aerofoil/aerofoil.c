#include "aerofoil/aerofoil.h"

/* A loop that starts at its left end may also be a section that faces the other way. */
static bool check_facing(const Aerofoil *aerofoil, Error *error) {
  static const double NEAR_EDGE = 0.05, BLUNTER = 1.5;
  return aerofoil->layout != AS_A_LOOP ||
         profile_thickness(&aerofoil->profile, 1 - NEAR_EDGE) <
             BLUNTER * profile_thickness(&aerofoil->profile, NEAR_EDGE) ||
         refuse(error, "its blunt end is on the right, where the trailing edge must be; change "
                       "the sign of x");
}

bool aerofoil_create(const Case *settings, Aerofoil *aerofoil, Pool *pool, Error *error) {
  const char *naca = settings->mesh.naca, *file = settings->mesh.file;
  *aerofoil = (Aerofoil){.origin = naca ? case_place(settings, "mesh.naca") : file};
  Outline outline;
  if (!(naca ? outline_of_naca(naca, &outline, pool, error)
             : outline_read(file, &outline, &aerofoil->layout, pool, error)))
    return false;
  if (profile_create(&aerofoil->profile, outline, pool, error) && check_facing(aerofoil, error))
    return true;
  profile_release(&aerofoil->profile);
  return failed_at(error, "%s", aerofoil->origin);
}
