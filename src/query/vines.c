/* Vines: the strands over each leg of a path, linked, and written as their knees. */
#include "query/sheets.h"

#include "geometry/measure.h"
#include "query/strands.h"
#include "support/sort.h"

typedef struct {
  worker *self;
  bool spherical;
  const leg *over;
  buffer strands;
  int32_t station; /* of the leg's start */
  /* While the ends of one leg's strands are sorted: end e of strand i is item 2i + e. */
  strand *fresh;
  int32_t vertex, direction;
} harvest;

static void add_strand(worker *self, void *context, const view_piece *piece, const region *area) {
  harvest *const crop = context;
  double persistence[WIDTH_LIMIT];
  piece_persistence(piece, area->width, persistence);
  *(strand *)buffer_add(self, &crop->strands, 1, sizeof(strand)) = (strand){
      .piece = piece,
      .over = crop->over,
      .end = {area->corner[0], area->corner[1]},
      .longest =
          piece->death == NULL ? INFINITY : region_peak(area, crop->spherical, persistence).value,
      .previous = NONE,
      .next = NONE};
}

static int32_t compare_ends(void *context, int32_t a, int32_t b) {
  const harvest *const crop = context;
  return crop->direction * corner_compare(crop->self, crop->fresh[a / 2].end[a % 2], crop->vertex,
                                          crop->fresh[b / 2].end[b % 2], crop->vertex);
}

static void number_stations(harvest *crop, int32_t first, const region *line) {
  worker *const self = crop->self;
  const arena_mark mark = arena_save(&self->scratch);
  const int32_t ends = worker_narrow(self, 2 * (size_t)(crop->strands.count - first));
  crop->fresh = ends == 0 ? NULL : (strand *)crop->strands.data + first;
  int32_t *const inner = arena_indices(&self->scratch, (size_t)ends);
  int32_t count = 0;
  for (int32_t i = 0; i < ends; i++) {
    crop->fresh[i / 2].station[i % 2] = crop->station;
    inner[count] = i;
    count += crop->fresh[i / 2].end[i % 2] != line->corner[i % 2];
  }
  if (count > 0) {
    crop->vertex = segment_varying_vertex(self, line->corner[0], line->corner[1]);
    crop->direction =
        corner_compare(self, line->corner[1], crop->vertex, line->corner[0], crop->vertex);
    sort_items(self, inner, count, compare_ends, crop);
  }
  for (int32_t i = 0; i < count; i++) {
    crop->station += i == 0 || compare_ends(crop, inner[i - 1], inner[i]) != 0;
    crop->fresh[inner[i] / 2].station[inner[i] % 2] = crop->station;
  }
  crop->station = worker_narrow(self, (size_t)crop->station + 1);
  for (int32_t i = 0; i < ends / 2; i++) {
    if (crop->fresh[i].end[1] == line->corner[1]) {
      crop->fresh[i].station[1] = crop->station;
    }
  }
  arena_restore(&self->scratch, mark);
}

static void add_knee(bar_writer *pen, const strand *part, int32_t end) {
  const corner *const where = part->end[end];
  const leg *const over = part->over;
  double position = over->position[end];
  if (where->kind == CORNER_BETWEEN) {
    /* Weights sum to one, while the chord's points have the sizes of the leg's ends. */
    const double along = where->from.crossing->along;
    const double share =
        along / over->size[1] / ((1 - along) / over->size[0] + along / over->size[1]);
    position = over->position[0] + share * (over->position[1] - over->position[0]);
  }
  const double *const written = pen->rows.position.data;
  const int32_t last = pen->rows.position.count - 1;
  const bool continues = last >= 0 && ((const int32_t *)pen->rows.group.data)[last] == pen->group;
  position = continues ? fmax(position + 1, written[last]) : position + 1;
  bar_writer_add(pen, part->piece, over->simplex, where);
  *(double *)buffer_add(pen->self, &pen->rows.position, 1, sizeof(double)) = position;
}

static bool are_same(const double *a, const double *b, int32_t width) {
  return a == b || (a != NULL && b != NULL && memcmp(a, b, (size_t)width * sizeof(double)) == 0);
}

/* Where a death passes the threshold, the vine has two rows at one position. */
static void write_vine(bar_writer *pen, const strand *all, int32_t first) {
  const int32_t width = pen->whole->base.width;
  pen->group++;
  add_knee(pen, &all[first], 0);
  for (const strand *part = &all[first]; part != NULL;) {
    const strand *const next = part->next == NONE ? NULL : &all[part->next];
    if (next == NULL || next->over != part->over ||
        !are_same(part->piece->birth, next->piece->birth, width) ||
        !are_same(part->piece->death, next->piece->death, width)) {
      add_knee(pen, part, 1);
    }
    if (next != NULL && (next->piece->death == NULL) != (part->piece->death == NULL)) {
      add_knee(pen, next, 0);
    }
    part = next;
  }
}

static void write_vines(bar_writer *pen, const buffer *strands, double min_persistence) {
  const strand *const all = strands->data;
  for (int32_t first = 0; first < strands->count; first++) {
    int32_t i = all[first].previous == NONE ? first : NONE;
    while (i != NONE && all[i].longest <= min_persistence) {
      i = all[i].next;
    }
    if (i != NONE) {
      write_vine(pen, all, first);
    }
  }
}

bar_rows vines_list(worker *self, selection wanted, const base *space, const buffer *legs) {
  arena pool = {.owner = self};
  bar_writer pen = {.self = self, .whole = wanted.whole, .space = space};
  viewer lens = viewer_create(self, (selection){.whole = wanted.whole}, &pool);
  lens.keep_regions = true;
  lens.visit = add_strand;
  for (int32_t d = 0; d < wanted.count; d++) {
    harvest crop = {.self = self, .spherical = wanted.whole->spherical};
    lens.context = &crop;
    for (int32_t i = 0; i < legs->count; i++) {
      crop.over = (const leg *)legs->data + i;
      corner *const start = corner_given(&pool, space->simplices.width, crop.over->weight[0]);
      const region line = region_of_segment(
          &pool, start, corner_given(&pool, space->simplices.width, crop.over->weight[1]));
      const int32_t first = crop.strands.count;
      view_add(&lens, crop.over->simplex, wanted.degree[d], &line, &(view_node){0});
      number_stations(&crop, first, &line);
    }
    strands_link(self, wanted.whole, crop.strands.data, crop.strands.count);
    write_vines(&pen, &crop.strands, wanted.min_persistence);
    buffer_free(self, &crop.strands);
    arena_free(&pool);
  }
  return pen.rows;
}
