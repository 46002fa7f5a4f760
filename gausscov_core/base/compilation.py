"""Compile kernels with numba.

What is not in numba's public interface only saves time here. If it changes, or if compilation is
switched off, the kernels still run and give the same results.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, TypeVar

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# Sums may be reordered so that they vectorise. NaN and infinity keep their meaning.
_OPTIONS = {"nogil": True, "fastmath": {"reassoc", "contract"}, "error_model": "numpy"}


def kernel(*, allocates: bool = False, from_python: bool = True) -> Callable[[Function], Function]:
    """Return a decorator that compiles a function with numba, as the method's own kernels are.

    It is for methods of your own in a comparison study, whose jobs each start a new process. The
    compiled code is kept in `~/.cache/gausscov`, never beside the source. It is rebuilt if it is
    damaged, or if the kernel has changed, or any function or constant that it uses.

    Parameters
    ----------
    allocates : bool, default False
        Whether the function makes arrays. If it does not, it counts no references and is faster.
    from_python : bool, default True
        False for a function that only other kernels call, which compiles faster.

    Returns
    -------
    callable
        The decorator.

    Examples
    --------
    >>> import gausscov_core as gc
    >>> @gc.kernel()
    ... def double(x):
    ...     return 2 * x
    >>> double(21)
    42
    """
    shortcuts = {"_nrt": allocates, "no_cfunc_wrapper": True, "no_cpython_wrapper": not from_python}
    known = {name: value for name, value in shortcuts.items() if _numba_has_option(name)}
    options: dict[str, Any] = _OPTIONS | known

    def decorate(function: Function) -> Function:
        dispatcher: Any = numba.njit(**options)(function)
        if from_python and dispatcher is not function:  # NUMBA_DISABLE_JIT leaves it as it is
            with suppress(Exception):  # numba's private names have changed, or there is no home
                from gausscov_core.base.kernel_cache import attach_cache

                attach_cache(dispatcher)
        return dispatcher

    return decorate


@cache
def _numba_has_option(name: str) -> bool:
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return False
    return hasattr(CPUTargetOptions, name)
