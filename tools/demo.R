# Rscript tools/demo.R
#
# Installs pdbundle, runs the example of the README, and writes its picture to pdbundle.png.

source("tools/packages.R")
source("tools/readme.R")
install_pdbundle()

grDevices::png("pdbundle.png", width = 1300, height = 1000, res = 200)
run_readme()
invisible(grDevices::dev.off())
message("Wrote pdbundle.png")
