/* Vines: the strands over each leg of a path, linked, and written as their knees. */
#include "sheets/sheets.h"

#include "geometry/measure.h"
#include "sheets/vine_segments.h"
#include "support/sort.h"

typedef struct {
  worker *self;
  selection wanted;
  const leg *over;
  buffer strands;
  int32_t station; /* of the leg's start */
  /* While the ends of one leg's strands are sorted: end e of strand i is item 2i + e. */
  strand *fresh;
  int32_t vertex, direction;
} harvest;

static bool is_long(selection wanted, const view_piece *piece, const region *area) {
  if (piece->death == NULL || wanted.min_persistence == 0) {
    return true;
  }
  if (wanted.whole->spherical) {
    double persistence[WIDTH_LIMIT];
    piece_persistence(piece, area->width, persistence);
    return region_peak(area, true, persistence).value > wanted.min_persistence;
  }
  return piece_is_longer(piece, area, wanted.min_persistence);
}

static void add_strand(worker *self, void *context, const view_piece *piece, const region *area) {
  harvest *const crop = context;
  *(strand *)buffer_add(self, &crop->strands, 1, sizeof(strand)) =
      (strand){.piece = piece,
               .over = crop->over,
               .end = {area->corner[0], area->corner[1]},
               .is_long = is_long(crop->wanted, piece, area),
               .previous = NONE,
               .next = NONE};
}

static int32_t compare_ends(void *context, int32_t a, int32_t b) {
  const harvest *const crop = context;
  return crop->direction * corner_compare(crop->self, crop->fresh[a / 2].end[a % 2], crop->vertex,
                                          crop->fresh[b / 2].end[b % 2], crop->vertex);
}

/* The ends of a leg are rounded, so events that coincide on the true path may lie this far apart.
 */
static bool are_one_station(const corner *a, const corner *b) {
  bool close = true;
  for (int32_t i = 0; i < a->width; i++) {
    close = close && fabs(a->weight[i] - b->weight[i]) <= 0x1p-46;
  }
  return close;
}

/* Also removes the strands that start and end at one station. */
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
  const corner *place = line->corner[0];
  for (int32_t i = 0; i < count; i++) {
    strand *const part = &crop->fresh[inner[i] / 2];
    const corner **const end = &part->end[inner[i] % 2];
    if (are_one_station(*end, line->corner[1])) {
      *end = line->corner[1];
      continue;
    }
    if (!are_one_station(*end, place)) {
      crop->station++;
      place = *end;
    }
    *end = place;
    part->station[inner[i] % 2] = crop->station;
  }
  crop->station = worker_narrow(self, (size_t)crop->station + 1);
  crop->strands.count = first;
  for (int32_t i = 0; i < ends / 2; i++) {
    strand part = crop->fresh[i];
    part.station[1] = part.end[1] == line->corner[1] ? crop->station : part.station[1];
    if (part.end[0] != part.end[1]) {
      crop->fresh[crop->strands.count++ - first] = part;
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

static bool is_point(const leg *over) {
  return over->position[0] == over->position[1] &&
         are_same(over->weight[0], over->weight[1], WIDTH_LIMIT);
}

/* Where a death passes the threshold, the vine has two rows at one position. */
static void write_vine(bar_writer *pen, const strand *all, int32_t first) {
  const int32_t width = pen->whole->base.width;
  pen->group++;
  add_knee(pen, &all[first], 0);
  for (const strand *part = &all[first]; part != NULL;) {
    const strand *const next = part->next == NONE ? NULL : &all[part->next];
    const bool bends = next == NULL || next->over != part->over ||
                       !are_same(part->piece->birth, next->piece->birth, width) ||
                       !are_same(part->piece->death, next->piece->death, width);
    if (bends && !is_point(part->over)) {
      add_knee(pen, part, 1);
    }
    if (next != NULL && (next->piece->death == NULL) != (part->piece->death == NULL)) {
      add_knee(pen, next, 0);
    }
    part = next;
  }
}

static void write_vines(bar_writer *pen, const buffer *strands) {
  const strand *const all = strands->data;
  for (int32_t first = 0; first < strands->count; first++) {
    int32_t i = all[first].previous == NONE ? first : NONE;
    while (i != NONE && !all[i].is_long) {
      i = all[i].next;
    }
    if (i != NONE) {
      write_vine(pen, all, first);
    }
  }
}

/* A value that equals the threshold is within it, even if it is beyond on both sides. So an end of
 * a leg at which there is such a tie becomes a leg of its own. */
static void add_point_if_tied(const viewer *lens, const leg *whole, int32_t end, int32_t degree,
                              buffer *legs) {
  worker *const self = lens->self;
  const int32_t width = lens->wanted.whole->base.width;
  const tree stored = bundle_tree(self, lens->wanted.whole, whole->simplex, degree);
  const corner *const where = corner_given(lens->pool, width, whole->weight[end]);
  for (int32_t g = 0; g < stored.generator_count; g++) {
    const plane level = {tree_function(&stored, g, width), lens->threshold, NULL};
    if (corner_sign(self, where, &level) == 0) {
      leg *const point = buffer_add_in(lens->pool, legs, 1, sizeof(leg));
      *point = *whole;
      memcpy(point->weight[1 - end], whole->weight[end], sizeof(point->weight[0]));
      point->position[1 - end] = whole->position[end];
      return;
    }
  }
}

static buffer with_tied_points(const viewer *lens, const buffer *legs, int32_t degree) {
  buffer all = {0};
  for (int32_t i = 0; i < legs->count; i++) {
    const leg *const part = (const leg *)legs->data + i;
    if (i == 0) {
      add_point_if_tied(lens, part, 0, degree, &all);
    }
    *(leg *)buffer_add_in(lens->pool, &all, 1, sizeof(leg)) = *part;
    add_point_if_tied(lens, part, 1, degree, &all);
  }
  return all;
}

bar_rows vines_list(worker *self, selection wanted, const base *space, const buffer *legs) {
  arena pool = {.owner = self};
  bar_writer pen = {.self = self, .whole = wanted.whole, .space = space};
  viewer lens = viewer_create(self, (selection){.whole = wanted.whole}, &pool);
  lens.keep_regions = true;
  lens.visit = add_strand;
  for (int32_t d = 0; d < wanted.count; d++) {
    harvest crop = {.self = self, .wanted = wanted};
    lens.context = &crop;
    const buffer own =
        lens.threshold == NULL ? *legs : with_tied_points(&lens, legs, wanted.degree[d]);
    for (int32_t i = 0; i < own.count; i++) {
      crop.over = (const leg *)own.data + i;
      corner *const start = corner_given(&pool, space->simplices.width, crop.over->weight[0]);
      const region line = region_of_segment(
          &pool, start, corner_given(&pool, space->simplices.width, crop.over->weight[1]));
      const int32_t first = crop.strands.count;
      view_add(&lens, crop.over->simplex, wanted.degree[d], &line, &(view_node){0});
      number_stations(&crop, first, &line);
    }
    strands_link(self, wanted.whole, crop.strands.data, crop.strands.count);
    write_vines(&pen, &crop.strands);
    buffer_free(self, &crop.strands);
    arena_free(&pool);
  }
  return pen.rows;
}
