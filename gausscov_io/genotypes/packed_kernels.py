"""Compiled passes over genotypes that are packed four to a byte, one variant to a row.

A `values` row has what the four codes of a variant stand for. Samples are laid out as (4, bytes),
by their place in the byte, so that every loop runs over neighbours and vectorises.
"""

from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.base.compilation import kernel


@kernel(from_python=False)
def _value(byte: int, slot: int, first: float, second: float, third: float, last: float) -> float:
    if byte & (2 << 2 * slot):
        return last if byte & (1 << 2 * slot) else third
    return second if byte & (1 << 2 * slot) else first


@kernel(from_python=False)
def _ones(bits: int) -> int:
    """Return how many of the bits 0, 2, 4 and 6 are set."""
    pairs = (bits + (bits >> 2)) & 0x33
    return (pairs + (pairs >> 4)) & 0x0F


@kernel()
def count_codes(packed: Any, variants: Ints, mask: Any, counts: Ints) -> None:
    """Count the codes 1, 2 and 3. `mask` has the low bit of each sample that is used."""
    for j in range(len(variants)):
        row = packed[variants[j]]
        lows = np.int32(0)
        highs = np.int32(0)
        both = np.int32(0)
        for b in range(len(row)):
            low, high = row[b] & mask[b], (row[b] >> 1) & mask[b]
            lows = np.int32(lows + np.int32(_ones(low)))
            highs = np.int32(highs + np.int32(_ones(high)))
            both = np.int32(both + np.int32(_ones(low & high)))
        counts[j, 1] = lows - both
        counts[j, 2] = highs - both
        counts[j, 3] = both


@kernel()
def pack(copies: Any, packed: Any) -> None:
    """Pack rows of 0, 1 or 2 copies, with a negative number for a gap. They fill whole bytes."""
    for j in range(len(copies)):
        row, out = copies[j], packed[j]
        for i in range(len(out)):
            byte = 0
            for slot in range(4):
                count = row[4 * i + slot]
                byte |= (int(count <= 0) + 2 * int((count == 0) | (count == 1))) << 2 * slot
            out[i] = byte


@kernel()
def dots(packed: Any, variants: Ints, values: Floats, vector: Floats, out: Floats) -> None:
    v0, v1, v2, v3 = vector[0], vector[1], vector[2], vector[3]
    for j in range(len(variants)):
        row, total = packed[variants[j]], 0.0
        a, b, c, d = values[j, 0], values[j, 1], values[j, 2], values[j, 3]
        for i in range(len(row)):
            byte = row[i]
            total += (
                _value(byte, 0, a, b, c, d) * v0[i]
                + _value(byte, 1, a, b, c, d) * v1[i]
                + _value(byte, 2, a, b, c, d) * v2[i]
                + _value(byte, 3, a, b, c, d) * v3[i]
            )
        out[j] = total


@kernel()
def unpack(packed: Any, variants: Ints, start: int, values: Any, block: Any) -> None:
    """Fill `block`, of shape (variants, 4, bytes), from the byte `start` on."""
    for j in range(len(variants)):
        row = packed[variants[j], start : start + block.shape[2]]
        a, b, c, d = values[j, 0], values[j, 1], values[j, 2], values[j, 3]
        for slot in range(4):
            out = block[j, slot]
            for i in range(len(row)):
                out[i] = _value(row[i], slot, a, b, c, d)
