/* A Gaussian kernel is a product over the axes. So a point takes one exponential for each tick, and
 * then one multiplication and addition for each grid point within its reach. */
#include "estimators/estimator.h"

#include <math.h>

/* So many points are added in one pass over the grid, which is then read and written less often. */
enum { POINTS_AT_ONCE = 4 };

static const double SQUARE_ROOT_OF_TWO_PI = 2.5066282746310005024;

/* The kernels of some points along one axis, and the ticks at which any is not zero. */
typedef struct {
  double *factor[POINTS_AT_ONCE];
  int32_t first, end;
} axis_kernels;

static void add_kernel(const sample_grid *grid, int32_t axis, double centre, double bandwidth,
                       kernel_rule rule, double *factor, axis_kernels *all) {
  const double *const ticks = grid->ticks[axis];
  int32_t first = 0;
  int32_t end = grid->extent[axis];
  while (first < end && !(ticks[first] - centre >= -rule.reach * bandwidth)) {
    first++;
  }
  while (end > first && !(ticks[end - 1] - centre <= rule.reach * bandwidth)) {
    end--;
  }
  const double step =
      end - first > 1 ? (ticks[end - 1] - ticks[first]) / (end - first - 1) / bandwidth : 0;
  const double decay = rule.stride > 1 ? exp(-step * step) : 0;
  for (int32_t start = first; start < end; start += rule.stride) {
    const double z = (ticks[start] - centre) / bandwidth;
    double ratio = rule.stride > 1 ? exp(-step * (z + 0.5 * step)) : 0;
    factor[start] = exp(-0.5 * z * z) / SQUARE_ROOT_OF_TWO_PI / bandwidth;
    for (int32_t i = start + 1; i < end && i - start < rule.stride; i++) {
      factor[i] = factor[i - 1] * ratio;
      ratio *= decay;
    }
  }
  if (first < end) {
    all->first = first < all->first ? first : all->first;
    all->end = end > all->end ? end : all->end;
  }
}

/* Two at a time, which compilers turn into vector instructions at their usual settings. */
static void add_to_row(const axis_kernels *along, const double scale[POINTS_AT_ONCE],
                       double *restrict row) {
  const double *restrict const a = along->factor[0];
  const double *restrict const b = along->factor[1];
  const double *restrict const c = along->factor[2];
  const double *restrict const d = along->factor[3];
  const double s[POINTS_AT_ONCE] = {scale[0], scale[1], scale[2], scale[3]};
  const size_t end = (size_t)along->end;
  size_t i = (size_t)along->first;
  for (; i + 1 < end; i += 2) {
    const double sum[2] = {
        row[i] + ((s[0] * a[i] + s[1] * b[i]) + (s[2] * c[i] + s[3] * d[i])),
        row[i + 1] + ((s[0] * a[i + 1] + s[1] * b[i + 1]) + (s[2] * c[i + 1] + s[3] * d[i + 1]))};
    row[i] = sum[0];
    row[i + 1] = sum[1];
  }
  if (i < end) {
    row[i] += (s[0] * a[i] + s[1] * b[i]) + (s[2] * c[i] + s[3] * d[i]);
  }
}

static void add_products(worker *self, const sample_grid *grid, const axis_kernels kernels[3],
                         const double weight[POINTS_AT_ONCE], double *values) {
  for (int32_t z = kernels[2].first; z < kernels[2].end; z++) {
    for (int32_t y = kernels[1].first; y < kernels[1].end; y++) {
      double scale[POINTS_AT_ONCE];
      for (int32_t k = 0; k < POINTS_AT_ONCE; k++) {
        scale[k] = weight[k] * kernels[2].factor[k][z] * kernels[1].factor[k][y];
      }
      add_to_row(&kernels[0], scale,
                 values +
                     ((size_t)z * (size_t)grid->extent[1] + (size_t)y) * (size_t)grid->extent[0]);
    }
    worker_spend(self, (int64_t)grid->extent[0] * grid->extent[1]);
  }
}

void kde_add(worker *self, const sample_grid *grid, const sample_points *sample,
             const double *weight, const double *bandwidth, kernel_rule rule, double *values) {
  const arena_mark mark = arena_save(&self->scratch);
  axis_kernels kernels[3];
  for (int32_t a = 0; a < 3; a++) {
    for (int32_t k = 0; k < POINTS_AT_ONCE; k++) {
      kernels[a].factor[k] = arena_take(&self->scratch, (size_t)grid->extent[a], sizeof(double));
    }
  }
  for (int32_t next = 0; next < sample->count;) {
    double own[POINTS_AT_ONCE] = {0};
    for (int32_t a = 0; a < 3; a++) {
      kernels[a].first = a < grid->axes ? grid->extent[a] : 0;
      kernels[a].end = a >= grid->axes;
      for (int32_t k = 0; k < POINTS_AT_ONCE; k++) {
        memset(kernels[a].factor[k], 0, (size_t)grid->extent[a] * sizeof(double));
        kernels[a].factor[k][0] = a >= grid->axes;
      }
    }
    for (int32_t k = 0; k < POINTS_AT_ONCE && next < sample->count; next++) {
      for (int32_t a = 0; weight[next] != 0 && a < grid->axes; a++) {
        add_kernel(grid, a, sample->column[a][next], bandwidth[a], rule, kernels[a].factor[k],
                   &kernels[a]);
        worker_spend(self, 10 * (int64_t)grid->extent[a]);
      }
      own[k] = weight[next];
      k += weight[next] != 0;
    }
    add_products(self, grid, kernels, own, values);
  }
  arena_restore(&self->scratch, mark);
}
