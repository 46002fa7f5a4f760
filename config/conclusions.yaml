# The papers' conclusions in our words, and the checks that decide each.
# docs/results.md states the rule, and docs/contributing.md this format.
#
# A `*` in an address stands for every case that was measured. `facts` describe a table's design, and
# the scope's `designs` picks from them, as it does from the designs of our studies.

stepwise:
  - id: false_selections
    text: Noise is selected about as often as α says.
    scope:
      place: stepwise 3.2, and the abstract of modelfree
      words: the result holds under more general conditions
      rule: >-
        Every simulated design, with any distribution of X and y, whose columns are independent or
        no more correlated than in the paper's Table 1: autoregressive, up to 0.5.
      designs: &no_stand_ins {correlation: [independent, ar], rho: {at_most: 0.5}}
    checks:
      # Theorem 3.2 bounds the mean by α / (1 − α).
      - text: In the papers' designs, the mean number of false selections keeps to α / (1 − α)
        tables:
          - {name: "Table 1, α = 0.01", ours: false_discoveries/*/squared.01.fp, at_most: 0.0101, facts: &table1 {correlation: ar, rho: 0.5}}
          - {name: "Table 1, α = 0.05", ours: false_discoveries/*/squared.05.fp, at_most: 0.0526, facts: *table1}
          - {name: "Table 1, α = 0.1", ours: false_discoveries/*/squared.10.fp, at_most: 0.1111, facts: *table1}
          - {name: Tutorial, ours: tutorials/*/nu1.fp, at_most: 0.0526, facts: &tutorials {correlation: ar, rho: 0.25, is_tutorial: true}}
          - {name: Table 2, ours: equicorrelated/*/progau.fp, at_most: 0.0101, facts: &equal80 {correlation: equal, rho: 0.8}}
          - {name: "Table 4, ρ = 0.85", ours: preconditioning/*/rho85.progau.fp, at_most: 0.0101, facts: &equal85 {correlation: equal, rho: 0.85}}
          - {name: "Table 4, ρ = 0.10", ours: preconditioning/*/rho10.progau.fp, at_most: 0.0101, facts: &equal10 {correlation: equal, rho: 0.10}}
          - {name: "Table 4, ρ = 0.05", ours: preconditioning/*/rho05.progau.fp, at_most: 0.0101, facts: &equal05 {correlation: equal, rho: 0.05}}
      - text: So it does in our own designs
        tables:
          - {name: Heavy-tailed y, ours: size/*/squared, at_most: 0.0526, facts: &independent {correlation: independent, rho: 0}}
        studies: {score: "false", ours: &plain [Gaussian ν = 1, Gaussian], at_most: 0.0526}

  - id: consistency
    text: As the sample grows, exactly the true covariates are selected.
    remark: >-
      We added this remark after the run, and left the rule as it was. The failure at τ = 3 does not
      contradict the theorem, which is about a limit. At small n the true columns hold most of the
      variance, so once one is found the others stand out by more than τ. It does show that near
      the edge of the conditions the limit is far beyond these sizes.
    scope:
      place: stepwise Theorem 3.1, and modelfree Theorems 4.2 and 4.3
      words: asymptotically consistent
      rule: >-
        Sequences of designs that meet the theorems' conditions: each true column stands out by a
        factor τ > 2, and no false column stands out. No finite run can refute a limit, so a high
        chance is asked only where τ grows with n.
      designs: {meets_conditions: true}
    checks:
      - text: The chance of the exact true set is no lower at n = 1600 than at n = 100
        tables:
          - {name: Fixed coefficients, ours: consistency/n1600/fixed, at_least: consistency/n100/fixed, facts: &growing {meets_conditions: true, tau_grows: true}}
          - {name: Correlated true columns, ours: consistency/n1600/correlated, at_least: consistency/n100/correlated, facts: *growing}
          - {name: "Shrinking coefficients, τ = log q", ours: consistency/n1600/shrinking, at_least: consistency/n100/shrinking, facts: *growing}
          - {name: "Just inside, τ = 3", ours: consistency/n1600/edge, at_least: consistency/n100/edge, facts: &edge {meets_conditions: true}}
          - {name: "Just outside, τ = 1.5", ours: consistency/n1600/weak, at_least: consistency/n100/weak}
          - {name: A false column stands out, ours: consistency/n1600/decoy, at_least: consistency/n100/decoy}
      - text: Where τ grows, that chance reaches 90% at n = 1600
        designs: {tau_grows: true}
        tables:
          - {name: Fixed coefficients, ours: consistency/n1600/fixed, at_least: 0.9, facts: *growing}
          - {name: Correlated true columns, ours: consistency/n1600/correlated, at_least: 0.9, facts: *growing}
          - {name: "Shrinking coefficients, τ = log q", ours: consistency/n1600/shrinking, at_least: 0.9, facts: *growing}
          - {name: "Just inside, τ = 3", ours: consistency/n1600/edge, at_least: 0.9, facts: *edge}
          - {name: "Just outside, τ = 1.5", ours: consistency/n1600/weak, at_least: 0.9}
          - {name: A false column stands out, ours: consistency/n1600/decoy, at_least: 0.9}

  - id: few_genes
    text: A few genes classify each cancer, and the next ones are no better than noise.
    scope:
      place: stepwise 2.1 and 4.3
      words: no better than random noise
      rule: The five cancer datasets of Table 6, by least squares.
    checks:
      - {text: The same genes are selected, claims: ["stepwise.table6.column?.*"], direction: same}
      - {text: The same steps pass α = 0.01, claims: ["stepwise.table6.p?.*"], direction: same_side, level: 0.01}
      - {text: No more patients are misclassified than printed, claims: [stepwise.table6.wrong.*, stepwise.table6.boosted_wrong.*], direction: lower}
      - {text: Noise covariates remove the last error at least as often as printed, claims: [stepwise.leukemia.noise*], direction: higher}
      - text: Held-out patients are classified better than by naming the commonest class
        tables:
          - {name: Held-out errors, ours: boosting/*/held_out_wrong, at_most: least_squares/*/wrong_by_commonest}

  - id: propre2
    text: Under high correlation, ProPre2 is the best of the three procedures.
    scope:
      place: stepwise 4.1 and 4.2
      words: high correlation between the covariates
      rule: >-
        Every design with correlations of 0.5 or more, of any pattern, and the gene data. The paper
        itself concedes the failures at q = 250 and on the real data.
      designs: [{rho: {at_least: 0.5}}, {has_genes: true}]
    checks:
      - text: In the paper's simulations, ProPre2 makes no more mistakes than ProGau
        tables:
          - {name: Table 2, ours: equicorrelated/*/propre2.fp+fn, at_most: equicorrelated/*/progau.fp+fn, facts: *equal80}
          - {name: "Table 4, ρ = 0.85", ours: preconditioning/*/rho85.propre2.fp+fn, at_most: preconditioning/*/rho85.progau.fp+fn, facts: *equal85}
          - {name: "Table 4, ρ = 0.10", ours: preconditioning/*/rho10.propre2.fp+fn, at_most: preconditioning/*/rho10.progau.fp+fn, facts: *equal10}
          - {name: "Table 4, ρ = 0.05", ours: preconditioning/*/rho05.propre2.fp+fn, at_most: preconditioning/*/rho05.progau.fp+fn, facts: *equal05}
      - text: There it makes no more mistakes than ProPre1
        tables:
          - {name: Table 2, ours: equicorrelated/*/propre2.fp+fn, at_most: equicorrelated/*/propre1.fp+fn, facts: *equal80}
          - {name: "Table 4, ρ = 0.85", ours: preconditioning/*/rho85.propre2.fp+fn, at_most: preconditioning/*/rho85.propre1.fp+fn, facts: *equal85}
          - {name: "Table 4, ρ = 0.10", ours: preconditioning/*/rho10.propre2.fp+fn, at_most: preconditioning/*/rho10.propre1.fp+fn, facts: *equal10}
          - {name: "Table 4, ρ = 0.05", ours: preconditioning/*/rho05.propre2.fp+fn, at_most: preconditioning/*/rho05.propre1.fp+fn, facts: *equal05}
      - text: In our own designs, ProPre2 makes no more mistakes than ProGau
        studies: {score: mistakes, ours: [ProPre2], at_most: *plain}
      - text: On the gene data, ProPre2 misclassifies no more patients than ProGau
        tables:
          - {name: Misclassified, ours: preconditioned_genes/*/propre2, at_most: preconditioned_genes/*/progau, facts: &genes {has_genes: true}}

  - id: other_losses
    text: The idea carries over to robust and logistic regression.
    scope:
      place: stepwise, abstract, 2.2 to 2.4 and 4.3
      words: extended to non-linear and robust regression
      rule: >-
        Every table with Huber's or a logistic loss, up to the first step that the paper rejects.
        Of our designs, those with outliers or heavy tails, which a robust loss is for.
    checks:
      - text: Each loss keeps its level under noise
        tables:
          - {name: "Huber, pure noise", ours: size/*/huber, at_most: 0.05}
          - {name: "Logistic, pure noise", ours: size/*/logistic, at_most: 0.05}
          - {name: "Kullback-Leibler, pure noise", ours: size/*/kl, at_most: 0.05}
          - {name: "Logistic, Table 1", ours: false_discoveries/*/logistic.05.fp, at_most: 0.0526}
          - {name: "Kullback-Leibler, Table 1", ours: false_discoveries/*/kl.05.fp, at_most: 0.0526}
      - text: The same genes are selected
        direction: same
        claims: ["stepwise.table[78].column1.*", "stepwise.table7.column[23].[ls]*", stepwise.outliers.spoilt_huber_gene]
        outside: ["stepwise.table[78].column?.*"]
      - text: The same steps pass α = 0.01
        direction: same_side
        level: 0.01
        claims: ["stepwise.table[78].p[12].*", "stepwise.table7.p[34].[ls]*", stepwise.outliers.spoilt_huber_p]
        outside: ["stepwise.table[78].p?.*"]
      - {text: The logistic losses find as many true covariates as printed, claims: [stepwise.table5.power.*, stepwise.table1_losses.*_tp.*], direction: higher}
      - {text: They select no more false ones than printed, claims: [stepwise.table5.fwer.*, stepwise.table1_losses.*_fp.*], direction: lower}
      - text: With outliers or heavy tails, Huber's loss makes no more mistakes than least squares
        designs: {noise: [outliers, t3]}
        studies: {score: mistakes, ours: [Gaussian Huber], at_most: *plain}

  - id: births
    text: A few dozen waves, led by the week and the year, describe the births.
    is_example: true
    scope:
      place: stepwise 4.3, the birthday data
      words: periods in order of importance
      rule: That one dataset. The paper gives it as an example, and draws no general conclusion.
    checks:
      - {text: The leading periods are the same, claims: ["stepwise.births.period?", stepwise.births.years*], direction: same}
      - {text: No more pairs of waves are needed than printed, claims: [stepwise.births.pairs], direction: lower}

comparison:
  - id: all_respects
    text: The method beats lasso and knockoffs in all respects.
    is_universal: true
    scope:
      place: comparison, abstract
      words: in all respects
      rule: >-
        Every design and dataset on which the rival ran. For missed covariates the method gets its
        larger ν, and otherwise its default.
    checks:
      - text: It selects no more false covariates than the lasso
        tables: [{name: Tutorial, ours: tutorials/*/nu1.fp, at_most: tutorials/*/lasso.fp}]
        studies: {score: "false", ours: *plain, at_most: [lasso 1se]}
      - text: It selects no more false covariates than knockoffs
        tables: [{name: Tutorial, ours: tutorials/*/nu1.fp, at_most: tutorials/*/knockoffs.fp}]
        studies: {score: "false", ours: *plain, at_most: &knockoffs [knockoffs, "knockoffs, construction = mvr, known_covariance = True"]}
      - text: It misses no more true covariates than the lasso
        tables: [{name: Tutorial, ours: tutorials/*/nu10.fn, at_most: tutorials/*/lasso.fn}]
        studies: {score: missed, ours: [Gaussian ν = 5], at_most: [lasso 1se]}
      - text: It misses no more true covariates than knockoffs
        tables: [{name: Tutorial, ours: tutorials/*/nu10.fn, at_most: tutorials/*/knockoffs.fn}]
        studies: {score: missed, ours: [Gaussian ν = 5], at_most: *knockoffs}
      - text: It predicts as well as the lasso
        studies: {score: test_error, ours: *plain, at_most: [lasso 1se]}
      - text: It predicts as well as the lasso in the benchmark of Hastie et al., where the lasso is tuned on extra rows
        studies: {score: relative_test_error, ours: *plain, at_most: [lasso]}
      - text: It predicts as well as least squares on the knockoffs' selection
        studies: {score: test_error, ours: *plain, at_most: *knockoffs}
      - text: It is faster than the lasso
        tables: [{name: Tutorial, ours: tutorials/*/nu10.seconds, at_most: tutorials/*/lasso.seconds}]
        studies: {score: seconds, ours: *plain, at_most: [lasso 1se]}
      - text: It is faster than knockoffs
        tables: [{name: Tutorial, ours: tutorials/*/nu10.seconds, at_most: tutorials/*/knockoffs.seconds}]
        studies: {score: seconds, ours: *plain, at_most: *knockoffs}

  - id: tutorials
    text: On the tutorials ν = 10 does as well as knockoffs, far faster, and the lasso selects far too many.
    scope:
      place: comparison 3.3, and modelfree 6.1.1
      words: the sum of false positives and false negatives
      rule: Tutorials 1 and 2 of the knockoff package. Our own designs lie outside, and have ν = 5.
      designs: {is_tutorial: true}
    checks:
      - text: It makes no more mistakes than knockoffs
        tables: [{name: Tutorial, ours: tutorials/*/nu10.fp+fn, at_most: tutorials/*/knockoffs.fp+fn, facts: *tutorials}]
        studies: {score: mistakes, ours: [Gaussian ν = 5], at_most: *knockoffs}
      - text: Knockoffs take at least 20 times as long, the smaller of the two printed ratios
        tables: [{name: Tutorial, ours: tutorials/*/ratio_of_seconds, at_least: 20, facts: *tutorials}]
      - {text: The lasso selects as many false covariates as printed, claims: [comparison.table3.lasso.*-fp, modelfree.table2.lasso.*-fp], direction: higher}

  - id: lists
    text: Repeated selection lists most of the genes that lasso and knockoffs choose.
    scope:
      place: comparison 3.5, and modelfree 6.2.3
      words: included in the Gaussian list
      rule: Every gene dataset on which the rival ran, also riboflavin, which the papers do not use.
      designs: {has_genes: true}
    checks:
      - text: More of the lasso's genes are in the list than outside it
        tables: [{name: Union, ours: applications/*/lasso.in_repeated05, at_least: applications/*/lasso.outside_repeated05}]
      - text: More of the knockoffs' genes are in the list than outside it
        tables: [{name: Union, ours: applications/*/knockoffs.in_repeated05, at_least: applications/*/knockoffs.outside_repeated05}]

  - id: graphs
    text: Its dependency graphs are closer to the truth than the lasso's.
    scope:
      place: stepwise 4.3, and comparison 3.7
      words: better than those based on the lasso
      rule: Every simulated graph of the papers, with each ν that they use.
    checks:
      - text: With ν = 1, fewer edges are false or missed than with the lasso
        tables:
          - {name: Graph, ours: simulated_graphs/*/nu1.fp+fn, at_most: lasso_chain_graph/*/fp+fn}
          - {name: Graph, ours: simulated_graphs/*/nu1.fp+fn, at_most: lasso_random_graph/*/fp+fn}
      - text: So it is with ν = 2
        tables:
          - {name: Graph, ours: simulated_graphs/*/nu2.fp+fn, at_most: lasso_chain_graph/*/fp+fn}
          - {name: Graph, ours: simulated_graphs/*/nu2.fp+fn, at_most: lasso_random_graph/*/fp+fn}

modelfree:
  - id: exact
    text: The P-values are exact for any data, and equal those of the F-test.
    is_universal: true
    scope:
      place: modelfree, abstract and Theorem 2.1
      words: hold for all data
      rule: >-
        Any y and any columns in the model. The P-value is a chance about Gaussian rivals, so where
        it serves as an error rate, the other columns must be Gaussian too.
    checks:
      - text: It equals the F-test's P-value to six digits
        tables: [{name: Largest relative difference, ours: f_test/*/gap, at_most: 1.0e-6}]
      # Kolmogorov's 1% limit for 10000 simulations.
      - text: Simulated rivals follow the Beta law of Theorem 2.1
        tables:
          - {name: Gaussian covariates, ours: block_distribution/all/gaussian.distance, at_most: 0.0163}
          - {name: Random rotations, ours: block_distribution/all/rotations.distance, at_most: 0.0163}
      - text: Gaussian noise columns pass α = 0.05 in 5% of runs, whatever y is
        designs: {kind: [gaussian]}
        tables:
          - {name: "Heavy-tailed y, at most", ours: size/*/squared, at_most: 0.05, facts: {kind: gaussian}}
          - {name: "Heavy-tailed y, at least", ours: size/*/squared, at_least: 0.05, facts: {kind: gaussian}}
        studies: {score: fwer, ours: *plain, at_most: 0.05, among: {design: [noise]}}
      - {text: The P-values that this paper prints have the same digits, claims: ["modelfree.leukemia_steps.?.p"], direction: same}

  - id: no_overfit
    text: It does not overfit, even with far more covariates than rows.
    scope:
      place: modelfree, abstract, and comparison 2.8
      words: does not over fit
      rule: Every design and dataset, since the papers name no condition.
    checks:
      - text: It selects no more false covariates than the lasso
        tables: [{name: False selections, ours: optimism/*/gaussian.false, at_most: optimism/*/lasso.false}]
        studies: {score: "false", ours: *plain, at_most: [lasso 1se]}
      - text: Its held-out error exceeds its fitted error by no more than the lasso's does
        tables: [{name: Gap, ours: optimism/*/gaussian.gap, at_most: optimism/*/lasso.gap}]
      - text: It predicts held-out rows no worse than the mean of y does
        tables: [{name: Held-out error, ours: optimism/*/gaussian.held_out, at_most: optimism/*/gaussian.held_out_by_mean}]

  - id: price_of_nu
    text: Simulating pure noise tells how many false positives a larger ν costs.
    scope:
      place: modelfree 4.3
      words: only rough estimates are required
      rule: >-
        Every simulated design with ν above 1 whose columns are as for the false selections. Rough
        is taken to mean within a factor of two. Our designs share the simulation for n = 200 and
        q = 500.
      designs: *no_stand_ins
    checks:
      - text: In the papers' designs, the false positives are at most twice the simulated number
        times: 2
        tables:
          - {name: "Tutorial, ν = 5", ours: tutorials/*/nu5.fp, at_most: false_positives/nu5/count, facts: *tutorials}
          - {name: "Tutorial, ν = 10", ours: tutorials/*/nu10.fp, at_most: false_positives/nu10/count, facts: *tutorials}
          # A node's partial correlations are 0.245, which is like the tutorials.
          - {name: "Graph of 1000 nodes, ν = 2", ours: simulated_graphs/random/nu2.fp, at_most: graph_false_positives/nodes1000/mean, facts: *tutorials}
          - {name: "Graph of 600 nodes, ν = 2", ours: simulated_graphs/random_swapped/nu2.fp, at_most: graph_false_positives/nodes600/mean, facts: *tutorials}
      - text: So they are in our own designs
        times: 2
        studies: {score: "false", ours: [Gaussian ν = 5], at_most: false_positives/study_nu5/count}
      - {text: The simulated means are those printed, claims: [modelfree.table1.*.count, comparison.table1.*.count], direction: same}

  - id: interactions
    text: Among 77520 interactions it finds a few good ones in seconds.
    is_example: true
    scope:
      place: modelfree 6.2.2
      words: Regressing on these two alone
      rule: The Boston data, at both orders of interaction that the paper tries.
    checks:
      - {text: The first two terms are the same, claims: [modelfree.boston.term?], direction: same}
      - {text: No more terms are selected than printed, claims: [modelfree.boston.selected], direction: lower}
      - text: Two terms fit better than all 13 covariates
        tables: [{name: RSS, ours: interactions/*/rss2, at_most: subsets/boston/full_rss}]
      - text: It takes less than ten seconds
        tables: [{name: Seconds, ours: interactions/*/seconds, at_most: 10}]
