"""A run with gaps never takes the place of the reference."""

import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[2] / "tools" / "copy_reference.py"


def folder_with(path, files):
    path.mkdir()
    for name, text in files.items():
        (path / name).write_text(text)
    return path


def study(path, status):
    results = f"method,status\nGaussian,ok\nSuSiE,{status}\n"
    return folder_with(path, {"results.csv": results, "summary.csv": "", "report.html": ""})


def replication(path, first, second):
    return folder_with(path, {"claims.csv": f"id,verdict\nfirst,{first}\nsecond,{second}\n"})


def copy(*folders):
    return subprocess.run([sys.executable, SCRIPT, *folders], capture_output=True, text=True)


@pytest.mark.parametrize("status", ["not_run", "failed", "timeout"])
def test_one_study_with_gaps_stops_all(tmp_path, status):
    whole, partial = study(tmp_path / "whole", "ok"), study(tmp_path / "partial", status)
    refused = copy(whole, partial, tmp_path / "reference")
    assert refused.returncode == 1 and "no result for SuSiE" in refused.stderr
    assert not (tmp_path / "reference").exists()


def test_a_whole_study_is_copied(tmp_path):
    assert copy(study(tmp_path / "whole", "ok"), tmp_path / "reference").returncode == 0
    assert (tmp_path / "reference/whole/results.csv.gz").is_file()


def test_a_claim_may_stay_not_run_but_not_become_so(tmp_path):
    reference = replication(tmp_path / "reference", "reproduced", "not_run")
    refused = copy(replication(tmp_path / "poorer", "not_run", "not_run"), reference)
    assert refused.returncode == 1 and "no result for first" in refused.stderr
    assert "first,reproduced" in (reference / "claims.csv").read_text()
    assert copy(replication(tmp_path / "other", "differs", "not_run"), reference).returncode == 0
    assert "first,differs" in (reference / "claims.csv").read_text()
