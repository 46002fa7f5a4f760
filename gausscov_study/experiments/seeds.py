"""Random streams named by what they are for, so that order, cores and chunks do not matter."""

import hashlib

import numpy as np


def generator(*name: object) -> np.random.Generator:
    entropy = hashlib.sha256("/".join(map(str, name)).encode()).digest()
    return np.random.default_rng(int.from_bytes(entropy[:16]))


def integer_seed(rng: np.random.Generator) -> int:
    return int(rng.integers(2**31))
