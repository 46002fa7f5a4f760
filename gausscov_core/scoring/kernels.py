"""Compiled inner loops of one least-squares selection."""

from typing import Any

import numpy as np

from gausscov_core.base.arrays import Bools, Floats, Ints
from gausscov_core.base.compilation import kernel

# Residual norms that differ by less than this share are a tie.
TIE_TOLERANCE = 1e-13
# Columns are screened in runs of this length, and most runs are ruled out at once.
_STRIDE = 64


@kernel(from_python=False)
def dot(left: Floats, right: Floats) -> float:
    total = 0.0
    for i in range(len(left)):
        total += left[i] * right[i]
    return total


@kernel()
def to_coefficients(triangle: Floats, size: int, values: Floats) -> None:
    """Turn a vector's loadings on the first `size` directions into those on their columns."""
    for k in range(size - 1, -1, -1):
        values[k] /= triangle[k, k]
        for earlier in range(k):
            values[earlier] -= values[k] * triangle[k, earlier]


@kernel()
def orthogonalise(
    basis: Floats,
    triangle: Floats,
    noise: Floats,
    size: int,
    vector: Floats,
    vector_noise: float,
    loadings: Floats,
    room: Floats,
) -> float:
    """Remove the first `size` directions from `vector`, twice. Return the norm that is left.

    The norm is 0 when rounding in the vector, and in the columns that explain it, accounts for it.
    `room` must have space for `size` numbers.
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
    for k in range(size):
        room[k] = loadings[k]
    to_coefficients(triangle, size, room)
    floor = vector_noise
    for k in range(size):
        floor += abs(room[k]) * noise[k]
    norm = np.sqrt(dot(vector, vector))
    return norm if norm > floor else 0.0


@kernel()
def extend_basis(
    basis: Floats,
    triangle: Floats,
    noise: Floats,
    size: int,
    column: Floats,
    column_noise: float,
    room: Floats,
) -> bool:
    """Write the new direction of a unit `column` into row `size`. False if it has none."""
    direction = basis[size]
    for i in range(len(column)):
        direction[i] = column[i]
    norm = orthogonalise(
        basis, triangle, noise, size, direction, column_noise, triangle[size], room
    )
    if norm == 0.0:
        return False
    for i in range(len(column)):
        direction[i] /= norm
    triangle[size, size] = norm
    noise[size] = column_noise
    return True


@kernel()
def downdate(products: Any, remaining: Any, overlap: Any, loading: Any) -> None:
    """Remove one direction, given its products `overlap` with the unit columns."""
    for j in range(len(products)):
        products[j] -= loading * overlap[j]
        remaining[j] -= overlap[j] * overlap[j]


@kernel()
def contenders(
    products: Any,
    remaining: Any,
    errors: Any,
    product_drift: float,
    norm_drift: float,
    is_open: Bools,
    found: Ints,
) -> int:
    """List in `found` the open columns whose gain c²/d could be the largest. Returns their number.

    c is `products` and d is `remaining`. Each may be off by its drift times the column's error.
    It works in the precision of `errors`.
    """
    c_drift, d_drift = errors.dtype.type(product_drift), errors.dtype.type(norm_drift)
    assured = errors.dtype.type(0)  # a gain that some column is sure to have
    count = 0
    for start in range(0, len(products), _STRIDE):
        stop = start + _STRIDE
        c, d, e = products[start:stop], remaining[start:stop], errors[start:stop]
        any_contender = False  # this loop vectorises, and the next is seldom needed
        for j in range(len(c)):
            largest = abs(c[j]) + e[j] * c_drift
            any_contender |= largest * largest >= assured * (d[j] - e[j] * d_drift)
        if not any_contender:
            continue
        for j in range(len(c)):
            largest, smallest = abs(c[j]) + e[j] * c_drift, abs(c[j]) - e[j] * c_drift
            doubt = e[j] * d_drift
            if largest * largest >= assured * (d[j] - doubt) and is_open[start + j]:
                found[count] = start + j
                count += 1
                if smallest > 0 and d[j] > doubt:
                    assured = max(assured, smallest * smallest / (d[j] + doubt))
    kept = 0
    for position in range(count):
        j = found[position]
        largest = abs(products[j]) + errors[j] * c_drift
        if largest * largest >= assured * (remaining[j] - errors[j] * d_drift):
            found[kept] = j
            kept += 1
    return kept
