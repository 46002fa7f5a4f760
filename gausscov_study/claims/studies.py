"""The scores of our reference studies, with the facts of each design that a scope can ask for."""

from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from gausscov_study.designs.regression import Linear, Noise
from gausscov_study.storage.paths import CONFIG, REFERENCE
from gausscov_study.storage.settings import read_yaml
from gausscov_study.values import Floats

STUDIES = ("neutral", "hastie", "baselines")
GENE_DATASETS = {
    "leukemia",
    "colon",
    "lymphoma",
    "srbct",
    "prostate",
    "riboflavin",
    "osteoarthritis",
}
Facts = dict[str, Any]


class Estimate(NamedTuple):
    """A mean of `n_runs` runs. `runs` has them, where they were kept."""

    mean: float
    error: float = 0.0
    n_runs: int = 1
    runs: Floats | None = None

    @classmethod
    def of(cls, runs: Floats) -> "Estimate":
        error = runs.std(ddof=1) / len(runs) ** 0.5 if len(runs) > 1 else 0.0
        return cls(float(runs.mean()), float(error), len(runs), runs)


@dataclass(frozen=True)
class Design:
    """`scores` are by method and score."""

    study: str
    label: str
    facts: Facts
    scores: dict[tuple[str, str], Estimate]

    def score_of(self, methods: list[str], score: str) -> Estimate | None:
        """Return that of the first of these methods that ran. Each study has its own names."""
        return next((self.scores[m, score] for m in methods if (m, score) in self.scores), None)


@cache
def study_designs() -> list[Design]:
    designs = []
    for study in STUDIES:
        entries = read_yaml(CONFIG / "studies" / f"{study}.yaml")["designs"]
        for label, scores in _scores(REFERENCE / study).items():
            designs.append(Design(study, label, _facts(label, entries), scores))
    return designs


def neutral_score(design: str, method: str, score: str) -> float | None:
    """Return a mean score of the neutral study, or None if the reference lacks that study."""
    found = (each for each in study_designs() if (each.study, each.label) == ("neutral", design))
    return next((each.scores[method, score].mean for each in found), None)


def _scores(folder: Path) -> dict[str, dict[tuple[str, str], Estimate]]:
    """Return the scores by design. A large study keeps only its summary."""
    scores: dict[str, dict[tuple[str, str], Estimate]] = {}
    if (folder / "results.csv.gz").is_file():
        table = pd.read_csv(folder / "results.csv.gz").query("status == 'ok'")
        numbers = table.drop(columns="replicate").select_dtypes("number")
        columns = {score: values.to_numpy(float) for score, values in numbers.items()}
        for (design, method), rows in table.groupby(
            ["design", "method"], sort=False
        ).indices.items():
            for score, values in columns.items():
                runs = values[rows][pd.notna(values[rows])]
                if len(runs):
                    scores.setdefault(design, {})[method, score] = Estimate.of(runs)
    elif (folder / "summary.csv.gz").is_file():
        for row in pd.read_csv(folder / "summary.csv.gz").itertuples():
            estimate = Estimate(row.mean, row.standard_error, row.runs)
            scores.setdefault(row.design, {})[row.method, row.metric] = estimate
    return scores


def _facts(label: str, entries: list[dict[str, Any]]) -> Facts:
    """Return the settings of the design with this label, such as `AR, rho = 0.5`."""
    name, *settings = label.split(", ")
    entry = next((each for each in entries if each["name"] == name), None)
    if entry is None:
        return {"design": "dataset", "has_genes": name in GENE_DATASETS}
    defaults: dict[str, Facts] = {
        "linear": asdict(Linear()),
        "noise": asdict(Noise()) | {"correlation": "independent"},
        "hastie": {"correlation": "ar"},
    }
    facts = defaults.get(entry["design"], {}) | entry.get("parameters", {})
    for key, text in (setting.split(" = ") for setting in settings):
        facts[key] = next(value for value in entry["grid"][key] if str(value) == text)
    if facts.get("correlation") == "independent":
        facts["rho"] = 0
    return facts | {"design": entry["design"], "has_genes": facts.get("dataset") in GENE_DATASETS}
