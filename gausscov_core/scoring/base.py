"""What the selection loop asks of a loss."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from gausscov_core.base.arrays import Bools, Floats, Singles
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.dependence.whitening import Whitening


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
    # Whether `source` has a factor of X in place of its rows.
    compresses_rows = False
    # For another loss than least squares: its scores before each step so far.
    earlier_scores: Sequence[Floats] = ()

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

    # What it can tell of the fit so far.

    def residual_in_rows(self) -> Floats:
        """Return the residual or the scores in the rows as they were judged, on any scale."""
        return self.residual_space()[1]

    def source_in_rows(self) -> Standardised | None:
        """Return the standardised columns of the problem, if it has them."""
        return self.source

    def loadings(self) -> Floats | None:
        """Return the unit response's products with the directions, if the fit is made of those."""
        return None

    def running_statistics(self) -> Floats | None:
        """Return a statistic of each open column, if that needs no pass. Noise has a mean of 1."""
        return None

    def estimates(self) -> dict[str, Any] | None:
        """Return the parameters of the errors' covariance, if it estimates one."""
        return None

    def whitening(self) -> Whitening:
        """Return the whitening by that estimate."""
        raise NotImplementedError("only a scorer of dependent rows has one")

    # Ways to save passes over a large X, which it need not offer.

    def wanted(self, available: Bools) -> Floats | None:
        """Return the vectors whose rough products the next search needs, for a shared pass."""
        return None

    def receive(self, products: Singles) -> None:
        """Take in the rough products of the vectors that it wanted."""
        raise NotImplementedError("it wanted none")

    def can_screen(self) -> bool:
        """Return whether it offers `screened_steps`."""
        return False

    def screened_steps(self, available: Bools, count: int) -> list[int]:
        """Return up to `count` next steps among the likeliest columns. They cost one pass in all.

        They need not be the best of all columns. Nothing is accepted.
        """
        return []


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
