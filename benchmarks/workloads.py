"""The work that is timed. A contender returns its selection as 1-based numbers, or None."""

import math
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any
from unittest.mock import patch

import numpy as np
from abess import LinearRegression as BestSubset
from sklearn.feature_selection import SequentialFeatureSelector
from sklearn.linear_model import LinearRegression, OrthogonalMatchingPursuit

import gausscov_core as gc
from benchmarks import authors
from benchmarks.authors import RCall
from benchmarks.measuring import dataset
from gausscov_core.candidates import stored
from gausscov_study.designs.covariates import autoregressive, equicorrelated
from gausscov_study.methods.lasso import Lasso
from gausscov_study.values import Floats

OURS, GUARDED, ONE_PASS = "gausscov_core", "with the guard", "one pass a step"
Contenders = dict[str, Callable[[], Any] | RCall]


def regression(n: int, q: int, signals: int = 20, order: Any = "C") -> tuple[Floats, Floats]:
    rng = np.random.default_rng(0)
    X = np.asarray(rng.standard_normal((n, q)), order=order)
    return X, X[:, :signals].sum(axis=1) + rng.standard_normal(n)


def paired_columns(q: int) -> Floats:
    """129 rows in which every node has one neighbour."""
    X = regression(129, q // 2 * 2)[0]
    X[:, 1::2] += X[:, ::2]
    return X


def _real(name: str) -> tuple[Floats, Floats]:
    return dataset(name).X, dataset(name).y


def _ours(work: Callable[..., Any], *data: Any, **options: Any) -> Contenders:
    """Return the papers' method, which is what the peers are compared with, and the guarded one."""
    return {
        name: partial(work, *data, guard=guard, **options)
        for name, guard in ((OURS, False), (GUARDED, True))
    }


def _stepwise(X: Any, y: Floats, guard: bool = False, **options: Any) -> Any:
    return gc.stepwise(X, y, guard=guard, **options).indices + 1


def _r_stepwise(X: Floats, y: Floats, x: str = "x") -> RCall:
    return RCall(X, y, f"fstepwise(y, {x}, 0.01, kmax = 30)", "result[[1]][, 1]")


def _peers(X: Floats, y: Floats, k: int) -> Contenders:
    pursuit = OrthogonalMatchingPursuit(n_nonzero_coefs=k, precompute=False)
    return {
        authors.NAME: _r_stepwise(X, y),
        "scikit-learn OMP, told k": lambda: np.flatnonzero(pursuit.fit(X, y).coef_) + 1,
        "abess": lambda: np.flatnonzero(BestSubset().fit(X, y).coef_) + 1,
        "cross-validated glmnet": lambda: (
            Lasso().select(X, y, np.random.default_rng(0)).indices + 1
        ),
    }


def _products(X: Floats, y: Floats, count: int) -> None:
    for _ in range(count):
        y @ X


def _one_pass_a_step(work: Callable[[], Any]) -> Any:
    """Do the work by the route that small data take."""
    with patch.object(stored, "LARGE", math.inf):
        return work()


def wide(order: str, n: int = 1000, q: int = 20_000, signals: int = 20) -> Contenders:
    X, y = regression(n, q, signals, order)
    own = _ours(_stepwise, X, y)
    k = len(_stepwise(X, y))
    own |= {
        "k + 3 products": partial(_products, X, y, k + 3),
        ONE_PASS: partial(_one_pass_a_step, partial(_stepwise, X, y)),
    }
    return own | (_peers(X, y, k) if order == "F" else {})


def other_types(n: int, q: int, signals: int) -> Contenders:
    X, y = regression(n, q, signals)
    whole = np.rint(X * 20).astype(np.int8)
    copies = {"float32": whole.astype(np.float32), "int8": whole}
    others = {name: partial(_stepwise, copy, y) for name, copy in copies.items()}
    return _ours(_stepwise, whole.astype(np.float64), y) | others


def correlated(design: Callable[..., Floats], rho: float) -> Contenders:
    """Twenty signals of either sign, at random places. Guesses are often wrong here."""
    rng = np.random.default_rng(0)
    X = np.ascontiguousarray(design(rng, 1000, 20_000, rho))
    y = X[:, rng.choice(20_000, 20, replace=False)] @ rng.choice([-1, 1], 20) + rng.standard_normal(
        1000
    )
    return _ours(_stepwise, X, y) | {ONE_PASS: partial(_one_pass_a_step, partial(_stepwise, X, y))}


def many() -> Contenders:
    X, rng = regression(1000, 20_000)[0], np.random.default_rng(1)
    Y = np.column_stack([X[:, rng.choice(20_000, 6)].sum(axis=1) for _ in range(200)])
    Y += rng.standard_normal(Y.shape)

    def numbered(fits: Any) -> Any:
        return np.concatenate([100_000 * k + fit.indices for k, fit in enumerate(fits)])

    def together(guard: bool) -> Any:
        return numbered(gc.stepwise_many(X, Y, guard=guard))

    def loop() -> Any:
        return numbered(gc.stepwise(X, y, guard=False) for y in Y.T)

    return _ours(together) | {f"a loop, {ONE_PASS}": partial(_one_pass_a_step, loop)}


def dependent_column() -> Contenders:
    X, y = regression(700_000, 80)
    constant, duplicate = X.copy(), X.copy()
    constant[:, 50], duplicate[:, 50] = 3.3, X[:, 3]
    copies = {"with a constant": constant, "with a duplicate": duplicate}
    others = {name: partial(_stepwise, copy, y) for name, copy in copies.items()}
    return _ours(_stepwise, X, y) | others


def small() -> Contenders:
    X, y = regression(200, 100, signals=5)
    sequential = SequentialFeatureSelector(LinearRegression(), n_features_to_select=5)
    return {
        **_ours(_stepwise, X, y),
        "scikit-learn sequential, told k": lambda: sequential.fit(X, y).get_support(True) + 1,
    }


def tall() -> Contenders:
    X, y = regression(1_000_000, 100)
    return _ours(_stepwise, X, y) | {"floor: X'X": partial(_gram, X)}


def _gram(X: Floats) -> None:
    X.T @ X


def repeated() -> Contenders:
    X, y = _real("leukemia")

    def columns(matrix: Floats, guard: bool = False) -> Any:
        fits = gc.repeated_stepwise(matrix, y, guard=guard)
        return np.concatenate([fit.indices for fit in fits]) + 1

    return {
        **_ours(columns, X),
        "Fortran order": partial(columns, np.asfortranarray(X)),
        authors.NAME: RCall(X, y, "fstepstepwise(y, x, 0.01)", "result[[1]][, 2]"),
    }


def _edges(X: Floats, is_repeated: bool, guard: bool) -> Any:
    return (gc.dependency_graph(X, repeated=is_repeated, guard=guard).edges + 1) @ [100_000, 1]


def colon_graph(is_repeated: bool) -> Contenders:
    X, y = _real("colon")
    call = "fgraphstst(x, 0.05)" if is_repeated else "fgraphst(x, 0.05)"
    return {
        **_ours(_edges, X, is_repeated),
        authors.NAME: RCall(X, y, call, "result[[2]][, 1] * 100000 + result[[2]][, 2]"),
    }


def _subsets(X: Floats, y: Floats, guard: bool) -> list[int]:
    """Return each subset as R does: a number whose bits are its columns."""
    return [int((2**fit.indices).sum()) for fit in gc.all_subsets(X, y, guard=guard)]


def subsets() -> Contenders:
    X, y = _real("boston")
    return {
        **_ours(_subsets, X, y),
        authors.NAME: RCall(X, y, "flmmdch(y, x)", "result[[1]][, 1]"),
    }


def many_subsets() -> Contenders:
    X, y = regression(506, 25, signals=12)
    return _ours(_subsets, X, y)


def interactions(degree: int) -> Contenders:
    X, y = _real("boston")
    own = _ours(lambda guard: _stepwise(gc.Interactions(X, degree), y, guard))
    built = _r_stepwise(X, y, f"fgeninter(x, {degree})[[1]]")
    return own | ({authors.NAME: built} if degree <= 7 else {})


def large_graph() -> Contenders:
    X = paired_columns(48_802)
    columns, tile = np.ascontiguousarray(X.T), np.empty((512, X.shape[1]))

    def tiled_gram() -> None:
        for start in range(0, len(columns), len(tile)):
            rows = columns[start : start + len(tile)]
            np.matmul(rows, X, out=tile[: len(rows)])

    return _ours(_edges, X, False) | {"floor: tiled float64 X'X": tiled_gram}


def false_positives() -> Contenders:
    def literal() -> None:
        rng = np.random.default_rng(0)
        for _ in range(100):
            gc.stepwise(rng.standard_normal((1000, 1000)), np.arange(1000), 0.05, 5, guard=False)

    def symmetric() -> None:
        gc.false_positives(1000, 1000, 0.05, 5, 100)

    return {OURS: symmetric, "literal simulation": literal}


def other_loss(loss: str) -> Contenders:
    import statsmodels.api as sm

    X, y = _real("prostate")
    warnings.simplefilter("ignore")  # both sides report that the classes separate
    ours = _ours(_stepwise, X, y, alpha=1, max_covariates=5, loss=loss)

    def objective(columns: list[int], scale: float) -> tuple[float, Floats]:
        design = np.column_stack([np.ones(len(y)), X[:, columns]])
        if loss == "kl":
            fit = sm.GLM(y, design, sm.families.Binomial()).fit()
            return round(fit.deviance, 4), y
        norm = sm.robust.norms.HuberT(1)
        fit = sm.RLM(y, design, norm).fit(start_scale=scale, update_scale=False)
        return norm.rho(fit.resid / scale).sum(), norm.psi(fit.resid / scale)

    def loop() -> Any:
        chosen: list[int] = []
        scale = gc.Huber()._start(y)[0]._scale
        for step in range(5):
            left = sorted(set(range(X.shape[1])) - set(chosen))
            chosen.append(min(left, key=lambda j: objective([*chosen, j], scale)[0]))
            value, psi = objective(chosen, scale)
            scale *= math.sqrt(psi @ psi / (len(y) - step - 2) / gc.Huber()._consistency_factor)
            if value == 0:
                break
        return np.array(chosen) + 1

    return ours | {"statsmodels, one fit a candidate": loop}


WORKLOADS: dict[str, Callable[[], Contenders]] = {
    "stepwise, 1000 × 20000, C order": partial(wide, "C"),
    "stepwise, 1000 × 20000, Fortran order": partial(wide, "F"),
    "stepwise, 2000 × 100000": partial(wide, "C", 2000, 100_000, 50),
    "stepwise by type, 1000 × 20000": partial(other_types, 1000, 20_000, 20),
    "stepwise by type, 2000 × 100000": partial(other_types, 2000, 100_000, 50),
    "stepwise, AR correlation 0.9": partial(correlated, autoregressive, 0.9),
    "stepwise, equal correlations of 0.8": partial(correlated, equicorrelated, 0.8),
    "stepwise_many, 200 responses": many,
    "stepwise, 700000 × 80": dependent_column,
    "stepwise, 200 × 100": small,
    "stepwise, 1000000 × 100": tall,
    "repeated_stepwise, leukemia": repeated,
    "dependency_graph, colon": partial(colon_graph, False),
    "dependency_graph, colon, repeated": partial(colon_graph, True),
    "all_subsets, Boston": subsets,
    "all_subsets, 25 columns": many_subsets,
    "Boston interactions, order 7": partial(interactions, 7),
    "Boston interactions, order 12": partial(interactions, 12),
    "dependency_graph, 129 × 48802": large_graph,
    "false_positives, 100 of 1000 × 1000": false_positives,
    "Huber, prostate, five steps": partial(other_loss, "huber"),
    "Kullback-Leibler, prostate, to separation": partial(other_loss, "kl"),
}
