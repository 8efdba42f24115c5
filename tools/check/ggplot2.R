# PDBUNDLE_LIBRARY=<folder> Rscript tools/check/ggplot2.R
#
# Puts the newest ggplot2 in that library, for tools/test.R to use.

source("tools/packages.R")
newest <- utils::available.packages(repos = cran_mirror())["ggplot2", "Version"]
need_packages(sprintf("ggplot2 (>= %s)", newest))
message("ggplot2 ", utils::packageVersion("ggplot2"))
