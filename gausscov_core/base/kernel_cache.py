"""The cache of compiled kernels. It builds on numba's private modules, and no other file does.

The cache only saves time. Nothing that is wrong with it may stop a selection or change its result.
"""

import hashlib
import logging
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.compiler import CompileResult
from numba.core.dispatcher import Dispatcher
from numba.core.runtime import rtsys

_OWN_FILES = (__file__, str(Path(__file__).with_name("compilation.py")))


def attach_cache(dispatcher: Any) -> None:
    """Keep the kernel's compiled code in the user's cache folder, outside the installation."""
    config: Any = numba.config
    home = config.CACHE_DIR or os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    dispatcher._cache = _Cache(dispatcher.py_func, Path(home) / "gausscov" / "kernels")


class _Cache(FunctionCache):
    """A cache that watches the content of a kernel's file, and of the kernels compiled into it.

    numba's own watches only the time stamp of the one file.
    """

    def __init__(self, function: Any, folder: Path) -> None:
        in_scope = function.__globals__.values()
        called = [each.py_func for each in in_scope if isinstance(each, Dispatcher)]
        files = {*_OWN_FILES, *(each.__code__.co_filename for each in [function, *called])}
        contents = sorted(Path(file).read_bytes() for file in files)
        stamp = hashlib.sha256(b"".join(contents)).hexdigest()
        name = f"{function.__module__}.{function.__qualname__}.{sys.implementation.cache_tag}"
        self._py_func, self._name, self._enabled = function, name, True
        self._cache_path = str(folder / f"{numba.__version__}-{stamp[:16]}")
        self._cache_file = IndexDataCacheFile(self._cache_path, name, stamp)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """Return the stored code for this signature, or None to have it compiled."""
        try:
            # numba would first import all that compiling needs. Running needs its runtime alone.
            rtsys.initialize(target_context)
            key = self._index_key(sig, target_context.codegen())
            rebuild = CompileResult._rebuild
        except Exception:  # numba's private interface has changed
            return None
        try:
            stored = self._cache_file.load(key)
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


@cache
def _report_damage(folder: str) -> None:
    logging.getLogger("gausscov").warning(
        "Compiled code in %s was damaged, and is being rebuilt.", folder
    )
