# Every experiment within minutes. `reduced` says how one falls short of the papers' design: its
# claims are then inconclusive whatever comes out.
stack_loss: {replicates: 20}
false_positives: {replicates: 10}
graph_false_positives: {replicates: 2}
overfitting: {replicates: 100}
size: {replicates: 10}
false_discoveries: {replicates: 3}
equicorrelated: {replicates: 20}
logistic_toeplitz: {replicates: 20}
simulated_graphs: {replicates: 3}
lasso_chain_graph: &few_nodes
  settings: {n_nodes: 3}
  reduced: scaled up from 3 nodes
lasso_random_graph: *few_nodes
lasso_colon_graph: *few_nodes
applications:
  settings: {times: 1}
  reduced: one application in place of five or ten
lasso_interactions:
  settings: {degree: 3, times: 1}
  reduced: one application at order 3, in place of five at order 7
