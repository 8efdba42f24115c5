# The inputs of the benchmark. A workload has `make()`, which gives its filtration; `peer()`, which
# gives the input of one diagram from a weight for each base vertex; and its targets.

blend <- function(data, weights) {
  Reduce(`+`, Map(`*`, data[weights > 0], weights[weights > 0]))
}

rips_workload <- function(table, params, build, query, unit = "triangle") {
  make <- function() fibered_rips(table, id = "id", coords = c("x", "y"), params = params)
  table <- table[do.call(order, table[c(rev(params), "id")]), ]
  clouds <- split(table[c("x", "y")], table[params], drop = TRUE)
  list(
    make = make, kind = "rips", top = 1, build = build, query = query, alone = NA,
    unit = unit, points = 10000,
    peer = function(weights) blend(lapply(clouds[weights > 0], dist), weights[weights > 0])
  )
}

image_workload <- function(images, base, build, query, alone = NA) {
  list(
    make = function() fibered_image(images, base),
    kind = "image", top = 1, build = build, query = query, alone = alone,
    unit = "triangle", points = 1000, peer = function(weights) blend(images, weights)
  )
}

# The particles have had time to gather and start milling.
swarm_table <- function(particles, seed, times) {
  set.seed(seed)
  start <- simulate_swarm(particles, time = 20, repulsion = 0.9, reach = 0.5)
  simulate_swarm(start, time = 0.1 * seq_len(times), repulsion = 0.8 + 0.05 * 0:4, reach = 0.5)
}

swarm_workload <- function(particles, seed, times = 5) {
  rips_workload(swarm_table(particles, seed, times), c("time", "repulsion"), build = 5, query = 500)
}

blur <- function(size, sigma) {
  kernel <- dnorm(outer(seq_len(size), seq_len(size), "-"), sd = sigma)
  kernel / rowSums(kernel)
}

smooth_workload <- function(size, seed) {
  set.seed(seed)
  noise <- matrix(rnorm(size^2), size)
  base <- base_grid(rows = c(1, 1.5, 2), columns = c(1, 1.5, 2))
  sigma <- as.data.frame(base)
  blurred <- function(a, b) blur(size, a) %*% noise %*% t(blur(size, b))
  images <- Map(blurred, sigma$rows, sigma$columns)
  image_workload(images, base, build = 20, query = 80, alone = 4)
}

noise_workload <- function(size, seed) {
  set.seed(seed)
  images <- replicate(3, matrix(rnorm(size^2), size), simplify = FALSE)
  image_workload(images, base_simplex(c("a", "b", "c")), build = NA, query = NA)
}

colour_workload <- function(picture) {
  images <- lapply(1:3, function(channel) picture[, , channel])
  image_workload(images, base_simplex(c("r", "g", "b")), build = 15, query = 100)
}

# Like a photograph, it has detail at all scales, channels that mostly agree, and 256 levels.
random_picture <- function(size, seed) {
  set.seed(seed)
  frequency <- pmin(seq_len(size) - 1, size + 1 - seq_len(size))
  falloff <- 1 / pmax(sqrt(outer(frequency^2, frequency^2, "+")), 1)
  field <- function() Re(fft(falloff * fft(matrix(rnorm(size^2), size)), inverse = TRUE))
  light <- field()
  picture <- replicate(3, light + 0.2 * field())
  round(255 * (picture - min(picture)) / diff(range(picture))) / 255
}

# Other seeds turn the shape.
shape_workload <- function(file, seed) {
  mesh <- read_obj(file)
  set.seed(seed)
  vertices <- mesh$vertices %*% if (seed == 1) diag(3) else qr.Q(qr(matrix(rnorm(9), 3)))
  list(
    make = function() fibered_height(vertices, mesh$faces),
    kind = "mesh", top = 2, build = 40, query = 1000, alone = NA, unit = "sphere", points = 10000,
    peer = function(weights) {
      list(faces = mesh$faces, heights = vertices %*% (weights[1:3] - weights[4:6]))
    }
  )
}

# The frames in which all are seen.
tracks_workload <- function(file) {
  seen <- na.omit(read.csv(file))
  complete <- ave(seen$id, seen$time, FUN = length) == length(unique(seen$id))
  rips_workload(seen[complete, ], "time", build = 3, query = 50, unit = "frame")
}

workload_names <- c(
  "swarm100", "swarm300", "smooth", "colour", "picture", "shape", "torus", "tracks", "fish", "noise"
)

# NULL if the workload needs a public file that PDBUNDLE_DATA lacks.
load_workload <- function(name, seed = 1) {
  from_file <- function(name, make, ...) {
    file <- file.path(Sys.getenv("PDBUNDLE_DATA"), name)
    if (file.exists(file)) make(file, ...)
  }
  photograph <- function(file) colour_workload(suppressWarnings(png::readPNG(file)))
  size <- as.integer(sub("^[a-z]+", "", name))
  switch(sub("[0-9]+$", "", name),
    swarm = swarm_workload(size, seed),
    smooth = smooth_workload(if (is.na(size)) 128 else size, seed),
    noise = noise_workload(64, seed),
    colour = from_file("chelsea.png", photograph),
    picture = colour_workload(random_picture(360, seed)),
    shape = from_file("spot.obj", shape_workload, seed),
    torus = from_file("torus.obj", shape_workload, seed),
    tracks = from_file("goats_gps.csv", tracks_workload),
    fish = from_file("idtracker_100.csv", tracks_workload),
    stop("There is no workload named ", name, ".", call. = FALSE)
  )
}
