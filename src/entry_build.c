/* Entry points that take a filtration. */
#include "entries.h"

#include "arrangement/arrangement.h"
#include "complex/rips_edges.h"
#include "objects.h"
#include "split/split.h"

typedef struct {
  const call *current;
  SEXP list;
  int32_t width;
  SEXP model;   /* a tree that is already there, or NULL */
  double bytes; /* of all that are there */
} tree_list;

typedef struct {
  tree_list *out;
  const tree *trees;
  size_t first, count;
} tree_batch;

static void copy_trees(worker *self, void *context, int64_t index) {
  (void)self;
  (void)index;
  const tree_batch *const given = context;
  tree_list *const out = given->out;
  for (size_t i = 0; i < given->count; i++) {
    const R_xlen_t position = (R_xlen_t)(given->first + i);
    out->bytes +=
        write_tree(out->current, out->list, position, &given->trees[i], out->width, out->model);
    out->model = VECTOR_ELT(out->list, position);
  }
}

static void store_trees(void *host, const tree *trees, size_t first, size_t count) {
  tree_list *const out = host;
  call_guard(out->current, copy_trees, &(tree_batch){out, trees, first, count});
  worker_expect(out->current->self, out->bytes);
  worker_spend(out->current->self, 1000 * (int64_t)count);
}

void run_build(const call *current) {
  static const char *const METHODS[] = {"split", "arrangement", ""};
  worker *const self = current->self;
  const filtration input = read_filtration(self, field(current->arguments, "filtration"));
  const int32_t degrees = integer_field(self, current->arguments, "degrees");
  const size_t count = (size_t)input.base.count * (size_t)degrees;
  SEXP result = call_result(current, (const char *[]){"trees", "lines", ""});
  tree_list out = {.current = current, .width = input.base.width};
  out.list = call_vector_in(current, result, 0, VECSXP, count);
  if (choice_field(self, current->arguments, "method", METHODS) == 0) {
    const int32_t tile_cells = integer_field(self, current->arguments, "tile_cells");
    split_build(self, &input, degrees, tile_cells, store_trees, &out);
    return;
  }
  tree *const trees = arena_zeros(&self->stack, count, sizeof(tree));
  buffer *const lines = arena_zeros(&self->stack, (size_t)input.base.count, sizeof(buffer));
  arrangement_build(self, &input, degrees, trees, lines);
  SEXP kept = call_vector_in(current, result, 1, VECSXP, (size_t)input.base.count);
  for (int32_t s = 0; s < input.base.count; s++) {
    for (size_t i = (size_t)s * (size_t)degrees; i < (size_t)(s + 1) * (size_t)degrees; i++) {
      store_trees(&out, &trees[i], i, 1);
      tree_free(self, &trees[i]);
    }
    write_buffer(current, kept, s, REALSXP, &lines[s]);
  }
}

/* The values at each base vertex of the argument `cells`, or else of the first `count` cells. */
void run_cell_values(const call *current) {
  worker *const self = current->self;
  const filtration input = read_filtration(self, field(current->arguments, "filtration"));
  int32_t count = 0;
  const double *cell = NULL;
  if (field(current->arguments, "cells") != R_NilValue) {
    cell = read_cell_numbers(current, &count);
  } else {
    count = integer_field(self, current->arguments, "count");
  }
  const size_t vertices = (size_t)input.base.vertex_count;
  worker_expect(self, 8.0 * count * (double)vertices);
  SEXP list = call_vector_in(current, current->holder, 0, VECSXP, vertices);
  for (int32_t v = 0; v < input.base.vertex_count; v++) {
    double *const values = call_reals_in(current, list, v, (size_t)count);
    for (int32_t i = 0; i < count; i++) {
      values[i] = filtration_value(self, &input, cell == NULL ? i : (int64_t)cell[i], v);
    }
  }
}

/* The cell numbers, from 0, of the Rips edges that are within the threshold at the first base
 * vertex. */
void run_edges_within(const call *current) {
  worker *const self = current->self;
  const filtration input = read_filtration(self, field(current->arguments, "filtration"));
  worker_require(self, input.kind == FILTRATION_RIPS);
  function_table lengths;
  const edge_list edges = rips_edges(self, &(rips_fibers){&input, 1, {input.fibers}}, &lengths);
  double *const cell = call_reals_in(current, current->holder, 0, (size_t)edges.count);
  for (size_t e = 0; e < (size_t)edges.count; e++) {
    cell[e] = (double)rips_edge_number(input.size, edges.ends[2 * e], edges.ends[2 * e + 1]);
  }
}
