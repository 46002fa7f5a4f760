# What `gausscov compare FILE --target COLUMN` runs on the table.
format_version: 1
replicates: 25
methods:
  - {name: Gaussian, method: gaussian}
  - {name: Gaussian ν = 5, method: gaussian, parameters: {nu: 5}}
  - {name: Gaussian Huber, method: gaussian, parameters: {loss: huber}}
  - {name: lasso 1se, method: lasso}
  - {name: lasso min, method: lasso, parameters: {penalty: min}}
  - {name: knockoffs, method: knockoffs, parameters: {fdr: 0.2, construction: mvr}}
  - abess
  - {name: forward EBIC, method: forward_ebic}
