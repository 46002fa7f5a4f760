"""A study as experiments of the workflow: one for each design or dataset."""

from typing import Any

from gausscov_study.workflow.fingerprints import code_of, digest
from gausscov_study.workflow.plan import Experiment

_EVALUATION = "gausscov_study.compare.evaluation"
_CHUNK = 25


def experiment_name(cell: dict[str, Any]) -> str:
    return f"cell_{digest(cell['label'])}"


def study_experiments(study: dict[str, Any]) -> dict[str, Experiment]:
    shared = {key: study[key] for key in ("methods", "folds", "timeout", "folder")}
    shared["code"] = code_of("gausscov_study.compare.scores").fingerprint()
    experiments = {}
    for cell in study["cells"]:
        settings = (
            shared | {"cell": cell} | ({"dataset": cell["dataset"]} if "dataset" in cell else {})
        )
        experiments[experiment_name(cell)] = Experiment(
            function=f"{_EVALUATION}:evaluate",
            cases={cell["label"]: settings},
            draws="study",
            replicates=study["replicates"],
            chunk=_CHUNK,
            memory_mb=2000,
            minutes=120,
        )
    return experiments
