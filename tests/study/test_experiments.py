"""Where an experiment takes a short cut, it gives what the public function gives."""

import numpy as np
import pytest

import gausscov_core as gc
from gausscov_study.designs.van_de_geer import equicorrelated_sample
from gausscov_study.experiments.simulations import three_procedures


@pytest.mark.parametrize("seed", range(12))
def test_the_shared_transformation_gives_propre1_and_propre2(seed):
    X, y, _ = equicorrelated_sample(np.random.default_rng(seed), 3 + 12 * (seed % 2), 4)
    found = three_procedures(X, y)
    for name, confirm in (("propre1", False), ("propre2", True)):
        wanted = gc.preconditioned_stepwise(X, y, confirm=confirm).indices
        assert found[name].tolist() == wanted.tolist()
