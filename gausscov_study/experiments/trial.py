"""What an experiment is given, and helpers for what it returns."""

import hashlib
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

import numpy as np

from gausscov_study.designs.sample import Sample
from gausscov_study.storage.records import FOR_WITNESS

# A value is a number, a text, or a list of numbers. Keys of run times end in "seconds".
Measurements = dict[str, Any]
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
# No witness redoes more replicates than these.
_WITNESSED_REPLICATES = 10


@dataclass(frozen=True)
class Trial:
    """One replicate of one case. `fitted` holds each baseline's records, by replicate."""

    seed: int
    draws: str
    case: str
    replicate: int
    scratch: Path
    fitted: dict[str, list[Measurements]] = field(default_factory=dict)

    @property
    def baselines(self) -> dict[str, Measurements]:
        """The records of the baselines that ran on this replicate."""
        own = {
            name: records[self.replicate : self.replicate + 1]
            for name, records in self.fitted.items()
        }
        return {name: records[0] for name, records in own.items() if records and records[0]}

    def rng(self, purpose: str = "data") -> np.random.Generator:
        return generator(self.seed, self.draws, self.case, self.replicate, purpose)

    def for_witness(self, key: str, value: Any) -> Measurements:
        """Return a value to keep for the witnesses alone. No table shows it."""
        return {key + FOR_WITNESS: value} if self.replicate < _WITNESSED_REPLICATES else {}

    def scored(self, selected: Iterable[int], sample: Sample, *keys: str) -> Measurements:
        """Return these `errors` of a selection, and for the witnesses its columns."""
        assert sample.support is not None
        found = only(errors(selected, sample.support), *keys)
        return found | self.for_witness("columns", sorted(selected))


def generator(*name: object) -> np.random.Generator:
    """Return the random stream of this name, so that order, cores and chunks do not matter."""
    entropy = hashlib.sha256("/".join(map(str, name)).encode()).digest()
    return np.random.default_rng(int.from_bytes(entropy[:16]))


def integer_seed(rng: np.random.Generator) -> int:
    return int(rng.integers(2**31))


def timed(
    function: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
) -> tuple[Result, float]:
    start = time.perf_counter()
    result = function(*args, **kwargs)
    return result, time.perf_counter() - start


def prefixed(prefix: str, measurements: Measurements) -> Measurements:
    return {f"{prefix}.{key}": value for key, value in measurements.items()}


def numbers(indices: Iterable[int]) -> str:
    """Return 0-based indices as the papers' 1-based list."""
    return " ".join(str(index + 1) for index in indices)


def indices_of(listed: str) -> list[int]:
    """Return the indices that `numbers` has listed."""
    return [int(number) - 1 for number in listed.split()]


def errors(selected: Iterable[Any], true: Iterable[Any]) -> Measurements:
    chosen, wanted = set(selected), set(true)
    return {
        "selected": len(chosen),
        "tp": len(chosen & wanted),
        "fp": len(chosen - wanted),
        "fn": len(wanted - chosen),
        "power": len(chosen & wanted) / max(len(wanted), 1),
        "fwer": int(bool(chosen - wanted)),
    }


def only(measurements: Measurements, *keys: str) -> Measurements:
    return {key: measurements[key] for key in keys}
