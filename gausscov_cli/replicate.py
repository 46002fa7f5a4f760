"""`gausscov replicate`."""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from gausscov_cli.options import (
    Cores,
    Profile,
    Slurm,
)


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
