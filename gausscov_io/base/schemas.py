"""Check a document against a JSON schema, with an error that names the key."""

from pathlib import Path
from typing import Any

from gausscov_io.base.messages import InputError


def check_against(document: Any, schema: Path, source: str) -> None:
    """Refuse a document from `source` that does not fit the schema in this YAML file."""
    import jsonschema
    import yaml

    validator = jsonschema.Draft202012Validator(yaml.safe_load(schema.read_bytes()))
    error = jsonschema.exceptions.best_match(validator.iter_errors(document))
    if error:
        key = ".".join(map(str, error.absolute_path)) or "the top level"
        raise InputError("{file}, at {key}: {cause}", file=source, key=key, cause=error.message)
