"""Read a model file of any format version, and check it."""

import json
from os import PathLike
from pathlib import Path

from gausscov_io.base.messages import InputError
from gausscov_io.base.schemas import check_against
from gausscov_io.models.model import Model
from gausscov_io.models.saving import FORMAT, FORMAT_VERSION

_SCHEMA = Path(__file__).with_name("schema.yaml")


def load_model(path: str | PathLike[str]) -> Model:
    """Return the model that `save_model` or `gausscov select --save` wrote. It has `predict`."""
    try:
        record = json.loads(Path(path).read_bytes(), parse_constant=_refuse_constant)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except ValueError as error:
        raise InputError(f"{path} is no model saved by `select --save`: {error}") from None
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise InputError(f"{path} is no model saved by `select --save`")
    if record.get("format_version") not in range(1, FORMAT_VERSION + 1):
        raise InputError(
            "{file} has format version {version}, and this release reads up to {known}. "
            "Update gausscov",
            file=str(path),
            version=record.get("format_version"),
            known=FORMAT_VERSION,
        )
    check_against(record, _SCHEMA, str(path))
    columns = record["columns"]
    for factor in (f for fit in record["fits"] for term in fit["terms"] for f in term["factors"]):
        levels = columns[factor["column"]]["levels"] if factor["column"] < len(columns) else []
        if factor.get("level") not in ([None] if levels is None else levels):
            raise InputError(f"{path} is damaged: it lists no column for the factor {factor}")
    return Model(record)


def _refuse_constant(constant: str) -> None:
    raise ValueError(f"it has {constant} for a number")
