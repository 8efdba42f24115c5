# Small inputs whose answers are known in closed form.

# Hickok's example of monodromy. The two loops are born at 2 +- y and filled at 10 +- x.
twisted_simplices <- list(1, 2, 3, 4, 1:2, c(1, 3), c(1, 4), 2:3, 3:4, 1:3, c(1, 3, 4))

twisted_values <- function(x, y) {
  c(0, 0, 0, 0, 2 + y, 2 - y, 0, 0, 0, 10 + x, 10 - x)
}

twisted_bundle <- function(method = "split", base = base_grid(x = c(-1, 1), y = c(-1, 1))) {
  pd_bundle(fibered_filtration(twisted_simplices, twisted_values, base), method = method)
}

both_methods <- c("split", "arrangement")

regular_polygon <- function(sides, turn = 0) {
  angle <- 2 * pi * seq_len(sides) / sides + turn
  cbind(cos(angle), sin(angle))
}

# Isolated vertices, with a row of values each.
dust <- function(values, base) {
  quietly(fibered_filtration(as.list(seq_len(nrow(values))), values, base))
}

tilted_volcano <- function(east, north) {
  datasets::volcano + east * row(datasets::volcano) + north * col(datasets::volcano)
}

volcano_bundle <- function(...) {
  base <- base_grid(east = c(-1, 1), north = c(-1, 1))
  pd_bundle(fibered_image(tilted_volcano, base, superlevel = TRUE), ...)
}

noise_filtration <- function(size, base = base_simplex(c("a", "b", "c")), seed = 1) {
  noise <- function(...) matrix(stats::rnorm(size^2), size)
  quietly(withr::with_seed(seed, fibered_image(noise, base)))
}

# The same data at both ends of a segment.
constant_diagram <- function(make, data, ..., max_dimension = 1) {
  bundle <- pd_bundle(make(list(data, data), base_grid(t = 0:1), ...), max_dimension)
  bundle_diagrams(bundle, 0.25)
}

still_image <- function(image, ...) {
  pd_bundle(fibered_image(list(image, image), base_grid(t = 0:1), ...))
}

# Returns the value of the code, which must give one warning of that kind.
expect_pdbundle_warning <- function(code, pattern, kind) {
  withr::local_options(cli.condition_width = Inf)
  seen <- list()
  value <- withCallingHandlers(code, pdbundle_warning = function(cause) {
    seen <<- c(seen, list(cause))
    invokeRestart("muffleWarning")
  })
  testthat::expect_length(seen, 1)
  for (cause in seen) {
    testthat::expect_s3_class(cause, paste0("pdbundle_warning_", kind))
    testthat::expect_match(gsub("\\s+", " ", cli::ansi_strip(conditionMessage(cause))), pattern)
  }
  invisible(value)
}

expect_input_error <- function(code, pattern, kind = "input") {
  withr::local_options(cli.condition_width = Inf)
  error <- testthat::expect_error(code, class = paste0("pdbundle_error_", kind))
  testthat::expect_s3_class(error, "pdbundle_error")
  testthat::expect_match(gsub("\\s+", " ", cli::ansi_strip(conditionMessage(error))), pattern)
}

# A file of the folder of public data that PDBUNDLE_DATA names.
public_file <- function(name) {
  path <- file.path(Sys.getenv("PDBUNDLE_DATA"), name)
  testthat::skip_if_not(file.exists(path), paste("PDBUNDLE_DATA does not hold", name))
  path
}
