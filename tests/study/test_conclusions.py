"""Scopes, checks and marks."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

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


@pytest.mark.parametrize(
    ("checks", "is_universal", "mark"),
    [
        (["++", "+"], False, "holds"),
        (["++-", "+"], False, "holds in part"),
        (["-", "+", "+"], False, "holds in part"),
        (["+-", "+"], False, "does not hold"),
        (["++-", "+", "+"], True, "does not hold"),
        (["+?", "+"], False, "not decided"),
        (["", "+"], False, "not decided"),
    ],
)
def test_the_rule_for_a_mark(checks, is_universal, mark):
    passes, outside = {"+": True, "-": False, "?": None}, Case("", "", "", False, is_inside=False)
    built = [
        Check("", [outside, *(Case("", "", "", passes[c], True) for c in each)]) for each in checks
    ]
    assert Conclusion("", "", "", Scope("", "", ""), built, is_universal=is_universal).mark == mark


def test_a_comparison_is_a_paired_t_test_with_bonferronis_level():
    rng, values = np.random.default_rng(0), {}
    for case in range(30):
        values[f"e/{case}/rival"] = list(rng.normal(0, 5, 20))
        values[f"e/{case}/ours"] = list(values[f"e/{case}/rival"] + rng.normal(0.7, 1, 20))
    entry = {"text": "", "tables": [{"name": "", "ours": "e/*/ours", "at_most": "e/*/rival"}]}
    found = [case.passes for case in check_of(entry, None, {}, Measured(values)).cases]
    pairs = [(values[f"e/{case}/ours"], values[f"e/{case}/rival"]) for case in range(30)]
    expected = [stats.ttest_rel(*pair, alternative="greater").pvalue > 0.05 / 30 for pair in pairs]
    assert found == expected and 0 < sum(found) < 30


def test_a_rule_picks_designs_by_their_facts():
    rule = [{"rho": {"at_least": 0.5}, "noise": ["t3"]}, {"has_genes": True}]
    facts = [{"rho": 0.5, "noise": "t3"}, {"rho": 0.4, "noise": "t3"}, {"has_genes": True}, {}]
    assert [is_picked(each, rule) for each in facts] == [True, False, True, False]


def test_every_check_is_decided_and_every_scope_has_its_place(run):
    for conclusion in run.conclusions:
        assert all(conclusion.scope)
        for check in conclusion.checks:
            assert check.inside and None not in [case.passes for case in check.cases], check.text


def test_no_study_design_is_left_out_of_a_check(run):
    summary = pd.read_csv(REFERENCE / "neutral/summary.csv")
    designs = {f"neutral study, {name}" for name in summary.query("metric == 'mistakes'").design}
    check = by_id(run.conclusions)["propre2"].checks[2]
    assert {case.label for case in check.cases} == designs
    assert {"neutral study, AR, rho = 0.5", "neutral study, blocks, rho = 0.7"} <= {
        case.label for case in check.failures
    }


def test_a_result_that_is_better_than_printed_supports_the_conclusion(run):
    claim = run.outcomes["stepwise.table6.boosted_wrong.prostate"]
    worse = run.outcomes | {claim.cell.id: replace(claim, computed=5.0)}
    assert (claim.verdict, by_id(run.conclusions)["few_genes"].mark) == ("differs", "holds")
    assert by_id(conclusions_of(worse, run.measured))["few_genes"].mark == "holds in part"


def test_marks_follow_the_measurements_and_not_a_fitted_reading(run):
    def mark_with_many_false_edges(case):
        address = f"simulated_graphs/{case}/nu1.fp"
        values = run.measured.values | {address: [x + 900 for x in run.measured.values[address]]}
        return by_id(conclusions_of(run.outcomes, Measured(values)))["graphs"].mark

    assert list(map(mark_with_many_false_edges, ["later", "chain"])) == ["holds", "holds in part"]


def test_a_small_run_borrows_for_its_conclusions_alone(run):
    small = Assessment(Measured({"subsets/wine/count": [20.0]}), REFERENCE)
    assert [each.mark for each in small.conclusions] == [each.mark for each in run.conclusions]
    assert by_id(small.conclusions)["graphs"].is_borrowed
    assert small.outcomes["stepwise.eq7.p.2"].verdict == "not_run"


def test_the_readme_gives_the_marks_of_the_reference(run):
    readme = (PACKAGES / "README.md").read_text()
    assert all(f"{each.text} | {each.mark} |" in readme for each in run.conclusions)
