# Every experiment within a few minutes. Those that decide most claims for their time run in full.
# `limits` stops cases sooner, and `baseline_replicates` baselines. `reduced` says how an experiment
# falls short of the papers' design: its claims are then inconclusive whatever comes out.
stack_loss: {replicates: 20}
false_positives: {replicates: 10}
graph_false_positives: {replicates: 10}
overfitting: {replicates: 100, limits: {colon: 20, colon_noise: 50}}
size: {replicates: 5}
consistency: {replicates: 5}
optimism: {replicates: 1}
false_discoveries: {replicates: 2}
equicorrelated: {replicates: 500}
empty_as_zero: {replicates: 100}
preconditioning: {replicates: 100, limits: {q5000: 2, q10000: 1, q15000: 1, q30000: 1}}
common_correlation: {replicates: 1}
unrelated_columns: {replicates: 20}
logistic_toeplitz: {replicates: 10}
tutorials: {replicates: 50, baseline_replicates: {lasso: 1, knockoffs: 1}}
simulated_graphs: {replicates: 10, limits: {chain_precision: 1}}
lasso_chain_graph: &few_nodes
  settings: {n_nodes: 20, n_checked: 1}
  reduced: scaled up from 20 nodes
lasso_random_graph: *few_nodes
lasso_colon_graph: *few_nodes
applications: {replicates: 2, baseline_replicates: {knockoffs: 1}, limits: {riboflavin: 0, leukemia_gaussian: 1}}
lasso_interactions:
  settings: {degree: 3, times: 1}
  reduced: one application at order 3, in place of five at order 7
