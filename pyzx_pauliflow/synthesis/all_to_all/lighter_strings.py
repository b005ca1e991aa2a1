"""Choosing how each angle splits into a rotation and quarter turns, so that the strings are light.

A rotation by θ is one by θ − π/2 and a Clifford, which changes the earlier strings and the tableau. Simplifying a
diagram shifts angles like that at random. The same sequences serve either way, but a greedy pass steers by the weights
of the strings ahead of it, and those of a Trotter circuit are light in one choice only. Signs are ignored here.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...gf2.bits import Words, entries_of
from ...rotations.form import RotationForm
from ...rotations.packed import PackedRotations, halves, pack_strings, unpack_strings, words_for
from ...support.compiling.optional import OptionalKernel
from ..sequence import GATE_MASK, LETTER_MASK, Q_SHIFT, X, Y, Z, fields
from .both_ends import from_the_inputs

Letters = NDArray[np.uint8]

_MOST_SWEEPS = 3
#: Sweeping ends once this many letters have been visited.
_MOST_WORK = 100_000_000
_MOST_UNCOMPILED = 200_000
_PRECISION, _COMMUTES = 64, -1
#: The strings that a shift changes count for less in turn, as the shifts in between are still to be settled.
_NEAREST, _DECAY = 2**30, 0.85


class Shifted(NamedTuple):
    """Lighter strings for a form, and for each rotation whether it has given up a quarter turn."""

    form: RotationForm
    shifts: list[bool]

    def restored(self, ops: Words) -> Words:
        """A sequence for the lighter strings, as one for the form that they came from."""
        letters, new = [[0, X, Z, Y] for _ in range(self.form.qubits)], []
        for a, p, b, q in zip(*(field.tolist() for field in fields(ops))):
            own = letters[a]
            new.append(own[p] | letters[b][q] << Q_SHIFT if q else own[p])
            if not q and self.shifts[b]:
                one = X if p != X else Z
                own[one], own[one ^ p] = own[one ^ p], own[one]
        restored: Words = ops & ~(LETTER_MASK | GATE_MASK) | np.array(new, np.int64)
        return restored


def _letters(strings: Words, qubits: int) -> Letters:
    """A row for each packed string, and a column for each qubit."""
    x, z = (entries_of(half, qubits) for half in halves(strings))
    return (x | z << 1).astype(np.uint8, copy=False)


def _strings(letters: Letters) -> Words:
    """The inverse of :func:`_letters`."""
    bits = np.zeros((len(letters), 2, 64 * words_for(letters.shape[1])), np.uint8)
    bits[:, 0, : letters.shape[1]], bits[:, 1, : letters.shape[1]] = letters & 1, letters >> 1
    return np.packbits(bits, 2, "little").reshape(len(letters), -1).view(np.int64)


def _lengths(qubits: int) -> Words:
    """For each weight, about the bits that it takes to name such a string. Scrambled strings all cost alike."""
    weights = np.arange(qubits)
    steps = np.maximum(0, np.log2(3 * (qubits - weights) / (weights + 1)))
    return np.concatenate([[0], np.cumsum(np.round(_PRECISION * steps))]).astype(np.int64)


@OptionalKernel
def _sweep(letters: Letters, lengths: Words, worths: Words, shifts: Words, room: Words, work: int) -> int:
    """Shift each rotation in turn if that lightens what is before it. Returns the work that is left.

    ``letters`` has a row for each string. The rows of ``room`` are the strings' weights, their new ones, and a support.
    """
    for i in range(len(shifts)):
        size = 0
        for qubit in range(letters.shape[1]):
            room[2, size] = qubit
            size += int(letters[i, qubit] != 0)
        change = rank = 0
        for j in range(i + 1, len(letters)):
            differing, weight = 0, room[0, j]
            for k in range(size):
                own, old = letters[i, room[2, k]], letters[j, room[2, k]]
                differing += int(old != 0) & int(old != own)
                weight += int(old == 0) - int(old == own)
            room[1, j] = weight if differing & 1 else _COMMUTES
            if differing & 1:
                change += (lengths[weight] - lengths[room[0, j]]) * worths[rank]
                rank += int(j < len(shifts))
        if change < 0:
            shifts[i] ^= 1
            for j in range(i + 1, len(letters)):
                if room[1, j] != _COMMUTES:
                    room[0, j] = room[1, j]
                    for k in range(size):
                        letters[j, room[2, k]] ^= letters[i, room[2, k]]
        work -= size * (len(letters) - i - 1)
        if work < 0:
            break
    return work


def _lightened(form: RotationForm, sweeps: int = _MOST_SWEEPS) -> Shifted:
    """Sweep from the outputs inwards, until nothing shifts."""
    count, inputs = len(form.rotations), form.inputs
    clifford = pack_strings(form.x_images + form.z_images + form.stabilisers, form.qubits)
    strings = np.concatenate([form.rotations.strings, clifford])
    letters, lengths, shifts = _letters(strings, form.qubits), _lengths(form.qubits), np.zeros(count, np.int64)
    room, work = np.zeros((3, len(strings) + form.qubits + 1), np.int64), _MOST_WORK
    room[0, : len(strings)] = np.count_nonzero(letters, axis=1)
    worths = np.maximum(1, np.round(_NEAREST * _DECAY ** np.arange(len(strings)))).astype(np.int64)
    for _ in range(sweeps):
        before = shifts.copy()
        work = _sweep.call(letters, lengths, worths, shifts, room, work, long=count * letters.size > _MOST_UNCOMPILED)
        if work < 0 or np.array_equal(shifts, before):
            break
    strings = _strings(letters)
    rotations = PackedRotations(strings[:count], form.rotations.angles)
    images = [(x, z, 0) for x, z in unpack_strings(strings[count:])]
    lighter = RotationForm(form.qubits, rotations, images[:inputs], images[inputs : 2 * inputs], images[2 * inputs :])
    return Shifted(lighter, (shifts != 0).tolist())


def with_lighter_strings(form: RotationForm) -> Shifted:
    """The form with light strings. If it is unitary, they are lightened as seen from the inputs too."""
    if form.stabilisers:
        return _lightened(form)
    inner = _lightened(from_the_inputs(form), 1)
    outer = _lightened(from_the_inputs(inner.form))
    return Shifted(outer.form, [a != b for a, b in zip(reversed(inner.shifts), outer.shifts)])
