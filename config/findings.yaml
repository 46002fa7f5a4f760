# Why claims disagree: one finding for each cause. docs/architecture.md explains this format.

- id: huber_scale
  title: The robust fits use another scale than the text describes
  cause: program
  text: >-
    The text starts the scale at the median absolute deviation and renews the fit when the scale
    changes. The printed values follow a first scale of 1, with the next step's baseline taken at
    the old fit. The genes and their order are the same either way. A few percent remain unexplained.
  reading: First scale 1, no refit
  claims:
    stepwise.table7.p?.*: readings/scale_{column}/{row}
    stepwise.outliers.spoilt_huber_p: readings/scale_spoilt/p1
    stepwise.outliers.huber32: readings/scale_leukemia/row32_after3
    stepwise.outliers.huber33: readings/scale_leukemia/row33_after3
    stepwise.outliers.huber35: readings/scale_leukemia/row35_after3
    stepwise.outliers.huber38: readings/scale_leukemia/row38_after3

- id: inverted_factor
  title: The logistic P-values have the factor of (23) upside down
  cause: program
  text: >-
    The printed formula is the right one, but the printed P-values follow its reciprocal. The printed
    genes are the best ones if fits whose linear predictor passes 18.5 are passed over. That limit
    is inferred from the genes.
  reading: Inverted factor, saturated fits dropped
  claims:
    stepwise.table8.[cp]*[123].colon: readings/factor_colon/{row}
    stepwise.table8.[cp]*[123].prostate: readings/factor_prostate/{row}
    stepwise.colon_logistic.kl_second_p: readings/factor_colon/p2

- id: separation
  title: Leukemia's second logistic step is a tie
  cause: ambiguous
  text: >-
    At the second step {logistic/leukemia/notes}. The text does not say what to do then, and the
    steps from there on decide nothing.
  claims:
    stepwise.table8.[cp]*[23].leukemia:

- id: random_graph
  title: The random graph as described is sparser than the papers' graph
  cause: ambiguous
  text: >-
    The description gives about 1400 edges, and the papers have about 1800. The counts fit if only a
    node's edges to later nodes are limited to four. Against that reading, degrees then exceed four,
    and most of its precision matrices are not positive definite and must be drawn again.
  reading: Limit edges to later nodes only
  readings: 33
  claims:
    stepwise.graphs.edges: simulated_graphs/later/edges
    stepwise.graphs.found: simulated_graphs/later/nu1.tp
    stepwise.graphs.false: simulated_graphs/later/nu1.fp
    comparison.simulated_graphs.random_lasso.f?: lasso_random_graph/later/{column}
    comparison.simulated_graphs.random_nu1.f?: simulated_graphs/later/nu1.{column}
    comparison.simulated_graphs.random_nu2.f?: simulated_graphs/later/nu2.{column}
    modelfree.random_graph.lasso_fp: lasso_random_graph/later/fp
    modelfree.random_graph.lasso_fn: lasso_random_graph/later/fn
    modelfree.random_graph.edges: simulated_graphs/later/edges
    modelfree.random_graph.nu?.[af]*: simulated_graphs/later/{row}
    modelfree.random_graph.nu?.selected: simulated_graphs/later/{row}

- id: empty_selections
  title: ProPre1's intervals are shorter in print
  cause: ambiguous
  text: >-
    The text does not say what a run that selects nothing contributes. Counting it as length 0
    mends six lengths, but moves the two of s = 3, U(0,4) away.
  reading: An empty selection has length 0
  claims:
    stepwise.table3.propre1.active.*-length: empty_as_zero/{0}/active.length
    stepwise.table3.propre1.inactive.*-length: empty_as_zero/{0}/inactive.length

- id: colon_knockoffs
  title: Our knockoffs often select nothing on colon
  cause: ambiguous
  text: >-
    Each printed count is possible, but the paper's runs all select 5 to 12, and about half of ours
    select nothing. The text does not name the threshold. We use knockoff+, and the plain threshold
    is empty half as often.
  reading: Plain knockoff threshold
  claims:
    comparison.counts.colon_knockoffs.*: applications/colon/knockoffs.plain_threshold

- id: preconditioned_gene
  title: Gene 979 misclassifies 4, not 15
  cause: ambiguous
  text: The count is 15 if the original y is regressed on the gene's preconditioned column.
  reading: y on the preconditioned gene
  readings: 15
  claims:
    stepwise.preconditioned.wrong.*: readings/preconditioned_gene/wrong

- id: boosting
  title: The boosting counts depend on details that the text leaves open
  cause: ambiguous
  text: >-
    We break ties among the ten commonest genes at random, and add each misclassified observation
    once a round. One error left after 60 rounds means at least 59 additions, so prostate's 1 and 42
    cannot both be right.
  claims:
    stepwise.table6.boosted_*:

- id: fifth_period
  title: The births' fifth period is a neighbour of the second
  cause: ambiguous
  text: A peak between two frequencies is selected twice. Counted once, the fifth period is as printed.
  reading: Neighbouring frequencies count once
  claims:
    stepwise.births.period5: births/all/distinct_period5

- id: removed_genes
  title: The removed genes may still count in the pool
  cause: ambiguous
  text: We take the three genes out of q, as repeated selection does. One digit says that they stayed in.
  reading: q stays 3571
  claims:
    stepwise.eq8.p.*: readings/whole_pool/p{column}

- id: normal_quantile
  title: The wine's confidence interval uses the normal quantile
  cause: ambiguous
  text: We take the standard interval to be Student's.
  reading: Normal quantile
  claims:
    modelfree.intervals.confidence.*: readings/wine/normal.{column}

- id: cancellation
  title: A P-value has lost its last digits
  cause: program
  text: The authors' package forms P as 1 minus a power of a number near 1, which leaves five correct digits.
  reading: 1 minus the power
  claims:
    comparison.colon.1.p: readings/cancelling/p

- id: last_edge
  title: The colon graph lacks its last edge
  cause: program
  text: >-
    The authors' package loses the last edge when it removes duplicates. It joins the genes
    {readings/graph_colon/last_edge}, with P = {readings/graph_colon/last_p}.
  reading: Without the last edge
  claims:
    comparison.graphs.colon: readings/graph_colon/without_last

- id: table1_chance
  title: One mean of Table 1 is a little low
  cause: chance
  text: The other 23 means of the table agree, among them this design's at the two other levels.
  claims:
    stepwise.table1.n5000_tp.10:

- id: chain_chance
  title: The paper's one chain graph lies just outside our runs
  cause: chance
  text: >-
    The range of ten lasso graphs misses a true draw once in six times, and that of 50 Gaussian
    graphs once in 25. The other two counts of this graph agree.
  claims:
    comparison.simulated_graphs.chain_lasso.fp:
    comparison.simulated_graphs.chain.fn:

- id: table4_pair
  title: One pair of Table 4 looks like ProPre2's
  cause: misprint
  text: At q = 250 ProPre1 misses nearly all 20 covariates and selects no false one.
  reading: ProPre2 in its place
  claims:
    stepwise.table4.rho10.propre1.q250-*: preconditioning/q250/rho10.propre2.{1}

- {id: p1946, cause: misprint, title: Gene 1946's P-value has a zero too many, claims: {stepwise.leukemia.p1946: },
   text: Display (7) and Table 6 print 0.254.}
- {id: four_genes, cause: misprint, title: "Four leukemia genes misclassify one patient, not none", claims: {stepwise.leukemia.wrong4: },
   text: "Section 2.2 of the comparison paper prints 1 for the same genes. The count is {least_squares/leukemia/wrong5} with the fifth."}
- {id: colon_errors, cause: misprint, title: Section 2.4 has two counts that the paper later corrects, claims: {stepwise.colon_logistic.kl_wrong*: },
   text: Table 8 prints 10 and section 4.3 prints 4 for the same fits.}
- {id: lymphoma_p, cause: misprint, title: One digit of a lymphoma P-value, claims: {stepwise.table6.p5.lymphoma: },
   text: The gene and the table's other 24 P-values agree.}
- {id: gene_3331, cause: misprint, title: Two digits of a gene are swapped, claims: {stepwise.table7.column5.leukemia: },
   text: The table's other 24 genes agree.}
- {id: percent, cause: misprint, title: "8 of 102 is 7.84%", claims: {stepwise.table7.percent_wrong.prostate: },
   text: The printed value is 8 of 103.}
- {id: repeated_p, cause: misprint, title: A P-value of Table 2 repeats its neighbour, claims: {comparison.table2.p.5: },
   text: The RSS of both columns agree.}
- {id: gene_1635, cause: misprint, title: "Gene 1635 misclassifies 10, not 19", claims: {comparison.table2.wrong.4: },
   text: The authors' package also gives 10.}
- {id: prostate_first20, cause: misprint, title: A count for prostate repeats its neighbour, claims: {comparison.unions.prostate_first20: },
   text: "Of the whole union, only {applications/prostate/lasso.in_first20} are in the first 20 approximations on average. The 16 just before it holds."}
- {id: omitted, cause: misprint, title: "Boston's best subset leaves out 3 and 7, not 2 and 7", claims: {modelfree.boston.omitted: },
   text: These are indus and age. The same enumeration gives the printed 34 subsets.}
- {id: order8_rss, cause: misprint, title: An RSS belongs to order 8, reading: Order 8, claims: {modelfree.boston.rss2: interactions/order8/rss2},
   text: "At order 8 the second term is {interactions/order8/term2}."}

- id: graph_sizes
  title: The gene graphs of the first paper are larger
  cause: open
  text: The author's later paper prints 1634 for the same colon graph, and that holds but for one edge.
  reading: Both directions counted
  readings: 60
  claims:
    stepwise.graphs.colon: readings/graph_colon/both_directions
    stepwise.graphs.prostate: readings/graph_prostate/both_directions

- id: birth_pairs
  title: We select about twice as many sine and cosine pairs
  cause: open
  text: >-
    We use Huber's loss on all 7305 pairs, each judged by chi-squared with 2 degrees of freedom.
    Least squares, and whole cycles alone, select still more.
  readings: 10
  claims:
    stepwise.births.pairs:

- id: equivalence_interval
  title: The wine's equivalence interval is half as wide again
  cause: open
  text: The centre is right. We use formula (30) with m = 1. With m = 12 it is too wide.
  reading: m = 12
  readings: 24
  claims:
    modelfree.intervals.equivalence.*: readings/wine/whole_region.{column}

- id: propre2_false
  title: ProPre2 has fewer false positives than printed at q = 30000
  cause: open
  text: >-
    The paper states no number of runs, so we assume 50, and our variance stands for theirs. One run
    with many false positives would give the printed mean.
  claims:
    stepwise.table4.rho85.propre2.q30000-fp:

- id: boston_lassos
  title: Our lassos on Boston's interactions vary more than the paper's five
  cause: open
  text: >-
    With some folds ours select only a few terms, so five of them hardly ever all reach 39. Their
    largest count, their union and its RSS agree.
  claims:
    modelfree.boston.lasso_fewest:

- id: colon_link
  title: Logistic least squares stops after one colon gene
  cause: open
  text: >-
    The fit with two genes is the paper's, but by (20) the second has P = {logistic/colon/link.p2}.
  readings: 3
  claims:
    stepwise.colon_logistic.link_count:

- id: robust_leukemia
  title: The robust leukemia fit misclassifies two, not one
  cause: open
  text: >-
    The authors' scale rule also gives {readings/scale_leukemia/wrong3}. The printed row equals that of
    Table 6, and may be carried over from it.
  claims:
    stepwise.table7.*wrong.leukemia:
