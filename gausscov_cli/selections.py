"""The selections that `gausscov select` makes, and how it shows them."""

import warnings
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

import gausscov_core as gc
from gausscov_cli.options import row_keywords
from gausscov_core.base.arrays import Floats
from gausscov_core.base.frames import Target
from gausscov_core.base.text import printable
from gausscov_io import InputError
from gausscov_io.columns.data import Data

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


@dataclass(frozen=True, kw_only=True)
class Request:
    """What the user has asked for. `options` are those of `stepwise`."""

    options: dict[str, Any]
    kinship: str | None
    serial: bool
    interactions: int | None
    # None asks for all that there are.
    n_approximations: int | None
    with_stand_ins: bool
    has_several_targets: bool


def selections(traits: list[Data], request: Request) -> list[Selection]:
    """Return the selections for targets that share their X, and for each of their classes."""
    X, roles = _candidates(traits[0], request.interactions)
    options = request.options | roles | row_keywords(traits[0], request.kinship, request.serial)
    responses = [(data, label, y) for data in traits for label, y in _responses(data)]
    if len(responses) > 1 or request.has_several_targets:
        for data, label, y in responses:
            if np.ptp(y) == 0:
                which = "" if label is None else f"the class {label!r} of "
                raise InputError(f"{which}the target {data.target!r} is constant in its samples")
    found = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gc.FitWarning)  # the notes are printed with the fit
        ys = [y for _, _, y in responses]
        if request.n_approximations == 1 and len(ys) > 1:
            results = [([fit], fit) for fit in gc.stepwise_many(X, np.column_stack(ys), **options)]
        else:
            results = [_approximations(X, y, options, request.n_approximations) for y in ys]
        for (data, label, y), (fits, last) in zip(responses, results, strict=True):
            sets = list(gc.stand_ins(last, X, y)) if request.with_stand_ins else []
            if sets:
                last = replace(last, notes=last.notes + sets[0].notes)
                fits = [last]
            trait = data.target if request.has_several_targets else None
            found.append(Selection(data, X, label, y, fits, last, sets, trait))
    return found


def save(found: list[Selection], path: Path) -> None:
    """Save the selections of one target as a model."""
    from gausscov_io.models.saving import write_model

    data = found[0].data
    target = Target(data.target, tuple(data.classes) if data.classes else None)
    write_model([(each.label, fit) for each in found for fit in each.fits], target, path)


def _candidates(data: Data, order: int | None) -> tuple[Any, dict[str, Any]]:
    """Return the candidates, and the options that say which are included and which grouped."""
    X = data.candidates()
    if order is not None:  # term 0 is the constant, and the columns themselves follow it
        return gc.Interactions(X, order), {"include": [column + 1 for column in data.included]}
    if data.is_in_place:  # its dummies are all included, and need no groups, which are slower
        return X, {"include": data.included}
    return X, {"include": data.included, "groups": data.numbers.tolist()}


def _responses(data: Data) -> list[tuple[str | None, Floats]]:
    if not data.classes or len(data.classes) < 3:
        return [(None, data.y)]
    return [(label, (data.y == k).astype(float)) for k, label in enumerate(data.classes)]


def _approximations(
    X: Any, y: Floats, options: dict[str, Any], count: int | None
) -> tuple[list[gc.Fit], gc.Fit]:
    """Return up to `count` fits, and the one that says why there are no more."""
    fits = []
    if count != 1:
        fits = list(gc.repeated_stepwise(X, y, max_approximations=count, **options))
    used = {j for fit in fits for j in fit.indices.tolist()} - set(options["include"])
    last = fits[-1] if len(fits) == count else gc.stepwise(X, y, exclude=used, **options)
    return fits or [last], last


def renumbered(selection: Selection) -> Selection:
    """Return it for display, with columns that count the user's covariates and not the dummies."""
    numbers = selection.data.numbers
    fits = [replace(fit, indices=numbers[fit.indices] - 1) for fit in selection.fits]
    return replace(selection, fits=fits)


def records(found: list[Selection], is_repeated: bool) -> tuple[list[Any], list[Any]]:
    """Return one record for each covariate, and one for each fit."""
    covariates, fits = [], []
    for selection in found:
        for number, fit in enumerate(selection.fits, 1):
            which: dict[str, Any] = {"approximation": number} if is_repeated else {}
            if selection.label is not None:
                which["class"] = selection.label
            if selection.trait is not None:
                which["target"] = selection.trait
            record = which | {"intercept": fit.intercept, "stop_reason": fit.stop_reason}
            fits.append(record | ({"dependence": fit.dependence} if fit.dependence else {}))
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
    """Return the records of the covariates as a table."""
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
