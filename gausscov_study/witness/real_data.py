"""Least squares on the real data, by `gausscov_core.plain`."""

import math

import numpy as np
from scipy import optimize, stats

from gausscov_core import plain
from gausscov_study.values import Floats
from gausscov_study.witness import regression
from gausscov_study.witness.data import WINE_NAMES
from gausscov_study.witness.evidence import NONE, Evidence, Found, listed, under


def thresholds(evidence: Evidence) -> Found:
    """`modelfree` 4.2. Its example has n degrees of freedom."""
    n, q, alpha = int(evidence.case.removeprefix("n")), 3571, 0.01

    def p_value(share: float) -> float:
        return regression.best_of(regression.f_test(1, 1 - share, n), q)

    limit = math.log(q**2 / (math.pi * math.log(q) * math.log(1 - alpha) ** 2)) / n
    exact = optimize.brentq(lambda share: p_value(share) - alpha, 0.01, 0.99, xtol=1e-13)
    return {"as_worked": exact, "asymptotic": limit}


def least_squares(evidence: Evidence) -> Found:
    X, y = evidence.data(evidence.case)
    five = plain.stepwise(X, y, 1, max_covariates=5)
    found = {"n": len(y), "q": X.shape[1], "classes": len(np.unique(y))} | _steps(X, y, five)
    found["wrong"] = _n_wrong(X, y, plain.stepwise(X, y).indices)
    found["leave_one_out3"] = regression.leave_one_out_error(X, y, five.indices[:3])
    found |= under("repeated01", _sizes(plain.repeated_stepwise(X, y, 0.01)))
    loose = plain.repeated_stepwise(X, y, 0.05)
    return found | under("repeated05", _sizes(loose)) | under("first20", _sizes(loose[:20]))


def preconditioned_genes(evidence: Evidence) -> Found:
    X, y = evidence.data(evidence.case)
    wrong = {name: _n_wrong(X, y, columns) for name, columns in three_procedures(X, y).items()}
    is_poor = wrong["propre1"] > wrong["progau"] and wrong["propre2"] > wrong["progau"]
    return {"quality": "poor" if is_poor else "not poor"}


def leukemia(evidence: Evidence) -> Found:
    X, y = evidence.data("leukemia")
    first = plain.stepwise(X, y, 0.05)
    rest = plain.stepwise(X, y, 1, max_covariates=4, exclude=first.indices.tolist())
    two = plain.stepwise(X, y), plain.stepwise(X, y, exclude=plain.stepwise(X, y).indices.tolist())
    usual = regression.member_p_values(X, y, plain.stepwise(X, y, 1, max_covariates=4).indices)
    found = {f"plain.p{k}": p_value for k, p_value in enumerate(usual, 1)}
    found |= under("nu1", _steps(X, y, first))
    found |= under("nu3", _steps(X, y, plain.stepwise(X, y, 0.05, 3)))
    found |= under("rest", _steps(X, y, rest) | {"pool": X.shape[1] - len(first.indices)})
    found |= under("two", _steps(X, y, *two))
    found |= under("strict", _sizes(plain.repeated_stepwise(X, y, 1e-8)))
    found |= under("outliers", regression.outliers(regression.residuals(X, y, first.indices)))
    found |= under("puffed", _steps(X, y, plain.stepwise(*puffer(X, y), 1, max_covariates=5)))
    for name, columns in three_procedures(X, y).items():
        found |= under(name, {"columns": listed(columns), "wrong": _n_wrong(X, y, columns)})
    return found


def colon(evidence: Evidence) -> Found:
    X, y = evidence.data("colon")
    fits = plain.repeated_stepwise(X, y, 0.05)
    correlation = stats.pearsonr(*(X[:, fit.indices[0]] for fit in fits[:2])).statistic
    return _steps(X, y, *fits[:5]) | {"correlation": correlation}


def subsets(evidence: Evidence) -> Found:
    X, y = evidence.data(evidence.case)
    (n, q), maximal = X.shape, plain.all_subsets(X, y)
    rss = regression.rss(X, y, range(q))
    found = {
        "n": n,
        "count": len(maximal),
        "best": listed(maximal[0].indices),
        "omitted": listed(j for j in range(q) if j not in maximal[0].indices),
        "full_rss": rss,
        "stepwise": listed(sorted(plain.stepwise(X, y).indices)),
    }
    if evidence.case != "wine":
        return found
    repeated = plain.repeated_stepwise(X, y, 0.05)
    lower, upper = regression.intervals(X, y, range(q))[:, 0]
    # Formula (30) of `modelfree` with m = 1.
    quantile = stats.beta.ppf(0.95, 1 / 2, (n - 1) / 2)
    reach = np.sqrt(rss * quantile / (1 - quantile) / (X[:, 0] @ X[:, 0]))
    return found | {
        "stepwise_names": " ".join(WINE_NAMES[j] for j in repeated[0].indices),
        "repeated_sizes": " ".join(str(len(fit.indices)) for fit in repeated),
        "confidence.lower": lower,
        "confidence.upper": upper,
        "equivalence.lower": (lower + upper) / 2 - reach,
        "equivalence.upper": (lower + upper) / 2 + reach,
    }


def puffer(X: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Return X and y after the transformation of `stepwise` 4.1."""
    left, values, _ = np.linalg.svd(np.transpose(np.linalg.qr(X.T, mode="r")))
    transformation = left @ np.diag(1 / values) @ left.T
    return transformation @ X, transformation @ y


def confirmed(X: Floats, y: Floats, columns: regression.Columns) -> list[int]:
    """Return those that ProPre2 keeps, of the columns that it has screened."""
    single = regression.member_p_values(X, y, columns)
    p_values = regression.best_of(single, X.shape[1] - len(columns) + 1)
    return [column for column, p_value in zip(columns, p_values, strict=True) if p_value < 0.01]


def three_procedures(X: Floats, y: Floats) -> dict[str, list[int]]:
    transformed = puffer(X, y)
    return {
        "progau": plain.stepwise(X, y, 0.01).indices.tolist(),
        "propre1": plain.stepwise(*transformed, 0.01).indices.tolist(),
        "propre2": confirmed(X, y, plain.stepwise(*transformed, 0.5).indices.tolist()),
    }


def _n_wrong(X: Floats, y: Floats, columns: regression.Columns) -> int:
    return regression.n_wrong(regression.residuals(X, y, columns))


def _steps(X: Floats, y: Floats, *fits: plain.Selection) -> Found:
    """Return each step, numbered on across the fits, and say that there is none after the last."""
    rows = [
        (number, fit.indices[k] + 1, fit.p_values[k], fit.rss[k], _n_wrong(X, y, fit.indices[:end]))
        for number, fit in enumerate(fits, 1)
        for k, end in enumerate(range(1, len(fit.indices) + 1))
    ]
    return {
        f"{key}{position}": value
        for position, row in enumerate([*rows, (NONE,) * 5], 1)
        for key, value in zip(("set", "column", "p", "rss", "wrong"), row, strict=True)
    }


def _sizes(fits: list[plain.Selection]) -> Found:
    sizes = [len(fit.indices) for fit in fits]
    return {"approximations": len(sizes), "covariates": sum(sizes), "largest": max(sizes)}
