"""What the keywords on rows make of a selection's data.

There are three cases. Weights, and the means of clusters, are a *fixed* whitening, after which the
selection is an ordinary one. Clusters, a kinship and a series have a *covariance* whose parameters
the selection estimates as it goes. And another loss than least squares takes weights and an offset
into the *loss*.
"""

from collections.abc import MutableMapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from gausscov_core.base.arrays import EPSILON, Floats, Ints
from gausscov_core.candidates.base import Candidates, Rows
from gausscov_core.candidates.standardised import standardise
from gausscov_core.dependence.arguments import (
    LARGEST_LOG_EXPOSURE,
    RowArguments,
    check_log_exposures,
)
from gausscov_core.dependence.kinship import estimated_effects, kinship_effect, parts_of_genome
from gausscov_core.dependence.random_effect import Covariance, RandomEffect
from gausscov_core.dependence.serial import FEWEST_ROWS_FOR_A_LAG, Serial
from gausscov_core.dependence.weighted_loss import WeightedLoss
from gausscov_core.dependence.whitened import Whitened
from gausscov_core.dependence.whitening import Whitening, by_cluster, weighting
from gausscov_core.losses import L1, Loss, MEstimator, Poisson

_FEWEST_CLUSTERS = 3
_ABSORBS_SIGNAL = (
    "the kinship was estimated from the candidates themselves, so it absorbs part of their signal "
    "and costs power. Only genotypes on several chromosomes avoid that"
)


COUNTS_BY_LEAST_SQUARES = (
    "y holds counts or classes, but least squares subtracts the offset from y itself. For a log "
    "exposure use the loss 'poisson', and for log-odds 'kl'"
)
_SORTED = (
    "the rows are sorted by y. If that is not their order in time, leave serial out: it takes the "
    "signal for a series, and selects too little"
)
# Fewer values may be in order by chance.
_FEWEST_SORTED = 8


class Part(NamedTuple):
    """Columns that are judged against a covariance of their own, which leaves them out."""

    columns: Ints
    covariance: Covariance


@dataclass(frozen=True, eq=False)
class Treated:
    """One response and its candidates, as the selection takes them."""

    model: "RowModel"
    candidates: Candidates
    y: Floats
    loss: Loss | L1 | None
    covariance: Covariance | None = None
    parts: tuple[Part, ...] = ()
    remarks: tuple[str, ...] = ()
    # The row of the user's X for each row, or the first of its cluster. None if they are the same.
    given_rows: Ints | None = None
    n_clusters: int | None = None

    @property
    def is_whitened(self) -> bool:
        return isinstance(self.candidates, Whitened)


def is_sorted(values: Floats) -> bool:
    steps = np.diff(values)
    return len(values) >= _FEWEST_SORTED and bool((steps >= 0).all() or (steps <= 0).all())


class RowModel:
    """All that does not depend on the response, so that several selections can share it."""

    def __init__(
        self,
        given: Candidates,
        arguments: RowArguments,
        ignored: list[int],
        estimated_kinships: MutableMapping[Candidates, Any] | None = None,
    ) -> None:
        """The `ignored` columns are excluded, and may hold anything."""
        self.given, self.arguments, self._ignored = given, arguments, ignored
        # A fit keeps this too, which spares its stand-ins and plots a second estimate.
        self.estimated_kinships = estimated_kinships or WeakKeyDictionary()
        weights = np.ones(given.shape[0]) if arguments.weights is None else arguments.weights
        self._kept = np.flatnonzero(weights)
        self._drops_rows = len(self._kept) < len(weights)
        self.weights = weights[self._kept] / weights.max()
        self.weights /= self.weights.mean()
        self.candidates = given
        if self._drops_rows:
            standardise(given, True, ignored)  # a NaN would spoil the sums even at a weight of 0
            self.candidates = Rows(given, self._kept)
        self.clusters = None
        if arguments.clusters is not None:
            self.clusters = np.unique(arguments.clusters[self._kept], return_inverse=True)[1]
            if not self.clusters.any():
                raise ValueError(
                    "clusters has only one cluster, whose level is the intercept. "
                    "Give each row the label of its group, or leave clusters out"
                )

    @property
    def whitens(self) -> bool:
        """Whether a keyword speaks of the errors. An offset does not."""
        return self.arguments.as_keywords().keys() != {"offset"}

    def has_offset_for_counts(self, y: Floats) -> bool:
        """Return whether y and the offset look like counts and the logarithm of their exposure."""
        offset = self.arguments.offset
        if offset is None or y.min() < 0 or (y % 1).any():
            return False
        return bool((offset % 1).any() and np.abs(offset).max() <= LARGEST_LOG_EXPOSURE)

    def doubts_about(self, y: Floats, loss: Loss | L1 | None) -> list[str]:
        """Return the signs that a keyword is not what the user meant."""
        is_additive = loss is None or isinstance(loss, MEstimator | L1)
        signs = {
            COUNTS_BY_LEAST_SQUARES: is_additive and self.has_offset_for_counts(y),
            _SORTED: self.arguments.serial and is_sorted(y[self._kept]),
        }
        return [doubt for doubt, is_there in signs.items() if is_there]

    def treat(self, y: Floats, loss: Loss | L1 | None) -> Treated:
        """Return the data for the selection of this response, which has all the given rows."""
        offset = np.zeros(len(y)) if self.arguments.offset is None else self.arguments.offset
        y, offset = y[self._kept], offset[self._kept]
        if loss is None or isinstance(loss, MEstimator | L1):
            y, offset = y - offset, np.zeros(len(y))
        if isinstance(loss, Poisson):
            check_log_exposures(offset - offset.min())
        if self._is_constant_in_clusters(y) and self._is_constant_in_clusters(offset):
            return self._on_clusters(y, offset, loss)
        rows = self._kept if self._drops_rows else None
        dependent = {"clusters", "kinship", "serial"} & self.arguments.as_keywords().keys()
        if dependent and loss is not None:
            raise ValueError(
                f"{min(dependent)} cannot be combined with a loss other than 'squared': only least "
                "squares can be whitened. Use it on y itself, or on the logarithm or root of counts"
            )
        if dependent:
            covariance, parts = self._covariances
            absorbs = isinstance(self.arguments.kinship, str) and not parts
            remarks = (_ABSORBS_SIGNAL,) if absorbs else ()
            return Treated(self, self.candidates, y, None, covariance, parts, remarks, rows)
        if loss is not None or self.arguments.weights is None:
            loss = self._weighted(loss, self.weights, offset)
            return Treated(self, self.candidates, y, loss, given_rows=rows)
        whitened = self.weighted_candidates
        return Treated(self, whitened, whitened.whitening.apply(y[None])[0], None, given_rows=rows)

    def _weighted(self, loss: Any, weights: Floats, offset: Floats) -> Loss | L1 | None:
        if loss is None or (np.ptp(weights) <= 100 * EPSILON and not offset.any()):
            return loss
        if isinstance(loss, L1):
            raise ValueError(
                "weights cannot be combined with the loss 'l1': its simulation has no weights. "
                "Use the loss 'huber'"
            )
        return WeightedLoss(loss, weights, offset)

    @cached_property
    def weighted_candidates(self) -> Whitened:
        return Whitened(self.candidates, Whitening(weighting(self.weights)))

    @cached_property
    def _first_rows(self) -> Ints:
        return np.unique(np.asarray(self.clusters), return_index=True)[1]

    def _is_constant_in_clusters(self, values: Floats) -> bool:
        if self.clusters is None:
            return False
        departures = np.abs(values - values[self._first_rows][self.clusters])
        return bool(departures.max() <= 8 * EPSILON * np.abs(values).max())

    def _on_clusters(self, y: Floats, offset: Floats, loss: Loss | L1 | None) -> Treated:
        """Return one row for each cluster: it holds no more observations of such a response."""
        first = self._first_rows
        clusters = np.asarray(self.clusters)
        if len(first) < _FEWEST_CLUSTERS:
            raise ValueError(
                f"y is constant within each of {len(first)} clusters, so it has {len(first)} "
                f"observations, and at least {_FEWEST_CLUSTERS} are needed"
            )
        totals = np.bincount(clusters, self.weights)
        weights = totals / np.bincount(clusters)
        weights /= weights.mean()
        factors = np.sqrt(weights) if loss is None else np.ones(len(first))
        averaging = Whitening(by_cluster(self.weights * (factors / totals)[clusters], clusters))
        values = y[first]
        if loss is None and self.arguments.weights is not None:
            values = Whitening(weighting(weights)).apply(values[None])[0]
        remark = f"y is constant within clusters, so it is judged on the means of the {len(first)}"
        return Treated(
            self,
            Whitened(self.candidates, averaging),
            values,
            self._weighted(loss, weights, offset[first]),
            remarks=(remark,) if len(first) < len(y) else (),
            given_rows=self._kept[first],
            n_clusters=len(first),
        )

    @cached_property
    def _covariances(self) -> tuple[Covariance, tuple[Part, ...]]:
        """The covariance of the errors, and those that leave out each part of the genome."""
        kinship = self.arguments.kinship
        if isinstance(kinship, str):
            if self.given not in self.estimated_kinships:
                self.estimated_kinships[self.given] = self._estimated_kinship()
            return self.estimated_kinships[self.given]
        if kinship is not None:
            kept = kinship[np.ix_(self._kept, self._kept)] if self._drops_rows else kinship
            return kinship_effect(kept, self.weights), ()
        if self.clusters is not None and not self.arguments.serial:
            return RandomEffect.of_clusters(weighting(self.weights), self.clusters), ()
        return Serial(self.weights, self.clusters, self._serial_order(), self._times()), ()

    def _times(self) -> Ints:
        """Return each kept row's place in its series. Rows that were left out leave gaps.

        Those are the rows of weight 0, and those that the reader of a file has dropped.
        """
        given, clusters = self.given, self.arguments.clusters
        places = np.arange(given.shape[0])
        if clusters is not None and (np.diff(clusters) < 0).any():  # the series take turns
            places = np.argsort(np.argsort(clusters, kind="stable"))
        elif given.places_in_file is not None:
            places = given.places_in_file
        return places[self._kept]

    def _serial_order(self) -> int | None:
        serial = self.arguments.serial
        n = len(self.weights)
        longest = n if self.clusters is None else int(np.bincount(self.clusters).max())
        most = min(n // FEWEST_ROWS_FOR_A_LAG, longest - 1)
        if serial > most:
            raise ValueError(
                f"serial={serial} needs {FEWEST_ROWS_FOR_A_LAG} rows for each lag, and a series "
                f"that is longer than its order, but these rows allow an order of {most}"
            )
        return None if serial is True else serial

    def _estimated_kinship(self) -> tuple[Covariance, tuple[Part, ...]]:
        candidates = self.candidates
        source = standardise(candidates, True, self._ignored)
        varying = np.flatnonzero(source.scales)
        chromosomes = candidates.details(range(candidates.shape[1])).get("chromosome")
        if chromosomes is None:
            return estimated_effects(source, [varying], self.weights)[0], ()
        numbers = parts_of_genome(chromosomes, candidates.shape[0])
        present = np.unique(numbers[varying])
        present = present[present >= 0]
        variants = [varying[numbers[varying] == number] for number in present]
        whole, *others = estimated_effects(source, variants, self.weights)
        return whole, tuple(map(Part, variants, others))
