"""Build a method or design from its entry in a study file."""

import inspect
import pkgutil
import sys
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, get_args

from gausscov_study.compare.r_method import RMethod

METHODS = {
    "gaussian": "gausscov_study.methods.gaussian:GaussianCovariates",
    "preconditioned": "gausscov_study.methods.gaussian:Preconditioned",
    "lasso": "gausscov_study.methods.lasso:Lasso",
    "knockoffs": "gausscov_study.methods.knockoffs:Knockoffs",
    "desparsified_lasso": "gausscov_study.methods.desparsified:DesparsifiedLasso",
    "abess": "gausscov_study.methods.best_subset:Abess",
    "stability": "gausscov_study.methods.stability:StabilitySelection",
    "forward_ebic": "gausscov_study.methods.forward_ebic:ForwardEBIC",
    "validated_lasso": "gausscov_study.methods.relaxed_lasso:ValidatedLasso",
    "relaxed_lasso": "gausscov_study.methods.relaxed_lasso:RelaxedLasso",
    "validated_forward": "gausscov_study.methods.forward_validated:ValidatedForward",
    "validated_abess": "gausscov_study.methods.best_subset:ValidatedAbess",
}
DESIGNS = {
    "linear": "gausscov_study.designs.regression:Linear",
    "planted": "gausscov_study.designs.regression:Planted",
    "noise": "gausscov_study.designs.regression:Noise",
    "hastie": "gausscov_study.designs.hastie:Hastie",
}
_PLAIN: dict[Any, tuple[str, tuple[type, ...]]] = {
    bool: ("true or false", (bool, int)),
    int: ("a whole number", (int,)),
    float: ("a number", (int, float)),
    str: ("text", (str,)),
    NoneType: ("null", (NoneType,)),
}
_FLAG_WORDS = ("no", "yes", "true", "false", "on", "off")


def look_in(folder: str) -> None:
    """Let import paths name the modules beside the study file."""
    if folder not in sys.path:
        sys.path.append(folder)


def build(path: str, parameters: dict[str, Any]) -> Any:
    return pkgutil.resolve_name(path)(**{key: _value(v) for key, v in parameters.items()})


def method_of(entry: dict[str, Any]) -> Any:
    if "r" in entry:
        return RMethod(Path(entry["files"][0]), entry["parameters"])
    return build(entry["class"], entry["parameters"])


def check_types(path: str, parameters: dict[str, Any]) -> None:
    """Against plain annotations, or a default that is true or false. Nested classes count too."""
    try:
        declared = inspect.signature(pkgutil.resolve_name(path)).parameters
    except ValueError:  # compiled code may have no signature
        return
    for name, value in parameters.items():
        if isinstance(value, dict) and "class" in value:
            check_types(value["class"], value.get("parameters", {}))
        if name not in declared:
            continue
        annotation, default = declared[name].annotation, declared[name].default
        kinds = set(get_args(annotation) if isinstance(annotation, UnionType) else [annotation])
        if isinstance(value, str) and isinstance(default, bool) and value.lower() in _FLAG_WORDS:
            kinds = {bool}
        if kinds <= _PLAIN.keys() and not any(type(value) in _PLAIN[kind][1] for kind in kinds):
            if value is not None or default is not None:
                wanted = " or ".join(sorted(_PLAIN[kind][0] for kind in kinds))
                raise ValueError(f"{name} must be {wanted}, not {value!r}")


def _value(value: Any) -> Any:
    """A parameter may be {class: path, parameters: ...} or {import: path}."""
    if isinstance(value, dict) and "class" in value:
        return build(value["class"], value.get("parameters", {}))
    if isinstance(value, dict) and "import" in value:
        return pkgutil.resolve_name(value["import"])
    return value
