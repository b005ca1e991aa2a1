"""Compiled code checks no index, so here it is compiled with numba's checks and put to work."""

import os
import subprocess
import sys

import pytest

WORK = """
import importlib.util, random
import numba, numpy as np, pyzx as zx, pyzx_pauliflow as pf
from pyzx_pauliflow.support.compiling.jit import Kernel, SearchKernel
from pyzx_pauliflow.support.compiling.optional import OptionalKernel

def entry(items, place):
    return items[place]

# The check can fail: a search kernel has no negative indices, while all other compiled code keeps them.
entry.__module__, items = "pyzx_pauliflow.example", np.arange(3)
try:
    SearchKernel(entry)(items, -1)
except IndexError:
    print("refused")
print(Kernel(entry)(items, -1), numba.njit(entry)(items, -1))

with OptionalKernel.always_compiled():
    for seed, qubits in enumerate([2, 3, 5, 8, 12, 66]):
        random.seed(seed)
        circuit = zx.generate.CNOT_HAD_PHASE_circuit(qubits, 30 + 6 * qubits, p_had=0.2, p_t=0.3)
        diagram = circuit.to_graph()
        diagram.apply_state("0" * (seed % 3) + "/" * (qubits - seed % 3))
        zx.full_reduce(diagram)
        for objective in ("two_qubit", "depth"):
            pf.optimize_circuit(circuit, objective=objective)
            pf.extract_with_pauli_flow(diagram, objective=objective, up_to_perm=seed > 2)
            if qubits < 10 and importlib.util.find_spec("qiskit"):
                pf.route(circuit, [(q, q // 2) for q in range(1, 11)], objective=objective)
"""


@pytest.mark.slow
def test_no_index_is_out_of_range_or_negative(tmp_path):
    environment = {**os.environ, "NUMBA_BOUNDSCHECK": "1", "NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", WORK], env=environment, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stderr
    assert done.stdout.split() == ["refused", "2", "2"]
