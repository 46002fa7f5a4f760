"""What happens each time Snakemake reads the workflow."""

from pathlib import Path
from typing import Any

from gausscov_study.datasets.preparation import forget_if_obtainable
from gausscov_study.errors import InputError
from gausscov_study.workflow.fingerprints import code_digest, digest, file_sha256
from gausscov_study.workflow.paths import CONFIG, PACKAGES
from gausscov_study.workflow.plan import Plan, complete_config, make_plan, replication_experiments
from gausscov_study.workflow.storage import read_record, write_record


def start(overrides: dict[str, Any], may_fetch: bool) -> Plan:
    """Validate the config, save the plan, and look again for datasets that were missing."""
    try:
        config = complete_config(overrides)
        if config["study"]:
            from gausscov_study.compare.cells import study_experiments

            study = read_record(Path(config["study"]))
            plan = make_plan(config, study_experiments(study), study)
        else:
            plan = make_plan(config, replication_experiments(config["profile"], config["sizes"]))
    except InputError as error:
        raise SystemExit(f"Error: {error}") from None
    plan.save()
    write_record(plan.work / "reporting.json", {"fingerprint": _reporting_fingerprint()})
    if may_fetch:
        for name in plan.dataset_fingerprints:
            forget_if_obtainable(plan, name)
    return plan


def _reporting_fingerprint() -> str:
    """Changes when the printed claims, or the code that judges and shows results, change."""
    templates = PACKAGES / "gausscov_study" / "report" / "templates"
    files = [*CONFIG.glob("claims/*.yaml"), CONFIG / "supplement.yaml", *templates.glob("*.*")]
    stages = ("claims.stage", "report.stage", "compare.stage")
    code = code_digest(*(f"gausscov_study.{stage}" for stage in stages))
    return digest(code, [file_sha256(path) for path in sorted(files)])
