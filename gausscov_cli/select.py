"""`gausscov select`."""

import json
import warnings
from collections.abc import Sequence
from dataclasses import replace
from enum import StrEnum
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


class Null(StrEnum):
    gaussian = "gaussian"
    permutation = "permutation"


def _extension(text: str, *names: str) -> Any:
    return Option(*names, help=text, rich_help_panel="Our extensions")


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
    null: Annotated[
        Null, _extension("The yardstick. permutation suits skewed data and rare events.")
    ] = Null.gaussian,
    seed: Annotated[int, _extension("Of the permutations.")] = 0,
    lookahead: Annotated[
        bool, _extension("Also find covariates that mask each other.", "--lookahead")
    ] = False,
    fdr: Annotated[
        float | None, _extension("Aim at this false discovery rate, in place of --alpha.")
    ] = None,
    stand_ins: Annotated[
        bool, _extension("List the columns that could take each one's place.", "--stand-ins")
    ] = False,
    approximations: Annotated[
        int | None, _extension("As --repeated, but stop after this many.")
    ] = None,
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
    from gausscov_core.engine.options import Options, checked

    if target is None and response is None:
        raise InputError("name the response with --target COLUMN or --response FILE")
    options: dict[str, Any] = {"alpha": alpha, "nu": nu, "loss": loss, "prune": prune}
    options |= {"max_covariates": max_covariates, "min_covariates": min_covariates}
    options |= {"null": null.value, "seed": seed, "lookahead": lookahead, "fdr": fdr}
    checked(Options(**options))  # before a large file is read
    repeated = repeated or approximations is not None
    if approximations is not None and approximations < 1:
        raise InputError("--approximations must be at least 1")
    if stand_ins and (repeated or loss != "squared"):
        raise InputError("--stand-ins weighs columns by RSS, in one selection with --loss squared")
    check_outputs([file, response], csv, plot)
    roles = {"target": target, "response": response, "by_order": by_order}
    data = read(file, include=tuple(include or ()), **roles)
    X, roles_of_columns = _candidates(data, interactions)
    options |= roles_of_columns
    with terminal.progress("Selecting"), warnings.catch_warnings():
        warnings.simplefilter("ignore", gc.FitWarning)  # the notes are printed with the fit
        fits = (
            list(gc.repeated_stepwise(X, data.y, max_approximations=approximations, **options))
            if repeated
            else []
        )
        used = {j for fit in fits for j in fit.indices.tolist()} - set(options["include"])
        is_cut_short = len(fits) == approximations
        last = fits[-1] if is_cut_short else gc.stepwise(X, data.y, exclude=used, **options)
        sets = gc.stand_ins(last, X, data.y) if stand_ins else []
    if sets:
        last = replace(last, notes=last.notes + sets[0].notes)
    shown = [fit if interactions else _renumbered(fit, data) for fit in fits or [last]]
    records = _records(shown, repeated)
    for record, each in zip(records, sets, strict=False):
        record["stand_ins"] = each.names
    if csv:
        import pandas as pd

        table = pd.DataFrame(records, columns=[*_FIELDS, "approximation"] if repeated else _FIELDS)
        if stand_ins:
            table["stand_ins"] = ["; ".join(each.names) for each in sets]
        write_text(csv, csv_text(table))
    if plot:
        draw = (
            partial(gc.plot_averaged_fit, fits, X, data.y) if fits else partial(gc.plot_path, last)
        )
        save_picture(plot, partial(gc.plot_stand_ins, sets) if sets else draw, (8, 4.5))
    if as_json:
        notes = list(dict.fromkeys(note for fit in shown for note in fit.notes))
        result = {"covariates": records, "stop_reason": last.stop_reason, "notes": notes}
        print(json.dumps(result, allow_nan=False))
        for remark in notes if records else last._remarks():
            terminal.say(remark)
    else:
        titles = [f"Approximation {k}\n" * bool(fits) for k in range(1, len(shown) + 1)]
        print("\n\n".join(title + repr(fit) for title, fit in zip(titles, shown, strict=True)))
        if sets:
            print("\nStand-ins that hold 95% of the evidence, with their shares:", *sets, sep="\n")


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
