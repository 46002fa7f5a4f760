from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import Lasso
from sklearn.metrics import f1_score

from gausscov_study.compare import draws, fitting, scores
from gausscov_study.compare.summary import summary_table
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.hastie import Hastie
from gausscov_study.designs.regression import Linear, Noise
from gausscov_study.designs.sample import Sample, checked_sample, column_indices
from gausscov_study.experiments.trial import Trial
from gausscov_study.methods.base import Selection
from gausscov_study.methods.best_subset import ValidatedAbess
from gausscov_study.methods.forward_validated import ValidatedForward
from gausscov_study.methods.relaxed_lasso import RelaxedLasso, ValidatedLasso

X, Y = np.random.default_rng(0).standard_normal((20, 4)), np.arange(20.0)


def scored(result, sample, monkeypatch):
    method = type("Fixed", (), {"select": lambda self, X, y, rng: result})()
    monkeypatch.setattr(fitting.components, "method_of", lambda entry: method)
    record = fitting.fit({}, sample, Trial(0, "study", "case", 0, Path()), is_graph=False)
    return scores.of(fitting.selection_in(record), sample)


@pytest.mark.parametrize(
    "given",
    [[1, 3], {3, 1}, np.array([1.0, 3.0]), [False, True, False, True], pd.Series([0, 1, 0, 1]) > 0],
)
def test_true_columns_as_indices_or_mask(given):
    assert sorted(checked_sample((X, Y, given)).support) == [1, 3]


@pytest.mark.parametrize(
    "given", [[True, False], [0, 1, 0, 1], [4], [-1], [0.5], ["a"], [[0, 1]], None, 2, {"a": 1}]
)
def test_anything_else_is_refused(given):
    with pytest.raises(ValueError, match="from 0 to 3, or 4 Booleans"):
        column_indices(given, 4, "it")


@pytest.mark.parametrize(
    ("drawn", "message"),
    [
        (X, "draw must return"),
        ({"X": X, "y": Y, "truth": [0]}, "draw must return"),
        ((X, Y[1:]), "y has 19 values"),
        ((X * np.nan, Y), "finite"),
        ((X, Y, [0], X), "X_test and y_test"),
        ((X, Y, [0], X[:, :3], Y), "X_test has 3 columns"),
        ({"X": X, "y": Y, "coefficients": [1]}, "each of the 4"),
        ({"X": X, "y": Y, "covariance": np.eye(3)}, "4 rows"),
    ],
)
def test_what_a_design_returns_is_checked(drawn, message):
    with pytest.raises(ValueError, match=message):
        checked_sample(drawn)


@pytest.mark.parametrize(
    ("result", "message"),
    [
        (Selection([0, 1], np.ones(1)), "coef has 1 values for 2"),
        ({"columns": [0]}, "has the key selected"),
        ({"selected": [0], "scores": [1, 2]}, "scores must have one value"),
        ({"selected": [0], "lower": np.zeros(4)}, "both be given"),
        ({"selected": [0], "lower": [0], "upper": [1]}, "each of the 4 columns needs an interval"),
        ({"selected": [0], "lower": np.ones(4), "upper": np.zeros(4)}, "lower at most upper"),
    ],
)
def test_what_a_method_returns_is_checked(result, message, monkeypatch):
    with pytest.raises(ValueError, match=message):
        scored(result, Sample(X, Y), monkeypatch)


def test_intervals_are_scored_apart_for_the_true_columns(monkeypatch):
    result = {"selected": [0], "lower": [0, 0, -1, 1], "upper": [2, 1, 1, 5]}
    found = scored(result, Sample(X, Y, coefficients=np.array([1, 2, 0, 0.0])), monkeypatch)
    keys = ["active_cover", "active_length", "inactive_cover", "inactive_length"]
    assert [found[key] for key in keys] == [0.5, 1.5, 0.5, 3]


def test_neighbours_and_f1(monkeypatch):
    columns = np.random.default_rng(0).standard_normal((5000, 6))
    columns[:, 1] = columns[:, 0] + 0.9 * columns[:, 1]  # r² = 0.55
    columns[:, 3] = columns[:, 2] + 1.1 * columns[:, 3]  # r² = 0.45
    found = scored([1, 3, 4, 5], Sample(columns, columns[:, 0], np.array([0, 2, 4])), monkeypatch)
    assert [found[key] for key in ("fdr", "fdr_near")] == [3 / 4, 2 / 4]
    assert [found[key] for key in ("power", "power_near")] == [1 / 3, 2 / 3]
    assert found["f1"] == pytest.approx(f1_score([1, 0, 1, 0, 1, 0], [0, 1, 0, 1, 1, 1]))


def test_relative_scores_agree_with_new_rows(monkeypatch):
    sample = Hastie(n=200_000, rho=0.7, pattern=3, snr=2).draw(np.random.default_rng(0))
    found = scored(Selection([0, 2], np.array([9.0, 8.0]), 3.0), sample, monkeypatch)
    signal, predicted = sample.X @ sample.coefficients, 3 + sample.X[:, [0, 2]] @ [9, 8]
    noise = np.var(sample.y - signal)
    assert signal.var() / noise == pytest.approx(2, rel=0.02)
    risk = np.mean((signal - predicted) ** 2) / signal.var()
    assert found["relative_risk"] == pytest.approx(risk, rel=0.02)
    error = np.mean((sample.y - predicted) ** 2) / noise
    assert found["relative_test_error"] == pytest.approx(error, rel=0.02)


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        (1, [1, 0, 0, 1, 0, 0, 1]),
        (2, [1, 1, 1, 0, 0, 0, 0]),
        (3, [10, 5.25, 0.5, 0, 0, 0, 0]),
        (5, [1, 1, 1, 0.5, 0.25, 0.125, 0.0625]),
    ],
)
def test_hasties_patterns(pattern, expected):
    sample = Hastie(q=7, signals=3, pattern=pattern).draw(np.random.default_rng(0))
    assert sample.coefficients.tolist() == expected


@pytest.mark.parametrize("correlation", ["independent", "ar", "blocks", "equal"])
def test_linear_designs_know_their_covariance(correlation):
    sample = Linear(20_000, 6, 2, 1, correlation, block_size=3).draw(np.random.default_rng(0))
    np.testing.assert_allclose(np.cov(sample.X.T), sample.covariance_matrix(), atol=0.04)


@pytest.mark.parametrize("kind", ["gaussian", "skewed", "rare"])
def test_noise_designs_have_no_signal(kind):
    sample = Noise(20_000, 3, kind).draw(np.random.default_rng(0))
    assert not len(sample.support)
    assert np.abs(np.corrcoef(sample.y, sample.X.T)[0, 1:]).max() < 0.03
    assert kind != "rare" or sample.y.mean() == 0.1


def test_validated_methods_agree_with_plain_versions():
    sample = Hastie(q=6, signals=3, snr=3).draw(np.random.default_rng(1))
    X, y, held = sample.X, sample.y, (sample.X_validation, sample.y_validation)

    def error(slopes):
        return np.mean((held[1] - held[0] @ slopes) ** 2)

    def tuned(method):
        selection, slopes = method(intercept=False).select(X, y, None, held), np.zeros(6)
        slopes[selection.indices] = selection.coef
        assert selection.intercept == 0
        return error(slopes)

    def fitted(columns):
        slopes = np.zeros(6)
        slopes[columns] = np.linalg.lstsq(X[:, columns], y)[0]
        return slopes

    order = []
    while rest := [j for j in range(6) if j not in order]:
        order.append(min(rest, key=lambda j: np.sum((y - X @ fitted([*order, j])) ** 2)))
    forward = min(error(fitted(order[:k])) for k in range(1, 7))
    assert tuned(ValidatedForward) == pytest.approx(forward)
    assert tuned(ValidatedAbess) == pytest.approx(forward, rel=0.02)
    lassos = [Lasso(a, fit_intercept=False).fit(X, y).coef_ for a in np.geomspace(1, 1e-3, 60)]
    assert tuned(ValidatedLasso) == pytest.approx(min(map(error, lassos)), rel=0.01)
    blends = [g * b + (1 - g) * fitted(b != 0) for b in lassos for g in np.linspace(0, 1, 10)]
    assert tuned(RelaxedLasso) == pytest.approx(min(map(error, blends)), rel=0.01)
    with pytest.raises(ValueError, match="needs a design with a validation set"):
        ValidatedLasso().select(X, y, None)


def test_standard_errors_of_cross_validation_match_the_spread_over_datasets():
    """Least squares on one column or on another, which are equally good."""
    differences, errors = [], []
    for seed in range(60):
        rng = np.random.default_rng(seed)
        columns = rng.standard_normal((60, 2))
        dataset = Dataset(columns, columns.sum(axis=1) + rng.standard_normal(60), ["a", "b"])
        rows = []
        for replicate in range(15):
            sample = draws.draw(Trial(seed, "study", "d", replicate, Path()), {}, 5, dataset)
            place = {"design": "d", "replicate": replicate, "status": "ok"}
            rows += [
                place | {"method": j} | scores._prediction(Selection(np.array([j])), sample)
                for j in range(2)
            ]
        summary = summary_table(pd.DataFrame(rows), ["test_error"])
        differences.append(summary["mean"].diff().iloc[1])
        errors.append(summary.paired_standard_error.max())
    assert np.mean(errors) == pytest.approx(np.std(differences), rel=0.2)
