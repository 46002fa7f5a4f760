import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from gausscov_io.base.writing import atomic_path, csv_text
from gausscov_study.claims import rules
from gausscov_study.claims.catalogue import Cell, claims_of, load_tables
from gausscov_study.claims.choices import load_audit
from gausscov_study.claims.measurements import Measured
from gausscov_study.claims.verdicts import judge
from gausscov_study.errors import InputError
from gausscov_study.report.latex import escaped
from gausscov_study.report.tables import markdown
from gausscov_study.storage.catalogue import replication_experiments
from gausscov_study.storage.paths import CONFIG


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


def test_a_claim_that_would_pass_with_an_error_of_a_quarter_is_loose():
    measured = Measured({"e/c/k": list(np.linspace(80, 120, 50))})
    outcomes = [
        judge(Cell("id", "paper", "1", "", text, "draw", "e/c/k"), measured)
        for text in ("90", "100")
    ]
    assert [(each.accepted, each.is_loose) for each in outcomes] == [
        ((80, 120), True),
        ((80, 120), False),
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
    judged |= {"cross_validation"}  # a second reading, as `empty_as_zero` is
    assert load_audit().experiments == judged - {""}
    assert judged - {""} == {name for name, spec in experiments.items() if not spec.parent}


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("claims/comparison", "order7/loose.rss", "order7/free.rss", "is a fitted reading"),
        (
            "claims/stepwise",
            "spoilt.huber.wrong,",
            "spoilt.huber.wrong_side,",
            "is a fitted reading",
        ),
        ("claims/modelfree", "printed: 2 7}", "printed: 2 7, corrected: 3 7}", "say in `because`"),
        ("choices", " colon, f_test", " f_test", "has no audit of colon"),
    ],
)
def test_the_catalogue_lets_only_the_text_decide(tmp_path, file, old, new, message):
    path = shutil.copytree(CONFIG, tmp_path / "config") / f"{file}.yaml"
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        load_tables(tmp_path / "config")


def test_a_draw_outside_all_runs_differs_or_says_so():
    def outcome(n_runs):
        runs = list(np.resize([8.0, 9.0, 10.0], n_runs))
        return judge(Cell("id", "paper", "1", "", "11", "draw", "e/c/k"), Measured({"e/c/k": runs}))

    assert outcome(39).verdict == "differs"
    assert (outcome(20).verdict, outcome(20).is_beyond_runs) == ("consistent", True)
    assert "lies outside all 20 of our runs" in outcome(20).note


def test_a_part_of_a_total_is_judged_by_what_it_leaves_out():
    assert verdict("draw", "15", np.zeros(40), out_of=17) == "differs"
    assert verdict("draw", "15", np.arange(40) % 4, out_of=17) == "consistent"


def test_a_row_of_frequencies_is_judged_whole():
    """Each cell is within three standard errors, but the row is tilted."""
    counts = np.arange(4000) % 4
    measured = Measured({"e/c/count": list(counts), "e/c/is0": list(1.0 * (counts == 0))})
    cell = Cell("id", "paper", "1", "", "0.36", "mean", "e/c/is0", replications=100)
    rows = [(), ("0.36", "0.22", "0.21", "0.21"), ("0.36", "0.36", "0.14", "0.14")]
    verdicts = [judge(replace(cell, frequencies=row), measured).verdict for row in rows]
    assert verdicts == ["consistent", "consistent", "differs"]
    theirs, ours = (36, 22, 21, 21), (1000,) * 4
    expected = stats.chi2_contingency([theirs, ours]).pvalue
    assert rules.chance_of_frequencies(theirs, ours) == pytest.approx(expected, abs=0.01)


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
