# The papers' designs with at least their replications, or 50 where they state none.
# `chunk` is the number of replicates in one job, and changes no result. `limits` stops cases sooner.
stack_loss: {replicates: 50}
boosting: {replicates: 10}
false_positives: {replicates: 20}
graph_false_positives: {replicates: 40}
consistency: {replicates: 200}
optimism: {replicates: 40}
overfitting: {replicates: 1000}
size: {replicates: 1000, chunk: 500}
false_discoveries: {replicates: 1000, chunk: 200}
equicorrelated: {replicates: 500}
empty_as_zero: {replicates: 500}
lasso_pro: {replicates: 50}
preconditioning: {replicates: 100, chunk: 50}
common_correlation: {replicates: 50}
unrelated_columns: {replicates: 1000}
logistic_toeplitz: {replicates: 500}
tutorials: {replicates: 50, chunk: 10}
simulated_graphs: {replicates: 50}
capped_graph: {replicates: 50}
lasso_chain_graph: {replicates: 10, chunk: 5}
lasso_random_graph: {replicates: 10}
lasso_colon_graph: {replicates: 10}
applications:
  replicates: 40
  chunk: 20
  limits: {leukemia_gaussian: 10, colon_gaussian: 20, riboflavin: 10, boston: 10, osteoarthritis: 10}
cross_validation: {replicates: 20}
lasso_interactions: {replicates: 3}
