"""The experiments with thousands of selections or of columns, by `many.select_many`."""

from collections import Counter
from itertools import combinations_with_replacement, groupby

import numpy as np

from gausscov_study.values import Floats
from gausscov_study.witness import regression
from gausscov_study.witness.data import BOSTON_NAMES
from gausscov_study.witness.evidence import Evidence, Found, Runs, against_truth, listed, under
from gausscov_study.witness.many import select_many, select_repeatedly
from gausscov_study.witness.real_data import confirmed, puffer

# n, q and nu of the papers' simulations under pure noise.
_NOISE = {"nu3": (72, 3571, 3), "nu5": (1000, 1000, 5), "nu10": (1000, 1000, 10)}
_GRAPH_NOISE = {"nodes600": (1000, 600), "nodes1000": (600, 1000)}
# Selections that run side by side.
_BATCH = 500


def interactions(evidence: Evidence) -> Found:
    X, y = evidence.data("boston")
    terms, products = all_terms(X, int(evidence.case.removeprefix("order")))
    strict, loose = (select_many(products, y[None], alpha)[0] for alpha in (0.01, 0.05))
    found: Found = {"terms": len(terms), "count": len(strict)}
    for k, column in enumerate(strict, 1):
        powers = [(BOSTON_NAMES[j], len(list(run))) for j, run in groupby(terms[column])]
        found[f"term{k}"] = "*".join(f"{name}^{power}".removesuffix("^1") for name, power in powers)
        found[f"rss{k}"] = regression.rss(products, y, strict[:k])
    return found | {
        "loose.rss": regression.rss(products, y, loose),
        "loose.first3": listed(loose[:3]),
        "loose.rss3": regression.rss(products, y, loose[:3]),
    }


def all_terms(X: Floats, degree: int) -> tuple[list[tuple[int, ...]], Floats]:
    """Return the factors and the values of each product up to this degree, from the constant on."""
    sizes, columns = range(degree + 1), np.ascontiguousarray(X.T)
    terms = [term for k in sizes for term in combinations_with_replacement(range(len(columns)), k)]
    products = np.empty((len(terms), len(X)))
    for place, term in enumerate(terms):
        products[place] = columns[list(term)].prod(axis=0)
    return terms, products.T


def real_graph(evidence: Evidence) -> Found:
    X = evidence.data(evidence.case)[0]
    found = {"edges": len(_edges(X))}
    if evidence.case == "colon":
        found["repeated.edges"] = len(_edges(X, repeated=True))
    return found


def simulated_graph(evidence: Evidence) -> Found:
    X, true = evidence.draw()
    found: Found = {"edges": len(true)}
    for nu in (1, 2):
        found |= under(f"nu{nu}", against_truth(_edges(X, nu), true, "edges"))
    return found | {"nu2.additional": found["nu2.selected"] - found["nu1.selected"]}


def _edges(X: Floats, nu: int = 1, repeated: bool = False) -> set[tuple[int, int]]:
    q, edges = X.shape[1], set()
    for nodes in np.array_split(np.arange(q), q // _BATCH + 1):
        allowed = nodes[:, None] != np.arange(q)
        if repeated:
            listings = select_repeatedly(X, X.T[nodes], 0.05 / q, allowed)
            selections = [[j for columns in listing for j in columns] for listing in listings]
        else:
            selections = select_many(X, X.T[nodes], 0.05 / q, nu, allowed=allowed)
        for node, columns in zip(nodes.tolist(), selections, strict=True):
            edges |= {(min(node, other), max(node, other)) for other in columns}
    return edges


def preconditioning(evidence: Evidence) -> Found:
    found: Found = {}
    for name, rho in (("rho85", 0.85), ("rho10", 0.10)):
        sample = evidence.draw(rho=rho)
        X, y = puffer(sample.X, sample.y)
        selections = {
            "progau": select_many(sample.X, sample.y[None], 0.01)[0],
            "propre1": select_many(X, y[None], 0.01)[0],
            "propre2": confirmed(sample.X, sample.y, select_many(X, y[None], 0.5)[0]),
        }
        for method, columns in selections.items():
            found |= under(f"{name}.{method}", against_truth(columns, range(20)))
    return found


def false_positives(evidence: Evidence) -> Found:
    """The run draws no matrix, so this selects from real noise, with random numbers of its own."""
    counts = _counts_in_noise(evidence.own_stream, *_NOISE[evidence.case], 0.05, 2000)
    return {"count": Runs(counts)} | {f"is{k}": Runs(counts == k) for k in range(11)}


def graph_false_positives(evidence: Evidence) -> Found:
    """Return means of 10000 selections, as the run does, each scaled up to a graph of q nodes."""
    (n, q), rng = _GRAPH_NOISE[evidence.case], evidence.own_stream
    means = [_counts_in_noise(rng, n, q, 2, 0.05 / q, 10_000).mean() for _ in range(4)]
    return {"mean": Runs(q * np.array(means))}


def _counts_in_noise(
    rng: np.random.Generator, n: int, q: int, nu: int, alpha: float, runs: int
) -> np.ndarray:
    counts: list[int] = []
    for _ in range(runs // _BATCH):
        X, responses = rng.standard_normal((n, q)), rng.standard_normal((_BATCH, n))
        counts += map(len, select_many(X, responses, alpha, nu))
    return np.array(counts)


def boosting(evidence: Evidence) -> Found:
    """`stepwise` 4.3. As in the run, the columns are shuffled, and the first of equals wins."""
    X, y = evidence.data(evidence.case)
    X, copies = X[:, evidence.stream("data").permutation(X.shape[1])], np.ones(len(y))
    for _ in range(60):
        added, wrong = copies.sum() - len(y), _misclassified(X, y, copies)
        copies += wrong
        if not wrong.any():
            break
    return {"wrong": wrong.sum(), "added": added}


def _misclassified(X: Floats, y: Floats, copies: Floats) -> np.ndarray:
    n, one = len(y), np.eye(len(y))
    votes: list[Counter[int]] = [Counter() for _ in y]
    for row in range(n):
        # Leaving out two rows gives the same selection in either order.
        others = [other for other in range(row, n) if other > row or copies[row] > 1]
        kept = copies - one[row] - one[others]
        selections = select_many(X, np.tile(y, (len(others), 1)), 0.01, copies=kept)
        for other, columns in zip(others, selections, strict=True):
            votes[row].update(dict.fromkeys(columns, copies[other] - (other == row)))
            if other != row:
                votes[other].update(dict.fromkeys(columns, copies[row]))
    wrong = np.zeros(n, dtype=bool)
    for row, counts in enumerate(votes):
        commonest = sorted(counts, key=lambda column: (-counts[column], column))[:10]
        design, roots = regression.with_intercept(X, commonest), np.sqrt(copies - one[row])
        slopes = np.linalg.lstsq(roots[:, None] * design, roots * y)[0]
        wrong[row] = abs(y[row] - design[row] @ slopes) >= 0.5
    return wrong
