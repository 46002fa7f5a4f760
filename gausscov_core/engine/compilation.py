"""Compile kernels with numba, and cache them outside the installation."""

import os
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Kernel = TypeVar("Kernel", bound=Callable[..., Any])

# Sums may be reordered so that they vectorise. NaN and infinity keep their meaning.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "fastmath": {"reassoc", "contract"},
    "error_model": "numpy",
}


def compiled(function: Kernel) -> Kernel:
    config: Any = numba.config
    users_choice = config.CACHE_DIR
    cache_home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    config.CACHE_DIR = users_choice or os.path.join(cache_home, "gausscov")
    try:
        return cast(Kernel, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # no folder is writable
        return cast(Kernel, numba.njit(**_OPTIONS)(function))
    finally:
        config.CACHE_DIR = users_choice
