"""Findings, notes and the checker's own power, on the reference."""

import re
from dataclasses import replace
from decimal import Decimal
from fnmatch import fnmatchcase

import pandas as pd
import pytest

from gausscov_study.claims import rules
from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.measurements import Measured
from gausscov_study.claims.verdicts import judge
from gausscov_study.storage.paths import CONFIG, PACKAGES, REFERENCE
from gausscov_study.storage.settings import read_yaml


@pytest.fixture(scope="module")
def run():
    return Assessment(Measured.load(REFERENCE))


def test_every_disagreement_has_a_finding(run):
    claims = pd.read_csv(REFERENCE / "claims.csv", dtype=str, keep_default_na=False)
    judged = ["id", "verdict", "finding", "cause", "repeats"]
    assert claims[judged].to_numpy().tolist() == run.claims_table()[judged].to_numpy().tolist()
    assert list(claims)[10:13] == ["finding", "cause", "repeats"]
    assert ((claims.finding != "") == claims.verdict.isin(["differs", "erratum"])).all()
    assert "unexplained" not in set(claims.finding)
    assert "inconclusive" not in set(claims.verdict)
    assert (
        claims.set_index("id").repeats["modelfree.table2.nu1.t1-fn"]
        == "comparison.table3.nu1.t1-fn"
    )


def test_every_finding_and_reading_is_in_use(run):
    found = {finding.id: finding for finding in run.findings}
    dormant = {"osteoarthritis_counts"}  # it needs those data
    for entry in read_yaml(CONFIG / "findings.yaml"):
        if entry["id"] in dormant:
            continue
        assert "(not run)" not in found[entry["id"]].text + found[entry["id"]].against
        for pattern, address in entry["claims"].items():
            matched = [
                other
                for ours, other, _ in found[entry["id"]].pairs
                if fnmatchcase(ours.cell.id, pattern)
            ]
            assert matched, pattern
            assert not address or all(matched), pattern


@pytest.mark.parametrize(
    "claim",
    [
        "comparison.boston.rss",
        "comparison.unions.leukemia_knockoffs",
        "stepwise.outliers.spoilt_wrong",
        "modelfree.random_graph.nu1.fn",
    ],
)
def test_a_fitted_reading_stands_beside_the_verdict(run, claim):
    ((ours, other, _),) = [
        pair for pair in run.finding_of[claim].pairs if pair.ours.cell.id == claim
    ]
    assert (ours.verdict, other.agrees) == ("differs", True)


def test_a_cause_is_given_no_claim_that_its_reading_leaves_untouched(run):
    for finding in (each for each in run.findings if each.cause != "open"):
        for ours, other, belongs in finding.pairs:
            if belongs and ours.disagrees and other and isinstance(ours.computed, float):
                assert other.computed != pytest.approx(ours.computed, rel=1e-7, abs=0), ours.cell.id


def test_a_findings_words_follow_its_evidence_and_its_counts_the_run(run):
    for finding in run.findings:
        assert ("is consistent with" in finding.statement) == (finding.evidence == "inferred")
        assert finding.objections or finding.evidence != "inferred"
    values = run.measured.values | {"interactions/order7/free.rss": [1.0]}
    before, after = (
        each.finding_of["comparison.boston.rss"]
        for each in (run, Assessment(replace(run.measured, values=values)))
    )
    assert (before.n_mended, before.n_unmended, after.n_mended, after.n_unmended) == (3, 0, 2, 1)
    assert "It does not account for 1 claim" in after.objections
    assert run.finding_of["stepwise.table3.propre1.active.s3_u2-length"].n_spoilt > 0


def test_a_reading_is_credited_for_what_it_predicts_and_no_more(run):
    claims = run.claims_table().set_index("id")
    boston = claims.loc[[f"comparison.boston.{row}" for row in ("rss", "named", "named_rss")]]
    assert set(zip(boston.verdict, boston.under_reading, strict=True)) == {
        ("differs", "No intercept")
    }
    # One number is no prediction, and a reading says nothing of a claim that it does not give.
    assert claims.loc["stepwise.outliers.spoilt_wrong", ["evidence", "under_reading"]].tolist() == [
        "inferred",
        "",
    ]
    assert claims.loc["modelfree.random_graph.edges", ["evidence", "cause"]].tolist() == [
        "none",
        "open",
    ]
    values = run.measured.values | {"interactions/order7/free.rss": [1.0]}
    assert (
        Assessment(replace(run.measured, values=values)).evidence["comparison.boston.named"]
        == "inferred"
    )


def test_what_is_not_stated_or_was_fitted_is_not_judged(run):
    for claim in ("stepwise.table6.p1.srbct", "comparison.simulated_graphs.random_nu1.fp"):
        assert run.outcomes[claim].verdict == "not_checkable"
    assert run.outcomes["stepwise.table7.column1.srbct"].verdict == "reproduced"


def test_a_number_that_is_printed_twice_counts_once(run):
    assert run.repeats["stepwise.table1_losses.kl_n500_tp.05"] == "stepwise.table1.n500_tp.05"
    assert run.repeats["comparison.leukemia_nu1.2.p"] == "stepwise.eq7.p.2"
    assert run.repeats["modelfree.lasso_counts.leukemia.3"] == "comparison.counts.leukemia.3"
    assert "comparison.counts.leukemia.3" not in run.repeats  # another run, with the same count


def test_each_printed_mean_is_possible_with_the_runs_that_we_take_it_to_have(run):
    for cell in (outcome.cell for outcome in run.claims if outcome.cell.kind == "mean"):
        if (run.measured.numbers(cell.measure) % 1 == 0).all():
            value, unit = rules.parse(cell.printed)
            nearest = round(value * cell.replications) / cell.replications
            assert abs(nearest - value) <= unit / 2 + 1e-12, cell.id


def test_each_note_is_a_sentence_with_both_values(run):
    for outcome in run.claims:
        assert outcome.note.startswith("The paper ") and outcome.note.endswith(".")
        assert outcome.cell.printed in outcome.note and outcome.computed_text in outcome.note


def test_a_difference_that_no_finding_covers_is_open(run):
    values = run.measured.values | {"subsets/wine/count": [21.0]}
    changed = Assessment(replace(run.measured, values=values))
    assert changed.finding_of["modelfree.wine.count"].cause == "open"
    assert changed.finding_of["modelfree.wine.count"].size == "The paper prints 20, and we get 21."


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
                cell = replace(outcome.cell, printed=text, listed=(), frequencies=())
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
