/* Templates that share their parts. A template is a binary trie from birth cells to pieces, and
 * equal tries are stored once. So a template costs only its difference from one already known, two
 * are equal if their numbers are, and comparing them takes time in their difference. */
#ifndef PDBUNDLE_TEMPLATES_H
#define PDBUNDLE_TEMPLATES_H

#include "store/draft.h"

/* Template 0 is empty. */
typedef struct {
  worker *self;
  int32_t depth;
  buffer nodes; /* two children, or at the last level a birth and a death */
  int32_t *slots;
  size_t slot_count;
} template_store;

template_store templates_create(worker *self, int32_t cells);

/* The template with one cell's piece replaced. A birth of NONE removes the piece. */
int32_t template_set(template_store *store, int32_t template_id, int32_t cell, function_pair piece);
int32_t template_common(template_store *store, int32_t a, int32_t b);

/* Adds to the draft the pieces of `whole` that its subset `part` lacks. */
void template_write_rest(const template_store *store, int32_t whole, int32_t part, draft *out);

#endif
