import subprocess

import pytest

from gausscov_study.report import provenance


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A repository with one commit, which holds a source file and a result."""
    (tmp_path / "results").mkdir()
    for name in ("code.py", "results/claims.csv"):
        (tmp_path / name).write_text("first")
    author = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
    for arguments in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "first"]):
        subprocess.run(["git", *arguments], cwd=tmp_path, check=True, capture_output=True)
    monkeypatch.setattr(provenance, "WORKFLOW", tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    ("changed", "suffix"), [("code.py", "-dirty"), ("results/claims.csv", ""), ("notes.txt", "")]
)
def test_only_changes_to_tracked_code_and_settings_mark_the_commit_dirty(checkout, changed, suffix):
    (checkout / changed).write_text("second")
    commit = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=checkout, text=True).strip()
    assert provenance.environment()["commit"] == commit + suffix
