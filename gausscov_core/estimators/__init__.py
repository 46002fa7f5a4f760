"""The method as scikit-learn estimators. Released pickles look for them here."""

from gausscov_core.estimators.classifier import GaussianCovariateClassifier
from gausscov_core.estimators.regressor import GaussianCovariateRegressor
from gausscov_core.estimators.selector import GaussianCovariateSelector

__all__ = ["GaussianCovariateClassifier", "GaussianCovariateRegressor", "GaussianCovariateSelector"]
