/* Entry points that list the faces of a complex, for a bifiltration. Each returns a matrix for each
 * dimension from 1, as a vector with the faces of one cell after another. */
#include "entries.h"

#include "complex/collapse.h"
#include "complex/cubical.h"
#include "objects.h"

static void write_faces(const call *current, SEXP list, int32_t dimension, const layer *cells) {
  const size_t count = (size_t)cells->count * (size_t)cells->face_count;
  int32_t *const faces = call_integers_in(current, list, dimension - 1, count);
  if (count > 0) {
    memcpy(faces, cells->faces, count * sizeof(int32_t));
  }
}

void run_cubical_faces(const call *current) {
  worker *const self = current->self;
  const int32_t *const extent = integers_field(self, current->arguments, "extent", 3);
  worker_require(self, extent[0] > 0 && extent[1] > 0 && extent[2] > 0 &&
                           (double)extent[0] * extent[1] * extent[2] < INT32_MAX);
  const pixel_grid grid = pixel_grid_of_image(extent);
  SEXP list = call_vector_in(current, current->holder, 0, VECSXP, (size_t)grid.axes);
  for (int32_t q = 1; q <= grid.axes; q++) {
    const layer cells = cubical_layer(self, &grid, q);
    write_faces(current, list, q, &cells);
  }
}

/* The argument `grades` has the two values at which each edge enters. Edge collapse needs only to
 * know which edges surely come no later than others, so it takes those as the ends of a segment
 * (compare Alonso, Kerber and Pritam, 2023). */
void run_collapsed_faces(const call *current) {
  worker *const self = current->self;
  int32_t shape[2];
  const int32_t *const given =
      INTEGER_RO(matrix_field(self, current->arguments, "ends", INTSXP, shape));
  const int32_t dimension = integer_field(self, current->arguments, "dimension");
  edge_list edges = {integer_field(self, current->arguments, "points"), shape[1], given, 0, NULL};
  const size_t count = (size_t)edges.count;
  worker_require(self, shape[0] == 2 && dimension > 0 && dimension < 64 && edges.points > 0);
  const double *const grades = reals_field(self, current->arguments, "grades", 2 * count);
  for (size_t i = 0; i < 2 * count; i++) {
    worker_require(self, given[i] >= (i % 2 == 0 ? 0 : given[i - 1] + 1) &&
                             given[i] < edges.points && fabs(grades[i]) <= VALUE_LIMIT);
  }
  if (count > 0) {
    const function_table table = {.count = edges.count, .width = 2, .values = grades};
    const ranking ranks = ranking_at_vertices(self, &table, NULL);
    edges = collapse_edges(&self->stack, edges, (collapse_terms){&ranks, 2, dimension - 1, 0});
  }
  const complex cells = flag_complex(self, edges, dimension);
  SEXP list = call_vector_in(current, current->holder, 0, VECSXP, (size_t)dimension);
  for (int32_t q = 1; q <= dimension; q++) {
    write_faces(current, list, q, &cells.layers[q]);
  }
}
