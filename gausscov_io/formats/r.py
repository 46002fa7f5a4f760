"""R's .rda and .rds files: data frames, matrices, vectors and lists of these."""

import warnings
from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

import numpy as np

from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading
from gausscov_io.base.source import Source
from gausscov_io.cells.sheet import Sheet
from gausscov_io.formats.typed import Part, chosen, side_by_side


def _frame(columns: dict[str, Any], attributes: dict[str, Any]) -> dict[str, Any]:
    names = np.asarray(attributes["row.names"])
    return ({"": names} if names.dtype.kind in "UO" else {}) | dict(columns)


def _factor(codes: Any, attributes: dict[str, Any]) -> Part:
    levels = np.array([None, *attributes["levels"]], dtype=object)
    return Part("", levels[np.ma.filled(codes, 0)], is_factor=True)


def _dates(unit: str) -> Any:
    def convert(numbers: Any, _: dict[str, Any]) -> np.ndarray:
        values: np.ndarray = np.ma.filled(np.ma.asarray(numbers, dtype=float), np.nan)
        texts = np.nan_to_num(values).astype(np.int64).astype(f"datetime64[{unit}]").astype(str)
        return np.where(np.isnan(values), "", texts)

    return convert


_CLASSES: Any = {
    "data.frame": _frame,
    "factor": _factor,
    "Date": _dates("D"),
    "POSIXct": _dates("s"),
}


def read(source: Source, reading: Reading, account: Account) -> Sheet:
    import rdata

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about classes that are left unconverted on purpose
        extension = ".rda" if source.head.startswith(b"RD") else ".rds"
        parsed = rdata.parser.parse_data(source.content(), extension=extension)
        content = rdata.conversion.convert(parsed, constructor_dict=_CLASSES)
    objects = chosen(content, reading) if isinstance(content, dict) else {"x": content}
    parts = [part for name, value in objects.items() for part in _parts(str(name), value)]
    sheet = side_by_side(parts, reading, account)
    sheet.has_header = len(parts) > 1 or not isinstance(parts[0].name, str)
    return sheet


def _parts(name: str, value: Any) -> Iterator[Part]:
    if isinstance(value, Part):
        yield value._replace(name=name)
    elif isinstance(value, dict):
        for key, member in value.items():
            yield from _parts(str(key), member)
    elif isinstance(value, list):
        yield from _unnamed_list(name, value)
    elif isinstance(value, SimpleNamespace):
        kind = np.ravel(getattr(value, "class", "S4"))[0]
        raise InputError(
            "{name!r} is an R object of class {kind}. In R, save as.matrix() of it, or of its "
            "table of values, with saveRDS",
            name=name,
            kind=str(kind),
        )
    elif hasattr(value, "dims") and value.ndim == 2:  # a matrix with dimnames
        rows, columns = (value.coords[d].values if d in value.coords else None for d in value.dims)
        if rows is not None:
            yield Part("", rows)
        yield Part(name if columns is None else list(map(str, columns)), value.values)
    else:
        yield Part(name, np.asanyarray(value))


def _unnamed_list(name: str, members: list[Any]) -> Iterator[Part]:
    """One vector and one matrix are y and x, as in the authors' package."""
    ranks = [1 if isinstance(member, Part) else np.ndim(member) for member in members]
    if sorted(ranks) == [1, 2]:
        names = ["y" if rank == 1 else "x" for rank in ranks]
    else:
        names = [f"{name}[{number}]" for number in range(1, len(members) + 1)]
    for own_name, member in zip(names, members, strict=True):
        yield from _parts(own_name, member)
