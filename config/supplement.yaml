# Tables in the format of claims/, with nothing printed to compare them with.
title: Beyond the papers
tables:
  - id: riboflavin
    locator: Riboflavin
    title: Stepwise selection
    measure: least_squares/riboflavin/{0}{row}
    columns: {column: Column, name: Gene, p: P-value, rss: RSS}
    rows:
      - {id: 1, label: Step 1}
      - {id: 2, label: Step 2}
      - {id: 3, label: Step 3}
      - {id: 4, label: Step 4}
      - {id: 5, label: Step 5}

  - id: pruned
    locator: Riboflavin
    title: The selection at α = 0.01, before and after pruning
    columns: {sorted: Columns, rss: RSS}
    rows:
      - {id: plain, label: Selected, measure: "least_squares/riboflavin/{0}"}
      - {id: pruned, label: Pruned, measure: "least_squares/riboflavin/pruned.{0}"}

  - id: applications
    locator: Real data
    title: Lasso and knockoffs beside repeated selection at α = 0.05
    measure: applications/{0}/{row}
    columns: {leukemia: Leukemia, colon: Colon, riboflavin: Riboflavin, boston: Boston, wine: Wine}
    rows:
      - {id: lasso.count, label: "Lasso: selected"}
      - {id: lasso.union, label: "Lasso: union of the applications"}
      - {id: lasso.in_repeated05, label: "Lasso: of these in the Gaussian list"}
      - {id: lasso.standing, label: "Lasso: of these with a P-value under 0.05"}
      - {id: lasso.seconds, label: "Lasso: seconds"}
      - {id: knockoffs.count, label: "Knockoffs: selected"}
      - {id: knockoffs.union, label: "Knockoffs: union of the applications"}
      - {id: knockoffs.in_repeated05, label: "Knockoffs: of these in the Gaussian list"}
      - {id: knockoffs.standing, label: "Knockoffs: of these with a P-value under 0.05"}
      - {id: knockoffs.seconds, label: "Knockoffs: seconds"}

  - id: capped_graph
    locator: Random graph
    title: The random graph with the degree capped while edges are added
    remark: Each pair is drawn twice. It is one of the constructions tried, and no verdict rests on it.
    measure: capped_graph/all/{row}.{0}
    columns: {selected: Selected, fp: False edges, fn: Missed edges}
    rows:
      - {id: nu1, label: ν = 1}
      - {id: nu2, label: ν = 2}

  - id: glmnet_check
    locator: Lassos
    title: Our own lassos against glmnet, on a sample of fits with equal folds
    remark: >-
      Means over the fits checked: some nodes of each graph.
      A run fails if the median gap exceeds 0.1. On colon the
      selections are read from glmnet's own paths, at the penalty that the shared route chooses.
    columns: {ours: Selected, glmnets: By glmnet, shared: By both, error_gap: Relative gap in the least error}
    rows:
      - {id: chain, label: Chain, measure: "lasso_chain_graph/chain/{0}"}
      - {id: random, label: Random graph, measure: "lasso_random_graph/random/{0}"}
      - {id: colon, label: Colon, measure: "lasso_colon_graph/colon/{0}"}

  - id: lasso_pro_check
    locator: Lasso-Pro
    title: The nodewise residuals on a shared Gram matrix against glmnet's, on three nodes of each run
    measure: lasso_pro/{0}/gap
    columns: {s3_u2: "s 3, U(0,2)", s3_u4: "s 3, U(0,4)", s15_u2: "s 15, U(0,2)", s15_u4: "s 15, U(0,4)"}
    rows:
      - {id: gap, label: Largest relative difference}

  - id: size
    locator: P-values
    title: How often each loss selects anything from pure noise at α = 0.05
    measure: size/{row}/{0}
    remark: y has a t-distribution with 3 degrees of freedom, or is a fair coin for the two logistic losses.
    columns: {squared: Least squares, huber: Huber, logistic: Logistic, kl: Kullback-Leibler, l1: L1}
    rows:
      - {id: n30_q5, label: "n 30, q 5"}
      - {id: n70_q1000, label: "n 70, q 1000", cells: {l1: {measure: ""}}}
      - {id: n500_q100, label: "n 500, q 100", cells: {l1: {measure: ""}}}

  - id: common_correlation
    locator: False selections
    title: False and missed covariates under a common correlation ρ, at α = 0.01
    figure: common_correlation
    remark: >-
      It is the design of stepwise Table 4, with 250 rows and 20 true covariates. The adjusted
      selection has the mean of all columns in the model from the start.
    measure: common_correlation/{0}/{row}.{1}
    columns:
      q500-fp: "q 500: false"
      q500-fn: "q 500: missed"
      q5000-fp: "q 5000: false"
      q5000-fn: "q 5000: missed"
      q30000-fp: "q 30000: false"
      q30000-fwer: "q 30000: any false"
      q30000-fn: "q 30000: missed"
    rows:
      - {id: rho00.plain, label: ρ 0}
      - {id: rho02.plain, label: ρ 0.02}
      - {id: rho05.plain, label: ρ 0.05}
      - {id: rho10.plain, label: ρ 0.1}
      - {id: rho30.plain, label: ρ 0.3}
      - {id: rho85.plain, label: ρ 0.85}
      - {id: rho05.adjusted, label: "ρ 0.05, adjusted"}
      - {id: rho30.adjusted, label: "ρ 0.3, adjusted"}
      - {id: rho85.adjusted, label: "ρ 0.85, adjusted"}

  - id: unrelated_columns
    locator: False selections
    title: How often anything is selected at α = 0.05 where y is independent of 500 columns, with 100 rows
    measure: unrelated_columns/{row}/any
    rows:
      - {id: gaussian, label: Gaussian columns and y}
      - {id: skewed, label: Log-normal columns and y}
      - {id: rare, label: "Log-normal columns, and y is 1 in one row of ten"}

  - id: block_distribution
    locator: Theorem 2.1
    title: Simulated against exact distribution of the RSS ratio, on the stack loss data
    figure: block_distribution
    measure: block_distribution/all/{row}.distance
    rows:
      - {id: gaussian, label: "Gaussian covariates: Kolmogorov distance"}
      - {id: rotations, label: "Random rotations: Kolmogorov distance"}

  - id: f_test
    locator: Theorem 2.1
    title: The P-value against the F-test's, for random blocks of columns given random others
    measure: f_test/{row}/{0}
    columns: {tests: Blocks, gap: Largest relative difference}
    rows:
      - {id: leukemia, label: Leukemia}
      - {id: colon, label: Colon}
      - {id: lymphoma, label: Lymphoma}
      - {id: srbct, label: SRBCT}
      - {id: prostate, label: Prostate}
      - {id: riboflavin, label: Riboflavin}
      - {id: wine, label: Wine}
      - {id: boston, label: Boston}
      - {id: stackloss, label: Stack loss}

  - id: consistency
    locator: Consistency
    title: The chance of selecting exactly the three true columns
    remark: >-
      The columns are Gaussian, q = 2n, the noise has variance 1, and α = 1 / (log q)². With the factor τ,
      each true column explains the share τ log(q) / n of the variance. The theorems ask for τ > 2.
      Fixed coefficients are 0.3. The false column that stands out is the sum of the true ones plus noise.
    measure: consistency/{0}/{row}
    columns: {n100: n = 100, n200: n = 200, n400: n = 400, n800: n = 800, n1600: n = 1600}
    rows:
      - {id: fixed, label: "Inside: fixed coefficients"}
      - {id: correlated, label: "Inside: true columns with correlation 0.3"}
      - {id: shrinking, label: "Inside: τ = log q"}
      - {id: edge, label: "Just inside: τ = 3"}
      - {id: weak, label: "Just outside: τ = 1.5"}
      - {id: decoy, label: "Outside: a false column stands out"}

  - id: optimism
    locator: Overfitting
    title: False selections, and mean squared errors as shares of the variance of y
    remark: >-
      The method has α = 0.01, and the lasso glmnet's default penalty. The simulated designs have 100 rows,
      5 signals or none, and a signal-to-noise ratio of 2. Of real data a random fifth is held out.
    measure: optimism/{row}/{0}.{1}
    columns:
      gaussian-false: "Gaussian: false"
      gaussian-fitted: "Gaussian: fitted"
      gaussian-held_out: "Gaussian: held out"
      gaussian-gap: "Gaussian: gap"
      lasso-false: "Lasso: false"
      lasso-fitted: "Lasso: fitted"
      lasso-held_out: "Lasso: held out"
      lasso-gap: "Lasso: gap"
    rows:
      - {id: q50, label: q = 50}
      - {id: q1000, label: q = 1000}
      - {id: q5000, label: q = 5000}
      - {id: correlated, label: "q = 1000, correlation 0.9"}
      - {id: noise, label: Gaussian noise}
      - {id: skewed_noise, label: Log-normal noise}
      - {id: leukemia, label: Leukemia}
      - {id: colon, label: Colon}
      - {id: prostate, label: Prostate}
      - {id: riboflavin, label: Riboflavin}
