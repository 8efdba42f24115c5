#include "reduction/region_split.h"

static halves cut_region(worker *self, const region_split *made, function_pair cut) {
  const int32_t *const first = ranking_of(made->ranks, cut.first);
  const int32_t *const second = ranking_of(made->ranks, cut.second);
  int32_t *const sign = arena_indices(&self->stack, (size_t)made->area->count);
  for (int32_t i = 0; i < made->area->count; i++) {
    sign[i] = ((first[i] > second[i]) - (first[i] < second[i])) * (made->common->reversed ? -1 : 1);
  }
  plane *const between = arena_take(&self->stack, 1, sizeof(plane));
  *between = (plane){function_values(made->common->table, made->ids.first),
                     function_values(made->common->table, made->ids.second), NULL};
  return region_cut_by_signs(&self->stack, made->area, between, sign);
}

static void rank_fresh_corner(worker *self, void *context, int64_t index) {
  const region_split *const made = context;
  const ranking *const ranks = made->ranks;
  int32_t *const rank = made->fresh_ranks + index * ranks->count;
  ranking_at_corner(self, made->common->table, ranks, made->parts.fresh[index], rank);
  for (int32_t g = 0; made->common->reversed && g < ranks->count; g++) {
    rank[g] = ranks->count - rank[g];
  }
}

const region_split *region_split_create(worker *self, const function_context *common,
                                        const region *area, const ranking *ranks, function_pair cut,
                                        bool together) {
  region_split *const made = arena_take(&self->stack, 1, sizeof(region_split));
  made->common = common;
  made->area = area;
  made->ranks = ranks;
  made->ids = (function_pair){ranking_id(ranks, cut.first), ranking_id(ranks, cut.second)};
  made->parts = cut_region(self, made, cut);
  made->fresh_ranks =
      arena_indices(&self->stack, (size_t)made->parts.fresh_count * (size_t)ranks->count);
  if (together) {
    worker_for(self, made->parts.fresh_count, rank_fresh_corner, made);
    return made;
  }
  for (int32_t i = 0; i < made->parts.fresh_count; i++) {
    rank_fresh_corner(self, made, i);
  }
  return made;
}

ranking region_split_ranks(arena *pool, const region_split *cut, int32_t side) {
  const ranking *const old = cut->ranks;
  const int32_t corners = cut->parts.side[side].count;
  const size_t count = (size_t)old->count;
  const size_t stride = (size_t)ranking_stride(corners);
  int32_t *const rank = arena_indices(pool, count * stride);
  for (size_t i = 0; i < stride; i++) {
    static const int32_t PADDING = 0;
    const int32_t origin = i < (size_t)corners ? cut->parts.origin[side][i] : NONE;
    const int32_t *from = &PADDING;
    size_t step = 0;
    if (origin >= cut->area->count) {
      from = cut->fresh_ranks + (size_t)(origin - cut->area->count) * count;
      step = 1;
    } else if (origin != NONE) {
      from = old->rank + origin;
      step = (size_t)old->stride;
    }
    for (size_t g = 0; g < count; g++) {
      rank[g * stride + i] = from[g * step];
    }
  }
  return (ranking){old->count, (int32_t)stride, old->id, rank};
}
