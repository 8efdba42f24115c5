/* Entry points for the features and the singular points of the first wanted degree. */
#include "entries.h"

#include "features/features.h"
#include "objects.h"

static base_faces read_faces(const call *current, selection wanted, const base *space) {
  worker *const self = current->self;
  const size_t width = (size_t)space->simplices.width;
  const size_t count = (size_t)worker_narrow(self, (size_t)space->simplices.count * width);
  const base_faces faces = {
      integers_field(self, current->arguments, "face", count),
      integers_field(self, current->arguments, "face_vertices", count * (width - 1))};
  worker_require(self, wanted.count > 0);
  for (size_t i = 0; i < count; i++) {
    uint32_t seen = 1U << i % width;
    for (size_t k = 0; k < width - 1; k++) {
      const int32_t vertex = faces.vertices[i * (width - 1) + k];
      worker_require(self, vertex >= 0 && vertex < (int32_t)width);
      seen |= 1U << vertex;
    }
    worker_require(self, faces.number[i] >= NONE && seen == (1U << width) - 1);
  }
  return faces;
}

static void write_pieces(const call *current, SEXP result, const feature_set *found) {
  const size_t count = (size_t)found->space.pieces.count;
  int32_t *const simplex = call_integers_in(current, result, 0, count);
  int32_t *const number = call_integers_in(current, result, 1, count);
  int32_t *const own = call_integers_in(current, result, 2, count);
  for (int32_t i = 0; i < found->space.pieces.count; i++) {
    simplex[i] = total_space_piece(&found->space, i)->simplex;
    number[i] = total_space_piece(&found->space, i)->piece->number;
    own[i] = found->of_piece[i] == NONE ? NA_INTEGER : found->of_piece[i] + 1;
  }
}

/* Without the argument `share`, shares and layers are not measured. */
void run_features(const call *current) {
  worker *const self = current->self;
  const base space = read_bundle_base(current);
  const selection wanted = read_selection(current);
  const base_faces faces = read_faces(current, wanted, &space);
  feature_set found;
  features_find(self, wanted, &faces, &found);
  if (field(current->arguments, "share") != R_NilValue) {
    features_measure(self, wanted.whole,
                     reals_field(self, current->arguments, "share", (size_t)space.simplices.count),
                     &found);
  }
  SEXP result =
      call_result(current, (const char *[]){"simplex", "piece", "feature", "height", "endless",
                                            "share", "layers", "parameters", ""});
  write_pieces(current, result, &found);
  const size_t count = (size_t)found.count;
  double *const height = call_reals_in(current, result, 3, count);
  int32_t *const endless = call_integers_in(current, result, 4, count);
  double *const share = call_reals_in(current, result, 5, count);
  int32_t *const layers = call_integers_in(current, result, 6, count);
  buffer peaks = {0};
  for (size_t f = 0; f < count; f++) {
    const placed_piece *const best = total_space_piece(&found.space, found.list[f].best);
    height[f] = best->top.value;
    endless[f] = best->piece->death == NULL;
    share[f] = found.list[f].share;
    layers[f] = found.list[f].layers;
    base_place(&space, best->simplex, best->top.weight,
               buffer_add(self, &peaks, (size_t)space.axes, sizeof(double)));
  }
  write_coordinates(current, result, 7, space.axes, &peaks);
}

void run_singular_points(const call *current) {
  const base space = read_bundle_base(current);
  const selection wanted = read_selection(current);
  const base_faces faces = read_faces(current, wanted, &space);
  const buffer points = singular_points_find(current->self, wanted, &faces);
  SEXP result =
      call_result(current, (const char *[]){"birth", "death", "parameters", "pieces", ""});
  int32_t *const pieces = call_integers_in(current, result, 3, 2 * (size_t)points.count);
  double *const birth = call_reals_in(current, result, 0, (size_t)points.count);
  double *const death = call_reals_in(current, result, 1, (size_t)points.count);
  buffer places = {0};
  for (int32_t i = 0; i < points.count; i++) {
    const singular_point *const own = (const singular_point *)points.data + i;
    pieces[2 * (size_t)i] = own->simplex;
    pieces[2 * (size_t)i + 1] = own->piece;
    birth[i] = own->birth;
    death[i] = own->death;
    base_place(&space, own->simplex, own->weight,
               buffer_add(current->self, &places, (size_t)space.axes, sizeof(double)));
  }
  write_coordinates(current, result, 2, space.axes, &places);
}
