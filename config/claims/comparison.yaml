title: "Davies, Lasso, knockoff and Gaussian covariates: a comparison, arXiv:1805.01862"
tables:
  - id: leukemia_nu1
    locator: "2.2"
    title: Leukemia at α = 0.05
    kind: exact
    measure: leukemia/all/nu1.{0}{row}
    same_as: least_squares/leukemia/{0}{row}
    columns: &step {column: Gene, p: P-value, rss: RSS, wrong: Misclassified}
    rows:
      - {id: 1, label: Step 1, printed: [1182, 0.0000000000, 4.256962, 4]}
      - {id: 2, label: Step 2, printed: [1219, 0.0008577131, 2.884064, 3]}
      - {id: 3, label: Step 3, printed: [2888, 0.0035805523, 2.023725, 1]}

  - id: leukemia_nu3
    locator: "2.2"
    title: Leukemia at α = 0.05 with ν = 3
    kind: exact
    measure: leukemia/all/nu3.{0}{row}
    columns: *step
    rows:
      - {id: 1, label: Step 1, printed: [1182, 0.000000e+00, 4.256962, 4]}
      - {id: 2, label: Step 2, printed: [1219, 1.051452e-10, 2.884064, 3]}
      - {id: 3, label: Step 3, printed: [2888, 7.664817e-09, 2.023725, 1]}
      - {id: 4, label: Step 4, printed: [1946, 3.353905e-03, 1.602749, 1]}
      - {id: 5, label: Step 5, printed: [2102, 6.026398e-04, 1.242921, 0]}

  - id: table1
    locator: Table 1
    title: Frequencies of the number of false positives at the size of the leukemia data
    kind: mean
    replications: 100
    figure: dots
    is_frequencies: true
    measure: false_positives/{row}/{0}
    columns: {is0: 0, is1: 1, is2: 2, is3: 3, is4: 4, is5: 5, is6: 6, is7: 7, is8: 8, is9: 9, count: mean}
    rows:
      - {id: nu3, label: ν = 3, printed: [0.51, 0.22, 0.16, 0.07, 0.00, 0.01, 0.03, 0.00, 0.00, 0.00, 0.98]}

  - id: colon
    locator: "2.4"
    title: Colon, the first two steps
    kind: exact
    measure: least_squares/colon/{0}{row}
    columns: *step
    rows:
      - {id: 1, label: Step 1, printed: [493, 7.402367e-08, 6.804815, 9]}
      - {id: 2, label: Step 2, printed: [175, 4.311166e-01, 5.431871, 7]}

  - id: table2
    locator: Table 2
    title: The first seven covariates of repeated selection on colon
    kind: exact
    measure: colon/all/{row}{0}
    columns: {1: 1, 2: 2, 3: 3, 4: 4, 5: 5, 6: 6, 7: 7}
    cells: {1: {same_as: "least_squares/colon/{row}1"}}
    rows:
      - {id: set, label: Approximation, printed: [1, 2, 3, 4, 4, 5, 5]}
      - {id: column, label: Gene, printed: [493, 377, 249, 1635, 576, 1423, 353]}
      - {id: p, label: P-value, printed: [7.40e-8, 1.35e-7, 1.13e-6, 2.28e-6, 2.28e-6, 2.76e-5, 8.00e-4],
         cells: {5: {corrected: 0.03, because: "the paper's formula gives that from the RSS printed beside it, 7.62 and 5.52"}}}
      - {id: rss, label: RSS, printed: [6.80, 6.94, 7.44, 7.62, 5.52, 8.26, 5.33]}
      - {id: wrong, label: Misclassified, printed: [9, 11, 8, 19, 5, 9, 6]}

  - id: repeated
    locator: "2.4, 3.5"
    title: Repeated selection
    kind: exact
    columns: {covariates: Covariates, approximations: Approximations}
    rows:
      - {id: colon05, label: "Colon, α = 0.05", printed: [82, 49], measure: "least_squares/colon/repeated05.{0}"}
      - {id: colon01, label: "Colon, α = 0.01", printed: [45, 32], measure: "least_squares/colon/repeated01.{0}"}
      - {id: leukemia05, label: "Leukemia, α = 0.05", printed: [420, 153], measure: "least_squares/leukemia/repeated05.{0}"}
      - {id: leukemia20, label: "Leukemia, first 20", printed: [62, 20], measure: "least_squares/leukemia/first20.{0}"}
      - {id: prostate05, label: "Prostate, α = 0.05", printed: [278, 118], measure: "least_squares/prostate/repeated05.{0}"}
      - {id: prostate20, label: "Prostate, first 20", printed: [52, ""], measure: "least_squares/prostate/first20.{0}"}
      - {id: lymphoma05, label: "Lymphoma, α = 0.05", printed: [1603, 512], measure: "least_squares/lymphoma/repeated05.{0}"}
      - {id: lymphoma20, label: "Lymphoma, first 20", printed: [78, ""], measure: "least_squares/lymphoma/first20.{0}"}
      - {id: osteoarthritis05, label: "Osteoarthritis, α = 0.05", printed: [317, 107], measure: "least_squares/osteoarthritis/repeated05.{0}"}
      - {id: osteoarthritis20, label: "Osteoarthritis, first 20", printed: [62, ""], measure: "least_squares/osteoarthritis/first20.{0}"}

  - id: colon_text
    locator: "2.4, 2.5, 2.8, 3.1, Figure 1"
    title: Colon, in the text
    kind: exact
    figure: colon_average
    rows:
      - {id: p377, label: P-value of gene 377 without gene 493, printed: 1.36e-07, measure: colon/all/p2}
      - {id: correlation, label: Correlation of genes 493 and 377, printed: 0.778, measure: colon/all/correlation}
      - {id: average_wrong, label: Misclassified by the average logistic fit, printed: 5, measure: colon/all/average.wrong}
      - {id: largest, label: Covariates in the largest approximation, printed: 2, measure: least_squares/colon/repeated05.largest}
      - {id: logistic_wrong, label: Misclassified by logistic regression on gene 493, printed: 9, measure: colon/all/first_logistic.wrong}
      - {id: overfit0, label: Runs with no misclassification after two noise covariates, printed: 2.8%, kind: mean, replications: 1000, measure: overfitting/colon/none_wrong}
      - {id: overfit1, label: Runs with one misclassification after two noise covariates, printed: 3.3%, kind: mean, replications: 1000, measure: overfitting/colon/one_wrong}
      - {id: overfit4, label: Runs with under four misclassified by four noise covariates, printed: 18%, kind: mean,
         measure: overfitting/colon_noise/under_four_wrong}

  - id: stack_loss
    locator: "2.6"
    title: L1 regression on the stack loss data
    kind: exact
    measure: stack_loss/all/{row}
    rows:
      - {id: before, label: Absolute residuals with two covariates, printed: 43.69355}
      - {id: after, label: Absolute residuals with acid concentration too, printed: 42.08116}
      - {id: p, label: "Simulated P-value, taken to be from 1000 simulations", printed: 0.204, kind: draw}
      - {id: least_squares_p, label: P-value by least squares, printed: 0.344}

  - id: post_selection
    locator: "3.1, 3.2"
    title: One application to colon, and P-values after it
    kind: draw
    measure: applications/colon/{0}.{row}
    columns: {lasso: Lasso, knockoffs: Knockoffs}
    rows:
      - {id: count, label: Covariates selected, printed: [4, 10]}
      - {id: one.fallen, label: Of these without a P-value under 0.05, printed: [0, 2]}
      - {id: one.fallen_extended, label: The same when subsets are extended, printed: [0, 2]}
      - {id: one.cross_validation, label: Cross-validation error, printed: [0.58, 0.46], measure: "applications/colon/{0}.one.leave_one_out",
         not_checkable: &lost_formula "Our copy of the text has lost the formula. Ours is the root mean squared leave-one-out error. The best of 15 others that we tried, the lasso's deviance, gives {cross_validation/all/error} where 0.39 is printed.",
         revised: &usual_formula it is judged by the usual formula and no longer by a fitted one}
      - {id: ten.fewest, label: Fewest in ten applications, printed: ["", 5]}
      - {id: ten.most, label: Most in ten applications, printed: ["", 12]}
      - {id: seconds, label: Time, kind: timing, printed: [0.64 s, 65 min]}

  - id: cross_validation
    locator: "3.2"
    title: Cross-validation of the first three stepwise genes on colon
    kind: exact
    rows:
      - {id: error, label: Cross-validation error, printed: 0.39, measure: least_squares/colon/leave_one_out3,
         not_checkable: *lost_formula, revised: *usual_formula}

  - id: table3
    locator: Table 3
    title: Tutorials 1 and 2
    kind: mean
    figure: dots
    measure: tutorials/{0}/{row}.{1}
    remark: Our lasso paths end once the error has clearly passed its minimum, so lasso and knockoffs take less time than they do in R.
    columns:
      t1-fp: "Tutorial 1: false"
      t1-fn: "Tutorial 1: missed"
      t1-seconds: "Tutorial 1: seconds"
      t2-fp: "Tutorial 2: false"
      t2-fn: "Tutorial 2: missed"
      t2-seconds: "Tutorial 2: seconds"
    cells: {t1-seconds: {kind: timing}, t2-seconds: {kind: timing}}
    rows:
      - {id: lasso, label: Lasso, printed: [82.4, 0.52, 7.89, 60.1, 15.0, 11.5]}
      - {id: knockoffs, label: Knockoffs, printed: [5.58, 10.0, 63.9, 7.00, 35.1, 53.9]}
      - {id: nu1, label: ν = 1, printed: [0.00, 46.2, 0.25, 0.00, 56.5, 0.04]}
      - {id: nu5, label: ν = 5, printed: [3.36, 11.6, 2.29, 2.78, 42.5, 0.44]}
      - {id: nu10, label: ν = 10, printed: [7.02, 5.82, 3.33, 7.00, 35.4, 0.94]}

  - id: tutorials
    locator: "3.3"
    title: The tutorials, in the text
    kind: mean
    rows:
      - {id: nu1, label: "Tutorial 1, ν = 1: selected", printed: 15, measure: tutorials/t1/nu1.selected}
      - {id: nu1_again, label: "The same, later in the paragraph", printed: 14, measure: tutorials/t1/nu1.selected}
      - {id: nu5, label: "Tutorial 1, ν = 5: selected", printed: 53, measure: tutorials/t1/nu5.selected}
      - {id: nu5_again, label: "The same, later in the paragraph", printed: 49, measure: tutorials/t1/nu5.selected}
      - {id: nu10, label: "Tutorial 1, ν = 10: selected", printed: 62, measure: tutorials/t1/nu10.selected}
      - {id: additional, label: Selected by ν = 10 beyond ν = 5, printed: 13, measure: tutorials/t1/nu10.additional}
      - {id: additional_fp, label: False positives among those, printed: 4, measure: tutorials/t1/nu10.additional_fp}
      - {id: lasso1, label: "Tutorial 1, lasso: selected, about 140", printed: 1.4e2, measure: tutorials/t1/lasso.selected}
      - {id: lasso2, label: "Tutorial 2, lasso: selected, about 100", printed: 1.0e2, measure: tutorials/t2/lasso.selected}
      - {id: fdr10_fp, label: "Tutorial 2, knockoffs at FDR 0.1: false", printed: 2.48, measure: tutorials/t2/knockoffs_fdr10.fp}
      - {id: fdr10_fn, label: "Tutorial 2, knockoffs at FDR 0.1: missed", printed: 44.6, measure: tutorials/t2/knockoffs_fdr10.fn}
      - {id: second_order_fp, label: "Tutorial 2, second-order knockoffs: false", printed: 6.32, measure: tutorials/t2/knockoffs_second_order.fp}
      - {id: second_order_fn, label: "Tutorial 2, second-order knockoffs: missed", printed: 36.72, measure: tutorials/t2/knockoffs_second_order.fn}
      - {id: slower1, label: "Tutorial 1: time of knockoffs over ν = 10", printed: 20, kind: timing, measure: tutorials/t1/ratio_of_seconds}
      - {id: slower2, label: "Tutorial 2: time of knockoffs over ν = 10", printed: 50, kind: timing, measure: tutorials/t2/ratio_of_seconds}

  - id: table4
    locator: Table 4
    title: Frequencies of the number of false positives for n = q = 1000
    kind: mean
    replications: 100
    figure: dots
    is_frequencies: true
    measure: false_positives/{row}/{0}
    columns: {is0: 0, is1: 1, is2: 2, is3: 3, is4: 4, is5: 5, is6: 6, is7: 7, is8: 8, is9: 9, is10: 10, count: mean}
    rows:
      - {id: nu5, label: ν = 5, printed: [0.13, 0.29, 0.20, 0.20, 0.12, 0.02, 0.03, 0.00, 0.01, 0.00, 0.00, 2.13]}
      - {id: nu10, label: ν = 10, printed: [0.02, 0.02, 0.04, 0.08, 0.15, 0.11, 0.17, 0.20, 0.09, 0.04, 0.08, 5.84]}

  - id: wine
    locator: "3.4"
    title: Red wine
    kind: draw
    remark: The text has lost the false discovery rate for wine. It is taken as 0.5, as for the other real data.
    rows:
      - {id: lasso_fewest, label: "Ten lassos: fewest covariates", printed: 4, measure: applications/wine/lasso.fewest}
      - {id: lasso_most, label: "Ten lassos: most covariates", printed: 6, measure: applications/wine/lasso.most}
      - {id: knockoffs_fewest, label: "Ten knockoff runs: fewest covariates", printed: 6, measure: applications/wine/knockoffs.fewest}
      - {id: knockoffs_most, label: "Ten knockoff runs: most covariates", printed: 11, measure: applications/wine/knockoffs.most}
      - {id: stepwise, label: Gaussian covariates in order, kind: exact, measure: subsets/wine/stepwise_names,
         printed: alcohol volatile-acidity sulphates total-sulfur-dioxide chlorides pH}
      - {id: repeated, label: Sizes of the repeated approximations, kind: exact, printed: 6 4 1, measure: subsets/wine/repeated_sizes}

  - id: counts
    locator: "3.5"
    title: Covariates selected in five applications
    kind: draw
    remark: The lasso is binomial for two classes and Gaussian for lymphoma. Knockoffs use a false discovery rate of 0.5. Each row is also judged as a whole.
    is_list: true
    columns: {1: first, 2: second, 3: third, 4: fourth, 5: fifth}
    rows:
      - {id: colon_knockoffs, label: "Colon, knockoffs", printed: [5, 12, 8, 5, 7], measure: applications/colon/knockoffs.count,
         caveat: "Many of our runs select nothing, and none of the paper's does."}
      - {id: leukemia, label: "Leukemia, lasso", printed: [14, 12, 14, 16, 14], measure: applications/leukemia/lasso.count}
      - {id: prostate, label: "Prostate, lasso", printed: [24, 14, 14, 7, 23], measure: applications/prostate/lasso.count}
      - {id: lymphoma, label: "Lymphoma, lasso", printed: [40, 41, 38, 44, 44], measure: applications/lymphoma/lasso.count}
      - {id: boston, label: "Boston interactions, lasso (3.6)", printed: [39, 44, 53, 53, 43], measure: lasso_interactions/boston/count}

  - id: unions
    locator: "3.5"
    title: The union of five applications, and its overlap with repeated selection at α = 0.05
    kind: draw
    rows:
      - {id: colon_fewest, label: "Colon, lasso: fewest", printed: 4, measure: applications/colon/lasso.fewest}
      - {id: colon_most, label: "Colon, lasso: most", printed: 5, measure: applications/colon/lasso.most}
      - {id: colon_4, label: "Colon, lasso: the first count of the second list", printed: 4, measure: applications/colon/lasso.count,
         not_checkable: &second_list "The sentence has two lists and names one lasso, and our copy has lost what lay between them. Ours is the binomial lasso. The Gaussian one selects {applications/colon_gaussian/lasso.count} on average."}
      - {id: colon_5, label: "Colon, lasso: its second count", printed: 5, measure: applications/colon/lasso.count, not_checkable: *second_list}
      - {id: colon_25, label: "Colon, lasso: its third count", printed: 25, measure: applications/colon/lasso.count, not_checkable: *second_list,
         revised: &binomial "it is judged by the binomial family, the only one that the paper names"}
      - {id: colon_29, label: "Colon, lasso: its fourth count", printed: 29, measure: applications/colon/lasso.count, not_checkable: *second_list, revised: *binomial}
      - {id: colon_32, label: "Colon, lasso: the union of that list", printed: 32, measure: applications/colon/lasso.union, not_checkable: *second_list, revised: *binomial}
      - {id: colon_outside, label: "Colon, lasso: outside the Gaussian list", printed: 0, measure: applications/colon/lasso.outside_repeated05}
      - {id: colon_knockoffs, label: "Colon, knockoffs: union", printed: 13, measure: applications/colon/knockoffs.union}
      - {id: colon_knockoffs_inside, label: "Colon, knockoffs: in the Gaussian list", printed: 10, out_of: 13, measure: applications/colon/knockoffs.outside_repeated05,
         revised: &left_out it is judged by the count that is left out}
      - {id: colon_knockoffs_fallen, label: "Colon, knockoffs: without a P-value under 0.05", printed: 2, measure: applications/colon/knockoffs.fallen}
      - {id: leukemia_knockoffs, label: "Leukemia, knockoffs: one application", printed: 31, measure: applications/leukemia/knockoffs.count,
         caveat: "The text names no family here, so we take the binomial one, as on colon.", revised: *binomial}
      - {id: leukemia, label: "Leukemia, lasso: union", printed: 17, measure: applications/leukemia/lasso.union}
      - {id: leukemia_standing, label: "Leukemia, lasso: with a P-value under 0.05", printed: 16, out_of: 17, measure: applications/leukemia/lasso.fallen, revised: *left_out}
      - {id: leukemia_inside, label: "Leukemia, lasso: in the Gaussian list", printed: 15, out_of: 17, measure: applications/leukemia/lasso.outside_repeated05, revised: *left_out}
      - {id: leukemia_first20, label: "Leukemia, lasso: in the first 20 approximations", printed: 15, out_of: 17, measure: applications/leukemia/lasso.outside_first20, revised: *left_out}
      - {id: prostate, label: "Prostate, lasso: union", printed: 24, measure: applications/prostate/lasso.union}
      - {id: prostate_standing, label: "Prostate, lasso: with a P-value under 0.05", printed: 18, out_of: 24, measure: applications/prostate/lasso.fallen, revised: *left_out}
      - {id: prostate_inside, label: "Prostate, lasso: in the Gaussian list", printed: 16, out_of: 24, measure: applications/prostate/lasso.outside_repeated05, revised: *left_out}
      - {id: prostate_first20, label: "Prostate, lasso: with such a P-value and in the first 20", printed: 16, out_of: 18,
         measure: applications/prostate/lasso.standing.outside_first20, revised: *left_out}
      - {id: lymphoma, label: "Lymphoma, lasso: union", printed: 46, measure: applications/lymphoma/lasso.union}
      - {id: lymphoma_fallen, label: "Lymphoma, lasso: without a P-value under 0.05", printed: 0, measure: applications/lymphoma/lasso.fallen}
      - {id: lymphoma_outside, label: "Lymphoma, lasso: outside the Gaussian list", printed: 0, measure: applications/lymphoma/lasso.outside_repeated05}
      - {id: lymphoma_first20, label: "Lymphoma, lasso: in the first 20 approximations", printed: 28, out_of: 46, measure: applications/lymphoma/lasso.outside_first20, revised: *left_out}

  - id: osteoarthritis
    locator: "3.5.5, 3.7"
    title: Osteoarthritis
    kind: exact
    measure: osteoarthritis/all/{row}
    rows:
      - {id: lasso_union, label: "Lasso: union", printed: 10, kind: draw, measure: applications/osteoarthritis/lasso.union}
      - {id: lasso_fallen, label: "Lasso: without a P-value under 0.05", printed: 0, kind: draw, measure: applications/osteoarthritis/lasso.fallen}
      - {id: lasso_outside, label: "Lasso: outside the Gaussian list", printed: 0, kind: draw, measure: applications/osteoarthritis/lasso.outside_repeated05}
      - {id: lasso_outside20, label: "Lasso: outside the first 20", printed: 0, kind: draw, measure: applications/osteoarthritis/lasso.outside_first20}
      - {id: cox_battey.standing, label: "Cox and Battey's 17: with a P-value under 0.05", printed: 16}
      - {id: cox_battey.in_repeated05, label: "Cox and Battey's 17: in the Gaussian list", printed: 11}
      - {id: cox_battey.in_first20, label: "Cox and Battey's 17: in the first 20", printed: 3}
      - {id: graph.edges, label: Edges of the graph, printed: 38986}
      - {id: graph.seconds, label: Time for the graph, printed: 45 min, kind: timing}
      - {id: first_node.pool, label: Covariates besides the first, printed: 44801,
         corrected: 48801, because: the same section gives 48802 covariates in all,
         caveat: "The same section gives 48802 covariates in all, which leaves 48801."}
      - {id: first_node.covariates, label: Covariates selected repeatedly for the first, printed: 4009}
      - {id: first_node.underflows, label: "Their P-values that print as zero, taken as under 1e-16", printed: 152}
      - {id: early.covariates, label: Covariates in the first 20 approximations, printed: 74, measure: least_squares/osteoarthritis/first20.covariates,
         corrected: 62, because: the next sentence and section 3.5.5 print that,
         caveat: "The next sentence and section 3.5.5 print 62."}
      - {id: early.edges, label: Edges among the covariates of the first 20 approximations, printed: 289}
      - {id: early.first, label: The first of them, printed: 939}
      - {id: early.degree, label: Its neighbours, printed: 18}

  - id: boston
    locator: "3.6"
    title: Boston housing with interactions
    remark: Our copy of the text has lost the command. We take α = 0.05 and an intercept, which are this paper's defaults.
    kind: exact
    rows:
      - {id: terms, label: Terms of order 7 or less, printed: 77520, measure: interactions/order7/terms}
      - {id: lasso_union, label: Union of five lassos, printed: 61, kind: draw, measure: lasso_interactions/boston/resampled.union}
      - {id: lasso_rss, label: RSS of Gaussian covariates within that union, printed: 6493, kind: draw, measure: lasso_interactions/boston/resampled.rss}
      - {id: rss, label: RSS of the stepwise selection, printed: 5576, measure: interactions/order7/loose.rss,
         revised: &with_intercept "it is judged with an intercept, the paper's default"}
      - {id: named, label: The first three terms at order 8, printed: 441 197063 197166, measure: interactions/order8/loose.first3, revised: *with_intercept}
      - {id: named_rss, label: Their RSS, printed: 10417, measure: interactions/order8/loose.rss3, revised: *with_intercept}
      - {id: full_rss, label: RSS of the 13 covariates, printed: 11078, measure: subsets/boston/full_rss}

  - id: simulated_graphs
    locator: "3.7"
    title: Simulated graphs
    remark: The lassos of a graph share one Gram matrix. glmnet checks a sample of nodes in every run, and the lasso's times are glmnet's, scaled up from those nodes.
    kind: draw
    columns: {fp: False edges, fn: Missed edges, seconds: Time}
    cells: {seconds: {kind: timing}}
    rows:
      - {id: chain_lasso, label: "Tutorial 1 covariates, lasso", printed: [82, 4, 150 min], measure: "lasso_chain_graph/chain/{0}"}
      - {id: chain, label: "Tutorial 1 covariates, ν = 1", printed: [0, 1, 13 s], measure: "simulated_graphs/chain/nu1.{0}"}
      - {id: quoted, label: "Random graph, Meinshausen and Bühlmann", kind: quoted, printed: [2, 638, ""]}
      - {id: random_lasso, label: "Random graph, lasso", printed: [571, 13, 46 min], measure: "lasso_random_graph/random/{0}",
         not_checkable: &other_graph "The paper made a graph of about 1800 edges, and does not say how. The construction that modelfree gives has {simulated_graphs/random/edges} on average."}
      - {id: random_nu1, label: "Random graph, ν = 1", printed: [0, 118, 10 s], measure: "simulated_graphs/random/nu1.{0}", not_checkable: *other_graph}
      - {id: random_nu2, label: "Random graph, ν = 2", printed: [8, 9, 12 s], measure: "simulated_graphs/random/nu2.{0}", not_checkable: *other_graph}

  - id: graphs
    locator: "3.7"
    title: Other graphs
    kind: exact
    rows:
      - {id: expected_false, label: False edges to expect with ν = 2, printed: 6, kind: draw, measure: graph_false_positives/nodes1000/mean,
         not_checkable: "Neither the number of simulations nor their size is stated. A mean of 1000 could be the printed value, and one of 10000 could not.",
         revised: it is judged on means of 10000 simulations and no longer of 1000}
      - {id: colon_lasso, label: "Colon, lasso: edges", printed: 23322, kind: draw, measure: lasso_colon_graph/colon/selected}
      - {id: colon, label: "Colon: edges", printed: 1634, measure: graphs/colon/edges}
      - {id: colon_repeated, label: "Colon, repeated: edges", printed: 24475, measure: graphs/colon/repeated.edges}
      - {id: colon_strict, label: "Colon, repeated at a smaller α: edges", printed: 1521, kind: quoted, measure: readings/graph_colon/strict,
         caveat: "The text has lost α, so this is not judged. The count shown is for 1e-7, which we picked from 8 powers of ten because it fits."}

  - id: times
    locator: "2.2 to 3.7"
    title: Other run times, ours in seconds
    kind: timing
    rows:
      - {id: leukemia, label: "Leukemia, stepwise", printed: 0.008 s, measure: leukemia/all/nu1.seconds}
      - {id: leukemia_nu3, label: "Leukemia, ν = 3", printed: 0.012 s, measure: leukemia/all/nu3.seconds}
      - {id: false_positives, label: The 100 simulations of Table 1, printed: 3.49 s, measure: false_positives/nu3/seconds}
      - {id: colon, label: "Colon, stepwise", printed: 0.004 s, measure: least_squares/colon/seconds}
      - {id: colon05, label: "Colon, repeated at 0.05 (2.4, 3.1, 3.5.1)", printed: "0.224, 0.17 and 0.01 s", measure: least_squares/colon/repeated05.seconds}
      - {id: colon01, label: "Colon, repeated at 0.01", printed: 0.12 s, measure: least_squares/colon/repeated01.seconds}
      - {id: colon_lasso, label: "Colon, lasso (3.5.1)", printed: 2 s, measure: applications/colon/lasso.seconds}
      - {id: colon_knockoffs, label: "Colon, knockoffs (3.5.1)", printed: 41 min, measure: applications/colon/knockoffs.seconds}
      - {id: leukemia_lasso, label: "Leukemia, lasso", printed: 0.3 s, measure: applications/leukemia/lasso.seconds}
      - {id: leukemia_knockoffs, label: "Leukemia, knockoffs", printed: 5 h 20 min, measure: applications/leukemia/knockoffs.seconds}
      - {id: boston_lasso, label: "Boston interactions, one lasso, as 11 of glmnet's paths", printed: 8 min for five, measure: lasso_interactions/boston/seconds}
      - {id: boston, label: "Boston interactions, stepwise", printed: 2 s, measure: interactions/order7/seconds}
      - {id: colon_lasso_graph, label: "Colon graph, lasso", printed: 10 min, measure: lasso_colon_graph/colon/seconds}
      - {id: colon_graph, label: Colon graph, printed: 2.8 s, measure: graphs/colon/seconds}
      - {id: colon_repeated_graph, label: "Colon graph, repeated", printed: 44 s, measure: graphs/colon/repeated.seconds}
