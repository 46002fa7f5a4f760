# SuSiE (Wang, Sarkar, Carbonetto and Stephens, 2020). It selects the likeliest column of each
# credible set.
library(susieR)

select <- function(X, y, L = 10, coverage = 0.95) {
  fit <- suppressMessages(susie(X, y, L = L, coverage = coverage))
  sets <- unname(fit$sets$cs)
  likeliest <- vapply(sets, function(set) set[which.max(fit$pip[set])], 0)
  list(selected = unique(likeliest), sets = sets)
}
