library(testthat)
library(pdbundle)

test_check("pdbundle")
