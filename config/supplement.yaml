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
    remark: >-
      Of the readings tried, this one comes nearest to the printed number of edges. Since that
      number picked it out, no verdict rests on it.
    measure: capped_graph/all/{row}.{0}
    columns: {selected: Selected, fp: False edges, fn: Missed edges}
    rows:
      - {id: nu1, label: ν = 1}
      - {id: nu2, label: ν = 2}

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

  - id: block_distribution
    locator: Theorem 2.1
    title: Simulated against exact distribution of the RSS ratio, on the stack loss data
    figure: block_distribution
    measure: block_distribution/all/{row}.distance
    rows:
      - {id: gaussian, label: "Gaussian covariates: Kolmogorov distance"}
      - {id: rotations, label: "Random rotations: Kolmogorov distance"}
