"""Build a method or design from its entry in a study file."""

import pkgutil
import sys
from typing import Any

METHODS = {
    "gaussian": "gausscov_study.methods.gaussian:GaussianCovariates",
    "preconditioned": "gausscov_study.methods.gaussian:Preconditioned",
    "lasso": "gausscov_study.methods.lasso:Lasso",
    "knockoffs": "gausscov_study.methods.knockoffs:Knockoffs",
    "desparsified_lasso": "gausscov_study.methods.desparsified:DesparsifiedLasso",
    "abess": "gausscov_study.methods.best_subset:Abess",
    "stability": "gausscov_study.methods.stability:StabilitySelection",
    "forward_ebic": "gausscov_study.methods.forward_ebic:ForwardEBIC",
}
DESIGNS = {
    "linear": "gausscov_study.designs.regression:Linear",
    "planted": "gausscov_study.designs.regression:Planted",
}


def look_in(folder: str) -> None:
    """Let import paths name the modules beside the study file."""
    if folder not in sys.path:
        sys.path.append(folder)


def build(path: str, parameters: dict[str, Any]) -> Any:
    return pkgutil.resolve_name(path)(**{key: _value(v) for key, v in parameters.items()})


def _value(value: Any) -> Any:
    """A parameter may be {class: path, parameters: ...} or {import: path}."""
    if isinstance(value, dict) and "class" in value:
        return build(value["class"], value.get("parameters", {}))
    if isinstance(value, dict) and "import" in value:
        return pkgutil.resolve_name(value["import"])
    return value
