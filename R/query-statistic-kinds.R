# The statistics of a diagram, with all that R needs to know of each: its `label` in plots, whether
# it is a `curve` over levels, whether it depends on the `lengths` of bars, and whether it has an
# exact `mean` and `maximum` over the base. The core knows them by the same names, but for the Euler
# characteristic, which is a sum of Betti numbers.
statistic_kinds <- utils::read.table(header = TRUE, row.names = 1, text = "
  name        label                  curve  lengths  mean   maximum
  count       'bars'                 FALSE  FALSE    TRUE   FALSE
  total       'total persistence'    FALSE  TRUE     TRUE   TRUE
  max         'longest persistence'  FALSE  TRUE     TRUE   TRUE
  excess      'excess persistence'   FALSE  TRUE     TRUE   TRUE
  entropy     'entropy'              FALSE  TRUE     FALSE  FALSE
  betti       'Betti number'         TRUE   FALSE    TRUE   FALSE
  euler       'Euler characteristic' TRUE   FALSE    TRUE   FALSE
  landscape   'landscape'            TRUE   TRUE     FALSE  FALSE
  silhouette  'silhouette'           TRUE   TRUE     FALSE  FALSE
")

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
