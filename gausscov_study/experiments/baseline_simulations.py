"""Simulations that run lasso or knockoffs, on the same draws as Gaussian covariates."""

import time

import numpy as np

import gausscov_core as gc
from gausscov_study.datasets.prepared import Dataset
from gausscov_study.designs import covariates
from gausscov_study.designs.graphs import GRAPHS
from gausscov_study.experiments.simulations import equicorrelated_sample, interval_quality
from gausscov_study.experiments.trial import Measurements, Trial, errors, only, prefixed, timed
from gausscov_study.methods.desparsified import DesparsifiedLasso
from gausscov_study.methods.knockoffs import Knockoffs, knockoff_plus
from gausscov_study.methods.lasso import Lasso, neighbourhood


def tutorial(
    trial: Trial, rho: float, amplitude: float, family: str, fdr: float, known_covariance: bool
) -> Measurements:
    """Tutorials 1 and 2 of the R package knockoff."""
    rng = trial.rng()
    n = q = 1000
    X, true = covariates.autoregressive(rng, n, q, rho), rng.choice(q, 60, replace=False)
    signal = amplitude / np.sqrt(n) * X[:, true].sum(axis=1)
    binary = family == "binomial"
    y = covariates.binary_response(rng, signal) if binary else signal + rng.standard_normal(n)
    selections = {}
    for nu in (1, 5, 10):
        fit, seconds = timed(gc.stepwise, X, y, 0.05, nu)
        selections[f"nu{nu}"] = fit.indices, seconds
    lasso, seconds = timed(Lasso(family=family).select, X, y, trial.rng("lasso"))
    selections["lasso"] = lasso.indices, seconds
    covariance = covariates.autoregressive_covariance(q, rho) if known_covariance else None
    knockoffs = Knockoffs(family=family, covariance=covariance)
    statistics, seconds = timed(knockoffs.statistics, X, y, trial.rng("knockoffs"))
    selections["knockoffs"] = knockoff_plus(statistics, fdr), seconds
    if known_covariance:
        selections["knockoffs_fdr10"] = knockoff_plus(statistics, 0.1), seconds
        estimated, seconds = timed(Knockoffs(fdr, family=family).select, X, y, trial.rng("second"))
        selections["knockoffs_second_order"] = estimated.indices, seconds
    measured: Measurements = {}
    for name, (indices, seconds) in selections.items():
        part = only(errors(indices, true), "selected", "tp", "fp", "fn") | {"seconds": seconds}
        measured |= prefixed(name, part)
    return measured | {
        "nu10.additional": measured["nu10.selected"] - measured["nu5.selected"],
        "nu10.additional_fp": measured["nu10.fp"] - measured["nu5.fp"],
        "ratio_of_seconds": measured["knockoffs.seconds"] / measured["nu10.seconds"],
    }


def lasso_pro(trial: Trial, active: int, upper: float) -> Measurements:
    X, y, beta = equicorrelated_sample(trial, active, upper)
    estimates = DesparsifiedLasso().estimates(X, y, trial.rng("lasso"))
    centres, half_widths = estimates.coefficients, 1.959964 * estimates.standard_errors
    found = only(errors(estimates.significant(0.05), range(active)), "power", "fwer")
    return found | interval_quality(beta, centres - half_widths, centres + half_widths)


def simulated_graph(
    trial: Trial, graph: str, n: int, q: int, n_nodes: int | None = None
) -> Measurements:
    X, true = GRAPHS[graph](trial.rng(), n, q)
    return _lasso_graph(trial, X, true, n_nodes)


def real_graph(trial: Trial, dataset: Dataset, n_nodes: int | None = None) -> Measurements:
    return _lasso_graph(trial, dataset.X, set(), n_nodes)


def _lasso_graph(
    trial: Trial, X: np.ndarray, true: set[tuple[int, int]], n_nodes: int | None
) -> Measurements:
    """Join two nodes if either selects the other. A sample of nodes is scaled up to all."""
    q, start = X.shape[1], time.perf_counter()
    nodes = set(trial.rng("nodes").permutation(q)[:n_nodes].tolist())
    X = np.asfortranarray(X)
    found = {
        (min(node, other), max(node, other))
        for node in nodes
        for other in neighbourhood(X, node, trial.rng(f"node{node}")).tolist()
    }
    touched = [edge for edge in true if nodes.intersection(edge)]
    counts = only(errors(found, touched), "selected", "fp", "fn")
    counts["seconds"] = time.perf_counter() - start
    return {key: value * q / len(nodes) for key, value in counts.items()}
