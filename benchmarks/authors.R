# Time one call of the authors' package. Arguments: folder, rows, columns, call, selection.
# The folder holds x and y as raw doubles. Prints seconds, runs and extra megabytes, then the selection.
library(gausscov)
arguments <- commandArgs(trailingOnly = TRUE)
n <- as.integer(arguments[2])
q <- as.integer(arguments[3])
x <- matrix(readBin(file.path(arguments[1], "x"), "double", n * q), n, q)
y <- readBin(file.path(arguments[1], "y"), "double", n)
before <- sum(gc(reset = TRUE)[, 2])
times <- c()
while (length(times) < 3 && sum(times) < 20) {
  times <- c(times, system.time(result <- eval(str2lang(arguments[4])))[["elapsed"]])
}
cat(median(times), length(times), sum(gc()[, 6]) - before, "\n")
cat(format(eval(str2lang(arguments[5])), scientific = FALSE), "\n")
