/* The release that this source is, and the vector instructions that it is compiled for. */
#pragma once

#define DYMA_VERSION "0.1.0"

#if defined __AVX512F__
#define DYMA_VECTORS "avx512"
#elif defined __AVX2__
#define DYMA_VECTORS "avx2"
#elif defined __AVX__
#define DYMA_VECTORS "avx"
#elif defined __SSE2__
#define DYMA_VECTORS "sse2"
#elif defined __aarch64__
#define DYMA_VECTORS "neon"
#else
#define DYMA_VECTORS "generic"
#endif
