#include "split/image.h"

#include "complex/tiling.h"
#include "split/degrees.h"
#include "split/remnant.h"
#include "store/finish.h"

enum { TILE_PIXELS = 20000 };

typedef struct {
  const filtration *input;
  int32_t simplex, degrees;
  tiling tiles;
  const homology *bases;
  draft *drafts;     /* degree by degree, then tile by tile; their generators are cell numbers */
  remnant *remnants; /* likewise */
  tree *trees;
} picture;

/* Some pixels, ranked at the vertices of the base simplex. */
typedef struct {
  generators table;
  const int32_t *twin;
  ranking ranks;
  region area;
} sample;

static sample take_sample(worker *self, const picture *image, const int32_t *cell, int32_t count) {
  sample made = {.table =
                     filtration_some_generators(self, image->input, image->simplex, cell, count)};
  int32_t *const twin = arena_indices(&self->stack, (size_t)made.table.count);
  made.twin = twin;
  made.ranks = ranking_at_vertices(self, &made.table, twin);
  made.area = region_of_simplex(&self->stack, made.table.width);
  return made;
}

static bool is_dual(const picture *image, int64_t degree) {
  return degree > 0 && degree + 1 == image->tiles.whole.axes;
}

static ranking ranks_in_degree(worker *self, const picture *image, const sample *pixels,
                               int64_t degree) {
  return is_dual(image, degree) ? ranking_reversed(&self->stack, &pixels->ranks) : pixels->ranks;
}

typedef struct {
  const picture *image;
  int32_t index;
  lattice grid;
  sample pixels;
} tile_work;

static degree_input cells_of_tile(worker *self, const tile_work *part, const ranking *ranks,
                                  int32_t degree) {
  const bool dual = is_dual(part->image, degree);
  degree_input given = {0};
  if (part->index == 0) {
    given.essential = part->image->bases[degree];
  }
  if (degree == 0 || dual) {
    const basin_graph graph = cubical_basins(self, &part->grid, ranks, dual);
    given.rows = graph.basins;
    given.columns = graph.passes;
  } else if (degree < part->grid.axes) {
    given.rows = cubical_layer(self, &part->grid, degree);
    given.columns = cubical_layer(self, &part->grid, degree + 1);
  }
  return given;
}

static void solve_tile_degree(worker *self, void *context, int64_t degree) {
  const tile_work *const part = context;
  const sample *const pixels = &part->pixels;
  const ranking ranks = ranks_in_degree(self, part->image, pixels, degree);
  const degree_input given = cells_of_tile(self, part, &ranks, (int32_t)degree);
  const block problem = first_block(self, &given, &ranks);
  for (int32_t r = 0; part->grid.seams != 0 && r < given.rows.count; r++) {
    problem.rows[r].name = cubical_is_on_seam(&part->grid, &given.rows, r) ? r : NONE;
  }
  draft own = {0};
  remnant rest = {0};
  const family common = {&pixels->table, pixels->twin, is_dual(part->image, degree)};
  const setting place = {&common, &pixels->area, 0, &own};
  buffer knots = simplify(self, &place, problem, NULL);
  knot *const list = knots.data;
  int32_t kept = 0;
  for (int32_t i = 0; i < knots.count; i++) {
    if (list[i].shared) {
      remnant_add(self, &rest, &list[i].problem, &given.rows, &pixels->table);
    } else {
      list[kept++] = list[i];
    }
  }
  knots.count = kept;
  solve_knots(self, &place, &knots);
  draft_rename(&own, &pixels->table);
  const int64_t slot = degree * part->image->tiles.count + part->index;
  part->image->drafts[slot] = own;
  part->image->remnants[slot] = rest;
}

static void solve_tile(worker *self, void *context, int64_t index) {
  const picture *const image = context;
  const tile box = tiling_tile(&self->stack, &image->tiles, (int32_t)index);
  tile_work part = {image, (int32_t)index, box.grid,
                    take_sample(self, image, box.cell, box.grid.pixels)};
  worker_for(self, image->degrees, solve_tile_degree, &part);
}

static draft solve_remnants(worker *self, const picture *image, int64_t degree) {
  const arena_mark mark = arena_save(&self->stack);
  const int32_t count = image->tiles.count;
  quilt whole = remnants_join(self, image->remnants + degree * count, count);
  draft own = {0};
  if (whole.count > 0) {
    const sample pixels = take_sample(self, image, whole.cell, whole.count);
    whole.problem.ranks = ranks_in_degree(self, image, &pixels, degree);
    const family common = {&pixels.table, pixels.twin, is_dual(image, degree)};
    solve(self, &(setting){&common, &pixels.area, 0, &own}, &whole.problem, NULL);
    draft_rename(&own, &pixels.table);
  }
  arena_restore(&self->stack, mark);
  return own;
}

static void finish_degree(worker *self, void *context, int64_t degree) {
  const picture *const image = context;
  draft all = solve_remnants(self, image, degree);
  for (int32_t t = 0; t < image->tiles.count; t++) {
    draft_absorb(self, &all, &image->drafts[degree * image->tiles.count + t]);
  }
  image->trees[degree] = draft_finish_renamed(self, &all, image->input, image->simplex);
}

void build_image(worker *self, const filtration *input, int32_t simplex, int32_t degrees,
                 int32_t tile_pixels, tree *trees) {
  const arena_mark mark = arena_save(&self->stack);
  const lattice whole = lattice_of_image(input->extent);
  picture image = {.input = input, .simplex = simplex, .degrees = degrees, .trees = trees};
  image.tiles = tiling_of(&whole, tile_pixels > 0 ? tile_pixels : TILE_PIXELS);
  image.bases = point_homology(self, degrees);
  const size_t slots = (size_t)degrees * (size_t)image.tiles.count;
  image.drafts = arena_zeros(&self->stack, slots, sizeof(draft));
  image.remnants = arena_zeros(&self->stack, slots, sizeof(remnant));
  worker_for(self, image.tiles.count, solve_tile, &image);
  worker_for(self, degrees, finish_degree, &image);
  arena_restore(&self->stack, mark);
}
