"""The guard's warning on dependent rows, and the level once the rows are described."""

import warnings

import numpy as np
import pandas as pd
import pytest
from doors.inputs import CellsByGenes

import gausscov_core as gc
from benchmarks.dependence.levels import measure_level

NAMES_THE_OPTIONS = "--clusters, --kinship, --serial, --weights"


def dependent(seed=0, shuffled=True):
    rng = np.random.default_rng(seed)
    labels = rng.permutation(np.arange(160) // 4) if shuffled else np.arange(160) // 4
    table = rng.standard_normal((160, 301)) + 2 * rng.standard_normal((40, 301))[labels]
    return table[:, 1:], table[:, 0], labels


def notes_of(select, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        select(*arguments, **options)
    return " ".join(str(each.message) for each in caught)


@pytest.mark.parametrize("design", ["20 clusters", "AR(0.7)", "batches of unequal scale"])
def test_wrong_runs_warn_and_the_keyword_restores_the_level(design):
    found = measure_level((design, True, 30))
    assert found["false_without"] > 0.8
    assert found["wrong_runs_warned"] > 0.75
    assert found["false"] < 0.2
    assert found["power"] > found["power_if_known"] - 0.1


@pytest.mark.parametrize(
    "select",
    [
        gc.stepwise,
        gc.repeated_stepwise,
        gc.alternative_approximations,
        lambda X, y: gc.stepwise_many(X, y[:, None]),
        lambda X, y: gc.stepwise(X, y, loss="huber"),
        lambda X, y: gc.stepwise(X, y, null="permutation"),
        lambda X, y: gc.stepwise(X, y, prune=True),
        lambda X, y: gc.post_selection(X, y, range(300), 0.01, max_size=1),
        lambda X, y: gc.dependency_graph(X),
        gc.GaussianCovariateRegressor().fit,
    ],
)
def test_every_door_warns(select):
    X, y, _ = dependent()
    assert NAMES_THE_OPTIONS in notes_of(select, X, y)


def test_a_series_of_few_columns_warns():
    walks = np.random.default_rng(0).standard_normal((3000, 4)).cumsum(axis=0)
    assert "neighbouring rows" in notes_of(gc.stepwise, walks[:, 1:], walks[:, 0])
    assert not notes_of(gc.stepwise, walks[:, 1:], walks[:, 0], serial=True)


def test_the_grouping_of_cells_is_named():
    X, _, labels = dependent()
    ages = np.random.default_rng(1).uniform(20, 80, 40)[labels]
    obs = pd.DataFrame({"lane": np.arange(160) % 2, "donor": labels}).astype("category")
    cells = CellsByGenes(X, obs, pd.DataFrame(index=range(300)))
    cells.obs = obs
    assert "clusters='donor' (--clusters donor)" in notes_of(gc.stepwise, cells, ages)
    assert gc.stepwise(cells, ages, clusters="donor").names == []


def test_a_keyword_that_misses_the_dependence_is_doubted():
    X, y, _ = dependent()
    assert "even after whitening" in notes_of(gc.stepwise, X, y, clusters=np.arange(160) % 5)


def test_sorted_rows_and_smooth_true_columns_are_no_dependence():
    sorted_notes, smooth_notes = [], []
    for seed in range(50):
        rng = np.random.default_rng(seed)
        X = rng.standard_normal((200, 300))
        y = X[:, 0] + X[:, 1] + rng.standard_normal(200)
        order = np.argsort(y)
        sorted_notes.append(bool(notes_of(gc.stepwise, X[order], y[order])))
        X[:, 0] = np.sin(np.arange(200) / 9) + X[:, 0] / 2
        smooth_notes.append(bool(notes_of(gc.stepwise, X, 2 * X[:, 0] + rng.standard_normal(200))))
    assert sum(sorted_notes) <= 3 and sum(smooth_notes) <= 3
