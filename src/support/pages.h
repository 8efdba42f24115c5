/* Advice to the system about fresh memory, whose first touch can cost more than the work done on
 * it. The advice changes no byte, and where the system takes none these do nothing. */
#ifndef PDBUNDLE_PAGES_H
#define PDBUNDLE_PAGES_H

#include <stddef.h>
#include <stdint.h>

enum { HUGE_PAGE = 1 << 21 };

/* The bytes from here to the next multiple of the unit. */
static inline size_t pages_to_boundary(const void *memory, size_t unit) {
  return (unit - (uintptr_t)memory % unit) % unit;
}

/* Asks for huge pages wherever a whole one fits. */
void pages_prefer_huge(void *memory, size_t bytes);

/* For memory that is about to be filled: also maps, in one step each, the ends that huge pages
 * cannot cover. */
void pages_prepare(void *memory, size_t bytes);

#endif
