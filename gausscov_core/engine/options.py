"""The options of a selection. `stepwise`, the estimators and studies take them from here."""

import inspect
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, fields, replace
from functools import wraps
from typing import Any, ParamSpec, Protocol, TypeVar

from gausscov_core.engine.validation import check_count, check_nu, check_probability
from gausscov_core.losses import as_loss

Declared = ParamSpec("Declared")
Result = TypeVar("Result", covariant=True)


@dataclass(eq=False, repr=False)
class Options:
    """The docstring of `stepwise` explains them."""

    alpha: float = 0.01
    nu: float = 1
    max_covariates: int | None = None
    min_covariates: int = 0
    exclude: Any = ()
    include: Any = ()
    pool_size: int | None = None
    intercept: bool = True
    loss: Any = "squared"
    prune: bool = False
    _: KW_ONLY
    groups: Any = None


def options_of(holder: Options) -> dict[str, Any]:
    """Without whatever else a subclass declares."""
    return {field.name: getattr(holder, field.name) for field in fields(Options)}


def checked(options: Options) -> Options:
    """A copy with plain values and the loss as an object. What needs the data is left as it is."""
    most = options.max_covariates
    return replace(
        Options(**options_of(options)),
        alpha=check_probability(options.alpha, "alpha"),
        nu=check_nu(options.nu),
        max_covariates=None if most is None else check_count(most, "max_covariates"),
        min_covariates=check_count(options.min_covariates, "min_covariates"),
        intercept=bool(options.intercept),
        loss=as_loss(options.loss),
        prune=bool(options.prune),
    )


class Procedure(Protocol[Declared, Result]):
    def __call__(
        self, X: Any, y: Any, *args: Declared.args, **kwargs: Declared.kwargs
    ) -> Result: ...


def spelt_out(
    declaration: Callable[Declared, Options],
) -> Callable[[Callable[[Any, Any, Options], Result]], Procedure[Declared, Result]]:
    """Turn `function(X, y, options)` into `function(X, y, alpha=0.01, nu=1, ...)`."""

    def decorate(function: Callable[[Any, Any, Options], Result]) -> Procedure[Declared, Result]:
        @wraps(function)
        def procedure(X: Any, y: Any, *args: Declared.args, **kwargs: Declared.kwargs) -> Result:
            return function(X, y, declaration(*args, **kwargs))

        signature = inspect.signature(function)
        X, y, _ = signature.parameters.values()
        parameters = [X, y, *inspect.signature(declaration).parameters.values()]
        vars(procedure)["__signature__"] = signature.replace(parameters=parameters)
        return procedure

    return decorate
