#include "geometry/exact.h"

#include <math.h>

static exact trimmed(const uint32_t *limb, int32_t count, int32_t exponent, int32_t sign) {
  while (count > 0 && limb[count - 1] == 0) {
    count--;
  }
  while (count > 0 && limb[0] == 0) {
    limb++;
    count--;
    exponent++;
  }
  return count == 0 ? (exact){0} : (exact){limb, count, exponent, sign};
}

exact exact_from(arena *pool, double value) {
  uint64_t word = 0;
  memcpy(&word, &value, sizeof(word));
  const int32_t biased = (int32_t)(word >> 52 & 0x7ff);
  const uint64_t fraction = word & ((UINT64_C(1) << 52) - 1);
  const uint64_t digits = biased == 0 ? fraction : fraction | UINT64_C(1) << 52;
  /* The last digit has weight 2^(biased - 1075), which is bit `position` above limb -34. */
  const int32_t position = (biased == 0 ? 1 : biased) + 13;
  const int32_t shift = position % 32;
  uint32_t *const limb = arena_take(pool, 3, sizeof(uint32_t));
  limb[0] = (uint32_t)(digits << shift);
  limb[1] = (uint32_t)(digits >> (32 - shift));
  limb[2] = (uint32_t)(digits >> 32 >> (32 - shift));
  return trimmed(limb, 3, position / 32 - 34, word >> 63 ? -1 : 1);
}

static int32_t compare_sizes(exact a, exact b) {
  const int32_t excess = (a.exponent + a.count) - (b.exponent + b.count);
  if (excess != 0) {
    return excess > 0 ? 1 : -1;
  }
  int32_t i = a.count - 1;
  int32_t j = b.count - 1;
  for (; i >= 0 && j >= 0; i--, j--) {
    if (a.limb[i] != b.limb[j]) {
      return a.limb[i] > b.limb[j] ? 1 : -1;
    }
  }
  return (i >= 0) - (j >= 0);
}

int32_t exact_compare(exact a, exact b) {
  if (a.sign != b.sign) {
    return a.sign > b.sign ? 1 : -1;
  }
  return a.sign * compare_sizes(a, b);
}

static int64_t limb_at(exact a, int32_t exponent) {
  const uint32_t i = (uint32_t)(exponent - a.exponent);
  return i < (uint32_t)a.count ? a.limb[i] : 0;
}

exact exact_add(arena *pool, exact a, exact b) {
  if (a.sign == 0 || b.sign == 0) {
    return a.sign == 0 ? b : a;
  }
  const exact larger = compare_sizes(a, b) >= 0 ? a : b;
  const int32_t exponent = a.exponent < b.exponent ? a.exponent : b.exponent;
  const int32_t count = larger.exponent + larger.count + 1 - exponent;
  const int32_t a_factor = a.sign * larger.sign;
  const int32_t b_factor = b.sign * larger.sign;
  uint32_t *const limb = arena_take(pool, (size_t)count, sizeof(uint32_t));
  int64_t carry = 0;
  for (int32_t i = 0; i < count; i++) {
    carry += a_factor * limb_at(a, exponent + i) + b_factor * limb_at(b, exponent + i);
    limb[i] = (uint32_t)carry;
    carry = (carry - limb[i]) / (INT64_C(1) << 32);
  }
  return trimmed(limb, count, exponent, larger.sign);
}

exact exact_subtract(arena *pool, exact a, exact b) {
  b.sign = -b.sign;
  return exact_add(pool, a, b);
}

exact exact_multiply(arena *pool, exact a, exact b) {
  if (a.sign == 0 || b.sign == 0) {
    return (exact){0};
  }
  const int32_t count = a.count + b.count;
  uint32_t *const limb = arena_take(pool, (size_t)count, sizeof(uint32_t));
  for (int32_t i = 0; i < a.count; i++) {
    uint64_t carry = 0;
    for (int32_t j = 0; j < b.count; j++) {
      carry += (uint64_t)a.limb[i] * b.limb[j] + (i == 0 ? 0 : limb[i + j]);
      limb[i + j] = (uint32_t)carry;
      carry >>= 32;
    }
    limb[i + b.count] = (uint32_t)carry;
  }
  return trimmed(limb, count, a.exponent + b.exponent, a.sign * b.sign);
}

/* The number over 2^(32 * (exponent + count - 3)). Three limbs hold more digits than a double. */
static double leading(exact a) {
  double value = 0;
  for (int32_t i = 1; i <= 3; i++) {
    value = value * 0x1p32 + (double)limb_at(a, a.exponent + a.count - i);
  }
  return a.sign * value;
}

double exact_ratio(exact a, exact b) {
  return ldexp(leading(a) / leading(b), 32 * (a.exponent + a.count - b.exponent - b.count));
}
