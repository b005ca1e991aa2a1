"""The five gates that circuits are made of inside, and lists of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum
from functools import cache
from typing import NamedTuple

from ..support.angles import ZERO, Angle, quarter_turns


class Kind(IntEnum):
    """A Hadamard, a NOT, a Z phase, a CNOT or a CZ."""

    HAD = 0
    NOT = 1
    PHASE = 2
    CNOT = 3
    CZ = 4


HAD, NOT, PHASE, CNOT, CZ = Kind
#: The ``other`` qubit of a gate that has only one.
NO_QUBIT = -1


class Gate(NamedTuple):
    """A gate. ``other`` is the second qubit, the target of a CNOT; only a phase gate has an ``angle``."""

    kind: Kind
    qubit: int
    other: int = NO_QUBIT
    angle: Angle = ZERO

    @property
    def qubits(self) -> tuple[int, ...]:
        """Its qubits, the control first."""
        return (self.qubit,) if self.other == NO_QUBIT else (self.qubit, self.other)


# This skips the named tuple's own constructor, which is written in Python and takes twice as long.
_new = tuple.__new__


@cache
def hadamard(qubit: int) -> Gate:
    """A Hadamard gate."""
    return Gate(HAD, qubit)


def flip(qubit: int) -> Gate:
    """A NOT gate."""
    return Gate(NOT, qubit)


def phase(qubit: int, angle: Angle) -> Gate:
    """The gate diag(1, e^(iπ·angle))."""
    return _new(Gate, (PHASE, qubit, NO_QUBIT, angle))


def cnot(control: int, target: int) -> Gate:
    """A CNOT gate."""
    return _new(Gate, (CNOT, control, target, ZERO))


def cz(a: int, b: int) -> Gate:
    """A CZ gate."""
    return _new(Gate, (CZ, a, b, ZERO))


def layer_count(pairs: Iterable[tuple[int, int]]) -> int:
    """The depth of gates on these pairs of qubits."""
    clock: defaultdict[int, int] = defaultdict(int)
    for a, b in pairs:
        first, second = clock[a], clock[b]
        clock[a] = clock[b] = (first if first > second else second) + 1
    return max(clock.values(), default=0)


class GateList(NamedTuple):
    """Gates in time order. The qubits from ``inputs`` up are ancillas that start in |0⟩."""

    qubits: int
    inputs: int
    gates: list[Gate]

    def two_qubit_count(self) -> int:
        """The number of CNOT and CZ gates."""
        return sum(gate.other != NO_QUBIT for gate in self.gates)

    def two_qubit_depth(self) -> int:
        """The number of layers of CNOT and CZ gates."""
        return layer_count(gate[1:3] for gate in self.gates if gate.other != NO_QUBIT)

    def rotation_count(self) -> int:
        """The number of non-Clifford gates: the T-count, as PyZX counts it."""
        return sum(gate.kind is PHASE and quarter_turns(gate.angle) is None for gate in self.gates)


def renumbered(gates: Iterable[Gate], new: Mapping[int, int] | Sequence[int]) -> list[Gate]:
    """The gates with qubit q moved to ``new[q]``."""
    if isinstance(new, list) and new == list(range(len(new))):
        return list(gates)
    return [_new(Gate, (kind, new[a], b if b == NO_QUBIT else new[b], angle)) for kind, a, b, angle in gates]


def qubits_used(gates: Sequence[Gate]) -> list[int]:
    """The qubits that any of the gates acts on, in order."""
    return sorted({gate.qubit for gate in gates}.union(gate.other for gate in gates) - {NO_QUBIT})


def on_qubits(gates: Iterable[Gate], qubits: Sequence[int]) -> GateList:
    """The gates as a circuit on just the given qubits, numbered from 0 in that order."""
    in_place = not qubits or (qubits[-1] == len(qubits) - 1 and list(qubits) == sorted(qubits))
    moved = list(gates) if in_place else renumbered(gates, {q: i for i, q in enumerate(qubits)})
    return GateList(len(qubits), len(qubits), moved)
