"""The Gaussian covariate method: select a covariate only if it beats pure noise.

The names in `__all__` are the public interface. Submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gausscov_core.engine.moved import keep_old_module_names

if TYPE_CHECKING:
    from gausscov_core.candidates.interactions import Interactions as Interactions
    from gausscov_core.candidates.lags import lagged as lagged
    from gausscov_core.candidates.trigonometric import Trigonometric as Trigonometric
    from gausscov_core.engine.pvalues import (
        asymptotic_threshold as asymptotic_threshold,
        stopping_threshold as stopping_threshold,
    )
    from gausscov_core.estimators import (
        GaussianCovariateClassifier as GaussianCovariateClassifier,
        GaussianCovariateRegressor as GaussianCovariateRegressor,
        GaussianCovariateSelector as GaussianCovariateSelector,
    )
    from gausscov_core.fit import Fit as Fit, FitWarning as FitWarning
    from gausscov_core.inference.diagnostics import (
        hampel_outliers as hampel_outliers,
        misclassifications as misclassifications,
    )
    from gausscov_core.inference.intervals import (
        EquivalenceRegion as EquivalenceRegion,
        coefficient_intervals as coefficient_intervals,
    )
    from gausscov_core.inference.null_simulation import (
        false_positives as false_positives,
        simulate_block as simulate_block,
    )
    from gausscov_core.inference.post_selection import (
        block_p_value as block_p_value,
        cross_validation_error as cross_validation_error,
        post_selection as post_selection,
        subset_p_values as subset_p_values,
    )
    from gausscov_core.inference.stand_ins import stand_ins as stand_ins
    from gausscov_core.losses import (
        L1 as L1,
        Huber as Huber,
        Loss as Loss,
        MEstimator as MEstimator,
        NonlinearLeastSquares as NonlinearLeastSquares,
    )
    from gausscov_core.manhattan import plot_manhattan as plot_manhattan
    from gausscov_core.plots import (
        plot_averaged_fit as plot_averaged_fit,
        plot_graph as plot_graph,
        plot_path as plot_path,
        plot_stand_ins as plot_stand_ins,
    )
    from gausscov_core.procedures.boosting import boosted_leave_one_out as boosted_leave_one_out
    from gausscov_core.procedures.graph import Graph as Graph, dependency_graph as dependency_graph
    from gausscov_core.procedures.many import stepwise_many as stepwise_many
    from gausscov_core.procedures.preconditioning import (
        preconditioned_stepwise as preconditioned_stepwise,
    )
    from gausscov_core.procedures.repeated import (
        alternative_approximations as alternative_approximations,
        averaged_fit as averaged_fit,
        repeated_stepwise as repeated_stepwise,
    )
    from gausscov_core.procedures.stepwise import stepwise as stepwise
    from gausscov_core.procedures.subsets import all_subsets as all_subsets

# A module is imported when one of its names is first used, so nobody waits for what they never use.
_HOMES = {
    "Interactions": "candidates.interactions",
    "lagged": "candidates.lags",
    "Trigonometric": "candidates.trigonometric",
    "asymptotic_threshold": "engine.pvalues",
    "stopping_threshold": "engine.pvalues",
    "GaussianCovariateClassifier": "estimators",
    "GaussianCovariateRegressor": "estimators",
    "GaussianCovariateSelector": "estimators",
    "Fit": "fit",
    "FitWarning": "fit",
    "hampel_outliers": "inference.diagnostics",
    "misclassifications": "inference.diagnostics",
    "EquivalenceRegion": "inference.intervals",
    "coefficient_intervals": "inference.intervals",
    "false_positives": "inference.null_simulation",
    "simulate_block": "inference.null_simulation",
    "block_p_value": "inference.post_selection",
    "cross_validation_error": "inference.post_selection",
    "stand_ins": "inference.stand_ins",
    "plot_stand_ins": "plots",
    "post_selection": "inference.post_selection",
    "subset_p_values": "inference.post_selection",
    "Huber": "losses",
    "L1": "losses",
    "Loss": "losses",
    "MEstimator": "losses",
    "NonlinearLeastSquares": "losses",
    "plot_averaged_fit": "plots",
    "plot_graph": "plots",
    "plot_manhattan": "manhattan",
    "plot_path": "plots",
    "boosted_leave_one_out": "procedures.boosting",
    "Graph": "procedures.graph",
    "dependency_graph": "procedures.graph",
    "stepwise_many": "procedures.many",
    "preconditioned_stepwise": "procedures.preconditioning",
    "alternative_approximations": "procedures.repeated",
    "averaged_fit": "procedures.repeated",
    "repeated_stepwise": "procedures.repeated",
    "stepwise": "procedures.stepwise",
    "all_subsets": "procedures.subsets",
}
__all__ = sorted(_HOMES)

keep_old_module_names()


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return list(__all__)
