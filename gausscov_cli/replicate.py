"""`gausscov replicate`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option

from gausscov_cli.options import Cores, Partition, Profile, SlurmAccount, UsesSlurm, cluster


def replicate(
    profile: Annotated[Profile, Option(help="The size of the run.")] = Profile.quick,
    only: Annotated[
        list[str] | None,
        Option(help="Run these experiments alone. Repeatable.", metavar="NAME[,NAME]"),
    ] = None,
    out: Annotated[
        Path | None, Option(help="The folder for results. Default: results/PROFILE.")
    ] = None,
    cores: Cores = None,
    strict: Annotated[bool, Option("--strict", help="Fail if a dataset is missing.")] = False,
    witness: Annotated[
        bool, Option("--witness", help="Also recompute the claims by independent code.")
    ] = False,
    slurm: UsesSlurm = False,
    slurm_account: SlurmAccount = None,
    slurm_partition: Partition = None,
    listing: Annotated[
        bool, Option("--list", help="Name the experiments and their tables, and run nothing.")
    ] = False,
) -> None:
    """Regenerate the papers' tables and figures, and judge each printed number.

    \b
    gausscov replicate
    gausscov replicate --list
    gausscov replicate --witness
    gausscov replicate --profile paper --only tutorials,lasso_pro --out mine --cores 4
    """
    if listing:
        _list_experiments(profile.value)
        return
    from gausscov_study.workflow.launch import run_replication

    # What is not given is left to config/config.yaml.
    config: dict[str, Any] = {"profile": profile.value}
    if only:
        config["only"] = [name.strip() for names in only for name in names.split(",")]
    if strict:
        config["strict"] = True
    on_cluster = cluster(slurm, slurm_account, slurm_partition)
    if not run_replication(config, out, cores, on_cluster, witness=witness):
        raise Exit(1)


def _list_experiments(profile: str) -> None:
    from gausscov_study.claims.catalogue import tables_by_experiment
    from gausscov_study.storage.catalogue import replication_experiments

    tables = tables_by_experiment()
    for name, spec in replication_experiments(profile, {}).items():
        if not spec.parent:
            print(name)
            if name not in tables:
                print("  second readings, for the findings")
            for table in tables.get(name, []):
                print(f"  {table.id:31}{table.place}: {table.title}")
