"""Compare a run with the reference."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import numpy as np
from scipy import special

from gausscov_study.claims import rules
from gausscov_study.claims.catalogue import Cell, claims_of, load_tables
from gausscov_study.claims.notes import as_text, counted
from gausscov_study.claims.verdicts import summarise
from gausscov_study.claims.witnesses import Witnessed, outlined, sentence, shortened
from gausscov_study.datasets import prepared
from gausscov_study.errors import Damaged, Unavailable
from gausscov_study.storage.fingerprints import NUMERICAL_PACKAGES
from gausscov_study.workflow.finished_run import Run, check_claims, check_summaries

# Iterative fits differ between machines by far less, and any error of method by far more.
RELATIVE_TOLERANCE = 1e-4
# The chance that an honest run with other seeds fails anywhere.
FALSE_ALARM_RATE = 0.001
MIN_INDEPENDENT_RUNS = 20
_RANDOM_GRAPHS = ("simulated_graphs/random", "lasso_random_graph/")
_NOT_AS_IN_R = ("*/knockoffs*", "*/either.*", "tutorials/*/lasso.*")
_SAME_SEED = ". The seed and the libraries are the same, so every run should be"


@dataclass
class Verification:
    heading: list[str] = field(default_factory=list)
    n_checked: int = 0
    moved: list[str] = field(default_factory=list)
    # Claims whose draws differ for a good reason, in too few runs to say whether they agree.
    undecided: list[str] = field(default_factory=list)
    rejudged: list[str] = field(default_factory=list)
    unchecked: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    # Experiments whose code or settings are not the reference's.
    changed: list[str] = field(default_factory=list)
    environment: list[str] = field(default_factory=list)
    witnesses: list[str] = field(default_factory=list)

    @property
    def passed(self) -> bool:
        return self.n_checked > 0 and not self.moved and not self.undecided

    @property
    def outcome(self) -> str:
        word = "Passed" if self.passed else "Failed" if self.moved else "Not verified"
        checked, moved = counted(self.n_checked, "claim"), counted(len(self.moved), "mismatch")
        n_left = len(self.undecided) + sum(map(len, self.unchecked.values()))
        left = f" Not checked: {counted(n_left, 'claim')}." if n_left else ""
        return f"{word}: {checked} checked, {moved}.{left}"

    def briefly(self) -> list[str]:
        return [*outlined(self._findings()), self.outcome]

    def __str__(self) -> str:
        sections = self._findings() | {
            "Verdicts that the rules of this release change, which is no mismatch": self.rejudged,
            "Environment": self.environment,
            "Witnesses": self.witnesses,
        }
        return "\n".join([*self.heading, *outlined(sections), self.outcome])

    def _findings(self) -> dict[str, list[str]]:
        unchecked = dict(self.unchecked)
        if self.undecided:
            why = (
                "the seed or the libraries differ, and so do the draws. Comparing their means "
                f"takes {MIN_INDEPENDENT_RUNS} runs, which the paper profile has for most"
            )
            unchecked[why] = self.undecided
        return {
            "Mismatches": shortened(self.moved),
            "Not checked": [
                f"{ids[0]}{f' and {len(ids) - 1} more' if ids[1:] else ''}: {why}."
                for why, ids in unchecked.items()
            ],
            "Experiments whose code or settings differ from the reference's": (
                [", ".join(self.changed)] if self.changed else []
            ),
        }


def verify_run(results: Path, reference: Path, only: Cell | None = None) -> Verification:
    run, standard = Run.load(results), Run.load(reference)
    verification = Verification(
        changed=_changed_experiments(run, standard),
        environment=_environment(run.provenance, standard.provenance),
    )
    verification.moved += _data_mismatches(results, run.provenance, standard.provenance)
    claims = [only] if only else claims_of(load_tables())
    limit = -float(special.ndtri(FALSE_ALARM_RATE / 2 / len(claims)))
    must_repeat = _must_repeat(run, standard)
    for claim in claims:
        if _is_lost(claim, run, standard):
            verification.moved.append(f"{claim.id}: its experiment ran, and no longer gives it")
            continue
        if why := _why_unchecked(claim, run, standard):
            verification.unchecked[why].append(claim.id)
            continue
        ours, theirs = (each.measured.values[claim.measure] for each in (run, standard))
        if _same_draws(claim, ours, theirs):
            agrees = True
        elif claim.kind == "exact" or must_repeat:
            agrees = False
        elif min(len(ours), len(theirs)) >= MIN_INDEPENDENT_RUNS:
            agrees = _within_errors(np.array(ours), np.array(theirs), limit)
        else:
            verification.undecided.append(claim.id)
            continue
        verification.n_checked += 1
        if not agrees:
            verification.moved.append(_mismatch(claim, ours, theirs, must_repeat))
    discrepancies = check_claims(run, claims)
    verification.moved += discrepancies.mismatches + ([] if only else check_summaries(run))
    verification.rejudged = discrepancies.rejudged
    if not only:
        _add_witnesses(verification, results, reference)
    return verification


def _is_lost(claim: Cell, run: Run, standard: Run) -> bool:
    """A selection that stops a step early, say, leaves an exact claim without a value."""
    if claim.kind != "exact" or claim.measure in run.measured.values or run.has_earlier_rules:
        return False
    experiment, case, _ = claim.measure.split("/")
    has_run = any(address.startswith(f"{experiment}/{case}/") for address in run.measured.values)
    return has_run and claim.measure in standard.measured.values


def _mismatch(claim: Cell, ours: list[Any], theirs: list[Any], must_repeat: bool) -> str:
    if claim.kind == "exact" or not must_repeat:
        here, there = (as_text(summarise(values)[0]) for values in (ours, theirs))
        return f"{claim.id}: {here} here, {there} in the reference"
    shared = min(len(ours), len(theirs))
    here, there = (as_text(summarise(values[:shared])[0], 4) for values in (ours, theirs))
    runs = counted(shared, "run")
    return f"{claim.id}: {here} here, {there} in the reference, over the first {runs}{_SAME_SEED}"


def _add_witnesses(verification: Verification, results: Path, reference: Path) -> None:
    witnessed = Witnessed.load(results)
    if witnessed and witnessed.rows:
        verification.moved += [f"{r['id']}: {sentence(r)}" for r in witnessed.disagreements]
        verification.witnesses.append(f"In this run: {witnessed.summary}")
    else:
        verification.witnesses.append("This run has heard none. `make witness` does that.")
    if results.resolve() != reference.resolve() and (witnessed := Witnessed.load(reference)):
        verification.witnesses.append(f"In the reference: {witnessed.summary}")


def _changed_experiments(run: Run, standard: Run) -> list[str]:
    """Earlier releases kept only an identity, which also changes with the seed and libraries."""
    ours, theirs = (each.provenance["experiments"] for each in (run, standard))
    key = "code" if all("code" in e for e in [*ours.values(), *theirs.values()]) else "identity"
    if key == "identity" and not _must_repeat(run, standard):
        return []
    return [
        name
        for name, experiment in ours.items()
        if name in theirs
        and not (experiment["reduced"] or theirs[name]["reduced"])
        and experiment.get(key) != theirs[name].get(key)
    ]


def _why_unchecked(claim: Cell, run: Run, standard: Run) -> str | None:
    if claim.kind == "timing" or claim.measure.endswith("seconds") or not claim.measure:
        return "times and quotations are never compared"
    for label, each in (("this run", run), ("the reference", standard)):
        if dataset := each.missing_dataset(claim):
            return f"the dataset {dataset} was missing from {label}"
        if claim.revised and each.rules_version < 2:
            return f"{label} is of an earlier release, which read the text otherwise"
        if each.rules_version < 3 and any(fnmatchcase(claim.measure, p) for p in _NOT_AS_IN_R):
            return f"{label} is of an earlier release, whose baselines were not those of R"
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
    if claim.is_resampled and (pools[0] != pools[1] or not _must_repeat(run, standard)):
        return "resampled from other fits"
    return None


def _must_repeat(run: Run, standard: Run) -> bool:
    """The same seed and libraries leave nothing to chance. Other code must give the same draws."""
    ours, theirs = (
        [each["config"]["seed"], *map(each["packages"].get, NUMERICAL_PACKAGES.values())]
        for each in (run.provenance, standard.provenance)
    )
    return ours == theirs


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
