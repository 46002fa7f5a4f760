"""Options that every command which reads a table shares."""

import inspect
from collections.abc import Callable
from enum import StrEnum
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from gausscov_study.errors import InputError

if TYPE_CHECKING:
    from gausscov_cli.reading.data import Data
    from gausscov_study.workflow.slurm import Slurm

Reader = Callable[..., "Data"]


class Missing(StrEnum):
    error = "error"
    drop_rows = "drop-rows"
    drop_columns = "drop-columns"


class Profile(StrEnum):
    quick = "quick"
    paper = "paper"


def _reading(*names: str, text: str, metavar: str | None = None) -> Any:
    return Option(*names, help=text, metavar=metavar, rich_help_panel="Reading the file")


def table_reader(
    exclude: Annotated[
        list[str] | None, _reading(text="Leave a column out. Repeatable.", metavar="COLUMN")
    ] = None,
    categorical: Annotated[
        list[str] | None,
        _reading(text="Treat a column as categories. Repeatable.", metavar="COLUMN"),
    ] = None,
    missing: Annotated[Missing, _reading(text="What to do about missing values.")] = Missing.error,
    missing_value: Annotated[
        list[str] | None, _reading(text="A word or number that means missing. Repeatable.")
    ] = None,
    transpose: Annotated[
        bool, _reading("--transpose", text="Variables are rows, and samples columns.")
    ] = False,
    sheet: Annotated[str | None, _reading(text="The Excel sheet, R object or NumPy array.")] = None,
    delimiter: Annotated[str | None, _reading(text="One character, or 'tab'.")] = None,
    decimal: Annotated[str | None, _reading(text="The decimal mark: . or ,")] = None,
    encoding: Annotated[str | None, _reading(text="Such as utf-8 or cp1251.")] = None,
    header: Annotated[bool | None, _reading(text="Whether the first row holds names.")] = None,
    skip_rows: Annotated[int, _reading(text="Lines to skip at the top.")] = 0,
) -> Reader:
    """A function from a path and further roles to `Data`. It says what it set aside or recoded."""
    delimiter = "\t" if delimiter in ("tab", "\\t") else delimiter
    if delimiter is not None and len(delimiter) != 1:
        raise InputError(f"--delimiter must be one character or 'tab', not {delimiter!r}")
    if decimal not in (None, ".", ","):
        raise InputError(f"--decimal must be . or , and not {decimal!r}")
    if skip_rows < 0:
        raise InputError("--skip-rows cannot be negative")

    def read(path: Path, **roles: Any) -> "Data":
        from gausscov_cli import terminal
        from gausscov_cli.reading.data import Roles, read_data
        from gausscov_cli.reading.sheet import Dialect

        words = tuple(missing_value or ())
        dialect = Dialect(encoding, delimiter, decimal, header, skip_rows, sheet, transpose, words)
        roles |= {"exclude": tuple(exclude or ()), "categorical": tuple(categorical or ())}
        with terminal.progress("Reading"):
            data = read_data(path, dialect, Roles(missing=missing.value, **roles))
        for notice in data.notices:
            terminal.say(notice)
        return data

    return read


def reads_a_table(command: Callable[..., None]) -> Callable[..., None]:
    """Replace the command's first parameter, a `Reader`, by the options of `table_reader`."""
    shared = inspect.signature(table_reader).parameters

    @wraps(command)
    def with_options(**arguments: Any) -> None:
        command(table_reader(**{name: arguments.pop(name) for name in shared}), **arguments)

    parameters = [*list(inspect.signature(command).parameters.values())[1:], *shared.values()]
    with_options.__dict__["__signature__"] = inspect.Signature(parameters)
    with_options.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_options


Target = Annotated[str | None, Option(help="The response: a name or a number.", metavar="COLUMN")]
Response = Annotated[Path | None, Option(help="A second file that holds the response.")]
ByOrder = Annotated[bool, Option("--by-order", help="Match its rows by order, not by sample name.")]
Nu = Annotated[float, Option(help="Compare with the nu-th best noise covariate.")]
Plot = Annotated[Path | None, Option(help="Save a picture as PNG, PDF or SVG.")]
Cores = Annotated[int | None, Option(min=1, help="Jobs at a time. Default: all cores.")]
UsesSlurm = Annotated[bool, Option("--slurm", help="Submit the jobs to Slurm.")]
Account = Annotated[str | None, Option(help="Your account on the cluster.", metavar="NAME")]
Partition = Annotated[str | None, Option(help="The cluster's partition.", metavar="NAME")]


def cluster(uses_slurm: bool, account: str | None, partition: str | None) -> "Slurm | None":
    from gausscov_study.workflow.slurm import Slurm

    if (account or partition) and not uses_slurm:
        raise InputError("--slurm-account and --slurm-partition need --slurm")
    return Slurm(account, partition) if uses_slurm else None
