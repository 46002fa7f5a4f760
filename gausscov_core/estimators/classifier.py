"""The method as a classifier."""

from typing import Any, Self

import numpy as np
from scipy.special import log_expit, logit, softmax

from gausscov_core.base.arrays import Floats
from gausscov_core.base.optional import libraries_for
from gausscov_core.estimators.base import Averaging
from gausscov_core.fit import Fit
from gausscov_core.losses import logistic
from gausscov_core.procedures.repeated import (
    averaged_coefficients,
    averaged_fit,
)

with libraries_for("an estimator"):
    from sklearn.base import ClassifierMixin
    from sklearn.utils.multiclass import check_classification_targets

_SMALLEST_PROBABILITY = 0.01


class GaussianCovariateClassifier(ClassifierMixin, Averaging):
    """A scikit-learn classifier on the covariates that beat noise, each class against the rest.

    By default it fits the class indicator by least squares, as the papers do. The P-values are
    then exact, and the probabilities are clipped fitted values, which are not calibrated.
    `loss="kl"` gives logistic regression.

    Parameters
    ----------
    alpha, nu, max_covariates, min_covariates, exclude, include, pool_size, intercept, loss, prune
        As for `stepwise`. Logistic regression is `loss="kl"`, and no loss has the test of `glm`.
    groups, null, seed, lookahead, fdr, serial, guard
        As for `stepwise`.
    n_approximations : int, default 1
        Our extension. Average so many fits of `repeated_stepwise`, or as many as there are.

    Attributes
    ----------
    classes_ : ndarray
        The classes in sort order.
    fits_ : list of Fit
        The first selection of each class. Two classes need only one.
    approximations_ : list of lists of Fit
        All the fits that are averaged for each.
    coef_, intercept_ : ndarray
        Their mean coefficients. With least squares they give the fitted indicator, which cuts
        at 0.5 and not at 0.
    coef_names_ : list of str
        The names of the slopes. A category's first dummy has its column's place, and its others
        come last.

    References
    ----------
    Davies (2017), Stepwise Choice of Covariates in High Dimensional Regression,
    arXiv:1610.05131, section 4.3.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((60, 100))
    >>> classifier = gc.GaussianCovariateClassifier().fit(X, np.where(X[:, 7] > 0, "ill", "well"))
    >>> classifier.fits_[0].names
    ['x8']
    """

    def fit(
        self,
        X: Any,
        y: Any,
        *,
        weights: Any = None,
        clusters: Any = None,
        kinship: Any = None,
        serial: bool | int = False,
        offset: Any = None,
    ) -> Self:
        """Select on X and y, and return the estimator. The keywords are as for `stepwise`."""
        rows = self._row_keywords(weights, clusters, kinship, serial, offset)
        if offset is not None:
            raise ValueError(
                "the classifier takes no offset, since it predicts from X alone. Use "
                "GaussianCovariateRegressor(loss='kl')"
            )
        candidates, y = self._training_data(X, y)
        check_classification_targets(y)
        self.coef_names_ = candidates.names()
        self.classes_, self.approximations_ = self._select_by_class(candidates, y, rows)
        self.fits_ = [fits[0] for fits in self.approximations_]
        slopes, intercepts = zip(*map(averaged_coefficients, self.approximations_), strict=True)
        self.coef_, self.intercept_ = np.array(slopes), np.array(intercepts)
        return self

    def decision_function(self, X: Any) -> Floats:
        """Return the log-odds: one a row for two classes, and else a column for each class."""
        rows = self._new_rows(X)
        approximations = getattr(self, "approximations_", [[fit] for fit in self.fits_])
        scores = np.column_stack([_log_odds(fits, rows) for fits in approximations])
        return scores[:, 0] if len(self.classes_) == 2 else scores

    def predict_proba(self, X: Any) -> Floats:
        """Return each row's probabilities, with a column for each class."""
        return softmax(log_expit(self._scores_by_class(X)), axis=1)

    def predict(self, X: Any) -> Any:
        """Return the likeliest class of each row."""
        best = self._scores_by_class(X).argmax(axis=1)
        return self.classes_[best]

    def _scores_by_class(self, X: Any) -> Floats:
        scores = self.decision_function(X)
        return np.column_stack([-scores, scores]) if scores.ndim == 1 else scores


def _log_odds(fits: list[Fit], X: Any) -> Floats:
    eta = fits[0]._linear_predictor(X)
    fitted = averaged_fit(fits, X)
    if np.array_equal(fitted, logistic(eta)):
        return eta  # exact even where the probabilities have rounded to 0 or 1
    clipped = np.clip(fitted, _SMALLEST_PROBABILITY, 1 - _SMALLEST_PROBABILITY)
    # Beyond the clip the odds keep their order, so that scores can still be ranked.
    return logit(clipped) + (fitted - clipped)
