# The papers' main conclusions in our words, and the checks that decide each.
# docs/results.md states the rule, and docs/architecture.md this format.

stepwise:
  - id: false_selections
    text: Noise is selected about as often as α says.
    checks:
      - {text: The false discoveries of Table 1, claims: [stepwise.table1.*_fp.*]}
      - {text: "With heavy-tailed y, at most 5% of runs select from pure noise", cells: [supplement.size.n70_q1000.squared], at_most: 0.05}
  - id: few_genes
    text: A few genes classify each cancer, and the next ones are no better than noise.
    checks:
      - {text: "The genes, P-values and errors of Table 6", claims: [stepwise.eq7.*, "stepwise.table6.column?.*", "stepwise.table6.p?.*", stepwise.table6.wrong.*]}
      - {text: Noise covariates would also remove the last error, claims: [stepwise.leukemia.noise*]}
      - {text: The errors after boosting, claims: [stepwise.table6.boosted_wrong.*]}
  - id: propre2
    text: Under high correlation, ProPre2 is the best of the three procedures.
    checks:
      - {text: Tables 2 and 4, claims: [stepwise.table2.pro*, stepwise.table4.*]}
      - {text: With 15 signals it errs less often than ProGau, cells: [stepwise.table2.propre2.s15_u4-fwer], at_most: [stepwise.table2.progau.s15_u4-fwer]}
      - {text: It misses fewer than ProPre1 at q = 30000, cells: [stepwise.table4.rho85.propre2.q30000-fn], at_most: [stepwise.table4.rho85.propre1.q30000-fn]}
      - {text: In our study it makes no more mistakes than plain selection under equal correlations, study: mistakes, method: ProPre2, against: Gaussian ν = 1, designs: equicorrelated*}
  - id: other_losses
    text: The idea carries over to robust and logistic regression.
    checks:
      - {text: The robust genes, claims: ["stepwise.table7.column?.*", stepwise.outliers.spoilt_huber_gene]}
      - {text: The robust P-values, claims: ["stepwise.table7.p?.*"]}
      - {text: The logistic simulations, claims: [stepwise.table5.*, stepwise.table1_losses.*]}
      - {text: The logistic genes and P-values, claims: [stepwise.table8.*]}
      - {text: In our study Huber's loss makes no more mistakes with outliers, study: mistakes, method: Gaussian Huber, against: Gaussian ν = 1, designs: outliers}
  - id: births
    text: A few dozen waves, led by the week and the year, describe the births.
    checks:
      - {text: The first four periods, claims: ["stepwise.births.period[12]", stepwise.births.years*]}
      - {text: The number of pairs, claims: [stepwise.births.pairs]}

comparison:
  - id: all_respects
    text: The method beats lasso and knockoffs in all respects.
    is_universal: true
    checks:
      - {text: It selects no more false covariates than the lasso in our study, study: "false", method: Gaussian ν = 1, against: lasso 1se}
      - {text: It misses no more than the lasso in Tutorial 1, cells: [comparison.table3.nu10.t1-fn], at_most: [comparison.table3.lasso.t1-fn]}
      - {text: It misses no more than the lasso in our study, study: missed, method: Gaussian ν = 5, against: lasso 1se}
      - {text: It predicts as well as the lasso in our study, study: test_error, method: Gaussian ν = 1, against: lasso min}
      - {text: It is faster than the lasso, cells: [comparison.table3.nu10.t1-seconds], at_most: [comparison.table3.lasso.t1-seconds]}
  - id: tutorials
    text: On the tutorials ν = 10 does as well as knockoffs, far faster, and the lasso selects far too many.
    checks:
      - {text: Table 3, claims: ["comparison.table3.*-f?"]}
      - {text: No more mistakes than knockoffs in Tutorial 1, cells: [comparison.table3.nu10.t1-fp, comparison.table3.nu10.t1-fn], at_most: [comparison.table3.knockoffs.t1-fp, comparison.table3.knockoffs.t1-fn]}
      - {text: No more mistakes than knockoffs in Tutorial 2, cells: [comparison.table3.nu10.t2-fp, comparison.table3.nu10.t2-fn], at_most: [comparison.table3.knockoffs.t2-fp, comparison.table3.knockoffs.t2-fn]}
      - {text: Knockoffs take at least 20 times as long, cells: [comparison.tutorials.slower1], at_least: 20}
  - id: lists
    text: Repeated selection lists most of the genes that lasso and knockoffs choose.
    checks:
      - {text: The lists, claims: [comparison.repeated.*]}
      - {text: The overlaps, claims: [comparison.unions.*side, modelfree.leukemia.outside]}
  - id: graphs
    text: Its dependency graphs are closer to the truth than the lasso's.
    checks:
      - {text: Fewer wrong edges on the chain, cells: [comparison.simulated_graphs.chain.fp, comparison.simulated_graphs.chain.fn], at_most: [comparison.simulated_graphs.chain_lasso.fp, comparison.simulated_graphs.chain_lasso.fn]}
      - {text: "Fewer wrong edges on the random graph, with ν = 2", cells: [comparison.simulated_graphs.random_nu2.fp, comparison.simulated_graphs.random_nu2.fn], at_most: [comparison.simulated_graphs.random_lasso.fp, comparison.simulated_graphs.random_lasso.fn]}

modelfree:
  - id: exact
    text: The P-values are exact for any data, and equal those of the F-test.
    checks:
      # Kolmogorov's 1% limit for 10000 simulations.
      - {text: Gaussian covariates follow the Beta law of Theorem 2.1, cells: [supplement.block_distribution.gaussian], at_most: 0.0163}
      - {text: So do random rotations, cells: [supplement.block_distribution.rotations], at_most: 0.0163}
      - {text: The subsets and P-values that follow from it, claims: [modelfree.wine.*, modelfree.boston.count, modelfree.leukemia_steps.*, modelfree.threshold.*]}
  - id: price_of_nu
    text: Simulating pure noise tells how many false positives a larger ν costs.
    checks:
      - {text: The simulated frequencies, claims: [modelfree.table1.*, modelfree.random_graph.expected_false]}
      - {text: The false positives of the tutorials, claims: [modelfree.table2.nu*-fp]}
  - id: interactions
    text: Among 77520 interactions it finds a few good ones in seconds.
    checks:
      - {text: The terms and their RSS, claims: [modelfree.boston.term*, modelfree.boston.selected, modelfree.boston.rss2, comparison.boston.rss]}
      - {text: Two terms fit better than all 13 covariates, cells: [modelfree.boston.rss2], at_most: [modelfree.boston.full_rss]}
      - {text: It takes no longer than printed, cells: [modelfree.boston.seconds], at_most: 2.5}
