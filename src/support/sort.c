#include "support/sort.h"

#include "support/bits.h"

enum { FEW_KEYS = 24, FEW_ITEMS = 6, DIGIT_BITS = 11 };

static void insert_keyed(keyed *list, int32_t count) {
  for (int32_t i = 1; i < count; i++) {
    const keyed moving = list[i];
    int32_t j = i;
    for (; j > 0 && list[j - 1].key > moving.key; j--) {
      list[j] = list[j - 1];
    }
    list[j] = moving;
  }
}

/* Deals the keys into buckets that divide their range evenly, until each bucket has few keys. */
static void deal(worker *self, keyed *list, keyed *spare, int32_t count) {
  uint64_t least = UINT64_MAX;
  uint64_t greatest = 0;
  for (int32_t i = 0; i < count; i++) {
    least = list[i].key < least ? list[i].key : least;
    greatest = list[i].key > greatest ? list[i].key : greatest;
  }
  if (least == greatest) {
    return;
  }
  const int32_t wanted = bits_highest((uint64_t)count) + 1;
  const int32_t excess =
      bits_highest(greatest - least) + 1 - (wanted < DIGIT_BITS ? wanted : DIGIT_BITS);
  const int32_t shift = excess > 0 ? excess : 0;
  const int32_t buckets = (int32_t)((greatest - least) >> shift) + 1;
  const arena_mark mark = arena_save(&self->scratch);
  int32_t *const next = arena_zeros(&self->scratch, (size_t)buckets + 1, sizeof(int32_t));
  for (int32_t i = 0; i < count; i++) {
    next[((list[i].key - least) >> shift) + 1]++;
  }
  int32_t fullest = 0;
  for (int32_t b = 0; b < buckets; b++) {
    fullest = next[b + 1] > fullest ? next[b + 1] : fullest;
    next[b + 1] += next[b];
  }
  for (int32_t i = 0; i < count; i++) {
    spare[next[(list[i].key - least) >> shift]++] = list[i];
  }
  memcpy(list, spare, (size_t)count * sizeof(keyed));
  worker_spend(self, 8 * (int64_t)count);
  for (int32_t b = 0, start = 0; fullest > FEW_KEYS && b < buckets; start = next[b++]) {
    if (next[b] - start > FEW_KEYS) {
      deal(self, list + start, spare, next[b] - start);
    }
  }
  arena_restore(&self->scratch, mark);
}

void sort_keyed(worker *self, keyed *list, int32_t count) {
  if (count > FEW_KEYS) {
    const arena_mark mark = arena_save(&self->scratch);
    deal(self, list, arena_take(&self->scratch, (size_t)count, sizeof(keyed)), count);
    arena_restore(&self->scratch, mark);
  }
  insert_keyed(list, count);
}

typedef struct {
  worker *self;
  int32_t *spare;
  comparison compare;
  void *context;
} merge_sort_state;

static void merge_sort(const merge_sort_state *with, int32_t *items, int32_t count) {
  if (count <= FEW_ITEMS) {
    for (int32_t i = 1; i < count; i++) {
      const int32_t moving = items[i];
      int32_t j = i;
      for (; j > 0 && with->compare(with->context, items[j - 1], moving) > 0; j--) {
        items[j] = items[j - 1];
      }
      items[j] = moving;
    }
    return;
  }
  const int32_t half = count / 2;
  merge_sort(with, items, half);
  merge_sort(with, items + half, count - half);
  worker_spend(with->self, 16 * (int64_t)count);
  if (with->compare(with->context, items[half - 1], items[half]) <= 0) {
    return;
  }
  memcpy(with->spare, items, (size_t)half * sizeof(int32_t));
  for (int32_t left = 0, right = half, out = 0; left < half; out++) {
    if (right < count && with->compare(with->context, with->spare[left], items[right]) > 0) {
      items[out] = items[right++];
    } else {
      items[out] = with->spare[left++];
    }
  }
}

void sort_items(worker *self, int32_t *items, int32_t count, comparison compare, void *context) {
  const arena_mark mark = arena_save(&self->scratch);
  const merge_sort_state with = {self, arena_indices(&self->scratch, (size_t)count / 2), compare,
                                 context};
  merge_sort(&with, items, count);
  arena_restore(&self->scratch, mark);
}

int32_t *sort_order(worker *self, int32_t count, comparison compare, void *context) {
  int32_t *const order = arena_sequence(&self->scratch, count);
  sort_items(self, order, count, compare, context);
  return order;
}
