"""The kinds of dependent rows. Columns and errors are independent draws with one covariance."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import linalg, special

from gausscov_core.base.arrays import Floats, Ints

ROWS = 200


class Design(NamedTuple):
    """`keywords` are those that suit it. The columns' covariance is the errors', unless given."""

    covariance: Floats
    keywords: dict[str, Any]
    of_columns: Floats | None = None


def _together(labels: Ints) -> Floats:
    return 1.0 * (labels[:, None] == labels)


def clusters(sizes: list[int], share: float = 0.5, **keywords: Any) -> Design:
    labels = np.repeat(np.arange(len(sizes)), sizes)
    covariance = share * _together(labels) + (1 - share) * np.eye(len(labels))
    return Design(covariance, keywords or {"clusters": labels})


def columns_of_clusters() -> Design:
    """Columns that hardly vary within clusters, so that 10 clusters are all the evidence."""
    return clusters([20] * 10)._replace(of_columns=clusters([20] * 10, 0.999).covariance)


def batches() -> Design:
    variances = np.repeat([1.0, 1.0, 1.0, 9.0], ROWS // 4)
    return Design(np.diag(variances), {"weights": 1 / variances})


def relatives() -> Design:
    """Groups of half-siblings, each of which has four litters of full siblings."""
    rows = np.arange(ROWS)
    kinship = (_together(rows // 20) + _together(rows // 5) + 2 * np.eye(ROWS)) / 4
    return Design(0.7 * kinship + 0.3 * np.eye(ROWS), {"kinship": kinship}, kinship)


def stationary(correlations: Any) -> Design:
    return Design(linalg.toeplitz(correlations), {"serial": True})


def second_order() -> Design:
    """An autoregression with the coefficients 1.2 and -0.6, which gives cycles."""
    correlations = [1.0, 1.2 / 1.6]
    while len(correlations) < ROWS:
        correlations.append(1.2 * correlations[-1] - 0.6 * correlations[-2])
    return stationary(np.array(correlations))


def long_memory(d: float = 0.4) -> Design:
    lags = np.arange(ROWS)
    logs = special.gammaln(lags + d) - special.gammaln(lags + 1 - d)
    return stationary(np.exp(logs - logs[0]))


def random_walks(times: int = 1) -> Design:
    summing = np.linalg.matrix_power(np.tril(np.ones((ROWS, ROWS))), times)
    return Design(summing @ summing.T, {"serial": True})


def trends() -> Design:
    times = np.linspace(-2, 2, ROWS)
    return Design(
        linalg.toeplitz(0.3 ** np.arange(ROWS)) + np.outer(times, times), {"serial": True}
    )


def seasons() -> Design:
    lags = np.arange(ROWS)
    return stationary(np.where(lags % 12, 0.0, 0.7 ** (lags // 12)))


def panel() -> Design:
    labels = np.arange(ROWS) // 10
    within = linalg.toeplitz(0.7 ** np.arange(ROWS))
    return Design(_together(labels) * (1 + within), {"serial": True, "clusters": labels})


def independent(**keywords: Any) -> Design:
    return Design(np.eye(ROWS), keywords)


DESIGNS: dict[str, Callable[[], Design]] = {
    "20 clusters": partial(clusters, [10] * 20),
    "unequal clusters": partial(clusters, [80, 40, 20, 20, 10, 10, 5, 5, 3, 3, 2, 1, 1]),
    "3 clusters": partial(clusters, [70, 70, 60]),
    "pairs": partial(clusters, [2] * 100, 0.8),
    "columns of clusters": columns_of_clusters,
    "clusters, kinship estimated": partial(clusters, [10] * 20, kinship="estimate"),
    "relatives": relatives,
    "batches of unequal scale": batches,
    "AR(0.7)": partial(stationary, 0.7 ** np.arange(ROWS)),
    "AR(2)": second_order,
    "long memory": long_memory,
    "random walks": random_walks,
    "sums of random walks": partial(random_walks, 2),
    "trends": trends,
    "seasons": seasons,
    "panel": panel,
    "independent, as clusters": partial(independent, clusters=np.arange(ROWS) // 10),
    "independent, as a series": partial(independent, serial=True),
}
