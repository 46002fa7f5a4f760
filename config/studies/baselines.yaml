format_version: 1
title: How a rival's settings change its results
aims: >-
  To measure the choices in which the rivals' implementations differ, on correlated covariates.
  SuSiE shows how a method written in R takes part.
replicates: 30
curves: []

methods:
  - {name: knockoffs, method: knockoffs, parameters: {fdr: 0.2}, grid: {construction: [equi, mvr], known_covariance: [false, true]}}
  - {name: desparsified lasso, method: desparsified_lasso, grid: {start: [cv, scaled]}}
  - {name: SuSiE, method: {r: susie.R}}
  - {name: Gaussian, method: gaussian, parameters: {alpha: 0.05, stand_ins: true}}

designs:
  - {name: equicorrelated, design: linear, parameters: {correlation: equal, rho: 0.8}}
  - {name: few rows, design: linear, parameters: {n: 100, q: 120, signals: 15, snr: 180, signs: positive, correlation: equal, rho: 0.8}}
