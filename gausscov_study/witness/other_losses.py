"""The experiments with Huber's loss, the logistic losses and L1, by statsmodels."""

from collections.abc import Iterable
from itertools import islice, takewhile

import numpy as np
import statsmodels.api as sm
from scipy import optimize

from gausscov_core import plain
from gausscov_study.storage.records import FOR_WITNESS
from gausscov_study.values import Floats
from gausscov_study.witness import regression
from gausscov_study.witness.evidence import Evidence, Found, Runs, against_truth, listed, under
from gausscov_study.witness.losses import Step, logistic_regression, steps
from gausscov_study.witness.regression import n_wrong
from gausscov_study.witness.simulations import LEVELS, TABLE1_TRUE


def robust(evidence: Evidence) -> Found:
    X, y = evidence.data(evidence.case)
    five = list(islice(steps(X, y, "huber"), 5))
    found = _summary(y, five)
    found |= under("outliers", regression.outliers(y - _below(0.01, five)[-1].fitted))
    if evidence.case == "colon":
        spoilt = np.append(-10, y[1:])
        first = plain.stepwise(X, spoilt, 1, max_covariates=1)
        fitted = spoilt - regression.residuals(X, spoilt, first.indices)
        by_squares = Step(first.indices[0], first.p_values[0], fitted)
        for name, step in (("squared", by_squares), ("huber", next(steps(X, spoilt, "huber")))):
            wrong = n_wrong((spoilt - step.fitted)[1:])
            part = {"columns": listed([step.column]), "p": step.p_value, "wrong": wrong}
            found |= under(f"spoilt.{name}", part)
    return found


def logistic(evidence: Evidence) -> Found:
    X, y = evidence.data(evidence.case)
    three = list(islice(steps(X, y, "kl"), 3))
    found = {"column3": "separation", "p3": "separation"} | _summary(y, three)
    if evidence.case == "colon":
        link = list(islice(steps(X, y, "logistic"), 2))
        left = y - link[1].fitted
        found |= under("link", _summary(y, link))
        found["link.zeros_wrong2"] = n_wrong(left[y == 0])
        found["link.ones_wrong2"] = n_wrong(left[y == 1])
    return found


def colon(evidence: Evidence) -> Found:
    X, y = evidence.data("colon")
    selections = [fit.indices.tolist() for fit in plain.repeated_stepwise(X, y, 0.05)]
    average = np.mean([logistic_regression(X, y, columns) for columns in selections], axis=0)
    return {
        "average.wrong": n_wrong(y - average),
        "first_logistic.wrong": n_wrong(y - logistic_regression(X, y, selections[0][:1])),
    }


def overfitting(evidence: Evidence) -> Found:
    """Genes that were selected, and then the best columns of noise."""
    genes, y = evidence.data(evidence.case.removesuffix("_noise"))
    n_genes, n_noise = {"leukemia": (3, 2), "colon": (1, 2), "colon_noise": (0, 4)}[evidence.case]
    X, kept = evidence.stream("data").standard_normal(genes.shape), list(range(n_genes))
    X[:, kept] = genes[:, plain.stepwise(genes, y, 1, max_covariates=n_genes).indices]
    given_genes = regression.residuals(X, X, kept), regression.residuals(X, y, kept)
    noise = plain.stepwise(*given_genes, 1, max_covariates=n_noise, exclude=kept)
    chosen = kept + noise.indices.tolist()

    def wrong(columns: list[int]) -> int:
        if evidence.case == "leukemia":
            return n_wrong(regression.residuals(X, y, columns))
        return n_wrong(y - logistic_regression(X, y, columns))

    return {
        "columns" + FOR_WITNESS: sorted(chosen),
        "none_wrong_a_step_sooner": wrong(chosen[:-1]) == 0,
        "none_wrong": wrong(chosen) == 0,
        "one_wrong": wrong(chosen) == 1,
        "under_four_wrong": wrong(chosen) < 4,
    }


def false_discoveries(evidence: Evidence) -> Found:
    sample = evidence.draw()
    found: Found = {}
    for loss in ("logistic", "kl"):
        taken = _below(0.1, steps(sample.X, sample.y, loss))
        for label, alpha in LEVELS.items():
            columns = [step.column for step in _below(alpha, taken)]
            found |= under(f"{loss}.{label}", against_truth(columns, TABLE1_TRUE))
    return found


def logistic_toeplitz(evidence: Evidence) -> Found:
    sample = evidence.draw()
    taken = _below(0.01, steps(sample.X, sample.y, "kl"))
    return against_truth([step.column for step in taken], range(3))


def stack_loss(evidence: Evidence) -> Found:
    """statsmodels only approximates an L1 fit, so SciPy solves these as linear programs."""
    X, y = evidence.data("stackloss")
    after, rng = _least_absolute(X, y), evidence.own_stream

    def noise_does_as_well() -> bool:
        return _least_absolute(np.column_stack([X[:, :2], rng.standard_normal(len(y))]), y) <= after

    return {
        "before": _least_absolute(X[:, :2], y),
        "after": after,
        "least_squares_p": sm.OLS(y, sm.add_constant(X)).fit().pvalues[3],
        "p": Runs([np.mean([noise_does_as_well() for _ in range(1000)]) for _ in range(2)]),
    }


def _least_absolute(X: Floats, y: Floats) -> float:
    """Return the least sum of absolute residuals, from the dual problem."""
    constraints = sm.add_constant(X).T
    return -optimize.linprog(-y, A_eq=constraints, b_eq=[0] * len(constraints), bounds=(-1, 1)).fun


def _below(alpha: float, taken: Iterable[Step]) -> list[Step]:
    return list(takewhile(lambda step: step.p_value < alpha, taken))


def _summary(y: Floats, taken: list[Step]) -> Found:
    """Return each step, and the selection at the level 0.01."""
    selection = _below(0.01, taken)
    wrong = n_wrong(y - selection[-1].fitted)
    found = {
        "count": len(selection),
        "columns": listed(step.column for step in selection),
        "wrong": wrong,
        "percent_wrong": 100 * wrong / len(y),
    }
    for k, (column, p_value, fitted) in enumerate(taken, 1):
        found |= {f"column{k}": column + 1, f"p{k}": p_value, f"wrong{k}": n_wrong(y - fitted)}
    return found
