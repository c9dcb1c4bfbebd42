/* The vector type: eight doubles, one cell or face to a lane, whatever the machine's width.
 * Arithmetic uses the C operators. Compare with the functions here: GCC turns a comparison of
 * vectors wider than a register into scalar code. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#ifdef __SSE2__
#include <immintrin.h>
#endif

/* A function whose loop bounds become constants where it is inlined. The sanitizers check one
 * general copy instead, which compiles many times faster. */
#ifdef __SANITIZE_ADDRESS__
#define KERNEL static __attribute__((unused, noinline))
#else
#define KERNEL static inline __attribute__((always_inline))
#endif
#define POINTWISE static inline __attribute__((always_inline))

/* A loop from 0 to a small count, unrolled so that arrays indexed by it stay in registers. */
// NOLINTNEXTLINE(bugprone-macro-parentheses): `i` is declared here
#define UNROLLED(i, count) _Pragma("GCC unroll 5") for (int i = 0; i < (count); i++)

enum { LANES = 8, ALL_LANES = (1 << LANES) - 1 };

typedef double Vec __attribute__((vector_size(LANES * sizeof(double))));
typedef int64_t Mask __attribute__((vector_size(LANES * sizeof(double)))); /* 0 or -1 per lane */
typedef uint8_t LaneSet;                                                   /* one bit per lane */

#if defined __AVX512F__
typedef __m512d Register;
#define NATIVE(operation) _mm512_##operation##_pd
#elif defined __AVX__
typedef __m256d Register;
#define NATIVE(operation) _mm256_##operation##_pd
#elif defined __SSE2__
typedef __m128d Register;
#define NATIVE(operation) _mm_##operation##_pd
#else
typedef double Register __attribute__((vector_size(2 * sizeof(double))));
#define NATIVE(operation) portable_##operation
POINTWISE Register portable_sqrt(Register a) { return (Register){sqrt(a[0]), sqrt(a[1])}; }
POINTWISE Register portable_min(Register a, Register b) {
  return (Register){a[0] < b[0] ? a[0] : b[0], a[1] < b[1] ? a[1] : b[1]};
}
POINTWISE Register portable_max(Register a, Register b) { return -portable_min(-a, -b); }
#endif

// NOLINTNEXTLINE(bugprone-sizeof-expression): with AVX-512 the two are the same type
enum { REGISTERS = sizeof(Vec) / sizeof(Register) };

typedef union {
  Vec whole;
  Register part[REGISTERS];
} Split;

POINTWISE Vec vec_of(double x) { return (Vec){x, x, x, x, x, x, x, x}; }

POINTWISE Vec vec_sqrt(Vec a) {
  Split x = {a};
  UNROLLED (k, REGISTERS) x.part[k] = NATIVE(sqrt)(x.part[k]);
  return x.whole;
}

/* vec_min and vec_max give b where either is NaN. */
POINTWISE Vec vec_min(Vec a, Vec b) {
  Split x = {a};
  const Split y = {b};
  UNROLLED (k, REGISTERS) x.part[k] = NATIVE(min)(x.part[k], y.part[k]);
  return x.whole;
}

POINTWISE Vec vec_max(Vec a, Vec b) {
  Split x = {a};
  const Split y = {b};
  UNROLLED (k, REGISTERS) x.part[k] = NATIVE(max)(x.part[k], y.part[k]);
  return x.whole;
}

POINTWISE Mask vec_less(Vec a, Vec b) {
  Split x = {a};
  const Split y = {b};
  UNROLLED (k, REGISTERS) x.part[k] = (Register)(x.part[k] < y.part[k]);
  return (Mask)x.whole;
}

POINTWISE Mask vec_positive(Vec a) { return vec_less(vec_of(0), a); }

POINTWISE Vec vec_select(Mask mask, Vec yes, Vec no) {
  return (Vec)((mask & (Mask)yes) | (~mask & (Mask)no));
}

/* a where the mask is set, and 0 elsewhere. */
POINTWISE Vec vec_where(Mask mask, Vec a) { return (Vec)(mask & (Mask)a); }

POINTWISE Vec vec_abs(Vec a) { return (Vec)((Mask)a & INT64_MAX); }

/* a / b for b > 0, and 0 elsewhere. */
POINTWISE Vec vec_ratio(Vec a, Vec b) { return vec_where(vec_positive(b), a / b); }

/* The smaller in size if the signs agree, and 0 if not. */
POINTWISE Vec vec_minmod(Vec a, Vec b) {
  return vec_max(vec_min(a, b), vec_min(vec_max(a, b), vec_of(0)));
}

POINTWISE Vec vec_clamp(Vec a, Vec low, Vec high) { return vec_min(high, vec_max(low, a)); }

POINTWISE Vec vec_log(Vec a) {
  for (int lane = 0; lane < LANES; lane++) a[lane] = log(a[lane]);
  return a;
}

POINTWISE Vec vec_exp(Vec a) {
  for (int lane = 0; lane < LANES; lane++) a[lane] = exp(a[lane]);
  return a;
}

/* -1 in the lanes of the set, +1 in the others. */
POINTWISE Vec vec_signs(LaneSet negative) {
  const Mask to_sign_bit = {63, 62, 61, 60, 59, 58, 57, 56};
  typedef uint64_t Bits __attribute__((vector_size(sizeof(Vec))));
  const Bits bits = ((Bits){0} + negative) << (Bits)to_sign_bit;
  return (Vec)(((Mask)bits & INT64_MIN) | (Mask)vec_of(1));
}

POINTWISE Mask lanes_mask(LaneSet set) {
#ifdef __AVX512F__
  return (Mask)_mm512_maskz_set1_epi64(set, -1);
#else
  return vec_less(vec_signs(set), vec_of(0));
#endif
}

POINTWISE LaneSet mask_lanes(Mask mask) {
#ifdef __AVX512F__
  return _mm512_test_epi64_mask((__m512i)mask, (__m512i)mask);
#else
  const Mask bits = mask & (Mask){1, 2, 4, 8, 16, 32, 64, 128};
  int64_t set = 0;
  for (int lane = 0; lane < LANES; lane++) set |= bits[lane];
  return (LaneSet)set;
#endif
}

POINTWISE bool mask_any(Mask mask) { return mask_lanes(mask) != 0; }

/* `into`, with each lane l of the set replaced by lane pick[l] of `from`. */
POINTWISE Vec vec_merge(Vec into, LaneSet set, const Vec *from, const uint8_t pick[LANES]) {
#ifdef __AVX512F__
  const __m512i index = _mm512_cvtepu8_epi64(_mm_loadl_epi64((const __m128i *)pick));
  return _mm512_mask_permutexvar_pd(into, set, index, *from);
#else
  const double *x = (const double *)from;
  const Vec picked = {x[pick[0]], x[pick[1]], x[pick[2]], x[pick[3]],
                      x[pick[4]], x[pick[5]], x[pick[6]], x[pick[7]]};
  return vec_select(lanes_mask(set), picked, into);
#endif
}

/* Asks the cache for `count` Vecs, each of which is one cache line. */
POINTWISE void vec_foresee(const Vec *first, int count) {
#pragma GCC unroll 8
  for (int k = 0; k < count; k++) __builtin_prefetch(&first[k]);
}

/* Across the lanes, in a fixed order. */
POINTWISE double lanes_sum(Vec a) {
  return ((a[0] + a[1]) + (a[2] + a[3])) + ((a[4] + a[5]) + (a[6] + a[7]));
}

POINTWISE double lanes_max(Vec a) {
  double largest = a[0];
  for (int lane = 1; lane < LANES; lane++) largest = a[lane] > largest ? a[lane] : largest;
  return largest;
}
