"""Compilation with numba. Only kernel modules import this one, and they are imported on first use."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they need no reference counting; dropping it, and the wrappers that
# only Python callers need, makes them quicker both to compile and to run.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_NOTICE = "pyzx_pauliflow: compiling for this machine; this happens once and takes a few seconds."


def helper(function: Function) -> Function:
    """Compile a function that only other compiled functions call."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """Like :func:`helper`, for a function so small or so hot that a call would cost more than it does."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


class _Notice(event.Listener):  # type: ignore[misc]
    """Tells a terminal, once a process, why nothing seems to happen."""

    given = False

    def on_start(self, _: object) -> None:
        if not self.given and sys.stderr is not None and sys.stderr.isatty():
            print(_NOTICE, file=sys.stderr, flush=True)
        self.given = True

    def on_end(self, _: object) -> None:
        """Nothing to say."""


_notice = _Notice()
_compiling = threading.Lock()


class Kernel:
    """A compiled entry point with one signature, cached on disk where that is possible."""

    def __init__(self, function: Callable[..., int]) -> None:
        self._function = function
        self._compiled: Callable[..., int] | None = None

    def prepare(self, *arguments: object) -> Callable[..., int]:
        """Load or compile the kernel for arguments of these types, without running it."""
        if self._compiled is None:
            signature = tuple(numba.typeof(argument) for argument in arguments)
            with _compiling, event.install_listener("numba:compile", _notice):
                self._compiled = self._compiled or self._compile(signature)
        return self._compiled

    def _compile(self, signature: tuple[object, ...]) -> Callable[..., int]:
        try:
            compiled = numba.njit([signature], cache=True, **_OPTIONS)(self._function)
        except Exception:
            # No writable cache folder, a full disk or a damaged cache file. Any other failure recurs here.
            compiled = numba.njit([signature], **_OPTIONS)(self._function)
        return cast(Callable[..., int], compiled)

    def __call__(self, *arguments: object) -> int:
        return self.prepare(*arguments)(*arguments)


@numba.extending.intrinsic  # type: ignore[untyped-decorator]
def count_ones(_context: Any, _word: Any) -> Any:
    """The number of set bits of a 64-bit word."""
    return numba.int64(numba.int64), lambda _c, builder, _s, arguments: builder.ctpop(arguments[0])


@numba.extending.intrinsic  # type: ignore[untyped-decorator]
def lowest_one(_context: Any, _word: Any) -> Any:
    """The position of the lowest set bit of a non-zero 64-bit word."""

    def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(numba.boolean, True))

    return numba.int64(numba.int64), emit
