#include "tiling/tile.h"

void divide_axes(const int32_t length[3], int32_t overlap, int32_t most, int32_t parts[3]) {
  parts[0] = parts[1] = parts[2] = 1;
  for (;;) {
    int32_t side[3]; /* of the last box, than which none is larger */
    int32_t widest = 0;
    int32_t volume = 1;
    for (int32_t axis = 0; axis < 3; axis++) {
      side[axis] = length[axis] - part_start(length[axis], parts[axis] - 1, parts[axis]);
      widest = side[axis] > side[widest] ? axis : widest;
      volume *= side[axis] + overlap;
    }
    if (side[widest] <= 1 || volume <= most) {
      return;
    }
    parts[widest]++;
  }
}

int32_t tile_divide(arena *pool, const tile *whole, int32_t most, const tile **parts) {
  int32_t along[3];
  divide_axes(whole->count, 0, most, along);
  const int32_t count = along[0] * along[1] * along[2];
  tile *const made = arena_take(pool, (size_t)count, sizeof(tile));
  for (int32_t i = 0; i < count; i++) {
    for (int32_t axis = 0, rest = i; axis < 3; rest /= along[axis++]) {
      const int32_t start = part_start(whole->count[axis], rest % along[axis], along[axis]);
      const int32_t end = part_start(whole->count[axis], rest % along[axis] + 1, along[axis]);
      made[i].first[axis] = whole->first[axis] + start;
      made[i].count[axis] = end - start;
    }
  }
  *parts = made;
  return count;
}
