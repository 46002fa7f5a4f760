format_version: 1
title: The benchmark of Hastie, Tibshirani and Tibshirani
aims: >-
  To see whether the conclusions of arXiv:1707.08692 reappear, and where Gaussian covariates stand
  in a design that neither their authors nor we chose. abess takes the place of best subset. The
  rivals are tuned on a validation set of n rows, which Gaussian covariates do not get. As in that
  paper, no method fits an intercept.
replicates: 10
measures: [relative_risk, relative_test_error, selected, f1]
curves: [snr]

methods:
  - {name: lasso, method: validated_lasso, parameters: {intercept: false}}
  - {name: relaxed lasso, method: relaxed_lasso, parameters: {intercept: false}}
  - {name: forward stepwise, method: validated_forward, parameters: {intercept: false}}
  - {name: abess, method: validated_abess, parameters: {intercept: false}}
  - {name: Gaussian, method: gaussian, parameters: {alpha: 0.05, intercept: false}}
  - {name: Gaussian lookahead, method: gaussian, parameters: {alpha: 0.05, intercept: false, lookahead: true}}

designs:
  - name: low
    design: hastie
    parameters: {n: 100, q: 10, signals: 5}
    grid: &grid
      rho: [0, 0.35, 0.7]
      pattern: [1, 2, 3, 5]
      snr: [0.05, 0.0851, 0.145, 0.247, 0.42, 0.715, 1.22, 2.07, 3.52, 6]
  - {name: medium, design: hastie, parameters: {n: 500, q: 100, signals: 5}, grid: *grid}
  - {name: high-5, design: hastie, parameters: {n: 50, q: 1000, signals: 5}, grid: *grid}
  - {name: high-10, design: hastie, parameters: {n: 100, q: 1000, signals: 10}, grid: *grid}
