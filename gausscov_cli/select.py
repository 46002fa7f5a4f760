"""`gausscov select`."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from gausscov_cli import terminal
from gausscov_cli.options import ByOrder, Key, Nu, Plot, Reader, Response, Target, reads_a_table
from gausscov_cli.outputs import check_outputs, save_picture, table_text
from gausscov_core.engine.text import printable
from gausscov_study.errors import InputError
from gausscov_study.workflow.storage import write_text

if TYPE_CHECKING:
    from gausscov_cli.selections import Selection


class Null(StrEnum):
    gaussian = "gaussian"
    permutation = "permutation"


def _extension(text: str, *names: str) -> Any:
    return Option(*names, help=text, rich_help_panel="Our extensions")


@reads_a_table
def select(
    reader: Reader,
    file: Annotated[Path, Argument(help="A table with samples in rows, or - for standard input.")],
    target: Target = None,
    response: Response = None,
    key: Key = None,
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
    save: Annotated[Path | None, Option(help="Save the model, for `gausscov predict`.")] = None,
    plot: Plot = None,
) -> None:
    """Select the covariates that beat pure noise.

    \b
    gausscov select wine.csv --target quality
    gausscov select genes.tsv.gz --transpose --response labels.csv --repeated
    gausscov select houses.xlsx --target price --interactions 3 --loss huber --json
    """
    with _failure_as_json(reader, as_json):
        from gausscov_cli import selections as selecting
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
            raise InputError(
                "--stand-ins weighs columns by RSS, in one selection with --loss squared"
            )
        check_outputs([file, response], csv, save, picture=plot)
        data = reader.read(
            file, target=target, response=response, key=key, by_order=by_order, include=include
        )
        X, roles = selecting.candidates_of(data, interactions)
        with terminal.progress("Selecting"):
            count = approximations if repeated else 1
            found = selecting.selections(X, data, options | roles, count, stand_ins)
        shown = found if interactions else [selecting.renumbered(each, data) for each in found]
        covariates, fits = selecting.records(shown, repeated)
        if save:
            from gausscov_cli.model import model_of

            labelled = [(each.label, fit) for each in found for fit in each.fits]
            model = model_of(labelled, X, data, reader.account.target, loss)
            write_text(save, json.dumps(model, indent=1, allow_nan=False) + "\n")
        if csv:
            asked = {"approximation": repeated, "class": len(found) > 1, "stand_ins": stand_ins}
            fields = selecting.FIELDS + [name for name, is_asked in asked.items() if is_asked]
            write_text(
                csv, table_text({name: [each[name] for each in covariates] for name in fields})
            )
        if plot:
            save_picture(plot, [_drawing(each, X, repeated) for each in found], (8, 4.5))
        if as_json:
            _print_json(found, covariates, fits, reader)
        else:
            print("\n\n".join(selecting.as_text(each, repeated) for each in shown))


@contextmanager
def _failure_as_json(reader: Reader, as_json: bool) -> Iterator[None]:
    try:
        yield
    except (ValueError, OSError, MemoryError) as error:
        if as_json:
            print(json.dumps({"error": terminal.one_line(error), "read": reader.account.record()}))
        raise


def _print_json(
    found: list["Selection"], covariates: list[Any], fits: list[Any], reader: Reader
) -> None:
    notes = list(dict.fromkeys(note for each in found for fit in each.fits for note in fit.notes))
    result = {
        "covariates": covariates,
        "stop_reason": found[-1].last.stop_reason,
        "intercept": fits[0]["intercept"] if len(fits) == 1 else None,
        "fits": fits,
        "notes": notes,
        "read": reader.account.record(),
    }
    print(json.dumps(result, allow_nan=False))
    for remark in notes if covariates else found[-1].last._remarks():
        terminal.say(remark)


def _drawing(selection: "Selection", X: Any, is_repeated: bool) -> Callable[[Any], None]:
    import gausscov_core as gc

    def draw(axes: Any) -> None:
        if selection.stand_ins:
            gc.plot_stand_ins(selection.stand_ins, axes)
        elif is_repeated and selection.fits[0].names:
            gc.plot_averaged_fit(selection.fits, X, selection.y, axes)
        else:
            gc.plot_path(selection.last, axes)
        if selection.label is not None:
            axes.set_title(f"Class {printable(selection.label)}", parse_math=False)

    return draw
