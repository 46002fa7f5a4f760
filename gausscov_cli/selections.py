"""The selections that `gausscov select` makes, and how it shows them."""

import warnings
from dataclasses import dataclass, replace
from typing import Any

import gausscov_core as gc
from gausscov_cli.reading.matrix import Data
from gausscov_core.candidates.stored import Dense
from gausscov_core.engine.arrays import Floats
from gausscov_core.engine.text import printable

FIELDS = ["name", "column", "p_value", "rss", "coefficient"]


@dataclass(frozen=True)
class Selection:
    """For the target, or for one of its classes. `last` is the fit that says why it stopped."""

    label: str | None
    y: Floats
    fits: list[gc.Fit]
    last: gc.Fit
    stand_ins: list[Any]


def candidates_of(data: Data, order: int | None) -> tuple[Any, dict[str, Any]]:
    X = Dense(data.X, data.names)
    if order is None:
        return X, {"include": data.included, "groups": data.numbers.tolist()}
    # Term 0 is the constant, and the columns themselves follow it.
    return gc.Interactions(X, order), {"include": [column + 1 for column in data.included]}


def selections(
    X: Any, data: Data, options: dict[str, Any], count: int | None, with_stand_ins: bool
) -> list[Selection]:
    """`count` limits the approximations of each."""
    targets: dict[str | None, Floats] = {None: data.y}
    if data.classes and len(data.classes) > 2:
        targets = {label: (data.y == k).astype(float) for k, label in enumerate(data.classes)}
    found = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gc.FitWarning)  # the notes are printed with the fit
        for label, y in targets.items():
            fits = (
                []
                if count == 1
                else list(gc.repeated_stepwise(X, y, max_approximations=count, **options))
            )
            used = {j for fit in fits for j in fit.indices.tolist()} - set(options["include"])
            last = fits[-1] if len(fits) == count else gc.stepwise(X, y, exclude=used, **options)
            sets = list(gc.stand_ins(last, X, y)) if with_stand_ins else []
            last = replace(last, notes=last.notes + sets[0].notes) if sets else last
            found.append(Selection(label, y, fits or [last], last, sets))
    return found


def renumbered(selection: Selection, data: Data) -> Selection:
    """For display alone: columns count the user's covariates, not the dummies."""
    fits = [replace(fit, indices=data.numbers[fit.indices] - 1) for fit in selection.fits]
    return replace(selection, fits=fits)


def records(found: list[Selection], is_repeated: bool) -> tuple[list[Any], list[Any]]:
    """One record for each covariate, and one for each fit."""
    covariates, fits = [], []
    for selection in found:
        for number, fit in enumerate(selection.fits, 1):
            which: dict[str, Any] = {"approximation": number} if is_repeated else {}
            if selection.label is not None:
                which["class"] = selection.label
            fits.append(which | {"intercept": fit.intercept, "stop_reason": fit.stop_reason})
            columns = (fit.indices + 1, fit.p_values, fit.rss, fit.coef)
            rows = zip(fit.names, *(column.tolist() for column in columns), strict=True)
            for k, row in enumerate(rows):
                sets = {"stand_ins": selection.stand_ins[k].names} if selection.stand_ins else {}
                covariates.append(dict(zip(FIELDS, row, strict=True)) | which | sets)
    return covariates, fits


def as_text(selection: Selection, is_repeated: bool) -> str:
    parts = (
        [] if selection.label is None else [f"Class {printable(selection.label)} against the rest"]
    )
    for number, fit in enumerate(selection.fits, 1):
        parts.append(f"Approximation {number}\n{fit!r}" if is_repeated and fit.names else repr(fit))
    if selection.stand_ins:
        title = "Stand-ins that hold 95% of the evidence, with their shares:"
        parts.append("\n".join([title, *map(repr, selection.stand_ins)]))
    return "\n\n".join(parts)
