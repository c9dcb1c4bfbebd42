#include "linear/gmres.h"

#include <math.h>
#include <string.h>

#include "linear/block.h"

/* A stretch of a vector stays in the cache while the basis passes it. Its products are added in so
 * many running sums. */
enum { STRETCH = 2048, RUNNING_SUMS = 32 };

bool gmres_create(Gmres *gmres, Ranks *ranks, size_t longest, Pool *pool, Error *error) {
  const size_t floats = KRYLOV_DIMENSION * longest;
  *gmres = (Gmres){.ranks = ranks,
                   .length = longest,
                   .basis = POOL_RESERVE(pool, float, floats + longest),
                   .directions = POOL_RESERVE(pool, float, floats)};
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

/* Of x with `count` vectors that follow one another. */
static void products(Ranks *ranks, const float *vectors, int count, const float *x, size_t length,
                     double *product) {
  memset(product, 0, count * sizeof(double));
  for (size_t k = 0; k < length; k += STRETCH)
    for (int v = 0; v < count; v++)
      product[v] += stretch_product(&vectors[v * length + k], &x[k], stretch_from(k, length));
  ranks_add(ranks, product, count);
}

static void add_multiples(const float *vectors, int count, const double *factor, double sign,
                          size_t length, float *restrict x) {
  for (size_t first = 0; first < length; first += STRETCH)
    for (int v = 0; v < count; v++) {
      const float times = (float)(sign * factor[v]), *vector = &vectors[v * length];
      const size_t end = first + stretch_from(first, length);
      for (size_t k = first; k < end; k++) x[k] += times * vector[k];
    }
}

double vector_norm(Ranks *ranks, const float *x, size_t length) {
  double square;
  products(ranks, x, 1, x, length, &square);
  return sqrt(square);
}

/* Returns the norm that it had. */
static double normalise(const Gmres *gmres, float *x) {
  const double norm = vector_norm(gmres->ranks, x, gmres->length);
  const float factor = norm > 0 ? (float)(1 / norm) : 0;
  for (size_t k = 0; k < gmres->length; k++) x[k] *= factor;
  for (size_t k = 0; k < gmres->length; k += STRETCH)
    flush_tiny(&x[k], stretch_from(k, gmres->length));
  return norm;
}

/* Classical Gram-Schmidt, on the vector after the first `count`. It is repeated if so much has
 * cancelled that rounding shows in the rest. */
static void orthonormalise(const Gmres *gmres, int count, double *column) {
  const double least_left = 0.03; /* of its norm, or the pass is repeated */
  float *next = &gmres->basis[count * gmres->length];
  double part[KRYLOV_DIMENSION + 1];
  memset(column, 0, count * sizeof(double));
  column[count] = 1;
  for (int pass = 0; pass < 2; pass++) {
    products(gmres->ranks, gmres->basis, count + 1, next, gmres->length, part);
    add_multiples(gmres->basis, count, part, -1, gmres->length, next);
    for (int k = 0; k < count; k++) column[k] += column[count] * part[k];
    const double left = normalise(gmres, next);
    column[count] *= left;
    if (left > least_left * sqrt(part[count])) break;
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
  Hessenberg h = {.right[0] = normalise(gmres, gmres->basis)};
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
  add_multiples(gmres->directions, h.count, h.right, 1, length, x);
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
