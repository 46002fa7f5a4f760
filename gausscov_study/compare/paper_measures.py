"""What the papers measure of a selection on real data. A user's measures have the same form."""

import gausscov_core as gc
from gausscov_study.designs.sample import Sample
from gausscov_study.experiments import summaries
from gausscov_study.methods import unguarded
from gausscov_study.methods.base import Selection


def misclassified(data: Sample, result: Selection) -> int:
    """Rows misclassified by least squares on the selection."""
    return summaries.misclassified(data.X, data.y, result.indices)


def fallen(data: Sample, result: Selection) -> int:
    """Selected covariates without a P-value under 0.05."""
    standing = unguarded.post_selection(data.X, data.y, result.indices, extend=False)
    return len(result.indices) - len(standing.indices)


def fallen_extended(data: Sample, result: Selection) -> int:
    """Selected covariates without a P-value under 0.05, when subsets are extended."""
    standing = unguarded.post_selection(data.X, data.y, result.indices, extend=True)
    return len(result.indices) - len(standing.indices)


def leave_one_out(data: Sample, result: Selection) -> float | None:
    """Leave-one-out error of least squares on the selection, if it is not empty."""
    if not len(result.indices):
        return None
    return gc.cross_validation_error(data.X, data.y, result.indices)
