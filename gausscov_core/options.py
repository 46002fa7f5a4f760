"""The options of a selection. `stepwise` and the estimators take them from here."""

import inspect
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, fields, replace
from functools import wraps
from numbers import Real
from typing import Any, ParamSpec, Protocol, TypeVar

from gausscov_core.base.validation import check_count, check_flag, check_nu, check_probability
from gausscov_core.dependence.arguments import ROW_KEYWORDS, checked_serial, given_keywords
from gausscov_core.losses import as_loss

Declared = ParamSpec("Declared")
Result = TypeVar("Result", covariant=True)

# Two options that cannot be combined, and why.
_CONFLICTS = [
    ("null='permutation'", "prune", "pruning judges against Gaussian noise"),
    ("null='permutation'", "lookahead", "looking ahead judges against Gaussian noise"),
    ("null='permutation'", "pool_size", "permutations need every column of the pool"),
    ("lookahead", "a loss other than 'squared'", "its bound holds for least squares"),
    (
        "null='permutation'",
        "weights and a loss other than 'squared'",
        "the scores of rows with unequal weights cannot be exchanged",
    ),
    ("lookahead", "min_covariates", "it decides by itself how far to go"),
    ("lookahead", "fdr", "they are two rules for where to stop"),
    ("fdr", "prune", "the rate is that of the steps as they were taken"),
    ("fdr", "min_covariates", "they are two rules for where to stop"),
    ("fdr", "nu above 1", "its rule needs the P-value of the best noise covariate"),
]


@dataclass(eq=False, repr=False)
class Settings:
    """The options that hold no value for each row. They are the estimators' parameters."""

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
    null: str = "gaussian"
    seed: int = 0
    lookahead: bool = False
    fdr: float | None = None
    serial: bool | int = False
    guard: bool = True


@dataclass(eq=False, repr=False, kw_only=True)
class Options(Settings):
    """The docstring of `stepwise` explains them."""

    weights: Any = None
    clusters: Any = None
    kinship: Any = None
    offset: Any = None


def options_of(holder: Settings) -> dict[str, Any]:
    """Return the options as keywords, without whatever else a subclass declares."""
    return {field.name: getattr(holder, field.name, None) for field in fields(Options)}


def row_keywords_of(options: Options) -> dict[str, Any]:
    """Return those of the options on rows that were given."""
    return given_keywords({name: getattr(options, name) for name in ROW_KEYWORDS})


def checked(options: Settings) -> Options:
    """Return a checked copy, with the loss as an object. What needs the data is left as it is."""
    most = options.max_covariates
    result = replace(
        Options(**options_of(options)),
        alpha=check_probability(options.alpha, "alpha"),
        nu=check_nu(options.nu),
        max_covariates=None if most is None else check_count(most, "max_covariates"),
        min_covariates=check_count(options.min_covariates, "min_covariates"),
        intercept=check_flag(options.intercept, "intercept"),
        loss=as_loss(options.loss),
        prune=check_flag(options.prune, "prune"),
        seed=check_count(options.seed, "seed"),
        lookahead=check_flag(options.lookahead, "lookahead"),
        serial=checked_serial(options.serial),
        guard=check_flag(options.guard, "guard"),
    )
    if options.null not in ("gaussian", "permutation"):
        raise ValueError(f"null must be 'gaussian' or 'permutation', not {options.null!r}")
    is_rate = isinstance(options.fdr, Real) and 0 < float(options.fdr) < 1
    if options.fdr is not None and not is_rate:
        raise ValueError(f"fdr must lie between 0 and 1, not {options.fdr!r}")
    _check_combinations(result)
    return result


def _check_combinations(options: Options) -> None:
    is_set = {
        "null='permutation'": options.null == "permutation",
        "lookahead": options.lookahead,
        "fdr": options.fdr is not None,
        "a loss other than 'squared'": options.loss is not None,
        "weights and a loss other than 'squared'": options.loss is not None
        and options.weights is not None,
        "prune": options.prune,
        "min_covariates": options.min_covariates > 0,
        "pool_size": options.pool_size is not None,
        "nu above 1": options.nu > 1,
    }
    for one, other, reason in _CONFLICTS:
        if is_set[one] and is_set[other]:
            raise ValueError(f"{one} cannot be combined with {other}: {reason}")


class Procedure(Protocol[Declared, Result]):
    def __call__(
        self, X: Any, y: Any, *args: Declared.args, **kwargs: Declared.kwargs
    ) -> Result: ...


def spelt_out(
    declaration: Callable[Declared, Options],
) -> Callable[[Callable[[Any, Any, Options], Result]], Procedure[Declared, Result]]:
    """Return a decorator that gives `function(X, y, options)` one parameter for each option."""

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
