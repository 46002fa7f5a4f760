# The audit of every experiment: each choice that the papers' text leaves to us, by its basis.
# The catalogue refuses a verdict from a `fitted` measurement, or from an experiment that is not here.

# The text fixes these wholly, or they are our own designs.
without_choice: [common_correlation, unrelated_columns, colon, f_test, consistency, optimism, block_distribution, size, logistic_toeplitz, equicorrelated]

stated:
  - text: The stopping threshold is computed as the worked example does, with n degrees of freedom.
    measures: [thresholds/*]
  - text: Table 4 of stepwise is judged at its own ρ = 0.10. The 0.05 of the text is shown below it.
    measures: [preconditioning/*]
  - text: The tutorials have the settings of the knockoff package's tutorials, to which the papers refer.
    measures: [tutorials/*]
  - text: >-
      The random graph is that of Meinshausen and Bühlmann with the papers' amendment. Each paper is
      judged at the size that it prints.
    measures: [simulated_graphs/*, lasso_random_graph/*, lasso_chain_graph/*]
  - text: In modelfree 6.1.2, k = 6000 is read as 600, by which the same line divides α.
    measures: [graph_false_positives/nodes600/*]

assumed:
  - text: An observation is misclassified if its residual is 0.5 or more. The papers give no rule.
    measures: [least_squares/*, leukemia/*, robust/*, logistic/*, overfitting/*]
  - text: Where our copy of comparison has lost α, it is that paper's usual 0.05, and there is an intercept.
    measures: [interactions/*/loose.*, false_positives/*, graphs/*, subsets/*, osteoarthritis/*]
  - text: The cross-validation error is the root mean squared leave-one-out error.
    measures: [least_squares/*/leave_one_out3, applications/*.leave_one_out]
  - text: >-
      The lasso has glmnet's defaults. With two classes, it and the knockoffs use the binomial
      family. The knockoffs' rate is 0.5 on all real data, with the threshold of knockoff+.
    measures: [applications/*, lasso_interactions/*, lasso_colon_graph/*, lasso_pro/*]
  - text: >-
      Table 1 of stepwise uses linear least squares, though "using the logit model" may mean the logistic
      kind. Its two small designs are also run with both logistic losses.
    measures: [false_discoveries/*]
  - text: The expected false edges of comparison 3.7 come from 10000 simulations, as in modelfree.
    measures: [graph_false_positives/nodes1000/mean]
  - text: The stack loss P-value comes from 1000 simulations, since it has three digits.
    measures: [stack_loss/*]
  - text: >-
      Where no number of runs is stated it is 50, or the least of 100, 200, 500 and 1000 with which the
      printed means are possible.
    measures: [preconditioning/*, logistic_toeplitz/*, overfitting/*]
  - text: Boosting breaks ties among the commonest genes at random.
    measures: [boosting/*]
  - text: A pair of waves is judged by chi-squared with 2 degrees of freedom.
    measures: [births/*]
  - text: The standard deviation of a coefficient is that of large samples.
    measures: [oracle_deviation/*]
  - text: Preconditioning is poor on a dataset if both ProPre1 and ProPre2 misclassify more than ProGau.
    measures: [preconditioned_genes/*]

fitted:
  - text: >-
      SRBCT is rebuilt from another package in the form of Dettling's file: 63 standardised rows, with
      the classes numbered by falling size. That was fitted to Table 6, so only Table 7 can test it.
    measures: [least_squares/srbct/*, boosting/srbct/*]
  - text: Other scales, factors, tails, pools and ways of counting, each named in its finding.
    measures: [readings/*, empty_as_zero/*]
  - text: Another construction of the random graph, and the chain's matrix as a precision matrix.
    measures: [capped_graph/*, simulated_graphs/chain_precision/*, lasso_chain_graph/chain_precision/*]
  - text: The Gaussian family for the lasso on colon, and for the knockoffs on leukemia.
    measures: [applications/*_gaussian/*]
  - text: The plain knockoff threshold.
    measures: [applications/*.plain_threshold]
  - text: The lasso's binomial deviance as the cross-validation error.
    measures: [cross_validation/*]
  - text: Boston's interactions without an intercept.
    measures: [interactions/*/free.*]
  - text: Means of 1000 simulations for the expected false edges.
    measures: [graph_false_positives/*/mean_of_tenth]
  - text: Classifying by the side of 0.5 on which the fit lies.
    measures: [robust/*.wrong_side]
  - text: Counting the births' frequencies once if they lie within four of each other.
    measures: [births/*/distinct_period5]
