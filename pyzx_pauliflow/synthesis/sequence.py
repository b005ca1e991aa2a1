"""The sequences that the search works on: no signs and no one-qubit Cliffords, from the outputs backwards.

A letter is 1 for X, 2 for Z and 3 for Y. An op is either the gate C(P, Q) on qubits a and b, which is a CNOT
between one-qubit Cliffords and its own inverse, or rotation number b of the form, about letter P on qubit a.
It is packed in one integer: P, Q (0 for a rotation), a and b, from the lowest bit up.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..circuits.gates import CNOT, CZ, HAD, NO_QUBIT, layer_count
from ..circuits.packed_gates import PackedGates
from ..gf2.bits import Words
from ..rotations.form import RotationForm
from ..rotations.merging import Merged
from ..support.compiling.marks import inlined

X, Z, Y = 1, 2, 3
Q_SHIFT, A_SHIFT, B_SHIFT = 2, 4, 28
LETTER_MASK = 3
#: The bits of Q, which are zero in a rotation.
GATE_MASK = LETTER_MASK << Q_SHIFT
A_MASK = (1 << B_SHIFT - A_SHIFT) - 1
#: A relabelling of one qubit's letters holds the new letter for P in bits 2P and 2P + 1. This one is none.
UNCHANGED = X << 2 * X | Z << 2 * Z | Y << 2 * Y


class Candidate(NamedTuple):
    """A sequence, with the form whose rotations it numbers."""

    form: RotationForm
    ops: Words


def pack_op(a: int, p: int, b: int, q: int) -> int:
    """The op with these fields."""
    return p | q << Q_SHIFT | a << A_SHIFT | b << B_SHIFT


@inlined
def unpack_op(op: int) -> tuple[int, int, int, int]:
    """The fields a, P, b and Q."""
    return op >> A_SHIFT & A_MASK, op & LETTER_MASK, op >> B_SHIFT, op >> Q_SHIFT & LETTER_MASK


def letter_on(string: tuple[int, int] | tuple[int, int, object], qubit: int) -> int:
    """The letter on a qubit of a string, which is given by its X and Z bits first."""
    return (string[0] >> qubit & 1) * X | (string[1] >> qubit & 1) * Z


def gate_count(ops: Words) -> int:
    """The number of two-qubit gates."""
    return int(np.count_nonzero(ops & GATE_MASK))


def fields(ops: Words) -> tuple[Words, Words, Words, Words]:
    """:func:`unpack_op` for a whole sequence."""
    return ops >> A_SHIFT & A_MASK, ops & LETTER_MASK, ops >> B_SHIFT, ops >> Q_SHIFT & LETTER_MASK


def from_fields(a: Words, p: Words, b: Words, q: Words) -> Words:
    """The inverse of :func:`fields`."""
    return p | q << Q_SHIFT | a << A_SHIFT | b << B_SHIFT


def qubit_pairs(ops: Words) -> list[tuple[int, int]]:
    """The two qubits of each op, with a rotation's given twice."""
    a, _, b, q = fields(ops)
    return list(zip(a.tolist(), np.where(q, b, a).tolist()))


def two_qubit_depth(ops: Words) -> int:
    """The number of layers of two-qubit gates."""
    gates = ops[ops & GATE_MASK != 0]
    return layer_count(zip((gates >> A_SHIFT & A_MASK).tolist(), (gates >> B_SHIFT).tolist()))


def moved(ops: Words, new: Words) -> Words:
    """The ops with qubit q moved to ``new[q]``."""
    a, p, b, q = fields(ops)
    return from_fields(new[a], p, np.where(q, new[np.where(q, b, 0)], b), q)


def renumber_rotations(ops: Words, numbers: Words | list[int]) -> Words:
    """The ops with rotation i called ``numbers[i]``."""
    a, p, b, q = fields(ops)
    b[q == 0] = np.asarray(numbers, np.int64)[b[q == 0]]
    return from_fields(a, p, b, q)


def _new_letters(labels: Words, letters: Words | int) -> Words:
    return labels >> 2 * letters & LETTER_MASK


def relabel(ops: Words, labels: Words) -> Words:
    """The ops with the letters on each qubit relabelled."""
    a, p, b, q = fields(ops)
    return from_fields(a, _new_letters(labels[a], p), b, _new_letters(labels[np.where(q, b, 0)], q))


def compose(outer: Words, inner: Words) -> Words:
    """For each qubit, the relabelling ``inner`` followed by ``outer``."""
    x, z, y = (_new_letters(outer, _new_letters(inner, letter)) << 2 * letter for letter in (X, Z, Y))
    return x | z | y


def sequence_of_circuit(circuit: PackedGates, merged: Merged) -> Candidate:
    """A circuit's merged form, with the circuit's own gate order as its sequence."""
    places, (kinds, qubits, others) = circuit.non_clifford(), circuit.table
    turns, kept = circuit.angles.eighths >> 1, places[merged.sources]
    turns[places] = merged.turns
    is_op, seconds = others != NO_QUBIT, others.copy()
    is_op[kept], seconds[kept] = True, np.arange(len(kept))
    matters = is_op | (kinds == int(HAD)) | (turns & 1 != 0)
    at_x, at_z, letters = [X] * circuit.qubits, [Z] * circuit.qubits, []
    hadamard, cnot, two_qubit = int(HAD), int(CNOT), {int(CNOT), int(CZ)}
    for kind, a, b in zip(*(row[matters].tolist() for row in (kinds, qubits, seconds))):
        if kind in two_qubit:
            letters.append(at_z[a] | (at_x if kind == cnot else at_z)[b] << Q_SHIFT)
        elif b != NO_QUBIT:
            letters.append(at_z[a])
        elif kind == hadamard:
            at_x[a], at_z[a] = at_z[a], at_x[a]
        else:
            at_x[a] ^= at_z[a]
    return Candidate(merged.form, np.array(letters, np.int64) | qubits[is_op] << A_SHIFT | seconds[is_op] << B_SHIFT)


def one_qubit_sequence(form: RotationForm) -> Words:
    """The sequence for a form on a single qubit, which needs no gates."""
    return np.array([pack_op(0, x * X | z * Z, i, 0) for i, (x, z, _) in enumerate(form.rotations)], np.int64)
