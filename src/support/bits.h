/* Bit counting and hashing on 64-bit words. */
#ifndef PDBUNDLE_BITS_H
#define PDBUNDLE_BITS_H

#include <stdint.h>
#include <string.h>

/* The word must not be zero. */
static inline int32_t bits_highest(uint64_t word) {
#if defined(__GNUC__)
  return 63 - __builtin_clzll(word);
#else
  int32_t position = 0;
  while (word >>= 1) {
    position++;
  }
  return position;
#endif
}

static inline int32_t bits_lowest(uint64_t word) {
#if defined(__GNUC__)
  return __builtin_ctzll(word);
#else
  return bits_highest(word & (~word + 1));
#endif
}

/* Adds neighbouring fields of 1, 2 and 4 bits, and then all bytes at once. */
static inline int32_t bits_count(uint64_t word) {
  word -= word >> 1 & UINT64_MAX / 3;
  word = (word & UINT64_MAX / 5) + (word >> 2 & UINT64_MAX / 5);
  word = (word + (word >> 4)) & UINT64_MAX / 17;
  return (int32_t)(word * (UINT64_MAX / 255) >> 56);
}

/* Transposes two matrices of 32 by 32 bits, in the low and the high halves of the words. Each round
 * exchanges the off-diagonal quarters of all blocks of one size. */
static inline void bits_transpose_halves(uint64_t word[32]) {
#pragma GCC unroll 5
  for (int32_t round = 0; round < 5; round++) {
    const int32_t step = 16 >> round;
    const uint64_t left = UINT64_MAX / (((uint64_t)1 << step) + 1);
    for (int32_t block = 0; block < 32; block += 2 * step) {
      for (int32_t i = block; i < block + step; i++) {
        const uint64_t differ = (word[i] >> step ^ word[i + step]) & left;
        word[i] ^= differ << step;
        word[i + step] ^= differ;
      }
    }
  }
}

static inline uint64_t bits_single(int32_t position) {
  return (uint64_t)1 << (position & 63);
}

/* A bijection that scatters nearby words: for hashes, and for choices that should look random and
 * yet be the same in every run. The constants are those of the SplitMix64 function. */
static inline uint64_t bits_mix(uint64_t word) {
  word += UINT64_C(0x9e3779b97f4a7c15);
  word = (word ^ (word >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
  word = (word ^ (word >> 27)) * UINT64_C(0x94d049bb133111eb);
  return word ^ (word >> 31);
}

static inline uint64_t bits_pair(int32_t high, int32_t low) {
  return (uint64_t)(uint32_t)high << 32 | (uint32_t)low;
}

/* The same for numbers that fit 32 bits, and otherwise a hash. */
static inline uint64_t bits_wide_pair(int64_t high, int64_t low) {
  const uint64_t rest = bits_pair((int32_t)((high + 1) >> 31), (int32_t)((low + 1) >> 31));
  return ((uint64_t)high << 32 | ((uint64_t)low & UINT32_MAX)) ^ (rest == 0 ? 0 : bits_mix(rest));
}

static inline uint64_t bits_as_stored(double value) {
  uint64_t word = 0;
  memcpy(&word, &value, sizeof(word));
  return word;
}

/* A word that sorts as the number does. Adding zero makes the two zeros one. */
static inline uint64_t bits_of_value(double value) {
  const uint64_t word = bits_as_stored(value + 0.0);
  return word >> 63 ? ~word : word | bits_single(63);
}

static inline uint64_t bits_hash_values(uint64_t seed, const double *values, int32_t count) {
  for (int32_t i = 0; i < count; i++) {
    seed = bits_mix(seed ^ bits_of_value(values[i]));
  }
  return seed;
}

#endif
