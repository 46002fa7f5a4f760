"""Which witnesses a plan hears, from `config/witnesses.yaml`."""

from dataclasses import replace

from gausscov_study.claims.catalogue import claims_of, load_tables
from gausscov_study.storage.fingerprints import code_of, digest, file_sha256
from gausscov_study.storage.paths import CONFIG, PACKAGES
from gausscov_study.storage.plan import Hearing, Plan, Witness
from gausscov_study.storage.settings import read_yaml


def hearings_of(plan: Plan) -> dict[str, Hearing]:
    """Return them by names such as `leukemia.plain`. A reduced design has no witness."""
    catalogue, profile = read_yaml(CONFIG / "witnesses.yaml"), plan.config["profile"]
    claimed = {c.measure.rpartition("/")[0] for c in claims_of(load_tables()) if c.is_judged}
    hearings = {}
    for experiment, entries in catalogue["experiments"].items():
        spec = plan.experiments.get(experiment)
        if spec is None or spec.reduced:
            continue
        for name, entry in entries.items():
            cases = entry.get(f"{profile}_cases", entry.get("cases", spec.cases))
            hearing = Hearing(
                experiment,
                Witness(name, **catalogue["witnesses"][name]),
                f"gausscov_study.witness.{entry['function']}",
                [case for case in cases if f"{experiment}/{case}" in claimed],
                entry.get(profile, 1),
                entry.get("checks", "value"),
                entry.get("memory_mb", 1500),
            )
            if hearing.replicates:
                hearings[f"{experiment}.{name}"] = hearing
    return _with_fingerprints(plan, hearings)


def _with_fingerprints(plan: Plan, hearings: dict[str, Hearing]) -> dict[str, Hearing]:
    shared = "gausscov_study.witness.testimony", "gausscov_study.witness.data"
    modules = {hearing.function.partition(":")[0] for hearing in hearings.values()}
    code = {module: code_of(module, *shared).fingerprint(plan.environment) for module in modules}
    r_code = file_sha256(PACKAGES / "gausscov_study" / "witness" / "packages.R")
    return {
        name: replace(
            hearing,
            fingerprint=digest(
                repr(hearing),
                repr(plan.experiments[hearing.experiment]),
                code[hearing.function.partition(":")[0]],
                hearing.witness.r_package and r_code,
            ),
        )
        for name, hearing in hearings.items()
    }
