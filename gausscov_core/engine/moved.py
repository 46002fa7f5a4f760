"""Pickles name the module of each class. Released names lead to where the classes are now."""

import sys
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

# For each released module: the new one, and the classes that a user's pickle may hold.
_MOVED = {
    "boosting": ("procedures.boosting", ["Boosting"]),
    "diagnostics": ("inference.diagnostics", ["Outliers"]),
    "graph": ("procedures.graph", ["Graph"]),
    "inference": ("inference.post_selection", ["PostSelection"]),
    "intervals": ("inference.intervals", ["EquivalenceRegion", "Intervals"]),
    "regression": ("inference.regression", ["Regression"]),
}


def keep_old_module_names() -> None:
    import_module("gausscov_core.inference")  # a folder has this name now
    for old in _MOVED:
        name = f"gausscov_core.{old}"
        module = sys.modules.setdefault(name, ModuleType(name))
        vars(module)["__getattr__"] = partial(_moved_class, old)


def _moved_class(old: str, name: str) -> Any:
    new, classes = _MOVED[old]
    if name not in classes:
        raise AttributeError(f"module 'gausscov_core.{old}' has no attribute {name!r}")
    return getattr(import_module(f"gausscov_core.{new}"), name)
