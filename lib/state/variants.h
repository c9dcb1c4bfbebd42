/* The copies of a kernel, and the choice among them.
 *
 * A kernel is `void kernel(Spec, const Arguments *, int item)`. One that calls the equations lies
 * in a header NAME_kernels.h, and kernels/system.c compiles it once for each system. Any other is
 * compiled in its own file, by shape alone. */
#pragma once

#include "base/parallel.h"
#include "state/state.h"

typedef struct {
  const Equations *equations; /* NULL in a kernel that does not depend on them */
  int dim;
  int n;      /* nodes along a line */
  int points; /* on a face, and lines through a cell in one direction */
  int nodes;
  int fields; /* or components */
} Spec;

/* For exponents up to 3. */
POINTWISE int power_of(int n, int exponent) {
  return (exponent > 0 ? n : 1) * (exponent > 1 ? n : 1) * (exponent > 2 ? n : 1);
}

POINTWISE Spec spec_of(const Equations *equations, int dim, int n, int fields) {
  return (Spec){.equations = equations,
                .dim = dim,
                .n = n,
                .points = power_of(n, dim - 1),
                .nodes = power_of(n, dim),
                .fields = fields};
}

/* For code that is not specialised. */
static inline Spec state_spec(const State *state) {
  return spec_of(state->physics.equations, state->space->dim, state->space->basis.n,
                 state->physics.fields);
}

/* A kernel that is not compiled for each degree, or for each number of fields, starts with one of
 * these. */
POINTWISE Spec with_degree(Spec spec, const State *state) {
  return spec_of(spec.equations, spec.dim, state->space->basis.n, spec.fields);
}

POINTWISE Spec with_fields(Spec spec, const State *state) {
  return spec_of(spec.equations, spec.dim, spec.n, state->physics.fields);
}

typedef struct {
  Sweep *of[MAX_DIM][MAX_DEGREE];
} Variants;

/* The kernels of a system. */
typedef enum {
  KERNEL_FACE_FLUX,
  KERNEL_OPERATOR,
  KERNEL_DIFFUSED,
  KERNEL_READ_FACES,
  KERNEL_READ_CELLS,
  KERNEL_READ_THINNING,
  KERNEL_OUTER_NODES,
  KERNEL_SUBCELLS,
  KERNEL_CHECK_POSITIVITY,
  KERNEL_LIMIT_POSITIVITY,
  KERNEL_CFL,
  KERNEL_LEGENDRE,
  KERNEL_ADMISSIBLE,
  KERNEL_INDICATORS,
  KERNEL_AGGREGATE,
  KERNEL_MOTION,
  KERNEL_COUNT
} SystemKernel;

typedef struct Kernels {
  const Variants *of[KERNEL_COUNT];
} Kernels;

static inline Task variant_task(const Variants *variants, const Space *space, int components,
                                const void *arguments) {
  return (Task){variants->of[space->dim - 1][space->basis.n - 2], arguments,
                components * space->nodes};
}

static inline Task shape_task(const Variants *variants, const State *state, const void *arguments) {
  return variant_task(variants, state->space, state->physics.fields, arguments);
}

static inline Task system_task(SystemKernel kernel, const State *state, const void *arguments) {
  return shape_task(state->physics.kernels->of[kernel], state, arguments);
}

typedef struct {
  Variants scalar, vector;
} VariantsByRank;

static inline Task rank_task(const VariantsByRank *variants, const Space *space, int components,
                             const void *arguments) {
  return variant_task(components == 1 ? &variants->scalar : &variants->vector, space, components,
                      arguments);
}

/* The rest makes the copies. Each is named NAME_DIM_N, as a profile shows. `fields` is a macro or
 * function of the dimension. */
#define ONE_COPY(kernel, name, equations, fields, dim, n)                                          \
  static void name##_##dim##_##n(const void *arguments, int begin, int end) {                      \
    for (int item = begin; item < end; item++)                                                     \
      kernel(spec_of(equations, dim, n, fields(dim)), arguments, item);                            \
  }
#ifdef __clang_analyzer__ /* one degree shows the linter all the code, in a quarter of the time */
#define COPY_EACH_DEGREE(...) ONE_COPY(__VA_ARGS__, 3)
#define EACH_DEGREE(name)                                                                          \
  { name##_3 }
#else
#define COPY_EACH_DEGREE(...)                                                                      \
  ONE_COPY(__VA_ARGS__, 2)                                                                         \
  ONE_COPY(__VA_ARGS__, 3) ONE_COPY(__VA_ARGS__, 4) ONE_COPY(__VA_ARGS__, 5)
#define EACH_DEGREE(name)                                                                          \
  { name##_2, name##_3, name##_4, name##_5 }
#endif
#define ANY_DEGREE(name)                                                                           \
  { name##_0, name##_0, name##_0, name##_0 }
#define ONE_FIELD(dim) 1
#define DIM_FIELDS(dim) (dim)

#define ROW_BY_DEGREE(name, dim) [(dim)-1] = EACH_DEGREE(name##_##dim),
#define ROW_OF_ONE(name, dim) [(dim)-1] = ANY_DEGREE(name##_##dim),
#define COPY_ANY_DEGREE(...) ONE_COPY(__VA_ARGS__, 0)

/* Each calls a macro for some dimensions, which it adds to the arguments. */
#define BELOW_3D(macro, ...) macro(__VA_ARGS__, 1) macro(__VA_ARGS__, 2)
#define ONLY_3D(macro, ...) macro(__VA_ARGS__, 3)
#define ABOVE_1D(macro, ...) macro(__VA_ARGS__, 2) macro(__VA_ARGS__, 3)
#define IN_ALL(macro, ...) macro(__VA_ARGS__, 1) ABOVE_1D(macro, __VA_ARGS__)

/* Each defines `name`: the Variants of a kernel for some dimensions and each degree; those for the
 * dimensions alone; those of a kernel that knows no equations; and its VariantsByRank. */
#define SPECIALISE(dimensions, kernel, name, equations, fields)                                    \
  dimensions(COPY_EACH_DEGREE, kernel, name, equations,                                            \
             fields) static const Variants name = {{dimensions(ROW_BY_DEGREE, name)}}
#define SPECIALISE_BY_DIM(dimensions, kernel, name, equations, fields)                             \
  dimensions(COPY_ANY_DEGREE, kernel, name, equations,                                             \
             fields) static const Variants name = {{dimensions(ROW_OF_ONE, name)}}
#define SPECIALISE_BY_SHAPE(kernel, name) SPECIALISE(IN_ALL, kernel, name, NULL, ONE_FIELD)
#define SPECIALISE_BY_RANK(kernel, name)                                                           \
  IN_ALL(COPY_EACH_DEGREE, kernel, name##_scalar, NULL, ONE_FIELD)                                 \
  ABOVE_1D(COPY_EACH_DEGREE, kernel, name##_vector, NULL, DIM_FIELDS)                              \
  static const VariantsByRank name = {                                                             \
      .scalar = {{IN_ALL(ROW_BY_DEGREE, name##_scalar)}},                                          \
      .vector = {{EACH_DEGREE(name##_scalar_1), ABOVE_1D(ROW_BY_DEGREE, name##_vector)}}}
