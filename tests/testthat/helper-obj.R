# The vertices and faces of a Wavefront file, as matrices. The benchmark uses this too.
read_obj <- function(file) {
  lines <- readLines(file)
  lapply(c(vertices = "v ", faces = "f "), function(key) {
    fields <- gsub("/[^ ]*", "", substring(lines[startsWith(lines, key)], 3))
    unname(as.matrix(utils::read.table(text = fields)))
  })
}
