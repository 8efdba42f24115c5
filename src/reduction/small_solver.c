#include "reduction/small_solver.h"

#include "reduction/small_simplify.h"

/* The commonest block is one bar that takes one end from either function of the cut. Unless it may
 * have no length on a side, it needs no new corner. Returns whether it was written. */
static inline bool write_one_bar(const small_solver *solver, const small_block *problem,
                                 small_region area) {
  const function_pair cut = problem->cut;
  const bit_set both = bits_single(cut.first) | bits_single(cut.second);
  const bit_set fixed = problem->functions & ~both;
  if (problem->count < 1 || problem->count > 2 || fixed == 0 || !is_single(fixed) ||
      !is_single(problem->rows)) {
    return false;
  }
  const bit_set deaths[2] = {problem->columns[0].functions,
                             problem->columns[problem->count - 1].functions};
  const bit_set birth = solver->row_functions[bits_lowest(problem->rows)];
  const bool of_death = birth == fixed && (deaths[0] | deaths[1]) == both &&
                        (problem->count == 1 || (deaths[0] & deaths[1]) == 0);
  if (!of_death && !(birth == both && deaths[0] == fixed && problem->count == 1)) {
    return false;
  }
  /* Of two columns the earlier is the death, and of a cell's two functions the later counts. */
  const int32_t chosen[2] = {problem->count == 2 ? cut.first : cut.second,
                             problem->count == 2 ? cut.second : cut.first};
  const int32_t other = bits_lowest(fixed);
  uint32_t seen = 0;
  for (int32_t i = 0; i < area.count; i++) {
    const uint8_t *const rank = area.vertex[i].corner->rank;
    const int32_t side = rank[cut.first] > rank[cut.second];
    seen |=
        (uint32_t)(of_death ? rank[other] < rank[chosen[side]] : rank[chosen[side]] < rank[other])
        << side;
  }
  if (seen != 3) {
    return false;
  }
  const bool reversed = solver->all.reversed;
  function_pair piece[2];
  for (int32_t side = 0; side < 2; side++) {
    const int32_t ends[2] = {solver->id[other], solver->id[chosen[side ^ reversed]]};
    piece[side] = (function_pair){ends[of_death == reversed], ends[of_death != reversed]};
  }
  draft_add_fork(solver->all.self, solver->place->out,
                 (function_pair){solver->id[cut.first], solver->id[cut.second]}, piece);
  return true;
}

static void solve_small(const small_solver *solver, small_visit *visit, const small_block *problem,
                        small_region area, int32_t depth);

static inline void solve_on(const small_solver *solver, small_visit *visit,
                            const small_block *problem, small_region area, int32_t depth) {
  const small_blocks rest = simplify_small(solver, visit, problem, area);
  for (int32_t i = 0; i < rest.count; i++) {
    solve_small(solver, visit, &rest.blocks[i], area, depth + 1);
  }
}

static void solve_small(const small_solver *solver, small_visit *visit, const small_block *problem,
                        small_region area, int32_t depth) {
  worker *const self = solver->all.self;
  if (depth >= DEPTH_LIMIT) {
    worker_fail(self, STATUS_TOO_DEEP, 0);
  }
  worker_spend(self, 200 * (int64_t)problem->count);
  const arena_mark mark = arena_save(&self->stack);
  const function_pair cut = problem->cut;
  if (cut.first == NONE) {
    solve_on(solver, visit, problem, area, depth);
  } else if (!write_one_bar(solver, problem, area)) {
    small_region side[2];
    small_region_cut(&solver->all, area, problem->functions, cut, side);
    draft_height start[2];
    for (int32_t i = 0; i < 2; i++) {
      start[i] = draft_now(solver->place->out);
      solve_on(solver, visit, problem, side[i ^ solver->all.reversed], depth);
    }
    draft_join(self, solver->place->out,
               (function_pair){solver->id[cut.first], solver->id[cut.second]}, start,
               solver->place->common->first_equal);
  }
  arena_restore(&self->stack, mark);
}

static bit_set set_of(span list) {
  bit_set set = 0;
  for (int32_t i = 0; i < list.count; i++) {
    set |= bits_single(list.item[i]);
  }
  return set;
}

void solve_small_block(worker *self, const block_context *place, const independent_block *part) {
  const block *const given = &part->problem;
  const region *const area = place->area;
  small_solver solver;
  solver.place = place;
  solver.all.self = self;
  solver.all.width = area->width;
  solver.all.count = given->ranks.count;
  solver.all.reversed = place->common->reversed;
  memcpy(solver.all.line, area->line, sizeof(area->line));
  for (int32_t f = 0; f < given->ranks.count; f++) {
    solver.id[f] = ranking_id(&given->ranks, f);
    solver.all.values[f] = function_values(place->common->table, solver.id[f]);
  }
  small_column columns[SMALL_LIMIT];
  small_block problem = {given->boundary.column_count, columns, 0, 0, part->cut};
  for (int32_t r = 0; r < given->boundary.row_count; r++) {
    problem.functions |= solver.row_functions[r] = set_of(given->rows[r]);
    problem.rows |= bits_single(r);
  }
  for (int32_t j = 0; j < problem.count; j++) {
    columns[j] = (small_column){set_of(given->columns[j]), set_of(given->boundary.columns[j])};
    problem.functions |= columns[j].functions;
  }
  small_visit visit;
  solve_small(&solver, &visit, &problem, small_region_create(&solver.all, area, &given->ranks),
              place->depth);
}
