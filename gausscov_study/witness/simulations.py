"""The simulations by least squares, on the run's own draws, by `gausscov_core.plain`."""

import numpy as np

from gausscov_core import plain
from gausscov_study.witness import regression
from gausscov_study.witness.evidence import Evidence, Found, against_truth, under
from gausscov_study.witness.real_data import three_procedures

LEVELS = {"01": 0.01, "05": 0.05, "10": 0.1}
TABLE1_TRUE = range(1, 21)


def false_discoveries(evidence: Evidence) -> Found:
    sample = evidence.draw()
    fit = plain.stepwise(sample.X, sample.y, 0.1)
    found: Found = {}
    for label, alpha in LEVELS.items():
        n_steps = np.argmax(np.append(fit.p_values, 1) >= alpha)
        found |= under(f"squared.{label}", against_truth(fit.indices[:n_steps], TABLE1_TRUE))
    return found


def equicorrelated(evidence: Evidence) -> Found:
    sample = evidence.draw()
    found: Found = {}
    X, y, beta = sample.X, sample.y, sample.coefficients
    for name, selected in three_procedures(X, y).items():
        # Each column's interval is that of the regression on it and the selected columns.
        lower, upper = np.transpose(
            [
                regression.intervals(X, y, [j, *(k for k in selected if k != j)])[:, 0]
                for j in range(X.shape[1])
            ]
        )
        found |= under(name, against_truth(selected, np.flatnonzero(beta)))
        for part, columns in (("active", beta != 0), ("inactive", beta == 0)):
            found[f"{name}.{part}.cover"] = np.mean(((lower <= beta) & (beta <= upper))[columns])
            found[f"{name}.{part}.length"] = np.mean((upper - lower)[columns])
    return found


def oracle_deviation(evidence: Evidence) -> Found:
    """By the closed form for the inverse of a matrix of equal correlations."""
    size, rho, n = int(evidence.case.removeprefix("s")), 0.8, 100
    inflation = (1 + (size - 2) * rho) / ((1 - rho) * (1 + (size - 1) * rho))
    return {"deviation": np.sqrt(inflation / n)}


def tutorials(evidence: Evidence) -> Found:
    sample = evidence.draw()
    found: Found = {}
    for nu in (1, 5, 10):
        selected = plain.stepwise(sample.X, sample.y, 0.05, nu).indices
        found |= under(f"nu{nu}", against_truth(selected, sample.support))
    return found | {
        "nu10.additional": found["nu10.selected"] - found["nu5.selected"],
        "nu10.additional_fp": found["nu10.fp"] - found["nu5.fp"],
    }
