"""Start the workflow from any folder. All that it writes goes into the folder for results."""

import json
import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from gausscov_study.errors import InputError
from gausscov_study.workflow.paths import WORKFLOW, default_data_cache
from gausscov_study.workflow.plan import Plan, check_names, complete_config, replication_experiments
from gausscov_study.workflow.storage import write_record, write_text


def run_replication(
    config: dict[str, Any], out: Path, cores: int | None, slurm: bool = False, quiet: bool = False
) -> bool:
    checked = complete_config(config)
    check_names(checked["only"], replication_experiments(checked["profile"], {}), "--only")
    check_folder(out, is_study=False)
    return _snakemake(config, out, cores, slurm, quiet)


def run_study(study: dict[str, Any], out: Path, cores: int | None, slurm: bool = False) -> bool:
    write_record(out / "work" / "study.json", study, indent=1)
    return _snakemake({"study": "work/study.json", "seed": study["seed"]}, out, cores, slurm, False)


def check_folder(out: Path, is_study: bool) -> None:
    """Refuse a folder in which the run would overwrite files that are not its own."""
    plan = out / "work" / "plan.json"
    if plan.is_file():
        if bool(Plan.load(plan).study) != is_study:
            raise InputError(f"{out} holds another kind of run. Choose a new folder with --out")
    elif out.exists() and (
        not out.is_dir() or any(p.name[0] != "." and p.name != "work" for p in out.iterdir())
    ):
        raise InputError(
            f"{out} is not empty and holds no earlier run. Choose a new folder with --out"
        )


def _snakemake(
    config: dict[str, Any], out: Path, cores: int | None, slurm: bool, quiet: bool
) -> bool:
    if slurm and not find_spec("snakemake_executor_plugin_slurm"):
        raise InputError(
            '--slurm needs the cluster extra: pip install ".[cluster]" in the checkout'
        )
    out.mkdir(parents=True, exist_ok=True)
    environment = dict(os.environ)
    for name in ("GAUSSCOV_DATA_MIRROR", "PYTHONPATH"):  # the jobs run in `out`
        if parts := environment.get(name):
            environment[name] = os.pathsep.join(map(os.path.abspath, parts.split(os.pathsep)))
    settings = config | {"results": ".", "data_cache": str(default_data_cache())}
    write_text(out / "work" / "config.json", json.dumps(settings))
    command = [sys.executable, "-m", "snakemake", "--snakefile", str(WORKFLOW / "Snakefile")]
    command += ["--configfile", "work/config.json", "--quiet", "all" if quiet else "rules"]
    if slurm:
        command += ["--profile", str(WORKFLOW / "config" / "slurm")]
        command += ["--jobs", str(cores)] if cores else []
    else:
        command += ["--cores", str(cores or "all")]
    stdout = subprocess.DEVNULL if quiet else None
    return subprocess.run(command, cwd=out, env=environment, stdout=stdout).returncode == 0
