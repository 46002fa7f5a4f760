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

from gausscov_study.compare import components, draws, r_method
from gausscov_study.errors import InputError
from gausscov_study.experiments.trial import generator
from gausscov_study.experiments.warmup import load_kernels
from gausscov_study.storage.fingerprints import (
    NUMERICAL_PACKAGES,
    Code,
    code_of,
    digest,
    file_sha256,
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


def describe_r(script: Path, parameters: dict[str, Any]) -> dict[str, Any]:
    """As `describe`. The script is the first of the files."""
    session = r_method.Session(script)
    session.close()
    if "..." not in session.arguments and (idle := sorted(parameters.keys() - session.arguments)):
        raise ValueError(f"{idle[0]} has no effect, since select does not use such an argument")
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
    draws.seed_global_state(generator("import"))
    with components.beside_its_files(component):
        for name in _names(component["class"], component["parameters"]):
            pkgutil.resolve_name(name)
    if "numba" in component["libraries"]:
        load_kernels()


def describe_declared(names: list[str], folder: Path) -> dict[str, Any]:
    """The files that a method or design says that it reads, with their fingerprint."""
    paths = [str((folder / name).resolve()) for name in names]
    return {"declared": paths, "data": _data_digest(paths), "home": str(folder.resolve())}


def _data_digest(paths: list[str]) -> str:
    """A folder stands for all the files in it."""
    files = [
        each
        for path in map(Path, paths)
        for each in (sorted(path.rglob("*")) if path.is_dir() else [path])
        if each.is_file()
    ]
    return digest([_sha256(each, each.stat().st_mtime_ns, each.stat().st_size) for each in files])


@cache
def _sha256(path: Path, *state: int) -> str:
    return file_sha256(path)


@cache
def fitting_code() -> Code:
    return code_of("gausscov_study.compare.fitting")


def check_unchanged(fitting: str, *entries: dict[str, Any]) -> None:
    pairs = [(source_digest(map(Path, e["files"])), e["code"]) for e in entries if "files" in e]
    pairs += [(_data_digest(e["declared"]), e["data"]) for e in entries if "declared" in e]
    if any(now != planned for now, planned in [*pairs, (fitting_code().fingerprint(), fitting)]):
        raise InputError(
            "the code of a method or design changed during the run, or a file of it. Run again"
        )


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
