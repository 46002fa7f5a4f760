"""The scores of a study, by their names in study files and results."""

from typing import Any, NamedTuple

METRICS = {
    "mistakes": "False plus missed selections",
    "false": "False selections",
    "missed": "Missed selections",
    "fdr": "False discovery rate",
    "fwer": "Family-wise error rate",
    "power": "Power",
    "test_error": "Held-out mean squared error",
    "stability": "Stability: Jaccard overlap of two replicates' selections",
    "selected": "Covariates selected",
    "seconds": "Seconds",
    "set_coverage": "Share of the sets that hold a true column",
    "set_size": "Size of the sets",
    "fdr_near": "False discovery rate, where a neighbour (r² ≥ 0.5) of a true column is not false",
    "power_near": "Power, where a neighbour (r² ≥ 0.5) finds a true column",
    "f1": "F1: the harmonic mean of precision and power",
    "relative_risk": "Relative risk: 0 is perfect, and 1 is predicting zero",
    "relative_test_error": "Relative test error: as a multiple of the noise variance",
    "correct": "True columns selected",
    "active_cover": "Coverage of the intervals of true columns",
    "active_length": "Length of the intervals of true columns",
    "inactive_cover": "Coverage of the intervals of the other columns",
    "inactive_length": "Length of the intervals of the other columns",
}
_HIGHER = ("power", "stability", "set_coverage", "power_near", "f1", "correct")
# A wider interval covers more often, and a shorter list is no better for being short.
_NEITHER = ("active_cover", "active_length", "inactive_cover", "inactive_length", "selected")


class Measure(NamedTuple):
    """`better` is "higher" or "lower". Without it, no method is ranked."""

    title: str
    better: str | None


def measures_of(study: dict[str, Any]) -> dict[str, Measure]:
    """Return those that the study reports, in its order."""
    known = {
        name: Measure(title, None if name in _NEITHER else "higher" if name in _HIGHER else "lower")
        for name, title in METRICS.items()
    }
    for own in study.get("own_measures", []):
        known[own["name"]] = Measure(own["title"], own["better"])
    return {name: known[name] for name in study.get("measures") or known}
