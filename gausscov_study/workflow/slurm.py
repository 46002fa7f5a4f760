"""Snakemake's arguments for a Slurm cluster."""

import subprocess
from contextlib import suppress
from dataclasses import dataclass
from importlib.util import find_spec

from gausscov_study.errors import InputError
from gausscov_study.storage.paths import CONFIG


@dataclass(frozen=True)
class Slurm:
    account: str | None = None
    partition: str | None = None

    def __post_init__(self) -> None:
        if not find_spec("snakemake_executor_plugin_slurm"):
            raise InputError(
                '--slurm needs the cluster extra: pip install ".[cluster]" in the checkout'
            )

    def arguments(self, jobs: int | None) -> list[str]:
        arguments = ["--profile", str(CONFIG / "slurm")]
        if jobs:
            arguments += ["--jobs", str(jobs)]
        # Snakemake evaluates a resource as Python, so each is given as a string literal.
        if site := [f"slurm_{key}={value!r}" for key, value in vars(self).items() if value]:
            arguments += ["--default-resources", *site]
        if _has_no_accounting():
            arguments += ["--slurm-status-command", "squeue"]
        return arguments


def _has_no_accounting() -> bool:
    """squeue forgets finished jobs, so it serves only where sacct cannot."""
    with suppress(OSError, subprocess.TimeoutExpired):
        answer = subprocess.run(["sacct", "-nX"], capture_output=True, text=True, timeout=30)
        return "accounting storage is disabled" in answer.stderr.lower()
    return False
