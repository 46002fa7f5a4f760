"""Findings, conclusions and the checker's own power, on the reference."""

import re
from dataclasses import replace
from decimal import Decimal
from fnmatch import fnmatchcase

import pandas as pd
import pytest

from gausscov_study.claims import rules
from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.conclusions import Check, Conclusion, conclusions_of
from gausscov_study.claims.measurements import Measured
from gausscov_study.claims.verdicts import judge
from gausscov_study.storage.paths import CONFIG, PACKAGES, REFERENCE
from gausscov_study.storage.settings import read_yaml


@pytest.fixture(scope="module")
def run():
    return Assessment(Measured.load(REFERENCE))


def test_every_disagreement_has_a_finding_and_few_are_open(run):
    claims = pd.read_csv(REFERENCE / "claims.csv", dtype=str, keep_default_na=False)
    judged = ["id", "verdict", "finding", "cause", "repeats"]
    assert claims[judged].to_numpy().tolist() == run.claims_table()[judged].to_numpy().tolist()
    assert list(claims)[-3:] == ["finding", "cause", "repeats"]
    assert ((claims.finding != "") == claims.verdict.isin(["differs", "erratum"])).all()
    assert (claims.cause == "open").sum() <= 15
    assert "unexplained" not in set(claims.finding)
    assert "inconclusive" not in set(claims.verdict)
    assert (
        claims.set_index("id").repeats["modelfree.table2.nu1.t1-fn"]
        == "comparison.table3.nu1.t1-fn"
    )


def test_every_finding_and_reading_is_in_use(run):
    found = {finding.id: finding for finding in run.findings}
    for entry in read_yaml(CONFIG / "findings.yaml"):
        assert "(not run)" not in found[entry["id"]].text
        for pattern, address in entry["claims"].items():
            matched = [
                other
                for ours, other in found[entry["id"]].evidence
                if fnmatchcase(ours.cell.id, pattern)
            ]
            assert matched, pattern
            assert not address or all(matched), pattern


@pytest.mark.parametrize(
    "claim",
    [
        "comparison.boston.rss",
        "comparison.boston.named",
        "comparison.boston.named_rss",
        "comparison.boston.lasso_rss",
        "comparison.unions.colon_25",
        "comparison.unions.colon_29",
        "comparison.unions.colon_32",
        "comparison.cross_validation.error",
        "comparison.post_selection.one.cross_validation.lasso",
        "comparison.unions.leukemia_knockoffs",
        "comparison.graphs.expected_false",
        "stepwise.outliers.spoilt_wrong",
    ],
)
def test_our_readings_fit(run, claim):
    assert run.outcomes[claim].agrees


def test_the_authors_scale_rule_comes_within_five_percent(run):
    (finding,) = (each for each in run.findings if each.id == "huber_scale")
    gaps = [abs(other.computed / float(ours.cell.printed) - 1) for ours, other in finding.evidence]
    assert sum(gap > 0.05 for gap in gaps) <= 2


def test_a_difference_that_no_finding_covers_is_open(run):
    values = run.measured.values | {"subsets/wine/count": [21.0]}
    changed = Assessment(replace(run.measured, values=values))
    assert changed.finding_of["modelfree.wine.count"].cause == "open"
    assert changed.finding_of["modelfree.wine.count"].size == "5%"


@pytest.mark.parametrize(
    ("passes", "is_universal", "mark"),
    [
        ([True, True], False, "holds"),
        ([True, False], False, "holds in part"),
        ([True, False, False], False, "does not hold"),
        ([True, True, False], True, "does not hold"),
        ([True, None], False, "not decided"),
    ],
)
def test_the_rule_for_a_conclusion(passes, is_universal, mark):
    assert (
        Conclusion("", "", "", [Check("", each, "") for each in passes], is_universal).mark == mark
    )


def test_conclusions_follow_the_measurements(run):
    assert all(check.passes is not None for each in run.conclusions for check in each.checks)
    chain = run.outcomes["comparison.simulated_graphs.chain.fp"]
    spoilt = conclusions_of(run.outcomes | {chain.cell.id: replace(chain, computed=900.0)})
    marks = [{each.id: each.mark for each in some}["graphs"] for some in (run.conclusions, spoilt)]
    assert marks == ["holds", "holds in part"]


def shifted(text, change):
    number = Decimal(text.removesuffix("%"))
    return str(change(number).quantize(number)) + "%" * text.endswith("%")


def share_caught(run, verdict, changes):
    """Of the shifts that alter a claim that holds, up or down, those that make it differ."""
    caught = []
    for outcome in run.claims:
        if outcome.verdict == verdict and rules.parse(outcome.cell.printed):
            texts = {shifted(outcome.cell.printed, change) for change in changes}
            for text in texts - {shifted(outcome.cell.printed, lambda x: x)}:
                cell = replace(outcome.cell, printed=text, listed=())
                caught.append(judge(cell, run.measured).verdict == "differs")
    return f"{sum(caught) / len(caught):.0%}"


def test_the_docs_state_what_share_of_wrong_numbers_is_caught(run):
    def by_last_digit(sign):
        return lambda x: x + sign * Decimal(1).scaleb(x.as_tuple().exponent)

    def by_share(share):
        return lambda x: x * (1 + Decimal(share))

    measured = [
        share_caught(run, "reproduced", [by_last_digit(1), by_last_digit(-1)]),
        share_caught(run, "consistent", [by_share("0.25"), by_share("-0.25")]),
        share_caught(run, "consistent", [by_share("0.5"), by_share("-0.5")]),
    ]
    section = (PACKAGES / "docs/results.md").read_text().partition("| Shift |")[2]
    assert re.findall(r"\| (\d+%) \|$", section, re.MULTILINE) == measured


def test_the_readme_gives_the_marks_and_counts_of_the_reference(run):
    readme = (PACKAGES / "README.md").read_text().replace("**", "")
    for conclusion in run.conclusions:
        assert f"| {conclusion.text} | {conclusion.mark} |" in readme
    claims = run.claims_table()
    for verdict, count in claims.verdict.value_counts().items():
        assert f"| {verdict} | {count} |" in readme
    assert f" {sum(outcome.is_loose for outcome in run.claims)} would also pass" in readme
    assert f"for all but {(claims.cause == 'open').sum()} " in readme
