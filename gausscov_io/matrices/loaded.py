"""A sparse or dense matrix of a file, of which the wanted part is loaded once."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.inputs import as_candidates
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading
from gausscov_io.columns import gaps
from gausscov_io.columns.data import NO_COVARIATES
from gausscov_io.matrices.stored import Stored

# So many entries of a sparse matrix are read at a time.
_BLOCK = 1 << 20


class Compressed(NamedTuple):
    """CSR or CSC. `data` and `indices` need only be sliceable, so they can stay on disk."""

    data: Any
    indices: Any
    indptr: np.ndarray
    shape: tuple[int, int]
    by_row: bool


@dataclass
class Matrix(Stored):
    """`load` gives the chosen rows and columns."""

    load: Callable[[Ints, Ints], Any]
    layer: str | None = None
    labels: dict[str, Any] = field(default_factory=dict)

    def groupings(self) -> dict[str, Any]:
        return self.labels

    def candidates(
        self, rows: Ints, columns: Ints, reading: Reading, account: Account
    ) -> tuple[Candidates, Ints]:
        matrix = self.load(rows, columns)
        counts = _gap_counts(matrix)
        gappy = [self.names[j] for j in columns[counts > 0].tolist()]
        if gappy and reading.missing == "drop-columns":
            account.put_aside("columns with gaps", gappy)
            del matrix
            columns = columns[counts == 0]
            matrix = self.load(rows, columns)
        elif gappy and reading.missing == "mean":
            gaps.tell_of_means(counts, len(rows), gappy, account)
            matrix = _filled(matrix, counts)
        elif gappy:
            raise InputError(
                "values are missing in {columns}. Use {option.missing:mean} or "
                "{option.missing:drop-columns}",
                columns=gappy,
            )
        if not len(columns):
            raise InputError(NO_COVARIATES)
        return as_candidates(matrix), columns

    def values(self, rows: Ints, columns: Ints) -> Floats:
        matrix = self.load(rows, columns)
        return np.asarray(matrix.toarray() if sparse.issparse(matrix) else matrix, dtype=float)


def sparse_part(whole: Compressed, rows: Ints, columns: Ints) -> Any:
    """Return these rows and columns. They are gathered in blocks, so no second copy is held."""
    lines, places = (rows, columns) if whole.by_row else (columns, rows)
    n_lines, width = whole.shape if whole.by_row else whole.shape[::-1]
    starts = whole.indptr.astype(np.int64)
    is_sound = len(starts) == n_lines + 1 and starts[0] == 0 and (np.diff(starts) >= 0).all()
    has_all_entries = len(whole.data) == len(whole.indices) and starts[-1] <= len(whole.data)
    if not is_sound or not has_all_entries:
        raise InputError("the sparse matrix is damaged: its parts do not fit each other")
    room = int(np.diff(starts)[lines].sum())
    index = np.int32 if max(room, *whole.shape) <= np.iinfo(np.int32).max else np.int64
    is_too_small_a_type = whole.data.dtype.type in (np.float16, np.bool_)
    dtype = np.dtype(np.float32 if is_too_small_a_type else whole.data.dtype)
    data, indices = np.empty(room, dtype.newbyteorder("=")), np.empty(room, index)
    lengths, end = [np.zeros(1, np.int64)], 0
    for block in np.split(lines, np.flatnonzero(np.diff(starts[lines] // _BLOCK)) + 1):
        if not len(block):
            continue
        pointers = starts[block[0] : block[-1] + 2]
        entries = slice(pointers[0], pointers[-1])
        values, found = np.array(whole.data[entries], data.dtype), np.array(whole.indices[entries])
        if len(found) and not 0 <= found.min() <= found.max() < width:
            raise InputError("the sparse matrix is damaged: an entry lies outside it")
        part = sparse.csr_array((values, found, pointers - pointers[0]), (len(pointers) - 1, width))
        part = part if len(block) == part.shape[0] else part[block - block[0]]
        part = part if len(places) == width else part[:, places]
        part.sum_duplicates()
        data[end : end + part.nnz], indices[end : end + part.nnz] = part.data, part.indices
        lengths.append(np.diff(part.indptr))
        end += part.nnz
    # Shrunk in place. SciPy would copy a view that is much shorter than its base.
    data.resize(end, refcheck=False)
    indices.resize(end, refcheck=False)
    kind = sparse.csr_array if whole.by_row else sparse.csc_array
    pointers = np.concatenate(lengths).cumsum().astype(index)
    return kind((data, indices, pointers), (len(rows), len(columns)))


def dense_part(whole: Any, rows: Ints, columns: Ints) -> np.ndarray:
    result = np.empty((len(rows), len(columns)), whole.dtype.newbyteorder("="))
    blocks = np.flatnonzero(np.diff(rows * whole.shape[1] // (16 * _BLOCK))) + 1
    for block, out in zip(np.split(rows, blocks), np.split(result, blocks), strict=True):
        out[:] = whole[block[0] : block[-1] + 1][np.ix_(block - block[0], columns)]
    return result


def _columns_of(matrix: Any, entries: Ints) -> Ints:
    if matrix.format == "csr":
        return matrix.indices[entries]
    return np.searchsorted(matrix.indptr, entries, "right") - 1


def _gap_counts(matrix: Any) -> Ints:
    values = matrix.data if sparse.issparse(matrix) else matrix
    if not np.isnan(values.max(initial=0)):
        return np.zeros(matrix.shape[1], np.int64)
    if values is matrix:
        return np.isnan(matrix).sum(axis=0)
    gappy = _columns_of(matrix, np.flatnonzero(np.isnan(values)))
    return np.bincount(gappy, minlength=matrix.shape[1])


def _filled(matrix: Any, counts: Ints) -> Any:
    if not sparse.issparse(matrix):
        return gaps.filled(matrix)
    entries = np.flatnonzero(np.isnan(matrix.data))
    matrix.data[entries] = 0
    means = matrix.sum(axis=0, dtype=np.float64) / np.maximum(matrix.shape[0] - counts, 1)
    matrix.data[entries] = means[_columns_of(matrix, entries)]
    return matrix
