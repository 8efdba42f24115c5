/* A tree while it is written, from the leaves up.
 *
 * The open node is a stack of pieces and a stack of cuts. To make a cut, note the stacks' heights,
 * write one side, note them again, write the other side, and call draft_join(). Functions are
 * indices into a table until the draft is renamed or finished. A zeroed draft is empty. */
#ifndef PDBUNDLE_DRAFT_H
#define PDBUNDLE_DRAFT_H

#include "complex/complex.h"
#include "store/tree.h"
#include "support/buffer.h"

typedef struct {
  int32_t first, second;
} function_pair;

typedef struct {
  int32_t pieces, cuts;
} draft_height;

typedef struct {
  draft_height start, size; /* among the finished pieces and cuts */
} draft_node;

typedef struct {
  function_pair plane;
  draft_node side[2];
} draft_cut;

typedef struct {
  buffer open_pieces, open_cuts; /* of the nodes still being written */
  buffer pieces, cuts;           /* of finished nodes */
} draft;

static inline draft_height draft_now(const draft *work) {
  return (draft_height){work->open_pieces.count, work->open_cuts.count};
}

static inline void draft_add_piece(worker *self, draft *work, int32_t birth, int32_t death) {
  *(function_pair *)buffer_add(self, &work->open_pieces, 1, sizeof(function_pair)) =
      (function_pair){birth, death};
}

/* Turns all above the first height into a cut, whose second side starts at the second height.
 *
 * It first lifts into the open node the pieces that both sides share, where `first_equal` says
 * which functions count as one. A cut that then separates nothing is left out. */
void draft_join(worker *self, draft *work, function_pair cut, const draft_height start[2],
                const int32_t *first_equal);

/* Adds a cut with one piece on each side. */
static inline void draft_add_fork(worker *self, draft *work, function_pair cut,
                                  const function_pair piece[2]) {
  const int32_t first = work->pieces.count;
  memcpy(buffer_add(self, &work->pieces, 2, sizeof(function_pair)), piece,
         2 * sizeof(function_pair));
  *(draft_cut *)buffer_add(self, &work->open_cuts, 1, sizeof(draft_cut)) =
      (draft_cut){cut, {{{first, 0}, {1, 0}}, {{first + 1, 0}, {1, 0}}}};
}

/* Moves all of another draft into this one's open node. */
void draft_absorb(worker *self, draft *work, draft *other);

/* Replaces each function by its cell number, or by NONE if it is infinite. Drafts over different
 * tables may then absorb each other. */
void draft_rename(draft *work, const function_table *table);

/* Finishes the open node, and returns it. */
draft_node draft_close(worker *self, draft *work);
void draft_free(worker *self, draft *work);

#endif
