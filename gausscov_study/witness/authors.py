"""The authors' own R package gausscov, in the version 0.0.3 that goes with the papers."""

import numpy as np

from gausscov_study.values import Floats
from gausscov_study.witness import r
from gausscov_study.witness.evidence import Evidence, Found, against_truth, under


def least_squares(evidence: Evidence) -> Found:
    X, y = evidence.data(evidence.case)
    found = _steps(r.call("stepwise", X=X, y=y, alpha=1, kmax=5))
    for name, alpha in (("repeated01", 0.01), ("repeated05", 0.05)):
        numbers = r.call("repeated_stepwise", X=X, y=y, alpha=alpha)[0]
        found |= under(name, _sizes(numbers))
    return found | under("first20", _sizes(numbers[numbers <= 20]))


def leukemia(evidence: Evidence) -> Found:
    X, y = evidence.data("leukemia")
    found: Found = {}
    for nu in (1, 3):
        found |= under(f"nu{nu}", _steps(r.call("stepwise", X=X, y=y, alpha=0.05, nu=nu)))
    numbers, *others = r.call("repeated_stepwise", X=X, y=y, alpha=0.01)
    found |= under("two", _steps([values[numbers <= 2] for values in others]))
    return found | under("strict", _sizes(r.call("repeated_stepwise", X=X, y=y, alpha=1e-8)[0]))


def colon(evidence: Evidence) -> Found:
    X, y = evidence.data("colon")
    numbers, *others = r.call("repeated_stepwise", X=X, y=y, alpha=0.05)
    return _steps([values[numbers <= 5] for values in others])


def subsets(evidence: Evidence) -> Found:
    X, y = evidence.data(evidence.case)
    return {"count": r.call("all_subsets", X=X, y=y)[0][0]}


def preconditioning(evidence: Evidence) -> Found:
    """The package has no preconditioning, so this is ProGau alone."""
    found: Found = {}
    for name, rho in (("rho85", 0.85), ("rho10", 0.10)):
        sample = evidence.draw(rho=rho)
        columns = r.call("stepwise", X=sample.X, y=sample.y, alpha=0.01, kmax=100)[0]
        found |= under(f"{name}.progau", against_truth(columns.astype(int) - 1, range(20)))
    return found


def _steps(table: list[Floats]) -> Found:
    return {
        f"{key}{position}": value
        for key, values in zip(("column", "p", "rss"), table, strict=False)
        for position, value in enumerate(values, 1)
    }


def _sizes(numbers: Floats) -> Found:
    """`numbers` has the approximation to which each selected column belongs."""
    sizes = np.unique(numbers, return_counts=True)[1]
    return {"approximations": len(sizes), "covariates": sizes.sum(), "largest": sizes.max()}
