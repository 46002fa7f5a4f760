"""Where an experiment takes a short cut, it gives what the public function gives."""

import inspect
import re
from pathlib import Path

import numpy as np
import pytest
import statsmodels.api as sm

import gausscov_core as gc
from gausscov_study.designs.held_out import optimism_of, sample_with_held_out_rows
from gausscov_study.designs.papers import VanDeGeer
from gausscov_study.experiments import consistency
from gausscov_study.experiments.simulations import three_procedures


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.filterwarnings("ignore:most columns fit")  # weak signals do remain here
def test_the_shared_transformation_gives_propre1_and_propre2(seed):
    sample = VanDeGeer(signals=3 + 12 * (seed % 2), upper=4).draw(np.random.default_rng(seed))
    X, y = sample.X, sample.y
    found = three_procedures(X, y)
    for name, confirm in (("propre1", False), ("propre2", True)):
        wanted = gc.preconditioned_stepwise(X, y, confirm=confirm).indices
        assert found[name].tolist() == wanted.tolist()


def test_the_consistency_designs_have_the_factor_that_they_state():
    n, q = 400, 800
    beta = consistency._coefficient_for(3.0, n, q)
    assert beta**2 / (3 * beta**2 + 1) == pytest.approx(3 * np.log(q) / n)


def test_the_optimism_of_a_fit_is_that_of_statsmodels():
    sample = sample_with_held_out_rows(np.random.default_rng(0), n=40, q=6, signals=2)
    columns = np.arange(4)
    fit = sm.OLS(sample.y, sm.add_constant(sample.X[:, columns])).fit()
    errors = sample.y_test - fit.predict(sm.add_constant(sample.X_test[:, columns]))
    found = optimism_of(sample, columns, fit.params[1:], fit.params[0])
    variance = np.var([*sample.y, *sample.y_test])
    assert found["gap"] == pytest.approx((np.mean(errors**2) - fit.ssr / 40) / variance)
    assert found["false"] == len(set(columns) - set(sample.support))


def test_no_experiment_calls_a_procedure_with_its_guard():
    functions = {name: getattr(gc, name) for name in gc.__all__ if name != "FitWarning"}
    guarded = {
        name
        for name, function in functions.items()
        if {"guard", "options"} & set(inspect.signature(function).parameters)
    }
    assert {"stepwise", "repeated_stepwise", "dependency_graph"} <= guarded
    for path in Path(consistency.__file__).parent.rglob("*.py"):
        assert not guarded & set(re.findall(r"\bgc\.(\w+)", path.read_text("utf-8"))), path
