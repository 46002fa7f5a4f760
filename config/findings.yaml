# Why claims disagree: one finding for each cause. docs/contributing.md explains this format.
# A title says what is seen. `explanation` completes "The cause is" or "is consistent with".

- id: normal_tail
  title: Four first P-values are a few percent larger in print
  cause: program
  evidence: inferred
  explanation: a handbook's approximation to the normal tail, Abramowitz and Stegun 26.2.16
  text: At these steps neither the scale of Huber's loss nor the factor in the logistic P-value has any effect.
  against: We have no code for these fits.
  reading: The approximate tail
  tried: {tails: 4}
  claims:
    stepwise.table7.p1.leukemia: readings/scale_leukemia/handbook.p1
    stepwise.table7.p1.colon: readings/scale_colon/handbook.p1
    stepwise.table7.p1.prostate: readings/scale_prostate/handbook.p1
    stepwise.table8.p1.colon: readings/factor_colon/handbook.p1

- id: huber_scale
  title: The robust P-values and outlyingness differ, though the genes are the same
  cause: open
  evidence: none
  text: The text starts the scale at the median absolute deviation, and fits anew at each scale.
  against: >-
    No version of the authors' package gives any P-value of Table 7. The best of the further
    variants matches 7 of its 25 P-values, which so wide a search may do by chance.
  reading: First scale 1, no refit
  tried: {as shown: 1, other tails: 3, further variants: 3456}
  claims:
    stepwise.table7.p?.*: readings/scale_{column}/{row}
    stepwise.outliers.spoilt_huber_p: readings/scale_spoilt/p1
    stepwise.outliers.huber32: readings/scale_leukemia/row32_after3
    stepwise.outliers.huber33: readings/scale_leukemia/row33_after3
    stepwise.outliers.huber35: readings/scale_leukemia/row35_after3
    stepwise.outliers.huber38: readings/scale_leukemia/row38_after3

- id: inverted_factor
  title: The later logistic steps on colon and prostate have other genes and P-values
  cause: program
  evidence: inferred
  explanation: the factor in the P-value's formula (23) taken upside down, and fits passed over once their log-odds exceed 18.5
  text: The formula as printed is the right one.
  against: >-
    On leukemia the paper's second P-value is close to that of the text's formula,
    {logistic/leukemia/p2}, while this reading gives {readings/factor_leukemia/p2}, with gene
    {readings/factor_leukemia/column2}. The limit of 18.5 is fitted to the printed genes: any from
    18 to 19.5 gives them. No version of the authors' package has these fits.
  reading: Inverted factor, saturated fits dropped
  switches: 2
  claims:
    stepwise.table8.[cp]*[123].colon: readings/factor_colon/{row}
    stepwise.table8.[cp]*[123].prostate: readings/factor_prostate/{row}
    stepwise.colon_logistic.kl_second_p: readings/factor_colon/p2
  also:
    stepwise.table8.[cp]*[23].leukemia: readings/factor_leukemia/{row}

- id: separation
  title: Leukemia's second logistic P-value is a little larger in print
  cause: open
  evidence: none
  text: At the second step {logistic/leukemia/notes}. Each of them gives the same P-value.
  claims:
    stepwise.table8.p2.leukemia:

- id: swapped_sizes
  title: The third paper's random graph is too large for its 600 nodes
  cause: ambiguous
  evidence: inferred
  explanation: n and p printed the wrong way round
  text: >-
    With at most four edges at a node, 600 nodes cannot hold 1809 edges. The first paper gives this
    graph with 600 rows and 1000 nodes.
  against: >-
    The text gives 600 nodes twice. The exchange gives {simulated_graphs/random/edges} edges, so the
    paper's graph was also denser than it describes. We tried 33 constructions for that, and adopt none.
  reading: n and p exchanged
  claims:
    modelfree.random_graph.lasso_fp: lasso_random_graph/random/fp
    modelfree.random_graph.lasso_fn: lasso_random_graph/random/fn
    modelfree.random_graph.edges: simulated_graphs/random/edges
    modelfree.random_graph.nu?.[af]*: simulated_graphs/random/{row}
    modelfree.random_graph.nu?.selected: simulated_graphs/random/{row}

- id: empty_selections
  title: ProPre1's intervals are shorter in print
  cause: ambiguous
  evidence: inferred
  explanation: a length of 0 for each run that selects nothing
  text: The text does not say what such a run contributes.
  against: The text defines an interval for every covariate, selected or not.
  reading: An empty selection has length 0
  claims:
    stepwise.table3.propre1.active.*-length: empty_as_zero/{0}/active.length
    stepwise.table3.propre1.inactive.*-length: empty_as_zero/{0}/inactive.length

- id: no_intercept
  title: The second paper selects other Boston interactions
  cause: ambiguous
  evidence: inferred
  explanation: a fit without an intercept, in which the constant is one of the candidates
  text: Our copy of the text has lost the command.
  against: The paper says that an intercept is the default, and the third paper uses one on these data.
  reading: No intercept
  claims:
    comparison.boston.rss: interactions/order7/free.rss
    comparison.boston.named: interactions/order8/free.first3
    comparison.boston.named_rss: interactions/order8/free.rss3

- id: gaussian_family
  title: One application of knockoffs selects far more leukemia genes in print
  cause: ambiguous
  evidence: inferred
  explanation: the Gaussian family, which is R's default, in that run
  text: The paper names a family only for its first example on colon, and there it is the binomial.
  against: The counts of the lasso on the same data fit the binomial family.
  reading: The Gaussian family
  claims:
    comparison.unions.leukemia_knockoffs: applications/leukemia_gaussian/knockoffs.count

- id: colon_knockoffs
  title: Knockoffs often select nothing on colon, and never do in print
  cause: open
  evidence: none
  text: >-
    R's knockoff 0.3.6 is empty as often as ours. So is its version 0.3.0, which the paper could
    have used. The text names no threshold.
  against: The plain threshold also leaves some of our runs empty.
  reading: Plain knockoff threshold
  claims:
    comparison.counts.colon_knockoffs.*: applications/colon/knockoffs.plain_threshold
    comparison.post_selection.one.fallen_extended.knockoffs:
    comparison.post_selection.ten.*.knockoffs:
    comparison.unions.colon_knockoffs_inside:

- id: spoilt_rule
  title: The spoilt colon fit misclassifies more tissues than printed
  cause: ambiguous
  evidence: inferred
  explanation: classifying each tissue by the side of 0.5 on which its fit lies
  text: We count a residual of 0.5 or more, as everywhere else.
  against: It rests on one number, and the papers' other counts give no sign of this rule.
  reading: The side of 0.5
  claims:
    stepwise.outliers.spoilt_wrong: robust/colon/spoilt.squared.wrong_side
    stepwise.outliers.spoilt_huber_wrong: robust/colon/spoilt.huber.wrong_side

- id: preconditioned_gene
  title: Gene 979 misclassifies fewer patients than printed
  cause: ambiguous
  evidence: inferred
  explanation: the original y regressed on the gene's preconditioned column
  against: Both claims are one number, and many readings were tried.
  reading: y on the preconditioned gene
  tried: {ways of classifying: 15}
  claims:
    stepwise.preconditioned.wrong.*: readings/preconditioned_gene/wrong

- id: boosting
  title: Boosting leaves no error on prostate, and the paper has one
  cause: ambiguous
  evidence: inferred
  explanation: another way of breaking ties or of adding observations, which the text leaves open
  text: >-
    One error left after 60 rounds means at least 59 additions, so the printed 1 and 42 cannot both
    follow from the description.
  against: We have found no variant that gives both numbers.
  claims:
    stepwise.table6.boosted_*:

- id: fifth_period
  title: The births' fifth period is a neighbour of the second
  cause: ambiguous
  evidence: inferred
  explanation: a peak between two frequencies being reported once
  against: >-
    We count frequencies as one peak if they lie within four of each other. The paper states no
    such limit, and we chose it after seeing the number.
  reading: Frequencies within four of each other count once
  claims:
    stepwise.births.period5: births/all/distinct_period5

- id: normal_quantile
  title: The wine's confidence interval differs in its last digit
  cause: ambiguous
  evidence: inferred
  explanation: the normal quantile in place of Student's
  against: It rests on one digit.
  reading: Normal quantile
  claims:
    modelfree.intervals.confidence.*: readings/wine/normal.{column}

- id: cancellation
  title: A P-value has lost its last digits
  cause: program
  evidence: shown
  explanation: rounding in the authors' package, which forms P as 1 minus a power of a number near 1
  reading: 1 minus the power
  claims:
    comparison.colon.1.p: readings/cancelling/p

- id: last_edge
  title: The colon graph lacks its last edge
  cause: program
  evidence: shown
  explanation: a step in the authors' package that loses the last edge when it removes duplicates
  text: That edge joins the genes {readings/graph_colon/last_edge}, with P = {readings/graph_colon/last_p}.
  reading: Without the last edge
  claims:
    comparison.graphs.colon: readings/graph_colon/without_last

- id: table1_chance
  title: One mean of Table 1 is a little low
  cause: chance
  evidence: inferred
  explanation: chance, since this design's means at the two other levels agree
  against: A true mean misses by three standard errors only once in 370 times.
  claims:
    stepwise.table1.n5000_tp.10:

- id: chain_precision
  title: The paper's chain graph is easier to find than ours
  cause: ambiguous
  evidence: inferred
  explanation: the text's matrix of 1 and 0.25 as the precision matrix, not the covariates of Tutorial 1
  text: The text names both.
  against: It says that the covariates are those of the tutorial.
  reading: The matrix is the precision
  claims:
    comparison.simulated_graphs.chain_lasso.f?: lasso_chain_graph/chain_precision/{column}
    comparison.simulated_graphs.chain.f?: simulated_graphs/chain_precision/nu1.{column}

- {id: p1946, cause: misprint, evidence: shown, title: Gene 1946's P-value has a zero too many, claims: {stepwise.leukemia.p1946: },
   explanation: "a misprint, since display (7) and Table 6 have the right value"}
- {id: four_genes, cause: misprint, evidence: shown, title: "Four leukemia genes misclassify one patient, not none", claims: {stepwise.leukemia.wrong4: },
   explanation: a slip that the author's next paper corrects, text: "The count is {least_squares/leukemia/wrong5} with the fifth gene."}
- {id: colon_errors, cause: misprint, evidence: shown, title: Section 2.4 has two counts that the paper later corrects, claims: {stepwise.colon_logistic.kl_wrong*: },
   explanation: "a slip, since Table 8 and section 4.3 print our values for the same fits"}
- {id: percent, cause: misprint, evidence: shown, title: "8 of 102 is 7.84%", claims: {stepwise.table7.percent_wrong.prostate: },
   explanation: "a slip in arithmetic, since the table's own count gives our value"}
- {id: repeated_p, cause: misprint, evidence: shown, title: A P-value of Table 2 repeats its neighbour, claims: {comparison.table2.p.5: },
   explanation: "a misprint, since the table's own RSS give our value"}
- {id: osteoarthritis_counts, cause: misprint, evidence: shown, title: Two counts for osteoarthritis contradict their own section,
   claims: {comparison.osteoarthritis.first_node.pool: , comparison.osteoarthritis.early.covariates: },
   explanation: "a slip, since the same section has other numbers"}
- {id: gene_1635, cause: misprint, evidence: inferred, title: "Gene 1635 misclassifies 10, not 19", claims: {comparison.table2.wrong.4: },
   explanation: "a misprint of one digit, since the authors' package also gives 10", against: Nothing in the paper gives the right value.}
- {id: lymphoma_p, cause: misprint, evidence: inferred, title: One digit of a lymphoma P-value differs, claims: {stepwise.table6.p5.lymphoma: },
   explanation: "a misprint, since the gene and the table's other P-values agree", against: Nothing in the paper gives the right value.}
- {id: gene_3331, cause: misprint, evidence: inferred, title: Two digits of a gene are swapped, claims: {stepwise.table7.column5.leukemia: },
   explanation: "a misprint, since the table's other genes agree", against: Nothing in the paper gives the right value.}
- {id: omitted, cause: misprint, evidence: inferred, title: "Boston's best subset leaves out 3 and 7, not 2 and 7", claims: {modelfree.boston.omitted: },
   explanation: "a misprint, since the same enumeration gives the printed number of subsets", against: Nothing in the paper gives the right value.}
- {id: order8_rss, cause: misprint, evidence: inferred, title: The RSS of two Boston terms is smaller in print, reading: Order 8, claims: {modelfree.boston.rss2: interactions/order8/rss2},
   explanation: a value taken from the run at order 8, against: "At order 8 the second term is {interactions/order8/term2}, which is not the printed one."}

- id: table4_pair
  title: One pair of Table 4 is far from ours
  cause: open
  evidence: none
  text: At q = 250 our ProPre1 misses nearly all 20 covariates, and selects no false one.
  against: That the pair looks like ProPre2's is a single coincidence, and ProPre2's own printed pair is another.
  reading: ProPre2 in its place
  claims:
    stepwise.table4.rho10.propre1.q250-*: preconditioning/q250/rho10.propre2.{1}

- id: removed_genes
  title: One P-value after removing three genes differs in its last digit
  cause: open
  evidence: none
  text: We take the three genes out of q, as repeated selection does.
  against: The second reading rests on one digit.
  reading: The removed genes still count in q
  claims:
    stepwise.eq8.p.*: readings/whole_pool/p{column}

- id: leukemia_outside
  title: All of our lasso's leukemia genes are in the Gaussian list
  cause: open
  evidence: none
  text: >-
    The comparison paper has two outside it. The third paper has none outside the shorter list of
    α = 0.01, for the same five lassos.
  claims:
    comparison.unions.leukemia_inside:

- id: prostate_first20
  title: Fewer of the lasso's prostate genes are in the first 20 approximations
  cause: open
  evidence: none
  text: The printed count repeats the one just before it, which agrees. The paper gives no other value.
  claims:
    comparison.unions.prostate_first20:

- id: graph_sizes
  title: The gene graphs of the first paper are larger
  cause: open
  evidence: none
  text: The author's later paper prints 1634 for the same colon graph, which is ours but for one edge.
  reading: Both directions counted
  tried: {ways of building and counting: 60}
  claims:
    stepwise.graphs.colon: readings/graph_colon/both_directions
    stepwise.graphs.prostate: readings/graph_prostate/both_directions

- id: birth_pairs
  title: We select about twice as many sine and cosine pairs
  cause: open
  evidence: none
  text: >-
    We use Huber's loss on all 7305 pairs, each judged by chi-squared with 2 degrees of freedom.
    Least squares, and whole cycles alone, select still more.
  tried: {variants: 10}
  claims:
    stepwise.births.pairs:

- id: equivalence_interval
  title: The wine's equivalence interval is half as wide again in print
  cause: open
  evidence: none
  text: The centre is right. We use formula (30) with m = 1. With m = 12 it is too wide.
  reading: m = 12
  tried: {variants: 24}
  claims:
    modelfree.intervals.equivalence.*: readings/wine/whole_region.{column}

- id: propre2_false
  title: ProPre2 has fewer false positives than printed at q = 30000
  cause: open
  evidence: none
  text: >-
    The paper states no number of runs, and our variance stands for theirs. A few runs with many
    false positives would give the printed mean.
  claims:
    stepwise.table4.rho85.propre2.q30000-fp:

- id: boston_lassos
  title: Our lassos on Boston's interactions vary more than the paper's five
  cause: open
  evidence: none
  text: >-
    With some folds ours select only a few terms, so five of them hardly ever all reach 39. Their
    largest count, their union and its RSS agree.
  claims:
    modelfree.boston.lasso_fewest:

- id: colon_link
  title: Logistic least squares stops after one colon gene
  cause: open
  evidence: none
  text: >-
    The fit with two genes is the paper's, but by (20) the second has P = {logistic/colon/link.p2}.
  tried: {variants: 3}
  claims:
    stepwise.colon_logistic.link_count:

- id: robust_leukemia
  title: The robust leukemia fit misclassifies two, not one
  cause: open
  evidence: none
  text: >-
    A first scale of 1 also gives {readings/scale_leukemia/wrong3}. The printed row equals that of
    Table 6.
  claims:
    stepwise.table7.*wrong.leukemia:
