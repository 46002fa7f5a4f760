"""Build a method or design from its entry in a study file."""

import dis
import inspect
import pkgutil
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, chdir, nullcontext
from dataclasses import dataclass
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


def beside_its_files(component: dict[str, Any]) -> AbstractContextManager[None]:
    """One that declares files runs in the study file's folder, and can open them by their names."""
    return chdir(component["home"]) if "home" in component else nullcontext()


@dataclass(frozen=True)
class MethodFunction:
    """A plain `function(X, y, ...)`. It gets `rng` if it has such a parameter."""

    function: Callable[..., Any]
    parameters: dict[str, Any]

    def select(self, X: Any, y: Any, rng: Any, **extras: Any) -> Any:
        if "rng" in inspect.signature(self.function).parameters:
            extras["rng"] = rng
        return self.function(X, y, **extras | self.parameters)


@dataclass(frozen=True)
class DesignFunction:
    """A plain `function(rng, ...)`."""

    function: Callable[..., Any]
    parameters: dict[str, Any]

    def draw(self, rng: Any) -> Any:
        return self.function(rng, **self.parameters)


def build(path: str, parameters: dict[str, Any]) -> Any:
    """Call a class, or a function that returns an instance. Wrap one that takes the data."""
    target, values = pkgutil.resolve_name(path), {k: _value(v) for k, v in parameters.items()}
    if inspect.isclass(target) or not (missing := _missing_arguments(target, values)):
        return target(**values)
    is_design = missing[0] == "rng"
    given = missing[:1] if is_design else [*missing[:2], "rng", "validation", "covariance"]
    if unset := [name for name in missing if name not in given]:
        raise TypeError(f"it needs the parameter {unset[0]!r}")
    if idle := [name for name in values if not _is_read(target, name)]:
        raise TypeError(f"{idle[0]} has no effect, since the function never reads it")
    if not is_design and len(missing) < 2:
        raise TypeError("a method takes X and y, and a design takes rng")
    return (DesignFunction if is_design else MethodFunction)(target, values)


def _is_read(function: Callable[..., Any], name: str) -> bool:
    """Return whether its code mentions the parameter, or may read it in another way."""
    if not inspect.isfunction(function) or name not in function.__code__.co_varnames:
        return True
    mentioned = {each for step in dis.get_instructions(function) for each in _names_in(step)}
    return bool(mentioned & {name, "locals", "vars", "eval"})


def _names_in(step: dis.Instruction) -> list[str]:
    values = step.argval if isinstance(step.argval, tuple) else [step.argval]
    return [value for value in values if isinstance(value, str)]


def _missing_arguments(function: Callable[..., Any], values: dict[str, Any]) -> list[str]:
    signature = inspect.signature(function)
    given = signature.bind_partial(**values).arguments
    return [
        name
        for name, each in signature.parameters.items()
        if name not in given
        and each.default is each.empty
        and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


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
