# Runs the first block of R code in the README, and prints what a console would.
run_readme <- function(checkout = ".") {
  readme <- readLines(file.path(checkout, "README.md"))
  after <- readme[-seq_len(match("```r", readme))]
  source(exprs = parse(text = after[seq_len(match("```", after) - 1)]), print.eval = TRUE)
}
