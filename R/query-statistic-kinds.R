# The statistics of a diagram, with all that R needs to know of each: its `label` in plots, whether
# it is a `curve` over levels, whether it depends on the `lengths` of bars, and whether it has an
# exact `mean` and `maximum` over the base. The core knows them by the same names.
statistic_kinds <- data.frame(
  row.names = c("count", "total", "max", "entropy", "betti", "landscape"),
  label = c(
    "bars", "total\npersistence", "longest\npersistence", "entropy", "Betti\nnumber", "landscape"
  ),
  curve = c(FALSE, FALSE, FALSE, FALSE, TRUE, TRUE),
  lengths = c(FALSE, TRUE, TRUE, TRUE, FALSE, TRUE), mean = c(TRUE, TRUE, TRUE, FALSE, TRUE, FALSE),
  maximum = c(FALSE, TRUE, TRUE, FALSE, FALSE, FALSE)
)

statistic_names <- function(chosen = TRUE) {
  rownames(statistic_kinds)[chosen]
}

is_curve <- function(statistic) {
  statistic_kinds$curve[match(statistic, statistic_names())]
}

statistic_label <- function(statistic) {
  statistic_kinds[statistic, "label"]
}

# A statistic that is one number, and so can colour a map.
check_plotted <- function(statistic) {
  choices <- statistic_names(!statistic_kinds$curve)
  if (is.null(statistic)) "total" else check_choice(statistic, choices, "statistic")
}
