"""Marking plain Python for use in kernels. This imports no numba, which hears of the marks when it is first needed."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any, Literal, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])
Class = TypeVar("Class", bound=type)
Mark = Literal["helper", "inlined", "by_reference"]


class _Marks:
    """Passes each mark on to the listener, once there is one."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._waiting: list[tuple[Mark, Any]] = []
        self._listener: Callable[[Mark, Any], None] = lambda *marked: self._waiting.append(marked)

    def add(self, mark: Mark, marked: Any) -> None:
        with self._lock:
            self._listener(mark, marked)

    def send_to(self, listener: Callable[[Mark, Any], None]) -> None:
        with self._lock:
            self._listener = listener
            while self._waiting:
                listener(*self._waiting.pop(0))


MARKS = _Marks()


def helper(function: Function) -> Function:
    """Let compiled functions call this one. Python callers get it unchanged."""
    MARKS.add("helper", function)
    return function


def inlined(function: Function) -> Function:
    """Like :func:`helper`, for a function so small or so hot that a call would cost more than it does."""
    MARKS.add("inlined", function)
    return function


def by_reference(kind: Class) -> Class:
    """Pass this named tuple to and within kernels as one pointer."""
    MARKS.add("by_reference", kind)
    return kind


def count_ones(word: Any) -> Any:
    """The number of set bits of a 64-bit word. In a kernel this is one instruction."""
    return (int(word) & 0xFFFF_FFFF_FFFF_FFFF).bit_count()


def lowest_one(word: Any) -> Any:
    """The position of the lowest set bit of a non-zero 64-bit word. In a kernel this is one instruction."""
    bits = int(word)
    return (bits & -bits).bit_length() - 1
