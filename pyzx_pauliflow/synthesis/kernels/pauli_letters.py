"""Ops and Pauli letters inside a kernel. Rows are stored by column: one word holds 64 rows' bits on one qubit."""

from __future__ import annotations

from ...gf2.bits import Words
from ...support.compiling.marks import helper, inlined
from ..sequence import GATE_MASK, LETTER_MASK, X, Y, Z, pack_op, unpack_op

WORD = 64
ALL_ROWS = -1
_WORD_SHIFT = WORD.bit_length() - 1
#: The gate C(P, Q) has cell 4P + Q, and a set of gates a bit for each cell. Shifted, these fix only P, or only Q.
ANY_Q, ANY_P = 1 << X | 1 << Z | 1 << Y, 1 << 4 * X | 1 << 4 * Z | 1 << 4 * Y

packed, unpacked = inlined(pack_op), unpack_op


@inlined
def is_gate(op: int) -> bool:
    """Whether an op is a two-qubit gate, and not a rotation."""
    return op & GATE_MASK != 0


@inlined
def legs(op: int) -> tuple[int, int, int, int]:
    """The fields of an op, with a rotation's single leg given twice."""
    a, p, b, q = unpacked(op)
    return (a, p, b, q) if q else (a, p, a, p)


@inlined
def word_of(row: int) -> int:
    """The word that a row is in."""
    return row >> _WORD_SHIFT


@inlined
def bit_of(row: int) -> int:
    """A row's place in its word."""
    return row & WORD - 1


@inlined
def has_bit(word: int, bit: int) -> int:
    """That bit of the word, as 0 or 1."""
    return word >> bit & 1


@inlined
def all_if(bit: int) -> int:
    """A word of ones if the bit is 1, and of zeros if it is 0."""
    return -bit


@inlined
def without_lowest(word: int) -> int:
    """The word with its lowest set bit cleared."""
    return word & word - 1


@inlined
def only_lowest(word: int) -> int:
    """The word with all but its lowest set bit cleared."""
    return word & -word


@inlined
def letter_at(x: int, z: int, bit: int) -> int:
    """The letter in one row of a word of X bits and a word of Z bits."""
    return has_bit(x, bit) | has_bit(z, bit) << 1


@inlined
def anticommute(letter: int, other: int) -> bool:
    """Whether a letter, which may be the identity, anticommutes with one that is not."""
    return letter != 0 and letter != other


@inlined
def relabelling(of_x: int, of_z: int) -> int:
    """The relabelling that sends X and Z to these letters."""
    return of_x << 2 * X | of_z << 2 * Z | (of_x ^ of_z) << 2 * Y


@inlined
def inverse_relabelling(of_x: int, of_z: int) -> int:
    """The relabelling that sends these letters to X and Z."""
    return X << 2 * of_x | Z << 2 * of_z | Y << 2 * (of_x ^ of_z)


@inlined
def relabelled_letter(change: int, letter: int) -> int:
    """A letter after a relabelling."""
    return change >> 2 * letter & LETTER_MASK


@inlined
def conjugated(xa: int, za: int, xb: int, zb: int, p: int, q: int) -> tuple[int, int, int, int]:
    """64 rows on two qubits after C(P, Q): each qubit gains its letter where the other anticommutes with its."""
    px, pz = all_if(p & X), all_if(p >> 1)
    qx, qz = all_if(q & X), all_if(q >> 1)
    against_p = (xa & pz) ^ (za & px)
    against_q = (xb & qz) ^ (zb & qx)
    return xa ^ (against_q & px), za ^ (against_q & pz), xb ^ (against_p & qx), zb ^ (against_p & qz)


@helper
def apply_gate(x: Words, z: Words, op: int, start: int, stop: int) -> None:
    """Conjugate the rows in a range of words by a gate."""
    a, p, b, q = unpacked(op)
    for w in range(start, stop):
        x[a, w], z[a, w], x[b, w], z[b, w] = conjugated(x[a, w], z[a, w], x[b, w], z[b, w], p, q)
