"""Rotations in arrays, which is how a form holds them from reading to replay.

A string is a row of 64-bit words: its X bits, and then as many words of Z bits.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, overload

import numpy as np

from ..gf2.bits import Words, transpose_words, unpack
from ..support.angles import Angle
from ..support.packed_angles import Choice, PackedAngles


class Rotation(NamedTuple):
    """exp(−iπ·angle·P/2), where P is the string with these X and Z bits and sign +."""

    x: int
    z: int
    angle: Angle


def words_for(qubits: int) -> int:
    """How many words the X bits of a string take, as do its Z bits."""
    return (qubits + 63) // 64 or 1


def pack_strings(strings: Sequence[tuple[int, int, object]], qubits: int) -> Words:
    """A row for each string, which is given by its X and Z bits first."""
    if qubits <= 64:
        return np.array([bits for string in strings for bits in string[:2]], np.uint64).view(np.int64).reshape(-1, 2)
    size = 8 * words_for(qubits)
    data = bytearray().join([x.to_bytes(size, "little") + z.to_bytes(size, "little") for x, z, _ in strings])
    return np.frombuffer(data, np.int64).reshape(len(strings), size // 4)


def halves(strings: Words) -> tuple[Words, Words]:
    """The X words and the Z words of some rows. An odd word at the end of each row is left out."""
    words = strings.shape[1] // 2
    return strings[:, :words], strings[:, words : 2 * words]


def unpack_strings(strings: Words) -> Iterator[tuple[int, int]]:
    """The X and Z bits of each row."""
    if strings.shape[1] < 4:
        return zip(*strings.view(np.uint64).T[:2].tolist())
    return zip(*map(unpack, halves(strings)))


def by_qubit(strings: Words, qubits: int) -> tuple[Words, Words]:
    """For each qubit, a row with the X bit of every string; and the same for Z."""
    x, z = halves(strings)
    return transpose_words(x, qubits), transpose_words(z, qubits)


class PackedRotations(Sequence[Rotation]):
    """Rotation i is about row i of ``strings``, by ``angles[i]``. Neither is ever changed.

    It also reads as a list of :class:`Rotation`, which is made when it is first asked for.
    """

    def __init__(self, strings: Words, angles: PackedAngles) -> None:
        self.strings, self.angles = np.ascontiguousarray(strings), angles

    @classmethod
    def of(cls, rotations: Iterable[Rotation], qubits: int) -> PackedRotations:
        """The rotations, packed."""
        listed = list(rotations)
        return cls(pack_strings(listed, qubits), PackedAngles.of([angle for _, _, angle in listed]))

    @cached_property
    def _listed(self) -> list[Rotation]:
        return list(map(Rotation, *map(unpack, halves(self.strings)), self.angles.tolist()))

    def __len__(self) -> int:
        return len(self.strings)

    def __iter__(self) -> Iterator[Rotation]:
        return iter(self._listed)

    def __reversed__(self) -> Iterator[Rotation]:
        return reversed(self._listed)

    @overload
    def __getitem__(self, index: int) -> Rotation: ...

    @overload
    def __getitem__(self, index: slice) -> list[Rotation]: ...

    def __getitem__(self, index: int | slice) -> Rotation | list[Rotation]:
        return self._listed[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PackedRotations) and self._listed == other._listed

    def picked(self, choice: Choice) -> PackedRotations:
        """Some of the rotations, still packed."""
        return PackedRotations(self.strings[choice], self.angles.picked(choice))

    def followed_by(self, more: PackedRotations) -> PackedRotations:
        """This list and then another."""
        return PackedRotations(np.concatenate([self.strings, more.strings]), self.angles.followed_by(more.angles))

    def inverse(self) -> PackedRotations:
        """The rotations that undo these."""
        return PackedRotations(self.strings[::-1], self.angles.picked(slice(None, None, -1)).negated())

    def supports(self) -> Words:
        """For each rotation, a row with a bit for each qubit that it acts on."""
        x, z = halves(self.strings)
        return x | z
