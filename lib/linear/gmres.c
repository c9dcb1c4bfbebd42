#include "linear/gmres.h"

#include <math.h>
#include <string.h>

#include "base/parallel.h"
#include "base/vec.h"
#include "linear/block.h"

/* A stretch of a vector stays in the cache while the basis passes it. Its products are added in so
 * many running sums. */
enum { STRETCH = 2048, RUNNING_SUMS = 32 };

static int stretches_in(size_t length) { return (int)((length + STRETCH - 1) / STRETCH); }

bool gmres_create(Gmres *gmres, Ranks *ranks, size_t longest, Pool *pool, Error *error) {
  const size_t floats = KRYLOV_DIMENSION * longest;
  *gmres = (Gmres){
      .ranks = ranks,
      .length = longest,
      .basis = POOL_RESERVE(pool, float, floats + longest),
      .directions = POOL_RESERVE(pool, float, floats),
      .parts = POOL_RESERVE(pool, double, (KRYLOV_DIMENSION + 1) * (size_t)stretches_in(longest))};
  return pool_check(pool, error);
}

static int stretch_from(size_t first, size_t length) {
  return (int)(length - first < STRETCH ? length - first : STRETCH);
}

static double stretch_product(const float *a, const float *b, int count) {
  float sum[RUNNING_SUMS] = {0};
  int k = 0;
  for (; k + RUNNING_SUMS <= count; k += RUNNING_SUMS)
    for (int s = 0; s < RUNNING_SUMS; s++) sum[s] += a[k + s] * b[k + s];
  double total = 0;
  for (; k < count; k++) total += (double)(a[k] * b[k]);
  for (int s = 0; s < RUNNING_SUMS; s++) total += (double)sum[s];
  return total;
}

/* A vector x, and `count` others that follow one another. */
typedef struct {
  const Gmres *gmres;
  const float *vectors;
  int count;
  float *x;
  const double *factor; /* of each */
  double own_factor;
} Bundle;

static void sweep_stretches(Sweep *sweep, Bundle bundle) {
  const int vecs = STRETCH * sizeof(float) / sizeof(Vec) / 4; /* which need little work each */
  PARALLEL(stretches_in(bundle.gmres->length), (Task){sweep, &bundle, (bundle.count + 1) * vecs});
}

static void multiply_stretches(const void *arguments, int begin, int end) {
  const Bundle *bundle = arguments;
  const size_t length = bundle->gmres->length;
  for (size_t s = begin, k = s * STRETCH; s < (size_t)end; s++, k += STRETCH)
    for (int v = 0; v < bundle->count; v++)
      bundle->gmres->parts[s * bundle->count + v] =
          stretch_product(&bundle->vectors[v * length + k], &bundle->x[k], stretch_from(k, length));
}

/* Of the first `count` vectors of the basis with the last of those. */
static void products(const Gmres *gmres, int count, double *product) {
  sweep_stretches(multiply_stretches, (Bundle){gmres, gmres->basis, count,
                                               .x = &gmres->basis[(count - 1) * gmres->length]});
  memset(product, 0, count * sizeof(double));
  for (size_t s = 0; s < (size_t)stretches_in(gmres->length); s++)
    for (int v = 0; v < count; v++) product[v] += gmres->parts[s * count + v];
  ranks_add(gmres->ranks, product, count);
}

/* x becomes its own factor times the sum of itself and the multiples. */
static void combine_stretches(const void *arguments, int begin, int end) {
  const Bundle *bundle = arguments;
  const size_t length = bundle->gmres->length;
  for (size_t first = (size_t)begin * STRETCH; first < (size_t)end * STRETCH; first += STRETCH) {
    const int count = stretch_from(first, length);
    float *restrict x = &bundle->x[first];
    for (int v = 0; v < bundle->count; v++) {
      const float times = (float)bundle->factor[v], *vector = &bundle->vectors[v * length + first];
      for (int k = 0; k < count; k++) x[k] += times * vector[k];
    }
    for (int k = 0; k < count; k++) x[k] *= (float)bundle->own_factor;
    flush_tiny(x, count);
  }
}

double vector_norm(Ranks *ranks, const float *x, size_t length) {
  double square = 0;
  for (size_t k = 0; k < length; k += STRETCH)
    square += stretch_product(&x[k], &x[k], stretch_from(k, length));
  ranks_add(ranks, &square, 1);
  return sqrt(square);
}

/* The first vector of the basis. Returns the norm that it had. */
static double normalise_first(const Gmres *gmres) {
  const double norm = vector_norm(gmres->ranks, gmres->basis, gmres->length);
  sweep_stretches(combine_stretches,
                  (Bundle){gmres, .x = gmres->basis, .own_factor = norm > 0 ? 1 / norm : 0});
  return norm;
}

/* Classical Gram-Schmidt, on the vector after the first `count`. What is left of it is known by
 * Pythagoras. It is repeated if so much has cancelled that rounding shows in the rest. */
static void orthonormalise(const Gmres *gmres, int count, double *column) {
  const double least_left = 0.7; /* of its norm */
  double part[KRYLOV_DIMENSION + 1];
  memset(column, 0, count * sizeof(double));
  column[count] = 1;
  for (int pass = 0; pass < 2; pass++) {
    products(gmres, count + 1, part);
    double square = part[count];
    for (int k = 0; k < count; k++) {
      square -= part[k] * part[k];
      column[k] += column[count] * part[k];
      part[k] = -part[k];
    }
    const double least = least_left * sqrt(part[count]), left = sqrt(fmax(square, 0));
    const double unit = pass == 0 ? fmax(left, least) : left;
    sweep_stretches(combine_stretches,
                    (Bundle){gmres, gmres->basis, count, &gmres->basis[count * gmres->length], part,
                             .own_factor = unit > 0 ? 1 / unit : 0});
    column[count] *= unit;
    if (left > least) break;
  }
}

/* The least-squares problem of a cycle, made triangular by Givens rotations. */
typedef struct {
  int count;
  double column[KRYLOV_DIMENSION][KRYLOV_DIMENSION + 1];
  double cosine[KRYLOV_DIMENSION], sine[KRYLOV_DIMENSION], right[KRYLOV_DIMENSION + 1];
} Hessenberg;

static void rotate(const Hessenberg *h, int k, double *column) {
  const double upper = h->cosine[k] * column[k] + h->sine[k] * column[k + 1];
  column[k + 1] = h->cosine[k] * column[k + 1] - h->sine[k] * column[k];
  column[k] = upper;
}

/* Takes in the next column, unless that is singular or not finite. */
static bool extend(Hessenberg *h) {
  const int k = h->count;
  double *column = h->column[k];
  for (int earlier = 0; earlier < k; earlier++) rotate(h, earlier, column);
  const double length = hypot(column[k], column[k + 1]);
  if (!(length > 0 && isfinite(length))) return false;
  h->cosine[k] = column[k] / length;
  h->sine[k] = column[k + 1] / length;
  rotate(h, k, column);
  rotate(h, k, h->right);
  h->count++;
  return true;
}

/* From the residual in the first vector of the basis. Returns the norm of the new one. */
static double run_cycle(const Gmres *gmres, LinearSystem system, double goal, int *iterations_left,
                        float *x) {
  const size_t length = gmres->length;
  Hessenberg h = {.right[0] = normalise_first(gmres)};
  while (fabs(h.right[h.count]) > goal && *iterations_left > 0 && h.count < KRYLOV_DIMENSION) {
    float *last = &gmres->basis[h.count * length],
          *direction = &gmres->directions[h.count * length];
    --*iterations_left;
    system.precondition(system.context, last, direction);
    if (!system.apply(system.context, direction, last + length)) break;
    orthonormalise(gmres, h.count + 1, h.column[h.count]);
    if (!extend(&h)) break;
  }
  for (int k = h.count - 1; k >= 0; k--) {
    h.right[k] /= h.column[k][k];
    for (int above = 0; above < k; above++) h.right[above] -= h.column[k][above] * h.right[k];
  }
  sweep_stretches(combine_stretches, (Bundle){gmres, gmres->directions, h.count, x, h.right, 1});
  return fabs(h.right[h.count]);
}

GmresResult gmres_solve(const Gmres *gmres, LinearSystem system, const float *b, double wanted,
                        int most_iterations, float *x) {
  const double stagnation = 0.8; /* a cycle that leaves more of the residual is the last */
  const size_t length = gmres->length;
  const double first = vector_norm(gmres->ranks, b, length);
  memset(x, 0, length * sizeof(float));
  memcpy(gmres->basis, b, length * sizeof(float));
  int left = most_iterations;
  for (double before = first;;) {
    const double norm = run_cycle(gmres, system, wanted * first, &left, x);
    if (!(norm > wanted * first && norm < stagnation * before) || left == 0 ||
        !system.apply(system.context, x, gmres->basis))
      return (GmresResult){most_iterations - left, first > 0 ? norm / first : 0};
    for (size_t k = 0; k < length; k++) gmres->basis[k] = b[k] - gmres->basis[k];
    before = norm;
  }
}
