"""The Gaussian covariate method: select a covariate only if it beats pure noise.

The names in `__all__` are the public interface. Submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gausscov_core.candidates.interactions import Interactions
from gausscov_core.candidates.lags import lagged
from gausscov_core.candidates.trigonometric import Trigonometric
from gausscov_core.engine.pvalues import asymptotic_threshold, stopping_threshold
from gausscov_core.fit import Fit, FitWarning
from gausscov_core.inference.diagnostics import hampel_outliers, misclassifications
from gausscov_core.inference.intervals import EquivalenceRegion, coefficient_intervals
from gausscov_core.inference.null_simulation import false_positives, simulate_block
from gausscov_core.inference.post_selection import (
    block_p_value,
    cross_validation_error,
    post_selection,
    subset_p_values,
)
from gausscov_core.losses import L1, Huber, Loss, MEstimator, NonlinearLeastSquares
from gausscov_core.procedures.boosting import boosted_leave_one_out
from gausscov_core.procedures.graph import Graph, dependency_graph
from gausscov_core.procedures.preconditioning import preconditioned_stepwise
from gausscov_core.procedures.repeated import (
    alternative_approximations,
    averaged_fit,
    repeated_stepwise,
)
from gausscov_core.procedures.stepwise import stepwise
from gausscov_core.procedures.subsets import all_subsets

if TYPE_CHECKING:
    from gausscov_core.estimators import (
        GaussianCovariateClassifier,
        GaussianCovariateRegressor,
        GaussianCovariateSelector,
    )
    from gausscov_core.plots import plot_averaged_fit, plot_graph, plot_path

__all__ = [
    "L1",
    "EquivalenceRegion",
    "Fit",
    "FitWarning",
    "GaussianCovariateClassifier",
    "GaussianCovariateRegressor",
    "GaussianCovariateSelector",
    "Graph",
    "Huber",
    "Interactions",
    "Loss",
    "MEstimator",
    "NonlinearLeastSquares",
    "Trigonometric",
    "all_subsets",
    "alternative_approximations",
    "asymptotic_threshold",
    "averaged_fit",
    "block_p_value",
    "boosted_leave_one_out",
    "coefficient_intervals",
    "cross_validation_error",
    "dependency_graph",
    "false_positives",
    "hampel_outliers",
    "lagged",
    "misclassifications",
    "plot_averaged_fit",
    "plot_graph",
    "plot_path",
    "post_selection",
    "preconditioned_stepwise",
    "repeated_stepwise",
    "simulate_block",
    "stepwise",
    "stopping_threshold",
    "subset_p_values",
]


def __getattr__(name: str) -> Any:
    """Load scikit-learn and matplotlib only for those who use them."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = "plots" if name.startswith("plot_") else "estimators"
    return getattr(import_module(f"{__name__}.{module}"), name)


def __dir__() -> list[str]:
    return list(__all__)
