# Finished parts of a build, as files in a folder.

open_checkpoint <- function(folder) {
  if (is.null(folder)) {
    return(NULL)
  }
  if (!rlang::is_string(folder) || !nzchar(folder)) {
    fail("{.arg checkpoint} must be the path of a folder, not {describe(folder)}.")
  }
  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  if (!dir.exists(folder) || file.access(folder, 2) != 0) {
    fail("{.arg checkpoint} must be a folder that can be written to, and {.path {folder}} is not.")
  }
  folder
}

# Serialisation version 2 writes equal objects alike, however R holds them in memory. Its first 14
# bytes name the version of R.
content_hash <- function(x) {
  rlang::hash(serialize(x, NULL, version = 2)[-(1:14)])
}

part_key <- function(input, recipe) {
  content_hash(list(input, recipe, unname(getNamespaceVersion(topenv()))))
}

part_path <- function(folder, key) {
  file.path(folder, paste0("part-", key, ".rds"))
}

# NULL unless the file is whole and was made from this very input.
read_part <- function(folder, key) {
  unreadable <- function(cause) NULL
  saved <- tryCatch(readRDS(part_path(folder, key)), warning = unreadable, error = unreadable)
  if (is.list(saved) && identical(saved[["seal"]], content_hash(list(key, saved[["part"]])))) {
    saved[["part"]]
  }
}

# The file gets its name only when it is complete.
write_part <- function(folder, key, part) {
  if (is.null(folder)) {
    return()
  }
  draft <- tempfile("writing-", folder)
  on.exit(unlink(draft))
  problem <- tryCatch(
    {
      saveRDS(list(seal = content_hash(list(key, part)), part = part), draft, compress = FALSE)
      file.rename(draft, part_path(folder, key))
    },
    warning = identity,
    error = identity
  )
  if (inherits(problem, "condition")) {
    fail("A finished part could not be saved in {.path {folder}}.", parent = problem)
  }
}
