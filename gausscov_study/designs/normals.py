"""The normal numbers of `Generator.standard_normal`, the very same ones, in a third of the time.

Table 1 draws 20 billion. NumPy's loop branches on each one's sign, which no processor can foresee.
"""

import inspect
import math

import numpy as np

from gausscov_core import kernel
from gausscov_study.values import Floats

try:  # NumPy's tables, from a private module of numba
    from numba.np.random._constants import (
        fi_double,
        ki_double,
        wi_double,
        ziggurat_nor_inv_r,
        ziggurat_nor_r,
    )

    _HAS_TABLES = True
except ImportError:
    _HAS_TABLES = False

_BLOCK, _SPARE = 1 << 15, 200


@kernel(from_python=False)
def _uniform(word: np.uint64) -> float:
    return float(word >> np.uint64(11)) / 2.0**53


@kernel()
def _ziggurat(words: np.ndarray, out: Floats) -> tuple[int, int]:
    """Marsaglia and Tsang's method. Returns how many numbers it made, and from how many words."""
    made = used = 0
    while made < len(out) and used < len(words) - _SPARE:
        word = np.int64(words[used])
        layer, sign, size = word & 255, 1 - (word >> 7 & 2), word >> 9 & (1 << 52) - 1
        value, used = sign * size * wi_double[layer], used + 1
        if size >= np.int64(ki_double[layer]):
            if layer:
                height = fi_double[layer] + (fi_double[layer - 1] - fi_double[layer]) * _uniform(
                    words[used]
                )
                used += 1
                if height >= math.exp(-value * value / 2):
                    continue
            else:
                excess, bound = 1.0, 0.0
                while 2 * bound <= excess * excess:
                    excess = -ziggurat_nor_inv_r * math.log1p(-_uniform(words[used]))
                    bound, used = -math.log1p(-_uniform(words[used + 1])), used + 2
                value = (1 - (size >> 7 & 2)) * (ziggurat_nor_r + excess)
        out[made] = value
        made += 1
    return made, used


def standard_normal(rng: np.random.Generator, shape: tuple[int, ...]) -> Floats:
    """Return `rng.standard_normal(shape)`, and leave `rng` as that would."""
    bits, is_compiled = rng.bit_generator, not inspect.isfunction(_ziggurat)
    if not (_HAS_TABLES and is_compiled and isinstance(bits, np.random.PCG64)):
        return rng.standard_normal(shape)
    if bits.state["has_uint32"]:  # advancing the generator would lose that half of a word
        return rng.standard_normal(shape)
    result = np.empty(shape)
    left = result.reshape(-1)
    while len(left):
        made, used = _ziggurat(bits.random_raw(_BLOCK), left)
        bits.advance(used - _BLOCK)
        left = left[made:]
    return result
