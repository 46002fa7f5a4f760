import os
import shutil
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
os.environ["GAUSSCOV_OFFLINE"] = "1"
# Tests run side by side, and their BLAS threads would fight for the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Only tests that ask for the mirror see it. The second name carries it to parallel workers.
MIRROR = os.environ.setdefault("MIRROR_FOR_TESTS", os.environ.pop("GAUSSCOV_DATA_MIRROR", ""))


@pytest.fixture(scope="session")
def mirror():
    if not MIRROR:
        pytest.skip("GAUSSCOV_DATA_MIRROR is not set")
    return Path(MIRROR).resolve()


@pytest.fixture
def gausscov(monkeypatch, capsys, tmp_path):
    """Run the command in `tmp_path`. Returns its exit code, standard output and standard error."""
    from gausscov_cli.main import main

    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["gausscov", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return (stopped.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def checkout(tmp_path):
    """A copy of the project that a test may change."""
    copy, ignored = tmp_path / "a checkout", shutil.ignore_patterns("__pycache__")
    for folder in [
        *ROOT.glob("gausscov_*/"),
        *(ROOT / n for n in ("config", "rules", "scripts", "profiles")),
    ]:
        shutil.copytree(folder, copy / folder.name, ignore=ignored)
    shutil.copy(ROOT / "Snakefile", copy)
    return copy
