"""What the selection loop asks of a loss."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from gausscov_core.base.arrays import Bools, Floats
from gausscov_core.candidates.standardised import Standardised


class Proposal(NamedTuple):
    """One group of columns, evaluated exactly against the current fit."""

    group: int
    columns: list[int]
    single_p_value: float
    # Unexplained share of the current loss. Ranks groups of equal width.
    shortfall: float
    # Ranks groups of different width.
    log_p_value: Callable[[], float]
    state: Any = None


class Scorer(ABC):
    """The fit so far, and the search for the best next group."""

    source: Standardised
    rss: float
    dof: int
    notes: list[str]
    # Set when no further step makes sense: "exact_fit" or "separation".
    finished: str | None

    def running_inflation(self) -> float | None:
        """Return the `inflation` of the columns' statistics, if that needs no further pass."""
        return None

    @abstractmethod
    def restart(self) -> None:
        """Go back to the fit without covariates."""

    @abstractmethod
    def best(self, available: Bools) -> Proposal | None:
        """Return the best available group, or None if none adds a direction."""

    @abstractmethod
    def propose(self, group: int) -> Proposal | None:
        """Evaluate one given group."""

    @abstractmethod
    def accept(self, proposal: Proposal) -> None: ...

    @abstractmethod
    def residual_space(self) -> tuple[Floats, Floats]:
        """Return the orthonormal directions in the fit, and the residual or the loss's scores."""

    @abstractmethod
    def coefficients(self) -> tuple[Floats, float]:
        """Return the slopes in order of entry, and the intercept."""

    @abstractmethod
    def averages(self) -> Floats:
        """Return the averages of the accepted columns, in order of entry."""


def strongest(proposals: Iterable[Proposal | None], tolerance: float) -> Proposal | None:
    """Return the proposal with the smallest P-value. Near ties go to the lowest index."""
    by_width: dict[int, Proposal] = {}
    for proposal in sorted(filter(None, proposals), key=lambda proposal: proposal.group):
        leader = by_width.setdefault(len(proposal.columns), proposal)
        if proposal.shortfall < leader.shortfall - tolerance:
            by_width[len(proposal.columns)] = proposal
    if len(by_width) < 2:
        return next(iter(by_width.values()), None)
    return min(by_width.values(), key=lambda proposal: (proposal.log_p_value(), proposal.group))
