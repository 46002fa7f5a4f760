"""The selections that `gausscov select` makes, and how it shows them."""

import warnings
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

import gausscov_core as gc
from gausscov_cli.reading.matrix import Data
from gausscov_core.candidates.stored import Dense
from gausscov_core.engine.arrays import Floats
from gausscov_core.engine.text import printable
from gausscov_study.errors import InputError

FIELDS = ["name", "column", "p_value", "rss", "coefficient"]


@dataclass(frozen=True)
class Selection:
    """For a target, or for one of its classes. `last` is the fit that says why it stopped."""

    data: Data
    X: Any
    label: str | None
    y: Floats
    fits: list[gc.Fit]
    last: gc.Fit
    stand_ins: list[Any]
    # The target's name, where there are several.
    trait: str | None

    @property
    def title(self) -> str:
        parts = [] if self.trait is None else [f"Target {self.trait}"]
        parts += [] if self.label is None else [f"Class {self.label} against the rest"]
        return printable(". ".join(parts))


def candidates_of(data: Data, order: int | None) -> tuple[Any, dict[str, Any]]:
    if data.is_in_place:
        if order is not None:
            raise InputError("--interactions needs a table: this matrix has too many products")
        # Dummies are always included here, so they need not be grouped, which is slower.
        return data.X, {"include": data.included}
    X = Dense(data.X, data.names)
    if order is None:
        return X, {"include": data.included, "groups": data.numbers.tolist()}
    # Term 0 is the constant, and the columns themselves follow it.
    return gc.Interactions(X, order), {"include": [column + 1 for column in data.included]}


def selections(
    traits: list[Data],
    order: int | None,
    options: dict[str, Any],
    count: int | None,
    with_stand_ins: bool,
    names_traits: bool,
) -> list[Selection]:
    """For targets that share their X. `count` limits the approximations of each."""
    X, roles = candidates_of(traits[0], order)
    options, responses = options | roles, [(d, *each) for d in traits for each in _responses(d)]
    if len(responses) > 1 or names_traits:
        for data, label, y in responses:
            if np.ptp(y) == 0:
                which = "" if label is None else f"the class {label!r} of "
                raise InputError(f"{which}the target {data.target!r} is constant in its samples")
    found = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gc.FitWarning)  # the notes are printed with the fit
        if count == 1 and len(responses) > 1:
            Y = np.column_stack([y for *_, y in responses])
            results = [([fit], fit) for fit in gc.stepwise_many(X, Y, **options)]
        else:
            results = [_approximations(X, y, options, count) for *_, y in responses]
        for (data, label, y), (fits, last) in zip(responses, results, strict=True):
            sets = list(gc.stand_ins(last, X, y)) if with_stand_ins else []
            if sets:
                last = replace(last, notes=last.notes + sets[0].notes)
                fits = [last]
            trait = data.target if names_traits else None
            found.append(Selection(data, X, label, y, fits, last, sets, trait))
    return found


def _responses(data: Data) -> list[tuple[str | None, Floats]]:
    if not data.classes or len(data.classes) < 3:
        return [(None, data.y)]
    return [(label, (data.y == k).astype(float)) for k, label in enumerate(data.classes)]


def _approximations(
    X: Any, y: Floats, options: dict[str, Any], count: int | None
) -> tuple[list[gc.Fit], gc.Fit]:
    fits = (
        [] if count == 1 else list(gc.repeated_stepwise(X, y, max_approximations=count, **options))
    )
    used = {j for fit in fits for j in fit.indices.tolist()} - set(options["include"])
    last = fits[-1] if len(fits) == count else gc.stepwise(X, y, exclude=used, **options)
    return fits or [last], last


def renumbered(selection: Selection) -> Selection:
    """For display alone: columns count the user's covariates, not the dummies."""
    numbers = selection.data.numbers
    fits = [replace(fit, indices=numbers[fit.indices] - 1) for fit in selection.fits]
    return replace(selection, fits=fits)


def records(found: list[Selection], is_repeated: bool) -> tuple[list[Any], list[Any]]:
    """One record for each covariate, and one for each fit."""
    covariates, fits = [], []
    for selection in found:
        for number, fit in enumerate(selection.fits, 1):
            which: dict[str, Any] = {"approximation": number} if is_repeated else {}
            if selection.label is not None:
                which["class"] = selection.label
            if selection.trait is not None:
                which["target"] = selection.trait
            fits.append(which | {"intercept": fit.intercept, "stop_reason": fit.stop_reason})
            columns = (fit.indices + 1, fit.p_values, fit.rss, fit.coef)
            rows = zip(fit.names, *(column.tolist() for column in columns), strict=True)
            for k, row in enumerate(rows):
                sets = {"stand_ins": selection.stand_ins[k].names} if selection.stand_ins else {}
                details = {key: values[k] for key, values in (fit._details or {}).items()}
                covariates.append(dict(zip(FIELDS, row, strict=True)) | which | sets | details)
    return covariates, fits


def columns(
    found: list[Selection], covariates: list[Any], is_repeated: bool, with_stand_ins: bool
) -> dict[str, list[Any]]:
    """The records of the covariates as a table."""
    asked = {
        "approximation": is_repeated,
        "class": any(each.label is not None for each in found),
        "stand_ins": with_stand_ins,
        "target": found[0].trait is not None,
    }
    fields = [*FIELDS, *filter(asked.get, asked), *(found[0].last._details or ())]
    return {name: [each.get(name) for each in covariates] for name in fields}


def as_text(selection: Selection, is_repeated: bool) -> str:
    parts = [selection.title] if selection.title else []
    for number, fit in enumerate(selection.fits, 1):
        parts.append(f"Approximation {number}\n{fit!r}" if is_repeated and fit.names else repr(fit))
    if selection.stand_ins:
        title = "Stand-ins that hold 95% of the evidence, with their shares:"
        parts.append("\n".join([title, *map(repr, selection.stand_ins)]))
    return "\n\n".join(parts)
