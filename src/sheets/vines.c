/* Vines: the pieces are clipped to each segment of a path, linked, and written as knees. */
#include "sheets/sheets.h"

#include "geometry/measure.h"
#include "sheets/vine_segments.h"
#include "support/sort.h"

typedef struct {
  worker *self;
  selection wanted;
  const path_segment *over;
  const double *band; /* on its base simplex */
  buffer segments;
  int32_t event; /* of the path segment's start */
  /* While the ends of one path segment's segments are sorted: end e of segment i is item 2i + e. */
  vine_segment *fresh;
  int32_t vertex, direction;
} vine_collector;

static bool is_long(const vine_collector *collector, const clipped_piece *piece,
                    const region *area) {
  const selection wanted = collector->wanted;
  if (piece->death == NULL || (wanted.min_persistence == 0 && wanted.band == NULL)) {
    return true;
  }
  if (wanted.whole->spherical && wanted.band == NULL) {
    double persistence[WIDTH_LIMIT];
    piece_persistence(piece, area->width, persistence);
    return region_peak(area, true, persistence).value > wanted.min_persistence;
  }
  return piece_is_longer(piece, area, wanted.min_persistence, collector->band);
}

static void add_segment(worker *self, void *context, const clipped_piece *piece,
                        const region *area) {
  vine_collector *const collector = context;
  *(vine_segment *)buffer_add(self, &collector->segments, 1, sizeof(vine_segment)) =
      (vine_segment){.piece = piece,
                     .over = collector->over,
                     .end = {area->corner[0], area->corner[1]},
                     .is_long = is_long(collector, piece, area),
                     .previous = NONE,
                     .next = NONE};
}

static int32_t compare_ends(void *context, int32_t a, int32_t b) {
  const vine_collector *const collector = context;
  return collector->direction *
         corner_compare(collector->self, collector->fresh[a / 2].end[a % 2], collector->vertex,
                        collector->fresh[b / 2].end[b % 2], collector->vertex);
}

/* The ends of a path segment are rounded, so events that coincide on the true path may lie this far
 * apart.
 */
static bool are_one_event(const corner *a, const corner *b) {
  bool close = true;
  for (int32_t i = 0; i < a->width; i++) {
    close = close && fabs(a->weight[i] - b->weight[i]) <= 0x1p-46;
  }
  return close;
}

/* Also removes the segments that start and end at one event. */
static void number_events(vine_collector *collector, int32_t first, const region *line) {
  worker *const self = collector->self;
  const arena_mark mark = arena_save(&self->scratch);
  const int32_t ends = worker_narrow(self, 2 * (size_t)(collector->segments.count - first));
  collector->fresh = ends == 0 ? NULL : (vine_segment *)collector->segments.data + first;
  int32_t *const inner = arena_indices(&self->scratch, (size_t)ends);
  int32_t count = 0;
  for (int32_t i = 0; i < ends; i++) {
    collector->fresh[i / 2].event[i % 2] = collector->event;
    inner[count] = i;
    count += collector->fresh[i / 2].end[i % 2] != line->corner[i % 2];
  }
  if (count > 0) {
    collector->vertex = segment_varying_vertex(self, line->corner[0], line->corner[1]);
    collector->direction = corner_compare(self, line->corner[1], collector->vertex, line->corner[0],
                                          collector->vertex);
    sort_items(self, inner, count, compare_ends, collector);
  }
  const corner *place = line->corner[0];
  for (int32_t i = 0; i < count; i++) {
    vine_segment *const part = &collector->fresh[inner[i] / 2];
    const corner **const end = &part->end[inner[i] % 2];
    if (are_one_event(*end, line->corner[1])) {
      *end = line->corner[1];
      continue;
    }
    if (!are_one_event(*end, place)) {
      collector->event++;
      place = *end;
    }
    *end = place;
    part->event[inner[i] % 2] = collector->event;
  }
  collector->event = worker_narrow(self, (size_t)collector->event + 1);
  collector->segments.count = first;
  for (int32_t i = 0; i < ends / 2; i++) {
    vine_segment part = collector->fresh[i];
    part.event[1] = part.end[1] == line->corner[1] ? collector->event : part.event[1];
    if (part.end[0] != part.end[1]) {
      collector->fresh[collector->segments.count++ - first] = part;
    }
  }
  arena_restore(&self->scratch, mark);
}

static void add_knee(bar_writer *writer, const vine_segment *part, int32_t end) {
  const corner *const where = part->end[end];
  const path_segment *const over = part->over;
  double position = over->position[end];
  if (where->kind == CORNER_BETWEEN) {
    /* Weights sum to one, while the chord's points have the sizes of the path segment's ends. */
    const double along = where->from.crossing->along;
    const double share =
        along / over->size[1] / ((1 - along) / over->size[0] + along / over->size[1]);
    position = over->position[0] + share * (over->position[1] - over->position[0]);
  }
  const double *const written = writer->rows.position.data;
  const int32_t last = writer->rows.position.count - 1;
  const bool continues =
      last >= 0 && ((const int32_t *)writer->rows.group.data)[last] == writer->group;
  position = continues ? fmax(position + 1, written[last]) : position + 1;
  bar_writer_add(writer, part->piece, over->simplex, where);
  *(double *)buffer_add(writer->self, &writer->rows.position, 1, sizeof(double)) = position;
}

static bool are_same(const double *a, const double *b, int32_t width) {
  return a == b || (a != NULL && b != NULL && memcmp(a, b, (size_t)width * sizeof(double)) == 0);
}

static bool is_point(const path_segment *over) {
  return over->position[0] == over->position[1] &&
         are_same(over->weight[0], over->weight[1], WIDTH_LIMIT);
}

static bool equals_threshold(worker *self, const corner *where, const double *function,
                             const double *threshold) {
  return corner_sign(self, where, &(plane){function, threshold, NULL}) == 0;
}

/* A vine may start or stop at the end of a path segment, with its birth equal to the threshold.
 * Such a tie is a path segment of its own, which the vine would cover if its class were in the
 * diagram there. If it does not, the death equals the threshold too, and that gets a row. */
static void add_knee_if_on_diagonal(bar_writer *writer, const vine_segment *part, int32_t end,
                                    const double *threshold) {
  if (threshold != NULL && part->piece->death == NULL && !is_point(part->over) &&
      part->end[end]->kind != CORNER_BETWEEN &&
      equals_threshold(writer->self, part->end[end], part->piece->birth, threshold)) {
    clipped_piece piece = *part->piece;
    vine_segment on_diagonal = *part;
    piece.death = piece.birth;
    on_diagonal.piece = &piece;
    add_knee(writer, &on_diagonal, end);
  }
}

/* Where a death passes the threshold, the vine has two rows at one position. */
static void write_vine(bar_writer *writer, const vine_segment *all, int32_t first,
                       const double *threshold) {
  const int32_t width = writer->wanted.whole->base.width;
  writer->group++;
  add_knee_if_on_diagonal(writer, &all[first], 0, threshold);
  add_knee(writer, &all[first], 0);
  for (const vine_segment *part = &all[first]; part != NULL;) {
    const vine_segment *const next = part->next == NONE ? NULL : &all[part->next];
    const bool bends = next == NULL || next->over != part->over ||
                       !are_same(part->piece->birth, next->piece->birth, width) ||
                       !are_same(part->piece->death, next->piece->death, width);
    if (bends && !is_point(part->over)) {
      add_knee(writer, part, 1);
    }
    if (next != NULL && (next->piece->death == NULL) != (part->piece->death == NULL)) {
      add_knee(writer, next, 0);
    }
    if (next == NULL) {
      add_knee_if_on_diagonal(writer, part, 1, threshold);
    }
    part = next;
  }
}

static void write_vines(bar_writer *writer, const buffer *segments, const double *threshold) {
  const vine_segment *const all = segments->data;
  for (int32_t first = 0; first < segments->count; first++) {
    int32_t i = all[first].previous == NONE ? first : NONE;
    while (i != NONE && !all[i].is_long) {
      i = all[i].next;
    }
    if (i != NONE) {
      write_vine(writer, all, first, threshold);
    }
  }
}

/* A value that equals the threshold is within it, even if it is beyond on both sides. So an end of
 * a path segment at which there is such a tie becomes a path segment of its own. */
static void add_point_if_tied(const tree_clipper *clipper, const path_segment *whole, int32_t end,
                              int32_t degree, buffer *path_segments) {
  worker *const self = clipper->self;
  const int32_t width = clipper->wanted.whole->base.width;
  const tree stored = bundle_tree(self, clipper->wanted.whole, whole->simplex, degree);
  const corner *const where = corner_given(clipper->pool, width, whole->weight[end]);
  for (int32_t g = 0; g < stored.function_count; g++) {
    if (equals_threshold(self, where, tree_function(&stored, g, width), clipper->threshold)) {
      path_segment *const point =
          buffer_add_in(clipper->pool, path_segments, 1, sizeof(path_segment));
      *point = *whole;
      memcpy(point->weight[1 - end], whole->weight[end], sizeof(point->weight[0]));
      point->position[1 - end] = whole->position[end];
      return;
    }
  }
}

static buffer with_tied_points(const tree_clipper *clipper, const buffer *path_segments,
                               int32_t degree) {
  buffer all = {0};
  for (int32_t i = 0; i < path_segments->count; i++) {
    const path_segment *const part = (const path_segment *)path_segments->data + i;
    if (i == 0) {
      add_point_if_tied(clipper, part, 0, degree, &all);
    }
    *(path_segment *)buffer_add_in(clipper->pool, &all, 1, sizeof(path_segment)) = *part;
    add_point_if_tied(clipper, part, 1, degree, &all);
  }
  return all;
}

bar_rows vines_list(worker *self, selection wanted, const base *space,
                    const buffer *path_segments) {
  arena pool = {.owner = self};
  bar_writer writer = {.self = self, .wanted = wanted, .space = space};
  tree_clipper clipper = tree_clipper_create(self, (selection){.whole = wanted.whole}, &pool);
  clipper.keep_regions = true;
  clipper.visit = add_segment;
  for (int32_t d = 0; d < wanted.count; d++) {
    vine_collector collector = {.self = self, .wanted = wanted};
    clipper.context = &collector;
    const buffer own = clipper.threshold == NULL
                           ? *path_segments
                           : with_tied_points(&clipper, path_segments, wanted.degree[d]);
    for (int32_t i = 0; i < own.count; i++) {
      collector.over = (const path_segment *)own.data + i;
      collector.band = selection_band(&pool, &wanted, collector.over->simplex);
      corner *const start = corner_given(&pool, space->simplices.width, collector.over->weight[0]);
      const region line = region_of_segment(
          &pool, start, corner_given(&pool, space->simplices.width, collector.over->weight[1]));
      const int32_t first = collector.segments.count;
      clip_tree(&clipper, collector.over->simplex, wanted.degree[d], &line, &(clipped_node){0});
      number_events(&collector, first, &line);
    }
    vine_segments_link(self, wanted.whole, collector.segments.data, collector.segments.count);
    write_vines(&writer, &collector.segments, clipper.threshold);
    buffer_free(self, &collector.segments);
    arena_free(&pool);
  }
  return writer.rows;
}
