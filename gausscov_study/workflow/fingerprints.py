"""Fingerprints of settings and code. A result is filed under the fingerprint of what made it."""

import ast
import hashlib
import json
from functools import cache
from pathlib import Path
from typing import Any

from gausscov_study.workflow.paths import PACKAGES


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:12]


def file_sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def code_digest(*modules: str) -> str:
    """Covers `modules` and every module of the project that they import, however indirectly."""
    seen, waiting = set(modules), list(modules)
    while waiting:
        new = _imports(waiting.pop()) - seen
        seen |= new
        waiting += new
    return digest([file_sha256(path) for name in sorted(seen) if (path := source_of(name))])


@cache
def source_of(module: str) -> Path | None:
    if not module.startswith("gausscov_"):
        return None
    stem = PACKAGES.joinpath(*module.split("."))
    return next((p for p in (stem.with_suffix(".py"), stem / "__init__.py") if p.is_file()), None)


@cache
def _imports(module: str) -> frozenset[str]:
    path = source_of(module)
    names: set[str] = set()
    nodes = list(ast.parse(path.read_bytes()).body) if path else []
    for node in nodes:
        if isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            names.update([node.module, *(f"{node.module}.{alias.name}" for alias in node.names)])
        elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
            nodes += [child for child in ast.iter_child_nodes(node) if isinstance(child, ast.stmt)]
    return frozenset(name for name in names if source_of(name))
