# The permutation test of the greatest F statistic over the columns of a matrix.

read_labels <- function(x, arg, bundles) {
  if (!is.atomic(x) || length(x) != length(bundles)) {
    fail("{.arg {arg}} must have a value for each of the {length(bundles)} bundles, not be
          {describe(x)}.")
  }
  x <- align_names(x, list(names(bundles)))
  odd <- which(is.na(x) | x %in% c(-Inf, Inf))[1]
  if (!is.na(odd)) {
    fail("{.arg {arg}} is {format(x[odd])} for {.code {element_name(bundles, odd, 'bundles')}}.")
  }
  x
}

# Returns the `block` of each bundle, its `label`, and the `columns` that each label has in the
# regression.
read_design <- function(group, strata, bundles) {
  group <- read_labels(group, "group", bundles)
  strata <- if (is.null(strata)) 1 else read_labels(strata, "strata", bundles)
  block <- rep_len(match(strata, unique(strata)), length(group))
  if (!is_label(group)) {
    group <- as.double(read_numbers(group, "`group`"))
  }
  label <- match(group, unique(group))
  columns <- if (is_label(group)) {
    diag(max(label))
  } else {
    cbind(unique(group) / max(abs(group), 1e-300))
  }
  design <- list(block = block, label = label, columns = columns)
  centred <- centre_within(columns[label, , drop = FALSE], block)
  decomposition <- qr(centred)
  design$rank <- if (any(rowsum(label^2, block) * tabulate(block) > rowsum(label, block)^2)) {
    decomposition$rank
  } else {
    fail("{.arg group} has only one value{if (max(block) > 1) ' in each stratum'}.")
  }
  design$basis <- qr.Q(decomposition)[, seq_len(design$rank), drop = FALSE]
  design$residual <- length(label) - max(block) - design$rank
  if (design$residual < 1) {
    fail("There are too few bundles for so many groups: none is left to measure the noise.")
  }
  design
}

centre_within <- function(x, block) {
  x - (rowsum(x, block) / tabulate(block))[block, , drop = FALSE]
}

# Each distinct order of some labels, in a column, as places among them.
arrangements <- function(label, places = seq_along(label)) {
  own <- label[places] == label[places[1]]
  if (all(own)) {
    return(cbind(places))
  }
  rest <- arrangements(label, places[!own])
  chosen <- utils::combn(length(places), sum(own), simplify = FALSE)
  do.call(cbind, lapply(chosen, function(rows) {
    made <- matrix(0L, length(places), ncol(rest))
    made[rows, ] <- places[own]
    made[-rows, ] <- rest
    made
  }))
}

# A permutation in each column: all distinct ones if they are few, or the identity and random ones.
draw_permutations <- function(design, count) {
  members <- unname(split(seq_along(design$block), design$block))
  distinct <- round(exp(sum(vapply(members, function(own) {
    lfactorial(length(own)) - sum(lfactorial(tabulate(design$label[own])))
  }, double(1)))))
  exact <- distinct <= count + 1
  expect_memory(8 * length(design$block) * min(distinct, count + 1), "Use fewer permutations.")
  orders <- if (exact) {
    each <- lapply(members, arrangements, label = design$label)
    choices <- expand.grid(lapply(each, function(own) seq_len(ncol(own))))
    Map(function(own, choice) own[, choice, drop = FALSE], each, choices)
  } else {
    lapply(members, function(own) {
      cbind(own, matrix(replicate(count, own[sample.int(length(own))]), length(own)))
    })
  }
  list(orders = do.call(rbind, orders)[order(unlist(members)), , drop = FALSE], exact = exact)
}

# F rises with the share of a column's variance that the design explains, which is compared instead.
max_f_test <- function(values, design, count) {
  size <- pmax(apply(abs(values), 2, max), .Machine$double.xmin)
  values <- centre_within(values / rep(size, each = nrow(values)), design$block)
  spread <- sqrt(colSums(values^2))
  varies <- spread > 1e-10
  values <- values[, varies, drop = FALSE] / rep(spread[varies], each = nrow(values))
  drawn <- draw_permutations(design, count)
  explained <- function(orders) {
    Reduce(`+`, lapply(table_columns(design$basis), function(column) {
      crossprod(matrix(column[orders], nrow(values)), values)^2
    }))
  }
  numbers <- seq_len(ncol(drawn$orders))
  report <- interactive_reporter("Permuting", length(numbers), "permutations")
  chunks <- split(numbers, (numbers - 1) %/% ceiling(2e7 / (length(values) * design$rank + 1)))
  maxima <- unlist(lapply(chunks, function(chunk) {
    report(chunk[1] - 1)
    apply(cbind(0, explained(drawn$orders[, chunk])), 1, max)
  }), use.names = FALSE)
  share <- replace(double(length(varies)), varies, pmin(explained(seq_len(nrow(values))), 1))
  p_of <- function(x) 1 - findInterval(x - 1e-10, sort(maxima)) / length(maxima)
  warn_of_weak_test(any(varies), if (drawn$exact) p_of(max(maxima)), length(maxima))
  list(
    columns = list(
      statistic = share / design$rank / ((1 - share) / design$residual), p_value = p_of(share)
    ),
    drawn = if (drawn$exact) {
      paste("all", format_count(length(maxima)), "permutations")
    } else {
      counted(count, "random permutation")
    }
  )
}

warn_of_weak_test <- function(varies, least, count) {
  if (!varies) {
    warn(
      "The statistic is the same for all bundles at every point, so the test can find nothing.",
      i = "Choose another {.arg statistic} or {.arg dimension}, or a lower {.arg min_persistence}.",
      kind = "constant"
    )
  } else if (isTRUE(least > 0.05)) {
    warn(
      "There are only {count} distinct permutations, and none of them gives a p-value below
       {signif(least, 2)}.",
      i = "A test at the 5% level needs more bundles.",
      kind = "permutations"
    )
  }
}
