"""Compare a run with the reference."""

import math
import tempfile
from collections import defaultdict
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import numpy as np
from scipy import special

from gausscov_study.claims import rules
from gausscov_study.claims.catalogue import Cell, claims_of, load_tables
from gausscov_study.claims.notes import as_text
from gausscov_study.claims.verdicts import judge, summarise
from gausscov_study.datasets import prepared
from gausscov_study.errors import Damaged, InputError, Unavailable
from gausscov_study.storage.fingerprints import source_of
from gausscov_study.workflow.finished_run import Run, check_claims, check_summaries
from gausscov_study.workflow.launch import run_replication
from gausscov_study.workflow.planning import replication_experiments

# Iterative fits differ between machines by far less, and any error of method by far more.
RELATIVE_TOLERANCE = 1e-4
# The chance that an honest run with other seeds fails anywhere.
FALSE_ALARM_RATE = 0.001
MIN_INDEPENDENT_RUNS = 20
_MAX_LISTED = 40
_RANDOM_GRAPHS = ("simulated_graphs/random", "lasso_random_graph/")
_SAME_SEED = ". Seed and code are the same, so every replicate should be"


@dataclass
class Verification:
    heading: list[str] = field(default_factory=list)
    n_checked: int = 0
    moved: list[str] = field(default_factory=list)
    rejudged: list[str] = field(default_factory=list)
    unchecked: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    environment: list[str] = field(default_factory=list)

    @property
    def passed(self) -> bool:
        return self.n_checked > 0 and not self.moved

    def __str__(self) -> str:
        moved = self.moved[:_MAX_LISTED]
        if len(self.moved) > _MAX_LISTED:
            moved.append(f"and {len(self.moved) - _MAX_LISTED} more")
        unchecked = [f"{len(ids)}, such as {ids[0]}: {why}" for why, ids in self.unchecked.items()]
        lines = list(self.heading)
        sections = {
            "Moved": moved,
            "Verdicts that the rules of this release change, which is no mismatch": self.rejudged,
            "Not checked": unchecked,
            "Environment": self.environment,
        }
        for title, entries in sections.items():
            lines += [f"{title}:", *(f"  {entry}" for entry in entries)] if entries else []
        outcome = "Passed" if self.passed else "Failed"
        lines.append(f"{outcome}: {self.n_checked} claims checked, {len(self.moved)} mismatches.")
        return "\n".join(lines)


def verify_run(results: Path, reference: Path, only: Cell | None = None) -> Verification:
    run, standard = Run.load(results), Run.load(reference)
    verification = Verification(environment=_environment(run.provenance, standard.provenance))
    verification.moved += _data_mismatches(results, run.provenance, standard.provenance)
    claims = [only] if only else claims_of(load_tables())
    limit = -float(special.ndtri(FALSE_ALARM_RATE / 2 / len(claims)))
    for claim in claims:
        if why := _why_unchecked(claim, run, standard):
            verification.unchecked[why].append(claim.id)
            continue
        ours, theirs = (each.measured.values[claim.measure] for each in (run, standard))
        if _same_draws(claim, ours, theirs):
            agrees = True
        elif claim.kind == "exact" or _must_repeat(claim, run, standard):
            agrees = False
        elif min(len(ours), len(theirs)) >= MIN_INDEPENDENT_RUNS:
            agrees = _within_errors(np.array(ours), np.array(theirs), limit)
        else:
            verification.unchecked["other draws, and too few runs to compare"].append(claim.id)
            continue
        verification.n_checked += 1
        if not agrees:
            here, there = (as_text(summarise(values)[0]) for values in (ours, theirs))
            why = (
                ""
                if claim.kind == "exact" or not _must_repeat(claim, run, standard)
                else _SAME_SEED
            )
            verification.moved.append(f"{claim.id}: {here} here, {there} in the reference{why}")
    discrepancies = check_claims(run, claims)
    verification.moved += discrepancies.mismatches + ([] if only else check_summaries(run))
    verification.rejudged = discrepancies.rejudged
    return verification


def recompute_claim(
    identifier: str, profile: str, reference: Path, cores: int | None = None
) -> Verification:
    """Run the claim's experiment afresh, and say where the number comes from."""
    claims = {claim.id: claim for claim in claims_of(load_tables())}
    if identifier not in claims:
        close = ", ".join(get_close_matches(identifier, claims, 3)) or "those of claims.csv"
        raise InputError(f"there is no claim {identifier!r}. Try {close}")
    claim = claims[identifier]
    facts = {
        "Claim": claim.description,
        "Place": f"{claim.paper}, {claim.locator}",
        "Printed": f"{claim.printed} ({claim.kind})",
    }
    verification = Verification(unchecked={"it is quoted, and nothing computes it": [claim.id]})
    if claim.measure:
        spec = replication_experiments(profile, {})[claim.experiment]
        _, case, key = claim.measure.split("/")
        with tempfile.TemporaryDirectory() as folder:
            config = {"profile": profile, "only": [claim.experiment]}
            if not run_replication(config, Path(folder), cores, target="checks"):
                return Verification(moved=[f"the experiment {claim.experiment} failed"])
            verification, run = verify_run(Path(folder), reference, claim), Run.load(Path(folder))
        outcome, name = judge(claim, run.measured), spec.cases[case].get("dataset")
        data = run.provenance["datasets"].get(name, {})
        facts |= {
            "Inputs": f"{name}, {data.get('missing') or data.get('files') or data.get('origin')}"
            if name
            else "no dataset",
            "Settings": f"{spec.cases[case]}, replicates: {spec.replicates}",
            "Code": f"{source_of(spec.module)}, {spec.function.partition(':')[2]}(), key {key}",
            "Computed": as_text(outcome.computed),
            "Verdict": f"{outcome.verdict}. {outcome.note}",
        }
    verification.heading = [f"{label + ':':10}{text}" for label, text in facts.items()]
    return verification


def _why_unchecked(claim: Cell, run: Run, standard: Run) -> str | None:
    if claim.kind == "timing" or claim.measure.endswith("seconds") or not claim.measure:
        return "times and quotations are never compared"
    for label, each in (("this run", run), ("the reference", standard)):
        if dataset := each.missing_dataset(claim):
            return f"the dataset {dataset} was missing from {label}"
        if claim.revised and each.has_earlier_rules:
            return f"{label} is of an earlier release, which read the text otherwise"
        if each.is_of_first_release and claim.measure.startswith(_RANDOM_GRAPHS):
            return f"{label} is of the first release, which drew the random graph otherwise"
        if claim.measure not in each.measured.values:
            return f"{label} did not measure them"
        if claim.experiment in each.measured.reduced:
            return f"{label} used a reduced design"
    pools = [
        each.measured.values.get(f"{claim.measure.rpartition('.')[0]}.pool")
        for each in (run, standard)
    ]
    if claim.is_resampled and (pools[0] != pools[1] or not _must_repeat(claim, run, standard)):
        return "resampled from other fits"
    return None


def _must_repeat(claim: Cell, run: Run, standard: Run) -> bool:
    """The same seed, settings, code and libraries leave nothing to chance."""
    ours, theirs = (
        each.provenance["experiments"][claim.experiment]
        | {"seed": each.provenance["config"]["seed"]}
        for each in (run, standard)
    )
    code = "identity" if "identity" in ours and "identity" in theirs else "fingerprint"
    return ours["seed"] == theirs["seed"] and ours[code] == theirs[code]


def _same_draws(claim: Cell, ours: list[Any], theirs: list[Any]) -> bool:
    """Seeds depend on the replicate alone, so a shorter run repeats the start of a longer one."""
    printed = rules.parse(claim.printed)
    last_digit = printed.unit / 2 if printed and claim.kind == "exact" else math.inf
    for value, expected in zip(ours, theirs, strict=False):
        if isinstance(value, str) or isinstance(expected, str):
            if value != expected:
                return False
        elif abs(value - expected) > min(RELATIVE_TOLERANCE * abs(expected), last_digit):
            return False
    return True


def _within_errors(ours: np.ndarray, theirs: np.ndarray, limit: float) -> bool:
    spread = max(ours.std(ddof=1), theirs.std(ddof=1))
    error = spread * math.sqrt(1 / len(ours) + 1 / len(theirs))
    return bool(abs(ours.mean() - theirs.mean()) <= limit * error + 1e-9)


def _data_mismatches(results: Path, ours: dict[str, Any], theirs: dict[str, Any]) -> list[str]:
    found = []
    for name, data in ours["datasets"].items():
        expected = theirs["datasets"].get(name, {})
        if "checksum" not in data or "checksum" not in expected:
            continue
        pairs = [(sha, expected["files"].get(file, sha)) for file, sha in data["files"].items()]
        pairs += [(data["checksum"], expected["checksum"])]
        stored = _stored_checksums(results, name)
        if any(one != other for one, other in pairs) or (stored and data["checksum"] not in stored):
            found.append(f"dataset {name}: its SHA-256 is not that of the reference")
    return found


def _stored_checksums(results: Path, name: str) -> list[str]:
    """Of the prepared data as they are now. Earlier runs may have left versions of their own."""
    checksums = []
    for path in results.glob(f"work/datasets/{name}.*.npz"):
        try:
            checksums.append(prepared.load(path).checksum())
        except (Unavailable, Damaged):
            checksums.append("unreadable")
    return checksums


def _environment(ours: dict[str, Any], theirs: dict[str, Any]) -> list[str]:
    def flat(record: dict[str, Any]) -> dict[str, Any]:
        settings = {key: record["config"][key] for key in ("profile", "seed")}
        return {"commit": record["commit"], **settings, **record["packages"], **record["hardware"]}

    here, there = flat(ours), flat(theirs)
    return [
        f"{key}: {here.get(key)} here, {there.get(key)} in the reference"
        for key in here | there
        if here.get(key) != there.get(key)
    ]
