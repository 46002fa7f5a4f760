"""Read YAML files, and check them against a schema with errors that name the key."""

import os
from pathlib import Path
from typing import Any

import yaml

from gausscov_study.errors import InputError
from gausscov_study.workflow.paths import CONFIG


def read_yaml(path: Path, as_text: bool = False) -> Any:
    """`as_text` keeps every scalar as it is written, so that 0.10 stays "0.10"."""
    name = "BaseLoader" if as_text else "SafeLoader"
    loader = getattr(yaml, f"C{name}", getattr(yaml, name))
    try:
        return yaml.load(path.read_bytes(), loader)
    except (OSError, yaml.YAMLError) as error:
        raise InputError(f"cannot read {path}: {error}") from None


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
