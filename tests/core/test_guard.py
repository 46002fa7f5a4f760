"""The guard at every door, its remedies, and a few seeded cells of the calibration table."""

import json
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import sparse, stats

import gausscov_core as gc
import gausscov_io
from benchmarks.calibration.cells import measure_cell
from gausscov_core.guard.shape import irregularity
from gausscov_study.datasets import preparation

quiet = pytest.mark.filterwarnings("ignore::gausscov_core.FitWarning")


def skewed(n=60, q=300, seed=0):
    """Pure noise, in which one extreme value of y meets one of a column."""
    rng = np.random.default_rng(seed)
    X, y = np.exp(1.5 * rng.standard_normal((n, q))), rng.lognormal(size=n)
    y[3], X[3, 1] = 40, 300
    return X, y


def caught_by(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = call()
    return result, [str(each.message) for each in caught if each.category is gc.FitWarning]


@pytest.mark.parametrize(
    ("door", "kind"),
    [
        ("stepwise", "log-normal"),
        ("stepwise", "wild row"),
        ("repeated", "counts"),
        ("ProPre1", "rare variants"),
        ("post_selection", "log-normal"),
        ("Huber", "rare variants"),
        ("logistic", "few cases"),
        ("graph", "log-normal"),
    ],
)
def test_a_cell_beside_true_signals(door, kind):
    cell = measure_cell(door, kind, has_signals=True, runs=50)
    assert cell["false"] > 0.25
    assert cell["silent"] <= 0.12 and cell["false_with_remedy"] <= 0.16


@pytest.mark.parametrize("door", ["stepwise", "Huber", "graph"])
def test_gaussian_data_are_left_in_peace(door):
    cell = measure_cell(door, "Gaussian", has_signals=True, runs=50)
    assert cell["warned"] <= 0.02 and cell["power_with_remedy"] >= cell["power"] - 0.05


DOORS = {
    "stepwise": (gc.stepwise, "null='permutation' (--null permutation)"),
    "repeated": (gc.repeated_stepwise, "null='permutation'"),
    "alternatives": (gc.alternative_approximations, "null='permutation'"),
    "many": (lambda X, y, **k: gc.stepwise_many(X, np.c_[y, y], **k), "null='permutation'"),
    "sparse": (lambda X, y, **k: gc.stepwise(sparse.csr_array(X), y, **k), "null='permutation'"),
    "groups": (partial(gc.stepwise, groups=np.arange(300) // 2), "null='permutation'"),
    "prune": (partial(gc.stepwise, prune=True), "permutation) without prune"),
    "lookahead": (partial(gc.stepwise, lookahead=True), "without lookahead"),
    "pool_size": (partial(gc.stepwise, pool_size=400), "normal_scores(X)"),
    "subsets": (
        lambda X, y, **k: gc.all_subsets(X[:, :14] + 500 * np.eye(60, 14, -2), y, **k),
        "normal_scores(X)",
    ),
    "ProPre2": (partial(gc.preconditioned_stepwise, confirm=True), "normal_scores(X)"),
    "boosting": (partial(gc.boosted_leave_one_out, max_rounds=1), "normal_scores(X)"),
    "post_selection": (partial(gc.post_selection, columns=[0, 1]), "normal_scores(X)"),
    "Huber": (partial(gc.stepwise, loss="huber"), "null='permutation'"),
    "graph": (lambda X, y, **k: gc.dependency_graph(X, **k), "null='permutation'"),
    "regressor": (
        lambda X, y, **k: gc.GaussianCovariateRegressor(n_approximations=3, **k).fit(X, y).fit_,
        "null=",
    ),
    "selector": (lambda X, y, **k: gc.GaussianCovariateSelector(**k).fit(X, y).fits_, "null="),
}


@pytest.mark.parametrize("name", DOORS)
def test_every_door_gives_the_same_without_the_guard_and_no_warning(name):
    door, _ = DOORS[name]
    guarded, _ = caught_by(lambda: door(*skewed()))
    unguarded, messages = caught_by(lambda: door(*skewed(), guard=False))
    assert messages == []
    if not isinstance(guarded, list):
        guarded, unguarded = [guarded], [unguarded]
    for one, other in zip(guarded, unguarded, strict=True):
        public = [name for name in vars(one) if name[0] != "_" and name != "notes"]
        for name in public:
            np.testing.assert_equal(getattr(one, name), getattr(other, name))
        assert public and other.notes == ()


def test_guard_must_be_true_or_false():
    for door, _ in DOORS.values():
        with pytest.raises((TypeError, ValueError), match="guard"):
            door(*skewed(), guard="no")


def test_the_commands_and_a_study_go_without_the_guard(gausscov, without_snakemake):
    X, y = skewed(q=100)
    pd.DataFrame(X).add_prefix("g").assign(y=y).to_csv("t.csv", index=False)
    for command in (["select", "t.csv", "--target", "y", "--json"], ["graph", "t.csv"]):
        _, guarded, _ = gausscov(*command)
        code, out, err = gausscov(*command, "--no-guard")
        assert (code, "may be noise" in out + err) == (0, False)
        if "--json" in command:
            assert json.loads(out)["covariates"] == json.loads(guarded)["covariates"] != []
        else:
            assert out == guarded
    design = "{design: noise, parameters: {kind: skewed}}"
    methods = ", ".join(
        f"{{method: {name}, parameters: {{guard: false}}}}"
        for name in ("gaussian", "preconditioned")
    )
    Path("s.yaml").write_text(f"replicates: 4\nmethods: [{methods}]\ndesigns: [{design}]\n")
    assert gausscov("compare", "s.yaml", "--out", "s")[0] == 0
    assert "may be noise" not in Path("s/report.html").read_text()


def test_a_failure_of_the_fit_itself_is_reported_without_the_guard():
    X = np.random.default_rng(0).standard_normal((40, 5))
    with pytest.warns(gc.FitWarning, match="separated"):
        gc.stepwise(X, X[:, 0] > 0, loss="kl", guard=False)


@pytest.mark.parametrize("name", DOORS)
def test_every_door_warns_once_keeps_the_note_and_names_its_remedy(name):
    door, remedy = DOORS[name]
    result, messages = caught_by(lambda: door(*skewed()))
    (message,) = messages
    assert "may be noise" in message and remedy in message
    assert message in (result[-1] if isinstance(result, list) else result).notes


def test_the_commands_the_saved_model_and_a_study_pass_the_warning_on(gausscov, without_snakemake):
    X, y = skewed(q=100)
    pd.DataFrame(X).add_prefix("g").assign(y=y).to_csv("t.csv", index=False)
    _, out, err = gausscov("select", "t.csv", "--target", "y", "--json", "--save", "m.json")
    (note,) = json.loads(out)["notes"]
    assert err.count(note) == 1 and gausscov_io.load_model("m.json").notes == [note]
    assert gausscov("predict", "m.json", "t.csv")[2].count(note) == 1
    assert gausscov("graph", "t.csv")[2].count("--null permutation") == 1
    code, out, err = gausscov("graph", "t.csv", "--null", "permutation")
    assert (code, out.count("\n"), "noise" in err) == (0, 1, False)
    design = "{design: noise, parameters: {kind: skewed}}"
    Path("s.yaml").write_text(f"replicates: 4\nmethods: [gaussian]\ndesigns: [{design}]\n")
    assert gausscov("compare", "s.yaml", "--out", "s")[0] == 0
    assert "--null permutation" in Path("s/report.html").read_text()


def test_a_clear_signal_and_an_exact_fit_are_no_cause():
    X, _ = skewed(n=200)
    noise = np.random.default_rng(1).standard_normal(200)
    assert gc.stepwise(X, X[:, 5] + noise).notes == ()
    exact = gc.stepwise(X, X[:, :6].sum(axis=1))
    assert (exact.stop_reason, exact.notes) == ("exact_fit", ())


def test_a_wild_row_is_named_unless_the_selection_stands_without_it():
    rng = np.random.default_rng(0)
    X = rng.standard_normal((100, 200))
    X[6] *= 12
    y = 3 * X[:, 0] + rng.standard_normal(100)
    assert gc.stepwise(X, y).notes == ()
    y[6] = 60
    for null in ("gaussian", "permutation"):
        with pytest.warns(gc.FitWarning, match="row 7 of the data is extreme"):
            gc.stepwise(X, y, 0.05, null=null)


def test_a_separation_by_chance_is_called_so_and_its_remedy_selects_nothing():
    rng = np.random.default_rng(0)
    X, y = rng.standard_normal((30, 2000)), 1.0 * (np.arange(30) < 2)
    fit, messages = caught_by(lambda: gc.stepwise(X, y, 0.05, loss="logistic"))
    assert fit.stop_reason == "separation" and "is no finding" in messages[-1]
    assert gc.stepwise(X, y, 0.05, loss="logistic", null="permutation").names == []


def test_fdr_warns_of_close_stand_ins():
    X = np.random.default_rng(0).standard_normal((100, 51))
    y = X[:, 3] + X[:, 50]
    assert gc.stepwise(X[:, :50], y, fdr=0.1).notes == ()
    X[:, 9] = X[:, 3] + X[:, 9]
    with pytest.warns(gc.FitWarning, match="far above fdr.*stand_ins"):
        gc.stepwise(X[:, :50], y, fdr=0.1)


def test_a_permutation_p_value_of_scores_is_that_of_statsmodels():
    rng = np.random.default_rng(0)
    X = rng.lognormal(size=(60, 8))
    y = 1.0 * (np.log(X[:, 0] * X[:, 3] ** 0.4) + rng.logistic(size=60) > 0)
    fit = gc.stepwise(X, y, 0.999, 1, 2, include=[0], loss="kl", null="permutation")
    given = sm.add_constant(X[:, 0])
    scores = sm.Logit(y, given).fit(disp=False).resid_response

    def correlations(vectors):
        both = np.column_stack([vectors, X[:, 1:]])
        partial = np.corrcoef(sm.OLS(both, given).fit().resid, rowvar=False)
        return np.abs(partial[:-7, -7:])

    shuffled = rng.permuted(np.tile(scores, (1000, 1)), axis=1).T
    expected = np.mean(correlations(shuffled).max(axis=1) >= correlations(scores).max())
    assert fit.indices[1] == 1 + correlations(scores).argmax()
    assert fit.p_values[1] == pytest.approx(expected, abs=0.06)


def test_irregularity_is_skewness_or_kurtosis_over_its_limit():
    rows = np.random.default_rng(0).standard_gamma([[1], [5], [90]], (3, 100))
    limits = 2.5 * np.sqrt([6 / 100, 24 / 100])
    expected = np.maximum(abs(stats.skew(rows, 1)) / limits[0], stats.kurtosis(rows, 1) / limits[1])
    np.testing.assert_allclose(irregularity(rows), expected)


HARD = {
    "shifted": lambda X: X + 1e9,
    "huge": lambda X: X * 1e170,
    "tiny": lambda X: X * 1e-170,
    "duplicates": lambda X: np.hstack([X, X[:, :4]]),
    "constants": lambda X: np.hstack([X, np.full((len(X), 2), 7.0), np.zeros((len(X), 2))]),
}
PERMUTED = {"null": "permutation"}
OPTIONS = [
    *({}, PERMUTED, {"lookahead": True}, {"fdr": 0.01}, {"prune": True}, PERMUTED | {"nu": 2}),
    *(null | {"loss": loss} for loss in ("huber", "kl", "logistic") for null in ({}, PERMUTED)),
    PERMUTED | {"loss": "l1"},
]


@quiet
@pytest.mark.parametrize("is_grouped", [False, True])
@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("change", HARD)
def test_every_option_bears_hard_input(change, options, is_grouped):
    rng = np.random.default_rng(0)
    X = rng.standard_normal((120, 12)).round(3)
    y = 1.5 * X[:, 2] - X[:, 7] + rng.logistic(size=120) / 2
    y = 1.0 * (y > 0) if options.get("loss") in ("kl", "logistic") else y
    fits = []
    for each in (X, HARD[change](X)):
        groups = np.arange(each.shape[1]) // 2 if is_grouped else None
        fits.append(gc.stepwise(each, y, groups=groups, max_covariates=2, **options))
    assert {2, 7} <= set(fits[0].indices) and fits[1].names == fits[0].names
    np.testing.assert_allclose(fits[1].rss, fits[0].rss, rtol=1e-3)


@quiet
@pytest.mark.parametrize("change", HARD)
def test_the_guard_and_the_graphs_remedy_bear_hard_input(change):
    X, y = skewed(q=40)
    X[:, 9] = X[:, 8] ** 2
    assert "may be noise" in gc.stepwise(HARD[change](X), y).notes[0]
    edges = gc.dependency_graph(HARD[change](X), null="permutation").edges
    assert [edge for edge in edges.tolist() if edge[1] < 40] == [[8, 9]]


def test_the_least_squares_selections_of_the_papers_on_leukemia_are_quiet(
    mirror, monkeypatch, tmp_path
):
    monkeypatch.setenv("GAUSSCOV_DATA_MIRROR", str(mirror))
    data = preparation.build("leukemia", tmp_path)[0]
    fits = [gc.stepwise(data.X, data.y, 0.05)]
    fits += [*gc.repeated_stepwise(data.X, data.y), gc.preconditioned_stepwise(data.X, data.y)]
    assert {fit.notes for fit in fits} == {()}
    # The rows come in runs of one class, but the genes that nu = 3 admits pass as a series too.
    assert gc.stepwise(data.X, data.y, 0.05, 3).notes == ()
    assert {gc.stepwise(data.X, data.y, seed=seed).notes for seed in range(10)} == {()}
