"""`gausscov replicate`, `verify` and `compare`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

from gausscov_cli.options import (
    ByOrder,
    Cores,
    Missing,
    Reader,
    Response,
    Slurm,
    Target,
    reads_a_table,
    table_reader,
)
from gausscov_study.errors import InputError
from gausscov_study.workflow.paths import REFERENCE


class Profile(StrEnum):
    quick = "quick"
    paper = "paper"


def replicate(
    profile: Annotated[Profile, Option(help="The size of the run.")] = Profile.quick,
    only: Annotated[
        list[str] | None,
        Option(help="Run this experiment alone. Repeatable.", metavar="EXPERIMENT"),
    ] = None,
    out: Annotated[
        Path | None, Option(help="The folder for results. Default: results/PROFILE.")
    ] = None,
    cores: Cores = None,
    strict: Annotated[bool, Option("--strict", help="Fail if a dataset is missing.")] = False,
    slurm: Slurm = False,
) -> None:
    """Regenerate the papers' tables and figures, and judge each printed number.

    \b
    gausscov replicate
    gausscov replicate --profile paper --only tutorials --out tutorials --cores 4
    """
    from gausscov_study.workflow.launch import run_replication

    config = {"profile": profile.value, "only": only or [], "strict": strict}
    if not run_replication(config, out or Path("results") / profile.value, cores, slurm):
        raise Exit(1)


def verify(
    results: Annotated[Path, Argument(help="The folder of a run.")] = Path("results/quick"),
    claim: Annotated[str | None, Option(help="Recompute this claim alone.", metavar="ID")] = None,
    profile: Annotated[Profile, Option(help="The size at which to recompute it.")] = Profile.paper,
    reference: Annotated[
        Path, Option(help="The run to compare with. Default: the one shipped.", show_default=False)
    ] = REFERENCE,
) -> None:
    """Compare a run with the reference. Exits with 1 on a mismatch, or if nothing was checked.

    \b
    gausscov verify results/paper
    gausscov verify --claim stepwise.eq7.p.2
    """
    from gausscov_study.claims.verification import recompute_claim, verify_run

    if claim is None:
        findings = verify_run(results, reference)
    else:
        findings = recompute_claim(claim, profile.value, reference)
    print(findings)
    if not findings.passed:
        raise Exit(1)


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
    slurm: Slurm = False,
) -> None:
    """Compare selection methods on simulated designs, the built-in data or your own.

    \b
    gausscov compare study.yaml
    gausscov compare wine.csv --target quality
    """
    from gausscov_study.compare.specification import check_study, table_study
    from gausscov_study.datasets.prepared import Dataset
    from gausscov_study.workflow.launch import run_study
    from gausscov_study.workflow.settings import read_yaml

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
    if not run_study(check_study(document, file, read_entry, folder), folder, cores, slurm):
        raise Exit(1)
