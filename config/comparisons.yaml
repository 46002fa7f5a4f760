# The tables of the papers that compare selectors, as studies. A study file names one by `paper`.
#
# `experiment` gives the design, the cases, the seeds and the number of replicates, so the draws are
# the replication's. A design is a case of it. Its `shown` parameters make its name.
# `methods` are the printed rows, written as in a study file, with these further keys:
#   key       how the row's measurements begin, as in the claims' experiment/case/key
#   runs_on   the designs that it runs on, if not all
#   stream    the name of its random numbers. With `times`, a replicate has that many applications
#   is_slow   its first draw is not fitted again where it is stored
# A design or a method may name another `experiment`. A test holds each row to the replication.

stepwise.table1:
  experiment: false_discoveries
  measures: ["false", correct]
  shown: [n, q]
  designs: [{case: n500}, {case: n5000}, {case: n200}, {case: n2000}]
  methods:
    - {name: α = 0.01, key: squared.01., method: gaussian, parameters: {alpha: 0.01, guard: false}}
    - {name: α = 0.05, key: squared.05., method: gaussian, parameters: {alpha: 0.05, guard: false}}
    - {name: α = 0.1, key: squared.10., method: gaussian, parameters: {alpha: 0.1, guard: false}}

stepwise.table2: &van_de_geer
  experiment: equicorrelated
  measures: [power, fwer]
  shown: [signals, upper]
  designs: [{case: s3_u2}, {case: s3_u4}, {case: s15_u2}, {case: s15_u4}]
  methods:
    - {name: Lasso-Pro, experiment: lasso_pro, stream: lasso, method: desparsified_lasso, parameters: {start: scaled}}
    - {name: ProGau, key: progau., method: gaussian, parameters: {guard: false, intervals: true}}
    - {name: ProPre1, key: propre1., method: preconditioned, parameters: {confirm: false, guard: false, intervals: true}}
    - {name: ProPre2, key: propre2., method: preconditioned, parameters: {guard: false, intervals: true}}

stepwise.table3:
  <<: *van_de_geer
  measures: [active_cover, active_length, inactive_cover, inactive_length]

stepwise.table4:
  experiment: preconditioning
  measures: [missed, "false", mistakes]
  shown: [q, rho]
  designs: [{case: q250}, {case: q5000}, {case: q10000}, {case: q15000}, {case: q30000}]
  # Each case is run at each of these.
  each:
    - {key: rho85., parameters: {rho: 0.85}}
    - {key: rho10., parameters: {rho: 0.1}}
    - {key: rho05., parameters: {rho: 0.05}}
  methods:
    - {name: ProGau, key: progau., method: gaussian, parameters: {guard: false}}
    - &propre1 {name: ProPre1, key: propre1., method: preconditioned, parameters: {confirm: false, guard: false}}
    - &propre2 {name: ProPre2, key: propre2., method: preconditioned, parameters: {guard: false}}

stepwise.table5:
  experiment: logistic_toeplitz
  measures: [power, fwer]
  shown: [upper]
  designs: [{case: u1}, {case: u2}, {case: u4}]
  methods:
    - {name: Kullback-Leibler, method: gaussian, parameters: {loss: kl, guard: false}}

stepwise.preconditioned:
  experiment: leukemia
  measures: [selected, "gausscov_study.compare.paper_measures:misclassified"]
  designs: [{name: leukemia, case: all}]
  methods: [*propre1, *propre2]

comparison.table3: &tutorials
  experiment: tutorials
  measures: ["false", missed, mistakes, seconds]
  designs: [{name: Tutorial 1, case: t1}, {name: Tutorial 2, case: t2}]
  methods:
    - {name: Lasso, key: lasso., stream: lasso, method: lasso, by_design: {Tutorial 2: {family: binomial}}}
    - name: Knockoffs
      key: knockoffs.
      stream: knockoffs
      method: knockoffs
      by_design: {Tutorial 2: {family: binomial, fdr: 0.2, known_covariance: true}}
    - {name: ν = 1, key: nu1., method: gaussian, parameters: {alpha: 0.05, guard: false}}
    - {name: ν = 5, key: nu5., method: gaussian, parameters: {alpha: 0.05, nu: 5, guard: false}}
    - {name: ν = 10, key: nu10., method: gaussian, parameters: {alpha: 0.05, nu: 10, guard: false}}

modelfree.table2: *tutorials

comparison.simulated_graphs:
  experiment: simulated_graphs
  replicates: 10
  timeout: 7200
  measures: ["false", missed, mistakes, seconds]
  designs: [{name: Tutorial 1 covariates, case: chain}, {name: Random graph, case: random}]
  methods:
    - &lasso_graph
      name: lasso
      method: gausscov_study.methods.lasso_graph:LassoGraph
      experiment: {chain: lasso_chain_graph, random: lasso_random_graph, random_swapped: lasso_random_graph}
      is_slow: true
    - &nu1 {name: ν = 1, key: nu1., method: "gausscov_study.methods.gaussian:GaussianGraph"}
    - &nu2 {name: ν = 2, key: nu2., method: "gausscov_study.methods.gaussian:GaussianGraph", parameters: {nu: 2}}

modelfree.random_graph:
  experiment: simulated_graphs
  replicates: 10
  timeout: 7200
  measures: [selected, "false", missed, mistakes, seconds]
  designs: [{name: Random graph, case: random_swapped}]
  methods: [*lasso_graph, *nu1, *nu2]

comparison.post_selection:
  experiment: applications
  replicates: 10
  measures:
    - selected
    - gausscov_study.compare.paper_measures:fallen
    - gausscov_study.compare.paper_measures:fallen_extended
    - gausscov_study.compare.paper_measures:leave_one_out
    - seconds
  designs: [&colon {name: Colon, case: colon}]
  methods:
    - &lasso {name: Lasso, key: lasso., stream: lasso, times: 5, method: lasso, parameters: {family: binomial}}
    - &knockoffs {name: Knockoffs, key: knockoffs., stream: knockoffs, times: 5, method: knockoffs, parameters: {fdr: 0.5, family: binomial}}

comparison.counts:
  experiment: applications
  replicates: 5
  timeout: 3600
  measures: [selected]
  designs:
    - *colon
    - &leukemia {name: Leukemia, case: leukemia}
    - {name: Prostate, case: prostate}
    - {name: Lymphoma, case: lymphoma}
    - {name: Boston interactions, experiment: lasso_interactions, case: boston, is_unprefixed: true}
  methods:
    - {<<: *knockoffs, runs_on: [Colon]}
    - <<: *lasso
      runs_on: [Leukemia, Prostate, Lymphoma, Boston interactions]
      by_design: {Lymphoma: {family: gaussian}, Boston interactions: {family: gaussian}}
      is_slow: true

modelfree.lasso_counts:
  experiment: applications
  replicates: 5
  measures: [selected]
  designs: [*leukemia, {name: Osteoarthritis, case: osteoarthritis}]
  methods: [*lasso]
