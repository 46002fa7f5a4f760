# The one list of public names. lazy-loader reads it at run time, and so do type checkers.
from .base.compilation import kernel as kernel
from .base.pvalues import (
    asymptotic_threshold as asymptotic_threshold,
    stopping_threshold as stopping_threshold,
)
from .candidates.interactions import Interactions as Interactions
from .candidates.lags import lagged as lagged
from .candidates.normal_scores import normal_scores as normal_scores
from .candidates.trigonometric import Trigonometric as Trigonometric
from .estimators import (
    GaussianCovariateClassifier as GaussianCovariateClassifier,
    GaussianCovariateRegressor as GaussianCovariateRegressor,
    GaussianCovariateSelector as GaussianCovariateSelector,
)
from .fit import Fit as Fit, FitWarning as FitWarning
from .inference.diagnostics import (
    hampel_outliers as hampel_outliers,
    misclassifications as misclassifications,
)
from .inference.intervals import (
    EquivalenceRegion as EquivalenceRegion,
    coefficient_intervals as coefficient_intervals,
)
from .inference.null_simulation import (
    false_positives as false_positives,
    simulate_block as simulate_block,
)
from .inference.stand_ins import stand_ins as stand_ins
from .inference.subset_tests import (
    block_p_value as block_p_value,
    cross_validation_error as cross_validation_error,
    post_selection as post_selection,
    subset_p_values as subset_p_values,
)
from .losses import (
    L1 as L1,
    Huber as Huber,
    Loss as Loss,
    MEstimator as MEstimator,
    NonlinearLeastSquares as NonlinearLeastSquares,
)
from .plots.fits import (
    plot_averaged_fit as plot_averaged_fit,
    plot_path as plot_path,
    plot_stand_ins as plot_stand_ins,
)
from .plots.graph import plot_graph as plot_graph
from .plots.manhattan import plot_manhattan as plot_manhattan
from .procedures.boosting import boosted_leave_one_out as boosted_leave_one_out
from .procedures.forward import stepwise as stepwise
from .procedures.graph import Graph as Graph, dependency_graph as dependency_graph
from .procedures.many import stepwise_many as stepwise_many
from .procedures.preconditioning import preconditioned_stepwise as preconditioned_stepwise
from .procedures.repeated import (
    alternative_approximations as alternative_approximations,
    averaged_fit as averaged_fit,
    repeated_stepwise as repeated_stepwise,
)
from .procedures.subsets import all_subsets as all_subsets

__version__: str
