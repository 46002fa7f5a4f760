"""`gausscov compare`."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from gausscov_cli.options import (
    ByOrder,
    Cores,
    Key,
    Partition,
    Reader,
    Response,
    SlurmAccount,
    Target,
    UsesSlurm,
    cluster,
    reads_a_table,
)
from gausscov_study.errors import InputError

if TYPE_CHECKING:
    from gausscov_cli.reading.matrix import Data

_ENTRY_KEYS = ("target", "response", "key", "by_order")


@reads_a_table
def compare(
    reader: Reader,
    file: Annotated[Path, Argument(help="A study file, or a table with --target or --response.")],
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
) -> None:
    """Compare selection methods on simulated designs, the built-in data or your own.

    \b
    gausscov compare study.yaml
    gausscov compare wine.csv --target quality
    """
    from gausscov_study.compare.specification import check_study, table_study
    from gausscov_study.datasets.dataset import Dataset
    from gausscov_study.workflow.launch import run_study
    from gausscov_study.workflow.settings import read_yaml

    site = cluster(slurm, slurm_account, slurm_partition)
    is_table = target is not None or response is not None
    if not is_table and file.suffix.lower() not in (".yaml", ".yml"):
        raise InputError(f"{file} is no study file (.yaml). For a table, give --target COLUMN")

    def read_entry(entry: dict[str, Any]) -> Dataset:
        if is_table:
            data = reader.read(file, target=target, response=response, key=key, by_order=by_order)
        else:
            data = _study_table(entry, file.parent)
        if data.classes and len(data.classes) > 2:
            raise InputError("a comparison takes a numeric target or two classes")
        return Dataset(data.X, data.y, data.names)

    document = table_study(file.name) if is_table else read_yaml(file)
    if replicates and isinstance(document, dict):
        document["replicates"] = replicates
    folder = out or Path("results") / file.name.partition(".")[0]
    if not run_study(check_study(document, file, read_entry, folder), folder, cores, site):
        raise Exit(1)


def _study_table(entry: dict[str, Any], folder: Path) -> "Data":
    if not entry.keys() & {"target", "response"}:
        raise InputError("give a target, or a response file")
    roles = {name: entry[name] for name in _ENTRY_KEYS if name in entry}
    if "response" in roles:
        roles["response"] = folder / roles["response"]
    try:
        return Reader(entry.get("read", {})).read(folder / entry["file"], **roles)
    except InputError as error:
        raise InputError(re.sub(r"(?<![\w'])--([a-z-]+)", _study_key, str(error))) from None


def _study_key(option: re.Match[str]) -> str:
    name = option[1].replace("-", "_")
    value = ": true" if name in ("by_order", "transpose", "header") else ""
    return f"`{name if name in _ENTRY_KEYS else f'read.{name}'}{value}`"
