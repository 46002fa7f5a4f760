# docs/contributing.md explains this format. A caveat may quote a measurement as {experiment/case/key}.
title: Davies, Stepwise Choice of Covariates in High Dimensional Regression, arXiv:1610.05131
tables:
  - id: eq7
    locator: "2.1, (7)"
    title: First five leukemia genes
    kind: exact
    measure: least_squares/leukemia/{row}{0}
    columns: &five {1: step 1, 2: step 2, 3: step 3, 4: step 4, 5: step 5}
    rows:
      - {id: column, label: Gene, printed: [1182, 1219, 2888, 1946, 2102]}
      - {id: p, label: P-value, printed: [0.0000, 8.58e-4, 3.58e-3, 2.54e-1, 1.48e-1]}

  - id: plain
    locator: "2.1"
    title: Ordinary regression on the first four genes
    kind: exact
    measure: leukemia/all/plain.p{0}
    columns: &four {1: step 1, 2: step 2, 3: step 3, 4: step 4}
    rows:
      - {id: p, label: P-value, printed: [0.0000, 9.84e-8, 5.74e-7, 8.20e-5]}

  - id: eq8
    locator: "2.1, (8)"
    title: Leukemia without the first three genes
    kind: exact
    measure: leukemia/all/rest.{row}{0}
    columns: *four
    rows:
      - {id: column, label: Gene, printed: [1652, 979, 657, 2260]}
      - {id: p, label: P-value, printed: [0.0000, 9.36e-5, 2.75e-2, 2.22e-2]}

  - id: leukemia
    locator: "2.1"
    title: Leukemia, in the text
    kind: exact
    rows:
      - {id: remaining, label: Genes that remain after three, printed: 3568, measure: leukemia/all/rest.pool}
      - {id: p1946, label: P-value of gene 1946, printed: 0.0254, measure: least_squares/leukemia/p4,
         corrected: 0.254, because: display (7) and Table 6 print that}
      - {id: seconds, label: Time, printed: 0.1 s, kind: timing, measure: least_squares/leukemia/seconds}
      - {id: wrong3, label: Misclassified with three genes, printed: 1, measure: least_squares/leukemia/wrong3}
      - {id: wrong4, label: Misclassified with four genes, printed: 0, measure: least_squares/leukemia/wrong4,
         corrected: 1, because: section 2.2 of the comparison paper prints that for the same four genes}
      - {id: noise4, label: Runs with no misclassification after one noise covariate, printed: 7%, kind: mean, replications: 100,
         measure: overfitting/leukemia/none_wrong_a_step_sooner}
      - {id: noise5, label: Runs with no misclassification after two noise covariates, printed: 60%, kind: mean, replications: 100,
         measure: overfitting/leukemia/none_wrong}
      - {id: relevant, label: Possibly relevant genes, printed: 281, measure: least_squares/leukemia/repeated01.covariates}

  - id: colon_logistic
    locator: "2.4"
    title: Colon, logistic model
    kind: exact
    rows:
      - {id: link_count, label: Covariates by least squares through the logistic function, printed: 2, measure: logistic/colon/link.count}
      - {id: link_wrong, label: Misclassified with two such covariates, printed: 3, measure: logistic/colon/link.wrong2}
      - {id: link_zeros, label: "Of these, with y = 0", printed: 2, measure: logistic/colon/link.zeros_wrong2}
      - {id: link_ones, label: "Of these, with y = 1", printed: 1, measure: logistic/colon/link.ones_wrong2}
      - {id: kl_genes, label: Genes by Kullback-Leibler, printed: 377, measure: logistic/colon/columns}
      - {id: kl_wrong, label: Misclassified with that gene, printed: 9, measure: logistic/colon/wrong,
         corrected: 10, because: Table 8 prints that for the same fit}
      - {id: kl_second, label: Second gene, printed: 356, measure: logistic/colon/column2}
      - {id: kl_second_p, label: Its P-value, printed: 0.053, measure: logistic/colon/p2}
      - {id: kl_wrong2, label: Misclassified with both genes, printed: 2, measure: logistic/colon/wrong2,
         corrected: 4, because: section 4.3 prints that for the same fit}

  - id: table1
    locator: Table 1
    title: False and correct discoveries under the logit model, by linear least squares
    kind: mean
    replications: 1000
    figure: discoveries
    remark: >-
      The text says "least squares using the logit model", which may mean a fit through the logistic
      function, and says that the losses give essentially the same. We judge by linear least squares,
      since that fit would take hours on the two large designs. Another table has it for the small ones.
    columns: &levels {01: α = 0.01, 05: α = 0.05, 10: α = 0.1}
    rows:
      - {id: n500_fp, label: "n 500, q 200: false", printed: &n500_fp [0.012, 0.051, 0.103], measure: "false_discoveries/n500/squared.{0}.fp"}
      - {id: n500_tp, label: "n 500, q 200: correct", printed: &n500_tp [0.594, 1.063, 1.343], measure: "false_discoveries/n500/squared.{0}.tp"}
      - {id: n5000_fp, label: "n 5000, q 2000: false", printed: [0.010, 0.059, 0.106], measure: "false_discoveries/n5000/squared.{0}.fp"}
      - {id: n5000_tp, label: "n 5000, q 2000: correct", printed: [6.420, 7.015, 7.196], measure: "false_discoveries/n5000/squared.{0}.tp"}
      - {id: n200_fp, label: "n 200, q 500: false", printed: &n200_fp [0.010, 0.043, 0.102], measure: "false_discoveries/n200/squared.{0}.fp"}
      - {id: n200_tp, label: "n 200, q 500: correct", printed: &n200_tp [0.029, 0.130, 0.179], measure: "false_discoveries/n200/squared.{0}.tp"}
      - {id: n2000_fp, label: "n 2000, q 5000: false", printed: [0.006, 0.058, 0.112], measure: "false_discoveries/n2000/squared.{0}.fp"}
      - {id: n2000_tp, label: "n 2000, q 5000: correct", printed: [2.92, 3.477, 3.701], measure: "false_discoveries/n2000/squared.{0}.tp"}

  - id: table1_losses
    locator: "3.2"
    title: The two small designs of Table 1 by the logistic losses, said to give essentially the same
    kind: mean
    replications: 1000
    columns: *levels
    rows:
      - {id: link_n500_fp, label: "logistic least squares, n 500: false", printed: *n500_fp, measure: "false_discoveries/n500/logistic.{0}.fp",
         same_as: "false_discoveries/n500/squared.{0}.fp"}
      - {id: link_n500_tp, label: "logistic least squares, n 500: correct", printed: *n500_tp, measure: "false_discoveries/n500/logistic.{0}.tp",
         same_as: "false_discoveries/n500/squared.{0}.tp"}
      - {id: link_n200_fp, label: "logistic least squares, n 200: false", printed: *n200_fp, measure: "false_discoveries/n200/logistic.{0}.fp",
         same_as: "false_discoveries/n200/squared.{0}.fp"}
      - {id: link_n200_tp, label: "logistic least squares, n 200: correct", printed: *n200_tp, measure: "false_discoveries/n200/logistic.{0}.tp",
         same_as: "false_discoveries/n200/squared.{0}.tp"}
      - {id: kl_n500_fp, label: "Kullback-Leibler, n 500: false", printed: *n500_fp, measure: "false_discoveries/n500/kl.{0}.fp",
         same_as: "false_discoveries/n500/squared.{0}.fp"}
      - {id: kl_n500_tp, label: "Kullback-Leibler, n 500: correct", printed: *n500_tp, measure: "false_discoveries/n500/kl.{0}.tp",
         same_as: "false_discoveries/n500/squared.{0}.tp"}
      - {id: kl_n200_fp, label: "Kullback-Leibler, n 200: false", printed: *n200_fp, measure: "false_discoveries/n200/kl.{0}.fp",
         same_as: "false_discoveries/n200/squared.{0}.fp"}
      - {id: kl_n200_tp, label: "Kullback-Leibler, n 200: correct", printed: *n200_tp, measure: "false_discoveries/n200/kl.{0}.tp",
         same_as: "false_discoveries/n200/squared.{0}.tp"}

  - id: table2
    locator: Table 2
    title: Power and family-wise error with equal correlations of 0.8
    kind: mean
    replications: 500
    figure: dots
    measure: equicorrelated/{0}/{row}.{1}
    remark: &lasso_pro The paper quotes its Lasso-Pro values from van de Geer et al. (2014). Ours come from the first draws of the rows below.
    columns:
      s3_u2-power: "s 3, U(0,2): power"
      s3_u2-fwer: "s 3, U(0,2): FWER"
      s3_u4-power: "s 3, U(0,4): power"
      s3_u4-fwer: "s 3, U(0,4): FWER"
      s15_u2-power: "s 15, U(0,2): power"
      s15_u2-fwer: "s 15, U(0,2): FWER"
      s15_u4-power: "s 15, U(0,4): power"
      s15_u4-fwer: "s 15, U(0,4): FWER"
    rows:
      - {id: lasso_pro, label: Lasso-Pro, kind: quoted, measure: "lasso_pro/{0}/{1}", printed: [0.56, 0.10, 0.79, 0.11, 0.70, 1.00, 0.92, 1.00]}
      - {id: progau, label: ProGau, printed: [0.60, 0.19, 0.79, 0.07, 0.25, 0.97, 0.46, 0.96]}
      - {id: propre1, label: ProPre1, printed: [0.41, 0.01, 0.71, 0.01, 0.09, 0.01, 0.29, 0.00]}
      - {id: propre2, label: ProPre2, printed: [0.55, 0.12, 0.79, 0.07, 0.44, 0.26, 0.73, 0.09]}

  - id: table3
    locator: Table 3
    title: Coverage and length of 95% intervals
    kind: mean
    replications: 500
    figure: dots
    measure: equicorrelated/{0}/{row}.{1}
    remark: *lasso_pro
    columns:
      s3_u2-cover: "s 3, U(0,2): cover"
      s3_u2-length: "s 3, U(0,2): length"
      s3_u4-cover: "s 3, U(0,4): cover"
      s3_u4-length: "s 3, U(0,4): length"
      s15_u2-cover: "s 15, U(0,2): cover"
      s15_u2-length: "s 15, U(0,2): length"
      s15_u4-cover: "s 15, U(0,4): cover"
      s15_u4-length: "s 15, U(0,4): length"
    rows:
      - {id: lasso_pro.active, label: "Lasso-Pro, active", kind: quoted, measure: "lasso_pro/{0}/active.{1}",
         printed: [0.89, 0.82, 0.87, 0.82, 0.56, 0.56, 0.53, 0.55]}
      - {id: lasso_pro.inactive, label: "Lasso-Pro, inactive", kind: quoted, measure: "lasso_pro/{0}/inactive.{1}",
         printed: [0.95, 0.80, 0.96, 0.80, 0.93, 0.57, 0.93, 0.56]}
      - {id: progau.active, label: "ProGau, active", printed: [0.84, 0.70, 0.89, 0.73, 0.81, 1.42, 0.84, 1.81]}
      - {id: progau.inactive, label: "ProGau, inactive", printed: [0.91, 0.76, 0.93, 0.78, 0.78, 1.43, 0.84, 1.82]}
      - {id: propre1.active, label: "ProPre1, active", printed: [0.52, 0.55, 0.79, 0.72, 0.03, 1.65, 0.24, 2.86]}
      - {id: propre1.inactive, label: "ProPre1, inactive", printed: [0.48, 0.63, 0.80, 0.79, 0.02, 1.71, 0.23, 2.96]}
      - {id: propre2.active, label: "ProPre2, active", printed: [0.76, 0.68, 0.87, 0.73, 0.62, 1.24, 0.85, 1.08]}
      - {id: propre2.inactive, label: "ProPre2, inactive", printed: [0.77, 0.75, 0.89, 0.78, 0.60, 1.26, 0.87, 1.09]}

  - id: deviations
    locator: "4.2"
    title: Standard deviation of a coefficient when the active set is known
    kind: exact
    measure: oracle_deviation/{row}/deviation
    rows:
      - {id: s3, label: 3 active covariates, printed: 0.186}
      - {id: s15, label: 15 active covariates, printed: 0.216}

  - id: table4
    locator: Table 4
    title: False negatives and positives after preconditioning
    kind: mean
    replications: 100
    figure: dots
    measure: preconditioning/{0}/{row}.{1}
    remark: >-
      The table says ρ = 0.10 and the text 0.05. The printed values are judged at 0.10, and 0.05 is
      shown below them. The number of runs is not stated, and a mean such as 0.01 needs 100.
    columns:
      q250-fn: "q 250: missed"
      q250-fp: "q 250: false"
      q5000-fn: "q 5000: missed"
      q5000-fp: "q 5000: false"
      q10000-fn: "q 10000: missed"
      q10000-fp: "q 10000: false"
      q15000-fn: "q 15000: missed"
      q15000-fp: "q 15000: false"
      q30000-fn: "q 30000: missed"
      q30000-fp: "q 30000: false"
    rows:
      - {id: rho85.progau, label: "ρ 0.85, ProGau", printed: [0.00, 1.55, 9.12, 7.87, 15.1, 9.32, 17.3, 10.0, 18.1, 9.91]}
      - {id: rho85.propre1, label: "ρ 0.85, ProPre1", printed: [20.0, 0.00, 15.7, 0.01, 17.7, 0.00, 17.2, 0.00, 18.6, 0.01]}
      - {id: rho85.propre2, label: "ρ 0.85, ProPre2", printed: [19.3, 0.44, 0.00, 0.02, 0.00, 0.07, 0.47, 0.16, 0.85, 1.08]}
      - {id: rho10.progau, label: "ρ 0.10, ProGau", printed: [0.00, 0.18, 3.38, 2.96, 8.04, 4.11, 11.7, 5.00, 16.1, 5.94]}
      - {id: rho10.propre1, label: "ρ 0.10, ProPre1", printed: [14.3, 0.40, 13.48, 0.00, 15.8, 0.00, 17.4, 0.00, 18.2, 0.01]}
      - {id: rho10.propre2, label: "ρ 0.10, ProPre2", printed: [17.0, 0.00, 0.00, 0.02, 0.00, 0.04, 0.11, 0.06, 0.81, 0.09]}
      - {id: rho05.progau, label: "ρ 0.05, ProGau"}
      - {id: rho05.propre1, label: "ρ 0.05, ProPre1"}
      - {id: rho05.propre2, label: "ρ 0.05, ProPre2"}

  - id: table5
    locator: Table 5
    title: Logistic regression with Toeplitz correlation
    kind: quoted
    replications: 100
    figure: dots
    remark: Lasso-ProG and MS-Split are quoted from van de Geer et al. (2014) and are not recomputed.
    columns: {u1: "U(0,1)", u2: "U(0,2)", u4: "U(0,4)"}
    rows:
      - {id: power_lasso, label: "Power, Lasso-ProG", printed: [0.06, 0.27, 0.50]}
      - {id: power_split, label: "Power, MS-Split", printed: [0.07, 0.37, 0.08]}
      - {id: power, label: "Power, Kullback-Leibler", kind: mean, measure: "logistic_toeplitz/{0}/power", printed: [0.26, 0.32, 0.37]}
      - {id: fwer_lasso, label: "FWER, Lasso-ProG", printed: [0.03, 0.08, 0.23]}
      - {id: fwer_split, label: "FWER, MS-Split", printed: [0.01, 0.00, 0.00]}
      - {id: fwer, label: "FWER, Kullback-Leibler", kind: mean, measure: "logistic_toeplitz/{0}/fwer", printed: [0.03, 0.02, 0.01]}

  - id: eq32
    locator: "4.3, (32)"
    title: Leukemia by ProPre1
    kind: exact
    measure: leukemia/all/puffed.{row}{0}
    columns: *five
    rows:
      - {id: column, label: Gene, printed: [979, 2727, 1356, 2049, 3054]}
      - {id: p, label: P-value, printed: [0.0072, 0.1324, 0.7365, 0.3646, 0.7324]}

  - id: preconditioned
    locator: "4.3"
    title: Leukemia after preconditioning
    kind: exact
    measure: leukemia/all/{0}.{row}
    columns: {propre1: ProPre1, propre2: ProPre2}
    rows:
      - {id: columns, label: Genes selected, printed: [979, 979]}
      - {id: wrong, label: Misclassified, printed: [15, 15]}

  - id: preconditioned_others
    locator: "4.3"
    title: The other cancers after preconditioning, said to be equally poor
    kind: exact
    measure: preconditioned_genes/{0}/{row}
    remark: The paper prints no number. We call a result poor if both ProPre1 and ProPre2 misclassify more patients than ProGau.
    columns: {colon: Colon, lymphoma: Lymphoma, srbct: SRBCT, prostate: Prostate}
    rows:
      - {id: quality, label: Result, printed: [poor, poor, poor, poor]}
      - {id: progau, label: Misclassified by ProGau}
      - {id: propre1, label: Misclassified by ProPre1}
      - {id: propre2, label: Misclassified by ProPre2}

  - id: table6
    locator: Table 6
    title: Gene expression data by least squares
    remark: The text does not say how boosting breaks ties among the ten commonest genes. We break them at random, so its counts are draws. The held-out errors are those before boosting, which the paper does not print.
    kind: exact
    measure: least_squares/{0}/{row}
    pair: [cov., P-value]
    cells:
      srbct: {not_checkable: &fitted_srbct "We rebuilt these data from another package until they gave this table, so it cannot test them."}
    columns: &cancers {leukemia: Leukemia, colon: Colon, lymphoma: Lymphoma, srbct: SRBCT, prostate: Prostate}
    rows:
      - {id: n, label: Sample size, printed: [72, 62, 62, 63, 102]}
      - {id: q, label: Genes, beside: "Rows, genes", printed: [3571, 2000, 4026, 2308, 6033]}
      - {id: classes, label: Classes, printed: [2, 2, 3, 4, 2]}
      - {id: column1, label: Gene 1, printed: [1182, 493, 2805, 1389, 2619]}
      - {id: p1, label: P-value 1, beside: Step 1, printed: [0.0000, 7.40e-8, 0.0000, 2.32e-9, 0.0000]}
      - {id: column2, label: Gene 2, printed: [1219, 175, 3727, 1932, 203]}
      - {id: p2, label: P-value 2, beside: Step 2, printed: [8.57e-4, 4.31e-1, 8.50e-9, 2.02e-7, 5.75e-1]}
      - {id: column3, label: Gene 3, printed: [2888, 1909, 632, 1884, 1735]}
      - {id: p3, label: P-value 3, beside: Step 3, printed: [3.58e-3, 5.16e-1, 1.17e-4, 9.76e-5, 4.96e-1]}
      - {id: column4, label: Gene 4, printed: [1946, 582, 714, 1020, 5016]}
      - {id: p4, label: P-value 4, beside: Step 4, printed: [2.54e-1, 3.33e-1, 2.30e-2, 1.70e-1, 9.81e-1]}
      - {id: column5, label: Gene 5, printed: [2102, 1772, 2036, 246, 2940]}
      - {id: p5, label: P-value 5, beside: Step 5, printed: [1.48e-1, 9.995e-1, 2.94e-1, 6.75e-2, 9.52e-1]}
      - {id: wrong, label: Misclassified, printed: [1, 9, 1, 13, 8]}
      - {id: repeated01.covariates, label: Possibly relevant genes, printed: [281, 45, 1289, 115, 185]}
      - {id: boosted_wrong, label: Misclassified after boosting, kind: draw, measure: "boosting/{0}/wrong", printed: [0, 0, 0, 0, 1]}
      - {id: boosted_added, label: Observations added by boosting, beside: "Boosting: errors, added", kind: draw, measure: "boosting/{0}/added", printed: [10, 59, 7, 75, 42]}
      - {id: held_out, label: "Held-out errors", measure: "boosting/{0}/held_out_wrong"}

  - id: table7
    locator: Table 7
    title: Gene expression data by Huber's loss
    kind: exact
    measure: robust/{0}/{row}
    pair: [cov., P-value]
    columns: *cancers
    rows:
      - {id: column1, label: Gene 1, printed: [1182, 493, 2805, 1389, 2619]}
      - {id: p1, label: P-value 1, beside: Step 1, printed: [1.11e-9, 2.76e-5, 1.11e-10, 1.65e-5, 1.34e-12]}
      - {id: column2, label: Gene 2, printed: [2888, 449, 3727, 1932, 1839]}
      - {id: p2, label: P-value 2, beside: Step 2, printed: [7.41e-5, 5.04e-1, 8.82e-6, 4.65e-6, 1.47e-1]}
      - {id: column3, label: Gene 3, printed: [1758, 1935, 632, 1884, 2260]}
      - {id: p3, label: P-value 3, beside: Step 3, printed: [2.35e-5, 1.26e-1, 1.39e-3, 7.15e-4, 7.70e-3]}
      - {id: column4, label: Gene 4, printed: [3539, 175, 714, 1020, 1903]}
      - {id: p4, label: P-value 4, beside: Step 4, printed: [4.89e-2, 8.95e-1, 4.04e-2, 9.85e-2, 8.23e-1]}
      - {id: column5, label: Gene 5, printed: [3313, 792, 2036, 246, 5903]}
      - {id: p5, label: P-value 5, beside: Step 5, printed: [2.86e-2, 1.86e-1, 3.71e-1, 3.99e-2, 7.65e-1]}
      - {id: wrong, label: Misclassified, printed: [1, 9, 1, 13, 8]}
      - {id: classes, label: "In brackets, read as the classes", beside: "Misclassified, classes", measure: "least_squares/{0}/classes", printed: [2, 2, 3, 4, 2],
         cells: {srbct: {not_checkable: *fitted_srbct}}}
      - {id: percent_wrong, label: "Misclassified, in percent", printed: [1.39, 14.52, 1.61, 20.63, 7.77],
         cells: {prostate: {corrected: 7.84, because: the same table counts 8 of 102}}}

  - id: outliers
    locator: "4.3"
    title: Outliers
    kind: exact
    rows:
      - {id: spoilt_gene, label: "Colon with y₁ = −10: first gene by least squares", printed: 1826, measure: robust/colon/spoilt.squared.columns}
      - {id: spoilt_p, label: Its P-value, printed: 0.352, measure: robust/colon/spoilt.squared.p}
      - {id: spoilt_wrong, label: Misclassified of the other 61, printed: 23, measure: robust/colon/spoilt.squared.wrong,
         revised: &usual_rule it is counted as all other misclassifications are}
      - {id: spoilt_huber_gene, label: First gene by Huber's loss, printed: 493, measure: robust/colon/spoilt.huber.columns}
      - {id: spoilt_huber_p, label: Its P-value, printed: 1.40e-5, measure: robust/colon/spoilt.huber.p}
      - {id: spoilt_huber_wrong, label: Misclassified by that fit, printed: 9, measure: robust/colon/spoilt.huber.wrong, revised: *usual_rule}
      - {id: rows, label: Leukemia outliers by least squares, printed: 21 32 35, measure: leukemia/all/outliers.rows}
      - {id: row21, label: Outlyingness of observation 21, printed: 5.53, measure: leukemia/all/outliers.row21}
      - {id: row32, label: Outlyingness of observation 32, printed: 9.78, measure: leukemia/all/outliers.row32}
      - {id: row35, label: Outlyingness of observation 35, printed: 5.96, measure: leukemia/all/outliers.row35}
      - {id: huber_rows, label: Leukemia outliers by Huber's loss, printed: 32 33 35 38, measure: robust/leukemia/outliers.rows}
      - {id: huber32, label: Robust outlyingness of observation 32, printed: 18.0, measure: robust/leukemia/outliers.row32}
      - {id: huber33, label: Robust outlyingness of observation 33, printed: 6.46, measure: robust/leukemia/outliers.row33}
      - {id: huber35, label: Robust outlyingness of observation 35, printed: 18.42, measure: robust/leukemia/outliers.row35}
      - {id: huber38, label: Robust outlyingness of observation 38, printed: 7.50, measure: robust/leukemia/outliers.row38}

  - id: table8
    locator: Table 8
    title: Gene expression data by the Kullback-Leibler discrepancy
    kind: exact
    measure: logistic/{0}/{row}
    pair: [cov., P-value]
    columns: {leukemia: Leukemia, colon: Colon, prostate: Prostate}
    rows:
      - {id: column1, label: Gene 1, printed: [956, 377, 2619]}
      - {id: p1, label: P-value 1, beside: Step 1, printed: [0.0000, 2.12e-7, 0.0000]}
      - {id: column2, label: Gene 2, printed: [1356, 356, 4180],
         cells: &tie {leukemia: {not_checkable: "Several genes separate the classes at the second step, and the text does not say which to take or how to go on."}}}
      - {id: p2, label: P-value 2, beside: Step 2, printed: [8.14e-2, 5.35e-2, 6.69e-1]}
      - {id: column3, label: Gene 3, printed: [264, 695, 1949], cells: *tie}
      - {id: p3, label: P-value 3, beside: Step 3, printed: [1.00, 1.0000, 9.88e-1], cells: *tie}
      - {id: wrong, label: Misclassified, printed: [6, 10, 9]}
      - {id: percent_wrong, label: "Misclassified, in percent", beside: "Misclassified, in percent", printed: [8.33, 16.13, 8.82]}
      - {id: wrong2, label: "Misclassified with two genes, from the text", printed: [0, 4, ""]}

  - id: births
    locator: "4.3, Figure 1"
    title: The birthday data
    kind: exact
    figure: births
    measure: births/all/{row}
    rows:
      - {id: n, label: Days, printed: 7305}
      - {id: pairs, label: Sine and cosine pairs selected, printed: 54}
      - {id: period1, label: "First period, in days", printed: 7}
      - {id: period2, label: "Second period, in days", printed: 3.5}
      - {id: years3, label: "Third period, in years", printed: 1}
      - {id: years4, label: "Fourth period, in years", printed: 0.5}
      - {id: period5, label: "Fifth period, in days", printed: 2.33}

  - id: graphs
    locator: "4.3, Graphs"
    title: Dependency graphs
    kind: exact
    rows:
      - {id: colon, label: Colon edges, printed: 1851, measure: graphs/colon/edges}
      - {id: colon_seconds, label: Colon time, printed: 45 s, kind: timing, measure: graphs/colon/seconds}
      - {id: prostate, label: Prostate edges, printed: 7178, measure: graphs/prostate/edges}
      - {id: prostate_seconds, label: Prostate time, printed: 15.5 min, kind: timing, measure: graphs/prostate/seconds}
      - {id: mb_edges, label: "Meinshausen and Bühlmann: edges", printed: 1747, kind: quoted, measure: simulated_graphs/random/edges}
      - {id: mb_found, label: "Meinshausen and Bühlmann: edges found", printed: 1109, kind: quoted}
      - {id: mb_false, label: "Meinshausen and Bühlmann: false edges", printed: 2, kind: quoted}
      - {id: edges, label: "Random graph: edges", printed: 1829, kind: draw, measure: simulated_graphs/random/edges,
         not_checkable: &other_graph "The paper made a graph of about 1800 edges, and does not say how. The construction that modelfree gives has {simulated_graphs/random/edges} on average."}
      - {id: found, label: "Random graph: edges found, all on one graph", printed: 1697, kind: draw, measure: simulated_graphs/random/nu1.tp, not_checkable: *other_graph}
      - {id: false, label: "Random graph: false edges", printed: 0.8, kind: mean, replications: 10, measure: simulated_graphs/random/nu1.fp, not_checkable: *other_graph}
