# All that differs between the kinds of filtration. Each kind has every one of these, and nothing
# else in R/ tests a filtration's kind:
#
# * `readers`: by the filtration's `reader`, a function that makes a fiber of the user's data
# * `describe(filtration)`: a phrase for printing
# * `advice`: what to reduce if a build is too large
# * `is_sound(filtration)`: whether the kind's own elements fit the format
# * `masked_cells(fiber)`: the cells that never enter
# * `fail_mask(filtration, cell, what)`: the error for a cell that only some base vertices mask
# * `for_degree(filtration, degree)`: the filtration as a build up to that degree takes it
# * `count_cells(bundle)`, `cell_columns(bundle, cell)`: the cell numbers, and what they stand for
# * `cell_values(bundle, filtration)`: for each of the filtration's fibers, the values of all cells
# * `vertex_columns(here, vertex)`: the numbers, ids and coordinates of vertices of the complex,
#   from the data at one point as data_at() gives it
# * `picture(here)`: that data laid flat, as kind-pictures.R describes
# * `level_name(filtration)`: what births and deaths measure
# * `for_blending(filtration)`: the filtration with only the cells that a blend of its fibers needs
# * `as_fiber(filtration, values)`: the fiber that has those values

filtration_kinds <- list(
  image = image_kind, lines = lines_kind, network = network_kind, rips = rips_kind,
  simplicial = simplicial_kind
)

kind_of <- function(filtration) {
  filtration_kinds[[filtration$kind]]
}
