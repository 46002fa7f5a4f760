"""Packed genotypes and large sparse matrices select as their dense copies do."""

import logging
import tracemalloc

import numpy as np
import plain
import pytest
import statsmodels.api as sm
from scipy import sparse

import gausscov_core as gc
from gausscov_core.candidates import stored
from gausscov_core.candidates.inputs import as_candidates
from gausscov_core.candidates.standardised import standardise
from gausscov_core.candidates.stored import Dense
from gausscov_core.plots.manhattan import scan
from gausscov_io.genotypes.packed import Packed
from gausscov_io.matrices.side_by_side import SideBySide

pytestmark = pytest.mark.filterwarnings("ignore::gausscov_core.FitWarning")


def assert_same(fit, other):
    assert (fit.indices.tolist(), fit.next_index) == (other.indices.tolist(), other.next_index)
    np.testing.assert_allclose(fit.p_values, other.p_values, rtol=1e-5)
    np.testing.assert_allclose(fit.coef, other.coef, rtol=1e-5)


def response(X, seed=0, signals=8):
    rng = np.random.default_rng(seed)
    true = X[:, rng.choice(np.flatnonzero(X.std(axis=0)), signals, replace=False)]
    return true @ (1 / true.std(axis=0)) + rng.standard_normal(len(X))


def study(seed, n, q):
    """With gaps, unused samples, copies and variants that do not vary."""
    G = plain.genotypes(seed, n, q, missing=0.03)
    G[:, 3], G[:, 5], G[:, 7], G[1:, 7] = G[:, 2], 2 - G[:, 4], np.nan, 1
    rows = np.flatnonzero(np.random.default_rng(seed).random(n) < 0.9)
    return Packed(plain.packed(G), rows, {}), plain.imputed(G[rows])


@pytest.mark.parametrize(("n", "q"), [(301, 40), (402, 1000), (1503, 300), (2100, 200)])
def test_packed_genotypes(n, q):
    X, dense = study(n, n, q)
    np.testing.assert_allclose(X.take(range(q)), dense.T)
    y = response(dense)
    assert_same(gc.stepwise(X, y, 0.3), gc.stepwise(dense, y, 0.3))


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"exclude": range(0, 300, 2), "intercept": False},
        {"lookahead": True},
        {"null": "permutation", "alpha": 0.05},
        {"loss": "huber"},
        {"loss": "logistic"},
        {"groups": np.arange(302) // 2},
    ],
    ids=lambda options: ",".join(options),
)
@pytest.mark.parametrize("kind", ["packed", "sparse"])
def test_options_and_adjustments(monkeypatch, kind, options):
    X, dense = study(0, 400, 300)
    extra = np.random.default_rng(1).normal(50, 10, (len(dense), 2))
    both, y = np.hstack([dense, extra]), response(dense, signals=3) + extra[:, 0] / 10
    y = 1.0 * (y > np.median(y)) if options.get("loss") == "logistic" else y
    expected = gc.stepwise(both, y, include=[300, 301], **options)
    if kind == "sparse":
        monkeypatch.setattr(stored, "LARGE", dense.size // 4)
        X = as_candidates(sparse.csr_array(dense))
    assert_same(
        gc.stepwise(SideBySide([X, Dense(extra)]), y, include=[300, 301], **options), expected
    )


def test_few_passes_also_for_many_traits(caplog):
    X, dense = study(1, 1500, 2000)
    Y = np.column_stack([response(dense, seed, signals=20) for seed in range(4)])
    with caplog.at_level(logging.INFO, "gausscov.passes"):
        fits = gc.stepwise_many(X, Y)
    assert 0 < sum(record.args == (0,) for record in caplog.records) <= 6
    for fit, y in zip(fits, Y.T, strict=True):
        assert len(fit.indices) >= 20
        assert_same(fit, gc.stepwise(dense, y))
    ours, theirs = (gc.stand_ins(fits[0], each, Y[:, 0]) for each in (X, dense))
    assert [s.indices.tolist() for s in ours] == [s.indices.tolist() for s in theirs]


def test_rough_products_of_many_samples_are_within_their_bound():
    G = plain.genotypes(0, 60_000, 24, missing=0.01)
    source = standardise(Packed(plain.packed(G), np.arange(len(G)), {}), centre=True)
    units = source.take(np.arange(24))
    assert (
        np.abs(source.rough_products(units) - units @ units.T).max() < source.rough_errors.min() / 2
    )


def test_the_scan_agrees_with_statsmodels():
    X, dense = study(2, 200, 12)
    y = response(dense, signals=2)
    heights = scan(gc.stepwise(X, y, include=[0]), X, y)
    for j in (1, 2, 11):
        p_value = sm.OLS(y, sm.add_constant(dense[:, [0, j]])).fit().pvalues[-1]
        assert heights[j] == pytest.approx(-np.log10(p_value))
    assert heights[[0, 7]].tolist() == [0, 0]


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "unsorted"])
@pytest.mark.parametrize("dtype", [np.float32, np.int16])
def test_large_sparse_matrices(monkeypatch, form, dtype):
    rng = np.random.default_rng(0)
    dense = (rng.poisson(3, (900, 600)) * (rng.random((900, 600)) < 0.2)).astype(dtype)
    dense[:, 1], dense[:, 2], dense[:, 3] = 0, 7, dense[:, 3] + 9000
    y = response(dense.astype(float)) + dense[:, 3]
    expected, X = gc.stepwise(dense, y, 0.3), sparse.csr_array(dense)
    X = (
        sparse.csr_array(dense[:, ::-1])[:, np.arange(600)[::-1]]
        if form == "unsorted"
        else X.asformat(form)
    )
    before = X.data.copy()
    monkeypatch.setattr(stored, "LARGE", 1000)
    assert_same(gc.stepwise(X, y, 0.3), expected)
    np.testing.assert_array_equal(X.data, before)


def test_a_large_sparse_matrix_is_not_copied_and_its_gaps_are_named():
    rng = np.random.default_rng(0)
    X = sparse.csr_array(sparse.random(20_000, 2000, 0.06, "csr", np.float32, rng))
    y = X[:, :4].sum(axis=1) + np.random.default_rng(0).standard_normal(20_000) / 10
    gc.stepwise(X, y, max_covariates=2)
    tracemalloc.start()
    fit = gc.stepwise(X, y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert sorted(fit.indices) == [0, 1, 2, 3]
    assert peak < X.data.nbytes + X.indices.nbytes
    X.data[0] = np.nan
    with pytest.raises(ValueError, match=f"NaN or infinity in column {X.indices[0] + 1} "):
        gc.stepwise(X, y)
