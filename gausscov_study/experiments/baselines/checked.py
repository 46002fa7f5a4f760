"""The tutorials' lassos. Our own descent fits them, and glmnet every tenth as well."""

from typing import NamedTuple

import numpy as np

from gausscov_study.experiments.baselines.stored import agreement
from gausscov_study.experiments.trial import Measurements, Trial, prefixed, timed
from gausscov_study.methods.cross_validation import CrossValidated, Cut
from gausscov_study.methods.descent import DescentPaths
from gausscov_study.methods.lasso import Path, Paths
from gausscov_study.methods.nodewise import check_agreement
from gausscov_study.values import Floats, Ints

# On the tutorials the errors have one minimum, at about 0.13 and 0.3 of the largest penalty.
_CUTS = {"gaussian": Cut(0.095, rise=0.0), "binomial": Cut(0.21, rise=0.0)}
_REPLICATES_FOR_A_CHECK = 10


class CheckedLasso(NamedTuple):
    """Where glmnet ran, the fit and the `seconds` are its own, and `check` compares the two."""

    path: Path
    result: CrossValidated
    seconds: float | None
    check: Measurements


def checked_lasso(
    trial: Trial, name: str, X: Floats, y: Floats, family: str, folds: Ints, penalty: str
) -> CheckedLasso:
    """Return the cross-validated lasso. The check counts the columns selected at `penalty`."""
    fit = DescentPaths(X, y, family).cross_validate(folds, _CUTS[family])
    if trial.replicate % _REPLICATES_FOR_A_CHECK:
        return CheckedLasso(*fit, None, {})
    their_fit, seconds = timed(lambda: Paths(X, y, family).cross_validate(folds, _CUTS[family]))
    ours, theirs = (
        set(np.flatnonzero(path.coefficients[:, result.position(penalty)]).tolist())
        for path, result in (fit, their_fit)
    )
    check = agreement(ours, theirs, fit[1], their_fit[1])
    check_agreement([check["error_gap"]])
    return CheckedLasso(*their_fit, seconds, prefixed(name, check))
