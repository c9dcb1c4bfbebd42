#include "base/root.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>

enum { MOST_STEPS = 200 };

bool find_root(RootFunction *function, void *context, double low, double high, double *root,
               Error *error) {
  /* GSL would abort on these. */
  const double first = function(low, context), last = function(high, context);
  if (!isfinite(first) || !isfinite(last) || (first < 0 && last < 0) || (first > 0 && last > 0))
    return fail(error, "the exact solution is beyond the range of numbers; use milder data");
  gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
  if (!solver) return fail(error, "out of memory");
  gsl_function wrapped = {function, context};
  gsl_root_fsolver_set(solver, &wrapped, low, high);
  int status = GSL_CONTINUE;
  for (int step = 0; step < MOST_STEPS && status == GSL_CONTINUE; step++) {
    gsl_root_fsolver_iterate(solver);
    status = gsl_root_test_interval(gsl_root_fsolver_x_lower(solver),
                                    gsl_root_fsolver_x_upper(solver), DBL_EPSILON, 4 * DBL_EPSILON);
  }
  *root = gsl_root_fsolver_root(solver);
  gsl_root_fsolver_free(solver);
  return status == GSL_SUCCESS || fail(error, "the exact solution's iteration did not converge");
}
