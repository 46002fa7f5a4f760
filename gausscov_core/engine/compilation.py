"""Compile kernels with numba, and cache them outside the installation.

The cache only saves time. Nothing that is wrong with it may stop a selection or change its result.
"""

import logging
import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.dispatcher import Dispatcher

Kernel = TypeVar("Kernel", bound=Callable[..., Any])

# Sums may be reordered so that they vectorise. NaN and infinity keep their meaning.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "fastmath": {"reassoc", "contract"},
    "error_model": "numpy",
}
_reported_folders: set[str] = set()


class _Cache(FunctionCache):
    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling a damaged file can raise anything
            if self.cache_path not in _reported_folders:
                _reported_folders.add(self.cache_path)
                logging.getLogger("gausscov").warning(
                    "Compiled code in %s was damaged, and is being rebuilt.", self.cache_path
                )
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # a full folder, or a damaged index that cannot be replaced
            super().save_overload(sig, data)

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        """numba watches the kernel's own file, but not those of the kernels compiled into it."""
        called = [k for k in self._py_func.__globals__.values() if isinstance(k, Dispatcher)]
        files = sorted({kernel.py_func.__code__.co_filename for kernel in called} | {__file__})
        return super()._index_key(sig, codegen), tuple(os.stat(file).st_mtime_ns for file in files)


def compiled(function: Kernel) -> Kernel:
    kernel: Any = numba.njit(**_OPTIONS)(function)
    config: Any = numba.config
    users_choice = config.CACHE_DIR
    try:
        with suppress(RuntimeError, OSError):  # there is no home, or no folder is writable
            cache_home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
            config.CACHE_DIR = users_choice or str(cache_home / "gausscov")
            cache = _Cache(function)
            # Where that folder is read-only, numba turns to the installation.
            if cache.cache_path.startswith(config.CACHE_DIR):
                kernel._cache = cache
    finally:
        config.CACHE_DIR = users_choice
    return cast(Kernel, kernel)
