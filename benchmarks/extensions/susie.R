# Arguments: a folder, then "genotypes" or the numbers of rows, columns and responses.
# Writes susieR's example genotypes, or runs susie on the folder's x and y, which are raw doubles.
# For each response it prints the seconds, then each credible set, separated by semicolons.
library(susieR)
arguments <- commandArgs(trailingOnly = TRUE)
if (arguments[2] == "genotypes") {
  data(N3finemapping)
  writeBin(as.vector(N3finemapping$X), file.path(arguments[1], "x"))
  cat(dim(N3finemapping$X), "\n")
} else {
  shape <- as.integer(arguments[2:4])
  x <- matrix(readBin(file.path(arguments[1], "x"), "double", shape[1] * shape[2]), shape[1])
  y <- matrix(readBin(file.path(arguments[1], "y"), "double", shape[1] * shape[3]), shape[1])
  for (k in seq_len(shape[3])) {
    seconds <- system.time(fit <- suppressMessages(susie(x, y[, k])))[["elapsed"]]
    cat(seconds, vapply(fit$sets$cs, paste, "", collapse = " "), sep = ";")
    cat("\n")
  }
}
