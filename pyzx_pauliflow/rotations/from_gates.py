"""The rotation form of a list of gates."""

from __future__ import annotations

from ..circuits.gates import CNOT, CZ, HAD, PHASE, Gate, GateList
from ..support.angles import quarter_turns
from .form import RotationForm, rotation_about
from .paulis import Tableau


def prepend(tableau: Tableau, gate: Gate) -> bool:
    """Put a Clifford gate before the tableau. For any other gate, do nothing and return ``False``."""
    kind, qubit, other, angle = gate
    if kind is CNOT:
        tableau.cnot(qubit, other)
    elif kind is PHASE:
        if (turns := quarter_turns(angle)) is None:
            return False
        tableau.phase(qubit, turns)
    elif kind is HAD:
        tableau.hadamard(qubit)
    elif kind is CZ:
        tableau.cz(qubit, other)
    else:
        tableau.flip(qubit)
    return True


def rotations_from_gates(circuit: GateList) -> RotationForm:
    """One rotation for each non-Clifford phase gate, last gate first."""
    tableau = Tableau(circuit.qubits)
    phases = (gate for gate in reversed(circuit.gates) if not prepend(tableau, gate))
    rotations = [rotation_about(tableau.zs[gate.qubit], gate.angle) for gate in phases]
    inputs = circuit.inputs
    return RotationForm.of(circuit.qubits, rotations, tableau.xs[:inputs], tableau.zs[:inputs], tableau.zs[inputs:])
