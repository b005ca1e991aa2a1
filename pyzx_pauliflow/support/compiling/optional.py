"""Kernels that run as plain Python, with no numba, until they are worth compiling."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from .jit import Kernel

#: About how long it takes to load a kernel from the cache, and to import numba. Less work than that stays in Python.
_SECONDS_TO_LOAD, _SECONDS_TO_IMPORT = 0.01, 0.3
#: A waiver is for work that should do without numba, unless its input is far larger than usual.
_SECONDS_TO_IMPORT_IF_WAIVED = 2.0
#: Those of the modules that have been imported.
OPTIONAL_KERNELS: list[OptionalKernel] = []


class Stopwatch:
    """How many seconds some kernels have ``spent`` as plain Python, and at what ``limit`` they are compiled."""

    def __init__(self, limit: float) -> None:
        self.limit, self.spent = limit, 0.0
        self._waived = ContextVar("waived", default=False)

    @contextmanager
    def waived(self) -> Iterator[None]:
        """Within the block, this thread compiles the kernels only for a ``long`` call. It may load their code."""
        token = self._waived.set(True)
        try:
            yield
        finally:
            self._waived.reset(token)

    @property
    def is_time_to_compile(self) -> bool:
        """Whether the limit is reached, and holds."""
        return self.spent >= self.limit and not self._waived.get()

    @property
    def is_time_to_load(self) -> bool:
        """Whether more has been spent than it takes to get the code from the cache."""
        if "numba" in sys.modules:
            return self.spent >= _SECONDS_TO_LOAD
        return self.spent >= (_SECONDS_TO_IMPORT_IF_WAIVED if self._waived.get() else _SECONDS_TO_IMPORT)


class OptionalKernel:
    """A function that gives the same result compiled or not. Each call should return after a bounded amount of work."""

    _always_compiled = False

    @staticmethod
    @contextmanager
    def always_compiled() -> Iterator[None]:
        """Within the block, even the least work is worth compiling for."""
        OptionalKernel._always_compiled = True
        try:
            yield
        finally:
            OptionalKernel._always_compiled = False

    @classmethod
    def timed_by(cls, stopwatch: Stopwatch) -> Callable[[Callable[..., int]], OptionalKernel]:
        """A decorator for a kernel that shares its stopwatch with others."""
        return partial(cls, stopwatch=stopwatch)

    def __init__(self, function: Callable[..., int], stopwatch: Stopwatch | None = None) -> None:
        OPTIONAL_KERNELS.append(self)
        self._function, self._stopwatch = function, stopwatch or Stopwatch(_SECONDS_TO_IMPORT)
        self._in_use = self._cache_seen = False

    @cached_property
    def compiled(self) -> Kernel:
        """The function as a kernel like any other."""
        from .jit import Kernel

        return Kernel(self._function)

    def _is_worth_having(self, arguments: tuple[object, ...], long: bool) -> bool:
        if not (long or self._stopwatch.is_time_to_load) or not self.compiled.may_compile():
            return False
        if long or self._stopwatch.is_time_to_compile:
            return True
        if self._cache_seen:  # Looking takes as long as loading, so it is done once.
            return False
        self._cache_seen = True
        return bool(self.compiled.is_cached(*arguments))

    def call(self, *arguments: object, long: bool = False) -> int:
        """Run it either way. A call that may be ``long`` is compiled, unless numba's compiler is turned off."""
        if self._in_use or self._is_worth_having(arguments, long or self._always_compiled):
            result, self._in_use = self.compiled(*arguments), True
            return result
        start = time.perf_counter()
        with np.errstate(over="ignore"):  # Words wrap round, as they do in compiled code.
            result = self._function(*arguments)
        self._stopwatch.spent += time.perf_counter() - start
        return int(result)
