"""The method as scikit-learn estimators."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy.special import log_expit, logit, softmax
from sklearn.base import BaseEstimator, ClassifierMixin, RegressorMixin
from sklearn.feature_selection import SelectorMixin
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import (
    check_array,
    check_is_fitted,
    check_X_y,
    column_or_1d,
    validate_data,
)

from gausscov_core.candidates import as_candidates, finite_columns
from gausscov_core.candidates.base import Candidates
from gausscov_core.engine.arrays import Bools, Floats
from gausscov_core.engine.frames import as_pandas, coded, in_order_of, is_categorical
from gausscov_core.engine.options import Options, options_of
from gausscov_core.engine.validation import is_frame
from gausscov_core.fit import Fit
from gausscov_core.inference.stand_ins import StandIns, stand_ins
from gausscov_core.losses import logistic
from gausscov_core.procedures.repeated import (
    averaged_coefficients,
    averaged_fit,
    first_approximations,
)

_SMALLEST_PROBABILITY = 0.01
# Values that are not finite are left to our own check, which names their column.
_ARRAYS: dict[str, Any] = {"accept_sparse": ("csr", "csc"), "ensure_all_finite": False}


class _Stepwise(BaseEstimator, Options):
    """The parameters are those of `stepwise`."""

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.target_tags.required = True
        return tags

    def _validate(self, X: Any, y: Any, numeric: bool = False) -> tuple[Candidates, Any]:
        """y comes back in the order of X's rows, and as it is if it holds categories."""
        if is_frame(frame := as_pandas(X)):
            validate_data(self, frame, y, skip_check_array=True)
            candidates = as_candidates(X, dummies=True)
            y = in_order_of(candidates.row_labels, y)
        else:
            X = validate_data(self, X, **_ARRAYS, ensure_min_samples=3)
            candidates = as_candidates(X)
        if is_categorical(y := as_pandas(y)):
            return candidates, y
        rows = np.zeros((candidates.shape[0], 1))
        return candidates, check_X_y(rows, y, y_numeric=numeric, estimator=self)[1]

    def _rows(self, X: Any) -> Any:
        check_is_fitted(self)
        if is_frame(frame := as_pandas(X)):
            return validate_data(self, frame, reset=False, skip_check_array=True)
        if any(fit._dummy_indices is not None for fit in self._first_fits()):
            return validate_data(self, X, **_ARRAYS, reset=False, dtype=None)
        rows = validate_data(self, X, **_ARRAYS, reset=False)
        if not np.isfinite(rows.sum()):
            candidates = as_candidates(rows)
            finite_columns(candidates, np.flatnonzero(~np.isfinite(rows.sum(axis=0)))[:100])
        return rows

    def _first_fits(self) -> list[Fit]:
        return getattr(self, "fits_", None) or [self.fit_]

    def _select(self, candidates: Candidates, y: Any) -> list[Fit]:
        count = getattr(self, "n_approximations", 1)
        return first_approximations(candidates, y, count, **options_of(self))

    def _select_by_class(self, candidates: Candidates, y: Any) -> tuple[Any, list[list[Fit]]]:
        """One selection for two classes, and otherwise one for each class against the rest."""
        y = column_or_1d(check_array(np.asarray(y), ensure_2d=False, dtype=None, input_name="y"))
        classes = np.unique(y)
        if len(classes) < 2:
            raise ValueError("y has only one class, so there is nothing to explain")
        return classes, [self._select(candidates, each) for each in _indicators(y, classes)]

    def stand_ins(self, X: Any, y: Any, level: float = 0.95) -> list[StandIns]:
        """`stand_ins` of the selection, or of each class's in turn, given the data of `fit`."""
        self._rows(X)
        candidates = as_candidates(X, dummies=True)
        y = as_pandas(in_order_of(candidates.row_labels, y))
        is_by_class = hasattr(self, "classes_") or len(self._first_fits()) > 1 or _is_text(y)
        labels = np.asarray(y).ravel()
        targets = _indicators(labels, np.unique(labels)) if is_by_class else [y]
        pairs = zip(self._first_fits(), targets, strict=True)
        return [each for fit, target in pairs for each in stand_ins(fit, candidates, target, level)]


@dataclass(eq=False, repr=False, kw_only=True)
class _Averaging(_Stepwise):
    n_approximations: int = 1


def _names(candidates: Candidates) -> list[str]:
    return [candidates.name(index) for index in range(candidates.shape[1])]


def _is_text(y: Any) -> bool:
    return isinstance(np.asarray(y).ravel()[0], str | bytes)


def _indicators(y: Any, classes: Any) -> list[Bools]:
    return [y == label for label in (classes[1:] if len(classes) == 2 else classes)]


class GaussianCovariateSelector(SelectorMixin, _Stepwise):
    """Keep the covariates that beat noise. The parameters are those of `stepwise`.

    A numeric y is a regression target. Text and categories are classes: with more than two, each is
    set against the rest and the selections are united. `fits_` holds the selections.

    >>> X = np.random.default_rng(0).standard_normal((60, 101))
    >>> selector = GaussianCovariateSelector().fit(X[:, :100], 2 * X[:, 7] + X[:, 100])
    >>> selector.get_support(indices=True).tolist()
    [7]
    """

    def fit(self, X: Any, y: Any) -> Self:
        candidates, y = self._validate(X, y)
        if _is_text(y) or (is_categorical(y) and len(coded(y)[1]) > 2):
            self.fits_ = [fits[0] for fits in self._select_by_class(candidates, y)[1]]
        else:
            self.fits_ = self._select(candidates, y)
        return self

    def _get_support_mask(self) -> Bools:
        check_is_fitted(self)
        mask = np.zeros(self.n_features_in_, dtype=bool)
        mask[np.concatenate([fit.indices for fit in self.fits_])] = True
        return mask


class GaussianCovariateRegressor(RegressorMixin, _Averaging):
    """Regression on the covariates that beat noise. The parameters are those of `stepwise`.

    With `n_approximations` above 1 it is the mean of that many fits of `repeated_stepwise`, or of
    as many as there are. `approximations_` holds them, `fit_` the first, and `coef_` their mean.

    >>> X = np.random.default_rng(0).standard_normal((60, 101))
    >>> GaussianCovariateRegressor().fit(X[:, :100], 2 * X[:, 7] + X[:, 100]).fit_.names
    ['x8']
    """

    def fit(self, X: Any, y: Any) -> Self:
        candidates, y = self._validate(X, y, numeric=True)
        self.approximations_, self.coef_names_ = self._select(candidates, y), _names(candidates)
        self.fit_ = self.approximations_[0]
        self.coef_, self.intercept_ = averaged_coefficients(self.approximations_)
        return self

    def predict(self, X: Any) -> Floats:
        rows = self._rows(X)
        return averaged_fit(getattr(self, "approximations_", [self.fit_]), rows)  # older pickles


class GaussianCovariateClassifier(ClassifierMixin, _Averaging):
    """Classification by the covariates that beat noise, each class against the rest.

    The parameters are those of `stepwise` on the class indicator. The default is least squares, as
    in the papers, whose P-values are exact and whose probabilities are clipped fitted values.
    `loss="kl"` gives logistic regression. `fits_` holds the selections. `n_approximations` is as
    for the regressor, and `approximations_` holds those of each selection.

    >>> X = np.random.default_rng(0).standard_normal((60, 100))
    >>> classifier = GaussianCovariateClassifier().fit(X, np.where(X[:, 7] > 0, "ill", "well"))
    >>> classifier.fits_[0].names
    ['x8']
    """

    def fit(self, X: Any, y: Any) -> Self:
        candidates, y = self._validate(X, y)
        check_classification_targets(y)
        self.coef_names_ = _names(candidates)
        self.classes_, self.approximations_ = self._select_by_class(candidates, y)
        self.fits_ = [fits[0] for fits in self.approximations_]
        slopes, intercepts = zip(*map(averaged_coefficients, self.approximations_), strict=True)
        self.coef_, self.intercept_ = np.array(slopes), np.array(intercepts)
        return self

    def decision_function(self, X: Any) -> Floats:
        """Log-odds: one value a row for two classes, and otherwise one column for each class."""
        rows = self._rows(X)
        approximations = getattr(self, "approximations_", [[fit] for fit in self.fits_])
        scores = np.column_stack([_log_odds(fits, rows) for fits in approximations])
        return scores[:, 0] if len(self.classes_) == 2 else scores

    def predict_proba(self, X: Any) -> Floats:
        return softmax(log_expit(self._scores_by_class(X)), axis=1)

    def predict(self, X: Any) -> Any:
        best = self._scores_by_class(X).argmax(axis=1)
        return self.classes_[best]

    def _scores_by_class(self, X: Any) -> Floats:
        scores = self.decision_function(X)
        return np.column_stack([-scores, scores]) if scores.ndim == 1 else scores


def _log_odds(fits: list[Fit], X: Any) -> Floats:
    eta, fitted = fits[0]._linear_predictor(X), averaged_fit(fits, X)
    if np.array_equal(fitted, logistic(eta)):
        return eta  # exact even where the probabilities have rounded to 0 or 1
    clipped = np.clip(fitted, _SMALLEST_PROBABILITY, 1 - _SMALLEST_PROBABILITY)
    # Beyond the clip the odds keep their order, so that scores can still be ranked.
    return logit(clipped) + (fitted - clipped)
