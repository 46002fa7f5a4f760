"""An edit reruns all that it can change, and nothing else."""

import ast
import re

import pytest

from gausscov_study.storage import catalogue, fingerprints
from gausscov_study.workflow import planning, products


@pytest.fixture
def rerun_after(checkout, monkeypatch):
    monkeypatch.setattr(fingerprints, "PACKAGES", checkout)
    for module in (catalogue, planning, products):
        monkeypatch.setattr(module, "CONFIG", checkout / "config")

    def fingerprinted():
        plan = planning.make_plan({})
        parts = {name: spec.fingerprint for name, spec in plan.experiments.items()}
        return parts | plan.dataset_fingerprints | {"report": plan.products["report"].fingerprint}

    def rerun(pattern, change):
        before = fingerprinted()
        assert list(checkout.glob(pattern))
        for path in checkout.glob(pattern):
            path.write_text(change(path.read_text()))
        return {name for name, now in fingerprinted().items() if now != before[name]}

    return rerun


def one_more_statement(text):
    return text + "\nchanged = True\n"


def test_comments_docstrings_and_layout_rerun_nothing(rerun_after):
    def reworded(text):
        return "# new\n" + re.sub(r'(:\n +""")', r"\1New. ", ast.unparse(ast.parse(text)))

    assert rerun_after("gausscov_*/**/*.py", reworded) == set()
    assert rerun_after("config/**/*.yaml", lambda text: "# new\n" + text) == set()


def test_the_selection_loop_reruns_no_baseline(rerun_after):
    experiments = catalogue.replication_experiments("quick", {})
    baselines = {name for name, spec in experiments.items() if ".baselines." in spec.function}
    assert {"tutorials_lasso", "applications_knockoffs", "lasso_pro"} < baselines
    for files in ("selection/loop.py", "selection/problem.py", "scoring/*.py", "candidates/*.py"):
        rerun = rerun_after(f"gausscov_core/{files}", one_more_statement)
        assert {"tutorials", "applications", "least_squares", "report"} <= rerun
        assert not rerun & baselines


def test_a_method_reruns_its_own_fits_and_what_reads_them(rerun_after):
    assert rerun_after("gausscov_study/methods/knockoff_sampling.py", one_more_statement) == {
        *("tutorials_knockoffs", "tutorials", "applications_knockoffs", "applications", "report")
    }


def test_plots_downloads_and_plumbing_rerun_no_experiment(rerun_after):
    for files in (
        "core/plots/*.py",
        "study/datasets/transfer.py",
        "study/workflow/*.py",
        "study/storage/*.py",
        "io/**/*.py",
    ):
        assert rerun_after(f"gausscov_{files}", one_more_statement) <= {"report"}


def test_settings_claims_and_readers(rerun_after):
    edited = rerun_after(
        "config/experiments.yaml", lambda t: t.replace("{n: 100, q: 3571", "{n: 101, q: 3571")
    )
    assert edited == {"thresholds", "report"}
    assert rerun_after("config/claims/modelfree.yaml", lambda t: t.replace(": 34}", ": 35}")) == {
        "report"
    }
    edited = rerun_after("gausscov_study/datasets/readers.py", one_more_statement)
    assert {"boston", "subsets", "applications_lasso"} <= edited
    assert "thresholds" not in edited


def test_a_users_imports_are_followed(tmp_path):
    (tmp_path / "pack").mkdir()
    files = {
        "pack/__init__.py": "import numpy",
        "pack/method.py": "def select():\n    from . import helper",
        "pack/helper.py": "from tool import thing",
        "tool.py": "import gausscov_core as g\nthing = g.lagged",
        "unused.py": "",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    code = fingerprints.code_of("pack.method", folders=[tmp_path])
    assert {p for p in code.files if p.is_relative_to(tmp_path)} == {
        tmp_path / n for n in list(files)[:4]
    }
    assert "lags.py" in [path.name for path in code.files]
    assert "numpy" in code.packages
