# The captions. Under `tables` a name is a function of gausscov_study/report/figures.py, which a
# table of claims/ names as its `figure`. The others are drawn by article_figures.py there, from the
# `experiments` that they list, or from all.
tables:
  dots:
    text: >-
      Each ring is a printed value, and each dot ours, with two standard errors. Each panel has its
      own scale.
  discoveries:
    text: >-
      Each ring is a printed value, and each dot ours, with two standard errors. The dashed line is
      α, which the false discoveries should be near.
  births:
    title: Figure 1 of stepwise, on the daily births
    text: >-
      What is left after the trend and the selected waves, averaged over the years. Red dots are the
      days that the paper marks.
  colon_average:
    title: Figure 1 of comparison, on the colon tissues
    text: >-
      The mean of the logistic fits of all approximations that repeated selection finds. A tissue is
      misclassified if that lies on the wrong side of one half.
  block_distribution:
    text: >-
      Theorem 2.1 says that Gaussian covariates and random rotations both follow the Beta law of the
      black curve. The marks are quantiles of simulations.
  common_correlation:
    title: False selections under a common correlation
    text: >-
      The design is that of stepwise Table 4, with 250 rows and 20 true covariates among q, at
      α = 0.01. Left: even a weak correlation brings false selections, and more so with more columns.
      Right: the same draws, with the mean of all columns put into the model first.

article:
  article.method:
    title: The first steps on the leukemia data
    experiments: [least_squares]
    text: >-
      A gene is selected if it removes more of the remaining residual sum of squares (RSS) than the
      best of as many noise columns plausibly would. The selection stops at the first that does not.
  article.agreement:
    title: Our value over the printed one
    text: >-
      It shows every judged claim with a positive printed value. A number that is fixed by the data
      can disagree by very little, and a random one can agree from far away.
  article.designs:
    title: False selections and mistakes in our own designs
    experiments: []
    text: >-
      Left: false selections at α = 0.05, beside their bound. Right: false plus missed covariates with
      preconditioning (ProPre2), beside those without (ProGau). The lines are 95% intervals for the
      difference. AR is autoregressive correlation, and snr the ratio of signal to noise.
  article.theory:
    title: Consistency and overfitting
    experiments: [consistency, optimism]
    text: >-
      Left: blue sequences meet the assumptions of both theorems, the black one those of stepwise
      alone, and red ones neither. Right: held-out minus fitted error, as a share of the variance of
      y, beside the lasso's. A label such as q50 gives the number of columns.
