"""Usage: python -m benchmarks.planted_faults [NAME ...]. Can the witnesses fail?

Each fault is planted alone in a copy of the project. The copy regenerates one experiment at the
quick size, and `snakemake witness` must then name a claim. The faults in the baselines need R.
"""

import csv
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import yaml

from gausscov_study.storage.paths import WORKFLOW
from gausscov_study.storage.settings import read_yaml

FAULTS = Path(__file__).with_suffix(".yaml")
_PARTS = ("config", "rules", "scripts", "profiles", "Snakefile", "environment.yml")


class Fault(NamedTuple):
    """`file` gets `wrong` in place of `right`. Only `case` of `experiment` is run."""

    name: str
    file: str
    right: str
    wrong: str
    experiment: str
    case: str


def faults() -> list[Fault]:
    return [Fault(name, **entry) for name, entry in read_yaml(FAULTS).items()]


def copy_project(copy: Path) -> None:
    for part in [*WORKFLOW.glob("gausscov_*/"), *(WORKFLOW / name for name in _PARTS)]:
        (shutil.copytree if part.is_dir() else shutil.copy)(part, copy / part.name)


def disagreements(fault: Fault, copy: Path) -> list[dict[str, str]]:
    """Return the rows of witnesses.csv that disagree once the fault is in."""
    path, sizes = copy / fault.file, copy / "config" / "sizes" / "quick.yaml"
    originals = {each: each.read_text("utf-8") for each in (path, sizes)}
    if originals[path].count(fault.right) != 1:
        raise ValueError(f"{fault.name}: {fault.file} must hold {fault.right!r} once")
    cases = read_yaml(copy / "config" / "experiments.yaml")[fault.experiment].get("cases", {})
    size = read_yaml(sizes).get(fault.experiment, {})
    size["limits"] = {case: 10 if case == fault.case else 0 for case in cases}
    try:
        path.write_text(originals[path].replace(fault.right, fault.wrong), "utf-8")
        sizes.write_text(yaml.safe_dump({fault.experiment: size}), "utf-8")
        command = [sys.executable, "-m", "snakemake", "witness", "--config"]
        command += [f"only={fault.experiment}", f"results={fault.name}"]
        environment = os.environ | {"PYTHONPATH": str(copy)}
        done = subprocess.run(command, cwd=copy, env=environment, capture_output=True, text=True)
    finally:
        for each, text in originals.items():
            each.write_text(text, "utf-8")
    table = copy / fault.name / "witnesses.csv"
    if not table.is_file():
        raise RuntimeError(f"{fault.name}: the run failed before the witnesses\n{done.stderr}")
    with table.open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["agrees"] == "false"]
    if rows and (done.returncode == 0 or rows[0]["id"] not in done.stdout):
        raise RuntimeError(f"{fault.name}: the command did not fail and name the claim")
    return rows


def main() -> None:
    chosen = [fault for fault in faults() if fault.name in sys.argv[1:] or not sys.argv[1:]]
    caught = 0
    with tempfile.TemporaryDirectory() as folder:
        copy_project(Path(folder))
        for fault in chosen:
            rows = disagreements(fault, Path(folder))
            claims, witnesses = ({row[key] for row in rows} for key in ("id", "witness"))
            outcome = (
                f"{len(claims)} claims, by {', '.join(sorted(witnesses))}" if rows else "MISSED"
            )
            print(f"{fault.name:28}{outcome}", flush=True)
            caught += bool(rows)
    print(f"Caught {caught} of {len(chosen)}.")
    sys.exit(caught < len(chosen))


if __name__ == "__main__":
    main()
