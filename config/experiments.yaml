# `function: noise:thresholds` is thresholds() of gausscov_study/experiments/noise.py. It is called
# once for each case and replicate, with the case's settings. The tables that it fills stand above.
# `design` names a class of gausscov_study/designs/papers.py, which takes the settings that it knows.
# Experiments with the same `draws` see the same simulated data.
# `baselines` names functions of experiments/baselines/. Each runs first, as a job of its own with
# the same cases, and the experiment is given what it stored.
# A claim refers to a measurement as experiment/case/key. Replicates are set in sizes/.

# Tables: modelfree.threshold
thresholds:
  function: noise:thresholds
  cases: {n72: {n: 72, q: 3571}, n100: {n: 100, q: 3571}}

# Tables: stepwise.table6, comparison.repeated, stepwise.eq7, comparison.colon, stepwise.leukemia,
# stepwise.table7, modelfree.osteoarthritis, comparison.times, modelfree.leukemia,
# comparison.colon_text, comparison.cross_validation, comparison.osteoarthritis,
# supplement.riboflavin, supplement.pruned
least_squares:
  function: genes:least_squares
  cases:
    <<: &five_cancers
      leukemia: {dataset: leukemia}
      colon: {dataset: colon}
      lymphoma: {dataset: lymphoma}
      srbct: {dataset: srbct}
      prostate: {dataset: prostate}
    riboflavin: {dataset: riboflavin, prune: true}
    osteoarthritis: {dataset: osteoarthritis}

# Tables: stepwise.preconditioned_others
preconditioned_genes:
  function: genes:preconditioned
  cases: *five_cancers

# Tables: comparison.leukemia_nu3, modelfree.leukemia_steps, comparison.leukemia_nu1, stepwise.eq32,
# stepwise.eq8, stepwise.plain, stepwise.preconditioned, stepwise.outliers, comparison.times,
# modelfree.leukemia, stepwise.leukemia
leukemia:
  function: genes:leukemia
  settings: {dataset: leukemia}

# Tables: comparison.table2, comparison.colon_text
colon:
  function: genes:colon
  settings: {dataset: colon}

# Tables: stepwise.table6
boosting:
  function: genes:boosting
  cases: *five_cancers

# Tables: comparison.osteoarthritis, modelfree.osteoarthritis
osteoarthritis:
  function: genes:osteoarthritis
  memory_mb: 2000
  settings:
    dataset: osteoarthritis
    cox_battey: [7235, 11643, 25125, 25470, 25744, 27642, 27920, 29679, 33385, 36409, 37443, 44276,
                 45991, 46771, 48415, 48433, 48549]

# Tables: modelfree.intervals, modelfree.wine, modelfree.boston, comparison.wine, comparison.boston
subsets:
  function: small_tables:subsets
  cases: {wine: {dataset: wine}, boston: {dataset: boston}}

# Tables: modelfree.boston, comparison.boston, comparison.times
interactions:
  function: small_tables:interactions
  settings: {dataset: boston}
  cases: {order7: {degree: 7}, order8: {degree: 8}}

# Tables: stepwise.table7, stepwise.outliers
robust:
  function: other_losses:robust
  cases:
    <<: *five_cancers
    colon: {dataset: colon, spoil_first_with: -10}

# Tables: stepwise.table8, stepwise.colon_logistic
logistic:
  function: other_losses:logistic
  cases: {leukemia: {dataset: leukemia}, colon: {dataset: colon}, prostate: {dataset: prostate}}

# Tables: comparison.stack_loss
stack_loss:
  function: other_losses:stack_loss
  settings: {dataset: stackloss, n_simulations: 1000}

# Tables: stepwise.births
births:
  function: other_losses:births
  settings: {dataset: births}

# Tables: stepwise.graphs, comparison.graphs, comparison.times
graphs:
  function: graphs:real
  cases:
    colon: {dataset: colon, repeated: true}
    prostate: {dataset: prostate, repeated: false}

# Tables: comparison.table4, modelfree.table1, comparison.table1, comparison.times
false_positives:
  function: noise:false_positives
  cases:
    nu3: {n: 72, q: 3571, alpha: 0.05, nu: 3, batch: 100}
    nu5: {n: 1000, q: 1000, alpha: 0.05, nu: 5, batch: 100}
    nu10: {n: 1000, q: 1000, alpha: 0.05, nu: 10, batch: 100}
    study_nu5: {n: 200, q: 500, alpha: 0.05, nu: 5, batch: 100}

# Tables: modelfree.random_graph, comparison.graphs
graph_false_positives:
  function: noise:false_positives
  settings: {alpha: 0.05, nu: 2}
  cases:
    nodes600: {n: 1000, q: 600, nodes: 600, batch: 10000}
    nodes1000: {n: 600, q: 1000, nodes: 1000, batch: 10000}

# Tables: comparison.colon_text, stepwise.leukemia
overfitting:
  function: noise:overfitting
  cases:
    leukemia: {dataset: leukemia, keep: 3, loss: squared}
    colon: {dataset: colon, keep: 1, loss: kl}
    colon_noise: {dataset: colon, keep: 0, loss: kl}

# Tables: supplement.block_distribution
block_distribution:
  function: noise:block_distribution
  settings: {dataset: stackloss, n_simulations: 10000}

# Tables: supplement.f_test
f_test:
  function: f_test:f_test
  cases:
    <<: *five_cancers
    riboflavin: {dataset: riboflavin}
    wine: {dataset: wine}
    boston: {dataset: boston}
    stackloss: {dataset: stackloss}

# Tables: supplement.consistency
consistency:
  function: consistency:consistency
  cases: {n100: {n: 100}, n200: {n: 200}, n400: {n: 400}, n800: {n: 800}, n1600: {n: 1600}}

# Tables: supplement.optimism
optimism:
  function: optimism:optimism
  baselines: {lasso: 'lasso:optimism'}
  cases:
    q50: {n: 100, q: 50, signals: 5}
    q1000: {n: 100, q: 1000, signals: 5}
    q5000: {n: 100, q: 5000, signals: 5}
    correlated: {n: 100, q: 1000, signals: 5, correlation: ar, rho: 0.9}
    noise: {n: 100, q: 1000, kind: gaussian}
    skewed_noise: {n: 100, q: 1000, kind: skewed}
    leukemia: {dataset: leukemia}
    colon: {dataset: colon}
    prostate: {dataset: prostate}
    riboflavin: {dataset: riboflavin}

# Tables: supplement.size
size:
  function: noise:size
  cases:
    n30_q5: {n: 30, q: 5, losses: [squared, huber, logistic, kl, l1]}
    n70_q1000: {n: 70, q: 1000, losses: [squared, huber, logistic, kl]}
    n500_q100: {n: 500, q: 100, losses: [squared, huber, logistic, kl]}

# Tables: stepwise.table1, stepwise.table1_losses
false_discoveries:
  function: simulations:false_discoveries
  design: Candes
  cases:
    n500: {n: 500, q: 200, losses: [squared, logistic, kl]}
    n5000: {n: 5000, q: 2000, losses: [squared]}
    n200: {n: 200, q: 500, losses: [squared, logistic, kl]}
    n2000: {n: 2000, q: 5000, losses: [squared]}

# Tables: stepwise.table3, stepwise.table2
equicorrelated:
  function: simulations:equicorrelated
  design: VanDeGeer
  cases: &van_de_geer
    s3_u2: {signals: 3, upper: 2}
    s3_u4: {signals: 3, upper: 4}
    s15_u2: {signals: 15, upper: 2}
    s15_u4: {signals: 15, upper: 4}

# Tables: stepwise.deviations
oracle_deviation:
  function: simulations:oracle_deviation
  design: VanDeGeer
  cases: {s3: {signals: 3}, s15: {signals: 15}}

# Tables: stepwise.table3, stepwise.table2, supplement.lasso_pro_check
lasso_pro:
  function: baselines.lasso_pro:lasso_pro
  design: VanDeGeer
  draws: equicorrelated
  cases: *van_de_geer

# Tables: stepwise.table4
preconditioning:
  function: simulations:preconditioning
  design: JiaRohe
  settings: {correlations: [0.85, 0.10, 0.05]}
  cases:
    q250: {q: 250}
    q5000: {q: 5000}
    q10000: {q: 10000}
    q15000: {q: 15000}
    q30000: {q: 30000}

# Tables: supplement.common_correlation
common_correlation:
  function: limits:common_correlation
  design: JiaRohe
  settings: {correlations: [0, 0.02, 0.05, 0.1, 0.3, 0.85]}
  cases: {q500: {q: 500}, q5000: {q: 5000}, q30000: {q: 30000}}

# Tables: supplement.unrelated_columns
unrelated_columns:
  function: limits:unrelated_columns
  settings: {n: 100, q: 500}
  cases: {gaussian: {kind: gaussian}, skewed: {kind: skewed}, rare: {kind: rare}}

# Tables: stepwise.table5
logistic_toeplitz:
  function: simulations:logistic_toeplitz
  design: Toeplitz
  cases: {u1: {upper: 1}, u2: {upper: 2}, u4: {upper: 4}}

# Tables: comparison.table3, modelfree.table2, comparison.tutorials, modelfree.tutorials
tutorials:
  function: tutorials:tutorial
  design: Tutorial
  baselines: {lasso: 'lasso:tutorial', knockoffs: 'knockoffs:tutorial'}
  cases:
    t1: {rho: 0.25, amplitude: 4.5, family: gaussian, fdr: 0.1, known_covariance: false}
    t2: {rho: 0.10, amplitude: 7.5, family: binomial, fdr: 0.2, known_covariance: true}

# Tables: comparison.simulated_graphs, modelfree.random_graph, stepwise.graphs
simulated_graphs:
  function: graphs:simulated
  cases:
    chain: &chain {graph: chain, n: 1000, q: 1000}
    random: &random {graph: random, n: 600, q: 1000}
    random_swapped: &swapped {graph: random, n: 1000, q: 600}
    chain_precision: &precision {graph: chain_precision, n: 1000, q: 1000}

# Tables: supplement.capped_graph
capped_graph:
  function: graphs:simulated
  settings: {graph: capped, n: 600, q: 1000}

# Tables: comparison.simulated_graphs, supplement.glmnet_check
lasso_chain_graph:
  function: baselines.lasso_graphs:simulated_graph
  draws: simulated_graphs
  minutes: 60
  settings: {n_checked: 1}
  cases: {chain: *chain, chain_precision: *precision}

# Tables: comparison.simulated_graphs, modelfree.random_graph, supplement.glmnet_check
lasso_random_graph:
  function: baselines.lasso_graphs:simulated_graph
  draws: simulated_graphs
  minutes: 60
  settings: {n_checked: 2}
  cases: {random: *random, random_swapped: *swapped}

# Tables: comparison.graphs, comparison.times, supplement.glmnet_check
lasso_colon_graph:
  function: baselines.lasso_graphs:real_graph
  minutes: 60
  settings: {n_checked: 5}
  cases: {colon: {dataset: colon}}

# Tables: comparison.unions, comparison.counts, comparison.post_selection, modelfree.lasso_counts,
# modelfree.leukemia, comparison.wine, comparison.osteoarthritis, comparison.times,
# modelfree.osteoarthritis, supplement.applications
applications:
  function: applications:applications
  baselines: {lasso: 'lasso:applications', knockoffs: 'knockoffs:applications'}
  cases:
    # `family` is the lasso's, and `knockoffs` that of the knockoffs' lasso. For two classes the
    # papers name only the binomial one. The cases that end in _gaussian are second readings.
    leukemia: {dataset: leukemia, family: binomial, knockoffs: binomial, times: 5}
    leukemia_gaussian: {dataset: leukemia, family: null, knockoffs: gaussian, times: 5}
    colon: {dataset: colon, family: binomial, knockoffs: binomial, times: 5, one_by_one: true}
    colon_gaussian: {dataset: colon, family: gaussian, knockoffs: null, times: 5}
    riboflavin: {dataset: riboflavin, family: gaussian, knockoffs: gaussian, times: 5}
    boston: {dataset: boston, family: gaussian, knockoffs: gaussian, times: 5}
    wine: {dataset: wine, family: gaussian, knockoffs: gaussian, times: 10}
    prostate: {dataset: prostate, family: binomial, knockoffs: null, times: 5}
    lymphoma: {dataset: lymphoma, family: gaussian, knockoffs: null, times: 5}
    osteoarthritis: {dataset: osteoarthritis, family: binomial, knockoffs: null, times: 5}

cross_validation:
  function: baselines.deviance:of_named_genes
  settings: {dataset: colon, genes: [493, 175, 1909], times: 10}

# Tables: comparison.counts, modelfree.boston, comparison.boston, comparison.times
lasso_interactions:
  function: applications:interactions
  baselines: {lasso: 'lasso:interactions'}
  memory_mb: 2500
  minutes: 60
  cases: {boston: {dataset: boston, degree: 7, times: 5}}

# Second readings. config/findings.yaml sets their values beside the printed ones.

# Tables: comparison.graphs
readings:
  function: readings.run:exact
  cases:
    scale_leukemia: {reading: huber_scale_rule, dataset: leukemia}
    scale_colon: {reading: huber_scale_rule, dataset: colon}
    scale_lymphoma: {reading: huber_scale_rule, dataset: lymphoma}
    scale_srbct: {reading: huber_scale_rule, dataset: srbct}
    scale_prostate: {reading: huber_scale_rule, dataset: prostate}
    scale_spoilt: {reading: huber_scale_rule, dataset: colon, spoil_first_with: -10}
    factor_leukemia: {reading: inverted_factor, dataset: leukemia}
    factor_colon: {reading: inverted_factor, dataset: colon}
    factor_prostate: {reading: inverted_factor, dataset: prostate}
    cancelling: {reading: cancelling_p_value, dataset: colon}
    whole_pool: {reading: whole_pool, dataset: leukemia}
    preconditioned_gene: {reading: preconditioned_gene, dataset: leukemia}
    graph_colon: {reading: graph_counts, dataset: colon, strict_alpha: 1.0e-7}
    graph_prostate: {reading: graph_counts, dataset: prostate}
    wine: {reading: wine_intervals, dataset: wine}

empty_as_zero:
  function: readings.run:empty_as_zero
  design: VanDeGeer
  draws: equicorrelated
  cases: *van_de_geer
