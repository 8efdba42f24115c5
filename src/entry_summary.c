/* Entry points that summarise a whole bundle. */
#include "entries.h"

#include "objects.h"
#include "summary/summary.h"

void run_mean(const call *current) {
  const selection wanted = read_selection(current);
  const statistic summary = read_statistic(current);
  const double *const share =
      reals_field(current->self, current->arguments, "share", (size_t)wanted.whole->base.count);
  summary_mean(current->self, wanted, &summary, share,
               call_reals_in(current, current->holder, 0,
                             (size_t)wanted.count * (size_t)summary.level_count));
}

/* For the first wanted degree. NULL if nothing beats the argument `known`. */
void run_maximum(const call *current) {
  const base space = read_bundle_base(current);
  const selection wanted = read_selection(current);
  maximum best = {.simplex = NONE,
                  .top = {.value = real_field(current->self, current->arguments, "known")}};
  summary_maximum(current->self, wanted, read_statistic(current).kind, &best);
  if (best.simplex != NONE) {
    SEXP result = call_result(current, (const char *[]){"value", "point", "inside", ""});
    *call_reals_in(current, result, 0, 1) = best.top.value;
    base_place(&space, best.simplex, best.top.weight,
               call_reals_in(current, result, 1, (size_t)space.axes));
    base_place(&space, best.simplex, best.inside,
               call_reals_in(current, result, 2, (size_t)space.axes));
  }
}
