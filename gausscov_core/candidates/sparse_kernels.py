"""Compiled passes over a compressed sparse matrix, on the lines from `first` to `last`.

Lines are the rows of a CSR matrix or the columns of a CSC one. `vectors` and `out` have a row for
each row or column of the matrix.
"""

from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.base.compilation import kernel


@kernel()
def multiply(
    starts: Any,
    places: Any,
    values: Any,
    by_row: bool,
    first: int,
    last: int,
    vectors: Floats,
    out: Floats,
) -> None:
    for line in range(first, last):
        for entry in range(starts[line], starts[line + 1]):
            place = np.int64(places[entry])
            value = np.float64(values[entry])
            vector, total = vectors[line if by_row else place], out[place if by_row else line]
            for k in range(len(total)):
                total[k] += value * vector[k]


@kernel()
def survey(
    starts: Any,
    places: Any,
    values: Any,
    by_row: bool,
    first: int,
    last: int,
    vectors: Floats,
    out: Floats,
) -> None:
    """Add each column's sum, its squares, its product with the one vector, and its non-zeros."""
    for line in range(first, last):
        for entry in range(starts[line], starts[line + 1]):
            place = np.int64(places[entry])
            value = np.float64(values[entry])
            total = out[place if by_row else line]
            total[0] += value
            total[1] += value * value
            total[2] += value * vectors[line if by_row else place, 0]
            total[3] += value != 0


@kernel()
def gather(starts: Any, places: Any, values: Any, columns: Ints, out: Any) -> None:
    """The `columns` of a CSR matrix with sorted places, found by bisection."""
    for row in range(len(starts) - 1):
        for k in range(len(columns)):
            low, high = np.int64(starts[row]), np.int64(starts[row + 1])
            while low < high:
                middle = (low + high) >> 1
                if places[middle] < columns[k]:
                    low = middle + 1
                else:
                    high = middle
            if low < starts[row + 1] and places[low] == columns[k]:
                out[k, row] = values[low]
