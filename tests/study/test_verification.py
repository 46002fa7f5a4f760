import json
import shutil

import numpy as np
import pandas as pd
import pytest

from gausscov_io.base.writing import csv_text
from gausscov_study.claims import measurements
from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.catalogue import claims_of, load_tables
from gausscov_study.datasets import prepared
from gausscov_study.storage.paths import REFERENCE
from gausscov_study.workflow.launch import run_replication
from gausscov_study.workflow.verification import verify_run


@pytest.fixture
def run(tmp_path):
    for path in [*REFERENCE.glob("*.csv*"), REFERENCE / "provenance.json"]:
        shutil.copy(path, tmp_path)
    return tmp_path


def remeasure(run, change):
    """Alter the measurements, and the claims to suit them."""
    path = run / "measurements.csv.gz"
    measurements.write_table(change(measurements.read_table(path)), path)
    assessment = Assessment(measurements.Measured.load(run), REFERENCE)
    for name in ("claims", "conclusions", "findings"):
        (run / f"{name}.csv").write_text(csv_text(getattr(assessment, f"{name}_table")()))
    return verify_run(run, REFERENCE)


def shifted(experiment, key, amount):
    return lambda t: t.assign(
        value=t.value + amount * ((t.experiment == experiment) & (t.key == key))
    )


def test_the_reference_is_complete_and_follows_from_its_measurements(gausscov):
    code, out, _ = gausscov("verify", REFERENCE)
    assert code == 0, out
    claims = pd.read_csv(REFERENCE / "claims.csv")
    assert claims.id.tolist() == [claim.id for claim in claims_of(load_tables())]
    assert claims.note[claims.verdict == "not_run"].str.contains("GDS5363").all()
    assert sum(path.stat().st_size for path in REFERENCE.rglob("*")) < 8_000_000


def test_an_altered_claim(run, gausscov):
    text = (run / "claims.csv").read_text()
    (run / "claims.csv").write_text(text.replace(",115,115,", ",115,116,"))
    code, out, _ = gausscov("verify", run)
    assert code == 1
    assert "modelfree.leukemia.approximations: claims.csv has computed 116, not 115" in out


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        (
            "conclusions",
            ",does not hold,",
            ",holds,",
            "all_respects: conclusions.csv has mark holds",
        ),
        ("findings", ",program,inferred,", ",program,shown,", "findings.csv has evidence shown"),
        ("findings", "\nhuber_scale,", "\nother,", "huber_scale: findings.csv lacks it"),
        ("conclusions", "id,", "", "conclusions.csv is missing or damaged"),
    ],
)
def test_an_altered_conclusion_or_finding(run, name, old, new, message):
    path = run / f"{name}.csv"
    path.write_text(path.read_text().replace(old, new))
    assert message in "\n".join(verify_run(run, REFERENCE).moved)


def test_each_missing_dataset_is_named():
    assert "the dataset osteoarthritis was missing from this run" in str(
        verify_run(REFERENCE, REFERENCE)
    )


def test_a_verdict_that_newer_rules_change_is_no_mismatch(run):
    provenance = json.loads((run / "provenance.json").read_text())
    del provenance["rules_version"]
    (run / "provenance.json").write_text(json.dumps(provenance))
    claims = pd.read_csv(run / "claims.csv", index_col="id", dtype=str)
    claims.loc["modelfree.boston.omitted", "verdict"] = "erratum"
    claims.loc["stepwise.outliers.spoilt_wrong", ["computed", "verdict"]] = ["23", "reproduced"]
    claims.to_csv(run / "claims.csv")
    verification = verify_run(run, REFERENCE)
    assert verification.passed and len(verification.rejudged) == 2
    assert "modelfree.boston.omitted: erratum then, differs now" in str(verification)
    claims.loc["stepwise.births.pairs", "verdict"] = "reproduced"
    claims.to_csv(run / "claims.csv")
    assert not verify_run(run, REFERENCE).passed


def test_an_exact_result_must_keep_its_digits(run):
    (moved,) = remeasure(run, shifted("leukemia", "nu1.rss1", 3e-6)).moved
    assert moved.startswith("comparison.leukemia_nu1.1.rss")


def with_provenance(run, change):
    provenance = json.loads((run / "provenance.json").read_text())
    change(provenance)
    (run / "provenance.json").write_text(json.dumps(provenance))
    return verify_run(run, REFERENCE)


def test_a_simulated_result_may_move_within_its_error_only_with_another_seed(run):
    assert "are the same" in remeasure(run, shifted("tutorials", "nu5.fn", 0.5)).moved[0]
    assert with_provenance(run, lambda record: record["config"].update(seed=1)).passed
    assert not remeasure(run, shifted("tutorials", "nu5.fn", 20)).passed


def test_other_code_is_named_and_must_give_the_same_draws(run):
    def edit(record):
        record["experiments"]["logistic_toeplitz"] |= {"code": "0", "identity": "0"}

    def few(table):
        return table[(table.experiment != "logistic_toeplitz") | (table.replicate < 10)]

    remeasure(run, few)
    verification = with_provenance(run, edit)
    assert (verification.passed, verification.changed) == (True, ["logistic_toeplitz"])
    moved = remeasure(run, shifted("logistic_toeplitz", "power", -0.2)).moved
    assert [line.partition(":")[0] for line in moved] == [
        f"stepwise.table5.power.u{k}" for k in (1, 2, 4)
    ]
    # With other libraries the draws may differ, but ten runs cannot show that they agree.
    verification = with_provenance(run, lambda record: record["packages"].update(numpy="0.1"))
    assert (verification.passed, verification.moved) == (False, [])
    assert verification.outcome.startswith("Not verified")


def test_a_step_that_is_no_longer_taken_is_a_mismatch(run):
    (moved,) = remeasure(run, lambda table: table[table.key != "nu3.column5"]).moved
    assert moved == "comparison.leukemia_nu3.5.column: its experiment ran, and no longer gives it"


def test_a_witness_that_disagrees_is_a_mismatch(run):
    text = (run / "witnesses.csv").read_text()
    (run / "witnesses.csv").write_text(text.replace("1182,1182,true", "1182,1183,false", 1))
    (moved,) = verify_run(run, REFERENCE).moved
    assert moved.startswith("stepwise.eq7.column.1: By gausscov_core.plain")
    assert "it has 1183 where we have 1182" in moved and "witness/real_data.py:" in moved


def test_a_run_that_checked_nothing_fails(run):
    findings = remeasure(
        run, lambda table: table[(table.key == "seconds") & (table.experiment == "false_positives")]
    )
    assert (findings.passed, findings.moved, findings.n_checked) == (False, [], 0)


def test_other_data_and_another_environment(run):
    provenance = json.loads((run / "provenance.json").read_text())
    provenance["datasets"]["colon"]["files"]["gausscov/colonx.rda"] = "0" * 64
    provenance["packages"]["numpy"] = "0.1"
    (run / "provenance.json").write_text(json.dumps(provenance))
    findings = verify_run(run, REFERENCE)
    assert findings.moved == ["dataset colon: its SHA-256 is not that of the reference"]
    assert "numpy: 0.1 here" in str(findings)


def test_prepared_data_altered_after_the_run(tmp_path, without_snakemake):
    assert run_replication({"only": ["stack_loss"]}, tmp_path, 1, target="checks")
    assert verify_run(tmp_path, REFERENCE).passed
    (path,) = tmp_path.glob("work/datasets/*.npz")
    data = prepared.load(path)
    prepared.save(path, prepared.Dataset(data.X, np.roll(data.y, 1)), prepared.describe(path))
    assert "dataset stackloss" in verify_run(tmp_path, REFERENCE).moved[0]
