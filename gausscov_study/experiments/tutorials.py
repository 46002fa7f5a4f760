"""The tutorials of the R package knockoff: Gaussian covariates beside lasso and knockoffs."""

from typing import Any

from gausscov_study.designs.tutorials import tutorial_sample
from gausscov_study.experiments.baselines.stored import CHECKS, selections
from gausscov_study.experiments.trial import Measurements, Trial, errors, only, prefixed, timed
from gausscov_study.methods import unguarded


def tutorial(trial: Trial, rho: float, amplitude: float, family: str, **_: Any) -> Measurements:
    X, y, true = tutorial_sample(trial.rng(), rho, amplitude, family)
    chosen = {}
    measured: Measurements = {}
    for nu in (1, 5, 10):
        fit, seconds = timed(unguarded.stepwise, X, y, 0.05, nu)
        chosen[f"nu{nu}"] = fit.indices.tolist(), [seconds]
    for record in trial.baselines.values():
        chosen |= selections(record)
        measured |= {key: value for key, value in record.items() if key.endswith(CHECKS)}
    for name, (indices, times) in chosen.items():
        part = only(errors(indices, true), "selected", "tp", "fp", "fn") | {"seconds": times}
        measured |= prefixed(name, part)
    if "knockoffs" in chosen:
        (own_seconds,) = chosen["nu10"][1]
        measured["ratio_of_seconds"] = [each / own_seconds for each in chosen["knockoffs"][1]]
    return measured | {
        "nu10.additional": measured["nu10.selected"] - measured["nu5.selected"],
        "nu10.additional_fp": measured["nu10.fp"] - measured["nu5.fp"],
    }
