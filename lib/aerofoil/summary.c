#include "aerofoil/summary.h"

#include "aerofoil/profile.h"

const char *aerofoil_summary(const Case *settings, Pool *pool, Error *error) {
  static const char *const LAYOUTS[] = {[FROM_TRAILING_EDGE] = "from the trailing edge",
                                        [IN_TWO_SURFACES] = "as two surfaces",
                                        [AS_A_LOOP] = "as a closed loop"};
  static const double UNSEEN = 5e-5; /* in chords or radians: it would be printed as 0 */
  Profile profile;
  if (!profile_create(settings, &profile, pool, error)) return NULL;
  const Proportions has = profile_proportions(&profile);
  const Point chord = profile.chord;
  const double gap = profile.gap, pitch = -atan2(chord.x[1], chord.x[0]);
  profile_release(&profile);
  const char *camber = fabs(has.camber) < UNSEEN ? "no camber"
                                                 : pool_format(pool, "camber %.2f%% at x = %.2f",
                                                               100 * has.camber, has.camber_at);
  const char *turn =
      fabs(pitch) < 2 * UNSEEN
          ? ""
          : pool_format(pool, ", levelled from an angle of %.2f degrees", pitch * 180 / M_PI);
  const char *closure =
      gap < UNSEEN ? "" : pool_format(pool, "; a gap of %.2f%% was closed", 100 * gap);
  if (!pool_check(pool, error)) return NULL;
  const char *line =
      pool_format(pool, "%s: thickness %.2f%% at x = %.2f, %s; read %s, with a chord of %.4g%s%s",
                  profile.origin, 100 * has.thickness, has.thickest_at, camber,
                  LAYOUTS[profile.layout], point_length(chord), turn, closure);
  return pool_check(pool, error) ? line : NULL;
}
