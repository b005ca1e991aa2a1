"""Reduced row echelon form: on Python integers when small, in the compiled kernel when large."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .bits import ones, pack, unpack

#: Below this many rows or columns, elimination takes less time than loading the compiled kernel.
DENSE_FROM = 768


class Echelon(NamedTuple):
    """``pivots`` maps a column to the only row with a one there; ``null`` are the rows that vanished."""

    pivots: dict[int, int]
    null: list[int]


def back_substitute(pivots: dict[int, int]) -> None:
    """Clear each pivot column from the other rows, in place. A row's pivot is its highest column in the matrix."""
    finished = 0
    for column in sorted(pivots):
        for other in ones(pivots[column] & finished):
            pivots[column] ^= pivots[other]
        finished |= 1 << column


def row_reduce(rows: Sequence[int], width: int) -> Echelon:
    """Eliminate on the first ``width`` columns. Higher bits ride along, to record what was added."""
    if min(len(rows), width) >= DENSE_FROM:
        from .dense import reduce_words

        words = pack(rows, max(width, *(row.bit_length() for row in rows)))
        columns = reduce_words(words, width)
        reduced = unpack(words)
        return Echelon(dict(zip(columns, reduced)), reduced[len(columns) :])

    matrix = (1 << width) - 1
    pivots: dict[int, int] = {}
    null = []
    for row in rows:
        while (lead := (row & matrix).bit_length() - 1) in pivots:
            row ^= pivots[lead]
        if lead < 0:
            null.append(row)
        else:
            pivots[lead] = row
    back_substitute(pivots)
    return Echelon(pivots, null)
