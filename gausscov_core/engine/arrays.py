"""Array types, and the block size that bounds every temporary."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

EPSILON = float(np.finfo(np.float64).eps)
SINGLE_EPSILON = float(np.finfo(np.float32).eps)
BLOCK_ELEMENTS = 1 << 18


def blocks(count: int, width: int) -> Iterator[slice]:
    """Split `count` items of `width` numbers each into slices that fit the cache."""
    size = max(1, BLOCK_ELEMENTS // max(width, 1))
    for start in range(0, count, size):
        yield slice(start, min(start + size, count))
