"""What the papers count of a rival's selections on real data: unions, overlaps and P-values."""

from itertools import combinations

import numpy as np

from gausscov_study.values import Floats
from gausscov_study.witness import regression
from gausscov_study.witness.evidence import Evidence, Found, Runs, under
from gausscov_study.witness.large import all_terms
from gausscov_study.witness.many import select_many, select_repeatedly


def applications(evidence: Evidence) -> Found:
    """Take the selections from the run, and recount what follows from them."""
    selections = {name: stored(evidence.record, name) for name in ("lasso", "knockoffs")}
    return counts_of(evidence, selections)


def interactions(evidence: Evidence) -> Found:
    """Return what sets of five among the run's lassos give. The sets are the witness's own."""
    X, y = evidence.data("boston")
    products, rng = all_terms(X, 7)[1][:, 1:], evidence.own_stream
    fits = [columns for record in evidence.records for columns in stored(record, "lasso")]
    rows = []
    for _ in range(200):
        five = [fits[k] for k in rng.choice(len(fits), 5, replace=False)]
        union = products[:, sorted(set().union(*five))]
        selected = select_many(union, y[None], 0.05, pool=77520)[0]
        sizes = list(map(len, five))
        rows.append((min(sizes), max(sizes), union.shape[1], regression.rss(union, y, selected)))
    keys = ("fewest", "most", "union", "rss")
    return under("resampled", dict(zip(keys, map(Runs, np.transpose(rows)), strict=True)))


def stored(record: Found, method: str) -> list[list[int]]:
    """Return the 0-based columns of each of the run's applications of a method."""
    texts = [record.get(f"{method}{k}.columns") for k in range(10)]
    return [[int(number) - 1 for number in text.split()] for text in texts if text is not None]


def counts_of(evidence: Evidence, selections: dict[str, list[list[int]]]) -> Found:
    """`selections` has the columns of each application, by method."""
    X, y = evidence.data(evidence.case)
    lists = _gaussian_lists(X, y)
    found: Found = {}
    for method, chosen in selections.items():
        if not chosen:
            continue
        union, sizes = set().union(*chosen), list(map(len, chosen))
        standing = _standing(X, y, union)
        part = {"count": sizes, "fewest": min(sizes), "most": max(sizes), "union": len(union)}
        part |= _overlaps(union, lists) | under("standing", _overlaps(standing, lists))
        part["fallen"] = len(union - standing)
        if evidence.case == "colon":
            part |= under("one", _one_by_one(X, y, chosen))
        found |= under(method, part)
    if selections.get("lasso") and selections.get("knockoffs"):
        either = set().union(*selections["lasso"], selections["knockoffs"][0])
        found |= under("either", _overlaps(either, lists))
    return found


def _gaussian_lists(X: Floats, y: Floats) -> dict[str, set[int]]:
    allowed = np.ones((1, X.shape[1]), dtype=bool)
    levels = {"repeated05": 0.05, "repeated01": 0.01, "strict": 1e-8}
    fits = {name: select_repeatedly(X, y[None], a, allowed)[0] for name, a in levels.items()}
    fits["first20"] = fits["repeated05"][:20]
    return {name: set().union(*selections) for name, selections in fits.items()}


def _overlaps(chosen: set[int], lists: dict[str, set[int]]) -> Found:
    found = {f"in_{name}": len(chosen & genes) for name, genes in lists.items()}
    return found | {f"outside_{name}": len(chosen - genes) for name, genes in lists.items()}


def _one_by_one(X: Floats, y: Floats, chosen: list[list[int]]) -> Found:
    return {
        "fallen": [len(each) - len(_standing(X, y, set(each))) for each in chosen],
        "fallen_extended": [len(each) - len(_standing(X, y, set(each), True)) for each in chosen],
        "leave_one_out": [regression.leave_one_out_error(X, y, each) for each in chosen if each],
    }


def _standing(X: Floats, y: Floats, chosen: set[int], extend: bool = False) -> set[int]:
    """`comparison` 3.2: the columns in a subset of up to three whose members all pass 0.05."""
    (n, q), standing = X.shape, set()
    rss: dict[tuple[int, ...], float] = {}

    def rss_of(columns: list[int]) -> float:
        key = tuple(sorted(columns))
        return rss.get(key) or rss.setdefault(key, regression.rss(X, y, key))

    for size in (1, 2, 3):
        if extend and size > 1:
            subsets = [[*some, _best_next(X, y, some)] for some in combinations(chosen, size - 1)]
        else:
            subsets = list(map(list, combinations(chosen, size)))
        # A subset passes if its weakest member does, whose removal raises the RSS least.
        before = [min(rss_of(each[:k] + each[k + 1 :]) for k in range(size)) for each in subsets]
        single = regression.f_test(
            np.array(before), np.array([*map(rss_of, subsets)]), n - size - 1
        )
        for place in np.flatnonzero(regression.best_of(single, q - size + 1) < 0.05):
            standing.update(subsets[place])
    return standing & chosen


def _best_next(X: Floats, y: Floats, columns: tuple[int, ...]) -> int:
    own, left = regression.residuals(X, X, columns), regression.residuals(X, y, columns)
    return int(np.argmax((left @ own) ** 2 / ((own**2).sum(axis=0) + 1e-12)))
