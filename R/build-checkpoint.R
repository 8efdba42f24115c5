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

content_hash <- function(x) {
  paste(sprintf("%04x", call_core(C_hash, list(value = x), progress = FALSE)), collapse = "")
}

# Names and ids do not enter a build, and their bytes depend on the locale.
part_key <- function(input, spec) {
  input <- unclass(input)
  input[c("labels", "value_names", "id", "coords", "coordinate_names", "columns", "unit")] <- NULL
  input$base$vertices <- nrow(input$base$vertices)
  content_hash(list(input, spec, unname(getNamespaceVersion(topenv()))))
}

part_path <- function(folder, key) {
  file.path(folder, paste0("part-", key, ".rds"))
}

# NULL unless the file is whole and was made from this very input.
read_part <- function(folder, key) {
  tryCatch(
    {
      saved <- suppressWarnings(readRDS(part_path(folder, key)))
      if (identical(saved[["seal"]], content_hash(list(key, saved[["part"]])))) saved[["part"]]
    },
    error = function(cause) NULL
  )
}

# The file gets its name only when it is complete.
write_part <- function(folder, key, part) {
  if (is.null(folder)) {
    return()
  }
  draft <- tempfile("writing-", folder)
  on.exit(unlink(draft))
  # To leave a function at its warning would leave its connection open.
  problem <- NULL
  note <- function(cause) {
    problem <<- if (is.null(problem)) cause else problem
    tryInvokeRestart("muffleWarning")
  }
  saved <- list(seal = content_hash(list(key, part)), part = part)
  tryCatch(
    withCallingHandlers(warning = note, {
      saveRDS(saved, draft, compress = FALSE)
      if (is.null(problem)) file.rename(draft, part_path(folder, key))
    }),
    error = note
  )
  if (!is.null(problem)) {
    fail("A finished part could not be saved in {.path {folder}}.", parent = problem)
  }
}
