"""Run each release's own tests against today's code: python run_their_tests.py [RELEASE ...]

A release with today's version number runs only if it is named, since `make test` has its tests.

Only public names are promised. So what a test imports from inside a package becomes a stand-in, and
the test is skipped when it first touches one.
"""

import ast
import os
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import gausscov_core as gc
import gausscov_io

HERE = Path(__file__).parent
ROOT = HERE.parent.parent
PUBLIC = {"gausscov_core", "gausscov_cli", "gausscov_cli.main", "gausscov_io"}
PUBLIC_NAMES = {"main", "plain", *gc.__all__, *gausscov_io.__all__}
# Their tests of the workflow edit or count the files of their own checkout.
FOLDERS = ["tests/core", "tests/cli", "tests/io", "tests/doors"]
# With fewer passes than this, the stand-ins have skipped what they should not.
FEWEST_PASSES = {"0f114a1": 490, "cff9112": 670, "0.3.0": 2100}
# Tests that are meant to fail now, and why. None asks for a result that we no longer give.
OUTDATED = {
    "0f114a1": {
        "tissue": "a frame may now have categories",
        "Total": "a sample called Total that sums up no rows is now read",
    },
    "cff9112": {
        "test_a_function_without_groups_refuses_categories": "they now take categories",
        "test_no_warning_if_either_side_is_gaussian_and_no_pass_if_y_is": "it patches a module",
        "test_other_files_are_no_models": "format version 2 now exists",
        "Total": "a sample called Total that sums up no rows is now read",
        "test_compilation": "it writes modules that import an internal one",
    },
    "0.3.0": {
        "test_no_warning_if_either_side_is_gaussian_and_no_pass_if_y_is": "it patches a module",
        "on_leukemia_are_quiet": "it asks for a warning on a selection that survives the remedy",
    },
}
# Assertions that forbade what the second release added: more keys, and errors as JSON too.
LOOSENED = {
    "assert (code, out) == (2, '')": "assert code == 2 and 'covariates\": [' not in out",
    "assert list(found) == ['covariates', 'stop_reason']": (
        "assert list(found)[:2] == ['covariates', 'stop_reason']"
    ),
}
STAND_IN = """
import pytest

class Internal:
    def skip(self, *_, **__):
        pytest.skip("it uses an internal name", allow_module_level=True)

    __call__ = __setattr__ = skip

    def __getattr__(self, name):
        if name.startswith(("__", "pytest", "_pytest", "_fixture")):  # pytest looks at every name
            raise AttributeError(name)
        self.skip()
"""


class WithoutInternals(ast.NodeTransformer):
    def visit_ImportFrom(self, node):
        if not node.module.startswith("gausscov_"):
            return node
        names = {alias.asname or alias.name: alias.name for alias in node.names}
        lines = [
            f"from {node.module} import {name} as {alias}"
            if node.module in PUBLIC and name in PUBLIC_NAMES
            else f"{alias} = __import__('stand_in').Internal()"
            for alias, name in names.items()
        ]
        return ast.parse("\n".join(lines)).body


def passes(release, folder):
    with zipfile.ZipFile(release) as file:
        file.extractall(folder, [name for name in file.namelist() if name.startswith("tests/")])
    for path in folder.rglob("*.py"):
        text = ast.unparse(WithoutInternals().visit(ast.parse(path.read_text())))
        for strict, loose in LOOSENED.items() if release.stem == "0f114a1" else ():
            text = text.replace(strict, loose)
        path.write_text(text)
    (folder / "tests" / "stand_in.py").write_text(STAND_IN)
    command = [sys.executable, "-m", "pytest", "-q", "-n", "2", "--import-mode=importlib"]
    command += ["-W", "error::RuntimeWarning", "-p", "no:cacheprovider"]
    command += [name for name in FOLDERS if (folder / name).is_dir()]
    command += ["-W", "default::gausscov_core.FitWarning"]  # a new warning breaks no program
    outdated = OUTDATED.get(release.stem, {})
    command += ["-k", " and ".join(f"not {name}" for name in outdated)]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(folder / "tests"), str(ROOT)])}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    summary = done.stdout.strip().rpartition("\n")[2]
    print(done.stdout + done.stderr if done.returncode else f"Release {release.stem}: {summary}")
    count = re.search(r"(\d+) passed", summary)
    return done.returncode == 0 and int(count[1]) >= FEWEST_PASSES[release.stem]


if __name__ == "__main__":
    earlier = sorted(path for path in HERE.glob("*.zip") if path.stem != gc.__version__)
    results = []
    for release in [HERE / f"{name}.zip" for name in sys.argv[1:]] or earlier:
        with tempfile.TemporaryDirectory() as folder:
            results.append(passes(release, Path(folder)))
    sys.exit(0 if all(results) else 1)
