# Rscript tools/figure.R
#
# Draws the picture of the README from the bundle of its example.

source("tools/packages.R")
source("tools/readme.R")
install_pdbundle()
library(ggplot2)
grDevices::pdf(NULL)
run_readme()

best <- bundle_maximum(bundle, "max", dimension = 1)
at <- data.frame(h_now = c(best$h_now, 0.33, 0.52), h_later = c(best$h_later, 0.36, 0.47))
at$mark <- c("A", "B", "C")
map <- autoplot(bundle, statistic = "max", dimension = 1) +
  geom_label(aes(.data$h_now, .data$h_later, label = .data$mark), at, size = 3) +
  labs(title = "One bundle over two bandwidths") +
  theme(strip.text = element_blank())
diagrams <- autoplot(bundle, at = at) +
  facet_wrap("panel", labeller = function(panels) list(at$mark)) +
  labs(title = "holds the diagram at every point")

grDevices::png("man/figures/bundle.png", width = 1500, height = 380, res = 130)
print(map, vp = grid::viewport(x = 0.17, width = 0.34))
print(diagrams, vp = grid::viewport(x = 0.68, width = 0.64))
invisible(grDevices::dev.off())
