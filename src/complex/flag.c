#include "complex/flag.h"

#include "support/buffer.h"

adjacency_lists adjacency_in_any_order(worker *self, edge_list edges) {
  const int32_t count = worker_narrow(self, 2 * (size_t)edges.count);
  int32_t *const first = arena_zeros(&self->scratch, (size_t)edges.points + 1, sizeof(int32_t));
  neighbour *const list = arena_take(&self->scratch, (size_t)count, sizeof(neighbour));
  for (int32_t i = 0; i < count; i++) {
    first[edges.ends[i]]++;
  }
  for (int32_t p = 0; p < edges.points; p++) {
    first[p + 1] += first[p];
  }
  for (int32_t i = count - 1; i >= 0; i--) {
    list[--first[edges.ends[i]]] = (neighbour){edges.ends[i ^ 1], edge_function(&edges, i / 2)};
    worker_spend(self, 10);
  }
  return (adjacency_lists){first, list};
}

/* Lists that are read point by point deal each point to its neighbours in increasing order. */
adjacency_lists adjacency_create(worker *self, edge_list edges) {
  arena *const pool = &self->scratch;
  const size_t points = (size_t)edges.points;
  int32_t *const first = arena_indices(pool, points + 1);
  neighbour *const list = arena_take(pool, 2 * (size_t)edges.count, sizeof(neighbour));
  const arena_mark mark = arena_save(pool);
  const adjacency_lists unsorted = adjacency_in_any_order(self, edges);
  memcpy(first, unsorted.first, (points + 1) * sizeof(int32_t));
  int32_t *const next = arena_copy(pool, first, points, sizeof(int32_t));
  for (int32_t p = 0; p < edges.points; p++) {
    for (const neighbour *q = unsorted.list + first[p]; q < unsorted.list + first[p + 1]; q++) {
      const int32_t place = next[q->point]++;
      worker_require(self, place == first[q->point] || list[place - 1].point != p);
      list[place] = (neighbour){p, q->function_id};
    }
    worker_spend(self, 10 + 10 * (int64_t)(first[p + 1] - first[p]));
  }
  arena_restore(pool, mark);
  return (adjacency_lists){first, list};
}

/* Each triangle is counted from the end of most neighbours of its edges, so no hub's list is read
 * for each of its edges (Chiba and Nishizeki, 1985). */
double flag_triangle_count(worker *self, edge_list edges) {
  const arena_mark mark = arena_save(&self->scratch);
  const adjacency_lists near = adjacency_in_any_order(self, edges);
  const int32_t *const first = near.first;
  int32_t *const seen_from = arena_nones(&self->scratch, (size_t)edges.points);
  int64_t thrice = 0;
  for (int32_t p = 0; p < edges.points; p++) {
    const int32_t degree = first[p + 1] - first[p];
    for (int32_t i = first[p]; i < first[p + 1]; i++) {
      seen_from[near.list[i].point] = p;
    }
    for (int32_t i = first[p]; i < first[p + 1]; i++) {
      const int32_t q = near.list[i].point;
      const int32_t length = first[q + 1] - first[q];
      for (int32_t j = 0; j < length && (length < degree || (length == degree && q < p)); j++) {
        thrice += seen_from[near.list[first[q] + j].point] == p;
      }
      worker_spend(self, 10 + (length <= degree ? length : 0));
    }
  }
  arena_restore(&self->scratch, mark);
  return (double)thrice / 3;
}

/* The simplices of one dimension, in lexicographic order. So those that extend one simplex of the
 * layer below by a later point are consecutive. */
typedef struct {
  int32_t size; /* points per simplex */
  buffer last;  /* per simplex: its last point */
  buffer faces, functions;
  int32_t *first_child; /* per simplex of the layer below, and once more */
} clique_layer;

static int32_t find_child(const clique_layer *children, int32_t parent, int32_t point) {
  const int32_t *const last = children->last.data;
  int32_t low = children->first_child[parent];
  int32_t length = children->first_child[parent + 1] - low;
  for (; length > 1; length -= length / 2) {
    low += last[low + length / 2] <= point ? length / 2 : 0;
  }
  return length == 1 && last[low] == point ? low : NONE;
}

static clique_layer list_edges(worker *self, edge_list edges) {
  const adjacency_lists near = adjacency_create(self, edges);
  clique_layer made = {.size = 2};
  made.first_child = arena_zeros(&self->scratch, (size_t)edges.points + 1, sizeof(int32_t));
  for (int32_t p = 0; p < edges.points; p++) {
    for (const neighbour *q = near.list + near.first[p]; q < near.list + near.first[p + 1]; q++) {
      if (q->point > p) {
        buffer_add_index(self, &made.last, q->point);
        buffer_add_index(self, &made.faces, q->point);
        buffer_add_index(self, &made.faces, p);
        buffer_add_index(self, &made.functions, q->function_id);
      }
    }
    made.first_child[p + 1] = made.last.count;
    worker_spend(self, 10 + 10 * (int64_t)(near.first[p + 1] - near.first[p]));
  }
  return made;
}

/* Face j lacks point j, and the functions are the edges in colexicographic order. So the last face
 * has the first functions. The face before it has the new point's edges, but for the one to the
 * point that it lacks, which is the last function of the first face. */
static void add_clique(worker *self, const clique_layer *below, const int32_t *face, int32_t point,
                       clique_layer *made) {
  const size_t size = (size_t)below->size;
  const size_t known = size * (size - 1) / 2;
  const int32_t *const functions = below->functions.data;
  int32_t *const own = buffer_add(self, &made->functions, known + size, sizeof(int32_t));
  memcpy(own, functions + (size_t)face[size] * known, known * sizeof(int32_t));
  memcpy(own + known, functions + ((size_t)face[size - 1] + 1) * known - (size - 1),
         (size - 1) * sizeof(int32_t));
  own[known + size - 1] = functions[((size_t)face[0] + 1) * known - 1];
  memcpy(buffer_add(self, &made->faces, size + 1, sizeof(int32_t)), face,
         (size + 1) * sizeof(int32_t));
  buffer_add_index(self, &made->last, point);
}

/* A simplex is extended by the points that extend all its faces. Those of its first face are tried,
 * which are the later neighbours of its last point at most. */
static clique_layer extend(worker *self, const clique_layer *below) {
  const int32_t size = below->size;
  clique_layer made = {.size = size + 1};
  made.first_child = arena_zeros(&self->scratch, (size_t)below->last.count + 1, sizeof(int32_t));
  int32_t *const face = arena_indices(&self->scratch, (size_t)size + 1);
  const int32_t *const last = below->last.data;
  for (int32_t s = 0; s < below->last.count; s++) {
    const int32_t *const own = (const int32_t *)below->faces.data + (size_t)s * (size_t)size;
    for (face[0] = below->first_child[own[0]]; face[0] < below->first_child[own[0] + 1];
         face[0]++) {
      int32_t j = 1;
      while (j < size && (face[j] = find_child(below, own[j], last[face[0]])) != NONE) {
        j++;
      }
      face[size] = s;
      if (j == size) {
        add_clique(self, below, face, last[face[0]], &made);
      }
      worker_spend(self, 30);
    }
    made.first_child[s + 1] = made.last.count;
  }
  /* Its column while it is reduced. */
  worker_expect(self, 100.0 * made.last.count);
  return made;
}

static layer finish_layer(worker *self, clique_layer *cliques) {
  const int32_t size = cliques->size;
  layer made = {cliques->last.count, size, size * (size - 1) / 2, NULL, NULL};
  made.faces =
      arena_copy(&self->stack, cliques->faces.data, (size_t)cliques->faces.count, sizeof(int32_t));
  made.functions = arena_copy(&self->stack, cliques->functions.data,
                              (size_t)cliques->functions.count, sizeof(int32_t));
  buffer_free(self, &cliques->last);
  buffer_free(self, &cliques->faces);
  buffer_free(self, &cliques->functions);
  return made;
}

complex flag_complex(worker *self, edge_list edges, int32_t dimension) {
  const arena_mark mark = arena_save(&self->scratch);
  layer *const layers = arena_take(&self->stack, (size_t)dimension + 1, sizeof(layer));
  layers[0] = (layer){edges.points, 0, 1, NULL, arena_sequence(&self->stack, edges.points)};
  clique_layer current = list_edges(self, edges);
  for (int32_t q = 1; q <= dimension; q++) {
    const clique_layer next = q < dimension ? extend(self, &current) : (clique_layer){0};
    layers[q] = finish_layer(self, &current);
    current = next;
  }
  arena_restore(&self->scratch, mark);
  return (complex){dimension + 1, layers};
}
