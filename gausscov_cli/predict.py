"""`gausscov predict`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from gausscov_cli.options import ByOrder, Key, Reader, reads_a_table
from gausscov_cli.outputs import check_outputs, table_text
from gausscov_cli.reading.account import Account
from gausscov_cli.reading.options import Reading
from gausscov_study.errors import InputError
from gausscov_study.workflow.storage import write_text

if TYPE_CHECKING:
    from gausscov_cli.reading.sheet import Sheet


@reads_a_table
def predict(
    reader: Reader,
    model: Annotated[Path, Argument(help="A file written by select --save.")],
    file: Annotated[Path, Argument(help="A table with the model's columns, in any order.")],
    covariates: Annotated[
        Path | None,
        Option(help="For .bed, .h5ad or .mtx: a file with further columns, such as age."),
    ] = None,
    key: Key = None,
    by_order: ByOrder = False,
    out: Annotated[Path | None, Option(help="Save the CSV, and print nothing.")] = None,
) -> None:
    """Apply a saved model to new rows. Prints CSV with a column `prediction`.

    \b
    gausscov select trial.csv --target outcome --save model.json
    gausscov predict model.json new.csv
    """
    import numpy as np

    from gausscov_cli import model as models
    from gausscov_cli.reading import gaps, kinds

    check_outputs([model, file, covariates], out)
    stored, account = models.load(model), reader.account
    reading = reader.reading(response=covariates, key=key, by_order=by_order)
    if reading.missing == "drop-columns" or reading.exclude or reading.categorical:
        raise InputError("the model says which columns it needs, and which are categories")
    with reader.reporting():
        sheet, policy = _new_rows(file, stored["columns"], reading, account)
        places = models.locate(stored, sheet)
        account.covariates = len(places)
        scores = models.scores(stored, sheet, places)
        used, none = np.array(sorted(places), dtype=np.int64), np.zeros(len(sheet), bool)
        if policy == "mean":
            rows, counts = np.arange(len(sheet)), (~sheet.present()[:, used]).sum(axis=0)
            account.notice(
                "Gaps were filled with the model's means in {}.",
                (f"{sheet.heading(j)!r} ({n})" for j, n in zip(used, counts, strict=True) if n),
            )
        else:
            rows, _ = gaps.complete(sheet, used, none, policy, account)
    naming = [column for column in kinds.sample_names(sheet) if column not in places]
    if sheet.names[:2] == ["IID", "FID"]:  # an IID may recur in other families
        naming = [0]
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


def _new_rows(
    file: Path, columns: list[Any], reading: Reading, account: Account
) -> tuple["Sheet", str | None]:
    """With the policy for their gaps."""
    from gausscov_cli.reading import data, in_place

    if open_in_place := in_place.opener(file):
        from gausscov_cli.reading.in_place.assembly import sheet_for

        stored = open_in_place(file, reading, account)
        return sheet_for(stored, columns, reading, account), stored.with_defaults(reading).missing
    if reading.response:
        raise InputError("--covariates is for .bed, .h5ad and .mtx. A table has all its columns")
    sheet = data.read_samples(file, reading, account)
    return data.without_excluded(sheet, reading, account)[0], reading.missing
