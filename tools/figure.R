# Rscript tools/figure.R
#
# Draws the picture of the README from the bundle of its example.

source("tools/packages.R")
source("tools/readme.R")
install_pdbundle()
library(ggplot2)
grDevices::pdf(NULL)
run_readme()

at <- data.frame(h_length = c(0.13, 0.25, 0.85), h_wait = c(2, 6, 6), mark = c("A", "B", "C"))
map <- autoplot(band, dimension = 0) +
  geom_label(aes(.data$h_length, .data$h_wait, label = .data$mark), at, size = 3) +
  labs(title = "One bundle over two bandwidths") +
  theme(strip.text = element_blank())
diagrams <- autoplot(band, at = at) +
  facet_wrap("panel", labeller = function(panels) list(at$mark)) +
  labs(title = "holds the diagram at every point")

grDevices::png("man/figures/bundle.png", width = 1500, height = 380, res = 130)
print(map, vp = grid::viewport(x = 0.17, width = 0.34))
print(diagrams, vp = grid::viewport(x = 0.68, width = 0.64))
invisible(grDevices::dev.off())
