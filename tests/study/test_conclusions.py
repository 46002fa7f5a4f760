"""Margins, checks and marks."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from gausscov_study.claims import checks
from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.checks import Case, Check, check_of, is_picked
from gausscov_study.claims.conclusions import Conclusion, Scope, conclusions_of
from gausscov_study.claims.measurements import Measured
from gausscov_study.storage.paths import PACKAGES, REFERENCE


@pytest.fixture(scope="module")
def run():
    return Assessment(Measured.load(REFERENCE))


def by_id(conclusions):
    return {each.id: each for each in conclusions}


def compared(ours, rival, **entry):
    table = {"name": "", "ours": "e/c/ours", "at_most": "e/c/rival"}
    measured = Measured({"e/c/ours": list(ours), "e/c/rival": list(rival)})
    return check_of({"text": "", "tables": [table], **entry}, {}, measured).cases[0]


@pytest.mark.parametrize(
    ("results", "is_universal", "mark"),
    [
        (["++", "+"], False, "holds"),
        (["++?", "+"], False, "holds"),
        (["++-", "+"], False, "holds in part"),
        (["-", "+", "+"], False, "holds in part"),
        (["+-", "+"], False, "does not hold"),
        (["++-", "+", "+"], True, "does not hold"),
        (["+?", "+"], False, "not decided"),
        (["", "+"], False, "not decided"),
    ],
)
def test_the_rule_for_a_mark(results, is_universal, mark):
    passes = {"+": True, "-": False, "?": None}
    built = [Check("", [Case("", "", "", passes[c]) for c in each]) for each in results]
    assert Conclusion("", "", "", Scope("", "", ""), built, is_universal=is_universal).mark == mark


@pytest.mark.parametrize("seed", range(30))
def test_a_comparison_is_decided_by_the_paired_interval(seed):
    rng = np.random.default_rng(seed)
    rival = rng.normal(4, 2, 20)
    ours = rival + rng.normal(seed / 15, 1, 20)
    lower, upper = stats.ttest_rel(ours, rival).confidence_interval()
    case, margin = compared(ours, rival), 0.25 * rival.mean()
    assert (case.effect.lower, case.effect.upper) == pytest.approx((lower, upper))
    assert case.passes is (True if upper <= margin else False if lower > margin else None)


def test_few_runs_cannot_pass_and_a_trifle_cannot_fail():
    assert compared([1, 0, 2, 20], [2, 3, 2, 3]).passes is None
    assert compared([0] * 5, [0] * 5).passes is None
    rival = np.linspace(1, 1.82, 500)
    assert compared(rival + 0.05 + 0.01 * np.sin(np.arange(500)), rival).passes is True
    assert compared(rival + 0.05 + 0.01 * np.sin(np.arange(500)), rival, margin=0).passes is False


def test_a_rule_picks_designs_by_their_facts():
    rule = [{"rho": {"at_least": 0.5}, "noise": ["t3"]}, {"has_genes": True}]
    facts = [{"rho": 0.5, "noise": "t3"}, {"rho": 0.4, "noise": "t3"}, {"has_genes": True}, {}]
    assert [is_picked(each, rule) for each in facts] == [True, False, True, False]


def test_every_check_has_cases_and_every_scope_its_place(run):
    for conclusion in run.conclusions:
        assert all(conclusion.scope)
        assert all(check.cases for check in conclusion.checks + conclusion.beyond)


def test_our_own_designs_never_move_a_mark(run, monkeypatch):
    ours = ("common_correlation/", "unrelated_columns/", "applications/riboflavin/")
    values = {key: v for key, v in run.measured.values.items() if not key.startswith(ours)}
    monkeypatch.setattr(checks, "study_designs", list)
    without = conclusions_of(run.outcomes, Measured(values))
    assert [each.cases for each in without] == [each.cases for each in run.conclusions]
    assert without[0].generalises != run.conclusions[0].generalises


def test_no_study_design_is_left_out_of_the_question_whether_it_generalises(run):
    summary = pd.read_csv(REFERENCE / "neutral/summary.csv.gz")
    designs = {f"neutral study, {name}" for name in summary.query("metric == 'mistakes'").design}
    correlated, others = by_id(run.conclusions)["propre2"].beyond[1:3]
    assert sorted(case.label for case in correlated.cases + others.cases) == sorted(designs)
    assert "neutral study, blocks, rho = 0.7" in [case.label for case in correlated.those(False)]


def test_a_result_that_is_better_than_printed_supports_the_conclusion(run):
    claim = run.outcomes["stepwise.table6.boosted_wrong.prostate"]
    worse = run.outcomes | {claim.cell.id: replace(claim, computed=5.0)}
    assert (claim.verdict, by_id(run.conclusions)["few_genes"].count(False)) == ("differs", 0)
    assert by_id(conclusions_of(worse, run.measured))["few_genes"].mark == "holds in part"


def test_marks_follow_the_measurements_and_not_a_fitted_reading(run):
    def mark_with_many_false_edges(case):
        address = f"simulated_graphs/{case}/nu1.fp"
        values = run.measured.values | {address: [x + 900 for x in run.measured.values[address]]}
        return by_id(conclusions_of(run.outcomes, Measured(values)))["graphs"].mark

    assert mark_with_many_false_edges("chain_precision") == "holds"
    assert mark_with_many_false_edges("chain") == "holds in part"


def test_a_small_run_borrows_for_its_conclusions_alone(run):
    small = Assessment(Measured({"subsets/wine/count": [20.0]}), REFERENCE)
    assert [each.mark for each in small.conclusions] == [each.mark for each in run.conclusions]
    assert by_id(small.conclusions)["graphs"].is_borrowed
    assert small.outcomes["stepwise.eq7.p.2"].verdict == "not_run"


def test_the_readme_gives_the_marks_of_the_reference(run):
    readme = (PACKAGES / "README.md").read_text()
    assert all(f"{each.text} | {each.mark} |" in readme for each in run.conclusions)
