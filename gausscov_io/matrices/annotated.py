"""AnnData's .h5ad, by its on-disk specification, from anndata 0.7 on.

It is read with h5py, because the package anndata would hold pandas back on Python 3.11.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gausscov_core.base.arrays import Ints
from gausscov_core.candidates.catalogue import GENE_FACTS, gene_catalogue
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError, listing
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet
from gausscov_io.formats.typed import Part, side_by_side
from gausscov_io.matrices.loaded import Compressed, Matrix, dense_part, sparse_part
from gausscov_io.matrices.stored import refuse_options, sheet_of_names


def opened(path: Path, reading: Reading, account: Account) -> Matrix:
    """Return the file opened. The option `sheet` names a layer, or raw."""
    refuse_options(reading, "AnnData", "sheet")
    with _file(path) as file:
        if not all(_is_group(file.get(key)) for key in ("obs", "var")):
            raise InputError(
                "it is an HDF5 file, but no AnnData of version 0.7 or later. Write it again with "
                "anndata's write_h5ad, or export it as Parquet or CSV"
            )
        places = {"X": "X", "raw": "raw/X"} | {
            k: f"layers/{k}" for k in _layers(file.get("layers"))
        }
        places = {name: place for name, place in places.items() if _shape(file.get(place))}
        chosen = reading.sheet or "X"
        if chosen not in places:
            raise InputError(
                "it has no matrix {wanted!r}. {option.sheet} takes {sheets}",
                wanted=chosen,
                sheets=list(places),
            )
        if len(places) > 1:
            others = [name for name in places if name != chosen]
            account.notice(f"The matrix is {chosen!r}. The file also has {listing(others)}.")
        var = file["raw/var" if places[chosen] == "raw/X" else "var"]
        usual = {heading for headings in GENE_FACTS.values() for heading in headings}
        facts = {k: _column(var[k])[0].tolist() for k in _headings(var) if k.lower() in usual}
        names = _index(var)
        samples = _samples(file["obs"], reading, account)
        labels = _categories_of(file["obs"])
        shape = _shape(file[places[chosen]])
        if shape != (len(samples), len(names)):
            raise InputError(
                f"its matrix has shape {shape}, but obs has {len(samples):,} rows and var "
                f"{len(names):,}"
            )

    def load(rows: Ints, columns: Ints) -> Any:
        with _file(path) as file:
            node = file[places[chosen]]
            if not _is_group(node):
                return dense_part(node, rows, columns)
            encoding = _text(node.attrs.get("encoding-type"))
            if encoding not in ("csr_matrix", "csc_matrix"):
                raise InputError(f"its matrix has the encoding {encoding!r}, which is unknown")
            by_row = encoding == "csr_matrix"
            whole = Compressed(node["data"], node["indices"], node["indptr"][:], shape, by_row)
            return sparse_part(whole, rows, columns)

    return Matrix(samples, gene_catalogue(names, facts), load, chosen, labels)


@contextmanager
def _file(path: Path) -> Iterator[Any]:
    try:
        import h5py
    except ImportError:
        raise InputError(f"{path}: reading AnnData needs h5py. Run: pip install h5py") from None
    try:
        with h5py.File(path, "r") as file:
            yield file
    except InputError as error:
        raise error.within(path) from None
    except (OSError, KeyError, ValueError, IndexError) as error:
        raise InputError(f"{path} is a damaged or truncated HDF5 file ({error})") from None


def _text(attribute: Any) -> str:
    """Return an attribute as text. Other writers than anndata use bytes, or an array of one."""
    if isinstance(attribute, np.ndarray) and attribute.size == 1:
        attribute = attribute.item()
    return attribute.decode("utf-8", "replace") if isinstance(attribute, bytes) else str(attribute)


def _is_group(node: Any) -> bool:
    """Return whether a node holds others, as a frame or a sparse matrix does."""
    return hasattr(node, "keys")


def _layers(group: Any) -> Iterator[str]:
    """Yield their names. HDF5 stores one with a slash as a group within a group."""
    for name in group or ():
        if _shape(group[name]):
            yield name
        elif _is_group(group[name]):
            yield from (f"{name}/{inner}" for inner in _layers(group[name]))


def _shape(node: Any) -> Any:
    shape = node.attrs.get("shape") if _is_group(node) else getattr(node, "shape", None)
    return None if shape is None else tuple(map(int, shape))


def _samples(obs: Any, reading: Reading, account: Account) -> Sheet:
    """Return obs. Columns that nobody has named stay empty, unless a model may need any of them."""
    headings = _headings(obs)
    sheet = sheet_of_names("obs_names" if "sample" in headings else "sample", _index(obs))
    if not headings:
        return sheet
    blank = Sheet(headings, np.empty((0, len(headings))), {}, "", np.arange(0))
    named = [
        *reading.target,
        *reading.include,
        *reading.categorical,
        *reading.row_columns.values(),
        *(reading.key or "").split("="),
    ]
    wanted = {j for name in named for j in blank.matching(name)}
    takes_all = not reading.target or any(name.isdecimal() for name in named)
    parts = [
        Part(name, *_column(obs[name]))
        if takes_all or j in wanted
        else Part(name, np.full(len(sheet), np.nan))
        for j, name in enumerate(headings)
    ]
    return sheet.beside(side_by_side(parts, reading.of_response, account))


def _headings(frame: Any) -> list[str]:
    return [_text(name) for name in np.ravel(frame.attrs.get("column-order", ()))]


def _categories_of(obs: Any) -> dict[str, Any]:
    """Return the columns of categories. The guard looks among them for a grouping of the cells."""
    nodes = {name: obs[name] for name in _headings(obs)}
    return {
        name: pd.Categorical(_column(node)[0])
        for name, node in nodes.items()
        if "categories" in (node if _is_group(node) else node.attrs)
    }


def _index(frame: Any) -> list[str]:
    return list(map(str, _column(frame[_text(frame.attrs["_index"])])[0].tolist()))


def _column(node: Any) -> tuple[np.ndarray, bool]:
    """Return its values, with None or NaN in the gaps, and whether they are categories."""
    if _is_group(node) and "mask" in node:
        values = _column(node["values"])[0]
        gap: Any = None if values.dtype == object else np.nan
        return np.where(node["mask"][:], gap, values), False
    if _is_group(node):
        codes, categories = node["codes"], node["categories"]
    elif "categories" in node.attrs:  # anndata 0.7
        codes, categories = node, node.file[node.attrs["categories"]]
    else:
        return (node.asstr("utf-8", "replace") if node.dtype.kind in "OS" else node)[:], False
    return np.array([*_column(categories)[0].tolist(), None], object)[codes[:]], True
