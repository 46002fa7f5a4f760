"""A table of the papers as a study: its designs, its rows, and what the replication has of them."""

import inspect
import pkgutil
from collections.abc import Iterator
from dataclasses import asdict, fields, replace
from functools import cached_property
from itertools import product
from typing import Any

from gausscov_study.claims.catalogue import load_table
from gausscov_study.claims.measurements import Measured
from gausscov_study.compare import components, effects, entries
from gausscov_study.compare.entries import Component
from gausscov_study.errors import InputError
from gausscov_study.storage.catalogue import replication_experiments
from gausscov_study.storage.paths import CONFIG, REFERENCE
from gausscov_study.storage.plan import Experiment
from gausscov_study.storage.records import read_record
from gausscov_study.storage.settings import check_names, read_yaml
from gausscov_study.values import check_count

# How a measurement's key ends in the replication, and the measure that it is in a study.
_MEASURES = {
    "fp": "false",
    "fn": "missed",
    "tp": "correct",
    "count": "selected",
    "wrong": "misclassified",
    "one.fallen": "fallen",
    "one.fallen_extended": "fallen_extended",
    "one.leave_one_out": "leave_one_out",
    **{name: name for name in ("power", "fwer", "selected", "seconds", "columns")},
    **{f"{a}.{b}": f"{a}_{b}" for a in ("active", "inactive") for b in ("cover", "length")},
}
_EXTREMES = {"ten.fewest": "min", "ten.most": "max"}
_DESIGNS = "gausscov_study.designs"
# These say which design it is, and cannot be varied.
_FIXED = ("dataset", "graph", "degree", "family")


class PaperStudy:
    """The parts of a study that come from the table in its key `paper`."""

    def __init__(self, document: dict[str, Any]) -> None:
        catalogue = read_yaml(CONFIG / "comparisons.yaml")
        check_names([document["paper"]], catalogue, "paper")
        if other := document.keys() & {"designs", "datasets"}:
            raise InputError(f"{other.pop()}: a study of a paper's table has that table's designs")
        self._document, self._entry = document, catalogue[document["paper"]]
        self._table = load_table(document["paper"])
        self._experiments = replication_experiments("paper", {})

    @property
    def defaults(self) -> dict[str, Any]:
        entry = self._entry
        replicates = entry.get("replicates", self._experiments[entry["experiment"]].replicates)
        title = f"{self._table.place}: {self._table.title}"
        limit = {"timeout": entry["timeout"]} if "timeout" in entry else {}
        return {"title": title, "replicates": replicates} | limit

    @property
    def measures(self) -> list[str]:
        return list(self._entry["measures"])

    @cached_property
    def _designs(self) -> list[tuple[dict[str, Any], Component]]:
        """Each design's entry in the catalogue, with its cell of the study."""
        entry, changed = self._entry, self._changed_names
        listed = [a | b for a, b in product(entry["designs"], entry.get("each", [{}]))]
        if "cases" in self._document:
            names = [self._name(each, ()) for each in listed]
            check_names(self._document["cases"], names, "cases")
            listed = [each for each in listed if self._name(each, ()) in self._document["cases"]]
        # Designs that differed only in what is now varied have become one.
        distinct: dict[str, dict[str, Any]] = {}
        for each in listed:
            distinct.setdefault(self._name(each, changed), each)
        found = [
            (each, self._cell(each, name, point))
            for name, each in distinct.items()
            for point in entries.points(self._document, name, "paper")
        ]
        if why := effects.why_idle([c for _, c in found], self._document.get("parameters", {})):
            raise InputError(f"paper: {why}. `cases` can leave a design out")
        return found

    @property
    def cells(self) -> list[Component]:
        return [cell for _, cell in self._designs]

    def methods(self, study: dict[str, Any]) -> list[Component]:
        """Return the printed rows. Each has its stored values, where it can take them."""
        own = [self._for_these_designs(entry) for entry in self._entry["methods"]]
        document = {"methods": own}
        rows = list(entries.expand(document, "method", components.METHODS, cells=self.cells))
        seed = read_record(REFERENCE / "provenance.json")["seeds"]["root"]
        reference = Measured.load(REFERENCE) if study["seed"] == seed else Measured({})
        for row, entry in zip(rows, own, strict=True):
            row |= {key: entry[key] for key in ("stream", "times", "is_slow") if key in entry}
            by_design = row.setdefault("by_design", {})
            for design, cell in self._designs:
                if cell["name"] not in entry.get("runs_on", [cell["name"]]):
                    by_design[cell["label"]] = None
                elif not cell["changes"]:
                    prefix = self._prefix(design, entry)
                    stored = _stored(reference, prefix, study, self.defaults["replicates"])
                    by_design[cell["label"]] = by_design.get(cell["label"], {}) | stored
        return rows

    def _for_these_designs(self, method: dict[str, Any]) -> dict[str, Any]:
        """`cases` may have left out a design for which the row has settings of its own."""
        names, settings = {cell["name"] for cell in self.cells}, method.get("by_design", {})
        return method | {"by_design": {name: settings[name] for name in names & settings.keys()}}

    def description(self) -> dict[str, Any]:
        """Return what the output needs: whether it is varied, and what fills each printed cell."""
        places: dict[str, list[str]] = {}
        for (design, cell), method in product(self._designs, self._entry["methods"]):
            prefix, place = self._prefix(design, method), [cell["label"], method["name"]]
            places |= {prefix + key: [*place, name, "mean"] for key, name in _MEASURES.items()}
            places |= {prefix + key: [*place, "selected", how] for key, how in _EXTREMES.items()}
        filled = {c.id: places[c.measure] for c in self._table.cells if c.measure in places}
        is_varied = any(cell["changes"] for cell in self.cells)
        return {
            "table": self._table.id,
            "varied": list(self._changed_names) if is_varied else [],
            "rows": [method["name"] for method in self._entry["methods"]],
            "cells": filled,
        }

    @property
    def _changed_names(self) -> tuple[str, ...]:
        return (*self._document.get("parameters", {}), *self._document.get("grid", {}))

    def _experiment(self, design: dict[str, Any]) -> Experiment:
        return self._experiments[design.get("experiment", self._entry["experiment"])]

    def _as_printed(self, design: dict[str, Any]) -> tuple[str, Any]:
        """Return the import path of the design's class, and the instance that the paper has."""
        spec = self._experiment(design)
        settings = spec.cases[design["case"]] | design.get("parameters", {})
        other = "graph_samples:Graph" if "graph" in settings else "whole:Whole"
        path = f"{_DESIGNS}.papers:{spec.design}" if spec.design else f"{_DESIGNS}.{other}"
        kind = pkgutil.resolve_name(path)
        return path, kind(**{f.name: settings[f.name] for f in fields(kind) if f.name in settings})

    def _name(self, design: dict[str, Any], changed: tuple[str, ...]) -> str:
        if "name" in design:
            return str(design["name"])
        values = asdict(self._as_printed(design)[1])
        shown = [f"{name} = {values[name]}" for name in self._entry["shown"] if name not in changed]
        return ", ".join(shown) or self._table.locator

    def _cell(self, design: dict[str, Any], name: str, point: Component) -> Component:
        path, printed = self._as_printed(design)
        free = [field.name for field in fields(printed) if field.name not in _FIXED]
        if point["parameters"] and not free:
            raise InputError("paper: this table is of real data, which has nothing to vary")
        check_names(point["parameters"], free, "parameters, grid")
        entry = {"design": path, "parameters": asdict(printed) | point["parameters"]}
        try:
            components.check_types(path, entry["parameters"])
            _check_ranges(asdict(replace(printed, **point["parameters"])))
        except ValueError as error:
            raise InputError(f"parameters, grid: {error}") from None
        cell = entries.built({"class": path, "parameters": entry["parameters"]}, "design", "paper")
        seeds = {"draws": self._experiment(design).draws, "case": design["case"]}
        changes = {k: v for k, v in point["parameters"].items() if v != getattr(printed, k)}
        about = inspect.cleandoc(type(printed).__doc__ or "").replace("`", "")
        return cell | {
            "label": point["label"],
            "name": name,
            "varied": point["varied"],
            "about": " ".join(about.split()),
            "seeded_as": seeds,
            "is_graph": "graph" in entry["parameters"],
            "changes": changes,
        }

    def _prefix(self, design: dict[str, Any], method: dict[str, Any]) -> str:
        """Return how the addresses of this row's measurements on this design begin."""
        experiment = method.get("experiment", design.get("experiment", self._entry["experiment"]))
        if isinstance(experiment, dict):
            experiment = experiment[design["case"]]
        key = "" if design.get("is_unprefixed") else design.get("key", "") + method.get("key", "")
        return f"{experiment}/{design['case']}/{key}"


def _check_ranges(parameters: dict[str, Any]) -> None:
    for name, least in (("n", 10), ("signals", 0), ("q", parameters.get("signals", 0) + 2)):
        if name in parameters:
            check_count(parameters[name], name, least)
    if not 0 <= parameters.get("rho", 0) < 1 or not parameters.get("noise", 1) > 0:
        raise ValueError("rho must be from 0 to below 1, and noise above 0")


def _stored(reference: Measured, prefix: str, study: dict[str, Any], usual: int) -> dict[str, Any]:
    """Return the replication's values of a row, if it has every measure of the study.

    Times are not taken over, since they are those of another machine. A slow row, which has fewer
    than the table's `usual` replicates there, stops as early here.
    """
    values = dict(_values_by_measure(reference, prefix))
    if "false" in values and "missed" in values:
        values["mistakes"] = [a + b for a, b in zip(values["false"], values["missed"], strict=True)]
    wanted = {name: values.get(name, []) for name in study["measures"] if name != "seconds"}
    counts = set(map(len, wanted.values()))
    if len(counts) != 1 or counts == {0}:
        return {}
    stored = {name: each[: study["replicates"]] for name, each in wanted.items()}
    return {"stored": stored} | ({"replicates": min(counts)} if min(counts) < usual else {})


def _values_by_measure(reference: Measured, prefix: str) -> Iterator[tuple[str, list[float]]]:
    for key, name in _MEASURES.items():
        if prefix + key in reference.values and name != "columns":
            yield name, reference.values[prefix + key]
