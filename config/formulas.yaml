# Slips in the papers' formulas and settings. They have no claim, and each follows from the paper itself.
- place: stepwise (6)
  text: It lacks the term −log π, which its own proof has.
- place: stepwise (16), and modelfree (23)
  text: The right side lacks the factor σ₀². Without it the new scale has no unit, and does not change with that of y.
- place: stepwise Table 4
  text: The table says ρ = 0.10, and the text 0.05. We run both, and judge at 0.10.
- place: stepwise Table 6, row 11
  text: >-
    It is no held-out error. Boosting adds copies of an observation, and they stay in the sample
    while it is left out. The report gives the counts before boosting beside it.
- place: comparison 3.7
  text: The 44801 other covariates should be 48801, and the 74 selected ones are 62 in the next sentence.
- place: modelfree Theorem 2.1 (iii)
  text: It should be 1 − pf, the upper tail, as in the paper's introduction.
- place: modelfree (16)
  text: >-
    It lacks the parameter ν. The line above it gives the Beta law with ν and q − m + 1 − ν, which
    reproduces the ν = 3 output of comparison 2.2.
- place: modelfree 4.2
  text: The example is worked with n/2, where (3) has (n − 1)/2.
- place: modelfree 6.1.2
  text: It gives n = 1000 and p = 600 for the graph that stepwise gives with n = 600 and 1000 nodes, and k = 6000 for 600.
