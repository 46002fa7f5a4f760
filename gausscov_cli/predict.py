"""`gausscov predict`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from gausscov_cli.options import Reader, reads_a_table
from gausscov_cli.outputs import check_outputs, table_text
from gausscov_study.errors import InputError
from gausscov_study.workflow.storage import write_text


@reads_a_table
def predict(
    reader: Reader,
    model: Annotated[Path, Argument(help="A file written by select --save.")],
    file: Annotated[Path, Argument(help="A table with the model's columns, in any order.")],
    out: Annotated[Path | None, Option(help="Save the CSV, and print nothing.")] = None,
) -> None:
    """Apply a saved model to new rows. Prints CSV with a column `prediction`.

    \b
    gausscov select trial.csv --target outcome --save model.json
    gausscov predict model.json new.csv
    """
    import numpy as np

    from gausscov_cli import model as models
    from gausscov_cli.reading import data, kinds, matrix

    check_outputs([model, file], out)
    stored, reading, account = models.load(model), reader.reading(), reader.account
    if reading.missing == "drop-columns" or reading.exclude or reading.categorical:
        raise InputError("the model says which columns it needs, and which are categories")
    with reader.reporting():
        sheet, _ = data.without_excluded(
            data.read_samples(file, reading, account), reading, account
        )
        places = models.locate(stored, sheet)
        account.covariates = len(places)
        scores = models.scores(stored, sheet, places)
        used, none = np.array(sorted(places), dtype=np.int64), np.zeros(len(sheet), bool)
        rows, _ = matrix.complete(sheet, used, none, reading.missing, account)
    naming = [column for column in kinds.sample_names(sheet) if column not in places]
    columns: dict[str, Any] = {"sample": sheet.labels(naming[0])} if naming else {}
    is_complete = np.isin(np.arange(len(sheet)), rows)
    scores = {label: np.where(is_complete, each, np.nan) for label, each in scores.items()}
    if None in scores:
        columns["prediction"] = scores[None]
        if stored["classes"]:
            labels = np.array(stored["classes"])[(scores[None] > 0.5).astype(int)]
            columns["class"] = np.where(is_complete, labels, "")
    else:
        best = np.array(list(scores))[np.argmax(list(scores.values()), axis=0)]
        columns["prediction"] = np.where(is_complete, best, "")
        columns |= {f"score {label}": each for label, each in scores.items()}
    if out:
        write_text(out, table_text(columns))
    else:
        print(table_text(columns), end="")
