"""`gausscov select`."""

import json
import warnings
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from gausscov_cli import terminal
from gausscov_cli.options import ByOrder, Nu, Plot, Reader, Response, Target, reads_a_table
from gausscov_cli.outputs import check_outputs, save_picture
from gausscov_study.errors import InputError
from gausscov_study.workflow.storage import csv_text, write_text

if TYPE_CHECKING:
    from gausscov_cli.reading.data import Data
    from gausscov_core import Fit

_FIELDS = ["name", "column", "p_value", "rss", "coefficient"]


@reads_a_table
def select(
    read: Reader,
    file: Annotated[Path, Argument(help="A table with samples in rows, or - for standard input.")],
    target: Target = None,
    response: Response = None,
    by_order: ByOrder = False,
    alpha: Annotated[float, Option(help="Stop at the first P-value of at least this.")] = 0.01,
    nu: Nu = 1,
    loss: Annotated[
        str, Option(help="What to reduce: squared, huber, logistic, kl, l1.")
    ] = "squared",
    repeated: Annotated[bool, Option("--repeated", help="Select again from what is left.")] = False,
    prune: Annotated[bool, Option("--prune", help="Drop covariates made redundant.")] = False,
    interactions: Annotated[
        int | None, Option(help="Offer all products up to this order.", metavar="ORDER")
    ] = None,
    include: Annotated[
        list[str] | None, Option(help="Keep a column in the fit. Repeatable.", metavar="COLUMN")
    ] = None,
    max_covariates: Annotated[int | None, Option(help="Select at most this many.")] = None,
    min_covariates: Annotated[int, Option(help="Select at least this many.")] = 0,
    as_json: Annotated[bool, Option("--json", help="Print JSON in place of the table.")] = False,
    csv: Annotated[Path | None, Option(help="Save the table as CSV.")] = None,
    plot: Plot = None,
) -> None:
    """Select the covariates that beat pure noise.

    \b
    gausscov select wine.csv --target quality
    gausscov select genes.tsv.gz --transpose --response labels.csv --repeated
    gausscov select houses.xlsx --target price --interactions 3 --loss huber --json
    """
    import gausscov_core as gc
    from gausscov_core.losses import as_loss

    if target is None and response is None:
        raise InputError("name the response with --target COLUMN or --response FILE")
    as_loss(loss)  # a misspelt name is refused before a large file is read
    check_outputs([file, response], csv, plot)
    roles = {"target": target, "response": response, "by_order": by_order}
    data = read(file, include=tuple(include or ()), **roles)
    X, options = _candidates(data, interactions)
    options |= {"alpha": alpha, "nu": nu, "loss": loss, "prune": prune}
    options |= {"max_covariates": max_covariates, "min_covariates": min_covariates}
    with terminal.progress("Selecting"), warnings.catch_warnings():
        warnings.simplefilter("ignore", gc.FitWarning)  # the notes are printed with the fit
        fits = list(gc.repeated_stepwise(X, data.y, **options)) if repeated else []
        used = {j for fit in fits for j in fit.indices.tolist()} - set(options["include"])
        last = gc.stepwise(X, data.y, exclude=used, **options)
    shown = [fit if interactions else _renumbered(fit, data) for fit in fits or [last]]
    records = _records(shown, repeated)
    if csv:
        import pandas as pd

        columns = _FIELDS + ["approximation"] * repeated
        write_text(csv, csv_text(pd.DataFrame(records, columns=columns)))
    if plot:
        draw = (
            partial(gc.plot_averaged_fit, fits, X, data.y) if fits else partial(gc.plot_path, last)
        )
        save_picture(plot, draw, (8, 4.5))
    if as_json:
        print(json.dumps({"covariates": records, "stop_reason": last.stop_reason}, allow_nan=False))
        remarks = [note for fit in shown for note in fit.notes] if records else last._remarks()
        for remark in remarks:
            terminal.say(remark)
    else:
        titles = [f"Approximation {k}\n" * bool(fits) for k in range(1, len(shown) + 1)]
        print("\n\n".join(title + repr(fit) for title, fit in zip(titles, shown, strict=True)))


def _candidates(data: "Data", order: int | None) -> tuple[Any, dict[str, Any]]:
    from gausscov_core import Interactions
    from gausscov_core.candidates.stored import Dense

    X = Dense(data.X, data.names)
    if order is None:
        return X, {"include": data.included, "groups": data.numbers.tolist()}
    # Term 0 is the constant, and the columns themselves follow it.
    return Interactions(X, order), {"include": [column + 1 for column in data.included]}


def _renumbered(fit: "Fit", data: "Data") -> "Fit":
    """For display alone: columns count the user's covariates, not the dummies."""
    return replace(fit, indices=data.numbers[fit.indices] - 1)


def _records(fits: Sequence["Fit"], repeated: bool) -> list[dict[str, Any]]:
    records = []
    for number, fit in enumerate(fits, 1):
        columns = (fit.indices + 1, fit.p_values, fit.rss, fit.coef)
        for row in zip(fit.names, *(column.tolist() for column in columns), strict=True):
            record = dict(zip(_FIELDS, row, strict=True))
            records.append(record | {"approximation": number} if repeated else record)
    return records
