"""Least squares on the gene expression data."""

import numpy as np

import gausscov_core as gc
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.experiments import summaries
from gausscov_study.experiments.trial import Measurements, Trial, prefixed, timed
from gausscov_study.methods import unguarded


def least_squares(trial: Trial, dataset: Dataset, prune: bool = False) -> Measurements:
    """The first five steps, the selection, and repeated selection at both of the papers' levels."""
    X, y = dataset.X, dataset.y
    n, q = X.shape
    five, seconds = timed(unguarded.stepwise, X, y, alpha=1, max_covariates=5)
    fit = unguarded.stepwise(X, y)
    measured = {"n": n, "q": q, "classes": len(set(y)), "seconds": seconds}
    measured |= summaries.steps(dataset, five) | summaries.selection(dataset, fit)
    measured["wrong_by_commonest"] = len(y) - np.unique(y, return_counts=True)[1].max()
    measured["leave_one_out3"] = gc.cross_validation_error(X, y, five.indices[:3])
    measured["shares"] = 1 - five.rss / np.append(five.initial_rss, five.rss[:-1])
    measured["needed_shares"] = [gc.stopping_threshold(n, q, n_selected=k) for k in range(5)]
    if prune:
        measured |= prefixed(
            "pruned", summaries.selection(dataset, unguarded.stepwise(X, y, prune=True))
        )
    for label, alpha in (("repeated01", 0.01), ("repeated05", 0.05)):
        fits, seconds = timed(unguarded.repeated_stepwise, X, y, alpha)
        measured |= prefixed(label, summaries.approximations(fits) | {"seconds": seconds})
    return measured | prefixed("first20", summaries.approximations(fits[:20]))


def preconditioned(trial: Trial, dataset: Dataset) -> Measurements:
    """Return the misclassifications of the three procedures, and whether both ProPre do worse."""
    X, y = dataset.X, dataset.y
    selections = {
        "progau": unguarded.stepwise(X, y).indices,
        "propre1": unguarded.preconditioned_stepwise(X, y).indices,
        "propre2": unguarded.preconditioned_stepwise(X, y, confirm=True).indices,
    }
    wrong = {name: summaries.misclassified(X, y, each) for name, each in selections.items()}
    is_poor = min(wrong["propre1"], wrong["propre2"]) > wrong["progau"]
    return wrong | {"quality": "poor" if is_poor else "not poor"}


def leukemia(trial: Trial, dataset: Dataset) -> Measurements:
    X, y = dataset.X, dataset.y
    fit, seconds = timed(unguarded.stepwise, X, y, alpha=0.05)
    four = unguarded.stepwise(X, y, alpha=1, max_covariates=4).indices
    plain = gc.subset_p_values(X, y, four, pool_size=len(four))
    rest = unguarded.stepwise(X, y, alpha=1, max_covariates=4, exclude=fit.indices)
    third_best, third_best_seconds = timed(unguarded.stepwise, X, y, alpha=0.05, nu=3)
    puffed = unguarded.preconditioned_stepwise(X, y, alpha=1, max_covariates=5)
    parts = {
        "nu1": summaries.steps(dataset, fit) | {"seconds": seconds},
        "nu3": summaries.steps(dataset, third_best) | {"seconds": third_best_seconds},
        "plain": {f"p{k}": p_value for k, p_value in enumerate(plain, 1)},
        "rest": summaries.steps(dataset, rest) | {"pool": X.shape[1] - len(fit.indices)},
        "two": summaries.steps(dataset, *unguarded.repeated_stepwise(X, y, max_approximations=2)),
        "strict": summaries.approximations(unguarded.repeated_stepwise(X, y, alpha=1e-8)),
        "outliers": summaries.outliers(dataset, fit),
        "puffed": summaries.steps(dataset, puffed),
        "propre1": summaries.selection(dataset, unguarded.preconditioned_stepwise(X, y)),
        "propre2": summaries.selection(
            dataset, unguarded.preconditioned_stepwise(X, y, confirm=True)
        ),
    }
    return {
        key: value for name, part in parts.items() for key, value in prefixed(name, part).items()
    }


def colon(trial: Trial, dataset: Dataset) -> Measurements:
    X, y = dataset.X, dataset.y
    fits = unguarded.repeated_stepwise(X, y, alpha=0.05)
    first, second = fits[0].indices[0], fits[1].indices[0]
    logistic = np.mean([summaries.refit(X, y, fit.indices, "kl") for fit in fits], axis=0)
    return summaries.steps(dataset, *fits[:5]) | {
        "correlation": np.corrcoef(X[:, first], X[:, second])[0, 1],
        "first_logistic.wrong": summaries.misclassified(X, y, [first], "kl"),
        "average.wrong": gc.misclassifications(y, logistic),
        "average.linear_wrong": gc.misclassifications(y, gc.averaged_fit(fits, X)),
        "average.fit": logistic,
        "average.is_wrong": np.abs(y - logistic) >= 0.5,
    }


def boosting(trial: Trial, dataset: Dataset) -> Measurements:
    """The text does not say how ties among the commonest genes are broken, so here chance does."""
    order = trial.rng().permutation(dataset.X.shape[1])
    result = unguarded.boosted_leave_one_out(dataset.X[:, order], dataset.y)
    return {
        "wrong": result.misclassified[-1],
        "added": result.n_added,
        "rounds": len(result.misclassified),
        "held_out_wrong": result.misclassified[0],
    }


def osteoarthritis(trial: Trial, dataset: Dataset, cox_battey: list[int]) -> Measurements:
    """`cox_battey` holds the 1-based columns that Cox and Battey (2017) selected."""
    X, y = dataset.X, dataset.y
    q = X.shape[1]
    theirs = {column - 1 for column in cox_battey if column <= q}
    loose, strict = unguarded.repeated_stepwise(X, y, 0.05), unguarded.repeated_stepwise(X, y, 0.01)
    graph, seconds = timed(unguarded.dependency_graph, X)
    first_node = unguarded.repeated_stepwise(X, X[:, 0], 0.05 / q, exclude=[0])
    early = [index for fit in loose[:20] for index in fit.indices]
    measured = {
        "cox_battey.standing": len(unguarded.post_selection(X, y, theirs).indices),
        "cox_battey.in_repeated05": len(theirs & summaries.covariates_of(loose)),
        "cox_battey.in_repeated01": len(theirs & summaries.covariates_of(strict)),
        "cox_battey.in_first20": len(theirs & summaries.covariates_of(loose[:20])),
        "graph.edges": len(graph.edges),
        "graph.seconds": seconds,
        "first_node.pool": q - 1,
        "first_node.covariates": len(summaries.covariates_of(first_node)),
        "first_node.underflows": sum(int((fit.p_values < 1e-16).sum()) for fit in first_node),
    }
    if early:
        small = unguarded.dependency_graph(X[:, early], repeated=True)
        measured |= {
            "early.edges": len(small.edges),
            "early.first": early[0] + 1,
            "early.degree": (small.edges[:, 0] == 0).sum(),
        }
    return measured
