"""Pauli strings as rows of words, as ``rotations/packed.py`` lays them out."""

from __future__ import annotations

from ...gf2.bits import Words
from ...support.compiling.marks import count_ones, helper, inlined, lowest_one
from ...support.compiling.optional import Stopwatch

#: An empty place in a hash table.
FREE = -1
#: A kernel returns after about this many operations on words.
WORK_PER_CALL = 2**18
#: Every extraction needs merging, depths and the replay, so they are worth compiling at the same moment.
EVERY_EXTRACTION = Stopwatch(0.1)
#: 2^64 over the golden ratio, as a signed word.
_SCRAMBLER = -0x61C8864680B583EB


@inlined
def y_count(rows: Words, row: int) -> int:
    """How many letters of a string are Y. With sign +, the string is i to this power times X^x·Z^z."""
    words, count = rows.shape[1] >> 1, 0
    for word in range(words):
        count += count_ones(rows[row, word] & rows[row, words + word])
    return count


@inlined
def z_meets_x(rows: Words, row: int, others: Words, other: int) -> int:
    """On how many qubits the first string has a Z bit and the second an X bit."""
    words, count = rows.shape[1] >> 1, 0
    for word in range(words):
        count += count_ones(rows[row, words + word] & others[other, word])
    return count


@inlined
def anticommute(rows: Words, row: int, others: Words, other: int) -> int:
    """1 if two strings anticommute, and otherwise 0."""
    words, odd = rows.shape[1] >> 1, 0
    for word in range(words):
        odd ^= rows[row, word] & others[other, words + word] ^ rows[row, words + word] & others[other, word]
    return int(count_ones(odd) & 1)


@inlined
def same_string(rows: Words, row: int, others: Words, other: int) -> bool:
    """Whether two rows are equal, in as many words as the first has."""
    difference = 0
    for word in range(rows.shape[1]):
        difference |= rows[row, word] ^ others[other, word]
    return difference == 0


@helper
def list_ones(rows: Words, row: int, found: Words) -> int:
    """Write the positions of a row's set bits into ``found``, lowest first. Returns how many there are."""
    count = 0
    for word in range(rows.shape[1]):
        left = rows[row, word]
        while left:
            found[count] = 64 * word + lowest_one(left)
            count, left = count + 1, left & left - 1
    return count


@helper
def slot_of(rows: Words, row: int, slots: Words, size: int) -> int:
    """Where a row's string is in a hash table of row numbers, or would be. The ``size`` is a power of two."""
    hashed = 0
    for word in range(rows.shape[1]):
        hashed ^= rows[row, word]
        hashed = (hashed ^ hashed >> 29) * _SCRAMBLER
    slot = (hashed ^ hashed >> 29) * _SCRAMBLER >> 32 & size - 1
    while slots[slot] != FREE and not same_string(rows, row, rows, slots[slot]):
        slot = slot + 1 & size - 1
    return slot
