# The papers' conclusions in our words. docs/results.md states the rules, and docs/contributing.md
# this format. A `*` in an address stands for every case that was measured, or for `cases`.
#
# `checks` give the mark: the papers' own designs and data, and for a theorem cases that meet its
# assumptions. `beyond` is our own study of whether it generalises, and never moves the mark.
#
# The margin is 25% of the bound for counts and rates. It is 10% for errors of prediction and for
# chances near 1, and 0 where the paper says that the method is better, or names a limit.

stepwise:
  - id: false_selections
    text: Noise is selected about as often as α says.
    figures: [supplement.common_correlation, article.designs]
    scope:
      place: stepwise Theorem 3.2 and Table 1
      words: well described by α
      rule: >-
        The designs of Table 1, and the tutorials, whose columns are no more correlated. The theorem
        takes the false columns to be independent noise, which those of Tables 2 and 4 are not.
    checks:
      # Theorem 3.2 bounds the mean by α / (1 − α).
      - text: The mean number of false selections keeps to α / (1 − α)
        tables:
          - {name: "Table 1, α = 0.01", ours: false_discoveries/*/squared.01.fp, at_most: 0.0101, pooled: true}
          - {name: "Table 1, α = 0.05", ours: false_discoveries/*/squared.05.fp, at_most: 0.0526, pooled: true}
          - {name: "Table 1, α = 0.1", ours: false_discoveries/*/squared.10.fp, at_most: 0.1111, pooled: true}
          - {name: Both tutorials, ours: tutorials/*/nu1.fp, at_most: 0.0526, pooled: true}
    beyond:
      - text: It keeps to that under a weak common correlation
        tables:
          - {name: ρ = 0.02, ours: common_correlation/*/rho02.plain.fp, at_most: 0.0101}
          - {name: ρ = 0.05, ours: common_correlation/*/rho05.plain.fp, at_most: 0.0101}
          - {name: ρ = 0.10, ours: common_correlation/*/rho10.plain.fp, at_most: 0.0101}
      - text: It keeps to that under a strong common correlation
        tables:
          - {name: Table 2, ours: equicorrelated/*/progau.fp, at_most: 0.0101}
          - {name: "Table 4, ρ = 0.85", ours: preconditioning/*/rho85.progau.fp, at_most: 0.0101}
      - text: Unrelated columns that are skewed pass α = 0.05 in at most 5% of runs
        tables: [{name: Response, ours: unrelated_columns/*/any, at_most: 0.05, cases: [skewed, rare]}]
      - text: It keeps to α / (1 − α) in our designs with independent or mildly autoregressive columns
        studies: {score: "false", ours: &plain [Gaussian ν = 1, Gaussian], at_most: 0.0526,
                  among: &mild {correlation: [independent, ar], rho: {at_most: 0.5}}}
      - text: It does so in our other designs
        studies: {score: "false", ours: *plain, at_most: 0.0526, except: *mild}

  - id: consistency
    text: As the sample grows, exactly the true covariates are selected.
    figures: [article.theory]
    scope:
      place: stepwise Theorem 3.1, and modelfree Theorems 4.2 and 4.3
      words: asymptotically consistent
      rule: >-
        The papers have no design for this, so we take sequences that meet the assumptions of both
        theorems. Assumption 1 of modelfree needs the factor τ to grow. No finite run can refute a limit.
    checks:
      - text: The chance of the exact true set reaches 90% at n = 1600
        margin: 0
        tables:
          - {name: Fixed coefficients, ours: consistency/n1600/fixed, at_least: 0.9}
          - {name: Correlated true columns, ours: consistency/n1600/correlated, at_least: 0.9}
          - {name: "Shrinking coefficients, τ = log q", ours: consistency/n1600/shrinking, at_least: 0.9}
      - text: It is no lower there than at n = 100
        margin: 0.1
        tables:
          - {name: Fixed coefficients, ours: consistency/n1600/fixed, at_least: consistency/n100/fixed}
          - {name: Correlated true columns, ours: consistency/n1600/correlated, at_least: consistency/n100/correlated}
          - {name: "Shrinking coefficients, τ = log q", ours: consistency/n1600/shrinking, at_least: consistency/n100/shrinking}
    beyond:
      - text: It reaches 90% at τ = 3, which only the theorem of stepwise allows
        margin: 0
        tables: [{name: τ = 3, ours: consistency/n1600/edge, at_least: 0.9}]
      - text: It does so where neither theorem applies
        margin: 0
        tables:
          - {name: τ = 1.5, ours: consistency/n1600/weak, at_least: 0.9}
          - {name: A false column stands out, ours: consistency/n1600/decoy, at_least: 0.9}

  - id: few_genes
    text: A few genes classify each cancer, and the next ones are no better than noise.
    figures: [article.method]
    scope:
      place: stepwise 2.1 and 4.3
      words: no better than random noise
      rule: The cancer datasets of Table 6, by least squares. Its errors are those of the fitted patients.
    checks:
      - {text: The same genes are selected, claims: ["stepwise.table6.column?.*"], direction: same}
      - {text: The same steps pass α = 0.01, claims: ["stepwise.table6.p?.*"], direction: same_side, level: 0.01}
      - {text: No more patients are misclassified than printed, claims: [stepwise.table6.wrong.*, stepwise.table6.boosted_wrong.*], direction: lower}
      - {text: Noise covariates remove the last error at least as often as printed, claims: [stepwise.leukemia.noise*], direction: higher}
    beyond:
      - text: Held-out patients are classified better than by naming the commonest class
        margin: 0
        tables: [{name: Held-out errors, ours: boosting/*/held_out_wrong, at_most: least_squares/*/wrong_by_commonest}]

  - id: propre2
    text: In the simulations with equal correlations, ProPre2 is the best overall, unless q is close to n.
    scope:
      place: stepwise 4.2
      words: the best overall procedure is ProPre2
      rule: >-
        Table 2 as a whole, and each design of Table 4 from q = 5000 on. The paper itself says that
        ProPre2 fails at q = 250, and does poorly on the real data. Mistakes are false plus missed covariates.
    checks:
      - text: It makes fewer mistakes than ProGau
        margin: 0
        tables:
          - {name: Table 2, ours: equicorrelated/*/propre2.fp+fn, at_most: equicorrelated/*/progau.fp+fn, pooled: true}
          - {name: "Table 4, ρ = 0.85", ours: preconditioning/*/rho85.propre2.fp+fn, at_most: preconditioning/*/rho85.progau.fp+fn, cases: &wide [q5000, q10000, q15000, q30000]}
          - {name: "Table 4, ρ = 0.10", ours: preconditioning/*/rho10.propre2.fp+fn, at_most: preconditioning/*/rho10.progau.fp+fn, cases: *wide}
      - text: It makes fewer mistakes than ProPre1
        margin: 0
        tables:
          - {name: Table 2, ours: equicorrelated/*/propre2.fp+fn, at_most: equicorrelated/*/propre1.fp+fn, pooled: true}
          - {name: "Table 4, ρ = 0.85", ours: preconditioning/*/rho85.propre2.fp+fn, at_most: preconditioning/*/rho85.propre1.fp+fn, cases: *wide}
          - {name: "Table 4, ρ = 0.10", ours: preconditioning/*/rho10.propre2.fp+fn, at_most: preconditioning/*/rho10.propre1.fp+fn, cases: *wide}
    beyond:
      - text: In each design of Table 2 alone, it makes no more mistakes than ProGau
        tables: [{name: Table 2, ours: equicorrelated/*/propre2.fp+fn, at_most: equicorrelated/*/progau.fp+fn}]
      - text: So it is in our designs with correlations of 0.5 or more, and with real genes
        studies: {score: mistakes, ours: [ProPre2], at_most: *plain, among: &correlated [{rho: {at_least: 0.5}}, {has_genes: true}]}
      - text: So it is in our other designs
        studies: {score: mistakes, ours: [ProPre2], at_most: *plain, except: *correlated}
      - text: On the cancer data it misclassifies no more patients than ProGau
        tables: [{name: Misclassified, ours: preconditioned_genes/*/propre2, at_most: preconditioned_genes/*/progau}]

  - id: other_losses
    text: The idea carries over to robust and logistic regression.
    scope:
      place: stepwise, abstract, 2.2 to 2.4 and 4.3
      words: extended to non-linear and robust regression
      rule: Every table with Huber's or a logistic loss, up to the first step that the paper rejects.
    checks:
      - text: In the small designs of Table 1, the logistic losses keep to α / (1 − α)
        tables:
          - {name: Logistic least squares, ours: false_discoveries/*/logistic.05.fp, at_most: 0.0526, pooled: true}
          - {name: Kullback-Leibler, ours: false_discoveries/*/kl.05.fp, at_most: 0.0526, pooled: true}
      - text: The same genes are selected
        direction: same
        claims: ["stepwise.table[78].column1.*", "stepwise.table7.column[23].[ls]*", stepwise.outliers.spoilt_huber_gene]
      - text: The same steps pass α = 0.01
        direction: same_side
        level: 0.01
        claims: ["stepwise.table[78].p[12].*", "stepwise.table7.p[34].[ls]*", stepwise.outliers.spoilt_huber_p]
      - {text: The logistic losses find as many true covariates as printed, claims: [stepwise.table5.power.*, stepwise.table1_losses.*_tp.*], direction: higher}
    beyond:
      - text: Each loss keeps its level under pure noise
        tables:
          - {name: Huber, ours: size/*/huber, at_most: 0.05}
          - {name: Logistic least squares, ours: size/*/logistic, at_most: 0.05}
          - {name: Kullback-Leibler, ours: size/*/kl, at_most: 0.05}
      - text: With outliers or heavy tails, Huber's loss makes no more mistakes than least squares
        studies: {score: mistakes, ours: [Gaussian Huber], at_most: *plain, among: {noise: [outliers, t3]}}

  - id: births
    text: The five leading waves of the births are those of the week and the year.
    is_example: true
    scope:
      place: stepwise 4.3, the birthday data
      words: periods in order of importance
      rule: >-
        That one dataset. The paper draws nothing from its number of waves, which is a claim
        alone, and differs.
    checks:
      - {text: The leading periods are the same, claims: ["stepwise.births.period?", stepwise.births.years*], direction: same}

comparison:
  - id: all_respects
    text: The method beats lasso and knockoffs in all respects.
    is_universal: true
    scope:
      place: comparison, abstract
      words: in all respects by a considerable margin
      rule: >-
        The two tutorials, in the three respects of the paper's Table 3. For missed covariates and
        for time the method has ν = 10, and otherwise its default.
    checks:
      - text: It selects fewer false covariates
        margin: 0
        tables:
          - {name: Against the lasso, ours: tutorials/*/nu1.fp, at_most: tutorials/*/lasso.fp}
          - {name: Against knockoffs, ours: tutorials/*/nu1.fp, at_most: tutorials/*/knockoffs.fp}
      - text: It misses fewer true covariates
        margin: 0
        tables:
          - {name: Against the lasso, ours: tutorials/*/nu10.fn, at_most: tutorials/*/lasso.fn}
          - {name: Against knockoffs, ours: tutorials/*/nu10.fn, at_most: tutorials/*/knockoffs.fn}
      - text: It is faster, on one machine
        margin: 0
        tables:
          - {name: Against the lasso, ours: tutorials/*/nu10.seconds, at_most: tutorials/*/lasso.seconds}
          - {name: Against knockoffs, ours: tutorials/*/nu10.seconds, at_most: tutorials/*/knockoffs.seconds}
    beyond:
      - text: It selects no more false covariates than the lasso
        studies: {score: "false", ours: *plain, at_most: [lasso 1se]}
      - text: It selects no more false covariates than knockoffs
        studies: {score: "false", ours: *plain, at_most: &knockoffs [knockoffs, "knockoffs, construction = mvr, known_covariance = True"]}
      - text: With ν = 5 it misses no more true covariates than the lasso
        studies: {score: missed, ours: [Gaussian ν = 5], at_most: [lasso 1se]}
      - text: With ν = 5 it misses no more true covariates than knockoffs
        studies: {score: missed, ours: [Gaussian ν = 5], at_most: *knockoffs}
      - text: It predicts as well as the lasso
        margin: 0.1
        studies: {score: test_error, ours: *plain, at_most: [lasso 1se]}
      - text: It predicts as well as the lasso in the benchmark of Hastie et al., where the lasso is tuned on extra rows
        margin: 0.1
        studies: {score: relative_test_error, ours: *plain, at_most: [lasso]}
      - text: It predicts as well as least squares on the knockoffs' selection
        margin: 0.1
        studies: {score: test_error, ours: *plain, at_most: *knockoffs}
      - text: It is no slower than the lasso
        studies: {score: seconds, ours: *plain, at_most: [lasso 1se]}
      - text: It is no slower than knockoffs
        studies: {score: seconds, ours: *plain, at_most: *knockoffs}

  - id: tutorials
    text: On the tutorials ν = 10 does as well as knockoffs, far faster, and the lasso selects far too many.
    scope:
      place: comparison 3.3, and modelfree 6.1.1
      words: the sum of false positives and false negatives
      rule: Tutorials 1 and 2 of the knockoff package.
    checks:
      - text: It makes no more mistakes than knockoffs
        tables: [{name: Tutorial, ours: tutorials/*/nu10.fp+fn, at_most: tutorials/*/knockoffs.fp+fn}]
      - text: On one machine, knockoffs take at least 20 times as long, the smaller of the two printed ratios
        margin: 0
        tables: [{name: Tutorial, ours: tutorials/*/ratio_of_seconds, at_least: 20}]
      - text: The lasso selects more false covariates than ν = 10 does
        margin: 0
        tables: [{name: Tutorial, ours: tutorials/*/lasso.fp, at_least: tutorials/*/nu10.fp}]
    beyond:
      - text: In our designs, ν = 5 makes no more mistakes than knockoffs
        studies: {score: mistakes, ours: [Gaussian ν = 5], at_most: *knockoffs}

  - id: lists
    text: Repeated selection lists most of the genes that lasso and knockoffs choose.
    scope:
      place: comparison 3.5, and modelfree 6.2.3
      words: included in the Gaussian list
      rule: The gene datasets on which the papers ran each rival.
    checks:
      - text: More of the lasso's genes are in the list than outside it
        margin: 0
        tables: [{name: Union, ours: applications/*/lasso.in_repeated05, at_least: applications/*/lasso.outside_repeated05,
                  cases: [colon, leukemia, prostate, lymphoma, osteoarthritis]}]
      - text: More of the knockoffs' genes are in the list than outside it
        margin: 0
        tables: [{name: Union, ours: applications/*/knockoffs.in_repeated05, at_least: applications/*/knockoffs.outside_repeated05,
                  cases: [colon, leukemia]}]
    beyond:
      - text: So it is on riboflavin, which the papers do not use
        margin: 0
        tables:
          - {name: Lasso, ours: applications/riboflavin/lasso.in_repeated05, at_least: applications/riboflavin/lasso.outside_repeated05}
          - {name: Knockoffs, ours: applications/riboflavin/knockoffs.in_repeated05, at_least: applications/riboflavin/knockoffs.outside_repeated05}

  - id: graphs
    text: Its simulated graphs have fewer wrong edges than those of the cross-validated lasso.
    remark: >-
      Stepwise says that its graphs are better than those based on the lasso. That sentence is about
      the fixed penalty of Meinshausen and Bühlmann, which we do not run, so it has no mark.
    scope:
      place: comparison 3.7, and modelfree 6.1.2
      words: One application of lasso
      rule: >-
        The simulated graphs, as far as the papers describe them, with each ν that they use. Our
        random graphs are sparser than theirs.
    checks:
      - text: With ν = 1, fewer edges are false or missed than with the lasso
        margin: 0
        tables:
          - {name: Graph, ours: simulated_graphs/*/nu1.fp+fn, at_most: lasso_chain_graph/*/fp+fn}
          - {name: Graph, ours: simulated_graphs/*/nu1.fp+fn, at_most: lasso_random_graph/*/fp+fn}
      - text: So it is with ν = 2
        margin: 0
        tables:
          - {name: Graph, ours: simulated_graphs/*/nu2.fp+fn, at_most: lasso_random_graph/*/fp+fn}

modelfree:
  - id: exact
    text: The P-values are exact for any data, and equal those of the F-test.
    is_universal: true
    scope:
      place: modelfree, abstract and Theorem 2.1
      words: hold for all data
      rule: >-
        Any y and any columns in the model. The P-value is the chance that Gaussian columns would do
        as well. The theorem does not say that other unrelated columns pass as seldom.
    checks:
      - text: It equals the F-test's P-value to six digits
        tables: [{name: Largest relative difference, ours: f_test/*/gap, at_most: 1.0e-6}]
      # Kolmogorov's 1% limit for 10000 simulations.
      - text: Simulated rivals follow the Beta law of Theorem 2.1
        tables:
          - {name: Gaussian covariates, ours: block_distribution/all/gaussian.distance, at_most: 0.0163}
          - {name: Random rotations, ours: block_distribution/all/rotations.distance, at_most: 0.0163}
      - text: Gaussian columns pass α = 0.05 in 5% of runs, though y has heavy tails
        tables:
          - {name: At most, ours: size/*/squared, at_most: 0.05, pooled: true}
          - {name: At least, ours: size/*/squared, at_least: 0.05, pooled: true}
      - {text: The P-values that this paper prints have the same digits, claims: ["modelfree.leukemia_steps.?.p"], direction: same}
    beyond:
      - text: Unrelated columns of other kinds also pass α = 0.05 in at most 5% of runs
        tables: [{name: Response, ours: unrelated_columns/*/any, at_most: 0.05, cases: [skewed, rare]}]

  - id: no_overfit
    text: It does not overfit, even with far more covariates than rows.
    scope:
      place: modelfree, abstract and 6.1.1, and comparison 2.8
      words: does not over fit
      rule: >-
        The papers call a selection overfitted if it has many false covariates, or more than a few
        genes. We also ask that it predict held-out patients of their data.
    checks:
      - text: On the tutorials it selects fewer false covariates than the lasso
        margin: 0
        tables: [{name: Tutorial, ours: tutorials/*/nu1.fp, at_most: tutorials/*/lasso.fp}]
      - {text: No approximation on colon has more genes than printed, claims: [comparison.colon_text.largest], direction: lower}
      - text: It predicts held-out patients no worse than the mean of y does
        margin: 0.1
        tables: [{name: Held-out error, ours: optimism/*/gaussian.held_out, at_most: optimism/*/gaussian.held_out_by_mean, cases: [leukemia, colon, prostate]}]
    beyond:
      - text: In our designs it selects no more false covariates than the lasso
        tables: [{name: False selections, ours: optimism/*/gaussian.false, at_most: optimism/*/lasso.false}]
      - text: Its held-out error exceeds its fitted error by no more than the lasso's does
        tables: [{name: Gap, ours: optimism/*/gaussian.gap, at_most: optimism/*/lasso.gap}]
      - text: Elsewhere too, it predicts held-out rows no worse than the mean of y does
        margin: 0.1
        tables: [{name: Held-out error, ours: optimism/*/gaussian.held_out, at_most: optimism/*/gaussian.held_out_by_mean,
                  cases: [q50, q1000, q5000, correlated, noise, skewed_noise, riboflavin]}]

  - id: price_of_nu
    text: Simulating pure noise tells how many false positives a larger ν costs.
    scope:
      place: modelfree 4.3
      words: only rough estimates are required
      rule: The tutorials and the random graphs. Rough is taken to mean within a factor of two.
    checks:
      - text: The false positives are at most twice the simulated number
        times: 2
        margin: 0
        tables:
          - {name: "Tutorial, ν = 5", ours: tutorials/*/nu5.fp, at_most: false_positives/nu5/count}
          - {name: "Tutorial, ν = 10", ours: tutorials/*/nu10.fp, at_most: false_positives/nu10/count}
          - {name: "Graph of 1000 nodes, ν = 2", ours: simulated_graphs/random/nu2.fp, at_most: graph_false_positives/nodes1000/mean}
          - {name: "Graph of 600 nodes, ν = 2", ours: simulated_graphs/random_swapped/nu2.fp, at_most: graph_false_positives/nodes600/mean}
      - {text: The simulated means are those printed, claims: [modelfree.table1.*.count, comparison.table1.*.count], direction: same}
    beyond:
      # The simulation is that for the base design, with n = 200 and q = 500.
      - text: They are at most twice that number in our designs, with ν = 5
        times: 2
        margin: 0
        studies: {score: "false", ours: [Gaussian ν = 5], at_most: false_positives/study_nu5/count}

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
