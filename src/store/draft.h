/* A tree while it is written, from the leaves up.
 *
 * The open node is a stack of pieces and a stack of cuts. To make a cut, note the stacks' heights,
 * write one side, note them again, write the other side, and call draft_join(). Generators are
 * indices into the base simplex's table until draft_finish(). A zeroed draft is empty. */
#ifndef PDBUNDLE_DRAFT_H
#define PDBUNDLE_DRAFT_H

#include "complex/complex.h"
#include "store/tree.h"
#include "support/buffer.h"

typedef struct {
  int32_t first, second;
} generator_pair;

typedef struct {
  int32_t pieces, cuts;
} draft_height;

typedef struct {
  buffer open_pieces, open_cuts; /* of the nodes still being written */
  buffer pieces, cuts;           /* of finished nodes */
} draft;

static inline draft_height draft_now(const draft *work) {
  return (draft_height){work->open_pieces.count, work->open_cuts.count};
}

static inline void draft_add_piece(worker *self, draft *work, int32_t birth, int32_t death) {
  *(generator_pair *)buffer_add(self, &work->open_pieces, 1, sizeof(generator_pair)) =
      (generator_pair){birth, death};
}

/* Turns all above the first height into a cut, whose second side starts at the second height.
 *
 * It first lifts into the open node the pieces that both sides share, where `twin` says which
 * generators count as one. A cut that then separates nothing is left out. */
void draft_join(worker *self, draft *work, generator_pair cut, const draft_height start[2],
                const int32_t *twin);

/* Moves all of another draft into this one's open node. */
void draft_absorb(worker *self, draft *work, draft *other);

/* Makes the open node the root of a tree on the job's heap, and empties the draft. */
tree draft_finish(worker *self, draft *work, const generators *table);

#endif
