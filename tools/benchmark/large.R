# Inputs far larger than the workloads, each on few base simplices, where memory is the question.

# Noise in an array, blurred along each axis by that axis's sigma.
blurred_noise <- function(size, sigma, seed) {
  set.seed(seed)
  noise <- rnorm(size^length(sigma))
  for (width in sigma) {
    noise <- t(blur(size, width) %*% matrix(noise, size))
  }
  array(noise, rep(size, length(sigma)))
}

# The triangles of a square grid of vertices whose opposite sides are joined.
torus_faces <- function(size) {
  i <- rep(seq_len(size) - 1, size)
  j <- rep(seq_len(size) - 1, each = size)
  at <- function(across, down) (i + across) %% size + size * ((j + down) %% size) + 1
  rbind(cbind(at(0, 0), at(1, 0), at(1, 1)), cbind(at(0, 0), at(0, 1), at(1, 1)))
}

bumpy_torus <- function(size, seed) {
  set.seed(seed)
  u <- rep(2 * pi * seq_len(size) / size, size)
  v <- rep(2 * pi * seq_len(size) / size, each = size)
  phase <- runif(2, 0, 2 * pi)
  tube <- 1 + 0.2 * sin(3 * u + 2 * v + phase[1]) * cos(5 * u - v + phase[2])
  ring <- 3 + tube * cos(v)
  fibered_height(cbind(ring * cos(u), ring * sin(u), tube * sin(v)), torus_faces(size))
}

jittered_cloud <- function(count, base, seed) {
  set.seed(seed)
  points <- matrix(runif(2 * count), count)
  fibered_rips(function(...) points + rnorm(2 * count, sd = 0.003), base)
}

report_large <- function(name, filtration, top) {
  heading("large: ", name)
  memory <- build_memory(filtration, top)
  report("Build, on two threads", memory[["seconds"]], "s")
  report("Input and result", (memory[["input"]] + memory[["result"]]) / 1e6, "MB")
  report_peak(memory)
}

run_large <- function(seed) {
  triangle <- base_simplex(c("a", "b", "c"))
  blurs <- function(size, ...) lapply(list(...), blurred_noise, size = size, seed = seed)
  for (size in c(1000, 2000)) {
    picture <- colour_workload(random_picture(size, seed))$make()
    report_large(paste("picture of", figure(size), "x", figure(size)), picture, 1)
  }
  volumes <- blurs(128, c(1.5, 1.5, 1.5), c(1.5, 1.5, 2), c(2, 2, 2))
  report_large("volume of 128 x 128 x 128", fibered_image(volumes, triangle), 2)
  values <- lapply(blurs(500, c(3, 3), c(3, 4), c(4, 4)), as.vector)
  mesh <- fibered_lower_star(torus_faces(500), values, triangle)
  report_large("function on a mesh of 250,000 vertices", mesh, 2)
  for (size in c(200, 400)) {
    report_large(paste("shape of", figure(size^2), "vertices"), bumpy_torus(size, seed), 2)
  }
  for (count in c(1000, 2000)) {
    cloud <- jittered_cloud(count, triangle, seed)
    report_large(paste("cloud of", figure(count), "points"), cloud, 1)
  }
}
