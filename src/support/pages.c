#include "support/posix.h"

#include "support/pages.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

/* A multiple of every usual page size. */
enum { SMALL_PAGES = 1 << 16 };

typedef struct {
  char *start;
  size_t bytes;
} byte_range;

static byte_range aligned_part(byte_range whole, size_t unit) {
  const size_t skip = pages_to_boundary(whole.start, unit);
  return whole.bytes < skip + unit
             ? (byte_range){whole.start, 0}
             : (byte_range){whole.start + skip, (whole.bytes - skip) / unit * unit};
}

void pages_prefer_huge(void *memory, size_t bytes) {
  const byte_range inside = aligned_part((byte_range){memory, bytes}, HUGE_PAGE);
  if (inside.bytes > 0) {
#ifdef MADV_HUGEPAGE
    madvise(inside.start, inside.bytes, MADV_HUGEPAGE);
#endif
  }
}

/* Memory that is being reused is mapped already, and one page tells that for far less. */
static void map_now(byte_range part) {
  const byte_range inside = aligned_part(part, SMALL_PAGES);
  if (inside.bytes > 0) {
#ifdef MADV_POPULATE_WRITE
    unsigned char mapped = 0;
    if (mincore(inside.start + inside.bytes - SMALL_PAGES, 1, &mapped) == 0 && !(mapped & 1)) {
      madvise(inside.start, inside.bytes, MADV_POPULATE_WRITE);
    }
#endif
  }
}

void pages_prepare(void *memory, size_t bytes) {
  const byte_range huge = aligned_part((byte_range){memory, bytes}, HUGE_PAGE);
  const size_t before = (size_t)(huge.start - (char *)memory);
  pages_prefer_huge(memory, bytes);
  map_now((byte_range){memory, before});
  map_now((byte_range){huge.start + huge.bytes, bytes - before - huge.bytes});
}
