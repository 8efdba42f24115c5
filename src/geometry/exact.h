/* Binary numbers of any length, on which sums and products are exact.
 *
 * They use integer arithmetic only, so neither fused multiply-add nor the width of any float type
 * can change a result. A number is immutable, and lives in the arena that made it or its operands.
 */
#ifndef PDBUNDLE_EXACT_H
#define PDBUNDLE_EXACT_H

#include "support/arena.h"

/* sign * sum of limb[i] * 2^(32 * (exponent + i)). The outer limbs are not zero. */
typedef struct {
  const uint32_t *limb;
  int32_t count, exponent, sign;
} exact;

/* The value must be finite. */
exact exact_from(arena *pool, double value);
exact exact_add(arena *pool, exact a, exact b);
exact exact_subtract(arena *pool, exact a, exact b);
exact exact_multiply(arena *pool, exact a, exact b);
/* The sign of a - b. */
int32_t exact_compare(exact a, exact b);
/* a / b for b other than zero, within four units in the last place unless it underflows. */
double exact_ratio(exact a, exact b);

static inline exact exact_abs(exact a) {
  a.sign = a.sign != 0;
  return a;
}

#endif
