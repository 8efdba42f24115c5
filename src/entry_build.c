/* Entry points that take a filtration. */
#include "entries.h"

#include "arrangement/arrangement.h"
#include "objects.h"
#include "split/split.h"

void run_build(const call *current) {
  static const char *const METHODS[] = {"split", "arrangement", ""};
  worker *const self = current->self;
  const filtration input = read_filtration(self, field(current->arguments, "filtration"));
  const int32_t degrees = integer_field(self, current->arguments, "degrees");
  const size_t count = (size_t)input.base.count * (size_t)degrees;
  tree *const trees = arena_zeros(&self->stack, count, sizeof(tree));
  SEXP result = call_result(current, (const char *[]){"trees", "lines", ""});
  if (choice_field(self, current->arguments, "method", METHODS) == 0) {
    split_build(self, &input, degrees, trees);
  } else {
    buffer *const lines = arena_zeros(&self->stack, (size_t)input.base.count, sizeof(buffer));
    arrangement_build(self, &input, degrees, trees, lines);
    SEXP kept = call_vector_in(current, result, 1, VECSXP, (size_t)input.base.count);
    for (int32_t s = 0; s < input.base.count; s++) {
      write_buffer(current, kept, s, REALSXP, &lines[s]);
    }
  }
  SEXP list = call_vector_in(current, result, 0, VECSXP, count);
  for (size_t i = 0; i < count; i++) {
    write_tree(current, list, (R_xlen_t)i, &trees[i], input.base.width);
    tree_free(self, &trees[i]);
    worker_spend(self, 1000);
  }
}

/* The values of the first `count` cell numbers at each base vertex. */
void run_cell_values(const call *current) {
  worker *const self = current->self;
  const filtration input = read_filtration(self, field(current->arguments, "filtration"));
  const int32_t count = integer_field(self, current->arguments, "count");
  const size_t vertices = (size_t)input.base.vertex_count;
  worker_expect(self, 8.0 * count * (double)vertices);
  SEXP list = call_vector_in(current, current->holder, 0, VECSXP, vertices);
  for (int32_t v = 0; v < input.base.vertex_count; v++) {
    double *const values = call_reals_in(current, list, v, (size_t)count);
    for (int32_t cell = 0; cell < count; cell++) {
      values[cell] = filtration_value(self, &input, cell, v);
    }
  }
}
