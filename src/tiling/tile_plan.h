/* A large complex over one base simplex. Each smallest tile is solved as far as it can be alone,
 * and what some tiles leave is then solved as one larger tile, up to the whole. So work stays in
 * the processor's cache, threads share it evenly, and memory beyond the result follows the seams
 * and not the cells. */
#ifndef PDBUNDLE_TILE_PLAN_H
#define PDBUNDLE_TILE_PLAN_H

#include "complex/filtration.h"
#include "store/tree.h"
#include "tiling/shared_blocks.h"
#include "tiling/tile.h"

typedef struct stage stage;

typedef struct {
  const filtration *input;
  int32_t degrees;
  int32_t dual; /* the degree whose ranks are reversed, or NONE */
  tile whole;
  const void *layout; /* for the two functions */
  /* Calls stage_settle() on each degree of a smallest tile. */
  void (*solve_smallest)(worker *self, const stage *work);
  /* Names by their index those rows of a block that other tiles have too. */
  void (*name_shared)(const stage *work, int32_t degree, const row_key *keys, block *problem);
} mosaic;

/* One tile on one base simplex. */
struct stage {
  const mosaic *plan;
  int32_t simplex;
  tile box;
  const struct answers *out;
  int32_t index; /* among the tiles of `out` */
};

/* Some generators, ranked at the vertices of the base simplex. */
typedef struct {
  generators table;
  const int32_t *twin;
  ranking ranks;
} sample;

/* In the stack arena. The list of cell numbers has one more element, which is NONE. */
sample stage_sample(worker *self, const stage *work, const int32_t *cell, int32_t count);
ranking stage_ranks(worker *self, const stage *work, const sample *values, int32_t degree);

/* The block of one degree of a tile, whose generators are those of a sample. */
typedef struct {
  int32_t degree;
  const sample *values;
  block problem;
  const row_key *keys; /* per row */
  bool *cancelled;     /* as for block_cancel() */
  arena_mark spent;    /* the scratch arena goes back to this once the block is taken apart */
} tile_block;

/* Solves the knots that touch no seam, and leaves the others to a larger tile. */
void stage_settle(worker *self, const stage *work, tile_block given);

/* Sets a tree for each degree, on the job's heap. */
void mosaic_build(worker *self, const mosaic *plan, int32_t simplex, tree *trees);

#endif
