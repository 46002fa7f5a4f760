"""Read YAML files, and check them against a schema with errors that name the key."""

import os
import re
from pathlib import Path
from typing import Any

import yaml

from gausscov_study.errors import InputError
from gausscov_study.workflow.paths import CONFIG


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


def read_yaml(path: Path, as_text: bool = False) -> Any:
    """`as_text` keeps every scalar as it is written, so that 0.10 stays "0.10"."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error}") from None
    try:
        document = yaml.load(
            data, getattr(yaml, "CBaseLoader", yaml.BaseLoader) if as_text else _Loader
        )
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
    if found := re.match(r"line (\d+): .* date", str(error)):
        return f"{error}, as text: {lines[int(found[1]) - 1].strip()}"
    return str(error)


def check_against(document: Any, schema: str, source: str) -> None:
    import jsonschema

    validator = jsonschema.Draft202012Validator(read_yaml(CONFIG / f"{schema}.schema.yaml"))
    if error := jsonschema.exceptions.best_match(validator.iter_errors(document)):
        key = ".".join(map(str, error.absolute_path)) or "the top level"
        raise InputError(f"{source}, at {key}: {error.message}")


def check_names(wanted: Any, known: Any, key: str) -> None:
    if unknown := [name for name in wanted if name not in known]:
        raise InputError(f"{key}: there is no {unknown[0]!r}. Choose from {', '.join(known)}")


def complete_config(overrides: dict[str, Any]) -> dict[str, Any]:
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
