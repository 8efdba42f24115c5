/* Stable sorts. Unlike qsort() they give one result on every system, and can be cancelled. */
#ifndef PDBUNDLE_SORT_H
#define PDBUNDLE_SORT_H

#include "support/job.h"

typedef struct {
  uint64_t key;
  int32_t item;
} keyed;

void sort_keyed(worker *self, keyed *list, int32_t count);

/* Negative, zero or positive as item a comes before, with or after item b. */
typedef int32_t (*comparison)(void *context, int32_t a, int32_t b);

void sort_items(worker *self, int32_t *items, int32_t count, comparison compare, void *context);

/* The indices below count, in the order of the comparison. They live in the scratch arena. */
int32_t *sort_order(worker *self, int32_t count, comparison compare, void *context);

#endif
