# Serves one method to r_method.py. Its argument is the user's script. Each line of standard input
# names a folder with a request, and is answered by a marked line.
options(warn = 1)
script <- commandArgs(trailingOnly = TRUE)[1]
user <- new.env()

answer <- function(status, text = "") {
  cat("\n<gausscov>", status, gsub("[\r\n]+", " ", paste(text, collapse = " ")), "\n")
  flush(stdout())
}

# Values arrive in hexadecimal, so that no text of the user's is ever parsed as code.
decoded <- function(hex) {
  text <- rawToChar(as.raw(strtoi(regmatches(hex, gregexpr("..", hex))[[1]], 16L)))
  Encoding(text) <- "UTF-8"
  text
}

parameters_in <- function(path) {
  parameters <- list()
  for (fields in strsplit(readLines(path), " ")) {
    values <- vapply(sub("^x", "", fields[-1]), decoded, "", USE.NAMES = FALSE)
    parameters[values[1]] <- list(if (fields[1] != "NULL") as.vector(values[-1], fields[1]))
  }
  parameters
}

as_line <- function(key, values) {
  if (!is.null(values) && !is.numeric(values) && !is.logical(values)) {
    stop(key, " must be numbers, not ", class(values)[1])
  }
  paste(key, is.logical(values), paste(sprintf("%.17g", as.double(values)), collapse = " "))
}

# Those that its code mentions. One that looks at its own call or frame may use any.
used_arguments <- function(f) {
  mentioned <- unlist(lapply(c(body(f), as.list(formals(f))), all.names))
  indirect <- c("match.call", "sys.call", "environment", "get", "mget", "eval", "UseMethod", "..1")
  arguments <- names(formals(f))
  if (any(indirect %in% mentioned)) arguments else intersect(arguments, mentioned)
}

serve <- function(folder) {
  numbers <- scan(file.path(folder, "numbers"), quiet = TRUE)
  X <- matrix(readBin(file.path(folder, "X"), "double", numbers[1] * numbers[2]), numbers[1])
  y <- readBin(file.path(folder, "y"), "double", numbers[1])
  setwd(readLines(file.path(folder, "home")))
  set.seed(numbers[3])
  result <- do.call(user$select, c(alist(X, y), parameters_in(file.path(folder, "parameters"))))
  if (!is.list(result)) result <- list(selected = result)
  parts <- c("coef", "intercept", "sets", "scores", "lower", "upper")
  if (!all(names(result) %in% c("selected", parts)) || is.null(names(result))) {
    stop("select must return columns, or a list of selected and any of ", toString(parts))
  }
  keys <- setdiff(names(result), "sets")
  lines <- c(Map(as_line, keys, result[keys]), lapply(result[["sets"]], as_line, key = "set"))
  writeLines(as.character(lines), file.path(folder, "result"))
}

tryCatch(
  {
    set.seed(0)
    source(script, local = user, chdir = TRUE)
    if (!is.function(user$select)) stop("it defines no function select(X, y)")
    packages <- sort(loadedNamespaces())
    versions <- paste0(packages, "=", vapply(packages, getNamespaceVersion, ""))
    answer("ok", c(versions, "|", used_arguments(user$select)))
  },
  packageNotFoundError = function(error) answer("missing", error$package),
  error = function(error) answer("failed", conditionMessage(error))
)

requests <- file("stdin", "r")
while (length(folder <- readLines(requests, 1))) {
  warned <- character()
  tryCatch(
    {
      withCallingHandlers(serve(folder), warning = function(w) warned <<- c(warned, w$message))
      answer("ok", head(warned, 1))
    },
    error = function(error) answer("failed", conditionMessage(error))
  )
}
