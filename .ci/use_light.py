"""Use the light distribution, in an environment that holds nothing else."""

from collections.abc import Callable
from importlib import metadata

import numpy as np
from scipy import sparse

import gausscov_core as gc

MOST_PACKAGES = 10


def check_names_what_to_install(use: Callable[[], object], library: str) -> None:
    try:
        use()
    except ModuleNotFoundError as error:
        assert f"pip install {library}" in str(error), error
    else:
        raise AssertionError(f"it ran without {library}")


installed = {each.name for each in metadata.distributions()} - {"pip", "setuptools"}
assert len(installed) <= MOST_PACKAGES, installed
assert metadata.version("gausscov-core") == gc.__version__

rng = np.random.default_rng(0)
X = rng.standard_normal((60, 40))
y = 3 * X[:, 7] + rng.standard_normal(60)
fit = gc.stepwise(X, y)
assert fit.names == ["x8"] and "x8" in str(fit)
assert gc.stepwise(sparse.csr_array(X), y, loss="huber").names == ["x8"]
assert gc.post_selection(X, y, [7, 8]).indices.tolist() == [7]

check_names_what_to_install(lambda: gc.plot_path(fit), "matplotlib")
check_names_what_to_install(lambda: gc.GaussianCovariateRegressor(), "scikit-learn")
check_names_what_to_install(fit.to_frame, "pandas")
print(f"The light distribution works, with {len(installed)} packages.")
