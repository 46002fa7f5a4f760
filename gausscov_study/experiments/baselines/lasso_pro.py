"""The desparsified lasso, on the same draws as Gaussian covariates."""

from gausscov_study.designs.van_de_geer import equicorrelated_sample, interval_quality
from gausscov_study.experiments.trial import Measurements, Trial, errors, only
from gausscov_study.methods.desparsified import DesparsifiedLasso


def lasso_pro(trial: Trial, active: int, upper: float) -> Measurements:
    X, y, beta = equicorrelated_sample(trial.rng(), active, upper)
    estimates = DesparsifiedLasso(start="scaled").estimates(X, y, trial.rng("lasso"))
    centres, half_widths = estimates.coefficients, 1.959964 * estimates.standard_errors
    found = only(errors(estimates.significant(0.05), range(active)), "power", "fwer")
    return (
        found
        | interval_quality(beta, centres - half_widths, centres + half_widths)
        | {"gap": estimates.gap}
    )
