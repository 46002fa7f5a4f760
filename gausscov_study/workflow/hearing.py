"""Hear one witness on one experiment. Only here do the two meet."""

import pkgutil
import tempfile
import time
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import Any

from gausscov_study.datasets.download import obtain
from gausscov_study.datasets.preparation import sources
from gausscov_study.experiments.exhibits import Exhibits
from gausscov_study.experiments.trial import Trial
from gausscov_study.storage.fingerprints import place_of, version_of
from gausscov_study.storage.paths import CONFIG
from gausscov_study.storage.plan import Hearing, Plan, Witness
from gausscov_study.storage.records import read_sealed
from gausscov_study.storage.settings import read_yaml
from gausscov_study.values import Floats
from gausscov_study.witness import data, r
from gausscov_study.witness.evidence import Evidence, Found
from gausscov_study.witness.testimony import statements

_GET_R = (
    "Add `--sdm conda` to `snakemake witness`, or make rules/envs/r.yml with micromamba and run "
    "inside it, or install the package in your own R"
)
_GET_AUTHORS = "Install version 0.0.3 from CRAN's archive, in the R that is on your PATH"


def hear(plan: Plan, hearing: Hearing) -> dict[str, Any]:
    """Return the record of what the witness says in each case, or of why it is absent."""
    version, why_absent = _presence(hearing.witness)
    if why_absent:
        return {"absent": why_absent, "cases": {}}
    start, spec = time.perf_counter(), plan.experiments[hearing.experiment]
    testify = pkgutil.resolve_name(hearing.function)
    records, not_run = _stored(plan, hearing.experiment)
    read, cases = cache(lambda name: _read(name, plan.data_cache)), {}
    for case in hearing.cases:
        # A case can be run in part, if only glmnet is missing. R then has nothing to check.
        if not records[case] or (case in not_run and hearing.witness.r_package):
            continue
        available = hearing.replicates if hearing.checks == "design" else len(records[case])
        found = []
        for replicate in range(min(hearing.replicates, available)):
            trial = Trial(plan.config["seed"], spec.draws, case, replicate, plan.work / "scratch")
            exhibits = Exhibits(spec, trial)
            inputs = read, trial.rng, exhibits.draw, exhibits.knockoffs
            found.append(testify(Evidence(case, replicate, *inputs, records[case])))
        cases[case] = [each._asdict() for each in statements(found, records[case], hearing.witness)]
    seconds = time.perf_counter() - start
    return {
        "version": version,
        "code": place_of(hearing.function),
        "cases": cases,
        "seconds": seconds,
    }


def _presence(witness: Witness) -> tuple[str, str]:
    """Return the version of what it needs, and if that is absent, the way to get it."""
    if package := witness.r_package:
        version = r.version_of(package)
        if package == "gausscov":  # later versions have other functions
            why = f"R's gausscov 0.0.3 is not installed. {_GET_AUTHORS}"
            return f"gausscov {version}", "" if version == "0.0.3" else why
        return f"{package} {version}", "" if version else f"R's {package} is missing. {_GET_R}"
    if library := witness.library:
        version = version_of(library)
        return f"{library} {version}", "" if version else f"It needs `pip install {library}`"
    return "", ""


def _stored(plan: Plan, name: str) -> tuple[dict[str, list[Found]], dict[str, str]]:
    """Return each case's replicates, with what the baselines stored, and the cases not run."""
    record = read_sealed(plan.result_file(name))
    merged = {(case, replicate): found for case, replicate, found in record["results"]}
    for baseline in plan.experiments[name].baselines.values():
        for case, replicate, found in read_sealed(plan.result_file(baseline))["results"]:
            merged[case, replicate] = found | merged.get((case, replicate), {})
    records = defaultdict(list)
    for case, replicate in sorted(merged):
        records[case].append(merged[case, replicate])
    return records, record["not_run"]


def _read(name: str, data_cache: Path) -> tuple[Floats, Floats]:
    """The witness names the files itself, whichever dataset the catalogue lists them under."""
    catalogue = read_yaml(CONFIG / "datasets.yaml")["datasets"]
    files = {source.name: source for dataset in catalogue for source in sources(dataset)}
    with tempfile.TemporaryDirectory() as spare:
        return data.read(name, lambda file: obtain(files[file], data_cache, Path(spare)))
