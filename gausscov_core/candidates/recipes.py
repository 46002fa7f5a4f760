"""How to make a fit's covariates again from new data.

Pickled fits hold these classes, so a new field goes last and has a default.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from gausscov_core.base.arrays import Floats
from gausscov_core.base.frames import as_pandas, coded
from gausscov_core.base.validation import check_vector, is_frame
from gausscov_core.candidates.base import Candidates, Wrapper
from gausscov_core.candidates.framed import Framed, indicator
from gausscov_core.candidates.inputs import as_candidates, is_read_in_place
from gausscov_core.candidates.interactions import Interactions
from gausscov_core.candidates.stored import Dense
from gausscov_core.candidates.trigonometric import Trigonometric


class Factor(NamedTuple):
    """A column of the user's table, or the dummy of one of its `levels`."""

    heading: str
    position: int
    level: str | None = None
    levels: tuple[str, ...] = ()
    # X held the dummy itself, and not the categories.
    is_stored_dummy: bool = False
    # The allele that a variant counts.
    allele: str | None = None
    # For a saved model: its mean, and which of how many columns with this heading it is.
    mean: float | None = None
    occurrence: tuple[int, int] = (1, 1)
    # The items of its identity in a `Catalogue`, if it is a variant, a gene, or stood beside some.
    identity: tuple[tuple[str, Any], ...] = ()

    @property
    def name(self) -> str:
        return self.heading if self.level is None else f"{self.heading}={self.level}"

    @property
    def needs_categories(self) -> bool:
        return self.level is not None and not self.is_stored_dummy


class Products(NamedTuple):
    """Each covariate is a product of factors from a table of this `width`."""

    terms: tuple[tuple[Factor, ...], ...]
    width: int
    # The number of candidates, if they were the interactions of that table.
    n_interactions: int | None
    has_names: bool = True

    def values(self, X: Any) -> Floats | None:
        """Return the covariates as rows, or None if X must have the candidates in their places."""
        if not self.has_names and not self.n_interactions:
            return None
        if self.n_interactions and isinstance(X, Interactions):
            X = X._source
        elif self.n_interactions and np.shape(X)[1:] == (self.n_interactions,):
            return None
        factors = {factor for term in self.terms for factor in term}
        table, headings = _table_in(X, any(factor.needs_categories for factor in factors))
        if not self.has_names:
            headings = None
        width = table.shape[1]
        if headings is None and width != self.width:
            if self.n_interactions or isinstance(X, Candidates):
                return None
            raise ValueError(f"X has {width} columns, but the fit was made on {self.width}")
        columns = {f: _values_of(f, table, self._position(f, table, headings)) for f in factors}
        result = np.ones((len(self.terms), table.shape[0]))
        for row, term in zip(result, self.terms, strict=True):
            for factor in term:
                row *= columns[factor]
        return result

    def _position(self, factor: Factor, table: Any, headings: list[str] | None) -> int:
        catalogue = None if is_frame(table) else table.catalogue
        identity = dict(factor.identity)
        if catalogue and catalogue.kind == identity.get("source"):
            return int(catalogue.index_in_x(catalogue.find(factor.heading, identity)))
        if headings is None:
            return factor.position
        wanted = factor.name if factor.is_stored_dummy else factor.heading
        if len(headings) == self.width and headings[factor.position] == wanted:
            return factor.position
        count = headings.count(wanted)
        if count != 1:
            raise ValueError(f"the fit names {wanted!r}, but X has {count} such columns")
        return headings.index(wanted)


class Waves(NamedTuple):
    """Columns of `Trigonometric(n)`, which keep their periods on a series of any length."""

    indices: tuple[int, ...]
    n: int

    def values(self, X: Any) -> Floats | None:
        """Return the covariates as rows, or None if X must have the candidates in their places."""
        if not isinstance(X, Trigonometric):
            return None
        return Trigonometric(self.n)._at_times(self.indices, np.arange(1, X.shape[0] + 1))


def recipe_for(candidates: Candidates, indices: Sequence[int], means: Floats) -> Products | Waves:
    """Return the recipe for the candidates `indices`, which have these `means`."""
    whole = candidates.unwrapped() if isinstance(candidates, Wrapper) else candidates
    if isinstance(whole, Trigonometric):
        return Waves(tuple(indices), whole.shape[0])
    if isinstance(whole, Interactions):
        table, n_interactions = whole._source, whole.shape[1]
        terms = [whole.factors(index) for index in indices]
        columns = sorted({column for term in terms for column in term})
        means = table.take(np.array(columns, dtype=np.int64)).mean(axis=1)
    else:
        table, n_interactions = candidates, None
        terms = [(index,) for index in indices]
        columns = list(indices)
    alleles = table.details(columns).get("allele", [None] * len(columns))
    factors = {
        column: _factor(table, column, allele, mean)
        for column, allele, mean in zip(columns, alleles, means.tolist(), strict=True)
    }
    return Products(
        tuple(tuple(factors[column] for column in term) for term in terms),
        table.n_given_columns,
        n_interactions,
        has_names=table.labels is not None,
    )


def file_facts_of(candidates: Candidates) -> dict[str, Any]:
    """Return what the reader knew of the file that the candidates, or their factors, came from."""
    table = candidates._source if isinstance(candidates, Interactions) else candidates
    return dict(table.file_facts)


def _factor(table: Candidates, index: int, allele: str | None, mean: float) -> Factor:
    dummy = table.dummy(index)
    occurrence = table.occurrence(index)
    identity = tuple(table.catalogue.identity(index).items()) if table.catalogue else ()
    if dummy is None:
        return Factor(table.name(index), index, None, (), False, allele, mean, occurrence, identity)
    return Factor(
        dummy.heading,
        table.given_column(index),
        dummy.level,
        dummy.levels,
        is_stored_dummy=index in table.stored_dummies,
        mean=mean,
        occurrence=occurrence,
        identity=identity,
    )


def _table_in(X: Any, has_categories: bool) -> tuple[Any, list[str] | None]:
    """Return X as a frame or as candidates, and the names of its columns if it has any."""
    if isinstance(X, Framed):
        X = X.frame
    elif isinstance(X, Dense) and X.labels is None:
        X = X.matrix
    table = X if is_read_in_place(X) else as_pandas(X)
    if is_frame(table):
        return table, [str(label) for label in table.columns]
    if has_categories and not is_read_in_place(table):  # an array with text in it
        import pandas as pd

        return pd.DataFrame(table), None
    candidates = as_candidates(table)
    return candidates, None if candidates.labels is None else list(candidates.labels)


def _values_of(factor: Factor, table: Any, position: int) -> Floats:
    place = f"column {position + 1} ({factor.heading!r}) of X"
    if isinstance(table, Candidates):
        if factor.needs_categories:
            raise ValueError(f"{place} must hold categories, as in the fit: pass a frame")
        (allele,) = table.details([position]).get("allele", [None])
        if factor.allele and allele and factor.allele != allele:
            raise ValueError(
                f"the fit counts the allele {factor.allele} of {factor.heading}, and X {allele}"
            )
        return table.finite_columns([position])[0]
    if not factor.needs_categories:
        return check_vector(table.iloc[:, [position]], place)
    codes, levels = coded(table.iloc[:, position])
    unseen = [level for level in levels if level not in factor.levels]
    if unseen:
        raise ValueError(f"{place} has the level {unseen[0]!r}, which the fit has not seen")
    code = levels.index(factor.level) if factor.level in levels else len(levels)
    return check_vector(indicator(codes, code), place)
