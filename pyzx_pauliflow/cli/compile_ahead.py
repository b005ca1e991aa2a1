"""The ``compile`` command. It runs small jobs that reach every kernel, so the types are those of real work."""

from __future__ import annotations

import os
import tempfile
from contextlib import nullcontext
from fractions import Fraction
from pathlib import Path

import numba
import numpy as np
from pyzx.circuit import Circuit

from ..gf2.dense import reduce_words
from ..optimize import optimize_circuit
from ..rotations.form import RotationForm
from ..rotations.packed import Rotation
from ..rotations.t_count.flip_kernel import new_walk, take_steps
from ..support.compiling.jit import KERNELS
from ..support.compiling.optional import OPTIONAL_KERNELS, OptionalKernel
from ..support.compiling.second_process import in_second_process
from ..support.errors import PauliFlowError
from ..support.limits import thread_count
from ..synthesis.all_to_all.lighter_strings import with_lighter_strings
from ..synthesis.kernels.all_to_all.resynthesis import example_pass
from ..synthesis.kernels.all_to_all.whole_pass import advance
from ..synthesis.options import OBJECTIVES
from .streams import STANDARD, SUCCESS, write

_ADVICE = "Set NUMBA_CACHE_DIR to a writable folder."


def _search_anywhere() -> None:
    circuit = Circuit(5)
    for qubits in ((0, 1, 2), (2, 3, 4), (0, 1, 2), (4, 0, 3), (1, 3, 0)):
        circuit.add_gate("TOF", *qubits)
    with OptionalKernel.always_compiled():
        for objective in OBJECTIVES:
            optimize_circuit(circuit, objective=objective, progress=False)


def _reach_the_rest() -> None:
    """The kernels that a search calls only on some inputs."""
    reduce_words(np.ones((2, 2), np.int64), 1)
    take_steps.prepare(new_walk([(1, 2, 4)], 0), 0, 0)
    with OptionalKernel.always_compiled():
        with_lighter_strings(RotationForm.of(1, [Rotation(0, 1, Fraction(1, 4))], [(1, 0, 0)], [(0, 1, 0)], []))


def _search_on_device() -> None:
    circuit, line = Circuit(3), [(0, 1), (1, 2)]
    for control, target in line * 3:
        circuit.add_gate("CNOT", control, target)
    optimize_circuit(circuit, coupling=line, progress=False)


def _require_writable_cache() -> None:
    """Refuse before the wait. Numba would pass over a bad NUMBA_CACHE_DIR in silence, and fill some other folder."""
    if chosen := getattr(numba.config, "CACHE_DIR", ""):
        try:
            os.makedirs(chosen, exist_ok=True)
            tempfile.TemporaryFile(dir=chosen).close()
        except OSError as error:
            raise PauliFlowError(f"Cannot write the cache in {chosen}: {error.strerror}. {_ADVICE}") from error
    if advance.is_cached(*example_pass()) is None:
        raise PauliFlowError(f"Cannot write the cache in any folder. {_ADVICE}")


def _cache_folder() -> str:
    """The folder that holds all the kernels, now that each should be on disk."""
    folders: list[Path] = []
    for kernel in dict.fromkeys([*KERNELS, *(optional.compiled for optional in OPTIONAL_KERNELS)]):
        if not kernel.is_loaded:
            raise RuntimeError(f"No job reached the kernel '{kernel.name}'.")
        for folder in kernel.cache_folders():
            if folder is None:
                raise PauliFlowError(f"Cannot write the kernel '{kernel.name}' to the cache. {_ADVICE}")
            folders.append(folder)
    return os.path.commonpath(folders)


def compile_ahead() -> int:
    """Fill the cache with every kernel, say where it is, and return the exit status."""
    if not advance.may_compile():
        raise PauliFlowError("Cannot compile while NUMBA_DISABLE_JIT is set.")
    _require_writable_cache()
    with in_second_process(_search_on_device) if thread_count(None) > 1 else nullcontext():
        _search_anywhere()
        _reach_the_rest()
    _search_on_device()
    write(STANDARD, f"Every kernel is compiled. The cache is in {_cache_folder()}\n")
    return SUCCESS
