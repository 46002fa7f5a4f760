"""The random inputs of an experiment, drawn again for a witness."""

from dataclasses import dataclass, replace
from typing import Any

from gausscov_study.designs.graphs import GRAPHS
from gausscov_study.experiments.runner import arguments_of
from gausscov_study.experiments.trial import Trial
from gausscov_study.storage.plan import Experiment
from gausscov_study.values import Floats


@dataclass(frozen=True)
class Exhibits:
    experiment: Experiment
    trial: Trial

    def draw(self, **changes: Any) -> Any:
        """Return a sample, or the data and the edges of a graph."""
        settings = arguments_of(self.experiment.design, self.experiment.cases[self.trial.case])
        if "graph" in settings:
            return GRAPHS[settings["graph"]](self.trial.rng(), settings["n"], settings["q"])
        return replace(settings["design"], **changes).draw(self.trial.rng())

    def knockoffs(self, X: Floats, purpose: str, covariance: Floats | None) -> Floats:
        from gausscov_study.methods.knockoffs import Knockoffs  # it needs glmnet, and few get here

        return Knockoffs(covariance=covariance).contest(X, self.trial.rng(purpose)).knockoffs
