/* The vector type: one register of doubles, with one cell or face to a lane. That is eight with
 * AVX-512, four with AVX or AVX2, and two with SSE2, on Arm and elsewhere. A wider type would not
 * do: GCC passes it through the stack. Arithmetic uses the C operators. Each function here gives
 * the same bits in a lane on every width. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* X86(min) is the instruction for this width. GCC takes half a second to read immintrin.h, which
 * would be half of a build, and clang-tidy two. So with AVX its builtins are named instead. */
#if defined __AVX512F__
#include <immintrin.h>
#define X86(operation) _mm512_##operation##_pd
#elif defined __AVX__
#define X86(operation) __builtin_ia32_##operation##pd256
#elif defined __SSE2__
#include <emmintrin.h>
#define X86(operation) _mm_##operation##_pd
#elif defined __aarch64__
#include <arm_neon.h>
#endif

/* A function whose loop bounds become constants where it is inlined. The sanitizers check one
 * general copy instead, which compiles many times faster. */
#ifdef __SANITIZE_ADDRESS__
#define KERNEL static __attribute__((unused, noinline))
#else
#define KERNEL static inline __attribute__((always_inline))
#endif
#define POINTWISE static inline __attribute__((always_inline))

/* A loop from 0 to a small count, unrolled so that arrays indexed by it stay in registers. Clang
 * does that unasked; asked, it unrolls before it knows the count, and takes twice the time. */
// NOLINTBEGIN(bugprone-macro-parentheses): `i` is declared here
#ifdef __clang__
#define UNROLLED(i, count) for (int i = 0; i < (count); i++)
#else
#define UNROLLED(i, count) _Pragma("GCC unroll 6") for (int i = 0; i < (count); i++)
#endif
// NOLINTEND(bugprone-macro-parentheses)

#if defined __AVX512F__
enum { LANES = 8 };
#elif defined __AVX__
enum { LANES = 4 };
#else
enum { LANES = 2 };
#endif

/* Whatever decides a result or a limit counts in MOST_LANES, so that it is the same on every width.
 */
enum { MOST_LANES = 8, ALL_LANES = (1 << LANES) - 1 };

typedef double Vec __attribute__((vector_size(LANES * sizeof(double))));
typedef int64_t Mask __attribute__((vector_size(LANES * sizeof(double)))); /* 0 or -1 per lane */
typedef uint8_t LaneSet;                                                   /* one bit per lane */

enum { CACHE_LINE = 64, VECS_PER_LINE = CACHE_LINE / sizeof(Vec) };

/* Subtracting 0 changes nothing, not even -0, so only the broadcast is compiled. */
POINTWISE Vec vec_of(double x) { return x - (Vec){0}; }

POINTWISE Mask vec_less(Vec a, Vec b) { return (Mask)(a < b); }

POINTWISE Mask vec_positive(Vec a) { return vec_less(vec_of(0), a); }

POINTWISE Vec vec_select(Mask mask, Vec yes, Vec no) {
#if defined __AVX__ && !defined __AVX512F__
  return X86(blendv)(no, yes, (Vec)mask);
#else
  return (Vec)((mask & (Mask)yes) | (~mask & (Mask)no));
#endif
}

/* vec_min and vec_max give b where the two are equal or either is NaN. Arm's own do not. */
#ifdef X86
POINTWISE Vec vec_min(Vec a, Vec b) { return X86(min)(a, b); }
POINTWISE Vec vec_max(Vec a, Vec b) { return X86(max)(a, b); }
#else
POINTWISE Vec vec_min(Vec a, Vec b) { return vec_select(vec_less(a, b), a, b); }
POINTWISE Vec vec_max(Vec a, Vec b) { return vec_select(vec_less(b, a), a, b); }
#endif

POINTWISE Vec vec_sqrt(Vec a) {
#if defined X86
  return X86(sqrt)(a);
#elif defined __aarch64__
  return vsqrtq_f64(a);
#else
  return (Vec){sqrt(a[0]), sqrt(a[1])};
#endif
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

POINTWISE Vec vec_power(Vec a, double exponent) {
  for (int lane = 0; lane < LANES && exponent != 1; lane++) a[lane] = pow(a[lane], exponent);
  return a;
}

POINTWISE Mask lanes_mask(LaneSet set) {
#ifdef __AVX512F__
  return (Mask)_mm512_maskz_set1_epi64(set, -1);
#elif defined __AVX__
  static const Mask mask_of[] = {
      {0, 0, 0, 0},   {-1, 0, 0, 0},   {0, -1, 0, 0},   {-1, -1, 0, 0},
      {0, 0, -1, 0},  {-1, 0, -1, 0},  {0, -1, -1, 0},  {-1, -1, -1, 0},
      {0, 0, 0, -1},  {-1, 0, 0, -1},  {0, -1, 0, -1},  {-1, -1, 0, -1},
      {0, 0, -1, -1}, {-1, 0, -1, -1}, {0, -1, -1, -1}, {-1, -1, -1, -1}};
  return mask_of[set];
#else
  static const Mask mask_of[] = {{0, 0}, {-1, 0}, {0, -1}, {-1, -1}};
  return mask_of[set];
#endif
}

POINTWISE LaneSet mask_lanes(Mask mask) {
#if defined __AVX512F__
  return _mm512_test_epi64_mask((__m512i)mask, (__m512i)mask);
#elif defined __AVX__
  return (LaneSet)__builtin_ia32_movmskpd256((Vec)mask);
#elif defined __SSE2__
  return (LaneSet)_mm_movemask_pd((Vec)mask);
#else
  return (LaneSet)((mask[0] & 1) | (mask[1] & 2));
#endif
}

POINTWISE bool mask_any(Mask mask) { return mask_lanes(mask) != 0; }

/* -a where the mask is set, and a elsewhere. */
POINTWISE Vec vec_negate_where(Mask mask, Vec a) { return (Vec)((mask & INT64_MIN) ^ (Mask)a); }

#ifdef __AVX512F__
/* `into`, with each lane l of the set replaced by lane pick[l] of `from`. */
POINTWISE Vec vec_merge(Vec into, LaneSet set, Vec from, const uint8_t pick[LANES]) {
  const __m512i index = _mm512_cvtepu8_epi64(_mm_loadl_epi64((const __m128i *)pick));
  return _mm512_mask_permutexvar_pd(into, set, index, from);
}
#else
/* Lane l is from[l][k]. */
POINTWISE Vec vec_gather(const double *const from[LANES], int k) {
#ifdef __AVX__
  return (Vec){from[0][k], from[1][k], from[2][k], from[3][k]};
#else
  return (Vec){from[0][k], from[1][k]};
#endif
}
#endif

/* Asks the cache for `count` Vecs. */
POINTWISE void vec_prefetch(const Vec *first, int count) {
#pragma GCC unroll 8
  for (int k = 0; k < count; k += VECS_PER_LINE) __builtin_prefetch(&first[k]);
}

/* Across the lanes. Its rounding depends on the width; base/sum.h has sums whose rounding does not.
 */
POINTWISE double lanes_sum(Vec a) {
  double sum = a[0];
  for (int lane = 1; lane < LANES; lane++) sum += a[lane];
  return sum;
}

POINTWISE double lanes_max(Vec a) {
  double largest = a[0];
  for (int lane = 1; lane < LANES; lane++) largest = a[lane] > largest ? a[lane] : largest;
  return largest;
}
