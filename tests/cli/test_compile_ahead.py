"""The `compile` command."""

import os
import subprocess
import sys

import pytest

from pyzx_pauliflow.cli import compile_ahead, main
from pyzx_pauliflow.support.compiling.kernel_cache import CacheEntry

# A new process, since this one has loaded whatever kernels other tests used.
COMPILE_THEN_WORK = """
import importlib, importlib.util, pathlib, random, sys
import pyzx as zx
import pyzx_pauliflow as pf
from pyzx_pauliflow.cli import main

assert main(["compile"]) == 0 and "qiskit" not in sys.modules
from pyzx_pauliflow.gf2.echelon import DENSE_FROM, row_reduce
from pyzx_pauliflow.support.compiling.jit import KERNELS, Kernel
from pyzx_pauliflow.support.compiling.optional import OPTIONAL_KERNELS

root = pathlib.Path(pf.__file__).parent
for path in root.rglob("*.py"):
    if "support.compiling." in path.read_text(encoding="utf-8"):
        importlib.import_module(".".join(path.relative_to(root.parent).with_suffix("").parts))
assert len(OPTIONAL_KERNELS) >= 5 and all(kernel.compiled in KERNELS for kernel in OPTIONAL_KERNELS)
assert len(KERNELS) >= 10 and all(kernel.is_loaded for kernel in KERNELS)

del Kernel._add  # From here on, loading or compiling anything is an error.
random.seed(0)
circuit = zx.generate.CNOT_HAD_PHASE_circuit(5, 80, p_had=0.1, p_t=0.4)
graph = circuit.to_graph()
zx.full_reduce(graph)
row_reduce([random.getrandbits(DENSE_FROM) for _ in range(DENSE_FROM)], DENSE_FROM)
for objective in ("two_qubit", "depth", "balanced", "t_count"):
    pf.optimize_circuit(circuit, objective=objective)
    pf.extract_with_pauli_flow(graph, objective=objective)
    if importlib.util.find_spec("qiskit"):
        pf.route(circuit, [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5)], objective=objective)
"""


@pytest.mark.slow
def test_afterwards_nothing_is_left_to_compile():
    done = subprocess.run([sys.executable, "-c", COMPILE_THEN_WORK], capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stderr
    (line,) = done.stdout.splitlines()
    folder = line.partition("The cache is in ")[2]
    assert any(name.endswith(".seal") for _, _, names in os.walk(folder) for name in names)


def test_a_chosen_folder_that_cannot_be_written_is_refused(tmp_path, monkeypatch, capsys):
    (tmp_path / "file").touch()
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path / "file" / "cache"))
    assert main(["compile"]) == 2
    output, error = capsys.readouterr()
    assert output == "" and "Cannot write the cache in" in error and "NUMBA_CACHE_DIR" in error


def test_with_no_writable_folder_it_fails(monkeypatch, capsys):
    def refuse(_):
        raise PermissionError

    monkeypatch.setattr("numba.core.caching._CacheLocator.ensure_cache_path", refuse)
    assert main(["compile"]) == 2 and "Cannot write the cache in any folder" in capsys.readouterr().err


def test_a_kernel_that_did_not_reach_the_disk_is_a_failure(monkeypatch):
    compile_ahead.advance.prepare(*compile_ahead.example_pass())
    monkeypatch.setattr(compile_ahead, "KERNELS", [compile_ahead.advance])
    monkeypatch.setattr(CacheEntry, "is_whole", lambda _: False)
    with pytest.raises(compile_ahead.PauliFlowError, match="Cannot write the kernel 'advance'"):
        compile_ahead._cache_folder()
