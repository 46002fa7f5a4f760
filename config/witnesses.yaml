# Who recomputes each experiment's claims. docs/witnesses.md explains how.

# A value agrees if it is within `tolerance` of ours, as a share of it, or within `floor`.
witnesses:
  plain:
    text: gausscov_core.plain, the method as the papers state it
  numpy:
    text: a second implementation in NumPy, for work that is too large for the plain one
  statsmodels:
    text: statsmodels and SciPy
    library: statsmodels
    tolerance: 1.0e-4  # the fits are iterative
  moments:
    text: the moments of the simulated data against the paper's formula
  glmnet:
    text: R's cv.glmnet on the same folds
    r_package: glmnet
  knockoff:
    text: R's knockoff with the same random numbers
    r_package: knockoff
  knockoff_alone:
    text: R's knockoff with random numbers of its own
    r_package: knockoff
  gausscov:
    text: the authors' R package gausscov
    r_package: gausscov
    floor: 1.0e-11  # it forms P as 1 minus a power, which loses the digits below this

# `function: real_data:leukemia` is leukemia() of gausscov_study/witness/real_data.py.
# It is called for each case that has a claim, or for `cases`, and for the first replicates: one, or
# the numbers given for the quick and the paper profile.
# `checks` is `value` unless it says otherwise. A witness of the `design`, or of a `part` of the
# computation, can fail a claim, but does not count as its witness.
experiments:
  thresholds:
    plain: {function: 'real_data:thresholds'}
  least_squares:
    plain: {function: 'real_data:least_squares'}
    gausscov: {function: 'authors:least_squares'}
  preconditioned_genes:
    plain: {function: 'real_data:preconditioned_genes'}
  leukemia:
    plain: {function: 'real_data:leukemia'}
    gausscov: {function: 'authors:leukemia'}
  colon:
    plain: {function: 'real_data:colon'}
    statsmodels: {function: 'other_losses:colon'}
    gausscov: {function: 'authors:colon'}
  boosting:
    numpy: {function: 'large:boosting', quick_cases: [lymphoma]}
  subsets:
    plain: {function: 'real_data:subsets'}
    gausscov: {function: 'authors:subsets'}
  interactions:
    numpy: {function: 'large:interactions', memory_mb: 3000}
  robust:
    statsmodels: {function: 'other_losses:robust'}
  logistic:
    statsmodels: {function: 'other_losses:logistic'}
  stack_loss:
    statsmodels: {function: 'other_losses:stack_loss'}
  births:
    numpy: {function: 'births:births'}
  graphs:
    numpy: {function: 'large:real_graph'}
  false_positives:
    numpy: {function: 'large:false_positives'}
  graph_false_positives:
    numpy: {function: 'large:graph_false_positives'}
  overfitting:
    statsmodels: {function: 'other_losses:overfitting', quick: 10, paper: 10}
  false_discoveries:
    plain: {function: 'simulations:false_discoveries', quick: 2, paper: 5}
    statsmodels: {function: 'other_losses:false_discoveries', cases: [n500, n200], quick: 2, paper: 10}
    moments: {function: 'moments:false_discoveries', checks: design, quick: 3, paper: 3}
  equicorrelated:
    plain: {function: 'simulations:equicorrelated', quick: 5, paper: 10}
    moments: {function: 'moments:equicorrelated', checks: design, quick: 100, paper: 100}
  oracle_deviation:
    plain: {function: 'simulations:oracle_deviation'}
  preconditioning:
    numpy: {function: 'large:preconditioning', quick: 2, paper: 10}
    gausscov: {function: 'authors:preconditioning', paper: 2}
    moments: {function: 'moments:preconditioning', checks: design, quick: 5, paper: 5}
  logistic_toeplitz:
    statsmodels: {function: 'other_losses:logistic_toeplitz', quick: 10, paper: 10}
    moments: {function: 'moments:logistic_toeplitz', checks: design, quick: 100, paper: 100}
  tutorials:
    plain: {function: 'simulations:tutorials', paper: 3}
    glmnet: {function: 'rivals:lasso_tutorials', paper: 3}
    knockoff: {function: 'rivals:knockoff_tutorials'}
    moments: {function: 'moments:tutorials', checks: design, quick: 20, paper: 20}
  simulated_graphs:
    numpy: {function: 'large:simulated_graph', quick: 2, paper: 10}
    moments: {function: 'moments:graph', checks: design, quick: 2, paper: 5}
  lasso_chain_graph:
    glmnet: {function: 'rivals:lasso_graph'}
  lasso_random_graph:
    glmnet: {function: 'rivals:lasso_graph'}
  lasso_colon_graph:
    glmnet: {function: 'rivals:lasso_graph'}
  applications:
    numpy: {function: 'overlaps:applications', checks: part}
    glmnet: {function: 'rivals:lasso_applications', paper: 3}
    knockoff: {function: 'rivals:knockoff_applications', cases: [leukemia, colon, wine], paper: 2, memory_mb: 3000}
    knockoff_alone: {function: 'rivals:knockoffs_with_own_draws', cases: [leukemia, colon, wine], quick: 0, memory_mb: 3000}
  lasso_interactions:
    glmnet: {function: 'rivals:lasso_interactions', memory_mb: 4000}
