# A band of any lengths, to hold what is derived with it against plain diagrams.
made_up_band <- function(bundle, epsilon) {
  fields <- list(level = 0.9, replicates = 9L, factor = 1, epsilon = epsilon, bundle = bundle)
  asNamespace("pdbundle")$new_object(fields, "pd_band")
}

bands_hold <- function() {
  case <- derived_case(names(base_makers))
  plain <- case$plain
  band <- made_up_band(case$bundle, stats::runif(nrow(plain$vertices), 0, pick(c(0.3, 1))))
  weights <- random_weights(plain, 40, generic = TRUE)
  at <- case$move(weights %*% plain$vertices)
  least <- as.vector(weights %*% (2 * band$epsilon))
  degree <- pick(0:min(case$top, 1))
  all <- bundle_diagrams(case$bundle, at, degree)
  over <- abs(all$death - all$birth) - least[all$point]
  long <- bundle_diagrams(case$bundle, at, degree, band, features = TRUE)
  ask <- function(call, ...) {
    call(case$bundle, ..., dimension = degree, min_persistence = band, infinite = "drop")
  }
  excess <- vapply(1:40, function(i) sum(over[all$point == i & over > 0 & over < Inf]), 0)
  peak <- ask(bundle_maximum, statistic = "excess")
  inside <- asNamespace("pdbundle")
  even <- list2DF(inside$as_parameters(inside$even_points(case$base, 1500), case$base))
  means_agree <- vapply(c("count", "excess"), function(name) {
    sampled <- ask(bundle_statistic, at = even, statistic = name)$value
    gap <- abs(ask(bundle_mean, statistic = name)$value - mean(sampled))
    gap < 5 * stats::sd(sampled) / sqrt(1500) + 0.01
  }, NA)
  counted <- ncol(plain$cells) > 3 || {
    polygon <- bundle_locate(case$bundle, at, degree, band)$polygon
    sizes <- tabulate(bundle_templates(case$bundle, degree, band)$polygon, max(polygon))
    identical(sizes[polygon], tabulate(long$point, 40))
  }
  all(
    identical(long$birth, all$birth[over > 0]), !anyNA(long$feature), means_agree, counted,
    abs(ask(bundle_statistic, at = at, statistic = "excess")$value - excess) < 1e-6,
    max(excess) <= peak$value + 1e-6,
    abs(ask(bundle_statistic, at = peak[-(1:2)], statistic = "excess")$value - peak$value) < 1e-5
  )
}

greatest_distances_hold <- function() {
  axes <- changed_axes(random_base(c(curves, "square", "strip", "triangle", "ring", "sphere")))
  superlevel <- pick(c(TRUE, FALSE))
  finer <- axes$base$kind == "grid" && pick(c(TRUE, FALSE))
  ticks <- lapply(axes$plain$ticks, function(x) c(range(x), min(x) + 0.25))
  bases <- list(axes$base, if (finer) {
    do.call(base_grid, rev(as.list(axes$move(do.call(cbind, ticks)))))
  } else {
    axes$base
  })
  bundles <- lapply(sample(bases), function(base) {
    pd_bundle(quietly(fibered_image(function(...) random_values(2, 4), base, superlevel)), 0)
  })
  found <- bundle_distance(bundles[[1]], bundles[[2]], summary = "max", tolerance = 0.05)
  at <- rbind(found[-(1:3)], axes$move(random_points(axes$plain, 15)))
  bars <- lapply(bundles, bundle_diagrams, at)
  sampled <- vapply(seq_len(nrow(at)), function(i) {
    pair <- lapply(bars, function(x) (1 - 2 * superlevel) * as.matrix(x[x$point == i, 2:3]))
    plain_distance(pair[[1]], pair[[2]], Inf)
  }, 0)
  abs(sampled[1] - found$value) < 1e-6 && max(sampled) <= found$bound + 1e-9 &&
    found$bound <= found$value + 0.05
}
