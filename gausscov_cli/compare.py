"""`gausscov compare`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from gausscov_cli.options import (
    GENOTYPES,
    ByOrder,
    Cores,
    Key,
    Maf,
    Partition,
    Reader,
    Response,
    SlurmAccount,
    Target,
    UsesSlurm,
    cluster,
    reads_a_table,
)
from gausscov_io.base.messages import STUDY_ENTRY_KEYS, Audience, InputError

if TYPE_CHECKING:
    from gausscov_io.columns.data import Data
    from gausscov_study.datasets.dataset import Dataset


@reads_a_table
def compare(
    reader: Reader,
    file: Annotated[
        Path, Argument(help="A study file, or a file of data with --target or --response.")
    ],
    target: Target = None,
    response: Response = None,
    key: Key = None,
    by_order: ByOrder = False,
    replicates: Annotated[int | None, Option(min=1, help="Overrides the study's number.")] = None,
    out: Annotated[
        Path | None, Option(help="The folder for results. Default: results/NAME.")
    ] = None,
    cores: Cores = None,
    slurm: UsesSlurm = False,
    slurm_account: SlurmAccount = None,
    slurm_partition: Partition = None,
    maf: Maf = None,
    force: Annotated[
        bool, Option("--force", help="Fit everything again, whatever the folder has kept.")
    ] = False,
) -> None:
    """Compare selection methods on simulated designs, the built-in data or your own.

    \b
    gausscov compare study.yaml
    gausscov compare wine.csv --target quality
    """
    from gausscov_study.compare.specification import check_study, table_study
    from gausscov_study.storage.settings import read_yaml
    from gausscov_study.workflow.launch import run_study

    site = cluster(slurm, slurm_account, slurm_partition)
    is_table = target is not None or response is not None or file.suffix in GENOTYPES
    if not is_table and file.suffix.lower() not in (".yaml", ".yml"):
        raise InputError(f"{file} is no study file (.yaml). For a table, give --target COLUMN")

    def read_entry(entry: dict[str, Any]) -> "Dataset":
        if not is_table:
            return _study_dataset(entry, file.parent)
        ((data,),) = reader.read_traits(
            file, target=target, response=response, key=key, by_order=by_order, maf=maf
        )
        return _as_dataset(data)

    document = table_study(file.name) if is_table else read_yaml(file)
    if replicates and isinstance(document, dict):
        document["replicates"] = replicates
    folder = out or Path("results") / file.name.partition(".")[0]
    if not run_study(check_study(document, file, read_entry, folder), folder, cores, site, force):
        raise Exit(1)


def _study_dataset(entry: dict[str, Any], folder: Path) -> "Dataset":
    """Return the data that an entry of a study file names. Messages name the file's keys."""
    if not entry.keys() & {"target", "response"}:
        raise InputError("give a target, or a response file")
    roles = {name: entry[name] for name in STUDY_ENTRY_KEYS if name in entry}
    if "response" in roles:
        roles["response"] = folder / roles["response"]
    reader = Reader(entry.get("read", {}), Audience.STUDY)
    try:
        return _as_dataset(reader.read_traits(folder / entry["file"], **roles)[0][0])
    except InputError as error:
        raise InputError(error.worded(Audience.STUDY)) from None


def _as_dataset(data: "Data") -> "Dataset":
    """Return the data with a dense X, which is what the rival methods take."""
    import numpy as np

    from gausscov_study.datasets.dataset import Dataset

    if data.classes and len(data.classes) > 2:
        raise InputError("a comparison takes a numeric target or two classes")
    if data.is_in_place:
        data.X.check_fits_in_memory("a comparison")
    return Dataset(np.asarray(data.X, dtype=float), data.y, data.names)
