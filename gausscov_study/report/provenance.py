"""What made a run: code, packages, data, settings, machine and time. It holds no local path."""

import os
import platform
import re
import subprocess
from collections import Counter
from contextlib import suppress
from dataclasses import asdict
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from gausscov_core import __version__
from gausscov_study.datasets import prepared
from gausscov_study.storage.fingerprints import NUMERICAL_PACKAGES, version_of
from gausscov_study.storage.paths import IS_INSTALLED, WORKFLOW
from gausscov_study.storage.plan import PATH_SETTINGS, Plan
from gausscov_study.storage.records import read_sealed

_PACKAGES = (
    *NUMERICAL_PACKAGES.values(),
    "pandas",
    "matplotlib",
    "rdata",
    "snakemake",
)


def collect(plan: Plan) -> dict[str, Any]:
    return {
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        **environment(),
        "config": _settings(plan),
        "seeds": {
            "root": plan.config["seed"],
            "derivation": "SHA-256 of root/draws/case/replicate/purpose",
        },
        "datasets": {
            name: prepared.describe(plan.dataset_file(name)) for name in plan.dataset_fingerprints
        },
        "experiments": {name: _experiment(plan, name) for name in plan.experiments},
    }


def _settings(plan: Plan) -> dict[str, Any]:
    """`only` also names the experiments that were kept from an earlier run."""
    settings = {key: value for key, value in plan.config.items() if key not in PATH_SETTINGS}
    kept = sorted(name for name in plan.kept if not plan.experiments[name].parent)
    return settings | {"only": settings["only"] + kept}


def environment() -> dict[str, Any]:
    packages: dict[str, str | None] = {"python": platform.python_version()}
    packages |= {name: version_of(name) for name in _PACKAGES if version_of(name)}
    packages["gausscov-replication"] = __version__
    return {"commit": _commit(), "packages": packages, "hardware": hardware()}


def hardware() -> dict[str, Any]:
    processor = platform.processor() or platform.machine()
    with suppress(OSError):
        model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
        if model:
            processor = model[1]
    return {
        "system": f"{platform.system()} {platform.machine()}",
        "processor": processor,
        "cores": os.cpu_count(),
        "memory_gb": round(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30),
    }


def _commit() -> str | None:
    """Return the commit, or None outside a checkout. -dirty marks uncommitted changes.

    Changed results do not count: `make reference` replaces them while it runs.
    """
    if IS_INSTALLED:
        return None
    with suppress(OSError, subprocess.CalledProcessError):
        commit = _git("rev-parse", "HEAD")
        changes = _git("status", "--porcelain", "--untracked-files=no", "--", ".", ":!results")
        return f"{commit}-dirty" if changes else commit
    return None


def _git(*arguments: str) -> str:
    done = subprocess.run(
        ["git", *arguments], cwd=WORKFLOW, capture_output=True, text=True, check=True
    )
    return done.stdout.strip()


def _experiment(plan: Plan, name: str) -> dict[str, Any]:
    record = read_sealed(plan.result_file(name))
    warnings = Counter(f"{case}: {text}" for case, _, text in record["warnings"])
    spec = asdict(plan.experiments[name])
    if plan.study:  # its cases may name the user's files, and its report lists them
        del spec["cases"]
    return spec | {
        "seconds": round(record["seconds"], 2),
        "not_run": record["not_run"],
        "warnings": dict(sorted(warnings.items())),
    }
