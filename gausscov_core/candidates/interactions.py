"""All products of the columns of X up to a degree, without building them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement, pairwise
from math import comb
from typing import Any

import numpy as np

from gausscov_core.base.arrays import MAX_DENSE_CELLS, Floats, Ints, Singles, blocks
from gausscov_core.base.validation import check_count
from gausscov_core.candidates.base import Candidates, centred_squares
from gausscov_core.candidates.inputs import as_candidates

MAX_TERMS = 50_000_000
MAX_DEGREE = 100
# Within this file a factor is 0 for the constant, or 1 + a column of X.
_CONSTANT = 0
# Matrix products are quick only if they are larger than the blocks that fit the cache.
_BLOCKS_AT_ONCE = 8
# Single precision would underflow on a term that is so much smaller than its halves, and would lose
# its digits on one whose mean is so many standard deviations.
_LARGEST_FACTOR, _LARGEST_LEVEL = 1e20, 100


class Interactions(Candidates):
    """Every product of a few columns, powers included. Pass it in place of X.

    The terms are ordered by degree, and then by their factors. Term 0 is the constant, which the
    papers count too. They are never built in full: a term is the product of two of half the degree,
    and only those halves are stored.

    Parameters
    ----------
    X : array-like of shape (n, q)
        The columns to multiply.
    degree : int
        The most factors in a term. The limits are 50 million terms and 250 million stored numbers.

    References
    ----------
    Davies and Dümbgen (2019), A Model-free Approach to Linear Least Squares Regression,
    arXiv:1906.01990, section 6.2.2.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((100, 13))
    >>> terms = gc.Interactions(X, degree=4)
    >>> terms.shape
    (100, 2380)
    >>> gc.stepwise(terms, X[:, 0] + X[:, 1] * X[:, 2] / 2).names
    ['x1', 'x2*x3']
    """

    def __init__(self, X: Any, degree: int) -> None:
        self._source = as_candidates(X)
        self.row_labels, self.row_facts = self._source.row_labels, self._source.row_facts
        self.places_in_file = self._source.places_in_file
        self.degree = check_count(degree, "degree", 1)
        n, width = self._source.shape
        if degree > MAX_DEGREE:
            raise ValueError(f"degree is {degree}, but the limit is {MAX_DEGREE}")
        self._head_length, self._tail_length = degree // 2, degree - degree // 2
        self.shape = (n, comb(width + degree, degree))
        stored = n * comb(width + self._tail_length, self._tail_length)
        if self.shape[1] > MAX_TERMS or stored > MAX_DENSE_CELLS:
            raise ValueError(
                f"degree {degree} on {width:,} columns gives {self.shape[1]:,} terms and stores "
                f"{stored:,} numbers. The limits are {MAX_TERMS:,} terms and "
                f"{MAX_DENSE_CELLS:,} numbers: lower the degree or use fewer columns"
            )
        self._factors = np.vstack([np.ones(n), self._source.finite_columns(range(width))])
        self._heads = _ordered_products(width + 1, self._head_length)
        self._tails = _ordered_products(width + 1, self._tail_length)
        # A head goes with the tails that start at its last factor or later.
        last_factors = self._heads.max(axis=1, initial=_CONSTANT)
        self._first_tail = np.searchsorted(self._tails[:, 0], last_factors)
        counts = len(self._tails) - self._first_tail
        self._offsets = np.cumsum(counts) - counts

    def factors(self, index: int) -> tuple[int, ...]:
        """Return the 0-based columns of X that term `index` multiplies, with repeats for powers."""
        return _columns_of(self._decode([index])[0].tolist())

    def name(self, index: int) -> str:
        """Return the name of a term, such as x1*x2^2."""
        return product_name((j, self._source.name(j)) for j in self.factors(index))

    def names(self) -> Sequence[str]:
        return _TermNames(list(self._source.names()), self.degree)

    def take(self, indices: Any) -> Floats:
        return self._multiply(self._decode(indices))

    def products(self, vectors: Floats) -> Floats:
        return self._pair_up(self._tail_values, vectors)

    def rough_products(self, vectors: Floats, means: Floats, scales: Floats) -> Singles:
        tails, sizes = self._unit_tails
        with np.errstate(all="ignore"):  # an excluded term may hold anything
            factors, levels = sizes * scales, means * scales
        is_safe = (factors < _LARGEST_FACTOR) & (self.shape[0] * levels**2 < _LARGEST_LEVEL**2)
        if not is_safe.all():
            return super().rough_products(vectors, means, scales)
        products = self._pair_up(tails, vectors.astype(np.float32))
        products *= factors.astype(np.float32)
        products -= np.outer(levels.astype(np.float32), vectors.sum(axis=1).astype(np.float32)).T
        return products

    def moments(self) -> tuple[Floats, Floats]:
        n = self.shape[0]
        means = self.products(np.ones(n)) / n
        squares = self._pair_up(self._tail_values**2, np.ones(n))
        return means, centred_squares(squares, means, n)

    @cached_property
    def _tail_values(self) -> Floats:
        return self._multiply(self._tails)

    @cached_property
    def _unit_tails(self) -> tuple[Singles, Floats]:
        """The tails with a norm of 1, and for each term the product of its halves' own norms."""
        with np.errstate(all="ignore"):
            norms = np.linalg.norm(self._tail_values, axis=1, keepdims=True)
            units = (self._tail_values / np.where(norms > 0, norms, 1)).astype(np.float32)
            return units, self._pair_up(norms, np.ones(1))

    def _pair_up(self, tails: np.ndarray, vectors: np.ndarray) -> np.ndarray:
        """Return the product of each vector with each term, given the values of the `tails`.

        Padded with the constant, the heads are the first tails. The tails that start with the same
        factor go with the same heads, so they make one matrix product.
        """
        stack = np.atleast_2d(vectors)
        count, n = stack.shape
        result = np.empty((self.shape[1], count), tails.dtype)
        starts = np.searchsorted(self._tails[:, 0], np.arange(len(self._factors) + 1))
        in_order = np.argsort(self._first_tail, kind="stable")
        for part in blocks(len(in_order), count * max(n, starts[1]) // _BLOCKS_AT_ONCE):
            heads = in_order[part]
            first_tails = self._first_tail[heads]
            weighted = (tails[heads, None, :] * stack).reshape(-1, n)
            shifts = self._offsets[heads] - first_tails
            for start, stop in pairwise(starts[starts >= first_tails[0]]):
                n_heads = np.searchsorted(first_tails, start, side="right")
                paired = tails[start:stop] @ weighted[: n_heads * count].T
                terms = np.arange(start, stop)[:, None] + shifts[:n_heads]
                result[terms.ravel()] = paired.reshape(-1, count)
        return result.T if vectors.ndim == 2 else result[:, 0]

    def _decode(self, indices: Any) -> Ints:
        """Return the factors of each term, one term to a row."""
        indices = np.asarray(indices, dtype=np.int64)
        heads = np.searchsorted(self._offsets, indices, side="right") - 1
        tails = self._first_tail[heads] + indices - self._offsets[heads]
        return np.hstack([self._heads[heads], self._tails[tails]])

    def _multiply(self, terms: Ints) -> Floats:
        values = np.ones((len(terms), self.shape[0]))
        for part in blocks(*values.shape):
            for factors in terms[part].T:
                values[part] *= self._factors[factors]
        return values


@dataclass(frozen=True)
class _TermNames(Sequence[str]):
    """The names of all terms, each made when it is asked for. There may be millions."""

    column_names: list[str]
    degree: int

    def __len__(self) -> int:
        return comb(len(self.column_names) + self.degree, self.degree)

    def __iter__(self) -> Iterator[str]:
        choices = range(len(self.column_names) + 1)
        return map(self._name, combinations_with_replacement(choices, self.degree))

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        skipped, factors, factor = range(len(self))[index], [], _CONSTANT
        for still_to_choose in reversed(range(self.degree)):
            while skipped >= (count := self._n_terms_after(factor, still_to_choose)):
                skipped -= count
                factor += 1
            factors.append(factor)
        return self._name(factors)

    def index(self, value: Any, *_: Any, **__: Any) -> int:
        for position, name in enumerate(self):
            if name == value:
                return position
        raise ValueError(f"no term is called {value!r}")

    def _n_terms_after(self, factor: int, length: int) -> int:
        return comb(len(self.column_names) - factor + length, length)

    def _name(self, factors: Iterable[int]) -> str:
        return product_name((j, self.column_names[j]) for j in _columns_of(factors))


def product_name(factors: Iterable[tuple[Any, str]]) -> str:
    """Return a name such as `a^2*b`, from a key and a name for each factor."""
    parts = [
        name if power == 1 else f"{name}^{power}" for (_, name), power in Counter(factors).items()
    ]
    return "*".join(parts) or "1"


def _columns_of(factors: Iterable[int]) -> tuple[int, ...]:
    return tuple(factor - 1 for factor in factors if factor != _CONSTANT)


def _ordered_products(n_factors: int, length: int) -> Ints:
    terms = list(combinations_with_replacement(range(n_factors), length))
    return np.array(terms, dtype=np.int64).reshape(len(terms), length)
