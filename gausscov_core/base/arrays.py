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
# It stands in for a divisor of 0.
TINY = 1e-300
# So many numbers fit the processor's cache.
BLOCK_ELEMENTS = 1 << 18
# Whatever must be held as a dense matrix has at most so many cells, which take 2 GB.
MAX_DENSE_CELLS = 250_000_000


def blocks(count: int, width: int, fewest: int = 1) -> Iterator[slice]:
    """Yield slices of `count` items of `width` numbers each, so that each slice fits the cache."""
    size = max(fewest, BLOCK_ELEMENTS // max(width, 1))
    for start in range(0, count, size):
        yield slice(start, min(start + size, count))
