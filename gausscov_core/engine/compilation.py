"""Compile kernels with numba, and cache them outside the installation.

The cache only saves time. Nothing that is wrong with it may stop a selection or change its result.
"""

import hashlib
import logging
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.compiler import CompileResult
from numba.core.dispatcher import Dispatcher
from numba.core.runtime import rtsys

Kernel = TypeVar("Kernel", bound=Callable[..., Any])

# Sums may be reordered so that they vectorise. NaN and infinity keep their meaning.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "no_cfunc_wrapper": True,
    "fastmath": {"reassoc", "contract"},
    "error_model": "numpy",
}


class _Cache(FunctionCache):
    """numba watches the time stamp of a kernel's own file. This watches the content of that file,
    and of the files of the kernels that are compiled into it.
    """

    def __init__(self, function: Any, folder: Path) -> None:
        called = [k.py_func for k in function.__globals__.values() if isinstance(k, Dispatcher)]
        files = {__file__, *(each.__code__.co_filename for each in [function, *called])}
        stamp = hashlib.sha256(b"".join(sorted(Path(f).read_bytes() for f in files))).hexdigest()
        name = f"{function.__module__}.{function.__qualname__}.{sys.implementation.cache_tag}"
        self._py_func, self._name, self._enabled = function, name, True
        self._cache_path = str(folder / f"{numba.__version__}-{stamp[:16]}")
        self._cache_file = IndexDataCacheFile(self._cache_path, name, stamp)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # numba would first import all that compiling needs. Running needs its runtime alone.
        rtsys.initialize(target_context)
        try:
            stored = self._cache_file.load(self._index_key(sig, target_context.codegen()))
            return stored and CompileResult._rebuild(target_context, *stored)
        except OSError:
            return None
        except Exception:  # unpickling a damaged file can raise anything
            _report_damage(str(Path(self._cache_path).parent))
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # a full folder, or a damaged index that cannot be replaced
            if not data.library.has_dynamic_globals:
                os.makedirs(self._cache_path, exist_ok=True)
                self._cache_file.save(self._index_key(sig, data.codegen), data._reduce())


@cache
def _report_damage(folder: str) -> None:
    logging.getLogger("gausscov").warning(
        "Compiled code in %s was damaged, and is being rebuilt.", folder
    )


def compiled(function: Kernel) -> Kernel:
    """A kernel that Python calls, and that may allocate arrays."""
    return _cached(_njit(_nrt=True)(function))


def lean(function: Kernel) -> Kernel:
    """A kernel that allocates nothing. It counts no references, which threads would fight over."""
    return _cached(_njit(_nrt=False)(function))


def inner(function: Kernel) -> Kernel:
    """A lean kernel that only other kernels call. Without a wrapper it compiles faster."""
    return _njit(_nrt=False, no_cpython_wrapper=True)(function)


def _njit(**options: Any) -> Any:
    return numba.njit(**_OPTIONS, **options)


def _cached(kernel: Any) -> Any:
    config: Any = numba.config
    with suppress(RuntimeError, OSError):  # there is no home, or no source file
        home = config.CACHE_DIR or os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
        kernel._cache = _Cache(kernel.py_func, Path(home) / "gausscov" / "kernels")
    return kernel
