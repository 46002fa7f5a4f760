"""The result of a selection."""

import html
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.base.frames import Target
from gausscov_core.base.optional import libraries_for
from gausscov_core.base.text import printable
from gausscov_core.base.validation import user_level
from gausscov_core.candidates.inputs import as_candidates
from gausscov_core.candidates.recipes import Products, Waves
from gausscov_core.dependence.arguments import offset_of_new_rows

if TYPE_CHECKING:
    import pandas as pd

STOP_REASONS = {
    "p_value": "the best remaining covariate does not beat noise",
    "max_covariates": "max_covariates was reached",
    "no_candidates": "no remaining covariate adds anything new",
    "no_degrees_of_freedom": "no degrees of freedom are left",
    "exact_fit": "the fit is exact",
    "separation": "the classes are completely separated",
    "fdr": "further covariates would exceed the false discovery rate",
    "lookahead": "no other set that was tried beats noise more clearly",
    "maximal_subset": "no larger subset is valid",
}

# These losses have the names of R's families, or its model, and other tests than its `glm`.
TESTS = {
    "logistic": "least squares through the logistic function. Logistic regression is the loss kl",
    "kl": "logistic regression. The fall in deviance is divided by the dispersion before the step",
    "poisson": (
        "Poisson regression. The fall in deviance is divided by the dispersion before the step, "
        "which holds the covariate's own effect, so P is larger than in R's quasipoisson"
    ),
}


class FitWarning(RuntimeWarning):
    """A fit or its P-values should not be taken at face value.

    The message gives the reason and the remedy. The result keeps it in its `notes`.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> import warnings
    >>> X = rng.standard_normal((200, 100)).cumsum(axis=0)  # unrelated random walks
    >>> with warnings.catch_warnings(action="ignore", category=gc.FitWarning):
    ...     fit = gc.stepwise(X[:, 1:], X[:, 0])
    >>> fit.notes[0][:27]
    'neighbouring rows are alike'
    """


# From here on a doubt speaks of one fit's covariates.
IN_DOUBT = ". In doubt"
_already_raised: ContextVar[set[str] | None] = ContextVar("already_raised", default=None)


@contextmanager
def each_warning_once() -> Iterator[None]:
    """Within this, or a function that it decorates, a doubt that many fits share is raised once."""
    raised = _already_raised.get()
    token = _already_raised.set(set() if raised is None else raised)
    try:
        yield
    finally:
        _already_raised.reset(token)


def warn_of(doubts: Iterable[str]) -> None:
    """Raise each doubt once, as a warning that points at the user's call."""
    raised = _already_raised.get()
    for doubt in dict.fromkeys(doubts):
        kind = doubt.partition(IN_DOUBT)[0]
        if raised is None or kind not in raised:
            warnings.warn(doubt, FitWarning, stacklevel=user_level())
        if raised is not None:
            raised.add(kind)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Fit:
    """The selected covariates in order of entry, as `stepwise` returns them.

    The arrays have an entry for each covariate. Members of a group share step, P-value and RSS.

    Attributes
    ----------
    indices : ndarray of int
        The 0-based columns. A column's dummies share its index.
    names : list of str
        Their names. Columns without one are x1, x2 and so on.
    steps : ndarray of int
        The step at which each entered, from 1.
    p_values : ndarray
        The chance that noise would have done as well at that step.
    rss : ndarray
        The residual sum of squares after that step, whatever the loss.
    initial_rss : float
        The RSS before any step.
    coef : ndarray
        The coefficients of the final fit, in the units of X.
    intercept : float
        Its intercept.
    stop_reason : str
        "p_value", "max_covariates", "no_candidates", "no_degrees_of_freedom", "exact_fit",
        "separation", "maximal_subset", "lookahead" or "fdr".
    next_index, next_name, next_p_value : optional
        The best covariate that was turned down.
    notes : tuple of str
        What you should know, such as that the selection may be noise.
    dependence : dict, optional
        The estimates for `clusters`, `kinship` or `serial` under the final fit.
    alpha : float
        The level of the selection.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((60, 1000))
    >>> y = 3 * X[:, 7] - 2 * X[:, 99] + rng.standard_normal(60)
    >>> fit = gc.stepwise(X, y)
    >>> fit.coef.round().tolist(), fit.stop_reason
    ([3.0, -2.0], 'p_value')
    """

    indices: Ints
    names: list[str]
    steps: Ints
    p_values: Floats
    rss: Floats
    initial_rss: float
    coef: Floats
    intercept: float
    stop_reason: str
    next_index: int | None = None
    next_name: str | None = None
    next_p_value: float | None = None
    notes: tuple[str, ...] = ()
    dependence: dict[str, Any] | None = None
    alpha: float
    _n_columns: int
    _has_labels: bool
    _inverse_link: Callable[[Floats], Floats] | None
    # Degrees of freedom, pool and nu at the start, where each step had a threshold on the RSS.
    _threshold_basis: tuple[int, int, float] | None
    # How it was selected. Fits of the first release have these defaults.
    _n_given_steps: int = 0
    _excluded: tuple[int, ...] = ()
    _has_intercept: bool = True
    _is_least_squares: bool = True
    _recipe: Products | Waves | None = None
    _dummy_indices: Ints | None = None
    # Further columns of the table, such as a variant's position.
    _details: dict[str, list[Any]] | None = None
    # For a saved model. Fits of the first two releases have these defaults.
    _target: Target | None = None
    _loss_name: str | None = None
    _file_facts: dict[str, Any] | None = None
    # The checked keywords on rows. Fits of the first two releases have these defaults.
    _rows: dict[str, Any] | None = None
    _offset_name: str | None = None
    # Which test gave the P-values, where the loss's name could mislead.
    _test: str | None = None
    # Large, and only there to save time, so it is not pickled.
    _estimated_kinships: Any = None

    @property
    def _candidate_indices(self) -> Ints:
        return self.indices if self._dummy_indices is None else self._dummy_indices

    @property
    def probability_all_beat_noise(self) -> float:
        """The product of 1 - P over the steps: equation (4) of Davies, arXiv:1610.05131."""
        first_of_step = np.unique(self.steps, return_index=True)[1]
        return float(np.prod(1 - self.p_values[first_of_step]))

    @property
    def _has_offset(self) -> bool:
        return "offset" in (self._rows or {})

    def predict(self, X: Any, *, offset: Any = None) -> Floats:
        """Return the fitted value of each row. No cluster's own level is added.

        Parameters
        ----------
        X : array-like
            New rows. Columns are found by name if both X and the fit have names, else by place.
        offset : array-like or float, optional
            The offset of these rows. It is needed if the fit had one.

        Returns
        -------
        ndarray of shape (n,)
            Probabilities for the logistic losses, and expected counts for "poisson".
        """
        eta = self._linear_predictor(X)
        if offset is not None:
            eta = eta + offset_of_new_rows(X, offset, len(eta))
        elif self._has_offset:
            raise ValueError(
                "the fit had an offset, so predict needs the offset of these rows. "
                "offset=0 gives the rates for an exposure of 1"
            )
        return eta if self._inverse_link is None else self._inverse_link(eta)

    def _linear_predictor(self, X: Any) -> Floats:
        return self.intercept + self.coef @ self._covariates(X)

    def _covariates(self, X: Any) -> Floats:
        """Return the values of the selected covariates in new data, one covariate to a row."""
        values = self._recipe.values(X) if self._recipe else None
        if values is not None:
            return values
        candidates = as_candidates(X)
        indices: Any = self._candidate_indices
        has_same_width = candidates.shape[1] == self._n_columns
        if self._has_labels and candidates.labels is not None:
            if not has_same_width or self.names != [candidates.name(index) for index in indices]:
                indices = candidates.locate(self.names, "the fit")
        elif not has_same_width:
            raise ValueError(
                f"X has {candidates.shape[1]} columns, but the fit was made on {self._n_columns}"
            )
        return candidates.finite_columns(indices)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_estimated_kinships": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Unpickle. The second release kept the counted alleles in the details alone."""
        recipe, alleles = state.get("_recipe"), (state.get("_details") or {}).get("allele")
        if alleles and isinstance(recipe, Products) and "_loss_name" not in state:
            pairs = zip(recipe.terms, alleles, strict=True)
            terms = tuple((factor._replace(allele=allele),) for (factor,), allele in pairs)
            state = state | {"_recipe": recipe._replace(terms=terms)}
        vars(self).update(state)

    def to_frame(self) -> "pd.DataFrame":
        """Return one row for each covariate. `column` is 1-based, as the papers print it."""
        with libraries_for("to_frame"):
            import pandas as pd

        return pd.DataFrame(self._table())

    def _table(self) -> dict[str, Any]:
        return {
            "name": self.names,
            "column": self.indices + 1,
            "p_value": self.p_values,
            "rss": self.rss,
            "coefficient": self.coef,
        } | (self._details or {})

    def _cells(self) -> list[list[str]]:
        table = self._table()
        return [list(table)] + [
            [printable(name), str(column), f"{p_value:.3g}", f"{rss:.7g}", f"{coefficient:.6g}"]
            + [_detail_text(value) for value in details]
            for name, column, p_value, rss, coefficient, *details in zip(
                *table.values(), strict=True
            )
        ]

    def _remarks(self) -> list[str]:
        stop = f"Stopped: {STOP_REASONS[self.stop_reason]}"
        if self.next_name is not None:
            stop += f" ({printable(self.next_name)}, P = {self.next_p_value:.3g}"
            stop += f", alpha = {self.alpha:g})"
        first = f"Intercept {self.intercept:.6g}." if self.names else "No covariate was selected."
        notes = [f"Note: {printable(note)}." for note in self.notes]
        test = [f"Test: {self._test}."] if self._test else []
        return [first, stop + ".", *test, *_dependence_text(self.dependence), *notes]

    def __repr__(self) -> str:
        cells = self._cells() if self.names else []
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = [
            "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip()
            for row in cells
        ]
        return "\n".join(lines + self._remarks())

    def _repr_html_(self) -> str:
        rows = ""
        for number, row in enumerate(self._cells() if self.names else []):
            tag = "td" if number else "th"
            rows += f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in row)}</tr>"
        return f"<table>{rows}</table><p>{'<br>'.join(map(html.escape, self._remarks()))}</p>"


def _dependence_text(estimates: dict[str, Any] | None) -> list[str]:
    parts = [
        f"{name.replace('_', ' ')} {' '.join(f'{each:.3g}' for each in np.atleast_1d(value)) or 0}"
        for name, value in (estimates or {}).items()
    ]
    return [f"Dependence: {', '.join(parts)}."] if parts else []


def _detail_text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.3g}"
    return "" if value is None else printable(str(value))
