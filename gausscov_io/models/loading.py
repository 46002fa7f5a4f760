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
    """Read a model that `save_model` or `gausscov select --save` wrote, in any release.

    Parameters
    ----------
    path : path
        The JSON file.

    Returns
    -------
    Model
        Its `predict(X, **options)` takes a file's path or any X, and the options of
        `gausscov predict`. `target` names what it predicts, `columns` what it needs for that, and
        `notes` has the warnings of its fits.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> import gausscov_core as gc
    >>> from gausscov_io import load_model, save_model
    >>> X = [[1.0], [2.0], [3.0], [4.0], [5.0]]
    >>> with TemporaryDirectory() as folder:
    ...     save_model(gc.stepwise(X, [2, 4, 6, 8, 10]), Path(folder, "model.json"))
    ...     model = load_model(Path(folder, "model.json"))
    >>> model.predict([[7.0]]).round().tolist()
    [14.0]
    """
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
