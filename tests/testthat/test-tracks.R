herd <- data.frame(
  name = rep(c("Andr\u00e9", "Bj\u00f8rn", "Cl\u00e9o"), 3),
  day = rep(as.Date("2024-03-01") + c(0, 2, 12), each = 3),
  x = c(0, 1.5, 4, 0, 2.5, 4, 0, 3.25, 10), y = 1000.5
)

herd_diagrams <- function(table, ...) {
  filtration <- fibered_rips(table, id = "name", coords = c("x", "y"), params = "day", ...)
  bundle_diagrams(pd_bundle(filtration))
}

test_that("a long table gives the diagrams of its clouds, at its own dates", {
  bars <- herd_diagrams(herd)
  expect_identical(bars$day, herd$day)
  expect_identical(
    as.vector(vapply(split(bars$death, bars$point), sort, double(3))),
    c(1.5, 2.5, Inf, 1.5, 2.5, Inf, 3.25, 6.75, Inf)
  )
  timed <- transform(herd, day = as.POSIXct(format(day), tz = "Asia/Tokyo"))
  expect_identical(herd_diagrams(timed)$day, timed$day)
})

test_that("shuffled and empty rows, factors, tibbles and data tables change nothing", {
  clean <- herd_diagrams(herd)
  expect_identical(herd_diagrams(herd[c(9, NA, 1, 5, 3, 2, 8, 4, 7, 6, NA), 4:1]), clean)
  expect_identical(herd_diagrams(transform(herd, name = factor(name))), clean)
  expect_identical(herd_diagrams(transform(herd, name = 1:3)), clean)
  skip_if_not_installed("tibble")
  skip_if_not_installed("data.table")
  expect_identical(herd_diagrams(tibble::as_tibble(herd)), clean)
  expect_identical(herd_diagrams(data.table::as.data.table(herd)), clean)
})

test_that("settings that form a grid give a grid, and others a triangulation", {
  skip_if_not_installed("geometry")
  table <- expand.grid(id = 1:2, a = c(0, 1, 3), b = c(10, 20))
  table$x <- (table$id - 1) * (1 + table$a + table$b)
  for (rows in list(1:12, -(3:4))) {
    filtration <- fibered_rips(table[rows, ], id = "id", coords = "x", params = c("b", "a"))
    expect_identical(filtration$base$kind, if (length(rows) == 12) "grid" else "mesh")
    expect_equal(bundle_statistic(pd_bundle(filtration), c(a = 0.5, b = 12), "max", 0)$value, 13.5)
  }
})

test_that("a missing individual is an error, is dropped, or fades out", {
  for (gappy in list(herd[-5, ], transform(herd, y = replace(y, 5, NA)))) {
    said <- "Bj.*rn.* missing at base vertex 2 \\(day = 2024-03-03"
    expect_input_error(herd_diagrams(gappy), said)
    expect_message(dropped <- herd_diagrams(gappy, missing = "drop"), "Dropped 1 of 3")
    expect_identical(dropped, herd_diagrams(herd[-c(2, 5, 8), ]))
    absent <- herd_diagrams(gappy, missing = "absent", threshold = 8)
    expect_identical(sort(absent$death[absent$point == 2]), c(4, Inf))
    expect_bars(absent[absent$point != 2, ], subset(herd_diagrams(herd), point != 2))
  }
})

test_that("a bad table is named", {
  expect_input_error(herd_diagrams(herd[c(1:9, 4), ]), "Rows 4 and 10 .*day = 2024-03-03")
  expect_input_error(herd_diagrams(herd[-3]), "no column \"x\"")
  expect_input_error(herd_diagrams(transform(herd, x = replace(x, 7, Inf))), "Inf at row 7")
  expect_input_error(herd_diagrams(transform(herd, day = replace(day, 2, NA))), "`day`.*row 2")
  expect_input_error(herd_diagrams(transform(herd, name = replace(name, 3, ""))), "empty in row 3")
  expect_input_error(herd_diagrams(herd[1:3, ]), "`day` has 1 value")
  expect_input_error(fibered_rips(herd), "`id` must name")
})

# The herd as a file, changed in some way, and read back.
saved_herd <- function(change = identity, encoding = "UTF-8", start = raw(), read = utils::read.csv,
                       ...) {
  lines <- c("name,day,x,y", do.call(paste, c(herd[c("name", "day", "x", "y")], sep = ",")))
  text <- paste0(change(lines), "\r\n", collapse = "")
  file <- withr::local_tempfile(fileext = ".csv")
  writeBin(c(start, iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]]), file)
  read(file, ...)
}

with_dates <- function(table, format = "%Y-%m-%d") {
  replace(table, "day", list(as.Date(table$day, format)))
}

test_that("a table saved in other ways gives the clean result", {
  clean <- herd_diagrams(herd)
  european <- function(lines) chartr(",.", ";,", lines)
  tables <- list(
    saved_herd(),
    saved_herd(encoding = "latin1"),
    saved_herd(start = as.raw(c(0xef, 0xbb, 0xbf)), fileEncoding = "UTF-8-BOM"),
    saved_herd(function(lines) c(lines[1:4], ",,,", "", lines[-(1:4)], ",,,")),
    saved_herd(european, read = utils::read.csv2),
    saved_herd(stringsAsFactors = TRUE)
  )
  for (table in tables[c(1, 2, 4:6, if (l10n_info()$`UTF-8`) 3)]) {
    expect_identical(herd_diagrams(with_dates(table)), clean)
  }
})

test_that("a table that read.csv() misreads gets an error that names the cause", {
  semicolons <- saved_herd(function(lines) gsub(",", ";", lines))
  expect_input_error(herd_diagrams(semicolons), "another separator")
  european <- function(lines) chartr(",.", ";,", lines)
  commas <- with_dates(saved_herd(european, sep = ";"))
  expect_input_error(herd_diagrams(commas), "`x`.*row 2 holds \"1,5\".*decimal commas")
  marked <- stats::setNames(herd, c("X.U.FEFF.name", "day", "x", "y"))
  expect_input_error(herd_diagrams(marked), "byte-order mark")
  padded <- with_dates(saved_herd(function(lines) replace(lines, 2, paste0(" ", lines[2]))))
  expect_input_error(herd_diagrams(padded), "`name`.*differ only in spaces.*rows 1 and")
  expect_input_error(herd_diagrams(saved_herd(toupper)), "lower case must match")
  titled <- saved_herd(function(lines) c("Goats,,,", lines))
  expect_input_error(herd_diagrams(titled), "title above its header")
  for (format in c("%Y-%m-%d", "%d/%m/%Y", "%d.%m.%y", "%d %b %Y", "%Y-%m-%dT%H:%M:%SZ")) {
    spelled <- transform(herd, day = format(day, format))
    expect_input_error(herd_diagrams(spelled), "`day`.*row 1 holds.*as.Date")
  }
  expect_input_error(herd_diagrams(with_dates(saved_herd(), "%d/%m/%Y")), "`day`.*NA at row 1")
})
