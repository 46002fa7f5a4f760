"""The lasso's dependency graph, for a study."""

import numpy as np

from gausscov_study.methods.cross_validation import draw_folds
from gausscov_study.methods.nodewise import Nodewise
from gausscov_study.values import Floats


class LassoGraph:
    """The cross-validated lasso of each column on the others, at `lambda.1se`."""

    def edges(self, X: Floats, rng: np.random.Generator) -> list[tuple[int, int]]:
        nodewise, edges = Nodewise(X), []
        for node in range(X.shape[1]):
            path, result = nodewise.cross_validate(node, draw_folds(rng, len(X)))
            edges += [(node, other) for other in path.selected(result.position("1se")).tolist()]
        return edges
