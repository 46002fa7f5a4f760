"""Fingerprints of settings and code. A result is filed under the fingerprint of what made it.

Code counts by its syntax tree, so comments, docstrings and formatting change no fingerprint.
"""

import ast
import hashlib
import json
import os
import sysconfig
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from gausscov_study.storage.paths import CONFIG, PACKAGES, TEMPLATES

# They move and store results, but compute none.
_PLUMBING = (
    "gausscov_study.workflow",
    "gausscov_study.storage",
    "gausscov_study.errors",
    "gausscov_study.processes",
    "gausscov_io",
)
# The distributions whose versions can change a number, by the name under which they are imported.
NUMERICAL_PACKAGES = {
    "numpy": "numpy",
    "scipy": "scipy",
    "numba": "numba",
    "sklearn": "scikit-learn",
    "glmnet": "python-glmnet",
    "abess": "abess",
}


class Code(NamedTuple):
    """The source files that some modules run, and the other packages that those import."""

    files: list[Path]
    packages: list[str]

    def libraries(self, environment: str | None = None) -> str | dict[str, str | None]:
        """`environment` stands for the libraries, if the code runs with others than ours."""
        numerical = [NUMERICAL_PACKAGES[p] for p in self.packages if p in NUMERICAL_PACKAGES]
        return environment or {name: version_of(name) for name in numerical}

    def fingerprint(self, environment: str | None = None) -> str:
        return digest(source_digest(self.files), self.libraries(environment))


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:12]


def file_sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@cache
def version_of(distribution: str) -> str | None:
    from importlib import metadata  # slow to import, and most jobs do without

    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return None


def state_of_sources(with_libraries: bool) -> str:
    """Return a digest that any edit of the code or the settings changes. It reads no file."""
    paths = [*PACKAGES.glob("gausscov_*/**/*.py"), *CONFIG.rglob("*.yaml"), *TEMPLATES.glob("*")]
    if with_libraries:
        paths.append(Path(sysconfig.get_path("purelib")))
    stats = {str(path): path.stat() for path in paths if path.exists()}
    return digest({path: [stat.st_size, stat.st_mtime_ns] for path, stat in stats.items()})


def source_digest(files: Iterable[Path]) -> str:
    return digest(sorted((path.name, _read(path).digest) for path in files))


def code_of(*modules: str, folders: Sequence[Path] = ()) -> Code:
    """Return `modules` and all that they import, however indirectly, from here or `folders`."""
    seen, waiting, files, packages = set(modules), list(modules), set(), set()
    while waiting:
        module = waiting.pop()
        if module.startswith(_PLUMBING) or module == "gausscov_core":
            continue
        path = source_of(module, folders)
        if path:
            files.add(path)
            new = set(_absolute_imports(module, path)) - seen
            seen |= new
            waiting += new
        else:
            packages.add(module.partition(".")[0])
    return Code(sorted(files), sorted(p for p in packages if not p.startswith("gausscov_")))


def source_of(module: str, folders: Sequence[Path] = ()) -> Path | None:
    """Return the file of a module of the project, or of one in these folders."""
    for folder in [PACKAGES] if module.startswith("gausscov_") else folders:
        stem = os.path.join(folder, *module.split("."))  # pathlib is too slow for so many
        for path in (os.path.join(stem, "__init__.py"), f"{stem}.py"):
            if os.path.isfile(path):
                return Path(path)
    return None


def place_of(function: str) -> str:
    """Return the file and the line of a function of the project, given as `module:name`."""
    module, _, name = function.partition(":")
    path = source_of(module)
    assert path is not None
    lines = [n.lineno for n in ast.parse(path.read_bytes()).body if getattr(n, "name", "") == name]
    return f"{path.relative_to(PACKAGES).as_posix()}:{lines[0]}"


def _absolute_imports(module: str, path: Path) -> Iterator[str]:
    package = module.split(".") if path.name == "__init__.py" else module.split(".")[:-1]
    if package and not module.startswith("gausscov_"):
        yield module.rpartition(".")[0] or module
    for name in _read(path).imports:
        dots = len(name) - len(name.lstrip("."))
        if dots:
            name = ".".join([*package[: len(package) + 1 - dots], name[dots:]]).strip(".")
        if name:
            yield name


class _Source(NamedTuple):
    digest: str
    imports: frozenset[str] = frozenset()


def _read(path: Path) -> _Source:
    return _parse(path.read_bytes()) if path.suffix == ".py" else _Source(file_sha256(path))


@cache
def _parse(text: bytes) -> _Source:
    try:
        tree = ast.parse(text)
    except (SyntaxError, ValueError):  # importing it will say what is wrong
        return _Source(hashlib.sha256(text).hexdigest())
    nodes: list[ast.AST] = []
    meaning = _meaning(tree, nodes)
    imports: set[str] = set()
    for node in nodes:
        if isinstance(node, ast.Import):
            imports.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = "." * node.level + (node.module or "")
            prefix = f"{origin}." if node.module else origin
            imports.update([origin, *(prefix + alias.name for alias in node.names)])
    if "gausscov_core" in imports:  # it loads a module only when one of its names is used
        used = {getattr(node, field, None) for node in nodes for field in ("attr", "name", "value")}
        imports |= {module for name, module in _homes_of_public_names().items() if name in used}
    return _Source(digest(meaning), frozenset(imports))


@cache
def _homes_of_public_names() -> dict[str, str]:
    """Return the module in which each public name of the core is defined."""
    stub = ast.parse((PACKAGES / "gausscov_core" / "__init__.pyi").read_bytes())
    imports = [node for node in stub.body if isinstance(node, ast.ImportFrom)]
    return {alias.name: f"gausscov_core.{node.module}" for node in imports for alias in node.names}


def _meaning(node: ast.AST, visited: list[ast.AST]) -> str:
    """Return the tree as text, without what never runs. Empty fields vary, and go too."""
    visited.append(node)
    text = type(node).__name__ + "("
    for name in node._fields:
        value = getattr(node, name, None)
        if isinstance(value, ast.AST):
            text += f"{name}={_meaning(value, visited)},"
        elif isinstance(value, list):
            for item in value:
                if not isinstance(item, ast.AST):
                    text += f"{name}={item!r},"
                elif not _never_runs(item):
                    text += f"{name}={_meaning(item, visited)},"
        elif value is not None:
            text += f"{name}={value!r},"
    return text + ")"


def _never_runs(node: Any) -> bool:
    if isinstance(node, ast.If):
        return getattr(node.test, "id", None) == "TYPE_CHECKING" and not node.orelse
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
