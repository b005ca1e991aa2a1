"""Circuits as plain tuples over five gates, and their rotation form."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ..support.angles import quarter_turns
from .form import RotationForm, rotation_about
from .paulis import Tableau

HAD, NOT, PHASE, CNOT, CZ = "H", "X", "P", "CX", "CZ"

#: (kind, qubit, argument). The argument is the angle of a PHASE, or the second qubit: the target of a CNOT.
Gate = tuple[str, int, Any]


class GateList(NamedTuple):
    """Gates in time order. The qubits from ``inputs`` up are ancillas that start in |0⟩."""

    qubits: int
    inputs: int
    gates: list[Gate]

    def two_qubit_count(self) -> int:
        """The number of CNOT and CZ gates."""
        return sum(kind in (CNOT, CZ) for kind, _, _ in self.gates)

    def rotation_count(self) -> int:
        """The number of non-Clifford gates: the T-count, as PyZX counts it."""
        return sum(kind == PHASE and quarter_turns(angle) is None for kind, _, angle in self.gates)


def renumbered(gates: Iterable[Gate], new: Mapping[int, int] | Sequence[int]) -> list[Gate]:
    """The gates with qubit q moved to ``new[q]``."""
    return [(kind, new[a], new[b] if kind in (CNOT, CZ) else b) for kind, a, b in gates]


def qubits_used(gates: Iterable[Gate]) -> list[int]:
    """The qubits that any of the gates acts on, in order."""
    return sorted({q for kind, a, b in gates for q in ((a, b) if kind in (CNOT, CZ) else (a,))})


def on_qubits(gates: Iterable[Gate], qubits: Sequence[int]) -> GateList:
    """The gates as a circuit on just the given qubits, numbered from 0 in that order."""
    return GateList(len(qubits), len(qubits), renumbered(gates, {q: i for i, q in enumerate(qubits)}))


def prepend(tableau: Tableau, gate: Gate) -> bool:
    """Put a Clifford gate before the tableau. For any other gate, do nothing and return ``False``."""
    kind, qubit, argument = gate
    if kind == HAD:
        tableau.hadamard(qubit)
    elif kind == CNOT:
        tableau.cnot(qubit, argument)
    elif kind == CZ:
        tableau.cz(qubit, argument)
    elif kind == NOT:
        tableau.flip(qubit)
    elif (turns := quarter_turns(argument)) is None:
        return False
    else:
        tableau.phase(qubit, turns)
    return True


def rotations_from_gates(circuit: GateList) -> RotationForm:
    """One rotation for each non-Clifford phase gate, last gate first."""
    tableau = Tableau(circuit.qubits)
    rotations = [
        rotation_about(tableau.zs[gate[1]], gate[2]) for gate in reversed(circuit.gates) if not prepend(tableau, gate)
    ]
    inputs = circuit.inputs
    return RotationForm(circuit.qubits, rotations, tableau.xs[:inputs], tableau.zs[:inputs], tableau.zs[inputs:])
