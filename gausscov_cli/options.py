"""Options that every command which reads a table shares."""

import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from gausscov_cli import terminal
from gausscov_io import InputError
from gausscov_io.base.account import Account
from gausscov_io.base.messages import Audience
from gausscov_io.base.options import Reading, checked_reading

if TYPE_CHECKING:
    from gausscov_io.columns.data import Data
    from gausscov_study.workflow.slurm import Slurm


class Missing(StrEnum):
    error = "error"
    drop_rows = "drop-rows"
    drop_columns = "drop-columns"
    mean = "mean"


class Null(StrEnum):
    gaussian = "gaussian"
    permutation = "permutation"


class Profile(StrEnum):
    quick = "quick"
    paper = "paper"


class Panel(StrEnum):
    """The groups in which `--help` shows the options."""

    RESPONSE = "The response, and a second file"
    METHOD = "The method"
    CHOICE = "Which rows and columns"
    EXTENSIONS = "Our extensions"
    ROWS = "Weighted or dependent rows (our extension)"
    OUTPUT = "Output"
    READING = "Reading the file"
    RUNNING = "Where it runs"

    def option(self, text: str, *names: str, **settings: Any) -> Any:
        """Return an option of this group. Only a flag has `names`, and shows no value."""
        shown = settings | {"metavar": ""} if names else settings
        return Option(*names, help=text, rich_help_panel=self.value, **shown)


def _reading(*names: str, text: str, metavar: str | None = None) -> Any:
    return Panel.READING.option(text, *names, metavar=metavar)


def _reading_options(
    exclude: Annotated[
        list[str] | None, Panel.CHOICE.option("Leave a column out. Repeatable.", metavar="COLUMN")
    ] = None,
    exclude_sample: Annotated[
        list[str] | None,
        Panel.CHOICE.option("Leave a sample out, by name or position. Repeatable."),
    ] = None,
    keep: Annotated[
        Path | None, Panel.CHOICE.option("A file that lists the samples to use.")
    ] = None,
    remove: Annotated[
        Path | None, Panel.CHOICE.option("A file that lists samples to leave out.")
    ] = None,
    categorical: Annotated[
        list[str] | None,
        _reading(text="Treat a column as categories. Repeatable.", metavar="COLUMN"),
    ] = None,
    missing: Annotated[
        Missing | None, _reading(text="What to do about gaps. Default: error, and mean for PLINK.")
    ] = None,
    missing_value: Annotated[
        list[str] | None, _reading(text="A word or number that means missing. Repeatable.")
    ] = None,
    not_missing: Annotated[
        list[str] | None, _reading(text="A word such as NA that is a category. Repeatable.")
    ] = None,
    transpose: Annotated[
        bool, _reading("--transpose", text="Variables are rows, and samples columns.")
    ] = False,
    sheet: Annotated[
        str | None, _reading(text="The sheet, object, layer or archive member.")
    ] = None,
    delimiter: Annotated[str | None, _reading(text="One character, or 'tab'.")] = None,
    decimal: Annotated[str | None, _reading(text="The decimal mark: . or ,")] = None,
    encoding: Annotated[str | None, _reading(text="Such as utf-8 or cp1251.")] = None,
    header: Annotated[bool | None, _reading(text="Whether the first row holds names.")] = None,
    skip_rows: Annotated[int, _reading(text="Lines to skip at the top.")] = 0,
    use: Annotated[
        list[str] | None,
        _reading(text="Keep a row or column that a guess sets aside. Repeatable.", metavar="NAME"),
    ] = None,
    as_is: Annotated[
        bool, _reading("--as-is", text="Make no guess that sets a row or a column aside.")
    ] = False,
) -> None:
    """The options that `reads_a_table` gives a command."""


class Reader:
    """A command's reading options, and the account of what was read with them."""

    def __init__(self, options: dict[str, Any], audience: Audience = Audience.COMMAND) -> None:
        self.options, self.audience, self.account = options, audience, Account()

    def reading(self, **roles: Any) -> Reading:
        return checked_reading(**self.options, **roles)

    @property
    def lists(self) -> list[Path | None]:
        """The files that its options name, which no output may replace."""
        return [self.options.get("keep"), self.options.get("remove")]

    def read_traits(
        self, path: Path | list[Path], needs_target: bool = True, **roles: Any
    ) -> list[list["Data"]]:
        """Return the data of each target. Those of one list share their X."""
        from gausscov_io.reading import read_traits

        with self.reporting():
            return read_traits(path, self.reading(**roles), self.account, needs_target)

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Say what was read, even if the reading fails."""
        try:
            with terminal.passes("Reading"):
                yield
        finally:
            for line in self.account.lines(self.audience):
                terminal.say(line)


def reads_a_table(command: Callable[..., None]) -> Callable[..., None]:
    """Replace the command's first parameter, a `Reader`, by the options for reading."""
    shared = inspect.signature(_reading_options).parameters

    @wraps(command)
    def with_options(**arguments: Any) -> None:
        command(Reader({name: arguments.pop(name) for name in shared}), **arguments)

    parameters = [*list(inspect.signature(command).parameters.values())[1:], *shared.values()]
    with_options.__dict__["__signature__"] = inspect.Signature(parameters)
    with_options.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_options


Target = Annotated[
    str | None, Panel.RESPONSE.option("The response: a name or a number.", metavar="COLUMN")
]
Targets = Annotated[
    list[str] | None,
    Panel.RESPONSE.option("The response: a name or a number. Repeatable.", metavar="COLUMN"),
]
Response = Annotated[Path | None, Panel.RESPONSE.option("A second file that holds the response.")]
Key = Annotated[
    str | None,
    Panel.RESPONSE.option("The column to join the files on, or OURS=ITS.", metavar="COLUMN"),
]
ByOrder = Annotated[
    bool, Panel.RESPONSE.option("Match the files' rows by order, not by sample name.", "--by-order")
]
Nu = Annotated[float, Panel.METHOD.option("Compare with the nu-th best noise covariate.")]
Maf = Annotated[float | None, Panel.CHOICE.option("Leave out variants with a rarer minor allele.")]
DataFiles = Annotated[
    list[Path],
    Argument(
        help="A table with samples in rows, .h5ad, .mtx, - for standard input, or one or more .bed "
        "or .pgen.",
        metavar="FILE...",
    ),
]
Covariates = Annotated[
    list[Path] | None,
    Panel.CHOICE.option("A file whose columns all stay in the fit, such as .eigenvec. Repeatable."),
]
Extract = Annotated[
    Path | None, Panel.CHOICE.option("A file that lists the variants or columns to use.")
]
GENOTYPES = (".bed", ".pgen")
Plot = Annotated[Path | None, Panel.OUTPUT.option("Save a picture as PNG, PDF or SVG.")]


def _on_rows(*names: str, text: str, metavar: str | None = "COLUMN") -> Any:
    return Panel.ROWS.option(text, *names, metavar=metavar)


Weights = Annotated[str | None, _on_rows(text="Inverse variances. Not sampling weights.")]
Clusters = Annotated[str | None, _on_rows(text="The donor, litter, site or batch of each row.")]
Kinship = Annotated[
    str | None, _on_rows(text="A matrix of GEMMA, GCTA or PLINK 2.", metavar="FILE|estimate")
]
Serial = Annotated[bool, _on_rows("--serial", text="Rows follow each other in time.", metavar=None)]
Offset = Annotated[str | None, _on_rows(text="A known part of the fit, such as log exposure.")]
NoGuard = Annotated[
    bool, Panel.EXTENSIONS.option("Skip the checks that warn of too small P-values.", "--no-guard")
]
Cores = Annotated[int | None, Panel.RUNNING.option("Jobs at a time. Default: all cores.", min=1)]
UsesSlurm = Annotated[bool, Panel.RUNNING.option("Submit the jobs to Slurm.", "--slurm")]
SlurmAccount = Annotated[
    str | None, Panel.RUNNING.option("Your account on the cluster.", metavar="NAME")
]
Partition = Annotated[str | None, Panel.RUNNING.option("The cluster's partition.", metavar="NAME")]


def row_keywords(data: "Data", kinship: str | None, serial: bool) -> dict[str, Any]:
    """Return the keywords on rows for a selection on `data.candidates()`."""
    from gausscov_io.kinship import kinship_for

    keywords: dict[str, Any] = {option: each.name for option, each in data.row_columns.items()}
    if kinship is not None and data.sample_ids:
        is_file = kinship != "estimate"
        keywords["kinship"] = kinship_for(Path(kinship), data.sample_ids) if is_file else kinship
    return keywords | {"serial": serial}


def cluster(uses_slurm: bool, account: str | None, partition: str | None) -> "Slurm | None":
    from gausscov_study.workflow.slurm import Slurm

    if (account or partition) and not uses_slurm:
        raise InputError("--slurm-account and --slurm-partition need --slurm")
    return Slurm(account, partition) if uses_slurm else None
