"""Compilation with numba. Importing this module imports numba, so that waits until a kernel is needed."""

from __future__ import annotations

import sys
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import partial
from pathlib import Path
from typing import Any, cast

import numba
from numba.extending import lower_builtin, overload, register_jitable, type_callable

from ..garbage_collector import collector_paused
from .by_reference import pass_by_reference
from .cache_key import source_digest, variant_digest
from .compiler_thread import compiling, interruptibly, with_deep_stack
from .kernel_cache import CacheEntry
from .links import Link, link_to
from .marks import MARKS, Function, Mark, count_ones, lowest_one
from .numba_internals import INLINE_OPTIONS, OPTIONS, compile_once, optimising_once, without_negative_indices

_IMPLEMENTATIONS: dict[Callable[..., Any], dict[type, Callable[..., Any]]] = {}
#: Those of the modules that have been imported.
KERNELS: list[Kernel] = []


def _register(mark: Mark, marked: Any) -> None:
    if mark == "by_reference":
        pass_by_reference(marked)
    else:
        register_jitable(**(OPTIONS if mark == "helper" else INLINE_OPTIONS))(marked)
        compile_once(marked)


def _compile_as(function: Callable[[Any], Any], instruction: Callable[[Any, Any, Any], Any]) -> None:
    """In compiled code, a function of one word is what ``instruction`` makes of the context, builder and word."""
    type_callable(function)(lambda _context: lambda word: numba.int64(numba.int64))
    lower_builtin(function, numba.int64)(lambda context, builder, _, words: instruction(context, builder, *words))


MARKS.send_to(_register)
_compile_as(count_ones, lambda _context, builder, word: builder.ctpop(word))
_compile_as(lowest_one, lambda context, builder, word: builder.cttz(word, context.get_constant(numba.boolean, True)))


def implements(declaration: Callable[..., Any], kind: type) -> Callable[[Function], Function]:
    """In compiled code, run this function for calls of ``declaration`` whose first argument is a ``kind``.

    The kind is a named tuple. The choice is made when a kernel is compiled, so it costs nothing when it runs.
    """

    def register(function: Function) -> Function:
        def choose(*types: Any) -> Function | None:
            return function if getattr(types[0], "instance_class", None) is kind else None

        overload(declaration, jit_options=OPTIONS, strict=False)(choose)
        compile_once(declaration)
        _IMPLEMENTATIONS.setdefault(declaration, {})[kind] = function
        return function

    return register


def _announce(kernel: str, kept: bool) -> None:
    """Say on standard error what the wait is for."""
    then = "Later runs reuse it." if kept else "To keep it for later runs, set NUMBA_CACHE_DIR to a writable folder."
    if sys.stderr is not None:
        with suppress(OSError, ValueError):  # Nobody is reading.
            sys.stderr.write(f"pyzx_pauliflow: compiling the kernel '{kernel}', which takes some seconds. {then}\n")
            sys.stderr.flush()


def _signature(arguments: tuple[object, ...]) -> tuple[object, ...]:
    return tuple(numba.typeof(argument) for argument in arguments)


class Kernel:
    """A compiled entry point. Each signature is compiled when first used, and cached on disk where that is possible."""

    #: Vector instructions only slow down loops over a word or two.
    vectorise = False
    #: Whether an index into an array may count from the end.
    negative_indices = True

    def __init__(self, function: Callable[..., int]) -> None:
        KERNELS.append(self)
        self._function, self.name = function, function.__name__.lstrip("_")
        self._by_signature: dict[tuple[object, ...], Callable[..., int]] = {}
        self._entries: dict[tuple[object, ...], CacheEntry | None] = {}
        # Finding numba's types for a named tuple of arrays takes longer than many a call.
        self._by_classes: dict[tuple[type, ...], Callable[..., int]] = {}
        # Of several threads that wait for one compilation, only the first says so.
        self._announced: set[tuple[object, ...]] = set()

    @staticmethod
    def may_compile() -> bool:
        """Whether numba's compiler is turned on."""
        return not getattr(numba.config, "DISABLE_JIT", False)

    def __call__(self, *arguments: object) -> int:
        usual = self.prepare(*arguments)
        try:
            return usual(*arguments)
        except TypeError:
            # Numba refused the arguments, so nothing has run. The same classes may hold other types, such as an
            # array with another layout; and its quick look-up confuses named tuples that have the same names.
            exact: Any = self._for_types_of(arguments)
        return cast(int, exact.get_overload(_signature(arguments))(*arguments))

    def prepare(self, *arguments: object) -> Callable[..., int]:
        """Load or compile the kernel for arguments of these classes, without running it."""
        return self._by_classes.get(tuple(map(type, arguments))) or self._for_types_of(arguments)

    def _for_types_of(self, arguments: tuple[object, ...]) -> Callable[..., int]:
        if not self.may_compile():
            raise RuntimeError("pyzx_pauliflow needs numba's compiler. Unset NUMBA_DISABLE_JIT.")
        signature = _signature(arguments)
        if signature not in self._by_signature:
            entry = self._cache_entry(arguments)
            if (entry is None or not entry.is_whole()) and signature not in self._announced:
                self._announced.add(signature)
                _announce(self.name, kept=entry is not None)
            try:
                interruptibly(partial(with_deep_stack, partial(self._add, signature, entry)))
            finally:
                self._announced.discard(signature)
        compiled = self._by_signature[signature]
        classes = tuple(map(type, arguments))
        if tuple not in classes:  # Numba would convert the items of a plain tuple, even floats to integers.
            self._by_classes.setdefault(classes, compiled)
        return compiled

    def link(self, *arguments: object) -> Link:
        """Load or compile the kernel for arguments of these types, for another kernel to call."""
        return link_to(self._for_types_of(arguments), _signature(arguments))

    @property
    def is_loaded(self) -> bool:
        """Whether this process has the kernel's code for any arguments."""
        return bool(self._by_signature)

    def is_cached(self, *arguments: object) -> bool | None:
        """Whether the code for such arguments is on disk, or ``None`` if it could not be kept there."""
        entry = self._cache_entry(arguments)
        return entry.is_whole() if entry else None

    def cache_folders(self) -> list[Path | None]:
        """For each loaded signature, the folder that holds its code, or ``None`` if it is not on disk."""
        return [entry.folder if entry and entry.is_whole() else None for entry in self._entries.values()]

    def _cache_entry(self, arguments: tuple[object, ...]) -> CacheEntry | None:
        options = INLINE_OPTIONS, self.vectorise, self.negative_indices
        variant = variant_digest(self._function, arguments, _IMPLEMENTATIONS, options)
        try:
            return CacheEntry(self._function, source_digest(self._function), variant)
        except Exception:  # No writable folder, or no source files to tell one release from another.
            return None

    def _add(self, signature: tuple[object, ...], entry: CacheEntry | None) -> None:
        package = self._function.__module__.partition(".")[0]
        indexing = nullcontext() if self.negative_indices else without_negative_indices(package)
        with compiling, optimising_once(self.vectorise), indexing, collector_paused():
            if signature not in self._by_signature:
                cached = entry.load_or_compile(signature) if entry else None
                self._by_signature[signature] = cached or numba.njit([signature], **OPTIONS)(self._function)
                self._entries[signature] = entry


class VectorKernel(Kernel):
    """A kernel whose inner loops run over long rows."""

    vectorise = True


class SearchKernel(Kernel):
    """A kernel that mostly looks things up in small arrays, and is a tenth faster for using no negative index.

    Its helpers are compiled in the same way, so those that index an array must serve no other kind of kernel.
    """

    negative_indices = False
