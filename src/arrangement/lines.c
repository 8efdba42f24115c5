/* From the swap points on a base simplex's edges to its lines. No geometry is needed: a pair that
 * swaps on two edges of a triangle joins those swap points, and one that swaps on one edge only
 * ties at the opposite vertex. Pairs with the same two ends share a line. */
#include "arrangement/dcel.h"

#include "support/bits.h"
#include "support/sort.h"

static uint64_t unordered(int32_t a, int32_t b) {
  return a < b ? bits_pair(a, b) : bits_pair(b, a);
}

static function_pair halves_of(uint64_t key) {
  return (function_pair){(int32_t)(key >> 32), (int32_t)(key & UINT32_MAX)};
}

/* Each swap, keyed by its pair, with its point of the boundary. */
static buffer list_swaps(worker *self, dcel *map, const dcel_side *sides) {
  buffer seen = {0};
  for (int32_t s = 0; s < 3; s++) {
    const swap_points *const swaps = sides[s].swaps;
    map->vertex_point[s + 1] =
        worker_narrow(self, (size_t)map->vertex_point[s] + (size_t)swaps->count + 1);
    for (int32_t i = 0; i < swaps->count; i++) {
      const int32_t point = map->vertex_point[s] + (sides[s].reversed ? swaps->count - i : i + 1);
      for (int32_t k = swaps->first[i]; k < swaps->first[i + 1]; k++) {
        *(keyed *)buffer_add_in(&self->scratch, &seen, 1, sizeof(keyed)) =
            (keyed){unordered(swaps->pairs[k].first, swaps->pairs[k].second), point};
      }
    }
  }
  sort_keyed(self, seen.data, seen.count);
  return seen;
}

static int32_t opposite_point(const dcel *map, int32_t point) {
  const int32_t side = (point > map->vertex_point[1]) + (point > map->vertex_point[2]);
  return map->vertex_point[(side + 2) % 3];
}

static void find_chords(arena *pool, dcel *map, const dcel_side *sides) {
  worker *const self = pool->owner;
  const buffer seen = list_swaps(self, map, sides);
  const keyed *const sighting = seen.data;
  keyed *const chords = arena_take(&self->scratch, (size_t)seen.count, sizeof(keyed));
  int32_t count = 0;
  for (int32_t i = 0; i < seen.count; i++) {
    const int32_t point = sighting[i].item;
    const bool twice = i + 1 < seen.count && sighting[i + 1].key == sighting[i].key;
    const int32_t other = twice ? sighting[++i].item : opposite_point(map, point);
    chords[count++] = (keyed){unordered(point, other), i};
  }
  sort_keyed(self, chords, count);
  function_pair *const pairs = arena_take(pool, (size_t)count, sizeof(function_pair));
  dcel_line *const lines = arena_take(pool, (size_t)count, sizeof(dcel_line));
  for (int32_t i = 0; i < count; i++) {
    pairs[i] = halves_of(sighting[chords[i].item].key);
    if (i == 0 || chords[i].key != chords[i - 1].key) {
      const function_pair ends = halves_of(chords[i].key);
      lines[map->line_count++] = (dcel_line){ends.first, ends.second, 0, pairs + i};
    }
    lines[map->line_count - 1].count++;
  }
  map->lines = lines;
}

/* Chords a < b and c < d, in order, cross if a < c < b < d. So from the pairs with a < c < b take
 * those with d <= b. */
static double count_crossings(worker *self, const dcel *map) {
  int32_t *const starts_below =
      arena_zeros(&self->scratch, (size_t)map->vertex_point[3] + 1, sizeof(int32_t));
  uint64_t *const ends = arena_take(&self->scratch, (size_t)map->line_count, sizeof(uint64_t));
  for (int32_t i = 0; i < map->line_count; i++) {
    starts_below[map->lines[i].from + 1]++;
    ends[i] = bits_pair(map->lines[i].to, map->line_count - i);
  }
  for (int32_t point = 0; point < map->vertex_point[3]; point++) {
    starts_below[point + 1] += starts_below[point];
  }
  double overlaps = 0;
  for (int32_t i = 0; i < map->line_count; i++) {
    overlaps += starts_below[map->lines[i].to] - starts_below[map->lines[i].from + 1];
  }
  return overlaps - count_inversions(self, ends, map->line_count);
}

void dcel_find_lines(arena *pool, dcel *map, const dcel_side *sides) {
  if (map->table.width == 2) {
    const swap_points *const swaps = sides[0].swaps;
    dcel_line *const lines = arena_take(pool, (size_t)swaps->count, sizeof(dcel_line));
    for (int32_t i = 0; i < swaps->count; i++) {
      lines[i] = (dcel_line){i + 1, i + 1, swaps->first[i + 1] - swaps->first[i],
                             swaps->pairs + swaps->first[i]};
    }
    map->lines = lines;
    map->line_count = swaps->count;
    map->most_polygons = swaps->count + 1.0;
    return;
  }
  const arena_mark mark = arena_save(&pool->owner->scratch);
  find_chords(pool, map, sides);
  map->most_polygons = 1.0 + map->line_count + count_crossings(pool->owner, map);
  arena_restore(&pool->owner->scratch, mark);
}
