"""The scores of a study, by their names in study files and results."""

METRICS = {
    "mistakes": "False plus missed selections",
    "false": "False selections",
    "missed": "Missed selections",
    "fdr": "False discovery rate",
    "fwer": "Family-wise error rate",
    "power": "Power",
    "test_error": "Held-out mean squared error",
    "stability": "Stability: Jaccard overlap of two replicates' selections",
    "selected": "Covariates selected",
    "seconds": "Seconds",
    "set_coverage": "Share of the sets that hold a true column",
    "set_size": "Size of the sets",
    "fdr_near": "False discovery rate, where a neighbour (r² ≥ 0.5) of a true column is not false",
    "power_near": "Power, where a neighbour (r² ≥ 0.5) finds a true column",
    "f1": "F1: the harmonic mean of precision and power",
    "relative_risk": "Relative risk: 0 is perfect, and 1 is predicting zero",
    "relative_test_error": "Relative test error: as a multiple of the noise variance",
}
HIGHER_IS_BETTER = ("power", "stability", "set_coverage", "power_near", "f1")
