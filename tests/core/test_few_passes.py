"""Large X takes another route: rough products, guessed directions and shared passes."""

import tracemalloc

import numpy as np
import pandas as pd
import plain
import pytest

import gausscov_core as gc
from gausscov_core.candidates import stored
from gausscov_core.candidates.standardised import standardise
from gausscov_core.scoring import small


def data(seed, n=400, q=700, signals=12):
    rng = np.random.default_rng(seed)
    X = rng.standard_normal((n, q))
    return X, rng.choice(q, signals, replace=False), rng.standard_normal(n)


def both_routes(monkeypatch, function, *arguments, **options):
    one_pass_a_step = function(*arguments, **options)
    monkeypatch.setattr(stored, "LARGE", 0)
    return function(*arguments, **options), one_pass_a_step


def assert_same(fit, other):
    assert (fit.indices.tolist(), fit.next_index) == (other.indices.tolist(), other.next_index)
    assert fit.stop_reason == other.stop_reason
    np.testing.assert_allclose(fit.p_values, other.p_values, rtol=1e-5)
    np.testing.assert_allclose(fit.coef, other.coef, rtol=1e-5)


@pytest.fixture
def passes(monkeypatch):
    """The number of vectors in each pass after the first."""
    counts = []
    for name in ("products", "rough_products"):
        method = getattr(stored.Dense, name)

        def counted(self, vectors, *rest, original=method):
            counts.append(len(np.atleast_2d(vectors)))
            return original(self, vectors, *rest)

        monkeypatch.setattr(stored.Dense, name, counted)
    return counts


CHANGES = {
    "none": lambda X: X,
    "by column": np.asfortranarray,
    "int8": lambda X: (X * 20).astype(np.int8),
    "large means": lambda X: X + 1e8,
    "wild scales": lambda X: X * np.logspace(-100, 100, X.shape[1]),
    "copies and constants": lambda X: np.hstack(
        [X[:, :300], 3 - 7 * X[:, :300], 0 * X[:, 600:] + 1]
    ),
    "near copies": lambda X: np.hstack([X[:, :350], X[:, :350] + 1e-5 * X[:, 350:]]),
    "equal correlations": lambda X: X + 2 * X[:, :1],
    "random walks": lambda X: X.cumsum(axis=1),
    "nearly of rank 5": lambda X: X[:, :5] @ X[:5] + 1e-5 * X,
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("noise", [1, 1e-6])
def test_the_selection_is_that_of_one_pass_a_step(monkeypatch, change, noise):
    X, true, errors = data(0)
    X = CHANGES[change](X)
    signal = (X[:, true] - X[:, true].mean(axis=0)) / (X[:, true].std(axis=0) + 1e-300)
    y = signal @ np.linspace(-1, 2, len(true)) + noise * errors
    assert_same(*both_routes(monkeypatch, gc.stepwise, X, y, 0.5, max_covariates=30))


@pytest.mark.parametrize(
    "options",
    [
        {"include": [5, 600, 3]},
        {"exclude": range(0, 700, 2)},
        {"intercept": False},
        {"min_covariates": 20, "prune": True},
        {"alpha": 1, "max_covariates": 90},
    ],
    ids=str,
)
@pytest.mark.filterwarnings("ignore:min_covariates forced")
@pytest.mark.filterwarnings("ignore:most columns fit")  # weak signals do remain here
def test_with_options(monkeypatch, options):
    X, true, errors = data(1)
    assert_same(
        *both_routes(monkeypatch, gc.stepwise, X + 1, X[:, true].sum(1) + errors, **options)
    )


def test_few_passes_and_the_answer_of_lstsq(monkeypatch, passes):
    monkeypatch.setattr(stored, "LARGE", 0)
    X, true, errors = data(2, q=256, signals=7)
    y = X[:, true].sum(axis=1) + errors
    X[3, 0] = np.inf
    fit = gc.stepwise(X, y, exclude=[0])
    assert passes == [7]
    assert fit.indices.tolist() == plain.stepwise(X, y, exclude=[0])[0]


@pytest.mark.parametrize("order", "CF")
def test_rough_products_are_well_within_their_bound(order):
    X = np.asarray(np.random.default_rng(0).random((20_000, 256)) < 0.5, np.int8, order)
    source = standardise(stored.Dense(X), centre=True)
    units = source.take(np.arange(256))
    errors = np.abs(source.rough_products(units[:20]) - units[:20] @ units.T)
    assert errors.max() < source.rough_errors.min() / 2


@pytest.mark.parametrize("n_responses", [2, 30])
@pytest.mark.parametrize("options", [{}, {"include": [4], "prune": True}], ids=str)
def test_many_responses_share_passes(monkeypatch, passes, n_responses, options):
    X, true, _ = data(3, n=900, q=1500)
    rng = np.random.default_rng(0)
    Y = X[:, true] @ (rng.random((12, n_responses)) < 0.4) + rng.standard_normal((900, n_responses))
    monkeypatch.setattr(small, "_FEWEST_COLUMNS", np.inf)  # its passes cannot be counted
    alone = [gc.stepwise(X, y, **options) for y in Y.T]
    one_by_one = len(passes)
    passes.clear()
    monkeypatch.setattr(stored, "LARGE", 0)
    for pair in zip(gc.stepwise_many(X, Y, **options), alone, strict=True):
        assert_same(*pair)
    assert len(passes) < one_by_one / 2


def test_many_responses_with_another_loss_and_bad_input():
    X, y = plain.regression(0)
    Y = pd.DataFrame({"a": y, "b": X[:, 9] + y / 9})
    for fit, name in zip(gc.stepwise_many(X, Y, 0.05, loss="huber"), Y, strict=True):
        assert_same(fit, gc.stepwise(X, Y[name], 0.05, loss="huber"))
    with pytest.raises(ValueError, match=r"column 2 \('b'\) of Y: y is constant"):
        gc.stepwise_many(X, Y.assign(b=1))
    with pytest.raises(ValueError, match="one column for each response"):
        gc.stepwise_many(X, y)


def test_many_responses_take_under_a_quarter_of_the_room_of_x():
    X = np.random.default_rng(0).standard_normal((600, 20_000))
    Y = X[:, :120] + X[:, 120:240]
    gc.stepwise_many(X, Y[:, :2])
    tracemalloc.start()
    gc.stepwise_many(X, Y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < X.nbytes / 4


@pytest.mark.filterwarnings("ignore:most columns fit")  # where some signals stay masked
@pytest.mark.parametrize("seed", range(8))
def test_looking_ahead_among_screened_columns_finds_the_same_set(monkeypatch, seed):
    X, true, noise = data(seed, 300, 1500, 10)
    X += 2 * np.random.default_rng(seed).standard_normal((300, 1)) * (seed % 2)
    y = X[:, true] @ np.resize([1, -1], 10) + 1.5 * noise
    screened, exact = both_routes(monkeypatch, gc.stepwise, X, y, lookahead=True)
    assert set(screened.indices) == set(exact.indices) >= set(true)
    np.testing.assert_allclose(screened.rss[-1], plain.rss(X, y, screened.indices))
