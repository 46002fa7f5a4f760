"""The papers' graphs as designs of a study, in which an edge takes the place of a column."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from gausscov_study.designs.graphs import GRAPHS
from gausscov_study.designs.sample import Sample
from gausscov_study.values import Ints


@dataclass(frozen=True)
class Graph:
    """Gaussian columns with a known dependency graph. Each is regressed on the others."""

    graph: str
    n: int
    q: int

    def draw(self, rng: np.random.Generator) -> Sample:
        X, edges = GRAPHS[self.graph](rng, self.n, self.q)
        return Sample(X, np.zeros(self.n), edge_numbers(edges, self.q))


def edge_numbers(edges: Iterable[tuple[int, int]], q: int) -> Ints:
    """Return i·q + j for each distinct edge, with i < j."""
    return np.unique(np.array([min(edge) * q + max(edge) for edge in edges], dtype=np.int64))
