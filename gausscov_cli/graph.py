"""`gausscov graph`."""

import warnings
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

from gausscov_cli import terminal
from gausscov_cli.options import (
    Clusters,
    DataFiles,
    Extract,
    Kinship,
    Maf,
    NoGuard,
    Nu,
    Null,
    Panel,
    Plot,
    Reader,
    Serial,
    Weights,
    reads_a_table,
    row_keywords,
)
from gausscov_cli.outputs import check_outputs, save_picture
from gausscov_io.base.writing import table_text, write_text

_PICTURE_INCHES = (9, 9)


@reads_a_table
def graph(
    reader: Reader,
    files: DataFiles,
    alpha: Annotated[
        float, Panel.METHOD.option("Each of the q nodes selects at alpha / q.")
    ] = 0.05,
    nu: Nu = 1,
    repeated: Annotated[
        bool, Panel.METHOD.option("Repeated selection at each node.", "--repeated")
    ] = False,
    out: Annotated[Path | None, Panel.OUTPUT.option("Save as .graphml, or else as CSV.")] = None,
    plot: Plot = None,
    maf: Maf = None,
    extract: Extract = None,
    null: Annotated[
        Null, Panel.EXTENSIONS.option("The yardstick. permutation suits skewed columns.")
    ] = Null.gaussian,
    seed: Annotated[
        int, Panel.EXTENSIONS.option("Breaks the ties among ranks for --null permutation.")
    ] = 0,
    no_guard: NoGuard = False,
    weights: Weights = None,
    clusters: Clusters = None,
    kinship: Kinship = None,
    serial: Serial = False,
) -> None:
    """Join the columns that depend on each other. Prints the edges as CSV.

    \b
    gausscov graph genes.csv > edges.csv
    gausscov graph genes.csv --out genes.graphml --plot genes.png
    """
    import gausscov_core as gc

    check_outputs(
        [*files, *reader.lists, extract, Path(kinship) if kinship else None], out, picture=plot
    )
    ((data,),) = reader.read_traits(
        files, needs_target=False, maf=maf, extract=extract, weights=weights, clusters=clusters
    )
    rows = row_keywords(data, kinship, serial)
    with terminal.progress("Nodes", len(data.names)) as advance, warnings.catch_warnings():
        warnings.simplefilter("ignore", gc.FitWarning)  # the notes are printed with the graph
        found = gc.dependency_graph(
            data.candidates(),
            alpha,
            nu,
            repeated,
            progress=advance,
            null=null.value,
            seed=seed,
            guard=not no_guard,
            **rows,
        )
    found = replace(found, columns=data.numbers - 1)
    terminal.say(f"{found!r}.")
    if out and out.suffix.lower() == ".graphml":
        text = found.to_graphml()
    else:
        text = table_text(found.to_frame().to_dict("list"))
    if out:
        write_text(out, text)
    else:
        print(text, end="")
    if plot:
        save_picture(plot, [partial(gc.plot_graph, found)], _PICTURE_INCHES)
