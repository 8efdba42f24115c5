/* The entry point for distances between diagrams. The arguments `birth` and `death` hold diagram
 * after diagram, each from its `start`. `first` and `second` say which pairs to compare. */
#include "entries.h"

#include <math.h>

#include "distance/distance.h"

typedef struct {
  const double *birth, *death;
  const int32_t *start, *first, *second;
  double power, tolerance, exact_limit;
  double *result;
} distance_request;

static bar_list diagram_at(const distance_request *with, int32_t index) {
  const int32_t start = with->start[index];
  return (bar_list){with->start[index + 1] - start, with->birth + start, with->death + start};
}

static void compare_pair(worker *self, void *context, int64_t pair) {
  const distance_request *const with = context;
  with->result[pair] = diagram_distance(self, diagram_at(with, with->first[pair]),
                                        diagram_at(with, with->second[pair]), with->power,
                                        with->tolerance, with->exact_limit);
  worker_advance(self, 1);
}

void run_distances(const call *current) {
  worker *const self = current->self;
  SEXP given = current->arguments;
  const size_t bars = (size_t)XLENGTH(typed_field(self, given, "birth", REALSXP));
  const size_t pairs = (size_t)XLENGTH(typed_field(self, given, "first", INTSXP));
  distance_request with = {.birth = reals_field(self, given, "birth", bars),
                           .death = reals_field(self, given, "death", bars),
                           .start = INTEGER_RO(typed_field(self, given, "start", INTSXP)),
                           .first = integers_field(self, given, "first", pairs),
                           .second = integers_field(self, given, "second", pairs),
                           .power = real_field(self, given, "power"),
                           .tolerance = real_field(self, given, "tolerance"),
                           .exact_limit = real_field(self, given, "exact_limit")};
  /* A damaged bundle can give any numbers. */
  for (size_t i = 0; i < bars; i++) {
    worker_require(self, fabs(with.birth[i]) < 4e307 && with.birth[i] <= with.death[i] &&
                             (with.death[i] < 4e307 || with.death[i] == INFINITY));
  }
  with.result = call_reals_in(current, current->holder, 0, pairs);
  worker_for(self, (int64_t)pairs, compare_pair, &with);
}
