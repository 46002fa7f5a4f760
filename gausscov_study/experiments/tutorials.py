"""The tutorials of the R package knockoff: Gaussian covariates beside lasso and knockoffs."""

from typing import Any

from gausscov_study.designs.papers import Tutorial
from gausscov_study.experiments.baselines.stored import selections
from gausscov_study.experiments.trial import Measurements, Trial, prefixed, timed
from gausscov_study.methods import unguarded


def tutorial(trial: Trial, design: Tutorial, **_: Any) -> Measurements:
    sample = design.draw(trial.rng())
    chosen = {}
    for nu in (1, 5, 10):
        fit, seconds = timed(unguarded.stepwise, sample.X, sample.y, 0.05, nu)
        chosen[f"nu{nu}"] = fit.indices.tolist(), [seconds]
    for record in trial.baselines.values():
        chosen |= selections(record)
    measured: Measurements = {}
    for name, (indices, times) in chosen.items():
        found = trial.scored(indices, sample, "selected", "tp", "fp", "fn")
        measured |= prefixed(name, found | {"seconds": times})
    if "knockoffs" in chosen:
        (own_seconds,) = chosen["nu10"][1]
        measured["ratio_of_seconds"] = [each / own_seconds for each in chosen["knockoffs"][1]]
    return measured | {
        "nu10.additional": measured["nu10.selected"] - measured["nu5.selected"],
        "nu10.additional_fp": measured["nu10.fp"] - measured["nu5.fp"],
    }
