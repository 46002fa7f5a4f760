# Each experiment is a function of gausscov_study/experiments/, called once for each case and
# replicate with the case's settings. Experiments with the same `draws` see the same simulated data.
# `baselines` names functions of experiments/baselines/. Each runs first, as a job of its own with
# the same cases, and the experiment is given what it stored.
# A claim refers to a measurement as experiment/case/key. Replicates are set in sizes/.

thresholds:
  function: noise:thresholds
  cases: {n72: {n: 72, q: 3571}, n100: {n: 100, q: 3571}}

least_squares:
  function: genes:least_squares
  cases:
    <<: &five_cancers
      leukemia: {dataset: leukemia}
      colon: {dataset: colon}
      lymphoma: {dataset: lymphoma}
      srbct: {dataset: srbct}
      prostate: {dataset: prostate}
    riboflavin: {dataset: riboflavin}
    osteoarthritis: {dataset: osteoarthritis}

leukemia:
  function: genes:leukemia
  settings: {dataset: leukemia}

colon:
  function: genes:colon
  settings: {dataset: colon}

boosting:
  function: genes:boosting
  cases: *five_cancers

osteoarthritis:
  function: genes:osteoarthritis
  memory_mb: 2000
  settings:
    dataset: osteoarthritis
    cox_battey: [7235, 11643, 25125, 25470, 25744, 27642, 27920, 29679, 33385, 36409, 37443, 44276,
                 45991, 46771, 48415, 48433, 48549]

subsets:
  function: small_tables:subsets
  cases: {wine: {dataset: wine}, boston: {dataset: boston}}

interactions:
  function: small_tables:interactions
  settings: {dataset: boston}
  cases: {order7: {degree: 7}, order8: {degree: 8, named_terms: [441, 197063, 197166]}}

robust:
  function: other_losses:robust
  cases:
    <<: *five_cancers
    colon: {dataset: colon, spoil_first_with: -10}

logistic:
  function: other_losses:logistic
  cases: {leukemia: {dataset: leukemia}, colon: {dataset: colon}, prostate: {dataset: prostate}}

stack_loss:
  function: other_losses:stack_loss
  settings: {dataset: stackloss, n_simulations: 1000}

births:
  function: other_losses:births
  settings: {dataset: births}

graphs:
  function: graphs:real
  cases:
    # The text has lost the second level. docs/errata.md says how 1e-7 was found.
    colon: {dataset: colon, repeated_levels: [0.05, 1.0e-7]}
    prostate: {dataset: prostate, repeated_levels: []}

false_positives:
  function: noise:false_positives
  cases:
    nu3: {n: 72, q: 3571, alpha: 0.05, nu: 3, batch: 100}
    nu5: {n: 1000, q: 1000, alpha: 0.05, nu: 5, batch: 100}
    nu10: {n: 1000, q: 1000, alpha: 0.05, nu: 10, batch: 100}

graph_false_positives:
  function: noise:false_positives
  settings: {alpha: 0.05, nu: 2, batch: 10000}
  cases:
    nodes600: {n: 1000, q: 600, nodes: 600}
    nodes1000: {n: 600, q: 1000, nodes: 1000}

overfitting:
  function: noise:overfitting
  cases:
    leukemia: {dataset: leukemia, keep: 3, loss: squared}
    colon: {dataset: colon, keep: 1, loss: kl}
    colon_noise: {dataset: colon, keep: 0, loss: kl}

block_distribution:
  function: noise:block_distribution
  settings: {dataset: stackloss, n_simulations: 10000}

size:
  function: noise:size
  cases:
    n30_q5: {n: 30, q: 5, losses: [squared, huber, logistic, kl, l1]}
    n70_q1000: {n: 70, q: 1000, losses: [squared, huber, logistic, kl]}
    n500_q100: {n: 500, q: 100, losses: [squared, huber, logistic, kl]}

false_discoveries:
  function: simulations:false_discoveries
  cases:
    n500: {n: 500, q: 200, losses: [squared, logistic, kl]}
    n5000: {n: 5000, q: 2000, losses: [squared]}
    n200: {n: 200, q: 500, losses: [squared, logistic, kl]}
    n2000: {n: 2000, q: 5000, losses: [squared]}

equicorrelated:
  function: simulations:equicorrelated
  cases: &van_de_geer
    s3_u2: {active: 3, upper: 2}
    s3_u4: {active: 3, upper: 4}
    s15_u2: {active: 15, upper: 2}
    s15_u4: {active: 15, upper: 4}

oracle_deviation:
  function: simulations:oracle_deviation
  cases: {s3: {active: 3}, s15: {active: 15}}

lasso_pro:
  function: baselines.lasso_pro:lasso_pro
  draws: equicorrelated
  cases: *van_de_geer

preconditioning:
  function: simulations:preconditioning
  settings: {correlations: [0.85, 0.10, 0.05]}
  cases:
    q250: {q: 250}
    q5000: {q: 5000}
    q10000: {q: 10000}
    q15000: {q: 15000}
    q30000: {q: 30000}

logistic_toeplitz:
  function: simulations:logistic_toeplitz
  cases: {u1: {upper: 1}, u2: {upper: 2}, u4: {upper: 4}}

tutorials:
  function: tutorials:tutorial
  baselines: {lasso: 'lasso:tutorial', knockoffs: 'knockoffs:tutorial'}
  cases:
    t1: {rho: 0.25, amplitude: 4.5, family: gaussian, fdr: 0.1, known_covariance: false}
    t2: {rho: 0.10, amplitude: 7.5, family: binomial, fdr: 0.2, known_covariance: true}

simulated_graphs:
  function: graphs:simulated
  cases:
    chain: &chain {graph: chain, n: 1000, q: 1000}
    random: &random {graph: random, n: 600, q: 1000}
    random_swapped: {graph: random, n: 1000, q: 600}

capped_graph:
  function: graphs:simulated
  settings: {graph: capped, n: 600, q: 1000}

lasso_chain_graph:
  function: baselines.lasso_graphs:simulated_graph
  draws: simulated_graphs
  minutes: 60
  cases: {chain: *chain}

lasso_random_graph:
  function: baselines.lasso_graphs:simulated_graph
  draws: simulated_graphs
  minutes: 60
  cases: {random: *random}

lasso_colon_graph:
  function: baselines.lasso_graphs:real_graph
  minutes: 60
  cases: {colon: {dataset: colon}}

applications:
  function: applications:applications
  baselines: {lasso: 'lasso:applications', knockoffs: 'knockoffs:applications'}
  cases:
    leukemia: {dataset: leukemia, family: binomial, knockoffs: true, times: 5}
    colon: {dataset: colon, family: binomial, knockoffs: true, times: 5}
    riboflavin: {dataset: riboflavin, family: gaussian, knockoffs: true, times: 5}
    boston: {dataset: boston, family: gaussian, knockoffs: true, times: 5}
    wine: {dataset: wine, family: gaussian, knockoffs: true, times: 10}
    prostate: {dataset: prostate, family: binomial, knockoffs: false, times: 5}
    lymphoma: {dataset: lymphoma, family: gaussian, knockoffs: false, times: 5}
    osteoarthritis: {dataset: osteoarthritis, family: binomial, knockoffs: false, times: 5}

lasso_interactions:
  function: applications:interactions
  baselines: {lasso: 'lasso:interactions'}
  memory_mb: 2500
  minutes: 60
  cases: {boston: {dataset: boston, degree: 7, times: 5}}
