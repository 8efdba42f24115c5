/* Entry points that take a filtration. */
#include "entries.h"

#include "arrangement/arrangement.h"
#include "objects.h"
#include "split/split.h"

typedef struct {
  const call *current;
  SEXP list;
  int32_t width;
} tree_list;

static double store_trees(const void *host, tree *trees, size_t first, size_t count) {
  const tree_list *const out = host;
  double bytes = 0;
  for (size_t i = 0; i < count; i++) {
    bytes += write_tree(out->current, out->list, (R_xlen_t)(first + i), &trees[i], out->width);
    tree_free(out->current->self, &trees[i]);
    worker_spend(out->current->self, 1000);
  }
  return bytes;
}

void run_build(const call *current) {
  static const char *const METHODS[] = {"split", "arrangement", ""};
  worker *const self = current->self;
  const filtration input = read_filtration(self, field(current->arguments, "filtration"));
  const int32_t degrees = integer_field(self, current->arguments, "degrees");
  const size_t count = (size_t)input.base.count * (size_t)degrees;
  SEXP result = call_result(current, (const char *[]){"trees", "lines", ""});
  const tree_list out = {current, call_vector_in(current, result, 0, VECSXP, count),
                         input.base.width};
  if (choice_field(self, current->arguments, "method", METHODS) == 0) {
    split_build(self, &input, degrees, store_trees, &out);
    return;
  }
  tree *const trees = arena_zeros(&self->stack, count, sizeof(tree));
  buffer *const lines = arena_zeros(&self->stack, (size_t)input.base.count, sizeof(buffer));
  arrangement_build(self, &input, degrees, trees, lines);
  store_trees(&out, trees, 0, count);
  SEXP kept = call_vector_in(current, result, 1, VECSXP, (size_t)input.base.count);
  for (int32_t s = 0; s < input.base.count; s++) {
    write_buffer(current, kept, s, REALSXP, &lines[s]);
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
