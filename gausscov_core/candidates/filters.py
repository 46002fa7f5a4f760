"""Sums of squares of columns whose rows have been mixed, as whitening needs them."""

from typing import Any, NamedTuple

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.base.compilation import kernel

# So many columns of a stored matrix are filtered at a time, which keeps their rows in the cache.
_WIDTH = 2048


class Filters(NamedTuple):
    """A CSR `matrix` whose rows are combinations of the rows of X.

    The square of each combination is added to one of `n_sums` sums, which `targets` names.
    """

    matrix: Any
    targets: Ints
    n_sums: int

    @property
    def arrays(self) -> tuple[Ints, Ints, Floats]:
        return compressed_arrays(self.matrix)

    def as_weights(self) -> Floats | None:
        """Return a weight for each row of X, if the one sum is a weighted sum of their squares."""
        if self.n_sums > 1 or (np.diff(self.matrix.indptr) != 1).any():
            return None
        _, rows, values = self.arrays
        return np.bincount(rows, values**2, self.matrix.shape[1]).astype(np.float64)


def compressed_arrays(matrix: Any) -> tuple[Ints, Ints, Floats]:
    """Return the starts, places and values of a sparse matrix, in the types of the kernels."""
    return matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64), matrix.data


def block_squares(block: np.ndarray, filters: Filters) -> tuple[Floats, Floats]:
    """Return `Candidates.filtered_squares` of a block that has the layout of X."""
    block = np.ascontiguousarray(block, dtype=np.float64).view()
    block.flags.writeable = False  # so that numba compiles one kernel for all blocks
    shifts = block[0].copy()
    sums = np.zeros((filters.n_sums + 2, block.shape[1]))
    probes = np.zeros((2, len(filters.targets)))
    add_squares(block, 0, len(shifts), shifts, filters.arrays, filters.targets, probes, sums)
    return shifts, sums[:-2]


@kernel(allocates=True)
def add_squares(
    rows: Any,
    first: int,
    last: int,
    shifts: Floats,
    filters: Any,
    targets: Ints,
    probes: Floats,
    sums: Floats,
) -> None:
    """Add the squares of the filtered `rows - shifts`, for the columns from `first` to `last`.

    The last two `sums` get their products with the two `probes`.
    """
    starts, places, values = filters
    room = np.zeros(_WIDTH)
    for left in range(first, last, _WIDTH):
        right = min(left + _WIDTH, last)
        mixed, shift = room[: right - left], shifts[left:right]
        one, two = sums[-2, left:right], sums[-1, left:right]
        for line in range(len(targets)):
            start, end, total = starts[line], starts[line + 1], sums[targets[line], left:right]
            p, r = probes[0, line], probes[1, line]
            # The terms are taken two at a time, and the last ones are used without being stored.
            for entry in range(start, end, 2):
                other = min(entry + 1, end - 1)
                a, b = rows[places[entry], left:right], rows[places[other], left:right]
                u = values[entry]
                v = values[other] * (other > entry)
                if end - start <= 2:
                    for j in range(len(mixed)):
                        combination = u * (a[j] - shift[j]) + v * (b[j] - shift[j])
                        total[j] += combination * combination
                        one[j] += p * combination
                        two[j] += r * combination
                else:
                    for j in range(len(mixed)):
                        mixed[j] += u * (a[j] - shift[j]) + v * (b[j] - shift[j])
            if end - start > 2:
                for j in range(len(mixed)):
                    total[j] += mixed[j] * mixed[j]
                    one[j] += p * mixed[j]
                    two[j] += r * mixed[j]
                mixed[:] = 0.0


@kernel(allocates=True)
def add_product_squares(
    left: Any, right: Any, width: int, first: int, last: int, targets: Ints, sums: Floats
) -> None:
    """Add the squares of the rows from `first` to `last` of a product of two CSR matrices.

    `left` are the filters and `right` is X, which has `width` columns.
    """
    (starts, places, values), (row_starts, columns, entries) = left, right
    mixed = np.zeros(width)
    for line in range(first, last):
        total = sums[targets[line]]
        for entry in range(starts[line], starts[line + 1]):
            row, value = places[entry], values[entry]
            for k in range(row_starts[row], row_starts[row + 1]):
                # The square grows with each term, so no list of the touched columns is needed.
                column = np.uint64(columns[k])
                term = value * entries[k]
                total[column] += term * (2 * mixed[column] + term)
                mixed[column] += term
        for entry in range(starts[line], starts[line + 1]):
            for k in range(row_starts[places[entry]], row_starts[places[entry] + 1]):
                mixed[np.uint64(columns[k])] = 0.0


@kernel(allocates=True)
def add_column_squares(
    columns: Any, filters: Any, first: int, last: int, targets: Ints, sums: Floats
) -> None:
    """As `add_product_squares`, for the columns from `first` to `last` of two CSC matrices."""
    (starts, rows, entries), (filter_starts, lines, values) = columns, filters
    mixed = np.zeros(len(targets))
    for column in range(first, last):
        for entry in range(starts[column], starts[column + 1]):
            for k in range(filter_starts[rows[entry]], filter_starts[rows[entry] + 1]):
                mixed[lines[k]] += values[k] * entries[entry]
        for entry in range(starts[column], starts[column + 1]):
            for k in range(filter_starts[rows[entry]], filter_starts[rows[entry] + 1]):
                line = lines[k]
                sums[targets[line], column] += mixed[line] * mixed[line]
                mixed[line] = 0.0
