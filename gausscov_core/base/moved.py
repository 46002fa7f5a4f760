"""Keep old pickles loading. A pickle names the module in which a class or function was defined."""

import sys
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

# Modules of a release that are gone, or that have become folders. Public names are looked up in
# the package itself, wherever they are now.
_GONE = [
    *("boosting", "diagnostics", "graph", "intervals", "lags", "noise", "preconditioning"),
    *("pvalues", "regression", "subsets"),
    *("engine", "engine.pvalues", "inference.post_selection", "manhattan", "procedures.stepwise"),
    *("candidates.adjusted", "candidates.dosages", "candidates.packed"),
    "candidates.side_by_side",
]
_NOW_FOLDERS = ["inference", "plots", "procedures"]
# Classes that are not public, but that a pickled result holds.
_RESULT_CLASSES = {
    "Adjusted": "gausscov_io.matrices.side_by_side",
    "Boosting": "gausscov_core.procedures.boosting",
    "Dosages": "gausscov_io.genotypes.dosages",
    "Intervals": "gausscov_core.inference.intervals",
    "Outliers": "gausscov_core.inference.diagnostics",
    "Packed": "gausscov_io.genotypes.packed",
    "PostSelection": "gausscov_core.inference.subset_tests",
    "Regression": "gausscov_core.inference.regression",
    "SideBySide": "gausscov_io.matrices.side_by_side",
}


def keep_released_module_names() -> None:
    """Let each module of a release lead to the present place of its classes and functions."""
    modules = [import_module(f"gausscov_core.{name}") for name in _NOW_FOLDERS]
    for name in _GONE:
        full_name = f"gausscov_core.{name}"
        modules.append(sys.modules.setdefault(full_name, ModuleType(full_name)))
    for module in modules:
        vars(module)["__getattr__"] = partial(_present_object, module.__name__)


def _present_object(old_module: str, name: str) -> Any:
    package = sys.modules["gausscov_core"]
    if name in _RESULT_CLASSES:
        return getattr(import_module(_RESULT_CLASSES[name]), name)
    if name in package.__all__:
        return getattr(package, name)
    raise AttributeError(f"module {old_module!r} has no attribute {name!r}")
