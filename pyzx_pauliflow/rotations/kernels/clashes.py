"""Which of many strings anticommute with one more, 64 at a time, and the depths that follow from that."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...gf2.bits import Words
from ...support.compiling.marks import by_reference, helper, inlined, lowest_one
from ...support.compiling.optional import OptionalKernel
from .rows import EVERY_EXTRACTION, WORK_PER_CALL, list_ones

_ONE = np.int64(1)


@by_reference
class ClashIndex(NamedTuple):
    """Numbered strings in blocks of 64. Bit k of ``columns[block, b]`` says whether string k clashes with letter b.

    ``letters`` lists the set bits of the string in hand.
    """

    columns: Words
    letters: Words


def new_index(count: int, words: int) -> ClashIndex:
    """Room for so many strings of so many words."""
    return ClashIndex(np.zeros((count // 64 + 1, 64 * words), np.int64), np.empty(64 * words, np.int64))


@inlined
def bit_of(number: int) -> int:
    """The bit that stands for a string within its block."""
    return _ONE << (number & 63)  # type: ignore[return-value]


@inlined
def clashing_letter(letter: int, letters: int) -> int:
    """Z for X on the same qubit, and X for Z, where a string has room for so many letters."""
    half = letters >> 1
    return letter + half if letter < half else letter - half


@helper
def add_string(index: ClashIndex, number: int, weight: int) -> None:
    """Add the string in hand, which has ``weight`` set bits."""
    for k in range(weight):
        index.columns[number >> 6, clashing_letter(index.letters[k], len(index.letters))] ^= bit_of(number)


@helper
def clashes_in(index: ClashIndex, block: int, weight: int) -> int:
    """A bit for each string of the block that anticommutes with the one in hand."""
    clashes = 0
    for k in range(weight):
        clashes ^= index.columns[block, index.letters[k]]
    return clashes


@OptionalKernel.timed_by(EVERY_EXTRACTION)
def _depths(index: ClashIndex, strings: Words, depths: Words, deepest: Words, number: int) -> int:
    """Find the depths from ``number`` on, and return how far that got. ``deepest`` is the most up to each block."""
    work = 0
    while number < len(strings) and work < WORK_PER_CALL:
        weight, depth, block = list_ones(strings, number, index.letters), 0, number >> 6
        while block >= 0 and deepest[block] >= depth:
            clashes = clashes_in(index, block, weight)
            while clashes:
                depth = max(depth, depths[64 * block + lowest_one(clashes)] + 1)
                clashes, work = clashes & clashes - 1, work + 1
            block, work = block - 1, work + weight + strings.shape[1]
        add_string(index, number, weight)
        depths[number], block = depth, number >> 6
        deepest[block] = deepest[block + 1] = max(deepest[block], depth)
        number += 1
    return number


def depths_of(strings: Words) -> Words:
    """For each string, the length of the longest chain of earlier ones that each anticommute with the next."""
    count, done = len(strings), 0
    index, depths, deepest = new_index(*strings.shape), np.zeros(count, np.int64), np.zeros(count // 64 + 2, np.int64)
    while done < count:
        done = _depths.call(index, strings, depths, deepest, done)
    return depths
