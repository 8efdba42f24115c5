/* Entry points that estimate a density or a distance to measure on a grid.
 *
 * Each image is a weighted sum of terms, from its `first_term` up to the next image's. A term has a
 * `sample`, a `share`, and a column of `smoothing`: its bandwidths or its mass. */
#include "entries.h"

#include <math.h>

#include "estimators/estimator.h"

/* Beyond the first reach, a kernel underflows. Beyond the second it is below 1e-17 of its peak. */
static const kernel_rule ESTIMATE_RULE = {37.5, 1};
static const kernel_rule BOOTSTRAP_RULE = {8.9, 32};

typedef enum { ESTIMATOR_KDE, ESTIMATOR_DTM } estimator_kind;

typedef struct {
  estimator_kind kind;
  sample_grid grid;
  int32_t sample_count, image_count, smoothing_count;
  sample_points *samples;
  kd_tree *trees;      /* per sample, for distances to measure */
  size_t *first_point; /* per sample and once more, among the points of all */
  const int32_t *first_term, *sample;
  const double *share, *smoothing;
  double **images;
  const int32_t *counts; /* per replicate: how often each point of all samples was drawn */
  double *deviations;
} estimate_request;

static sample_grid read_grid(worker *self, SEXP ticks) {
  worker_require(self, XLENGTH(ticks) >= 1 && XLENGTH(ticks) <= 3);
  sample_grid grid = {.axes = (int32_t)XLENGTH(ticks), .extent = {1, 1, 1}};
  for (int32_t a = 0; a < grid.axes; a++) {
    SEXP axis = VECTOR_ELT(ticks, a);
    worker_require(self, TYPEOF(axis) == REALSXP && XLENGTH(axis) > 0);
    grid.extent[a] = worker_narrow(self, (size_t)XLENGTH(axis));
    grid.ticks[a] = REAL_RO(axis);
  }
  worker_expect(self, 8.0 * grid.extent[0] * grid.extent[1] * grid.extent[2]);
  return grid;
}

static void read_samples(worker *self, SEXP list, estimate_request *with) {
  const size_t count = (size_t)XLENGTH(list);
  with->sample_count = worker_narrow(self, count);
  with->samples = arena_zeros(&self->stack, count, sizeof(sample_points));
  with->trees = arena_zeros(&self->stack, count, sizeof(kd_tree));
  with->first_point = arena_zeros(&self->stack, count + 1, sizeof(size_t));
  for (size_t s = 0; s < count; s++) {
    SEXP points = VECTOR_ELT(list, (R_xlen_t)s);
    worker_require(self, TYPEOF(points) == REALSXP && XLENGTH(points) >= with->grid.axes);
    sample_points *const own = &with->samples[s];
    own->count = worker_narrow(self, (size_t)XLENGTH(points)) / with->grid.axes;
    for (int32_t a = 0; a < with->grid.axes; a++) {
      own->column[a] = REAL_RO(points) + (size_t)a * (size_t)own->count;
    }
    with->first_point[s + 1] = with->first_point[s] + (size_t)own->count;
    if (with->kind == ESTIMATOR_DTM) {
      with->trees[s] = kd_tree_create(self, own->column, with->grid.axes, own->count);
    }
  }
}

static estimate_request read_request(const call *current) {
  static const char *const KINDS[] = {[ESTIMATOR_KDE] = "kde", [ESTIMATOR_DTM] = "dtm", ""};
  worker *const self = current->self;
  SEXP given = current->arguments;
  estimate_request with = {.kind = (estimator_kind)choice_field(self, given, "kind", KINDS)};
  with.grid = read_grid(self, typed_field(self, given, "ticks", VECSXP));
  read_samples(self, typed_field(self, given, "samples", VECSXP), &with);
  int32_t shape[2];
  with.smoothing = REAL_RO(matrix_field(self, given, "smoothing", REALSXP, shape));
  with.smoothing_count = shape[0];
  worker_require(self, shape[0] == (with.kind == ESTIMATOR_KDE ? with.grid.axes : 1));
  with.sample = integers_field(self, given, "sample", (size_t)shape[1]);
  with.share = reals_field(self, given, "share", (size_t)shape[1]);
  SEXP first = typed_field(self, given, "first_term", INTSXP);
  with.first_term = INTEGER_RO(first);
  with.image_count = (int32_t)XLENGTH(first) - 1;
  for (int32_t i = 0; i <= with.image_count; i++) {
    worker_require(self, with.first_term[i] >= 0 && with.first_term[i] <= shape[1]);
  }
  for (int32_t t = 0; t < shape[1]; t++) {
    worker_require(self, with.sample[t] >= 0 && with.sample[t] < with.sample_count);
  }
  return with;
}

/* Adds an image to `values`. With `counts`, it adds a replicate of the image, or for a density the
 * replicate's difference from it, in which the points that were drawn once have no part. */
static void add_image(worker *self, const estimate_request *with, int64_t image,
                      const int32_t *counts, double *values) {
  for (int32_t t = with->first_term[image]; t < with->first_term[image + 1]; t++) {
    const arena_mark mark = arena_save(&self->stack);
    const int32_t s = with->sample[t];
    const sample_points *const sample = &with->samples[s];
    const double *const setting = with->smoothing + (size_t)t * (size_t)with->smoothing_count;
    double *const weight = arena_take(&self->stack, (size_t)sample->count, sizeof(double));
    for (size_t i = 0; i < (size_t)sample->count; i++) {
      weight[i] = counts == NULL ? 1 : counts[with->first_point[s] + i];
    }
    switch (with->kind) {
    case ESTIMATOR_KDE:
      for (int32_t i = 0; i < sample->count; i++) {
        weight[i] = (weight[i] - (counts != NULL)) * with->share[t] / sample->count;
      }
      kde_add(self, &with->grid, sample, weight, setting,
              counts == NULL ? ESTIMATE_RULE : BOOTSTRAP_RULE, values);
      break;
    case ESTIMATOR_DTM:
      dtm_add(self, &with->grid, &with->trees[s], weight, *setting, with->share[t], values);
      break;
    }
    arena_restore(&self->stack, mark);
  }
}

static void estimate_image(worker *self, void *context, int64_t image) {
  const estimate_request *const with = context;
  memset(with->images[image], 0, sample_grid_size(&with->grid) * sizeof(double));
  add_image(self, with, image, NULL, with->images[image]);
  worker_advance(self, 1);
}

/* Returns a list of the images. */
void run_estimate(const call *current) {
  estimate_request with = read_request(current);
  const size_t count = (size_t)with.image_count;
  SEXP list = call_vector_in(current, current->holder, 0, VECSXP, count);
  with.images = arena_take(&current->self->stack, count, sizeof(double *));
  for (int32_t i = 0; i < with.image_count; i++) {
    with.images[i] = call_reals_in(current, list, i, sample_grid_size(&with.grid));
  }
  worker_for(current->self, with.image_count, estimate_image, &with);
}

static void measure_replicate(worker *self, void *context, int64_t index) {
  const estimate_request *const with = context;
  const int64_t image = index % with->image_count;
  const size_t replicate = (size_t)(index / with->image_count);
  const size_t size = sample_grid_size(&with->grid);
  double *const values = arena_zeros(&self->stack, size, sizeof(double));
  add_image(self, with, image, with->counts + replicate * with->first_point[with->sample_count],
            values);
  double greatest = 0;
  for (size_t i = 0; i < size; i++) {
    const double gap = fabs(values[i] - (with->kind == ESTIMATOR_KDE ? 0 : with->images[image][i]));
    greatest = gap > greatest ? gap : greatest;
  }
  with->deviations[index] = greatest;
  worker_advance(self, 1);
}

/* For each column of `counts` and each of the `images`, the greatest change of a value. */
void run_bootstrap(const call *current) {
  worker *const self = current->self;
  estimate_request with = read_request(current);
  int32_t shape[2];
  with.counts = INTEGER_RO(matrix_field(self, current->arguments, "counts", INTSXP, shape));
  SEXP images = typed_field(self, current->arguments, "images", VECSXP);
  worker_require(self, (size_t)shape[0] == with.first_point[with.sample_count] &&
                           XLENGTH(images) == with.image_count);
  with.images = arena_take(&self->stack, (size_t)with.image_count, sizeof(double *));
  for (int32_t i = 0; i < with.image_count; i++) {
    SEXP image = VECTOR_ELT(images, i);
    worker_require(self, TYPEOF(image) == REALSXP &&
                             (size_t)XLENGTH(image) == sample_grid_size(&with.grid));
    with.images[i] = REAL(image);
  }
  const size_t count = (size_t)shape[1] * (size_t)with.image_count;
  with.deviations = call_reals_in(current, current->holder, 0, count);
  worker_for(self, (int64_t)count, measure_replicate, &with);
}
