"""Digests of everything that a kernel's machine code depends on. No time stamp is part of them."""

from __future__ import annotations

import hashlib
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeAlias

import llvmlite.binding
import numba
import numpy as np

#: For each declared function, what stands for it with each kind of first argument.
Implementations: TypeAlias = Mapping[Callable[..., Any], Mapping[type, Callable[..., Any]]]

_PACKAGE = Path(__file__).parents[2]
_SHARED_FOLDERS = (_PACKAGE / "support", _PACKAGE / "gf2")
_SETTINGS = ("CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "BOUNDSCHECK", "DEBUGINFO_DEFAULT")
_CONSTANTS = (int, float, complex, str, bytes, np.generic, type(None))


def _digest(parts: Iterable[object]) -> str:
    return hashlib.sha256(repr(list(parts)).encode()).hexdigest()[:16]


def _file_digest(path: str) -> bytes:
    with open(path, "rb", buffering=0) as file:
        return hashlib.sha256(file.read()).digest()


def source_digest(function: Callable[..., Any]) -> str:
    """Of every source file in the kernel's stage of its package, in ``gf2/`` and in ``support/``."""
    folder = Path(function.__code__.co_filename).parent
    for _ in function.__module__.split(".")[2:-1]:
        folder = folder.parent
    walks = (sorted(os.walk(root)) for root in dict.fromkeys([folder, *_SHARED_FOLDERS]))
    files = [(name, os.path.join(place, name)) for walk in walks for place, _, names in walk for name in sorted(names)]
    return _digest((name, _file_digest(path)) for name, path in files if name.endswith(".py") and os.path.isfile(path))


def variant_digest(
    function: Callable[..., Any], arguments: tuple[object, ...], implementations: Implementations, options: object
) -> str:
    """Of the types of the arguments, the code as it is loaded, the compiler and the processor."""
    kinds = list(_tuple_classes(arguments))
    types = [str(numba.typeof(argument)) for argument in arguments]
    loaded = _LoadedCode(function.__module__.partition(".")[0], implementations, kinds)
    return _digest([*types, *loaded.facts((function, *kinds)), options, *_compiler_and_processor()])


def _compiler_and_processor() -> list[object]:
    try:
        features = llvmlite.binding.get_host_cpu_features().flatten()
    except RuntimeError:
        features = ""
    processor = [llvmlite.binding.get_process_triple(), llvmlite.binding.get_host_cpu_name(), features]
    versions = [sys.implementation.cache_tag, numba.__version__, llvmlite.__version__]
    return [*processor, *versions, *(getattr(numba.config, name, None) for name in _SETTINGS)]


def _tuple_classes(values: tuple[object, ...]) -> Iterator[type]:
    for value in values:
        if isinstance(value, tuple):
            yield type(value)
            yield from _tuple_classes(value)


def _names(code: CodeType) -> list[str]:
    inner = [name for constant in code.co_consts if isinstance(constant, CodeType) for name in _names(constant)]
    return [*code.co_names, *inner]


class _LoadedCode:
    """Lists the bytecode and the constants that a kernel reaches.

    They differ from the files in a process that was running during an upgrade, which must not store its old
    code under the name of the new.
    """

    def __init__(self, package: str, implementations: Implementations, kinds: list[type]) -> None:
        self._packages = {package, _PACKAGE.name}
        self._implementations, self._kinds = implementations, kinds
        self._seen: set[FunctionType] = set()

    def facts(self, value: object) -> Iterator[object]:
        if isinstance(value, _CONSTANTS):
            yield value
        elif isinstance(value, np.ndarray):
            yield value.dtype.str, value.shape, value.tobytes()
        elif isinstance(value, type):
            yield value.__module__, value.__qualname__, getattr(value, "_fields", None)
        elif isinstance(value, tuple):
            yield len(value), getattr(value, "_fields", None)
            for item in value:
                yield from self.facts(item)
        elif isinstance(value, CodeType):
            yield value.co_code, value.co_names
            yield from self.facts(value.co_consts)
        elif isinstance(value, FunctionType):
            yield value.__module__, value.__qualname__
            if value not in self._seen and self._is_ours(value.__module__):
                self._seen.add(value)
                yield from self.facts(self._reached_by(value))

    def _is_ours(self, module: str) -> bool:
        return module.partition(".")[0] in self._packages

    def _reached_by(self, function: FunctionType) -> tuple[object, ...]:
        names = _names(function.__code__)
        used = [function.__globals__.get(name) for name in names]
        modules = [value for value in used if isinstance(value, ModuleType) and self._is_ours(value.__name__)]
        used += [vars(module).get(name) for module in modules for name in names]
        used += [cell.cell_contents for cell in function.__closure__ or ()]
        choices = self._implementations.get(function, {})
        return (function.__code__, function.__defaults__, *used, *map(choices.get, self._kinds))
