"""The `gausscov` command. Commands import their heavy libraries late, so that it starts quickly."""

import atexit
import gc
import sys
from typing import Annotated

from typer import Exit, Option, Typer

from gausscov_cli import compare, graph, predict, replicate, select, terminal, verify
from gausscov_cli.command import Command, Group
from gausscov_core import __version__

BAD_INPUT = 2

app = Typer(
    help="Select regression covariates that beat pure noise, and replicate the method's papers."
    "\n\nExit codes: 0 done, even if nothing was selected; 1 a run or check failed; 2 bad input.",
    cls=Group,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print("gausscov", __version__)
        raise Exit


@app.callback()
def _before_the_command(
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


_ON_YOUR_DATA, _STUDIES = "On your own data", "The replication, and comparisons of methods"
app.command(cls=Command, rich_help_panel=_ON_YOUR_DATA)(select.select)
app.command(cls=Command, rich_help_panel=_ON_YOUR_DATA)(predict.predict)
app.command(cls=Command, rich_help_panel=_ON_YOUR_DATA)(graph.graph)
app.command(cls=Command, rich_help_panel=_STUDIES)(replicate.replicate)
app.command(cls=Command, rich_help_panel=_STUDIES)(verify.verify)
app.command(cls=Command, rich_help_panel=_STUDIES)(compare.compare)


def main() -> None:
    # Imports make many objects and little garbage. Collecting less shortens start-up and exit.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a name need not fit the terminal's encoding
            stream.reconfigure(errors="backslashreplace")
    try:
        app()
    except (ValueError, OSError, MemoryError) as error:
        terminal.say("Error: " + terminal.one_line(error))
        sys.exit(BAD_INPUT)
