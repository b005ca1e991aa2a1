"""Carrying a Pauli string through rotations that it does not commute with, as an exact sum of strings.

Past a rotation by θ about an anticommuting Q, a string P becomes cos θ·P ± i sin θ·PQ. Through a Toffoli such a sum
grows, and through the Toffoli that uncomputes it the sum shrinks again. Only multiples of π/4 can be passed, as their
coefficients are exact: A + B√2 is held as the complex number A + Bi.

Strings are packed rows, each with sign +.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...gf2.bits import Words
from ...support.compiling.marks import by_reference, helper
from ...support.compiling.optional import OptionalKernel
from ...support.packed_angles import OTHER, PackedAngles
from ..kernels.rows import FREE, anticommute, same_string, slot_of, y_count, z_meets_x
from ..packed import PackedRotations, pack_strings, unpack_strings
from ..paulis import Pauli, with_sign

#: A sum passes at most this many rotations. Each halves a coefficient at most once, so doubles hold them exactly.
_MOST_PASSED = 100
_COSINES, _SINES = (1, 1, 0, -1, -1, -1, 0, 1), (0, 1, 1, 1, 0, -1, -1, -1)
#: How carrying a string can end, if not at a rotation about the same string.
_TOO_LARGE, _STUCK, _AT_THE_END = -1, -2, -3
#: Sums with more terms than this take too long in Python.
_LARGEST_UNCOMPILED = 64
_STARTS_PER_CALL, _ANY_WORK = 64, 1 << 62


@by_reference
class _Sum(NamedTuple):
    """The rotations that a string is carried through, and room for a sum, with a hash table to find equal strings."""

    axes: Words
    eighths: Words
    terms: Words
    values: NDArray[np.complex128]
    turned: NDArray[np.complex128]
    clashing: Words
    slots: Words
    work: Words  # How much is left.


@helper
def _pass_rotation(room: _Sum, count: int, clashes: int, place: int) -> int:
    """Pass a rotation, which the first ``clashes`` of the terms in ``clashing`` clash with. Returns the new count."""
    terms, values, slots, eighths, size = room.terms, room.values, room.slots, room.eighths[place], 2
    own = 1 + y_count(room.axes, place)
    while size < 2 * clashes:
        size *= 2
    for slot in range(size):
        slots[slot] = FREE
    for k in range(clashes):
        term = room.clashing[k]
        slots[slot_of(terms, term, slots, size)] = term
        value = values[term]
        room.turned[k] = complex(value.imag, 0.5 * value.real) if eighths & 1 else value
        values[term] = _COSINES[eighths] * room.turned[k]
    for k in range(clashes):
        term = room.clashing[k]
        for word in range(terms.shape[1]):
            terms[count, word] = terms[term, word] ^ room.axes[place, word]
        product = slots[slot_of(terms, count, slots, size)]
        if product == FREE:
            product, count = count, count + 1
            values[product] = 0
        # i·Q·P is the product's string times i to this power, which is even.
        power = own + y_count(terms, term) + 2 * z_meets_x(room.axes, place, terms, term) - y_count(terms, product)
        values[product] += (1 - (power & 2)) * _SINES[eighths] * room.turned[k]
    for term in range(count - 1, -1, -1):
        if values[term] == 0:
            count -= 1
            values[term] = values[count]
            for word in range(terms.shape[1]):
                terms[term, word] = terms[count, word]
    return count


@helper
def _carry_one(room: _Sum, start: int, cap: int, to_the_end: int) -> int:
    """Carry the string at ``start``. Returns the place of the rotation that it can join, or else how it ended."""
    terms, count, passed = room.terms, 1, 0
    for word in range(terms.shape[1]):
        terms[0, word] = room.axes[start, word]
    room.values[0] = 1
    for place in range(start + 1, len(room.axes)):
        eighths, clashes = room.eighths[place], 0
        if count == 1 and eighths & 1 and not to_the_end and same_string(terms, 0, room.axes, place):
            return place
        for term in range(count if eighths else 0):
            room.clashing[clashes] = term
            clashes += anticommute(terms, term, room.axes, place)
        if clashes == 0:
            continue
        if eighths == OTHER:
            return _STUCK
        # Cliffords are not counted, as another form of the same circuit has others.
        if eighths & 1:
            if count > cap:
                return _TOO_LARGE
            room.work[0], passed = room.work[0] - count - 2, passed + 1
        if passed == _MOST_PASSED:
            return _STUCK
        count = _pass_rotation(room, count, clashes, place)
    return _AT_THE_END if count == 1 else _STUCK


@OptionalKernel
def _carry(room: _Sum, starts: Words, endings: Words, cap: int, to_the_end: int) -> int:
    """Carry strings in turn and note how each ends, until one can join a rotation. Returns how many were taken."""
    for k in range(len(starts)):
        eighths, endings[k] = room.eighths[starts[k]], _STUCK
        if to_the_end or (room.work[0] > 0 and eighths & 1):
            endings[k] = _carry_one(room, starts[k], cap, to_the_end)
            if endings[k] >= 0:
                return k + 1
    return len(starts)


class Fold(NamedTuple):
    """The rotation at ``start`` can join the one at ``partner``, where it arrives ``negated`` or not."""

    start: int
    partner: int
    negated: bool


class PauliCarrier:
    """Carries the string of one of some rotations towards the end of their list, where the earlier ones are.

    Its ``angles`` are a copy of theirs, and may be set between two folds.
    """

    def __init__(self, rotations: PackedRotations, work: int = _ANY_WORK) -> None:
        self._axes, self.angles = rotations.strings, rotations.angles.copy()
        self._rooms: dict[int, _Sum] = {}
        self._work, self._endings = np.array([work], np.int64), np.zeros(_STARTS_PER_CALL, np.int64)

    def _room(self, cap: int) -> _Sum:
        """Room for ``cap`` terms, which may double twice before they are counted again."""
        if cap not in self._rooms:
            size = 4 * cap + 4
            values, turned = np.zeros(size, np.complex128), np.zeros(size, np.complex128)
            clashing, slots = (np.zeros(length, np.int64) for length in (size, 2 << size.bit_length()))
            terms = np.zeros((size, self._axes.shape[1]), np.int64)
            self._rooms[cap] = _Sum(self._axes, self.angles.eighths, terms, values, turned, clashing, slots, self._work)
        return self._rooms[cap]

    def _run(self, starts: Words, cap: int, to_the_end: int) -> list[int]:
        arguments = self._room(cap), starts, self._endings, cap, to_the_end
        endings: list[int] = self._endings[: _carry.call(*arguments, long=cap > _LARGEST_UNCOMPILED)].tolist()
        return endings

    def folds(self, starts: Sequence[int], cap: int, too_large: list[int]) -> Iterator[Fold]:
        """Carry each non-Clifford rotation's string to the first rotation about ± itself, while there is work left.

        Those whose sums pass ``cap`` terms are added to ``too_large``.
        """
        waiting, done = np.array(starts, np.int64), 0
        while done < len(starts) and self._work[0] > 0:
            endings = self._run(waiting[done : done + _STARTS_PER_CALL], cap, 0)
            too_large += [starts[k] for k, ending in enumerate(endings, done) if ending == _TOO_LARGE]
            done += len(endings)
            if (place := endings[-1]) >= 0:
                start = starts[done - 1]
                yield Fold(start, place, bool(self._room(cap).values[0] != 1))

    def to_the_end(self, start: int, cap: int) -> Pauli | None:
        """What a string comes out as, if that is one string and the sum stays within ``cap`` terms."""
        room = self._room(cap)
        if self._run(np.array([start], np.int64), cap, 1) != [_AT_THE_END]:
            return None
        ((x, z),) = unpack_strings(room.terms[:1])
        return with_sign(x, z, bool(room.values[0] != 1))


def carried_through(
    strings: Sequence[tuple[int, int]], rotations: PackedRotations, qubits: int, cap: int
) -> list[Pauli | None]:
    """W†·P·W for each string P and the product W of the rotations, wherever that is found to be one string."""
    starts = PackedRotations(pack_strings([(x, z, 0) for x, z in strings], qubits), PackedAngles.zeros(len(strings)))
    carrier = PauliCarrier(starts.followed_by(rotations))
    return [carrier.to_the_end(place, cap) for place in range(len(strings))]
