"""Spread work over the threads that BLAS may use."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cached_property
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController

Item = TypeVar("Item")
Result = TypeVar("Result")


class _BlasThreads:
    """The limit is the whole process's, so the first caller sets it and the last one lifts it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._n_borrowers, self._count = 0, 1
        self._limiter: Any = None

    @cached_property
    def _libraries(self) -> ThreadpoolController:
        return ThreadpoolController().select(user_api="blas")

    @contextmanager
    def borrowed(self) -> Iterator[int]:
        """Hold BLAS at one thread, and yield the number of threads that it had."""
        with self._lock:
            if not self._n_borrowers:
                self._count = max((lib["num_threads"] for lib in self._libraries.info()), default=1)
                self._limiter = self._libraries.limit(limits=1)
            self._n_borrowers += 1
        try:
            yield self._count
        finally:
            with self._lock:
                self._n_borrowers -= 1
                if not self._n_borrowers:
                    self._limiter.restore_original_limits()


borrowed_threads = _BlasThreads().borrowed


def in_parallel(function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """Return `function` of each item, in order, computed on the threads that BLAS may use."""
    with borrowed_threads() as count:
        if count == 1 or len(items) == 1:
            return [function(item) for item in items]
        with ThreadPoolExecutor(count) as pool:
            return list(pool.map(function, items))
