"""`gausscov predict`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from gausscov_cli import terminal
from gausscov_cli.options import ByOrder, Key, Reader, reads_a_table
from gausscov_cli.outputs import check_outputs
from gausscov_io.base.writing import table_text, write_text


@reads_a_table
def predict(
    reader: Reader,
    model: Annotated[Path, Argument(help="A file written by select --save.")],
    files: Annotated[
        list[Path],
        Argument(help="New rows with the model's columns, as for select.", metavar="FILE..."),
    ],
    covariates: Annotated[
        list[Path] | None, Option(help="A file with further columns, such as age. Repeatable.")
    ] = None,
    key: Key = None,
    by_order: ByOrder = False,
    offset: Annotated[
        str | None,
        Option(help="The offset's column, or 0 for none. Default: the fit's.", metavar="COLUMN"),
    ] = None,
    out: Annotated[Path | None, Option(help="Save the CSV, and print nothing.")] = None,
) -> None:
    """Apply a saved model to new rows. Prints CSV with a column `prediction`.

    \b
    gausscov select trial.csv --target outcome --save model.json
    gausscov predict model.json new.csv
    """
    from gausscov_io import load_model

    check_outputs([model, *files, *(covariates or ()), *reader.lists], out)
    loaded, reading = (
        load_model(model),
        reader.reading(covariates=covariates, key=key, by_order=by_order),
    )
    with reader.reporting():
        text = table_text(loaded.table_for_file(files, reading, reader.account, offset))
    for note in loaded.notes:
        terminal.say(f"When the model was fitted: {note}.")
    if out:
        write_text(out, text)
    else:
        print(text, end="")
