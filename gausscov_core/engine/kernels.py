"""Compiled inner loops of one least-squares selection."""

import numpy as np

from gausscov_core.engine.arrays import Bools, Floats, Ints
from gausscov_core.engine.compilation import compiled


@compiled
def dot(left: Floats, right: Floats) -> float:
    total = 0.0
    for i in range(len(left)):
        total += left[i] * right[i]
    return total


@compiled
def add_shifted_sums(rows: Floats, shift: Floats, sums: Floats, squares: Floats) -> None:
    """Add the column sums of `rows - shift` and of its squares."""
    for i in range(rows.shape[0]):
        row = rows[i]
        for j in range(len(row)):
            deviation = row[j] - shift[j]
            sums[j] += deviation
            squares[j] += deviation * deviation


@compiled
def shifted_sums_by_column(columns: Floats, shift: Floats, sums: Floats, squares: Floats) -> None:
    """The same sums for a matrix stored column after column."""
    for j in range(columns.shape[0]):
        column, origin, total, square = columns[j], shift[j], 0.0, 0.0
        for i in range(len(column)):
            deviation = column[i] - origin
            total += deviation
            square += deviation * deviation
        sums[j], squares[j] = total, square


@compiled
def orthogonalise(
    basis: Floats,
    triangle: Floats,
    noise: Floats,
    size: int,
    vector: Floats,
    vector_noise: float,
    loadings: Floats,
) -> float:
    """Remove the first `size` directions from `vector`, twice. Return the norm that is left.

    The norm is 0 when rounding in the vector, and in the columns that explain it, accounts for it.
    """
    for k in range(size):
        loadings[k] = 0.0
    for _ in range(2):
        for k in range(size):
            direction = basis[k]
            loading = dot(direction, vector)
            loadings[k] += loading
            for i in range(len(vector)):
                vector[i] -= loading * direction[i]
    floor = vector_noise
    unexplained = loadings[:size].copy()
    for k in range(size - 1, -1, -1):
        coefficient = unexplained[k] / triangle[k, k]
        floor += abs(coefficient) * noise[k]
        for earlier in range(k):
            unexplained[earlier] -= coefficient * triangle[k, earlier]
    norm = np.sqrt(dot(vector, vector))
    return norm if norm > floor else 0.0


@compiled
def extend_basis(
    basis: Floats, triangle: Floats, noise: Floats, size: int, column: Floats, column_noise: float
) -> bool:
    """Write the new direction of a unit `column` into row `size`. False if it has none."""
    direction = basis[size]
    for i in range(len(column)):
        direction[i] = column[i]
    norm = orthogonalise(basis, triangle, noise, size, direction, column_noise, triangle[size])
    if norm == 0.0:
        return False
    for i in range(len(column)):
        direction[i] /= norm
    triangle[size, size] = norm
    noise[size] = column_noise
    return True


@compiled
def downdate(
    products: Floats, remaining: Floats, overlap: Floats, scales: Floats, loading: float
) -> None:
    """Remove one direction, given its products `overlap` with the raw columns."""
    for j in range(len(products)):
        along = overlap[j] * scales[j]
        products[j] -= loading * along
        remaining[j] -= along * along


@compiled
def contenders(
    products: Floats,
    remaining: Floats,
    noise: Floats,
    product_drift: float,
    norm_drift: float,
    available: Bools,
    spent: Bools,
    found: Ints,
) -> int:
    """List the columns whose gain c²/d could be the largest, allowing for rounding in c and d."""
    assured, count = 0.0, 0
    for j in range(len(products)):
        size, slack = abs(products[j]), noise[j] * product_drift
        doubt = noise[j] * norm_drift
        if (size + slack) ** 2 >= assured * (remaining[j] - doubt):
            if available[j] and not spent[j]:
                found[count] = j
                count += 1
                if size > slack and remaining[j] > doubt:
                    assured = max(assured, (size - slack) ** 2 / (remaining[j] + doubt))
    kept = 0
    for position in range(count):
        j = found[position]
        largest = (abs(products[j]) + noise[j] * product_drift) ** 2
        if largest >= assured * (remaining[j] - noise[j] * norm_drift):
            found[kept] = j
            kept += 1
    return kept
