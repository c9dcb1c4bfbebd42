#include "io/widths.h"

#include <stdint.h>

/* In bytes. The header has 32 bits for the size of a variable, which is a multiple of 4. */
static const GlobalIndex LARGEST_CDF2_VARIABLE = UINT32_MAX - 3;

bool needs_64_bit_indices(Support support, const Layout *layout) {
  return axis_length(support, layout->points_to) - 1 > INT32_MAX;
}

bool needs_cdf5(Support support, const Layout *layout) {
  const int bytes_each = layout_is_integer(layout) ? sizeof(int32_t) : sizeof(double);
  return needs_64_bit_indices(support, layout) ||
         axis_length(support, layout->rows) * layout_columns(support, layout) * bytes_each >
             LARGEST_CDF2_VARIABLE;
}
