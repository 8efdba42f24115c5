#include "features/facets.h"

/* A piece with the inward normal of each of its facets. */
typedef struct {
  const tree_clipper *clipper;
  const clipped_piece *piece;
  const region *area;
  int32_t count;
  double *normals;
  const double *death;
  double size;
} piece_outline;

static double *normal_of(const piece_outline *outline, int32_t i) {
  return outline->normals + (size_t)i * (size_t)outline->area->width;
}

static bool touches(const region *area, int32_t point, int32_t i) {
  if (area->dimension > 2) {
    return region_touches(area, point, i);
  }
  return point == i || (area->dimension == 2 && point == (i + 1) % area->count);
}

/* NULL at an end of a segment that is a base vertex. */
static const plane *plane_of_facet(const region *area, int32_t i) {
  if (area->dimension > 1) {
    return area->facet[i];
  }
  return area->corner[i]->kind == CORNER_BETWEEN ? area->corner[i]->from.crossing->cut : NULL;
}

static void set_normal(worker *self, const region *area, int32_t i, double *normal) {
  const plane *const own = plane_of_facet(area, i);
  const plane *const cut = own != NULL ? own : plane_of_face(area->corner[i]->weight[0] > 0);
  int32_t inward = 0;
  for (int32_t point = 0; inward == 0 && point < area->count; point++) {
    inward = touches(area, point, i) ? 0 : corner_sign(self, area->corner[point], cut);
  }
  double largest = 0;
  for (int32_t v = 0; v < area->width; v++) {
    normal[v] = cut->plus[v] - cut->minus[v] - (cut->offset == NULL ? 0 : cut->offset[v]);
    largest = fabs(normal[v]) > largest ? fabs(normal[v]) : largest;
  }
  for (int32_t v = 0; largest > 0 && v < area->width; v++) {
    normal[v] = inward * normal[v] / largest;
  }
}

/* Unequal factors keep rounding from deciding between coefficients of one size. */
static int32_t leading_vertex(const double *normal, int32_t width) {
  int32_t leader = 0;
  for (int32_t v = 1; v < width; v++) {
    leader = fabs(normal[v]) * (1 + 0.0137 * v) > fabs(normal[leader]) * (1 + 0.0137 * leader)
                 ? v
                 : leader;
  }
  return leader;
}

/* Whether the bar is long enough on the facet, and not only inside the piece. */
static bool stays_long(const piece_outline *outline, int32_t i) {
  const region *const area = outline->area;
  const clipped_piece *const piece = outline->piece;
  const plane *const cut = plane_of_facet(area, i);
  const selection *const wanted = &outline->clipper->wanted;
  if (piece->death == NULL) {
    return true;
  }
  if (cut != NULL && cut->plus == piece->death && cut->minus == piece->birth) {
    return false;
  }
  const double least = wanted->whole->spherical ? 0 : wanted->min_persistence;
  for (int32_t point = 0; point < area->count; point++) {
    const corner *const where = area->corner[point];
    if (touches(area, point, i) &&
        bar_is_longer(where->weight, piece->birth, piece->death, area->width,
                      least + corner_value(where, outline->clipper->band))) {
      return true;
    }
  }
  return false;
}

/* Coefficients that cancel but for rounding become zero. */
static void restrict_function(const facet *own, int32_t count, const double *function,
                              double *restricted) {
  for (int32_t k = 0; k < count; k++) {
    const double lost = own->functions[k] * function[own->vertex[count]];
    restricted[k] = function[own->vertex[k]] - lost;
    restricted[k] = fabs(restricted[k]) < 1e-14 * fabs(lost) ? 0 : restricted[k];
  }
}

static void set_bounds(arena *pool, const piece_outline *outline, int32_t i, facet *made) {
  const int32_t count = outline->area->width - 1;
  const int32_t room = count == 2 ? 2 : outline->count;
  double *const bounds = arena_take(pool, (size_t)room, (size_t)count * sizeof(double));
  made->bounds = bounds;
  for (int32_t k = 0; count > 1 && k < room; k++) {
    const int32_t other = count == 2 ? (i + outline->count + 2 * k - 1) % outline->count : k;
    double *const bound = bounds + (size_t)made->bound_count * (size_t)count;
    restrict_function(made, count, normal_of(outline, other), bound);
    bool binds = false;
    for (int32_t v = 0; v < count; v++) {
      binds = binds || bound[v] < 0;
    }
    made->bound_count += binds && other != i;
  }
}

static void set_functions(arena *pool, const piece_outline *outline, int32_t i, facet *made) {
  const int32_t count = outline->area->width - 1;
  const double *const normal = normal_of(outline, i);
  double *const functions = arena_take(pool, 3 * (size_t)count, sizeof(double));
  double *const death = functions + 2 * (size_t)count;
  made->functions = functions;
  for (int32_t k = 0; k < count; k++) {
    functions[k] = normal[made->vertex[k]] / normal[made->vertex[count]] + 0.0;
    death[k] = INFINITY;
  }
  restrict_function(made, count, outline->piece->birth, functions + count);
  if (outline->death != NULL) {
    restrict_function(made, count, outline->death, death);
  }
  set_bounds(pool, outline, i, made);
}

/* Returns whether the facet is on a cut, and was added. */
static bool add_facet(const piece_outline *outline, facet_lists *lists, int32_t simplex, int32_t i,
                      facet made) {
  const int32_t width = outline->area->width;
  const double *const normal = normal_of(outline, i);
  const int32_t leader = leading_vertex(normal, width);
  const plane *const cut = plane_of_facet(outline->area, i);
  const bool on_face = cut == NULL || cut == plane_of_face(leader);
  const size_t place = (size_t)simplex * (size_t)width + (size_t)leader;
  made.flat = on_face ? lists->faces->number[place] : -1 - leader;
  made.side = on_face ? (int32_t)place : normal[leader] > 0;
  if ((on_face && made.flat == NONE) || normal[leader] == 0 || !stays_long(outline, i)) {
    return false;
  }
  for (int32_t k = 0; k < width - 1; k++) {
    made.vertex[k] = on_face ? lists->faces->vertices[place * (size_t)(width - 1) + (size_t)k]
                             : k + (k >= leader);
  }
  made.vertex[width - 1] = leader;
  set_functions(on_face ? lists->face_pool : lists->cut_pool, outline, i, &made);
  *(facet *)buffer_add(outline->clipper->self, on_face ? &lists->on_faces : &lists->on_cuts, 1,
                       sizeof(facet)) = made;
  return !on_face && cut->minus != outline->clipper->threshold;
}

bool facets_add(const tree_clipper *clipper, facet_lists *lists, int32_t owner, int32_t simplex,
                const clipped_piece *piece, const region *area) {
  worker *const self = clipper->self;
  const arena_mark mark = arena_save(&self->stack);
  piece_outline outline = {clipper, piece,
                           area,    area->dimension == 1 ? 2 : area->facet_count,
                           NULL,    piece->death == NULL ? clipper->threshold : piece->death,
                           0};
  outline.normals =
      arena_take(&self->stack, (size_t)outline.count, (size_t)area->width * sizeof(double));
  for (int32_t i = 0; i < outline.count; i++) {
    set_normal(self, area, i, normal_of(&outline, i));
  }
  for (int32_t v = 0; v < area->width; v++) {
    outline.size = fmax(outline.size, fabs(piece->birth[v]));
    outline.size =
        outline.death == NULL ? outline.size : fmax(outline.size, fabs(outline.death[v]));
  }
  bool goes_on = false;
  for (int32_t i = 0; i < outline.count; i++) {
    goes_on |= add_facet(&outline, lists, simplex, i,
                         (facet){.owner = owner, .piece = piece, .size = outline.size});
  }
  arena_restore(&self->stack, mark);
  worker_spend(self, 100 * (int64_t)outline.count);
  return goes_on;
}

void facet_lift(const facet *own, const corner *point, double *weight) {
  const double follows = fmax(-corner_value(point, own->functions), 0);
  for (int32_t k = 0; k < point->width; k++) {
    weight[own->vertex[k]] = point->weight[k] / (1 + follows);
  }
  weight[own->vertex[point->width]] = follows / (1 + follows);
}
