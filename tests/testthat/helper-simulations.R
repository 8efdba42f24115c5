# One run each of the simulations of bands and tests. tools/simulate.R does many, and the tests few.

gaussian_sample <- function(count = 300) {
  matrix(stats::rnorm(2 * count), count)
}

ring_sample <- function(count = 1000) {
  angle <- stats::runif(count, 0, 2 * pi)
  2 * cbind(cos(angle), sin(angle)) + stats::rnorm(2 * count, sd = 0.2)
}

smoothed <- function(kind, sample) {
  limits <- cbind(c(-3.5, 3.5), c(-3.5, 3.5))
  if (kind == "density") {
    widths <- axis_log(c(0.25, 0.5, 1))
    fibered_kde(sample, base_grid(h1 = widths, h2 = widths), c("h1", "h2"), 24, limits)
  } else {
    fibered_dtm(sample, base_grid(mass = c(0.1, 0.2, 0.4)), "mass", 20, limits)
  }
}

# In closed form, for the standard normal in the plane. The squared distance to a point of it has a
# noncentral chi-squared distribution, whose partial mean is a sum of two more.
population <- function(kind, filtration) {
  grid <- expand.grid(filtration$estimator$ticks)
  lapply(asplit(as.matrix(as.data.frame(filtration$base)), 1), function(x) {
    x <- as.vector(x)
    if (kind == "density") {
      return(
        stats::dnorm(grid[[1]], sd = sqrt(1 + x[1]^2)) *
          stats::dnorm(grid[[2]], sd = sqrt(1 + x[2]^2))
      )
    }
    shift <- rowSums(grid^2)
    reach <- vapply(unique(shift), function(s) stats::qchisq(x, 2, s), 0)[match(
      shift, unique(shift)
    )]
    sqrt((2 * stats::pchisq(reach, 4, shift) + shift * stats::pchisq(reach, 6, shift)) / x)
  })
}

band_run <- function(kind) {
  truth <- NULL
  function() {
    bundle <- pd_bundle(smoothed(kind, gaussian_sample()))
    truth <<- if (is.null(truth)) population(kind, bundle$filtration) else truth
    errors <- mapply(function(a, b) max(abs(a - b)), bundle$filtration$fibers, truth)
    bands <- lapply(c(0.9, 0.95), bundle_band, bundle = bundle)
    c(
      "90% band covers everywhere" = all(errors <= bands[[1]]$epsilon),
      "95% band covers everywhere" = all(errors <= bands[[2]]$epsilon),
      "a false feature anywhere, at 95%" = nrow(bundle_features(bundle, NULL, bands[[2]])) > 1
    )
  }
}

ring_run <- function() {
  vapply(
    c("ring found by the density" = "density", "by the distance to measure" = "distance"),
    function(kind) {
      bundle <- pd_bundle(smoothed(kind, ring_sample()))
      nrow(bundle_features(bundle, 1, bundle_band(bundle, replicates = 59))) > 0
    },
    NA
  )
}

# Noisy curves over 11 settings. At the fourth, the second group may have a deeper dip.
test_run <- function() {
  base <- base_grid(t = 0:10)
  group <- rep(c("a", "b"), c(8, 14))
  table <- function(depth) {
    bundles <- lapply(depth * (group == "b"), function(dip) {
      curves <- lapply(0:10, function(t) c(-9, 5, -dip * (t == 3), 5) + stats::rnorm(4))
      pd_bundle(fibered_image(curves, base), 0)
    })
    as.data.frame(bundle_test(bundles, group, "max", permutations = 199))
  }
  planted <- table(4)
  c(
    "rejects at 5% with no difference" = min(table(0)$p_value) <= 0.05,
    "finds the planted difference" = any(planted$p_value[abs(planted$t - 3) < 1] <= 0.05),
    "finds one anywhere else" = any(planted$p_value[abs(planted$t - 3) >= 1] <= 0.05)
  )
}

simulations <- list(
  "Density of 300 Gaussian points" = band_run("density"),
  "Their distance to measure" = band_run("distance"),
  "A ring of 1,000 points" = ring_run,
  "Groups of 8 and 14" = test_run
)
