"""Circuit optimisation."""

from __future__ import annotations

import copy

from pyzx.circuit import Circuit

from .circuits import require_circuit, stretches, to_pyzx_gate
from .rotations.gates import Gate, GateList, on_qubits, qubits_used, renumbered
from .support.limits import require_width
from .synthesis.options import Options
from .synthesis.pipeline import own_order, synthesize


def _cost(circuit: GateList) -> tuple[int, int, int]:
    return circuit.two_qubit_count(), circuit.rotation_count(), len(circuit.gates)


def optimize_gates(gates: list[Gate], options: Options) -> list[Gate]:
    """Gates equal to the given ones up to a phase, on the same qubits, and no worse."""
    used = qubits_used(gates)
    require_width(len(used))
    given = on_qubits(gates, used)
    start = own_order(given)
    return renumbered(min(synthesize(start.form, start, options), given, key=_cost).gates, used)


def optimize_circuit(
    circuit: Circuit, *, effort: int = 1, seed: int = 0, progress: bool | None = None, threads: int | None = None
) -> Circuit:
    """An equal circuit, up to a global phase, with no more two-qubit gates and no higher T-count.

    Both are counted after ``to_basic_gates``. Measurements, resets, conditioned gates, ancillas and barriers
    stay in place and in order, and the stretches between them are optimised. The options are those of
    :func:`extract_with_pauli_flow`.

    >>> circuit = Circuit(3)
    >>> circuit.add_gate("TOF", 0, 1, 2)
    >>> circuit.add_gate("TOF", 1, 0, 2)
    >>> optimize_circuit(circuit).gates
    []
    """
    require_circuit(circuit)
    options = Options.checked(effort, seed, progress, threads)
    result = copy.deepcopy(circuit, {id(circuit.gates): []})
    for gates, end in list(stretches(circuit)):
        if gates:
            result.gates += map(to_pyzx_gate, optimize_gates(gates, options))
        if end is not None:
            result.gates.append(copy.deepcopy(end))
    return result
