"""Compiled passes over a stored matrix of any real type, so that no block is converted twice.

Each kernel covers the columns from `first` on, as many as its output holds. Those named
`by_column` take the transpose of a matrix that is stored column after column.
"""

from typing import Any

from gausscov_core.base.arrays import Floats, Ints, Singles
from gausscov_core.base.compilation import kernel


@kernel()
def survey_by_row(
    rows: Any,
    first: int,
    shift: Floats,
    vector: Floats,
    sums: Floats,
    squares: Floats,
    dots: Floats,
) -> None:
    """Add the sums of `rows - shift`, of its squares, and of its products with `vector`."""
    n = len(rows)
    last = first + len(sums)
    for i in range(0, n - 3, 4):
        r0, r1 = rows[i, first:last], rows[i + 1, first:last]
        r2, r3 = rows[i + 2, first:last], rows[i + 3, first:last]
        v0, v1, v2, v3 = vector[i], vector[i + 1], vector[i + 2], vector[i + 3]
        for j in range(len(sums)):
            a, b, c, d = r0[j] - shift[j], r1[j] - shift[j], r2[j] - shift[j], r3[j] - shift[j]
            sums[j] += a + b + c + d
            squares[j] += a * a + b * b + c * c + d * d
            dots[j] += a * v0 + b * v1 + c * v2 + d * v3
    for i in range(n - n % 4, n):
        for j in range(len(sums)):
            a = rows[i, first + j] - shift[j]
            sums[j] += a
            squares[j] += a * a
            dots[j] += a * vector[i]


@kernel()
def survey_by_column(
    columns: Any,
    first: int,
    shift: Floats,
    vector: Floats,
    sums: Floats,
    squares: Floats,
    dots: Floats,
) -> None:
    for j in range(len(sums)):
        column, origin, total, square, dot = columns[first + j], shift[j], 0.0, 0.0, 0.0
        for i in range(len(column)):
            deviation = column[i] - origin
            total += deviation
            square += deviation * deviation
            dot += deviation * vector[i]
        sums[j] += total
        squares[j] += square
        dots[j] += dot


@kernel()
def dots_by_row(rows: Any, first: int, vector: Floats, dots: Floats) -> None:
    n = len(rows)
    last = first + len(dots)
    for i in range(0, n - 3, 4):
        r0, r1 = rows[i, first:last], rows[i + 1, first:last]
        r2, r3 = rows[i + 2, first:last], rows[i + 3, first:last]
        v0, v1, v2, v3 = vector[i], vector[i + 1], vector[i + 2], vector[i + 3]
        for j in range(len(dots)):
            dots[j] += r0[j] * v0 + r1[j] * v1 + r2[j] * v2 + r3[j] * v3
    for i in range(n - n % 4, n):
        for j in range(len(dots)):
            dots[j] += rows[i, first + j] * vector[i]


@kernel()
def dots_by_column(columns: Any, first: int, vector: Floats, dots: Floats) -> None:
    for j in range(len(dots)):
        column, dot = columns[first + j], 0.0
        for i in range(len(column)):
            dot += column[i] * vector[i]
        dots[j] += dot


@kernel()
def unit_block_by_row(
    rows: Any, top: int, first: int, means: Floats, scales: Floats, block: Singles
) -> None:
    """Standardise a block that starts at row `top`."""
    for i in range(len(block)):
        row, unit = rows[top + i, first : first + len(means)], block[i]
        for j in range(len(unit)):
            unit[j] = (row[j] - means[j]) * scales[j]


@kernel()
def unit_block_by_column(
    columns: Any, top: int, first: int, means: Floats, scales: Floats, block: Singles
) -> None:
    for j in range(len(block)):
        column, unit = columns[first + j, top : top + block.shape[1]], block[j]
        mean, scale = means[j], scales[j]
        for i in range(len(unit)):
            unit[i] = (column[i] - mean) * scale


@kernel()
def gather_by_row(rows: Any, indices: Ints, means: Floats, scales: Floats, block: Singles) -> None:
    """Standardise the columns `indices`, visiting each row once."""
    for i in range(len(rows)):
        row, unit = rows[i], block[i]
        for j in range(len(indices)):
            unit[j] = (row[indices[j]] - means[j]) * scales[j]
