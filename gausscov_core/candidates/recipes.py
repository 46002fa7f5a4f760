"""How to make a fit's covariates again from new data. Pickled fits hold these."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from gausscov_core.candidates import as_candidates, finite_columns
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.framed import Framed, indicator
from gausscov_core.candidates.interactions import Interactions
from gausscov_core.candidates.trigonometric import Trigonometric
from gausscov_core.engine.arrays import Floats
from gausscov_core.engine.frames import as_pandas, coded
from gausscov_core.engine.validation import check_vector, is_frame


class Factor(NamedTuple):
    """A column of the user's table, or the dummy of one of its `levels`."""

    heading: str
    position: int
    level: str | None = None
    levels: tuple[str, ...] = ()


class Products(NamedTuple):
    """Each covariate is a product of factors from a table of this `width`."""

    terms: tuple[tuple[Factor, ...], ...]
    width: int
    n_interactions: int | None

    def values(self, X: Any) -> Floats | None:
        """None if X has no names to go by, and must have the candidates in their places."""
        factors = {factor for term in self.terms for factor in term}
        if isinstance(X, Interactions) and self.n_interactions:
            X = X._source
            if X.labels is None and X.shape[1] != self.width:
                return None
        elif self.n_interactions and np.shape(X)[1:] == (self.n_interactions,):
            return None
        table = X.frame if isinstance(X, Framed) else as_pandas(X)
        if is_frame(table):
            headings = [str(label) for label in table.columns]
        elif isinstance(table, Candidates) and table.labels is not None:
            headings = list(table.labels)
        elif np.shape(table)[1:] == (self.width,):
            headings = None
        elif isinstance(table, Candidates) or self.n_interactions:
            return None
        else:
            width = as_candidates(table).shape[1]
            raise ValueError(f"X has {width} columns, but the fit was made on {self.width}")
        if not is_frame(table) and any(factor.levels for factor in factors):
            import pandas as pd

            table = pd.DataFrame(getattr(table, "matrix", table))
        table = table if is_frame(table) else as_candidates(table)
        columns = {f: _column(table, self._position(f, headings), f) for f in factors}
        result = np.ones((len(self.terms), table.shape[0]))
        for row, term in zip(result, self.terms, strict=True):
            for factor in term:
                row *= columns[factor]
        return result

    def _position(self, factor: Factor, headings: list[str] | None) -> int:
        if headings is None:
            return factor.position
        if len(headings) == self.width and headings[factor.position] == factor.heading:
            return factor.position
        if (count := headings.count(factor.heading)) != 1:
            raise ValueError(f"the fit names {factor.heading!r}, but X has {count} such columns")
        return headings.index(factor.heading)


class Waves(NamedTuple):
    """Columns of `Trigonometric(n)`, which keep their periods on a series of any length."""

    indices: tuple[int, ...]
    n: int

    def values(self, X: Any) -> Floats | None:
        if not isinstance(X, Trigonometric):
            return None
        return Trigonometric(self.n)._at_times(self.indices, np.arange(1, X.shape[0] + 1))


def recipe_for(candidates: Candidates, indices: Sequence[int]) -> Products | Waves | None:
    if isinstance(candidates, Trigonometric):
        return Waves(tuple(indices), candidates.shape[0])
    is_product = isinstance(candidates, Interactions)
    base = candidates._source if isinstance(candidates, Interactions) else candidates
    if base.labels is None:
        return None
    terms = [
        candidates.factors(j) if isinstance(candidates, Interactions) else (j,) for j in indices
    ]
    return Products(
        tuple(tuple(_factor(base, j) for j in term) for term in terms),
        base.n_given_columns,
        candidates.shape[1] if is_product else None,
    )


def _factor(base: Candidates, index: int) -> Factor:
    if not isinstance(base, Framed) or index not in base.level_of:
        return Factor(base.name(index), index)
    position = base.given_column(index)
    levels = tuple(base.levels[position])
    return Factor(base.headings[position], position, base.level_of[index], levels)


def _column(table: Any, position: int, factor: Factor) -> Floats:
    if isinstance(table, Candidates):
        return finite_columns(table, [position])[0]
    place = f"column {position + 1} ({factor.heading!r}) of X"
    if factor.level is None:
        return check_vector(table.iloc[:, [position]], place)
    codes, levels = coded(table.iloc[:, position])
    if unseen := [level for level in levels if level not in factor.levels]:
        raise ValueError(f"{place} has the level {unseen[0]!r}, which the fit has not seen")
    code = levels.index(factor.level) if factor.level in levels else len(levels)
    return check_vector(indicator(codes, code), place)
