"""The method as scikit-learn estimators."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy.special import log_expit, logit, softmax

from gausscov_core.base.arrays import Bools, Floats, Ints
from gausscov_core.base.frames import as_pandas, coded, in_order_of, is_categorical, name_of
from gausscov_core.base.optional import libraries_for
from gausscov_core.base.validation import check_count, is_frame
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.inputs import as_candidates, is_read_in_place
from gausscov_core.dependence.arguments import ROW_KEYWORDS, given_keywords
from gausscov_core.fit import Fit
from gausscov_core.inference.stand_ins import StandIns, stand_ins
from gausscov_core.losses import logistic
from gausscov_core.procedures.repeated import (
    averaged_coefficients,
    averaged_fit,
    first_approximations,
)
from gausscov_core.selection.doubts import each_warning_once
from gausscov_core.selection.options import Settings, checked, options_of

with libraries_for("an estimator"):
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

_SMALLEST_PROBABILITY = 0.01
# Values that are not finite are left to our own check, which names their column.
_ARRAYS: dict[str, Any] = {"accept_sparse": ("csr", "csc"), "ensure_all_finite": False}


class _Stepwise(BaseEstimator, Settings):
    """The parameters are those of `stepwise`, and X is anything that `stepwise` takes.

    `fit` takes `weights`, `clusters`, `kinship`, `serial` and `offset`, which describe its rows.
    scikit-learn checks the kinds of X that it knows. For the others, each fit checks new rows.
    """

    # Estimators that a release has pickled have these defaults.
    _was_fitted_in_place = False
    _target_name: str | None = None

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.target_tags.required = True
        return tags

    def _validate_params(self) -> None:
        """scikit-learn's hook for checking the parameters without data."""
        check_count(getattr(self, "n_approximations", 1), "n_approximations", 1)
        checked(self)

    def _training_data(self, X: Any, y: Any, numeric: bool = False) -> tuple[Candidates, Any]:
        """Return the candidates, and y in their order of rows. Categories stay as they are."""
        self._was_fitted_in_place, self._target_name = is_read_in_place(X), name_of(as_pandas(y))
        if self._was_fitted_in_place:
            candidates = as_candidates(X)
            self._note_features(candidates)
        elif is_frame(as_pandas(X)):
            validate_data(self, as_pandas(X), y, skip_check_array=True)
            candidates = as_candidates(X)
        else:
            candidates = as_candidates(validate_data(self, X, **_ARRAYS, ensure_min_samples=3))
        y = as_pandas(in_order_of(candidates.row_labels, y))
        if is_categorical(y):
            return candidates, y
        rows = np.zeros((candidates.shape[0], 1))
        return candidates, check_X_y(rows, y, y_numeric=numeric, estimator=self)[1]

    def _note_features(self, candidates: Candidates) -> None:
        self.n_features_in_ = candidates.n_given_columns
        if candidates.labels is not None:
            self.feature_names_in_ = np.array(candidates.labels, dtype=object)
        elif hasattr(self, "feature_names_in_"):
            del self.feature_names_in_

    def _leaves_checks_to_the_fits(self, X: Any) -> bool:
        return self._was_fitted_in_place or is_read_in_place(X)

    def _new_rows(self, X: Any) -> Any:
        """Return X as the fits take it."""
        check_is_fitted(self)
        if self._leaves_checks_to_the_fits(X):
            return as_candidates(X) if is_read_in_place(X) else X
        table = as_pandas(X)
        if is_frame(table):
            return validate_data(self, table, reset=False, skip_check_array=True)
        if any(fit._dummy_indices is not None for fit in self._first_fits()):
            return validate_data(self, X, **_ARRAYS, reset=False, dtype=None)
        rows = validate_data(self, X, **_ARRAYS, reset=False)
        if not np.isfinite(rows.sum()):  # scikit-learn expects that of the unused columns too
            suspects = np.flatnonzero(~np.isfinite(rows.sum(axis=0)))
            for column in suspects.tolist():
                as_candidates(rows).finite_columns([column])
        return rows

    def _first_fits(self) -> list[Fit]:
        return getattr(self, "fits_", None) or [self.fit_]

    @staticmethod
    def _row_keywords(*values: Any) -> dict[str, Any]:
        return given_keywords(dict(zip(ROW_KEYWORDS, values, strict=True)))

    def _select(self, candidates: Candidates, y: Any, rows: dict[str, Any]) -> list[Fit]:
        count = getattr(self, "n_approximations", 1)
        return first_approximations(candidates, y, count, **options_of(self) | rows)

    @each_warning_once()
    def _select_by_class(
        self, candidates: Candidates, y: Any, rows: dict[str, Any]
    ) -> tuple[Any, list[list[Fit]]]:
        """Return the classes, and the fits of each against the rest, or of the second of two."""
        y = column_or_1d(check_array(np.asarray(y), ensure_2d=False, dtype=None, input_name="y"))
        classes = np.unique(y)
        if len(classes) < 2:
            raise ValueError("y has only one class, so there is nothing to explain")
        return classes, [self._select(candidates, each, rows) for each in _indicators(y, classes)]

    def stand_ins(self, X: Any, y: Any, level: float = 0.95) -> list[StandIns]:
        """Return `stand_ins` of the selection, or of each class's in turn, on the data of `fit`."""
        self._new_rows(X)
        candidates = as_candidates(X)
        y = as_pandas(in_order_of(candidates.row_labels, y))
        is_by_class = hasattr(self, "classes_") or len(self._first_fits()) > 1 or _is_text(y)
        labels = np.asarray(y).ravel()
        targets = _indicators(labels, np.unique(labels)) if is_by_class else [y]
        pairs = zip(self._first_fits(), targets, strict=True)
        return [each for fit, target in pairs for each in stand_ins(fit, candidates, target, level)]


@dataclass(eq=False, repr=False, kw_only=True)
class _Averaging(_Stepwise):
    n_approximations: int = 1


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
        rows = self._row_keywords(weights, clusters, kinship, serial, offset)
        candidates, y = self._training_data(X, y)
        if _is_text(y) or (is_categorical(y) and len(coded(y)[1]) > 2):
            self.fits_ = [fits[0] for fits in self._select_by_class(candidates, y, rows)[1]]
        else:
            self.fits_ = self._select(candidates, y, rows)
        return self

    def transform(self, X: Any) -> Any:
        """Return the selected columns of X. Those of a matrix that is read in place are dense."""
        if not self._leaves_checks_to_the_fits(X):
            return super().transform(X)
        rows = self._new_rows(X)
        covariates = np.vstack([fit._covariates(rows) for fit in self.fits_])
        return covariates[self._first_appearances()].T

    def get_feature_names_out(self, input_features: Any = None) -> Any:
        """Return the names of the columns that `transform` gives."""
        if input_features is not None or not self._was_fitted_in_place:
            return super().get_feature_names_out(input_features)
        names = np.array([name for fit in self.fits_ for name in fit.names], dtype=object)
        return names[self._first_appearances()]

    def _first_appearances(self) -> Ints:
        """Return where each selected column first stands among those of all fits, by column."""
        indices = np.concatenate([fit._candidate_indices for fit in self.fits_])
        return np.unique(indices, return_index=True)[1]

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
        rows = self._row_keywords(weights, clusters, kinship, serial, offset)
        candidates, y = self._training_data(X, y, numeric=True)
        self.approximations_, self.coef_names_ = (
            self._select(candidates, y, rows),
            candidates.names(),
        )
        self.fit_ = self.approximations_[0]
        self.coef_, self.intercept_ = averaged_coefficients(self.approximations_)
        return self

    def predict(self, X: Any, *, offset: Any = None) -> Floats:
        """Return the fitted values. If `fit` had an offset, this needs that of the new rows."""
        rows = self._new_rows(X)
        fits = getattr(self, "approximations_", [self.fit_])  # older pickles
        return averaged_fit(fits, rows, offset=offset)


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
