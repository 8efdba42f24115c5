#include "query/diagram.h"

#include <math.h>

#include "support/bits.h"
#include "support/specialised.h"

/* A table has a row for each term of the births, then of the deaths, and a column per piece. */
enum { TABLE_COLUMNS = 64 };

static inline size_t table_size(int32_t width) {
  return 2 * (size_t)width * TABLE_COLUMNS;
}

diagram_reader diagram_reader_create(arena *pool, const tree *stored, const point_group *group,
                                     const active_pieces *active) {
  const size_t bytes = table_size(group->whole->base.width) * sizeof(double);
  return (diagram_reader){stored, group, active, NONE,
                          arena_take(pool, active_words(active), bytes)};
}

SPECIALISED void gather_terms(diagram_reader *reader, int32_t heaviest, int32_t width) {
  const tree stored = *reader->stored;
  for (size_t i = 0; i < (size_t)reader->active->count; i++) {
    const int32_t *const pair = stored.pieces + 2 * (size_t)reader->active->piece[i];
    double *const birth = reader->terms + i / TABLE_COLUMNS * table_size(width) + i % TABLE_COLUMNS;
    double *const death = birth + table_size(width) / 2;
    function_terms(heaviest, tree_function(&stored, pair[0], width), width, birth, TABLE_COLUMNS);
    if (pair[1] != NONE) {
      function_terms(heaviest, tree_function(&stored, pair[1], width), width, death, TABLE_COLUMNS);
    } else {
      for (size_t v = 0; v < (size_t)width; v++) {
        death[v * TABLE_COLUMNS] = v == 0 ? INFINITY : 0;
      }
    }
  }
  reader->heaviest = heaviest;
}

/* Evaluates the columns of a table that are shown, and returns their number. Pieces near the root
 * are mostly all shown, and go in pairs, which compilers turn into vector instructions. */
SPECIALISED size_t evaluate_table(const evaluation_point *point, int32_t width,
                                  const double *restrict table, uint64_t shown,
                                  double *restrict birth, double *restrict death) {
  const double *const deaths = table + table_size(width) / 2;
  size_t i = 0;
  for (; (shown & 3) == 3; shown >>= 2, i += 2) {
    const double births[2] = {sum_terms(point, width, table + i, TABLE_COLUMNS),
                              sum_terms(point, width, table + i + 1, TABLE_COLUMNS)};
    const double ends[2] = {sum_terms(point, width, deaths + i, TABLE_COLUMNS),
                            sum_terms(point, width, deaths + i + 1, TABLE_COLUMNS)};
    birth[i] = births[0];
    birth[i + 1] = births[1];
    death[i] = ends[0];
    death[i + 1] = ends[1];
  }
  for (const double *const rest = table + i; shown != 0; shown &= shown - 1, i++) {
    const double *const column = rest + (uint32_t)bits_lowest(shown);
    birth[i] = sum_terms(point, width, column, TABLE_COLUMNS);
    death[i] = sum_terms(point, width, column + table_size(width) / 2, TABLE_COLUMNS);
  }
  return i;
}

SPECIALISED void evaluate(diagram_reader *reader, int32_t member, int32_t width, diagram result) {
  const bundle *const whole = reader->group->whole;
  const evaluation_point point =
      evaluation_point_at(whole, reader->group->weight + (size_t)member * (size_t)width, width);
  if (point.heaviest != reader->heaviest) {
    gather_terms(reader, point.heaviest, width);
  }
  const uint64_t *const shown = active_shown(reader->active, member);
  for (size_t w = 0, i = 0; i < (size_t)result.count; w++) {
    i += evaluate_table(&point, width, reader->terms + w * table_size(width), shown[w],
                        result.birth + i, result.death + i);
  }
  for (int32_t i = 0; whole->spherical && i < result.count; i++) {
    result.birth[i] /= point.length;
    result.death[i] /= point.length;
  }
  const double threshold = whole->threshold;
  const double beyond = reader->group->capped ? threshold : INFINITY;
  for (int32_t i = 0; threshold < INFINITY && i < result.count; i++) {
    result.death[i] = result.death[i] > threshold ? beyond : result.death[i];
  }
}

void diagram_read(worker *self, diagram_reader *reader, int32_t first, int32_t count,
                  const diagram *result) {
  const int32_t width = reader->group->whole->base.width;
  for (int32_t i = 0; i < count; i++) {
    if (result[i].count == 0) {
      continue;
    }
    if (width == 2) {
      evaluate(reader, first + i, 2, result[i]);
    } else if (width == 3) {
      evaluate(reader, first + i, 3, result[i]);
    } else {
      evaluate(reader, first + i, width, result[i]);
    }
    worker_spend(self, 20 + 8 * (int64_t)result[i].count);
  }
}
