"""A study as experiments of the workflow: one for each design or dataset, or for several."""

from typing import Any

from gausscov_study.workflow.fingerprints import code_of, digest
from gausscov_study.workflow.plan import Experiment

_EVALUATION = "gausscov_study.compare.evaluation"
_CHUNK = 25
# A job takes seconds to start, so the cells of a large grid share one.
_MAX_EXPERIMENTS = 32


def study_experiments(study: dict[str, Any]) -> dict[str, Experiment]:
    shared = {key: study[key] for key in ("methods", "folds", "timeout", "folder")}
    shared["code"] = code_of("gausscov_study.compare.scores").fingerprint()
    cells, experiments = study["cells"], {}
    size = -(-len(cells) // _MAX_EXPERIMENTS)
    for group in (cells[start : start + size] for start in range(0, len(cells), size)):
        cases = {cell["label"]: shared | {"cell": cell} for cell in group}
        for cell in (cell for cell in group if "dataset" in cell):
            cases[cell["label"]]["dataset"] = cell["dataset"]
        experiments[f"cell_{digest(*cases)}"] = Experiment(
            function=f"{_EVALUATION}:evaluate",
            cases=cases,
            draws="study",
            replicates=study["replicates"],
            chunk=_CHUNK,
            memory_mb=2000,
            minutes=120,
        )
    return experiments
