/* Solving a large complex over one base simplex in tiles.
 *
 * Each smallest tile is simplified alone. Its independent blocks that touch no seam are solved at
 * once. The other blocks of about eight neighbouring tiles are merged, and treated as the block of
 * one larger tile, and so on up to the whole complex. So work stays in the processor's cache,
 * threads share it evenly, and memory beyond the result grows with the seams and not the cells. */
#ifndef PDBUNDLE_TILE_PLAN_H
#define PDBUNDLE_TILE_PLAN_H

#include "complex/filtration.h"
#include "store/draft.h"
#include "tiling/shared_blocks.h"
#include "tiling/tile.h"

typedef struct tile_task tile_task;

typedef struct {
  const filtration *input;
  int32_t degrees;
  int32_t dual; /* the degree whose ranks are reversed, or NONE */
  tile whole;
  const void *layout; /* what the two callbacks know of the tiles */
  /* Builds the block of each degree of a smallest tile, and calls tile_task_solve() on each. It may
   * run on any thread, beside other tiles, and may leave memory in the stack arena. */
  void (*solve_smallest)(worker *self, const tile_task *work);
  /* Marks each row of a block that another tile has too, by setting its name to its index. `keys`
   * has a key for each row, which is NONE for a row that no smaller tile shared. */
  void (*name_shared)(const tile_task *work, int32_t degree, const row_key *keys, block *problem);
} tile_plan;

/* One tile on one base simplex. */
struct tile_task {
  const tile_plan *plan;
  int32_t simplex;
  tile box;
  const struct tile_results *out;
  int32_t index; /* among the tiles of `out` */
};

/* Some functions, ranked at the vertices of the base simplex. */
typedef struct {
  function_table table;
  const int32_t *first_equal;
  ranking ranks;
} ranked_functions;

/* In the stack arena. The list of cell numbers has one more element, which is NONE. */
ranked_functions tile_task_functions(worker *self, const tile_task *work, const int32_t *cell,
                                     int32_t count);
ranking tile_task_ranks(worker *self, const tile_task *work, const ranked_functions *values,
                        int32_t degree);

/* The block of one degree of a tile, and the functions of its cells. */
typedef struct {
  int32_t degree;
  const ranked_functions *values;
  block problem;
  const row_key *keys; /* per row */
  bool *paired;        /* as for block_remove_apparent_pairs() */
  arena_mark spent;    /* the scratch arena goes back to this once the block is taken apart */
} tile_block;

/* Solves the independent blocks that touch no seam, and leaves the others to a larger tile. */
void tile_task_solve(worker *self, const tile_task *work, tile_block given);

/* Adds the answer of each degree to a draft, with cell numbers for functions. */
void tile_plan_solve(worker *self, const tile_plan *plan, int32_t simplex, draft *drafts);

/* Sets a tree for each degree, on the job's heap. */
void tile_plan_build(worker *self, const tile_plan *plan, int32_t simplex, tree *trees);

#endif
