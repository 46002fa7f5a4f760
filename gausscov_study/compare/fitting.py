"""Run one method on one sample, and check what it returns. Nothing is scored here."""

import inspect
import warnings
from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

import numpy as np

from gausscov_study.compare import components
from gausscov_study.compare.draws import seed_global_state
from gausscov_study.designs.graph_samples import edge_numbers
from gausscov_study.designs.sample import Sample, column_indices
from gausscov_study.experiments.trial import Trial, timed
from gausscov_study.methods.base import Selection
from gausscov_study.values import Floats, Ints, finite_array

_LONGEST_MESSAGE = 700
_PARTS = [field.name for field in fields(Selection)][1:]


def fit(entry: dict[str, Any], sample: Sample, trial: Trial, is_graph: bool) -> dict[str, Any]:
    """Return the selection as plain lists, the seconds that it took, and any warnings."""
    # Copies and a seeded global state keep one method from affecting the next.
    X, y = np.array(sample.X, dtype=float), np.array(sample.y, dtype=float)
    seed_global_state(trial.rng("global"))
    rng = _stream(entry, trial)
    with components.beside_its_files(entry), warnings.catch_warnings(record=True) as caught:
        method = components.method_of(entry)
        if is_graph:
            selection, seconds = timed(_graph, method, X, rng)
        else:
            result, seconds = timed(_select, method, X, y, rng, _extras(method, sample))
            selection = _checked(result, X.shape[1])
    message = ". ".join(dict.fromkeys(str(each.message) for each in caught))[:_LONGEST_MESSAGE]
    return {"selection": _as_lists(selection), "seconds": seconds, "message": message}


def selection_in(record: dict[str, Any]) -> Selection:
    """Return the selection that `fit` stored."""
    parts = dict(record["selection"])
    indices = np.array(parts.pop("indices"), dtype=np.int64)
    sets = [np.array(each, dtype=np.int64) for each in parts.pop("sets")] or None
    intercept = parts.pop("intercept")
    arrays = {name: np.array(values, dtype=float) for name, values in parts.items()}
    return Selection(indices, intercept=intercept, sets=sets, **arrays)


def _as_lists(selection: Selection) -> dict[str, Any]:
    arrays = {name: v.tolist() for name, v in vars(selection).items() if isinstance(v, np.ndarray)}
    sets = [each.tolist() for each in selection.sets or ()]
    return arrays | {"intercept": float(selection.intercept), "sets": sets}


def _stream(entry: dict[str, Any], trial: Trial) -> np.random.Generator:
    """A row of the papers takes the random numbers that the replication gives it."""
    stream = entry.get("stream", "method")
    if "times" not in entry:
        return trial.rng(stream)
    # There, one replicate is several applications to the same data.
    replicate, application = divmod(trial.replicate, entry["times"])
    return replace(trial, replicate=replicate).rng(f"{stream}{application}")


def _extras(method: Any, sample: Sample) -> dict[str, Any]:
    """What the design knows beyond X and y, for a method that has a parameter for it."""
    is_function = isinstance(method, components.MethodFunction)
    select = method.function if is_function else getattr(method, "select", None)
    asked = inspect.signature(select).parameters if select else ()
    extras: dict[str, Any] = {}
    if "validation" in asked and sample.X_validation is not None:
        extras["validation"] = np.array(sample.X_validation), np.array(sample.y_validation)
    if "covariance" in asked and sample.covariance is not None:
        extras["covariance"] = np.array(sample.covariance_matrix())
    return extras


def _select(
    method: Any, X: Floats, y: Floats, rng: np.random.Generator, extras: dict[str, Any]
) -> Any:
    if hasattr(method, "select"):
        return method.select(X, y, rng, **extras)
    method.fit(X, y)
    scores = getattr(method, "scores_", None)
    is_by_column = isinstance(scores, np.ndarray) and scores.shape == X.shape[1:]
    return Selection(method.get_support(indices=True), scores=scores if is_by_column else None)


def _graph(method: Any, X: Floats, rng: np.random.Generator) -> Selection:
    """As in the papers, two nodes are joined if either selects the other."""
    q = X.shape[1]
    if hasattr(method, "edges"):
        return Selection(edge_numbers(method.edges(X, rng), q))
    edges = []
    for node in range(q):
        result = _select(method, np.delete(X, node, axis=1), X[:, node].copy(), rng, {})
        edges += [(node, other + (other >= node)) for other in _checked(result, q - 1).indices]
    return Selection(edge_numbers(edges, q))


def _checked(result: Any, q: int) -> Selection:
    selection = _as_selection(result)
    indices = column_indices(selection.indices, q, "what select returns")
    coef = None if selection.coef is None else finite_array(selection.coef, "coef", 1)
    if coef is not None and len(coef) != len(indices):
        raise ValueError(f"coef has {len(coef)} values for {len(indices)} selected columns")
    if not np.isfinite(selection.intercept):
        raise ValueError("the intercept is not finite")
    sets = [column_indices(each, q, "each set") for each in selection.sets or ()]
    scores, lower, upper = (
        _by_column(getattr(selection, name), name, indices, q)
        for name in ("scores", "lower", "upper")
    )
    if (lower is None) != (upper is None):
        raise ValueError("lower and upper must both be given")
    if lower is not None and upper is not None and not (lower <= upper).all():
        raise ValueError(f"each of the {q} columns needs an interval, with lower at most upper")
    return Selection(indices, coef, selection.intercept, sets, scores, lower, upper)


def _as_selection(result: Any) -> Selection:
    if isinstance(result, Selection):
        return result
    if not isinstance(result, Mapping):
        return Selection(result)
    if "selected" not in result or not set(result) <= {"selected", *_PARTS}:
        raise ValueError(
            f"a dictionary from select has the key selected, and any of {', '.join(_PARTS)}"
        )
    return Selection(result["selected"], **{key: result[key] for key in _PARTS if key in result})


def _by_column(given: Any, name: str, indices: Ints, q: int) -> Floats | None:
    """Return one value for each column of X. Those that were given none get NaN."""
    if given is None:
        return None
    values = np.asarray(given, dtype=float)
    if values.shape == (q,):
        return values
    if values.shape != indices.shape:
        raise ValueError(f"{name} must have one value for each column of X, or for each selected")
    spread = np.full(q, np.nan)
    spread[indices] = values
    return spread
