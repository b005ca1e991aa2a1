"""A list of gates as arrays, which is how compiled code reads and writes one."""

from __future__ import annotations

from itertools import repeat
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ..gf2.bits import Words
from ..support.packed_angles import PackedAngles
from .gates import CNOT, PHASE, Gate, GateList, Kind

_KINDS = np.array(list(Kind), object)


class PackedGates(NamedTuple):
    """A ``GateList``, **last gate first**. The rows of ``table`` are the gates' kinds, qubits and other qubits."""

    qubits: int
    inputs: int
    table: Words
    angles: PackedAngles

    def non_clifford(self) -> Words:
        """The places of the non-Clifford gates."""
        return (self.angles.eighths & 1).nonzero()[0]

    def unpacked(self) -> GateList:
        """The inverse of :func:`pack_gates`."""
        kinds, qubits, others = self.table[:, ::-1]
        fields = zip(_KINDS[kinds].tolist(), qubits.tolist(), others.tolist(), reversed(self.angles.tolist()))
        return GateList(self.qubits, self.inputs, list(map(tuple.__new__, repeat(Gate), fields)))


def pack_gates(circuit: GateList) -> PackedGates:
    """The gates as arrays. Their qubits are checked, since compiled code checks no index."""
    gates = circuit.gates[::-1]
    kinds, qubits, others = (list(map(itemgetter(field), gates)) for field in range(3))
    table, angles = np.empty((3, len(gates)), np.int64), PackedAngles.zeros(len(gates))
    table[0], table[1], table[2] = np.frombuffer(bytes(kinds), np.uint8), qubits, others
    # As unsigned numbers, negative qubits are too large as well.
    if (np.where(table[0] >= int(CNOT), table[1:], table[1]).view(np.uint64) >= circuit.qubits).any():
        raise IndexError(f"a gate is outside the circuit's {circuit.qubits} qubits")
    angles.put(table[0] == int(PHASE), PackedAngles.of([gate[3] for gate in gates if gate[0] is PHASE]))
    return PackedGates(circuit.qubits, circuit.inputs, table, angles)
