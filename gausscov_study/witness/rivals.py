"""The lasso by R's cv.glmnet and the knockoffs by R's knockoff, which the papers ran.

Both get the run's folds, and fit whole paths. The knockoffs are checked in three ways: R must make
our knockoff matrix from the same normal numbers, find our statistics and selection with that
matrix, and select as many columns with random numbers of its own.
"""

import json

import numpy as np

from gausscov_study.storage.records import FOR_WITNESS
from gausscov_study.values import Floats
from gausscov_study.witness import overlaps, r
from gausscov_study.witness.evidence import Evidence, Found, Gap, Nearby, Runs, against_truth, under
from gausscov_study.witness.large import all_terms

_TWO_CLASSES = ("leukemia", "colon", "prostate", "t2")
_REAL_DATA_FDR = 0.5
# Two solvers stop at slightly different optima. These are shares of the size of what they solve
# for, and far below what another grid, scaling or construction would change.
_STATISTICS_TOLERANCE, _KNOCKOFFS_TOLERANCE = 0.02, 0.02
# Boston's interactions and the graphs are cross-validated by shortcuts, which converge otherwise
# than glmnet does. On their flat curves that can move the chosen penalty along the grid.
_STEPS = 2
_ALLOWANCE = f"at a penalty within {_STEPS} steps of the one that it chose"


def lasso_applications(evidence: Evidence) -> Found:
    selections = _lassos(evidence)
    return overlaps.counts_of(evidence, {"lasso": selections}) | _unlike(
        evidence, "lasso", selections
    )


def lasso_tutorials(evidence: Evidence) -> Found:
    sample = evidence.draw()
    (selected,) = _lasso(evidence, sample.X, sample.y, ["lasso"])
    return under("lasso", against_truth(selected, sample.support))


def lasso_interactions(evidence: Evidence) -> Found:
    """One fit takes R minutes, so it repeats the first, and the run's others are recounted."""
    X, y = evidence.data("boston")
    folds, terms = _folds(evidence.stream("lasso0"), len(y)), all_terms(X, 7)[1][:, 1:]
    ours, *others = overlaps.stored(evidence.record, "lasso")
    own, nearest = _own_and_nearest(r.call("around", X=terms, y=y, folds=folds, steps=_STEPS), ours)
    sizes = [list(map(len, [first, *others])) for first in (own, nearest)]
    found = {"count": Nearby(sizes[0], sizes[1], _ALLOWANCE)} | _unlike(
        evidence, "lasso", [nearest]
    )
    return overlaps.interactions(evidence) | found


def lasso_graph(evidence: Evidence) -> Found:
    """A whole graph takes R hours, so it repeats some nodes, and the run's others are recounted."""
    is_real = evidence.case == "colon"
    X, true = (evidence.data("colon")[0], set()) if is_real else evidence.draw()
    ours = {int(k): v for k, v in json.loads(evidence.record["neighbours" + FOR_WITNESS]).items()}
    nodes = list(ours)[: 40 if is_real else 4]
    folds = np.transpose([_folds(evidence.stream(f"node{node}"), len(X)) for node in nodes])
    results = r.call("neighbours", X=X, nodes=np.add(nodes, 1), folds=folds, steps=_STEPS)
    width, own, nearest = 2 * _STEPS + 1, dict(ours), dict(ours)
    for k, node in enumerate(nodes):
        own[node], nearest[node] = _own_and_nearest(results[k * width :][:width], ours[node])
    first, second = (
        against_truth({(min(i, j), max(i, j)) for i in graph for j in graph[i]}, true)
        for graph in (own, nearest)
    )
    counts = [key for key in first if not key.endswith(FOR_WITNESS)]
    n_unlike = sum(len(set(ours[node]) ^ set(nearest[node])) for node in nodes)
    found: Found = {key: Nearby(first[key], second[key], _ALLOWANCE) for key in counts}
    return found | {"the neighbours that only one selects": Gap(n_unlike, 0, 0)}


def _own_and_nearest(around: list[Floats], ours: list[int]) -> tuple[list[int], list[int]]:
    """Of R's selections around its penalty, return the middle one and the one most like ours."""
    selections = list(map(_columns, around))
    return selections[_STEPS], min(selections, key=lambda each: len(set(each) ^ set(ours)))


def knockoff_applications(evidence: Evidence) -> Found:
    X, y = evidence.data(evidence.case)
    names = [f"knockoffs{k}" for k in range(_n_applications(evidence))]
    statistics, checks = _statistics(evidence, X, y, dict(zip(names, names, strict=True)))
    selections = _filtered(statistics, _REAL_DATA_FDR)
    found = overlaps.counts_of(evidence, {"knockoffs": selections, "lasso": _lassos(evidence)})
    found = {key: value for key, value in found.items() if not key.startswith("lasso")}
    return found | under("knockoffs", checks) | _unlike(evidence, "knockoffs", selections)


def knockoff_tutorials(evidence: Evidence) -> Found:
    """Tutorial 2 knows the covariance. `comparison` 3.3 also runs it at 0.1, and without it."""
    sample, known = evidence.draw(), 0.1 ** np.abs(np.subtract.outer(range(1000), range(1000)))
    filters: list[tuple[str, Floats | None, dict[str, float]]] = [
        ("knockoffs", None, {"knockoffs": 0.1})
    ]
    if evidence.case == "t2":
        filters = [
            ("knockoffs", known, {"knockoffs": 0.2, "knockoffs_fdr10": 0.1}),
            ("second", None, {"knockoffs_second_order": 0.2}),
        ]
    found: Found = {}
    for purpose, covariance, rates in filters:
        names = {next(iter(rates)): purpose}
        statistics, checks = _statistics(evidence, sample.X, sample.y, names, covariance)
        for name, fdr in rates.items():
            (selected,) = _filtered(statistics, fdr)
            found |= under(name, against_truth(selected, sample.support) | checks)
    return found


def knockoffs_with_own_draws(evidence: Evidence) -> Found:
    X, y = evidence.data(evidence.case)
    seed, size = evidence.own_stream.integers(2**31), _n_applications(evidence)
    (counts,) = r.call(
        "knockoff_counts", X=X, y=y, family=_family(evidence), fdr=0.5, runs=100, seed=seed
    )
    sets = counts.reshape(-1, size)
    found = {"count": counts, "fewest": sets.min(axis=1), "most": sets.max(axis=1)}
    tens = counts.reshape(-1, 10)
    found |= {"ten.fewest": tens.min(axis=1), "ten.most": tens.max(axis=1)}
    return under("knockoffs", {key: Runs(values) for key, values in found.items()})


def _family(evidence: Evidence) -> str:
    return "binomial" if evidence.case in _TWO_CLASSES else "gaussian"


def _n_applications(evidence: Evidence) -> int:
    return 10 if evidence.case == "wine" else 5


def _folds(rng: np.random.Generator, n: int) -> np.ndarray:
    return rng.permutation(np.arange(n) % 10) + 1


def _columns(from_r: Floats) -> list[int]:
    return (from_r.astype(int) - 1).tolist()


def _unlike(evidence: Evidence, method: str, theirs: list[list[int]]) -> Found:
    pairs = zip(overlaps.stored(evidence.record, method), theirs, strict=False)
    count = sum(len(set(ours) ^ set(columns)) for ours, columns in pairs)
    return {f"{method}.the columns that only one selects": Gap(count, 0, 0)}


def _lasso(evidence: Evidence, X: Floats, y: Floats, purposes: list[str]) -> list[list[int]]:
    folds = np.transpose([_folds(evidence.stream(purpose), len(y)) for purpose in purposes])
    return list(map(_columns, r.call("lasso", X=X, y=y, family=_family(evidence), folds=folds)))


def _lassos(evidence: Evidence) -> list[list[int]]:
    purposes = [f"lasso{k}" for k in range(_n_applications(evidence))]
    return _lasso(evidence, *evidence.data(evidence.case), purposes)


def _filtered(statistics: list[Floats], fdr: float) -> list[list[int]]:
    results = r.call("knockoff_selections", statistics=np.transpose(statistics), fdr=fdr)
    return list(map(_columns, results))


def _statistics(
    evidence: Evidence,
    X: Floats,
    y: Floats,
    purposes: dict[str, str],
    covariance: Floats | None = None,
) -> tuple[list[Floats], Found]:
    """Return R's statistics for each application, and the checks of ours and of our knockoffs.

    `purposes` has the random stream of each application, by the name under which the run stored it.
    """
    knockoffs, noises, swapped, folds = [], [], [], []
    for purpose in purposes.values():
        rng = evidence.stream(purpose)
        noises.append(rng.standard_normal(X.shape))
        swapped.append(rng.random(X.shape[1]) < 0.5)
        folds.append(_folds(rng, len(y)))
        knockoffs.append(evidence.knockoffs(X, purpose, covariance))
    theirs = r.call(
        "knockoff_statistics",
        X=X,
        y=y,
        family=_family(evidence),
        knockoffs=np.vstack(knockoffs),
        swapped=np.transpose(swapped),
        folds=np.transpose(folds),
    )
    ours = [evidence.record[f"{name}.statistics{FOR_WITNESS}"] for name in purposes]
    gap = np.abs(np.subtract(ours, theirs)).max() / (np.abs(theirs).max() or 1)
    checks = {"the largest gap in the statistics": Gap(gap, 0, _STATISTICS_TOLERANCE)}
    if evidence.replicate == 0:  # R takes minutes to construct them
        (made,) = r.call("knockoffs_from_noise", X=X, noise=noises[0], covariance=covariance)
        gaps = (made.reshape(X.shape, order="F") - knockoffs[0]) / X.std(axis=0)
        checks["the gap in the knockoffs"] = Gap(np.sqrt(np.mean(gaps**2)), 0, _KNOCKOFFS_TOLERANCE)
    return theirs, checks
