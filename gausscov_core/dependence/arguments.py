"""The five keywords that describe the rows, and their checks."""

from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Any, TypedDict

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.base.frames import as_pandas, in_order_of, name_of
from gausscov_core.base.validation import check_vector, is_frame
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.inputs import as_candidates
from gausscov_core.dependence.kinship import check_size, checked_kinship

ESTIMATE = "estimate"
# A wider range of weights would leave the lightest rows to rounding.
_WIDEST_WEIGHTS = 1e16
# No exposure is 1e13, or that many times another.
LARGEST_LOG_EXPOSURE = 30


class RowKeywords(TypedDict, total=False):
    """The docstring of `stepwise` explains them."""

    weights: Any
    clusters: Any
    kinship: Any
    serial: bool | int
    offset: Any


ROW_KEYWORDS = tuple(RowKeywords.__annotations__)


@dataclass(frozen=True, eq=False)
class RowArguments:
    """The keywords as checked arrays, in the order of the rows of X. Clusters are numbered.

    `named_columns` are the columns of X that a keyword named, and so are no candidates.
    A saved model keeps `offset_name`, to find the offset of new rows.
    """

    weights: Floats | None = None
    clusters: Ints | None = None
    kinship: Floats | str | None = None
    serial: bool | int = False
    offset: Floats | None = None
    named_columns: list[int] = field(default_factory=list)
    offset_name: str | None = None

    def as_keywords(self) -> dict[str, Any]:
        """Return those that were given."""
        return given_keywords({name: getattr(self, name) for name in ROW_KEYWORDS})


def given_keywords(keywords: Any) -> dict[str, Any]:
    """Return the keywords that differ from their defaults. An unknown one is an error."""
    for name in keywords:
        if name not in ROW_KEYWORDS:
            raise TypeError(f"got an unexpected keyword argument {name!r}")
    return {name: value for name, value in keywords.items() if not _is_default(name, value)}


def refuse_rows(keywords: Any, procedure: str, reason: str) -> None:
    """Raise an error if any keyword on rows was given to a procedure that can take none."""
    if given := given_keywords(keywords):
        raise ValueError(f"{procedure} takes no {next(iter(given))}: {reason}")


def _is_default(name: str, value: Any) -> bool:
    return value is None or (name == "serial" and checked_serial(value) is False)


def checked_serial(serial: Any) -> bool | int:
    """Return False, True or an order. The order 0 is no dependence."""
    if serial is None or isinstance(serial, bool | np.bool_):
        return bool(serial)
    if not isinstance(serial, Integral) or int(serial) < 0:
        raise ValueError(f"serial must be True, False or the order, such as 2, not {serial!r}")
    return int(serial) or False


def checked_rows(candidates: Candidates, keywords: Any) -> RowArguments:
    """Return the keywords checked against X, or say what is wrong with one."""
    given = given_keywords(keywords)
    named = list[int]()
    for other in ("clusters", "serial"):
        if "kinship" in given and other in given:
            raise ValueError(
                f"kinship cannot be combined with {other}: a kinship states the whole covariance. "
                "Add the other part to its matrix, or include the clusters as a column"
            )
    checks: dict[str, Any] = {"weights": _weights, "clusters": _clusters, "offset": _offset}
    result: dict[str, Any] = {"serial": checked_serial(given.get("serial"))}
    for name in filter(given.__contains__, checks):
        values = row_values(candidates, given[name], name, named)
        result[name] = checks[name](values, candidates.shape[0])
    if (offset := given.get("offset")) is not None:
        result["offset_name"] = _column_that_holds(offset, result["offset"], candidates)
    if "kinship" in given:
        result["kinship"] = _kinship(given["kinship"], candidates)
    return RowArguments(**result, named_columns=sorted(named))


def _column_that_holds(offset: Any, values: Floats, candidates: Candidates) -> str | None:
    """Return its name, if X has such a column with these values. np.log keeps a series' name."""
    if isinstance(offset, str):
        return offset
    if (name := name_of(as_pandas(offset))) is None:
        return None
    try:
        column = check_vector(row_values(candidates, name, "offset", []), "offset", len(values))
    except ValueError:
        return None
    return name if np.array_equal(column, values) else None


def row_values(candidates: Candidates, value: Any, argument: str, named: list[int]) -> Any:
    """Return a value for each row. A text names a column, which is then added to `named`."""
    if not isinstance(value, str):
        values = as_pandas(in_order_of(candidates.row_labels, value, argument))
        return values.iloc[:, 0] if is_frame(values) and values.shape[1] == 1 else values
    if value in candidates.row_facts:
        return candidates.row_facts[value]
    columns = candidates.locate(value, argument)
    named += columns
    if (frame := getattr(candidates, "frame", None)) is not None:
        return frame.iloc[:, columns[0]]
    values = candidates.with_gaps(np.array(columns))
    if len(columns) > 1 and argument == "clusters":  # the dummies of a category
        return np.unique(values, axis=1, return_inverse=True)[1].ravel()
    return values.T


def named_column_error(candidates: Candidates, index: int) -> ValueError:
    """Return the error of a function that has no `exclude`, if a keyword names a column of X."""
    return ValueError(
        f"{candidates.describe(index)} of X describes the rows, but this function takes every "
        "column of X for a candidate. Pass its values, and X without it"
    )


def offset_of_new_rows(X: Any, offset: Any, n_rows: int) -> Floats:
    """Return the offset for a prediction. One number serves all rows."""
    if isinstance(offset, Real):
        return _offset(np.full(n_rows, offset), n_rows)
    table = as_pandas(X)
    if not isinstance(offset, str):
        labels = table.index if is_frame(table) else getattr(X, "row_labels", None)
        labels = getattr(X, "obs_names", None) if labels is None else labels
        return _offset(as_pandas(in_order_of(labels, offset, "offset")), n_rows)
    if is_frame(table) and offset in table.columns:
        return _offset(table[offset], n_rows)
    return _offset(row_values(as_candidates(X), offset, "offset", []), n_rows)


def check_log_exposures(offset: Floats) -> None:
    """Refuse an offset of counts that can only be the exposure itself."""
    if len(offset) and max(np.ptp(offset), offset.max()) > LARGEST_LOG_EXPOSURE:
        raise ValueError(
            f"offset runs from {offset.min():g} to {offset.max():g}, but for the loss 'poisson' it "
            "is the logarithm of the exposure"
        )


def _weights(values: Any, n_rows: int) -> Floats:
    weights = check_vector(values, "weights", n_rows)
    if weights.min() < 0:
        row = int(np.argmax(weights < 0))
        raise ValueError(
            f"weights must not be negative, but row {row + 1} is {weights[row]:g}. "
            "They are inverse variances"
        )
    if not weights.any():
        raise ValueError("weights are all zero, so no row is left")
    if weights.max() / _WIDEST_WEIGHTS > weights[weights > 0].min():
        raise ValueError(
            f"the largest of the weights is more than {_WIDEST_WEIGHTS:g} times the smallest. "
            "Set those to zero that should not count"
        )
    return weights.copy()


def _offset(values: Any, n_rows: int) -> Floats:
    try:
        return check_vector(values, "offset", n_rows).copy()
    except ValueError as error:
        hint = ". An exposure of 0 has no logarithm: leave such rows out"
        raise ValueError(f"{error}{hint * ('infinity' in str(error))}") from None


def _clusters(values: Any, n_rows: int) -> Ints:
    """Return the clusters' numbers, in the order of their first rows."""
    labels = values if hasattr(values, "isna") or np.ma.isMaskedArray(values) else None
    labels = _as_array(values) if labels is None else labels
    if labels.ndim == 2 and labels.shape[1] == 1:
        labels = labels[:, 0]
    if labels.ndim != 1:
        raise ValueError(
            f"clusters must give one label for each row, but has shape {labels.shape}. "
            "Only one grouping can be modelled"
        )
    if len(labels) != n_rows:
        raise ValueError(f"clusters has {len(labels)} labels, but X has {n_rows} rows")
    numbers = cluster_numbers(labels)
    if numbers.min() < 0:
        raise ValueError(f"clusters has a missing label in row {numbers.argmin() + 1}")
    return numbers


def _as_array(values: Any) -> np.ndarray:
    # A list is kept as objects, since NumPy would turn NaN among texts into a text.
    return np.asarray(values, dtype=object if isinstance(values, list | tuple) else None)


def cluster_numbers(labels: Any) -> Ints:
    """Return a number for each label, in the order of first appearance. A missing one has -1."""
    if hasattr(labels, "factorize"):
        return np.asarray(labels.factorize()[0], dtype=np.int64)
    numbers: dict[Any, int] = {}
    return np.array(
        [
            -1 if _is_missing(label) else numbers.setdefault(label, len(numbers))
            for label in labels.tolist()
        ],
        dtype=np.int64,
    )


def _is_missing(label: Any) -> bool:
    equals_itself = label == label  # NaN does not, and pandas's NA gives no answer
    return label is None or not (equals_itself is True or equals_itself is np.True_)


def _kinship(kinship: Any, candidates: Candidates) -> Floats | str:
    check_size(candidates.shape[0])
    if not isinstance(kinship, str):
        return checked_kinship(as_pandas(kinship), candidates.shape[0], candidates.row_labels)
    if kinship != ESTIMATE:
        raise ValueError(
            f"kinship must be a matrix or {ESTIMATE!r}, not {kinship!r}. "
            "gausscov_io.read_kinship reads a file"
        )
    return kinship
