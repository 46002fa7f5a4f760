"""`gausscov compare`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

from gausscov_cli.options import (
    Account,
    ByOrder,
    Cores,
    Missing,
    Partition,
    Reader,
    Response,
    Target,
    UsesSlurm,
    cluster,
    reads_a_table,
    table_reader,
)
from gausscov_study.errors import InputError


@reads_a_table
def compare(
    read: Reader,
    file: Annotated[Path, Argument(help="A study file, or a table with --target or --response.")],
    target: Target = None,
    response: Response = None,
    by_order: ByOrder = False,
    replicates: Annotated[int | None, Option(min=1, help="Overrides the study's number.")] = None,
    out: Annotated[
        Path | None, Option(help="The folder for results. Default: results/NAME.")
    ] = None,
    cores: Cores = None,
    slurm: UsesSlurm = False,
    slurm_account: Account = None,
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
            data = read(file, target=target, response=response, by_order=by_order)
        elif not entry.keys() & {"target", "response"}:
            raise InputError("give a target, or a response file")
        else:
            other = file.parent / entry["response"] if "response" in entry else None
            roles = {"target": entry.get("target"), "response": other}
            options = dict(entry.get("read", {}))
            options["missing"] = Missing(options.get("missing", "error"))
            data = table_reader(**options)(file.parent / entry["file"], **roles)
        return Dataset(data.X, data.y, data.names)

    document = table_study(file.name) if is_table else read_yaml(file)
    if replicates and isinstance(document, dict):
        document["replicates"] = replicates
    folder = out or Path("results") / file.name.partition(".")[0]
    if not run_study(check_study(document, file, read_entry, folder), folder, cores, site):
        raise Exit(1)
