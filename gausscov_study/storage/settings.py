"""Read YAML files, and check them against a schema with errors that name the key."""

import os
import re
from pathlib import Path
from typing import Any

import yaml

from gausscov_io.base import schemas
from gausscov_study.errors import InputError
from gausscov_study.storage.paths import CONFIG


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Unlike YAML 1.1, it reads 1e-3 as a number and refuses a repeated key."""

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key in (key for key, _ in node.value if isinstance(key, yaml.ScalarNode)):
            # The keys that a merge brought in have been put first, and may be overridden.
            if key.value in seen and not hasattr(node, "is_merged"):
                raise yaml.YAMLError(f"line {key.start_mark.line + 1}: {key.value} occurs twice")
            seen.add(key.value)
        return super().construct_mapping(node, deep)

    def flatten_mapping(self, node: Any) -> None:
        if any(key.value == "<<" for key, _ in node.value):
            node.is_merged = True
        super().flatten_mapping(node)

    def refuse_date(self, node: Any) -> None:
        line = node.start_mark.line + 1
        raise yaml.YAMLError(f"line {line}: {node.value} reads as a date. Put it in quotes")


_Loader.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(r"[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+$"), "-+.0123456789"
)
_Loader.add_constructor("tag:yaml.org,2002:timestamp", _Loader.refuse_date)
_TEXT_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def read_yaml(path: Path, as_text: bool = False) -> Any:
    """Return a file's document. `as_text` keeps scalars as written, so 0.10 stays "0.10"."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error}") from None
    try:
        document = yaml.load(data, _TEXT_LOADER if as_text else _Loader)
    except yaml.YAMLError as error:
        raise InputError(f"cannot read {path}: {_cause(error, data)}") from None
    if document is None:
        raise InputError(f"{path} is empty")
    return document


def _cause(error: Exception, data: bytes) -> str:
    lines = data.decode("utf-8", "replace").splitlines()
    for number, line in enumerate(lines, 1):
        if re.search(r"(^ *|[:-])\u00a0", line):
            return f"line {number} has a no-break space. Put a plain space in its place"
    found = re.match(r"line (\d+): .* date", str(error))
    if found:
        return f"{error}, as text: {lines[int(found[1]) - 1].strip()}"
    return str(error)


def check_against(document: Any, schema: str, source: str) -> None:
    """Refuse a document from `source` that does not fit `config/<schema>.schema.yaml`."""
    schemas.check_against(document, CONFIG / f"{schema}.schema.yaml", source)


def check_names(wanted: Any, known: Any, key: str) -> None:
    unknown = [name for name in wanted if name not in known]
    if unknown:
        raise InputError(f"{key}: there is no {unknown[0]!r}. Choose from {', '.join(known)}")


def complete_config(overrides: dict[str, Any]) -> dict[str, Any]:
    """Return `config/config.yaml` with these overrides, checked."""
    config = read_yaml(CONFIG / "config.yaml") | overrides
    if isinstance(config["only"], str):
        config["only"] = config["only"].split(",")
    # Snakemake's --config hands some values over as text.
    config["strict"] = {"true": True, "false": False}.get(str(config["strict"]), config["strict"])
    if os.environ.get("GAUSSCOV_STRICT") == "1":
        config["strict"] = True
    check_against(config, "config", "config")
    config["results"] = config["results"] or f"results/{config['profile']}"
    return config
