/* The entry point that names checkpoints: a hash of 128 bits of the argument `value`, which is a
 * vector or nested lists of them. It reads their contents, names and dimensions in place, so it
 * takes no memory and is the same under every version of R. It is no defence against forgery. */
#include "entries.h"

#include "support/bits.h"

enum { NESTING_LIMIT = 64 };

typedef struct {
  worker *self;
  uint64_t word[2];
} running_hash;

static void hash_word(running_hash *hash, uint64_t word) {
  hash->word[0] = bits_mix(hash->word[0] ^ word);
  hash->word[1] = bits_mix(hash->word[1] + word) ^ hash->word[0] >> 1;
  worker_spend(hash->self, 4);
}

static void hash_object(running_hash *hash, SEXP value, int32_t depth) {
  const int type = TYPEOF(value);
  worker_require(hash->self, depth < NESTING_LIMIT);
  hash_word(hash, (uint64_t)type);
  if (type == CHARSXP) {
    for (const char *letter = CHAR(value); *letter != '\0'; letter++) {
      hash_word(hash, (unsigned char)*letter);
    }
  }
  if (type != VECSXP && type != STRSXP && type != REALSXP && type != INTSXP && type != LGLSXP) {
    return;
  }
  const R_xlen_t length = XLENGTH(value);
  hash_word(hash, (uint64_t)length);
  if (type == REALSXP) {
    const double *const real = REAL_RO(value);
    for (R_xlen_t i = 0; i < length; i++) {
      hash_word(hash, real[i] == real[i] ? bits_as_stored(real[i]) : UINT64_MAX);
    }
  } else if (type == INTSXP || type == LGLSXP) {
    const int32_t *const whole = type == INTSXP ? INTEGER_RO(value) : LOGICAL_RO(value);
    for (R_xlen_t i = 0; i < length; i++) {
      hash_word(hash, (uint32_t)whole[i]);
    }
  } else {
    for (R_xlen_t i = 0; i < length; i++) {
      hash_object(hash, type == VECSXP ? VECTOR_ELT(value, i) : STRING_ELT(value, i), depth + 1);
    }
  }
  hash_object(hash, Rf_getAttrib(value, R_NamesSymbol), depth + 1);
  hash_object(hash, Rf_getAttrib(value, R_DimSymbol), depth + 1);
}

/* Returns eight numbers of 16 bits. */
void run_hash(const call *current) {
  running_hash hash = {current->self, {1, 2}};
  hash_object(&hash, field(current->arguments, "value"), 0);
  int32_t *const digits = call_integers_in(current, current->holder, 0, 8);
  for (int32_t i = 0; i < 8; i++) {
    digits[i] = (int32_t)(hash.word[i / 4] >> 16 * (i % 4) & 0xffff);
  }
}
