# The papers' designs with at least their replications, or 50 where they state none.
# `chunk` is the number of replicates in one job. It changes no result.
stack_loss: {replicates: 50}
false_positives: {replicates: 20}
graph_false_positives: {replicates: 20}
overfitting: {replicates: 1000, chunk: 500}
size: {replicates: 1000, chunk: 250}
false_discoveries: {replicates: 1000, chunk: 100}
equicorrelated: {replicates: 500, chunk: 250}
lasso_pro: {replicates: 50, chunk: 10}
preconditioning: {replicates: 50, chunk: 10}
logistic_toeplitz: {replicates: 500, chunk: 250}
tutorials: {replicates: 50, chunk: 5}
simulated_graphs: {replicates: 50}
capped_graph: {replicates: 50}
applications: {replicates: 10, chunk: 2}
lasso_interactions: {replicates: 2, chunk: 1}
