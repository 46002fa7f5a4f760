# alpha is that of the comparison paper, and the knockoffs' rate that of its Tutorial 2.
format_version: 1
title: Where Gaussian covariates win, and where they lose
aims: >-
  To find where each method selects the true columns, predicts well, and selects nothing from
  noise. One base design is changed in one respect at a time. It has n = 200, q = 500, 10 signals,
  a signal-to-noise ratio of 2, independent covariates and Gaussian noise. Each method has one
  setting for all designs, and none is told the number of signals. We developed our extensions,
  lookahead above all, with these designs in view, which flatters them. So four designs are called
  fresh: they were fixed afterwards, and nothing was tuned on them.
replicates: 35

# As in the replication, the times are those of the method without our guard.
methods:
  - {name: Gaussian ν = 1, method: gaussian, parameters: {alpha: 0.05, stand_ins: true, guard: false}}
  - {name: Gaussian ν = 5, method: gaussian, parameters: {alpha: 0.05, nu: 5, guard: false}}
  - {name: ProPre2, method: preconditioned, parameters: {alpha: 0.05, guard: false}}
  - {name: Gaussian Huber, method: gaussian, parameters: {alpha: 0.05, loss: huber, guard: false}}
  - name: lookahead
    method: gaussian
    parameters: {alpha: 0.05, lookahead: true, guard: false}
    caveat: our extension, and tuned on all designs but the fresh ones
  - {name: permutation, method: gaussian, parameters: {alpha: 0.05, "null": permutation, guard: false}, caveat: our extension}
  - {name: fdr 0.1, method: gaussian, parameters: {fdr: 0.1, guard: false}, caveat: our extension}
  - {name: averaged, method: gaussian, parameters: {alpha: 0.5, n_approximations: 10, guard: false}, caveat: our extension}
  - {name: lasso 1se, method: lasso}
  - {name: lasso min, method: lasso, parameters: {penalty: min}}
  - {name: knockoffs, method: knockoffs, parameters: {fdr: 0.2, construction: mvr, known_covariance: true}}
  - abess
  - stability
  - {name: forward EBIC, method: forward_ebic}

designs:
  - {name: base, design: linear}
  - {name: AR, design: linear, parameters: {correlation: ar}, grid: {rho: [0.5, 0.9]}}
  - {name: blocks, design: linear, parameters: {correlation: blocks}, grid: {rho: [0.7]}}
  - {name: equicorrelated, design: linear, parameters: {correlation: equal}, grid: {rho: [0.5, 0.8]}}
  - {name: signal, design: linear, grid: {snr: [0.5, 1, 8]}}
  - {name: sparsity, design: linear, grid: {signals: [3, 30]}}
  - {name: dense and strong, design: linear, parameters: {signals: 30, snr: 8}}
  - {name: rows, design: linear, grid: {n: [80]}}
  - {name: columns, design: linear, grid: {q: [50, 2000]}}
  - {name: heavy tails, design: linear, parameters: {noise: t3}}
  - {name: outliers, design: linear, parameters: {noise: outliers}}
  - {name: heteroscedastic, design: linear, parameters: {noise: heteroscedastic}}
  - {name: noise, design: noise, grid: {kind: [gaussian, skewed, rare]}}
  - {name: planted in leukemia, design: planted, parameters: {dataset: leukemia}}
  - {name: planted in riboflavin, design: planted, parameters: {dataset: riboflavin}}
  - {name: fresh AR, design: linear, parameters: {n: 300, q: 900, signals: 20, snr: 4, correlation: ar, rho: 0.7}}
  - {name: fresh blocks, design: linear, parameters: {n: 120, q: 800, signals: 6, snr: 3, correlation: blocks, rho: 0.5, block_size: 25, noise: t3}}
  - {name: fresh equal, design: linear, parameters: {n: 150, q: 300, signals: 15, snr: 6, correlation: equal, rho: 0.3, signs: positive}}
  - {name: fresh colon, design: planted, parameters: {dataset: colon, signals: 4, snr: 6}}

datasets: [leukemia, colon, riboflavin, boston, wine]
