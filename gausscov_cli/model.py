"""A selection as a JSON file, and its predictions. docs/command-line.md has the format."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from gausscov_cli.reading.account import listing
from gausscov_cli.reading.matrix import Data, check_finite, codes_of
from gausscov_cli.reading.sheet import Sheet
from gausscov_core.engine.arrays import Floats
from gausscov_study.errors import InputError

if TYPE_CHECKING:
    from gausscov_core import Fit

FORMAT, FORMAT_VERSION = "gausscov model", 1
Model = dict[str, Any]


def model_of(fits: Sequence[tuple[str | None, "Fit"]], X: Any, data: Data, loss: str) -> Model:
    """`fits` come with the class that each explains, and were made on the candidates X."""
    columns: dict[int, int] = {}

    def factor(index: int) -> dict[str, Any]:
        source = int(data.sources[index])
        values = data.X.take([index]) if data.is_in_place else data.X[:, index]
        described = {"column": columns.setdefault(source, len(columns)), "mean": values.mean()}
        if source not in data.levels:
            return described
        levels = data.levels[source][1:] or data.levels[source]
        return described | {"level": levels[index - int(np.searchsorted(data.sources, source))]}

    def terms(fit: "Fit") -> list[dict[str, Any]]:
        factors = [X.factors(j) if hasattr(X, "factors") else [j] for j in fit.indices.tolist()]
        return [
            {"name": name, "coefficient": coefficient, "factors": list(map(factor, each))}
            for name, coefficient, each in zip(fit.names, fit.coef.tolist(), factors, strict=True)
        ]

    stored = [
        {"class": label, "intercept": fit.intercept, "terms": terms(fit)} for label, fit in fits
    ]
    return {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "target": data.target,
        "classes": data.classes,
        "loss": loss,
        "link": "logit" if loss in ("logistic", "kl") else "identity",
        "unnamed_width": None if data.has_header else len(data.headings),
        "columns": [_column(data, source) for source in columns],
        "fits": stored,
    }


def _column(data: Data, source: int) -> dict[str, Any]:
    name = data.headings[source]
    occurrence = [data.headings[: source + 1].count(name), data.headings.count(name)]
    described = {"name": name, "occurrence": occurrence, "levels": data.levels.get(source)}
    details = data.X.details([np.searchsorted(data.sources, source)]) if data.is_in_place else {}
    (allele,) = details.get("allele", [None])
    return described | ({"allele": allele} if allele else {})


def load(path: Path) -> Model:
    from gausscov_study.workflow.settings import check_against

    def refuse(constant: str) -> None:
        raise ValueError(f"it has {constant} for a number")

    try:
        model = json.loads(path.read_bytes(), parse_constant=refuse)
    except ValueError as error:
        raise InputError(f"{path} is no model saved by `select --save`: {error}") from None
    if not isinstance(model, dict) or model.get("format") != FORMAT:
        raise InputError(f"{path} is no model saved by `select --save`")
    if model.get("format_version") != FORMAT_VERSION:
        raise InputError(
            f"{path} has format version {model.get('format_version')}, and this release reads "
            f"{FORMAT_VERSION}. Update gausscov"
        )
    check_against(model, "model", str(path))
    factors = [f for fit in model["fits"] for term in fit["terms"] for f in term["factors"]]
    for factor in factors:
        column = model["columns"][factor["column"] : factor["column"] + 1]
        if not column or factor.get("level") not in (column[0]["levels"] or [None]):
            raise InputError(f"{path} is damaged: it lists no column for the factor {factor}")
    return model


def locate(model: Model, sheet: Sheet) -> list[int]:
    """The sheet's column for each of the model's."""
    if model["unnamed_width"] not in (None, len(sheet.names)) and not sheet.has_header:
        raise InputError(
            f"without a header the table must have the {model['unnamed_width']} columns that the "
            f"model was made on, the target's too, but it has {len(sheet.names)}"
        )
    found, lacking = [], []
    for column in model["columns"]:
        matches, (number, count) = sheet.matching(column["name"]), column["occurrence"]
        if not matches:
            lacking.append(column["name"])
        elif len(matches) != count or number > count:
            raise InputError(
                f"the table has {len(matches)} columns called {column['name']!r}, and that of the "
                f"model had {count}"
            )
        else:
            found.append(matches[number - 1])
    if lacking:
        hint = (
            " If variables are in rows, add --transpose." if lacking[0] in sheet.labels(0) else ""
        )
        raise InputError(f"the model needs {listing(lacking)}, which the table lacks.{hint}")
    return found


def scores(model: Model, sheet: Sheet, places: list[int]) -> dict[str | None, Floats]:
    """The mean of the fits of each class, or of all under None. A gap counts as the saved mean."""
    from scipy.special import expit

    values = [_values(c, sheet, j) for c, j in zip(model["columns"], places, strict=True)]
    fitted: dict[str | None, list[Floats]] = {}
    for fit in model["fits"]:
        eta = np.full(len(sheet), float(fit["intercept"]))
        for term in fit["terms"]:
            product = np.ones(len(sheet))
            for factor in term["factors"]:
                own, levels = values[factor["column"]], model["columns"][factor["column"]]["levels"]
                known = own == levels.index(factor["level"]) if levels else own
                product *= np.where(np.isnan(own), factor.get("mean", np.nan), known)
            eta += term["coefficient"] * product
        fitted.setdefault(fit["class"], []).append(expit(eta) if model["link"] == "logit" else eta)
    return {label: np.mean(each, axis=0) for label, each in fitted.items()}


def _values(column: dict[str, Any], sheet: Sheet, place: int) -> Floats:
    if column["levels"] is None:
        for row, word in sheet.words.get(place, {}).items():
            raise InputError(f"{sheet.place(row, place)}: {word!r} is not a number")
        check_finite(sheet, sheet.values[:, [place]], np.array([place]))
        return sheet.values[:, place]
    known = {None, *column["levels"]}
    for row, cell in enumerate(sheet.cells(place)):
        if cell not in known:
            raise InputError(
                f"{sheet.place(row, place)}: the model has not seen {cell!r}, only "
                f"{listing(column['levels'])}"
            )
    return codes_of(sheet, place, column["levels"])
