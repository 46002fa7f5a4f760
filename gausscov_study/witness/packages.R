# What the witnesses ask of R's packages. Usage: Rscript packages.R FUNCTION FOLDER
# FOLDER holds the arguments, and gets one file for each vector in the function's result.

# For each column of `folds`, the columns that cv.glmnet selects by default.
lasso <- function(X, y, family, folds) {
  lapply(seq_len(ncol(folds)), function(k) {
    fit <- glmnet::cv.glmnet(X, y, family = family, foldid = folds[, k])
    which(as.numeric(coef(fit))[-1] != 0)
  })
}

# The columns at the penalty that cv.glmnet chooses, and at those up to `steps` before and after it.
around <- function(X, y, folds, steps) {
  fit <- glmnet::cv.glmnet(X, y, foldid = folds)
  places <- match(fit$lambda.1se, fit$glmnet.fit$lambda) + (-steps:steps)
  lapply(pmin(pmax(places, 1), length(fit$glmnet.fit$lambda)), function(place) {
    which(as.numeric(fit$glmnet.fit$beta[, place]) != 0)
  })
}

# The same for one node after the other, among the other columns.
neighbours <- function(X, nodes, folds, steps) {
  do.call(c, lapply(seq_along(nodes), function(k) {
    selections <- around(X[, -nodes[k]], X[, nodes[k]], folds[, k], steps)
    lapply(selections, function(selected) seq_len(ncol(X))[-nodes[k]][selected])
  }))
}

# The statistics of each application, with given knockoffs, order of each pair, and folds.
# `knockoffs` has the applications' matrices one below the other.
knockoff_statistics <- function(X, y, family, knockoffs, swapped, folds) {
  lapply(seq_len(ncol(folds)), function(k) {
    statistic <- replacing(knockoff::stat.glmnet_coefdiff, rbinom = function(...) swapped[, k])
    copy <- knockoffs[(k - 1) * nrow(X) + seq_len(nrow(X)), ]
    statistic(X, copy, y, family = family, cores = 1, foldid = folds[, k])
  })
}

# For each column of `statistics`, the columns that the filter selects.
knockoff_selections <- function(statistics, fdr) {
  lapply(seq_len(ncol(statistics)), function(k) {
    which(statistics[, k] >= knockoff::knockoff.threshold(statistics[, k], fdr))
  })
}

# The package's knockoffs of X, made from given normal numbers.
knockoffs_from_noise <- function(X, noise, covariance = NULL) {
  create <- replacing(knockoff::create.gaussian, rnorm = function(...) as.numeric(noise))
  if (!is.null(covariance)) {
    return(list(create(X, rep(0, ncol(X)), covariance)))
  }
  law <- second_order_law(X)
  list(create(X, law$mu, law$Sigma, diag_s = law$diag_s))
}

# The numbers of columns that the filter selects with R's own random numbers.
knockoff_counts <- function(X, y, family, fdr, runs, seed) {
  set.seed(seed)
  law <- second_order_law(X)
  rows <- seq_len(nrow(X))
  # Rows get their knockoffs independently, so one call serves all runs.
  copies <- knockoff::create.gaussian(X[rep(rows, runs), ], law$mu, law$Sigma, diag_s = law$diag_s)
  list(vapply(seq_len(runs), function(k) {
    length(knockoff::knockoff.filter(
      X, y,
      knockoffs = function(X) copies[(k - 1) * nrow(X) + rows, ],
      statistic = function(...) knockoff::stat.glmnet_coefdiff(..., family = family, cores = 1),
      fdr = fdr
    )$selected)
  }, 0))
}

# The mean and covariance that create.second_order estimates, and the package's diagonal for them.
second_order_law <- function(X) {
  estimate <- replacing(
    knockoff::create.second_order,
    create.gaussian = function(X, mu, Sigma, ...) list(mu = mu, Sigma = Sigma)
  )
  law <- estimate(X)
  c(law, list(diag_s = if (ncol(X) <= 2000) {
    knockoff::create.solve_asdp(law$Sigma)
  } else {
    asdp_by_cholesky(law$Sigma)
  }))
}

# create.solve_asdp ends with a search by Lanczos iterations, which takes very long on leukemia.
# So its blocks are solved by the package, and the common factor is found here.
asdp_by_cholesky <- function(Sigma) {
  blocks <- knockoff:::divide.sdp(Sigma, max.size = 500)
  s <- unsplit(lapply(blocks$subSigma, knockoff::create.solve_sdp), blocks$clusters)
  scaled_inverse <- chol2inv(chol(Sigma)) * sqrt(outer(s, s))
  largest <- eigen(scaled_inverse, symmetric = TRUE, only.values = TRUE)$values[1]
  s * min(floor(999 * 2 / largest) / 999, 1)
}

# The authors' own selections: columns, P-values and RSS, and for repeated ones their numbers first.
stepwise <- function(X, y, alpha, nu = 1, kmax = 0) {
  asplit(gausscov::fstepwise(y, X, alpha, nu = nu, kmax = kmax)[[1]], 2)
}

repeated_stepwise <- function(X, y, alpha) {
  asplit(gausscov::fstepstepwise(y, X, alpha)[[1]], 2)
}

all_subsets <- function(X, y) {
  list(nrow(gausscov::flmmdch(y, X)[[1]]))
}

# A copy of a package's function that calls these stand-ins in place of the functions so named.
replacing <- function(f, ...) {
  environment(f) <- list2env(list(...), parent = environment(f))
  f
}

# A .bin file starts with its number of columns, which is 0 for a vector.
read_argument <- function(path) {
  if (endsWith(path, ".txt")) {
    return(readLines(path))
  }
  values <- readBin(path, "double", file.size(path) / 8)
  if (values[1] == 0) values[-1] else matrix(values[-1], ncol = values[1])
}

command <- commandArgs(trailingOnly = TRUE)
paths <- list.files(command[2], full.names = TRUE)
arguments <- setNames(lapply(paths, read_argument), tools::file_path_sans_ext(basename(paths)))
results <- do.call(get(command[1]), arguments, quote = TRUE)
for (k in seq_along(results)) {
  writeBin(as.numeric(results[[k]]), file.path(command[2], paste0(k, ".out")))
}
