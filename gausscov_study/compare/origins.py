"""Which code a study's method or design runs, so that an edit to any of it is noticed."""

import inspect
import pkgutil
import sys
import sysconfig
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from gausscov_study.compare import r_method
from gausscov_study.errors import InputError
from gausscov_study.experiments.warmup import load_kernels
from gausscov_study.storage.fingerprints import (
    NUMERICAL_PACKAGES,
    Code,
    code_of,
    source_digest,
    version_of,
)


def describe(path: str, parameters: dict[str, Any]) -> dict[str, Any]:
    """Its own source files with their fingerprint, and the versions of the libraries they use."""
    modules = [inspect.getmodule(pkgutil.resolve_name(name)) for name in _names(path, parameters)]
    code = code_of(*(module.__name__ for module in modules if module), folders=_users_folders())
    defining = {Path(file) for module in modules if (file := getattr(module, "__file__", None))}
    files = sorted({file.resolve() for file in [*defining, *code.files]})
    return {
        "files": list(map(str, files)),
        "code": source_digest(files),
        "libraries": {name: version_of(name) for name in sorted(_distributions(code.packages))},
    }


def describe_r(script: Path) -> dict[str, Any]:
    """As `describe`. The script is the first of the files."""
    session = r_method.Session(script)
    session.close()
    files = [script.resolve(), r_method.SERVER]
    return {
        "files": list(map(str, files)),
        "code": source_digest(files),
        "libraries": session.libraries,
    }


def load(component: dict[str, Any]) -> None:
    """Import and compile now, so that no method's time includes that."""
    if "r" in component:
        r_method.session_of(Path(component["files"][0]))
        return
    for name in _names(component["class"], component["parameters"]):
        pkgutil.resolve_name(name)
    if "numba" in component["libraries"]:
        load_kernels()


@cache
def scoring_code() -> Code:
    return code_of("gausscov_study.compare.scores")


def check_unchanged(scoring: str, *components: dict[str, Any]) -> None:
    pairs = [(source_digest(map(Path, c["files"])), c["code"]) for c in components if "files" in c]
    if any(now != planned for now, planned in [*pairs, (scoring_code().fingerprint(), scoring)]):
        raise InputError("the code of a method or design changed during the run. Run again")


def _names(path: str, parameters: dict[str, Any]) -> Iterator[str]:
    yield path
    for value in parameters.values():
        if isinstance(value, dict) and value.keys() & {"class", "import"}:
            yield from _names(value.get("class") or value["import"], value.get("parameters", {}))


def _users_folders() -> list[Path]:
    """Where imports are looked for, but for installed packages, which count by their version."""
    library = Path(sysconfig.get_path("stdlib")).resolve()
    folders = [Path(entry).resolve() for entry in sys.path]
    return [
        folder
        for folder in folders
        if not folder.is_relative_to(library)
        and folder.name not in ("site-packages", "dist-packages")
    ]


_distributions_by_package = cache(metadata.packages_distributions)


def _distributions(packages: list[str]) -> Iterator[str]:
    for package in packages:
        if package in NUMERICAL_PACKAGES:
            yield NUMERICAL_PACKAGES[package]
        elif package not in sys.stdlib_module_names:
            yield from _distributions_by_package().get(package, [])
