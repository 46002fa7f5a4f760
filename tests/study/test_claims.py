from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from gausscov_io.base.writing import atomic_path, csv_text
from gausscov_study.claims import rules
from gausscov_study.claims.catalogue import Cell, claims_of, load_tables
from gausscov_study.claims.measurements import Measured
from gausscov_study.claims.verdicts import judge
from gausscov_study.report.latex import escaped
from gausscov_study.report.tables import markdown
from gausscov_study.workflow.planning import replication_experiments


def verdict(kind, printed, values, reduced=None, **fields):
    cell = replace(Cell("id", "paper", "1", "", printed, kind, "e/c/k"), **fields)
    return judge(cell, Measured({"e/c/k": list(values)}, reduced=reduced or {})).verdict


@pytest.mark.parametrize(
    ("printed", "computed", "agrees"),
    [
        ("8.58e-4", 8.577e-4, True),
        ("8.57e-4", 8.577e-4, True),
        ("8.56e-4", 8.577e-4, False),
        ("8.59e-4", 8.577e-4, False),
        ("0.0000", 1e-18, True),
        ("0.10", 0.114, False),
        ("-0.0258", -0.02587, True),
        ("-0.0258", -0.02572, False),
        ("1634", 1635.0, False),
        ("1635", 1634.0, False),
        ("2.8%", 0.0284, True),
        ("2 7", "3 7", False),
        ("264", "separation", False),
    ],
)
def test_exact(printed, computed, agrees):
    assert verdict("exact", printed, [computed]) == ("reproduced" if agrees else "differs")


def test_mean_counts_both_sides_replications():
    runs = np.tile([-1.5, 1.5], 500)
    assert verdict("mean", "0.400", runs, replications=100) == "consistent"
    assert verdict("mean", "0.400", runs, replications=1000) == "differs"
    assert verdict("mean", "0.02", np.zeros(50)) == "consistent"
    assert verdict("mean", "0.50", np.zeros(50)) == "differs"
    assert verdict("mean", "0.32", np.full(50, 1 / 3)) == "consistent"


def test_too_few_runs_are_no_free_pass():
    assert verdict("mean", "0.0", [-1, 1] * 15) == "inconclusive"
    assert verdict("mean", "9.0", [-1, 1] * 15) == "differs"
    assert verdict("draw", "0", [-1, 1]) == "inconclusive"
    assert verdict("exact", "1", [1.0], reduced={"e": "3 nodes"}) == "inconclusive"


@pytest.mark.parametrize(("runs", "level"), [(10, 0.99), (39, 0.95), (399, 0.99)])
def test_prediction_intervals_cover(runs, level):
    samples = np.random.default_rng(0).normal(100, 5, (4000, runs + 1))
    bounds = np.array([rules.prediction_interval(sample[1:]) for sample in samples])
    covered = (bounds[:, 0] <= samples[:, 0]) & (samples[:, 0] <= bounds[:, 1])
    assert covered.mean() == pytest.approx(level, abs=0.6 * (1 - level))
    assert bounds[0, 2] == pytest.approx(level)


def test_positive_runs_never_accept_zero():
    runs = [3, 16, 40, 44, 71, 30, 9, 50, 41, 25]
    assert verdict("draw", "0", runs) == "differs"
    assert verdict("draw", "0", [0, *runs]) == "consistent"


def test_an_interval_from_resampled_sets_covers_a_new_set():
    rng, covered = np.random.default_rng(0), []
    for _ in range(400):
        fits = rng.lognormal(3, 0.5, 20)
        subsets = fits[rng.random((400, 15)).argsort()[:, :5]]
        lower, upper, _ = rules.resampled_interval(subsets.sum(axis=1), 15, 5)
        covered.append(lower <= fits[15:].sum() <= upper)
    assert np.mean(covered) > 0.9


def test_a_list_is_judged_as_a_whole():
    runs = np.tile(np.arange(20.0), 5)
    assert verdict("draw", "18", runs, listed=("18", "3", "9", "12", "7")) == "consistent"
    assert verdict("draw", "18", runs, listed=("18", "17", "19", "16", "18")) == "differs"
    printed, ours = np.random.default_rng(0).random(5) / 2, np.random.default_rng(1).random(60)
    expected = stats.ks_2samp(printed, ours, method="exact").pvalue
    assert rules.chance_of_list(tuple(printed), tuple(ours)) == pytest.approx(expected, abs=0.01)


def test_a_claim_that_would_pass_at_half_or_twice_is_loose():
    measured = Measured({"e/c/k": list(np.linspace(8, 21, 50))})
    outcomes = [
        judge(Cell("id", "paper", "1", "", text, "draw", "e/c/k"), measured)
        for text in ("10", "14")
    ]
    assert [(each.accepted, each.is_loose) for each in outcomes] == [
        ((8, 21), True),
        ((8, 21), False),
    ]


def test_an_erratum_is_checked_in_turn():
    assert verdict("exact", "0.0254", [0.2536], corrected="0.254") == "erratum"
    assert verdict("exact", "0.0254", [0.3], corrected="0.254") == "differs"
    assert verdict("timing", "5 h", [0.3]) == "shown"
    assert verdict("exact", "1", [1.0], measure="e/c/other") == "not_run"


def test_every_cell_is_unique_and_names_a_case():
    tables, experiments = load_tables(), replication_experiments("paper", {})
    cells = [cell for table in tables for cell in table.cells]
    assert len({cell.id for cell in cells}) == len(cells)
    for cell in filter(lambda cell: cell.measure, cells):
        experiment, case, _ = cell.measure.split("/")
        assert case in experiments[experiment].cases
    assert all(claim.measure or claim.kind == "quoted" for claim in claims_of(tables))
    judged = {cell.experiment for cell in cells} | {"empty_as_zero"}
    assert judged - {""} == {name for name, spec in experiments.items() if not spec.parent}


def test_text_stays_text():
    assert csv_text(pd.DataFrame({"=a": ["@b", "-1.5"], "n": [-1, 2]})) == "'=a,n\n'@b,-1\n-1.5,2\n"
    assert r"\textbackslash{}input\{x\} 5\%" in escaped(r"\input{x} 5%")
    assert r"a\|b\*\<i\>" in markdown([["a|b*<i>"]])


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "result"
    path.write_text("old")
    with pytest.raises(KeyError), atomic_path(path) as temporary:
        temporary.write_text("half")
        raise KeyError
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]
