"""`gausscov graph`."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from gausscov_cli import terminal
from gausscov_cli.options import Nu, Plot, Reader, reads_a_table
from gausscov_cli.outputs import check_outputs, save_picture
from gausscov_study.workflow.storage import csv_text, write_text


@reads_a_table
def graph(
    reader: Reader,
    file: Annotated[Path, Argument(help="A table with samples in rows, or - for standard input.")],
    alpha: Annotated[float, Option(help="Each of the q nodes selects at alpha / q.")] = 0.05,
    nu: Nu = 1,
    repeated: Annotated[
        bool, Option("--repeated", help="Repeated selection at each node.")
    ] = False,
    out: Annotated[Path | None, Option(help="Save as .graphml, or else as CSV.")] = None,
    plot: Plot = None,
) -> None:
    """Join the columns that depend on each other. Prints the edges as CSV.

    \b
    gausscov graph genes.csv > edges.csv
    gausscov graph genes.csv --out genes.graphml --plot genes.png
    """
    import gausscov_core as gc
    from gausscov_core.candidates.stored import Dense
    from gausscov_core.engine.text import printable

    check_outputs([file], out, picture=plot)
    data = reader.read(file)
    with terminal.progress("Nodes", len(data.names)) as advance:
        columns = Dense(data.X, [printable(name) for name in data.names])
        found = gc.dependency_graph(columns, alpha, nu, repeated, progress=advance)
    # The dummies of one category depend on each other by construction.
    ends = data.numbers[found.edges]
    between = ends[:, 0] != ends[:, 1]
    found = replace(found, edges=found.edges[between], p_values=found.p_values[between])
    terminal.say(f"{found!r}.")
    if out and out.suffix.lower() == ".graphml":
        write_text(out, found.to_graphml())
    else:
        frame = found.to_frame().assign(
            source_column=ends[between, 0], target_column=ends[between, 1]
        )
        if out:
            write_text(out, csv_text(frame))
        else:
            print(csv_text(frame), end="")
    if plot:
        save_picture(plot, [partial(gc.plot_graph, found)], (9, 9))
