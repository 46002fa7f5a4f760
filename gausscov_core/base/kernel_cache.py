"""The cache of compiled kernels. It builds on numba's private modules, and no other file does.

The cache only saves time. Nothing that is wrong with it may stop a selection or change its result.
"""

import hashlib
import logging
import os
import sys
from collections.abc import ItemsView, Iterator, Set
from contextlib import suppress
from functools import cache
from numbers import Number
from pathlib import Path
from types import CodeType, EllipsisType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.compiler import CompileResult
from numba.core.dispatcher import Dispatcher
from numba.core.runtime import rtsys

# Their functions are known by name: numba has its own code for them.
_LIBRARIES = ("builtins", "math", "cmath", "operator", "_operator", "random", "numpy", "numba")


def attach_cache(dispatcher: Any) -> None:
    """Keep the kernel's compiled code in the user's cache folder, outside the installation."""
    config: Any = numba.config
    home = config.CACHE_DIR or os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    dispatcher._cache = _Cache(dispatcher.py_func, Path(home) / "gausscov" / "kernels")


class _Cache(FunctionCache):
    """A cache that watches all that is compiled into a kernel.

    numba's own watches only the time stamp of the kernel's file.
    """

    def __init__(self, function: Any, folder: Path) -> None:
        name = f"{function.__module__}.{function.__qualname__}.{sys.implementation.cache_tag}"
        self._py_func, self._name, self._enabled = function, name, True
        self._cache_path = str(folder / numba.__version__)

    @property
    def _cache_file(self) -> IndexDataCacheFile:
        """It is named when numba compiles, since only then are all the kernel's names bound."""
        total = hashlib.sha256(_own_code())
        for part in _parts(self._py_func, (), set()):
            total.update(part + b"\0")
        stamp = total.hexdigest()
        return IndexDataCacheFile(self._cache_path, f"{self._name}.{stamp[:16]}", stamp)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """Return the stored code for this signature, or None to have it compiled."""
        try:
            # numba would first import all that compiling needs. Running needs its runtime alone.
            rtsys.initialize(target_context)
            key = self._index_key(sig, target_context.codegen())
            rebuild, file = CompileResult._rebuild, self._cache_file
        except Exception:  # numba's private interface has changed, or `_parts` gave up
            return None
        try:
            stored = file.load(key)
            return rebuild(target_context, *stored) if stored else None
        except OSError:
            return None
        except Exception:  # unpickling a damaged file can raise anything
            _report_damage(str(Path(self._cache_path).parent))
            with suppress(Exception):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # a full folder, or a damaged index that cannot be replaced
            if not data.library.has_dynamic_globals:
                os.makedirs(self._cache_path, exist_ok=True)
                self._cache_file.save(self._index_key(sig, data.codegen), data._reduce())


def _parts(value: Any, names: tuple[str, ...], seen: set[Any]) -> Iterator[bytes]:
    """Yield what decides the code of a value that a kernel uses. `names` may be its attributes."""
    if isinstance(value, Dispatcher):
        options = sorted(value.targetoptions.items())
        yield from _parts([options, value.locals.items(), value.py_func], names, seen)
    elif isinstance(value, ModuleType):
        if not _is_of_a_library(value.__name__) and (value, names) not in seen:
            seen.add((value, names))
            yield from _parts([vars(value).get(name) for name in names], names, seen)
    elif isinstance(value, FunctionType) and not _is_of_a_library(value.__module__):
        if value not in seen:
            seen.add(value)
            yield from _parts_of_function(value, seen)
    elif isinstance(value, CodeType):
        yield value.co_code
        yield from _parts([value.co_consts, value.co_names], (), seen)
    elif isinstance(value, np.ndarray | np.generic):
        yield f"{value.dtype}{value.shape}".encode() + value.tobytes()
    elif isinstance(value, tuple | list | ItemsView | Set):
        yield f"{type(value).__name__}{getattr(value, '_fields', len(value))}".encode()
        for each in sorted(value, key=repr) if isinstance(value, set | frozenset) else value:
            yield from _parts(each, names, seen)
    elif isinstance(value, Number | str | bytes | EllipsisType | None):
        yield repr(value).encode()
    elif _is_of_a_library(getattr(value, "__module__", None) or type(value).__module__):
        yield _name_of_library_object(value).encode()
    else:
        raise TypeError("there is no telling whether this has changed, so nothing is kept")


def _parts_of_function(function: FunctionType, seen: set[Any]) -> Iterator[bytes]:
    names = tuple(name for code in _codes_in(function.__code__) for name in code.co_names)
    cells = [cell.cell_contents for cell in function.__closure__ or ()]
    used = [function.__globals__.get(name) for name in names]
    for each in used + cells:
        if isinstance(each, FunctionType) and not _is_of_a_library(each.__module__):
            # numba's `overload` may give it another body, which is mostly in the same file.
            yield Path(each.__code__.co_filename).read_bytes()
    yield from _parts([function.__code__, function.__defaults__, cells, used], names, seen)


def _codes_in(code: CodeType) -> Iterator[CodeType]:
    yield code
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _codes_in(inner)


def _is_of_a_library(module: str) -> bool:
    return module.partition(".")[0] in _LIBRARIES


def _name_of_library_object(value: Any) -> str:
    """A function that numba has compiled in another way, as by `vectorize`, is the user's code."""
    if hasattr(value, "py_func") or hasattr(value, "_dispatcher") or hasattr(value, "class_type"):
        raise TypeError("its code is not watched, so nothing is kept")
    return str(getattr(value, "__qualname__", None) or repr(value))


@cache
def _own_code() -> bytes:
    """The files that say how kernels are compiled and kept."""
    return Path(__file__).read_bytes() + Path(__file__).with_name("compilation.py").read_bytes()


@cache
def _report_damage(folder: str) -> None:
    logging.getLogger("gausscov").warning(
        "Compiled code in %s was damaged, and is being rebuilt.", folder
    )
