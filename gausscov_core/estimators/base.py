"""What the three estimators share."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Bools
from gausscov_core.base.frames import as_pandas, in_order_of, is_categorical, name_of
from gausscov_core.base.optional import libraries_for
from gausscov_core.base.validation import check_count, is_frame
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.inputs import as_candidates, is_read_in_place
from gausscov_core.dependence.arguments import ROW_KEYWORDS, given_keywords
from gausscov_core.fit import Fit, each_warning_once
from gausscov_core.inference.stand_ins import StandIns, stand_ins
from gausscov_core.options import Settings, checked, options_of
from gausscov_core.procedures.repeated import (
    first_approximations,
)

with libraries_for("an estimator"):
    from sklearn.base import BaseEstimator
    from sklearn.utils.validation import (
        check_array,
        check_is_fitted,
        check_X_y,
        column_or_1d,
        validate_data,
    )

# Values that are not finite are left to our own check, which names their column.
_ARRAYS: dict[str, Any] = {"accept_sparse": ("csr", "csc"), "ensure_all_finite": False}


class Stepwise(BaseEstimator, Settings):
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
        self._was_fitted_in_place = is_read_in_place(X)
        self._target_name = name_of(as_pandas(y))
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
        is_by_class = hasattr(self, "classes_") or len(self._first_fits()) > 1 or is_text(y)
        labels = np.asarray(y).ravel()
        targets = _indicators(labels, np.unique(labels)) if is_by_class else [y]
        pairs = zip(self._first_fits(), targets, strict=True)
        return [each for fit, target in pairs for each in stand_ins(fit, candidates, target, level)]


@dataclass(eq=False, repr=False, kw_only=True)
class Averaging(Stepwise):
    n_approximations: int = 1


def is_text(y: Any) -> bool:
    return isinstance(np.asarray(y).ravel()[0], str | bytes)


def _indicators(y: Any, classes: Any) -> list[Bools]:
    return [y == label for label in (classes[1:] if len(classes) == 2 else classes)]
