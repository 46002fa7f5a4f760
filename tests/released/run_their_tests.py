"""Run each release's own tests on today's code: python run_their_tests.py [--all] [RELEASE ...]

The releases are 0f114a1, cff9112, 0.3.0 (eac143a) and 0.4.0. One with today's version number runs
only if it is named, since `make test` has its tests. For the same reason a test is left out where
today's suite or a later release has it word for word. `--all` runs those too.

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
from collections import defaultdict
from pathlib import Path

import gausscov_core as gc
import gausscov_io

HERE = Path(__file__).parent
ROOT = HERE.parent.parent
PUBLIC = {"gausscov_core", "gausscov_cli", "gausscov_cli.main", "gausscov_io"}
PUBLIC_NAMES = {"main", "plain", *gc.__all__, *gausscov_io.__all__}
# Their tests of the workflow edit or count the files of their own checkout.
FOLDERS = ["tests/core", "tests/cli", "tests/io", "tests/doors"]
# With fewer passes than this, the stand-ins have skipped what they should not. The latest release
# comes first. The numbers are those of `--all`, and without it a quarter of what runs must pass.
FEWEST_PASSES = {"0.4.0": 2100, "0.3.0": 2100, "cff9112": 670, "0f114a1": 490}
NO_TESTS_LEFT = 5  # pytest's exit code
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


def is_test(node):
    return isinstance(node, ast.FunctionDef) and node.name.startswith("test_")


def statements(tree):
    return {ast.dump(n) for n in tree.body if not isinstance(n, ast.Import | ast.ImportFrom)}


def without_repeats(tree, others):
    """A test is repeated in another version of its file that has it and all its helpers."""
    helpers = statements(ast.Module([node for node in tree.body if not is_test(node)], []))
    repeated = set().union(*(other for other in others if helpers <= other))
    return ast.Module([n for n in tree.body if not (is_test(n) and ast.dump(n) in repeated)], [])


def passes(release, folder, versions):
    """`versions` has the statements of each test file that has run. None runs every test."""
    with zipfile.ZipFile(release) as file:
        file.extractall(folder, [name for name in file.namelist() if name.startswith("tests/")])
    for path in folder.rglob("*.py"):
        tree = ast.parse(path.read_text())
        if versions is not None:
            versions[path.name].append(statements(tree))
            tree = without_repeats(tree, versions[path.name][:-1])
        text = ast.unparse(WithoutInternals().visit(tree))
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
    passed, skipped = (
        sum(map(int, re.findall(rf"(\d+) {word}", summary))) for word in ("passed", "skipped")
    )
    fewest = FEWEST_PASSES[release.stem] if versions is None else (passed + skipped) // 4
    return done.returncode in (0, NO_TESTS_LEFT) and passed >= fewest


if __name__ == "__main__":
    named = [name for name in sys.argv[1:] if name != "--all"]
    versions = defaultdict(list)
    for path in ROOT.glob("tests/*/test_*.py"):
        versions[path.name].append(statements(ast.parse(path.read_text())))
    results = []
    for name in named or [each for each in FEWEST_PASSES if each != gc.__version__]:
        with tempfile.TemporaryDirectory() as folder:
            known = None if "--all" in sys.argv else versions
            results.append(passes(HERE / f"{name}.zip", Path(folder), known))
    sys.exit(0 if all(results) else 1)
