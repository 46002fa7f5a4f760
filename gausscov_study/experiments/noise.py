"""What the method does with pure noise."""

import numpy as np
from scipy import special

import gausscov_core as gc
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.covariates import binary_response
from gausscov_study.experiments import summaries
from gausscov_study.experiments.trial import Measurements, Trial, integer_seed, timed
from gausscov_study.methods import unguarded


def thresholds(trial: Trial, n: int, q: int) -> Measurements:
    # The paper's worked example takes n degrees of freedom, where its equation (3) has n - 1.
    return {
        "as_worked": gc.stopping_threshold(n + 1, q, intercept=False),
        "equation": gc.stopping_threshold(n, q, intercept=False),
        "asymptotic": gc.asymptotic_threshold(n, q),
    }


def false_positives(
    trial: Trial, n: int, q: int, alpha: float, nu: float, batch: int, nodes: int = 1
) -> Measurements:
    """Return one batch of the size that the papers simulate. A graph has `nodes` selections."""
    seed = integer_seed(trial.rng())
    gc.false_positives(n, q, alpha, nu, 0)  # loads the kernel, which is no part of the time
    counts, seconds = timed(gc.false_positives, n, q, alpha / nodes, nu, batch, seed)
    measured: Measurements = {"mean": counts.mean() * nodes, "seconds": seconds}
    if nodes == 1:
        return measured | {"count": counts} | {f"is{k}": counts == k for k in range(11)}
    # A second reading: means of a tenth as many simulations.
    return measured | {"mean_of_tenth": counts.reshape(10, -1).mean(axis=1) * nodes}


def overfitting(trial: Trial, dataset: Dataset, keep: int, loss: str) -> Measurements:
    """Keep the first covariates selected, replace all others by noise, and select on regardless."""
    X, y = trial.rng().standard_normal(dataset.X.shape), dataset.y
    if keep:
        X[:, :keep] = dataset.X[:, unguarded.stepwise(dataset.X, y, 1, max_covariates=keep).indices]
    total = keep + 2 if keep else 4
    chosen = unguarded.stepwise(X, y, alpha=1, max_covariates=total, include=range(keep)).indices
    wrong = summaries.misclassified(X, y, chosen, loss)
    return trial.for_witness("columns", np.sort(chosen)) | {
        "none_wrong_a_step_sooner": summaries.misclassified(X, y, chosen[:-1], loss) == 0,
        "none_wrong": wrong == 0,
        "one_wrong": wrong == 1,
        "under_four_wrong": wrong < 4,
    }


def block_distribution(trial: Trial, dataset: Dataset, n_simulations: int) -> Measurements:
    """Theorem 2.1 for the last two covariates given the first, by both kinds of simulation."""
    X, y = dataset.X, dataset.y
    measured: Measurements = {"dof": len(y) - 4, "width": 2}
    for name in ("gaussian", "rotations"):
        seed = integer_seed(trial.rng(name))
        ratios = gc.simulate_block(X, y, [1, 2], [0], n_simulations, seed, name == "rotations")
        exact = special.betainc((len(y) - 4) / 2, 1, np.sort(ratios))
        distance = np.abs(exact - (np.arange(n_simulations) + 0.5) / n_simulations).max()
        measured[f"{name}.distance"] = distance + 0.5 / n_simulations
        measured[f"{name}.quantiles"] = np.quantile(ratios, np.linspace(0.01, 0.99, 50))
    return measured


def size(trial: Trial, n: int, q: int, losses: list[str]) -> Measurements:
    """Whether each loss selects anything at level 0.05 when all covariates are noise."""
    rng = trial.rng()
    X, heavy_tailed = rng.standard_normal((n, q)), rng.standard_t(3, n)
    binary = binary_response(rng, np.zeros(n))
    measured = {}
    for name in losses:
        y = binary if name in ("logistic", "kl") else heavy_tailed
        loss = gc.L1(399, integer_seed(rng)) if name == "l1" else name
        measured[name] = len(unguarded.stepwise(X, y, 0.05, max_covariates=1, loss=loss).indices)
    return measured
