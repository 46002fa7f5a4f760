"""Write fits as a model file. The command and Python both come through here."""

import json
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from gausscov_core import Fit
from gausscov_core.base.frames import Target, in_natural_order, level_text
from gausscov_core.candidates.interactions import product_name
from gausscov_core.candidates.recipes import Factor, Products, Waves
from gausscov_core.losses import logistic
from gausscov_io.base.messages import InputError
from gausscov_io.base.writing import write_text

FORMAT, FORMAT_VERSION = "gausscov model", 2
INVERSE_LINKS: dict[str, Any] = {"identity": np.positive, "logit": logistic, "log": np.exp}
# A fit with the class that it sets against the rest, or with None if it explains y itself.
LabelledFit = tuple[str | None, Fit]


def save_model(fit: Any, path: str | PathLike[str]) -> None:
    """Save a fit as JSON, as `gausscov select --save` does.

    A fit to waves, or with a link of your own, cannot be saved in this format: pickle it.

    Parameters
    ----------
    fit : Fit, list of Fit or estimator
        A list is averaged. An estimator is a fitted `GaussianCovariateRegressor` or
        `GaussianCovariateClassifier`.
    path : path
        The file, which is written whole or not at all.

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
    write_model(*_labelled_fits(fit), Path(path))


def write_model(fits: Sequence[LabelledFit], target: Target, path: Path) -> None:
    """Write these fits, which were all made on one X and with one loss."""
    columns: dict[tuple[str, tuple[int, int]], int] = {}
    described: list[dict[str, Any]] = []

    def factor_record(factor: Factor, fit: Fit) -> dict[str, Any]:
        key = factor.heading, factor.occurrence
        if key not in columns:
            columns[key] = len(columns)
            described.append(_column_record(factor, fit._file_facts or {}))
        record = {"column": columns[key], "mean": factor.mean, "level": factor.level}
        return {name: value for name, value in record.items() if value is not None}

    def term_records(fit: Fit) -> list[dict[str, Any]]:
        terms = map(_in_table_order, _recipe_of(fit).terms)
        return [
            {
                "name": product_name((factor, factor.name) for factor in term),
                "coefficient": coefficient,
                "factors": [factor_record(factor, fit) for factor in term],
            }
            for term, coefficient in zip(terms, fit.coef.tolist(), strict=True)
        ]

    first = fits[0][1]
    model = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "target": target.name,
        "classes": target.classes,
        "loss": first._loss_name,
        "link": _link_of(first),
        "offset": {"name": first._offset_name} if first._has_offset else None,
        "unnamed_width": _unnamed_width(first),
        "reading": (first._file_facts or {}).get("reading", {}),
        "notes": list(dict.fromkeys(note for _, fit in fits for note in fit.notes)),
        "columns": described,
        "fits": [
            {"class": label, "intercept": fit.intercept, "terms": term_records(fit)}
            | ({"dependence": fit.dependence} if fit.dependence else {})
            for label, fit in fits
        ],
    }
    write_text(path, json.dumps(model, indent=1, allow_nan=False) + "\n")


def _labelled_fits(given: Any) -> tuple[list[LabelledFit], Target]:
    if hasattr(given, "classes_") and hasattr(given, "fits_"):
        return _fits_of_classifier(given)
    if hasattr(given, "fit_"):
        fits = getattr(given, "approximations_", [given.fit_])
        classes = (given.fit_._target or Target()).classes
        return [(None, fit) for fit in fits], Target(given._target_name, classes)
    fits = list(given) if isinstance(given, Sequence) else [given]
    if not fits or not all(isinstance(fit, Fit) for fit in fits):
        raise InputError(
            "save_model takes a fit, a list of fits that is not empty, or a fitted regressor or "
            "classifier, but got this {kind}",
            kind=type(given).__name__,
        )
    if len({(fit._target, fit._loss_name, fit._n_columns, fit.initial_rss) for fit in fits}) > 1:
        raise InputError(
            "a model averages its fits, so they must share X, y and the loss. Save these one by one"
        )
    return [(None, fit) for fit in fits], fits[0]._target or Target()


def _fits_of_classifier(classifier: Any) -> tuple[list[LabelledFit], Target]:
    labels = [level_text(label) for label in classifier.classes_]
    approximations = getattr(classifier, "approximations_", [[fit] for fit in classifier.fits_])
    if len(labels) == 2:
        target = Target(classifier._target_name, tuple(labels))
        return [(None, fit) for fit in approximations[0]], target
    classes = in_natural_order(labels)
    fits = [(label, fit) for label in classes for fit in approximations[labels.index(label)]]
    return list(fits), Target(classifier._target_name, tuple(classes))


def _recipe_of(fit: Fit) -> Products:
    if isinstance(fit._recipe, Waves):
        raise InputError(
            "a model file names columns of a table, and sines and cosines are none. Pickle this fit"
        )
    if fit._recipe is None:
        raise InputError(
            "this fit is from an earlier release, which did not note what its columns were. It "
            "still predicts. To save it as a model, select again"
        )
    return fit._recipe


def _in_table_order(term: tuple[Factor, ...]) -> list[Factor]:
    """Return a product's factors by column. A frame has its further dummies after all columns."""
    return sorted(term, key=lambda factor: (factor.position, factor.level or ""))


def _column_record(factor: Factor, file_facts: dict[str, Any]) -> dict[str, Any]:
    number, count = factor.occurrence
    in_file = file_facts.get("repeats", {}).get(factor.heading)
    if in_file and len(in_file["kept"]) == count:  # else the user has changed X since it was read
        number, count = in_file["kept"][number - 1], in_file["count"]
    record = {
        "name": factor.heading,
        "occurrence": [number, count],
        "levels": factor.levels or None,
    }
    return record | ({"allele": factor.allele} if factor.allele else {}) | dict(factor.identity)


def _unnamed_width(fit: Fit) -> int | None:
    """Return the width of the table, if the columns are known by their position in it alone."""
    recipe = _recipe_of(fit)
    return (fit._file_facts or {}).get("unnamed_width") if recipe.has_names else recipe.width


def _link_of(fit: Fit) -> str:
    probes = np.linspace(-3, 3, 7)
    fitted = probes if fit._inverse_link is None else fit._inverse_link(probes)
    for name, inverse in INVERSE_LINKS.items():
        if np.allclose(fitted, inverse(probes), rtol=1e-12, atol=0):
            return name
    raise InputError(
        "a model file has the identity, logit or log link, and this loss another. Pickle the fit"
    )
