"""A kinship matrix: the checks of one that is given, and the estimate from the candidates."""

from functools import partial
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.base.threads import in_parallel
from gausscov_core.base.validation import is_frame, numeric_array
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.dependence.random_effect import RandomEffect
from gausscov_core.dependence.whitening import weighting

# The decomposition takes minutes at this size, and room for four such matrices.
MAX_KINSHIP_ROWS = 10_000
# Files keep few digits, and estimates from genotypes with gaps are not quite semidefinite. These
# shares of the mean diagonal pass as rounding.
_ASYMMETRY, _NEGATIVE_EIGENVALUE = 1e-4, 0.1
# A kinship from fewer columns would absorb every signal among them.
_FEWEST_COLUMNS = 50
# Each part of the genome keeps an n-by-n matrix. Chromosomes share parts beyond these limits.
_MOST_PARTS, _BYTES_OF_ALL_PARTS = 24, 4e9
_COLUMNS_A_BLOCK = 1024


def check_size(n_rows: int) -> None:
    if n_rows > MAX_KINSHIP_ROWS:
        raise ValueError(
            f"a kinship takes at most {MAX_KINSHIP_ROWS:,} rows, and X has {n_rows:,}. Use "
            "clusters for families, or include principal components for ancestry"
        )


def checked_kinship(kinship: Any, n_rows: int, row_labels: Any) -> Floats:
    """Return the matrix in the order of the rows of X, if it is square, finite and symmetric."""
    matrix = numeric_array(_by_label(kinship, row_labels), "kinship")
    if matrix.ndim == 2 and matrix.shape[0] == n_rows < matrix.shape[1]:
        raise ValueError(
            f"kinship has {n_rows} rows and {matrix.shape[1]} columns. Cross-validation cuts the "
            "rows of an array alone. Pass pd.DataFrame(kinship), whose labels match its columns"
        )
    if matrix.shape != (n_rows, n_rows):
        raise ValueError(
            f"kinship must be a matrix of {n_rows} by {n_rows}, one for each row of X, or "
            f"'estimate', but has shape {matrix.shape}"
        )
    matrix = np.asarray(matrix, dtype=np.float64)
    if not np.isfinite(matrix).all():
        row, column = np.argwhere(~np.isfinite(matrix))[0] + 1
        raise ValueError(f"kinship has NaN or infinity in row {row}, column {column}")
    differences = np.abs(matrix - matrix.T)
    if differences.max() > _ASYMMETRY * np.abs(matrix.diagonal()).mean():
        row, column = np.unravel_index(differences.argmax(), matrix.shape)
        raise ValueError(
            f"kinship is not symmetric: row {row + 1}, column {column + 1} is "
            f"{matrix[row, column]:g}, and its mirror image is {matrix[column, row]:g}"
        )
    if matrix.diagonal().min() < 0 or not matrix.diagonal().any():
        raise ValueError(
            "kinship is not positive semidefinite: its diagonal is negative or all zero. "
            "It must hold covariances, not distances"
        )
    return matrix


def _by_label(kinship: Any, rows: Any) -> Any:
    """Return the part of a labelled kinship that belongs to the `rows`, in their order."""
    if hasattr(kinship, "toarray"):
        return kinship.toarray()
    if not is_frame(kinship):
        return kinship
    if kinship.index.is_unique and kinship.columns.is_unique:
        if kinship.index.isin(kinship.columns).all():
            kinship = kinship[kinship.index]
    if rows is None or _is_counted(kinship.index) or kinship.index.equals(rows):
        return kinship
    if kinship.shape[0] != kinship.shape[1] or not kinship.index.is_unique:
        raise ValueError("a labelled kinship must be square, and name each row once")
    places = kinship.index.astype(str).get_indexer(rows.astype(str))
    if places.min() >= 0 and rows.inferred_type == "string" and not rows.is_unique:
        raise ValueError(
            f"X has the row label {rows[rows.duplicated()][0]!r} more than once, so kinship cannot "
            "be matched to it. Pass an array in the order of the rows"
        )
    if places.min() >= 0:
        return kinship.iloc[places, places]
    if _is_counted(rows):  # X has no labels to go by
        return kinship
    raise ValueError(
        f"kinship lacks {(places < 0).sum()} of the row labels of X, such as "
        f"{str(rows[int(places.argmin())])!r}. Pass kinship.to_numpy() if the positions are right"
    )


def _is_counted(labels: Any) -> bool:
    return bool(np.array_equal(labels, np.arange(len(labels))))


def kinship_effect(kinship: Floats, weights: Floats) -> RandomEffect:
    """Return the random effect whose covariance is a multiple of `kinship`."""
    roots = np.sqrt(weights)
    weighted = kinship * roots[:, None]
    weighted *= roots
    sizes, vectors = np.linalg.eigh(weighted)
    if sizes[0] < -_NEGATIVE_EIGENVALUE * sizes.mean():
        raise ValueError(
            f"kinship is not positive semidefinite: it has the eigenvalue {sizes[0]:.3g}, beside a "
            f"mean of {sizes.mean():.3g}. It must hold covariances. KING's coefficients and "
            "matrices whose small entries were set to zero do not"
        )
    return RandomEffect("kinship", weighting(weights), vectors.T, np.maximum(sizes, 0))


def estimated_effects(
    source: Standardised, parts: list[Ints], weights: Floats
) -> list[RandomEffect]:
    """Return the effect of all these columns, and, with several parts, of all but each part."""
    count = sum(map(len, parts))
    if count < _FEWEST_COLUMNS:
        raise ValueError(
            f"kinship='estimate' needs at least {_FEWEST_COLUMNS} columns that vary, and X has "
            f"{count}: a kinship from so few would absorb their signal"
        )
    if len(parts) == 1:
        return [kinship_effect(_sum_of_products(source, parts[0]) / count, weights)]
    sums = in_parallel(partial(_sum_of_products, source), parts)
    whole = np.zeros_like(sums[0])
    for each in sums:
        whole += each
    waiting = dict(enumerate([np.zeros(1), *sums]))  # each is freed when its turn has come
    counts = [count, *(count - len(part) for part in parts)]
    del sums, each

    def effect_without(number: int) -> RandomEffect:
        return kinship_effect((whole - waiting.pop(number)) / counts[number], weights)

    return in_parallel(effect_without, range(len(counts)))


def _sum_of_products(source: Standardised, columns: Ints) -> Floats:
    """Return ZZ', where Z has these columns with a mean of 0 and a variance of 1."""
    n = source.candidates.shape[0]
    total = np.zeros((n, n))
    for start in range(0, len(columns), _COLUMNS_A_BLOCK):
        units = source.take(columns[start : start + _COLUMNS_A_BLOCK])
        total += units.T @ units
    return total * n


def parts_of_genome(chromosomes: list[Any], n_rows: int) -> Ints:
    """Return a part for each column, or -1 if it has no chromosome. Parts are whole chromosomes."""
    numbers: dict[Any, int] = {None: 0}
    codes = np.array([numbers.setdefault(name, len(numbers)) for name in chromosomes])
    sizes = np.bincount(codes, minlength=len(numbers))
    most = min(_MOST_PARTS, int(_BYTES_OF_ALL_PARTS / (8 * n_rows**2)))
    totals = np.zeros(most)
    part_of = np.full(len(numbers), -1)
    for code in 1 + np.argsort(-sizes[1:], kind="stable"):
        part_of[code] = np.argmin(totals)
        totals[part_of[code]] += sizes[code]
    return part_of[codes]
