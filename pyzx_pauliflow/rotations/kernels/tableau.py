"""A Clifford as a table of signed strings, for compiled code.

Row b is the image of the letter that has bit b in a packed string, so the images of X fill the first half of the table
and those of Z the second. One more row at the end is spare. A row is a packed string and then k, for i^k·X^x·Z^z.
"""

from __future__ import annotations

import numpy as np

from ...circuits.gates import Kind
from ...gf2.bits import Words
from ...support.compiling.marks import count_ones, helper, inlined
from ..packed import unpack_strings, words_for
from ..paulis import Pauli
from .rows import y_count, z_meets_x

HAD, NOT, PHASE, CNOT, CZ = map(int, Kind)


def _identity(words: int) -> Words:
    tableau, bits = np.zeros((64 * words + 1, words + 1), np.int64), np.arange(64 * words, dtype=np.int64)
    tableau[bits, bits >> 6] = 1 << (bits & 63)
    return tableau


_NARROW_IDENTITY = _identity(2)


def identity_tableau(qubits: int) -> Words:
    """The table of the Clifford that does nothing."""
    return _NARROW_IDENTITY.copy() if qubits <= 64 else _identity(2 * words_for(qubits))


def images_in(tableau: Words, qubits: int) -> tuple[list[Pauli], list[Pauli]]:
    """The images of X on each qubit, and those of Z."""
    x_images, z_images = (
        [(x, z, k) for (x, z), k in zip(unpack_strings(rows), rows[:, -1].tolist())]
        for rows in (tableau[:qubits], tableau[len(tableau) // 2 :][:qubits])
    )
    return x_images, z_images


@inlined
def z_row(tableau: Words, qubit: int) -> int:
    """The row with the image of Z on a qubit."""
    return (len(tableau) >> 1) + qubit


@inlined
def is_negative(tableau: Words, row: int) -> int:
    """1 if a Hermitian row has sign −, and otherwise 0."""
    return int(tableau[row, tableau.shape[1] - 1] - y_count(tableau, row) >> 1 & 1)


@helper
def multiply(tableau: Words, row: int, by: int) -> None:
    """Multiply a row by another, from the right."""
    last = tableau.shape[1] - 1
    tableau[row, last] = tableau[row, last] + tableau[by, last] + 2 * z_meets_x(tableau, row, tableau, by) & 3
    for word in range(last):
        tableau[row, word] ^= tableau[by, word]


@helper
def multiply_out(tableau: Words, letters: Words, weight: int, power: int) -> None:
    """Fill the spare row with i to some power, times the images of the first ``weight`` of some letters, in order."""
    spare, words, crossings = len(tableau) - 1, tableau.shape[1] >> 1, 0
    for word in range(words):
        x = z = 0
        for k in range(weight):
            row = letters[k]
            own = tableau[row, word]
            crossings ^= z & own
            x, z = x ^ own, z ^ tableau[row, words + word]
        tableau[spare, word], tableau[spare, words + word] = x, z
    for k in range(weight):
        power += tableau[letters[k], 2 * words]
    tableau[spare, 2 * words] = power + 2 * count_ones(crossings) & 3


@inlined
def turn(tableau: Words, row: int, axis: int, turns: int) -> None:
    """Conjugate a row by some quarter turns about another row, with which it anticommutes."""
    if turns & 1:
        multiply(tableau, row, axis)
    last = tableau.shape[1] - 1
    tableau[row, last] = tableau[row, last] + turns & 3


@helper
def prepend_gate(tableau: Words, kind: int, a: int, b: int, turns: int) -> None:
    """Put a Clifford gate on qubits a and b before the tableau. A phase gate has so many quarter ``turns``."""
    z_a, z_b = z_row(tableau, a), z_row(tableau, b)
    if kind == HAD:
        for word in range(tableau.shape[1]):
            tableau[a, word], tableau[z_a, word] = tableau[z_a, word], tableau[a, word]
    elif kind == NOT:
        tableau[z_a, tableau.shape[1] - 1] ^= 2
    elif kind == PHASE:
        turn(tableau, a, z_a, turns)
    else:
        multiply(tableau, a, b if kind == CNOT else z_b)
        multiply(tableau, z_b if kind == CNOT else b, z_a)
