#include "query/diagram.h"

#include <math.h>

#include "support/bits.h"
#include "support/specialised.h"

diagram_reader diagram_reader_create(arena *pool, const tree *stored, const party *walkers,
                                     const trail *walked) {
  const size_t width = (size_t)walkers->whole->base.width;
  return (diagram_reader){stored, walkers, walked, NONE,
                          arena_take(pool, (size_t)walked->count, 2 * width * sizeof(double))};
}

SPECIALISED void gather_terms(diagram_reader *reader, int32_t heaviest, int32_t width) {
  const tree *const stored = reader->stored;
  double *birth = reader->terms;
  for (int32_t i = 0; i < reader->walked->count; i++, birth += 2 * (size_t)width) {
    const int32_t *const pair = stored->pieces + 2 * (size_t)reader->walked->piece[i];
    double *const death = birth + width;
    probe_terms(heaviest, tree_function(stored, pair[0], width), width, birth);
    if (pair[1] != NONE) {
      probe_terms(heaviest, tree_function(stored, pair[1], width), width, death);
    } else {
      memset(death, 0, (size_t)width * sizeof(double));
      death[0] = INFINITY;
    }
  }
  reader->heaviest = heaviest;
}

SPECIALISED void evaluate(diagram_reader *reader, int32_t member, int32_t width, diagram *result) {
  const bundle *const whole = reader->walkers->whole;
  const probe point =
      probe_at(whole, reader->walkers->weight + (size_t)member * (size_t)width, width);
  if (point.heaviest != reader->heaviest) {
    gather_terms(reader, point.heaviest, width);
  }
  const uint64_t *const shown = trail_shown(reader->walked, member);
  const size_t words = trail_words(reader->walked);
  double *const birth = result->birth;
  double *const death = result->death;
  size_t count = 0;
  for (size_t w = 0; w < words; w++) {
    const double *const terms = reader->terms + 128 * w * (size_t)width;
    for (uint64_t rest = shown[w]; rest != 0; rest &= rest - 1, count++) {
      const double *const term = terms + 2 * (size_t)(uint32_t)bits_lowest(rest) * (size_t)width;
      birth[count] = probe_sum(&point, term, width);
      death[count] = probe_sum(&point, term + width, width);
    }
  }
  for (size_t i = 0; point.length != 1 && i < count; i++) {
    birth[i] /= point.length;
    death[i] /= point.length;
  }
  const double threshold = whole->threshold;
  for (size_t i = 0; threshold < INFINITY && i < count; i++) {
    death[i] = death[i] > threshold ? INFINITY : death[i];
  }
  result->count = (int32_t)count;
}

void diagram_read(diagram_reader *reader, int32_t member, diagram *result) {
  const int32_t width = reader->walkers->whole->base.width;
  if (width == 2) {
    evaluate(reader, member, 2, result);
  } else if (width == 3) {
    evaluate(reader, member, 3, result);
  } else {
    evaluate(reader, member, width, result);
  }
}
