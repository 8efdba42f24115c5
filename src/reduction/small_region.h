/* A segment or a polygon, with the order of up to 64 functions at its corners as sets of bits.
 *
 * A new corner lies between two old ones, so it has their order except for the pairs that cross
 * between them. Only those are compared, and nothing else needs its exact place. */
#ifndef PDBUNDLE_SMALL_REGION_H
#define PDBUNDLE_SMALL_REGION_H

#include "reduction/region_split.h"
#include "support/bits.h"

enum { SMALL_LIMIT = 64 };

/* A bit for each function, row or column. */
typedef uint64_t bit_set;

typedef struct {
  worker *self;
  int32_t width, count;
  bool reversed;
  const corner *line[2]; /* as in a region */
  const double *values[SMALL_LIMIT];
} small_functions;

typedef struct {
  double weight[3]; /* rounded, for choices only */
  uint8_t rank[SMALL_LIMIT];
  bit_set no_later[]; /* per function: those that are no later here */
} small_corner;

typedef struct {
  small_corner *corner;
  const plane *facet; /* of a polygon: from this corner to the next */
} small_vertex;

typedef struct {
  int32_t count;
  const small_vertex *vertex;
} small_region;

/* These two work in the stack arena. */
small_region small_region_create(const small_functions *all, const region *area,
                                 const ranking *ranks);

/* The first side is where the first function is no later. The new corners know only the order of
 * the `used` functions. */
void small_region_cut(const small_functions *all, small_region whole, bit_set used,
                      function_pair cut, small_region side[2]);

/* Sets for each used function those that are surely no later, and the sum of its ranks. */
static inline void small_region_order(small_region area, bit_set used, bit_set *no_later,
                                      uint32_t *rank_sum) {
  for (bit_set rest = used; rest != 0; rest &= rest - 1) {
    const int32_t f = bits_lowest(rest);
    bit_set sure = used;
    uint32_t sum = 0;
    for (int32_t i = 0; i < area.count; i++) {
      sure &= area.vertex[i].corner->no_later[f];
      sum += area.vertex[i].corner->rank[f];
    }
    no_later[f] = sure;
    rank_sum[f] = sum;
  }
}

/* As region_balance(). */
double small_region_balance(const small_functions *all, small_region area, function_pair cut);

#endif
