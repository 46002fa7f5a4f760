"""The files in which GEMMA, GCTA and PLINK 2 keep a kinship, and square tables with names."""

import csv
import math
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_io.base.messages import InputError
from gausscov_io.base.source import plain_text

# What may follow the part of a name that a matrix shares with its file of ids.
_ENDINGS = (".id", ".N.bin", ".bin", ".gz", ".zst", ".sp")
_KINDS = (".grm", ".rel", ".king")
# KING's coefficient of a sample with itself, which its triangles leave out.
_KING_DIAGONAL = 0.5
_GAPS = {"NA": "nan", "": "nan"}


class KinshipFile(NamedTuple):
    """`part` returns the matrix of some samples, in the order in which they are asked for."""

    size: int
    names: list[str] | None
    families: list[str] | None
    part: Callable[[Ints], Floats]


def open_kinship(given: Path) -> KinshipFile:
    """Return the kinship in a file. GCTA's and PLINK's may be given by their prefix."""
    path, id_file = _files_of(given)
    try:
        names, families = _ids(id_file) if id_file else (None, None)
        if path.suffix == ".bin" and names:
            return KinshipFile(len(names), names, families, _binary(path, len(names)))
        rows = [_cells(line) for line in plain_text(path).splitlines() if line.strip()]
        if rows and not names and (not _is_number(rows[0][0]) or _lacks_corner(rows)):
            names, rows = _without_names(rows, path)
        matrix = _from_rows(rows, path, len(names) if names else None)
    except OSError as error:
        raise InputError(
            f"cannot read {error.filename or path}: {error.strerror or error}"
        ) from None
    return KinshipFile(len(matrix), names, families, lambda chosen: matrix[np.ix_(chosen, chosen)])


def _files_of(given: Path) -> tuple[Path, Path | None]:
    """Return the file of the matrix, and that of its ids if its format has one."""
    stem = str(given)
    ending = next((each for each in _ENDINGS if stem.endswith(each)), "")
    stem = stem.removesuffix(ending)
    if given.is_file() and ending not in (".id", ".N.bin"):
        return given, Path(f"{stem}.id") if stem.endswith(_KINDS) else None
    for shared in [stem] if stem.endswith(_KINDS) else [stem + kind for kind in _KINDS]:
        for ending in (".bin", "", ".gz", ".zst", ".sp"):
            if Path(shared + ending).is_file():
                return Path(shared + ending), Path(f"{shared}.id")
    raise InputError(f"cannot read the kinship {given}: there is no such file")


def _kind_of(path: Path) -> str:
    """Return the part of its name that stands last, but for an ending such as .bin."""
    return (path.with_suffix("") if path.suffix in _ENDINGS else path).suffix


def _cells(line: str) -> list[str]:
    separator = next((each for each in ",;" if each in line), None)
    if separator is None and '"' not in line and not line.startswith("\t"):
        return line.split()
    cells = next(
        csv.reader([line.rstrip()], delimiter=separator or ("\t" if "\t" in line else " "))
    )
    return [cell.strip() for cell in cells]


def _ids(path: Path) -> tuple[list[str], list[str] | None]:
    """Return the IIDs, and the FIDs if there are any."""
    rows = [line.split() for line in path.read_text("utf-8-sig", "replace").splitlines()]
    rows = [row for row in rows if row]
    has_header = bool(rows) and rows[0][0] in ("#FID", "#IID")
    has_families = rows[0][0] == "#FID" if has_header else bool(rows) and len(rows[0]) > 1
    rows = rows[has_header:]
    if not rows or min(map(len, rows)) <= has_families:
        raise InputError(f"{path} must have the FID and IID of one sample in each line")
    return [row[has_families] for row in rows], [row[0] for row in rows] if has_families else None


def _binary(path: Path, n: int) -> Callable[[Ints], Floats]:
    """Return the reader of a square or a lower triangle, which only the file's size tells apart."""
    diagonal = int(_kind_of(path) != ".king")
    in_triangle, size = n * (n - 1) // 2 + diagonal * n, path.stat().st_size
    layouts = {
        count * width: (count, f"<f{width}") for count in (n * n, in_triangle) for width in (8, 4)
    }
    if size not in layouts:
        raise InputError(
            f"{path} is truncated, or belongs to other ids: its {size:,} bytes are no matrix of "
            f"{n:,} samples"
        )
    count, dtype = layouts[size]
    values = np.memmap(path, dtype, "r")

    def part(chosen: Ints) -> Floats:
        matrix = np.empty((len(chosen), len(chosen)))
        for row, sample in zip(matrix, chosen.tolist(), strict=True):
            later, earlier = np.maximum(chosen, sample), np.minimum(chosen, sample)
            if count == n * n:  # its upper half may be zeros
                row[:] = values[later * n + earlier]
            else:
                places = later * (later - 1) // 2 + diagonal * later + earlier
                row[:] = values[np.minimum(places, count - 1)]
                row[(later == earlier) & (not diagonal)] = _KING_DIAGONAL
        return matrix

    return part


def _is_number(cell: str) -> bool:
    try:
        float(cell)
    except ValueError:
        return False
    return True


def _lacks_corner(rows: list[list[str]]) -> bool:
    """Return whether it has a header without a cell for the row names, as R writes it."""
    return len(rows) > 3 and len(rows[0]) + 1 == len(rows[1]) == len(rows[-1]) == len(rows)


def _without_names(rows: list[list[str]], path: Path) -> tuple[list[str], list[list[str]]]:
    """Return the names in the header, and the rows without them. Row names must be the same."""
    n = len(rows) - 1
    names = rows[0][-n:]
    if any(len(row) == n + 1 for row in rows[1:]):
        if [row[0] for row in rows[1:]] != names:
            raise InputError(f"{path} must have the same names, in order, for rows and columns")
        return names, [row[1:] for row in rows[1:]]
    return rows[0], rows[1:]


def _from_rows(rows: list[list[str]], path: Path, n_ids: int | None) -> Floats:
    """Return the matrix of a square, a lower triangle, or GCTA's list of pairs."""
    try:
        numbers = [np.array([_GAPS.get(cell, cell) for cell in row], np.float64) for row in rows]
    except ValueError as error:
        raise InputError(f"{path} must hold numbers alone: {error}") from None
    if n_ids and _kind_of(path) == ".grm":
        return _from_pairs(numbers, path, n_ids)
    lengths, n = [len(row) for row in numbers], n_ids or len(numbers)
    if n and lengths == [n] * n and np.triu(square := np.array(numbers), 1).any():
        return square
    if not n or lengths not in ([n] * n, list(range(1, n + 1)), list(range(1, n))):
        ids = f", and its ids name {n:,} samples" if n_ids else ""
        raise InputError(
            f"{path} is truncated, or is no square or lower triangle: it has {len(numbers):,} "
            f"lines of up to {max(lengths, default=0):,} numbers{ids}"
        )
    matrix = np.diag(np.full(n, _KING_DIAGONAL))
    for place, row in enumerate(numbers, n - len(numbers)):
        matrix[place, : len(row)] = row
    return matrix + np.tril(matrix, -1).T


def _from_pairs(numbers: list[Floats], path: Path, n: int) -> Floats:
    is_sparse = path.suffix == ".sp"  # it counts from 0, and leaves small entries out
    # GCTA leaves out a pair without a value, but never the last sample's pair with itself.
    is_whole = is_sparse or (bool(numbers) and numbers[-1][:2].tolist() == [n, n])
    is_whole |= len(numbers) == math.comb(n + 1, 2)
    if is_whole and {len(row) for row in numbers} == {4 - is_sparse}:
        table = np.array(numbers)
        pairs = np.nan_to_num(table[:, :2], nan=-1).astype(np.int64) - (not is_sparse)
        if 0 <= pairs.min() <= pairs.max() < n:
            matrix = np.full((n, n), 0.0 if is_sparse else np.nan)
            matrix[pairs[:, 0], pairs[:, 1]] = matrix[pairs[:, 1], pairs[:, 0]] = table[:, -1]
            return matrix
    raise InputError(f"{path} is truncated, or is no list of the pairs of its {n:,} ids")
