/* Small dense square matrices in single precision, stored by columns. Each entry of a result is
 * summed in one order, whatever the vector width. */
#pragma once

#include <stdbool.h>

enum { MAX_BLOCK_SIZE = 640 }; /* rows */

/* out = a x, and out -= a x, for `columns` columns of x and of out. */
void block_multiply(int size, const float *a, const float *x, int columns, float *out);
void block_subtract(int size, const float *a, const float *x, int columns, float *out);

/* x = a x, for a square x. */
void block_multiply_in_place(int size, const float *a, float *x);

/* The sum of the first columns of a, each times its factor. */
void block_combine(int size, const float *a, const float *factor, int columns, float *out);

/* In place, with pivoting. False if the block is singular or not finite. */
bool block_invert(int size, float *a);

/* Sets values far below 1 to 0, before their products become subnormal and slow. */
void flush_tiny(float *values, int count);

/* As the size of a Task: about the work of a few blocks on a vector. */
static inline int block_row_work(int size) { return 1 + size * size / 8; }
