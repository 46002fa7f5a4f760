"""What a witness is given, and the kinds of value that it returns."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from gausscov_study.storage.records import FOR_WITNESS
from gausscov_study.values import Floats

Found = dict[str, Any]
# In place of a value that the witness does not have, such as a step after its last.
NONE = "none"


@dataclass(frozen=True)
class Evidence:
    """One replicate of one case. Only the random inputs come from the code that is witnessed."""

    case: str
    replicate: int
    # X and y of a dataset, by the witness's own reading of the published files.
    data: Callable[[str], tuple[Floats, Floats]]
    # The experiment's seeded random stream for a purpose.
    stream: Callable[[str], np.random.Generator]
    # The experiment's simulated data. Keywords change the design.
    draw: Callable[..., Any]
    # Our knockoffs of X, for a purpose and a known covariance or None.
    knockoffs: Callable[[Floats, str, Floats | None], Floats]
    # What the experiment and its baselines stored for this case, by replicate.
    records: list[Found]

    @property
    def record(self) -> Found:
        return self.records[self.replicate]

    @property
    def own_stream(self) -> np.random.Generator:
        """Random numbers that the experiment did not use."""
        return self.stream("witness")


class Runs(NamedTuple):
    """Values from the witness's own random numbers. They must agree with ours in distribution."""

    values: Any


class Nearby(NamedTuple):
    """The witness's own value, and the one that decides, which it gets under an `allowance`."""

    own: Any
    allowed: Any
    allowance: str


class Gap(NamedTuple):
    """A check that the witness makes itself. It supports the claims under its key's prefix."""

    ours: Any
    theirs: Any
    allowed: float


class Moment(Gap):
    """A sample moment beside the formula's. What is allowed shrinks as draws are pooled."""


def under(prefix: str, found: Found) -> Found:
    return {f"{prefix}.{key}": value for key, value in found.items()}


def listed(columns: Iterable[int]) -> str:
    """Return 0-based columns as the papers number them."""
    return " ".join(str(column + 1) for column in columns)


def against_truth(selected: Iterable[Any], true: Iterable[Any], key: str = "columns") -> Found:
    """Return every count of right and wrong selections, and under `key` the selection itself."""
    chosen, wanted = sorted(selected), set(true)
    right = sum(each in wanted for each in chosen)
    return {
        key + FOR_WITNESS: chosen,
        "selected": len(chosen),
        "tp": right,
        "fp": len(chosen) - right,
        "fn": len(wanted) - right,
        "power": right / max(len(wanted), 1),
        "fwer": len(chosen) > right,
    }
