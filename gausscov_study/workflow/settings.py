"""Read YAML files, and check them against a schema with errors that name the key."""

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
