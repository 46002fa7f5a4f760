# Faults that planted_faults.py puts into a copy, one at a time.

# The method
degree_of_freedom:
  file: gausscov_core/base/pvalues.py
  right: special.betainc(dof / 2, width / 2, ratio)
  wrong: special.betainc((dof + 1) / 2, width / 2, ratio)
  experiment: leukemia
  case: all
one_rival_too_many:
  file: gausscov_core/base/pvalues.py
  right: special.betainc(order, pool + 1 - order, single)
  wrong: special.betainc(order, pool + 2 - order, single)
  experiment: leukemia
  case: all
huber_scale:
  file: gausscov_core/losses/robust.py
  right: self._rescaled(1.4826 *
  wrong: self._rescaled(1.5 *
  experiment: robust
  case: colon
misclassification:
  file: gausscov_core/inference/diagnostics.py
  right: '>= 0.5).sum()'
  wrong: '>= 0.45).sum()'
  experiment: colon
  case: all
graph_level:
  file: gausscov_study/experiments/graphs.py
  right: _timed_graph(X, nu=nu)
  wrong: _timed_graph(X, nu=nu, alpha=0.04)
  experiment: simulated_graphs
  case: random
screening_level:
  file: gausscov_study/experiments/simulations.py
  right: _SCREENING_ALPHA = 0.01, 0.5
  wrong: _SCREENING_ALPHA = 0.01, 0.3
  experiment: equicorrelated
  case: s15_u2
boosting_genes:
  file: gausscov_core/procedures/boosting.py
  right: 'n_covariates: int = 10'
  wrong: 'n_covariates: int = 9'
  experiment: boosting
  case: lymphoma
simulated_order:
  file: gausscov_core/inference/null_simulation.py
  right: q - taken, nu)
  wrong: q - taken, nu + 1)
  experiment: false_positives
  case: nu10

# The designs
toeplitz_correlation:
  file: gausscov_study/designs/papers.py
  right: "rho: float = 0.8\n    signals: int = 3\n    upper: float = 1.0"
  wrong: "rho: float = 0.3\n    signals: int = 3\n    upper: float = 1.0"
  experiment: logistic_toeplitz
  case: u2
equal_correlation:
  file: gausscov_study/designs/papers.py
  right: "rho: float = 0.8\n    signals: int = 3\n    upper: float = 2.0"
  wrong: "rho: float = 0.78\n    signals: int = 3\n    upper: float = 2.0"
  experiment: equicorrelated
  case: s3_u2
chain_variance:
  file: gausscov_study/designs/covariates.py
  right: np.sqrt(1 - rho**2)
  wrong: np.sqrt(1 - rho)
  experiment: false_discoveries
  case: n500
noise_level:
  file: gausscov_study/designs/papers.py
  right: y = X @ beta + self.noise *
  wrong: y = X @ beta + 1.1 * self.noise *
  experiment: equicorrelated
  case: s3_u4
coefficient_range:
  file: config/experiments.yaml
  right: 'u4: {upper: 4}'
  wrong: 'u4: {upper: 3}'
  experiment: logistic_toeplitz
  case: u4
partial_correlation:
  file: gausscov_study/designs/graphs.py
  right: _PARTIAL_CORRELATION = 0.245
  wrong: _PARTIAL_CORRELATION = 0.23
  experiment: simulated_graphs
  case: random
graph_reach:
  file: gausscov_study/designs/graphs.py
  right: ((23.5 * distances)
  wrong: ((25.3 * distances)
  experiment: simulated_graphs
  case: random

# The data
swapped_datasets:
  file: config/experiments.yaml
  right: "lymphoma: {dataset: lymphoma}\n      srbct: {dataset: srbct}"
  wrong: "lymphoma: {dataset: srbct}\n      srbct: {dataset: lymphoma}"
  experiment: robust
  case: lymphoma
class_codes:
  file: gausscov_study/datasets/readers.py
  right: np.array([0, 3, 2, 1])
  wrong: np.array([0, 3, 1, 2])
  experiment: robust
  case: srbct
lost_row:
  file: gausscov_study/datasets/readers.py
  right: _dataset(table[:, :-1], table[:, -1])
  wrong: _dataset(table[1:, :-1], table[1:, -1])
  experiment: subsets
  case: wine

# The baselines
threshold_offset:
  file: gausscov_study/methods/knockoffs.py
  right: 'offset: int = 1'
  wrong: 'offset: int = 0'
  experiment: applications
  case: wine
threshold_above_zero:
  file: gausscov_study/methods/knockoffs.py
  right: np.unique(np.append(0, np.abs(statistics)))
  wrong: np.unique(np.abs(statistics[statistics != 0]))
  experiment: applications
  case: wine
penalty_grid:
  file: gausscov_study/methods/knockoffs.py
  right: (1 / 2000) ** (np.arange(500) / 500)
  wrong: (1 / 100) ** (np.arange(100) / 100)
  experiment: applications
  case: wine
knockoff_spread:
  file: gausscov_study/methods/knockoff_sampling.py
  right: noise @ self.factor.T
  wrong: noise @ self.factor
  experiment: applications
  case: wine
standard_error_of_folds:
  file: gausscov_study/methods/cross_validation.py
  right: / len(y) / (len(sizes) - 1)
  wrong: / len(y) / len(sizes)
  experiment: applications
  case: lymphoma
lasso_family:
  file: config/experiments.yaml
  right: 'prostate: {dataset: prostate, family: binomial'
  wrong: 'prostate: {dataset: prostate, family: gaussian'
  experiment: applications
  case: prostate
