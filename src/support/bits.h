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

static inline int32_t bits_count(uint64_t word) {
  int32_t count = 0;
  for (; word != 0; word &= word - 1) {
    count++;
  }
  return count;
}

static inline uint64_t bits_single(int32_t position) {
  return (uint64_t)1 << (position & 63);
}

/* A bijection that scatters nearby words: for hashes, and for choices that should look random and
 * yet be the same in every run. The constants are those of the SplitMix64 generator. */
static inline uint64_t bits_mix(uint64_t word) {
  word += UINT64_C(0x9e3779b97f4a7c15);
  word = (word ^ (word >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
  word = (word ^ (word >> 27)) * UINT64_C(0x94d049bb133111eb);
  return word ^ (word >> 31);
}

static inline uint64_t bits_pair(int32_t high, int32_t low) {
  return (uint64_t)(uint32_t)high << 32 | (uint32_t)low;
}

/* A word that sorts as the number does. Adding zero makes the two zeros one. */
static inline uint64_t bits_of_value(double value) {
  uint64_t word = 0;
  value += 0.0;
  memcpy(&word, &value, sizeof(word));
  return word >> 63 ? ~word : word | bits_single(63);
}

static inline uint64_t bits_hash_values(uint64_t seed, const double *values, int32_t count) {
  for (int32_t i = 0; i < count; i++) {
    seed = bits_mix(seed ^ bits_of_value(values[i]));
  }
  return seed;
}

#endif
