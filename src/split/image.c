#include "split/image.h"

#include "complex/tiling.h"
#include "split/degrees.h"
#include "split/remnant.h"
#include "store/finish.h"

/* The most pixels of a smallest tile, and how many times as many those of the next size have. */
enum { TILE_PIXELS = 20000, GROWTH = 8 };

typedef struct {
  const filtration *input;
  int32_t simplex, degrees;
  tiling tiles;
  const homology *bases;
} picture;

/* The answer of some tiles, degree by degree and then tile by tile. The drafts are renamed. */
typedef struct {
  int32_t count;
  draft *drafts;
  remnant *remnants;
} answers;

static answers no_answers(arena *pool, const picture *image, int32_t count) {
  const size_t slots = (size_t)image->degrees * (size_t)count;
  return (answers){count, arena_zeros(pool, slots, sizeof(draft)),
                   arena_zeros(pool, slots, sizeof(remnant))};
}

/* Some pixels, ranked at the vertices of the base simplex. */
typedef struct {
  generators table;
  const int32_t *twin;
  ranking ranks;
} sample;

static sample take_sample(worker *self, const picture *image, const int32_t *cell, int32_t count) {
  sample made = {.table =
                     filtration_some_generators(self, image->input, image->simplex, cell, count)};
  int32_t *const twin = arena_indices(&self->stack, (size_t)made.table.count);
  made.twin = twin;
  made.ranks = ranking_at_vertices(self, &made.table, twin);
  return made;
}

typedef struct {
  const picture *image;
  tile box;
  const answers *out;
  int32_t index;  /* among the tiles of `out` */
  sample pixels;  /* of a smallest tile */
  answers inside; /* of the parts of a larger one */
} tile_work;

static bool is_dual(const picture *image, int64_t degree) {
  return degree > 0 && degree + 1 == image->tiles.image.axes;
}

static ranking ranks_in_degree(worker *self, const picture *image, const sample *pixels,
                               int64_t degree) {
  return is_dual(image, degree) ? ranking_reversed(&self->stack, &pixels->ranks) : pixels->ranks;
}

/* Solves the knots of a tile's block that touch no seam, and leaves the others as its remnant. */
static draft *settle(worker *self, const tile_work *work, int64_t degree, const sample *pixels,
                     const block *problem, const cube *cubes) {
  for (int32_t r = 0; r < problem->boundary.row_count; r++) {
    if (cubes[r].first != NONE && tile_shares(&work->box, cubes[r].first, cubes[r].last)) {
      problem->rows[r].name = r;
    }
  }
  draft own = {0};
  remnant rest = {0};
  const family common = {&pixels->table, pixels->twin, is_dual(work->image, degree)};
  const region area = region_of_simplex(&self->stack, pixels->table.width);
  const setting place = {&common, &area, 0, &own};
  buffer knots = simplify(self, &place, *problem, NULL);
  knot *const list = knots.data;
  int32_t kept = 0;
  for (int32_t i = 0; i < knots.count; i++) {
    if (list[i].shared) {
      remnant_add(self, &rest, &list[i].problem, cubes, &pixels->table);
    } else {
      list[kept++] = list[i];
    }
  }
  knots.count = kept;
  solve_knots(self, &place, &knots);
  draft_rename(&own, &pixels->table);
  const int64_t slot = degree * work->out->count + work->index;
  work->out->remnants[slot] = rest;
  work->out->drafts[slot] = own;
  return &work->out->drafts[slot];
}

static degree_input cells_of_tile(worker *self, const tile_work *work, const ranking *ranks,
                                  int32_t degree) {
  const lattice *const grid = &work->box.grid;
  const bool dual = is_dual(work->image, degree);
  degree_input given = {0};
  if (generator_cell(&work->pixels.table, 0) == 0) { /* one tile holds what never dies */
    given.essential = work->image->bases[degree];
  }
  if (degree == 0 || dual) {
    const basin_graph graph = cubical_basins(self, grid, ranks, dual);
    given.rows = graph.basins;
    given.columns = graph.passes;
  } else if (degree < grid->axes) {
    given.rows = cubical_layer(self, grid, degree);
    given.columns = cubical_layer(self, grid, degree + 1);
    given.left_out = cubical_drains(self, grid, ranks, &given.rows);
  }
  return given;
}

static void solve_pixels(worker *self, void *context, int64_t degree) {
  const tile_work *const work = context;
  const generators *const table = &work->pixels.table;
  const ranking ranks = ranks_in_degree(self, work->image, &work->pixels, degree);
  const degree_input given = cells_of_tile(self, work, &ranks, (int32_t)degree);
  cube *const cubes = arena_take(&self->stack, (size_t)given.rows.count, sizeof(cube));
  for (int32_t r = 0, kept = 0; r < given.rows.count; r++) {
    const int32_t *const pixel = layer_generators(&given.rows, r);
    cubes[kept] = (cube){generator_cell(table, pixel[0]),
                         generator_cell(table, pixel[given.rows.generator_count - 1])};
    kept += given.left_out == NULL || !given.left_out[r];
  }
  const block problem = first_block(self, &given, &ranks);
  settle(self, work, degree, &work->pixels, &problem, cubes);
}

static void solve_remnants(worker *self, void *context, int64_t degree) {
  const tile_work *const work = context;
  const answers *const parts = &work->inside;
  quilt whole = remnants_join(self, parts->remnants + degree * parts->count, parts->count);
  const sample pixels = take_sample(self, work->image, whole.cell, whole.count);
  whole.problem.ranks = ranks_in_degree(self, work->image, &pixels, degree);
  draft *const all = settle(self, work, degree, &pixels, &whole.problem, whole.cubes);
  for (int32_t t = 0; t < parts->count; t++) {
    draft_absorb(self, all, &parts->drafts[degree * parts->count + t]);
  }
}

static void solve_tile(worker *self, tile_work *work);

typedef struct {
  const tile_work *whole;
  const tile *parts;
} mosaic;

static void solve_part(worker *self, void *context, int64_t index) {
  const mosaic *const all = context;
  tile_work part = {.image = all->whole->image,
                    .box = all->parts[index],
                    .out = &all->whole->inside,
                    .index = (int32_t)index};
  solve_tile(self, &part);
}

static void solve_tile(worker *self, tile_work *work) {
  const picture *const image = work->image;
  const int32_t size = tile_size(&work->box);
  if (size == 1) {
    work->pixels =
        take_sample(self, image, tile_cells(&self->stack, &work->box), work->box.grid.pixels);
    worker_for(self, image->degrees, solve_pixels, work);
    return;
  }
  int32_t most = 1;
  while (most <= (size - 1) / GROWTH) {
    most *= GROWTH;
  }
  mosaic all = {.whole = work};
  work->inside =
      no_answers(&self->stack, image, tile_divide(&self->stack, &work->box, most, &all.parts));
  worker_for(self, work->inside.count, solve_part, &all);
  worker_for(self, image->degrees, solve_remnants, work);
}

typedef struct {
  const picture *image;
  draft *drafts;
  tree *trees;
} ending;

static void finish_degree(worker *self, void *context, int64_t degree) {
  const ending *const last = context;
  last->trees[degree] =
      draft_finish_renamed(self, &last->drafts[degree], last->image->input, last->image->simplex);
}

void build_image(worker *self, const filtration *input, int32_t simplex, int32_t degrees,
                 int32_t tile_pixels, tree *trees) {
  const arena_mark mark = arena_save(&self->stack);
  const picture image = {input, simplex, degrees,
                         tiling_of(input->extent, tile_pixels > 0 ? tile_pixels : TILE_PIXELS),
                         point_homology(self, degrees)};
  const answers whole = no_answers(&self->stack, &image, 1);
  solve_tile(self,
             &(tile_work){.image = &image, .box = tile_of_image(&image.tiles), .out = &whole});
  worker_for(self, degrees, finish_degree, &(ending){&image, whole.drafts, trees});
  arena_restore(&self->stack, mark);
}
