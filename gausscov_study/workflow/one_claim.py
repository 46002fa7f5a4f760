"""Recompute one claim, and say in sentences where its number comes from."""

import tempfile
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from gausscov_study.claims.catalogue import Cell, claims_of, load_tables
from gausscov_study.claims.notes import as_text, counted
from gausscov_study.claims.verdicts import judge
from gausscov_study.claims.witnesses import Witnessed
from gausscov_study.errors import InputError
from gausscov_study.storage.fingerprints import place_of
from gausscov_study.workflow.finished_run import Run
from gausscov_study.workflow.launch import run_replication
from gausscov_study.workflow.verification import Verification, verify_run

_KINDS = {
    "exact": "a number that involves no chance",
    "mean": "a mean of simulations",
    "draw": "the outcome of one random run",
    "timing": "a time",
    "quoted": "a quotation",
}


def recompute_claim(
    identifier: str, profile: str, reference: Path, cores: int | None = None
) -> Verification:
    """Run the claim's experiment afresh, and compare it with the reference."""
    claims = {claim.id: claim for claim in claims_of(load_tables())}
    if identifier not in claims:
        close = ", ".join(get_close_matches(identifier, claims, 3)) or "those of claims.csv"
        raise InputError(f"there is no claim {identifier!r}. Try {close}")
    claim = claims[identifier]
    facts = {
        "Claim": claim.description,
        "Place": f"{claim.paper}, {claim.locator}",
        "Printed": f"{claim.printed}, as {_KINDS[claim.kind]}",
    }
    verification = Verification(unchecked={"it is quoted, and nothing computes it": [claim.id]})
    if claim.measure:
        with tempfile.TemporaryDirectory() as folder:
            config = {"profile": profile, "only": [claim.experiment]}
            if not run_replication(config, Path(folder), cores, target="checks"):
                return Verification(moved=[f"the experiment {claim.experiment} failed"])
            verification = verify_run(Path(folder), reference, claim)
            facts |= _origin(claim, Run.load(Path(folder)))
    verification.heading = [f"{label + ':':10}{text}" for label, text in facts.items()]
    if witnessed := Witnessed.load(reference):
        verification.witnesses = [
            f"Heard in the reference run. {s}" for s in witnessed.about(claim.id)
        ]
    return verification


def _origin(claim: Cell, run: Run) -> dict[str, str]:
    name, case, key = claim.measure.split("/")
    experiments = run.provenance["experiments"]
    spec, outcome = experiments[name], judge(claim, run.measured)
    settings = dict(spec["cases"][case])
    dataset = settings.pop("dataset", None)
    listed = ", ".join(f"{setting} = {_as_words(value)}" for setting, value in settings.items())
    runs = counted(min(spec["limits"].get(case, spec["replicates"]), spec["replicates"]), "run")
    code = f"{place_of(spec['function'])}, which returns it as {key}."
    if spec["design"]:
        code += f" The design is at {place_of('gausscov_study.designs.papers:' + spec['design'])}."
    for method, baseline in spec["baselines"].items():
        if key.startswith((method, "either")) or not key.startswith(("nu", *spec["baselines"])):
            code += (
                f" The fits of {method} come from {place_of(experiments[baseline]['function'])}."
            )
    return {
        "Inputs": _data(dataset, run.provenance["datasets"][dataset]) if dataset else "No dataset.",
        "Settings": f"The experiment {name} makes {runs}{f', with {listed}' if listed else ''}.",
        "Code": code,
        "Computed": as_text(outcome.computed),
        "Verdict": f"{outcome.verdict}. {outcome.note}",
    }


def _data(name: str, description: dict[str, Any]) -> str:
    if "missing" in description:
        return f"The {name} data, which are missing: {description['missing']}."
    files = [f"{file} (SHA-256 {sha256})" for file, sha256 in description["files"].items()]
    rows, columns = description["shape"]
    origin = " and ".join(files) or description["origin"]
    return f"The {name} data, {rows} × {columns}, from {origin}."


def _as_words(value: Any) -> str:
    if isinstance(value, list):
        return " and ".join(map(str, value))
    return "none" if value is None else str(value).lower()
