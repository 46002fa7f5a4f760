"""The witnesses agree with the reference, and can fail."""

import numpy as np
import pandas as pd
import plain as yardstick
import pytest

from benchmarks import planted_faults
from gausscov_core import plain
from gausscov_study.claims.witnesses import Witnessed
from gausscov_study.storage.paths import PACKAGES, REFERENCE
from gausscov_study.storage.plan import Witness
from gausscov_study.storage.records import FOR_WITNESS
from gausscov_study.witness import r
from gausscov_study.witness.evidence import Gap, Moment, Runs
from gausscov_study.witness.many import select_many, select_repeatedly
from gausscov_study.witness.testimony import statements
from gausscov_study.workflow.hearing import hear
from gausscov_study.workflow.planning import make_plan


@pytest.mark.parametrize("seed", range(10))
def test_many_selections_are_those_of_the_plain_method(seed):
    rng = np.random.default_rng(seed)
    X, y = yardstick.regression(seed, 40, 60, 4)
    X[:, 9], X[:, 10] = X[:, 0], 3
    nu, copies = 1 + seed % 3, rng.integers(0, 4, (3, 40))
    found = select_many(X, np.tile(y, (3, 1)), 0.2, nu, copies=copies.astype(float))
    for counts, columns in zip(copies, found, strict=True):
        rows = np.repeat(np.arange(40), counts)
        # Near an exact fit of the few distinct rows, rounding decides.
        assert columns[:15] == plain.stepwise(X[rows], y[rows], 0.2, nu).indices.tolist()[:15] != []
    (repeated,) = select_repeatedly(X, y[None], 0.3, np.ones((1, 60), bool))
    assert repeated == [fit.indices.tolist() for fit in plain.repeated_stepwise(X, y, 0.3)]


@pytest.mark.parametrize(
    ("ours", "theirs", "agrees"),
    [
        (0.5, 0.5000001, True),
        (0.5, 0.50001, False),
        (1e-20, 2e-20, False),
        (3_000_000.0, 3_000_001, False),
        ("2 5", "2 5", True),
        ("2 5", 2.5, False),
        ([1.0, 2.0], [1], False),
        (None, 4, False),
        ([1.0] * 50 + [0.0] * 50, Runs([1, 0] * 20), True),
        ([1.0] * 50 + [0.0] * 50, Runs([0] * 40), False),
        ([0.0] * 5, Runs([0] * 5), True),
        ([0.0] * 5, Runs([1] * 5), False),
        (None, Gap(0.03, 0, 0.02), False),
    ],
)
def test_when_two_values_agree(ours, theirs, agrees):
    record = {} if ours is None else {"key": ours}
    (statement,) = statements([{"key": theirs}], [record], Witness("", ""))
    assert statement.agrees is agrees


def test_moments_are_pooled_and_other_columns_are_shown():
    def agrees(count):
        return statements([{"m": Moment(0.5, 0, 1)}] * count, [], Witness("", ""))[0].agrees

    assert (agrees(3), agrees(5)) == (True, False)
    key = "nu1.columns" + FOR_WITNESS
    (said,) = statements([{key: [0]}, {key: [4]}], [{key: [0.0]}, {key: [2.0]}], Witness("", ""))
    assert said == ("nu1.columns", "3", "5", False, "in run 2", True)


def test_the_reference_has_its_witnesses():
    witnessed = Witnessed.load(REFERENCE)
    assert len(witnessed.rows) == len(pd.read_csv(REFERENCE / "witnesses.csv"))
    assert witnessed.disagreements == []
    assert len(witnessed.recomputed) >= 0.9 * len(witnessed.judged)
    against = {
        name for name, verdict in witnessed.verdicts.items() if verdict in ("differs", "erratum")
    }
    assert against <= witnessed.recomputed
    assert {row["id"] for row in witnessed.unwitnessed} == witnessed.judged - witnessed.recomputed


def test_an_absent_witness_says_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    plan = make_plan({"results": str(tmp_path)})
    assert "rules/envs/r.yml" in hear(plan, plan.hearings["tutorials.glmnet"])["absent"]
    assert "version 0.0.3" in hear(plan, plan.hearings["colon.gausscov"])["absent"]


def test_arrays_reach_r_and_come_back():
    if not r.version_of("glmnet"):
        pytest.skip("R's glmnet is not installed")
    X, y = yardstick.regression(1, 60, 100, 5)
    (columns,) = r.call("lasso", X=X, y=y, family="gaussian", folds=np.arange(60)[:, None] % 10 + 1)
    assert len(columns) == 9 and {1, 2, 3, 4, 5} <= set(columns)


def test_every_fault_can_still_be_planted():
    for fault in planted_faults.faults():
        assert (PACKAGES / fault.file).read_text("utf-8").count(fault.right) == 1, fault.name


def test_a_wrong_correlation_fails_the_command_and_names_its_claims(tmp_path):
    planted_faults.copy_project(tmp_path)
    (fault,) = (each for each in planted_faults.faults() if each.name == "toeplitz_correlation")
    rows = planted_faults.disagreements(fault, tmp_path)
    assert {row["id"] for row in rows} == {"stepwise.table5.power.u2", "stepwise.table5.fwer.u2"}
    assert (float(rows[0]["ours"]), rows[0]["theirs"]) == (pytest.approx(0.3, abs=0.01), "0.8")
    page = (tmp_path / fault.name / "certificate.html").read_text("utf-8")
    assert "They disagree with us on 2." in page
