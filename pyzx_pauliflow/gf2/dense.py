"""The compiled kernel: Gauss-Jordan elimination on packed words by the method of four Russians."""

from __future__ import annotations

import numpy as np

from ..support.compiling.jit import VectorKernel
from ..support.compiling.marks import helper, inlined, lowest_one
from .bits import Words

# One sweep over the matrix clears a strip of 32 columns, with four tables of the 256 sums of 8 pivot rows.
_STRIP = 32
_TABLES = 4
# The kernel returns after touching about this many words, so that Python can answer Ctrl-C.
_WORDS_PER_CALL = 2**26
# Where it stands between calls: the strip's first column, the rank before and after the strip's pivots, how many
# words those span, and the next row to clear, which is 0 if the strip is not yet begun.
_START, _FIRST, _RANK, _SPAN, _ROW = range(5)


@inlined
def _strip(matrix: Words, row: int, start: int, columns: int) -> int:
    entries: int = (matrix[row, start >> 6] >> (start & 63)) & columns
    return entries


@helper
def _add_row(target: Words, source: Words) -> None:
    for word in range(len(target)):
        target[word] ^= source[word]


@helper
def _find_pivots(matrix: Words, pivots: Words, rank: int, start: int, columns: int) -> int:
    """Move the strip's pivot rows up to ``rank``, reduced against each other, and return the new rank."""
    first, found, word = rank, 0, start >> 6
    for row in range(first, len(matrix)):
        entries = left = _strip(matrix, row, start, columns)
        for other in range(first, rank):
            if entries >> (pivots[other] - start) & 1:
                left ^= _strip(matrix, other, start, columns)
        if left == 0:
            continue
        for index in range(word, matrix.shape[1]):
            matrix[row, index], matrix[rank, index] = matrix[rank, index], matrix[row, index]
        for other in range(first, rank):
            if entries >> (pivots[other] - start) & 1:
                _add_row(matrix[rank, word:], matrix[other, word:])
        bit = lowest_one(left)
        for other in range(first, rank):
            if _strip(matrix, other, start, columns) >> bit & 1:
                _add_row(matrix[other, word:], matrix[rank, word:])
        pivots[rank] = start + bit
        rank += 1
        found |= 1 << bit
        if found == columns:
            break
    return rank


@helper
def _fill_tables(tables: Words, rows: Words, pivots: Words, start: int, span: int) -> None:
    """Entry b of table t becomes the sum of the pivot rows for the set bits of b in byte t of the strip."""
    for bit in range(_STRIP):
        source = -1
        for row in range(len(rows)):
            if pivots[row] == start + bit:
                source = row
        base, size, keep = 256 * (bit >> 3), 1 << (bit & 7), -1 if source >= 0 else 0
        pivot_row = rows[max(source, 0), start >> 6 :]
        for entry in range(base, base + size):
            without, including = tables[entry], tables[entry + size]
            for word in range(span):
                including[word] = without[word] ^ (pivot_row[word] & keep)


@helper
def _span(rows: Words, word: int) -> int:
    """How many words from ``word`` on hold all the ones of these rows."""
    span = 0
    for row in range(len(rows)):
        for index in range(word + span, rows.shape[1]):
            if rows[row, index]:
                span = index + 1 - word
    return span


@VectorKernel
def _eliminate(matrix: Words, tables: Words, pivots: Words, state: Words, width: int, budget: int) -> int:
    """Go on from ``state`` until the last strip is cleared or about ``budget`` words are touched. Returns the rank."""
    while state[_START] < width and budget > 0:
        start, word = state[_START], state[_START] >> 6
        columns = (1 << min(_STRIP, width - start)) - 1
        if state[_ROW] == 0:
            first = state[_RANK]
            rank = _find_pivots(matrix, pivots, first, start, columns)
            # Pivot rows are zero left of the strip, and often far to the right too: work on what lies between.
            span = _span(matrix[first:rank], word)
            if span:
                _fill_tables(tables, matrix[first:rank], pivots[first:rank], start, span)
            state[_FIRST], state[_RANK], state[_SPAN] = first, rank, span
            budget -= _STRIP * (len(matrix) + matrix.shape[1]) + len(tables) * span
        first, rank, span = state[_FIRST], state[_RANK], state[_SPAN]
        stop = len(matrix)
        if span:
            stop = min(stop, state[_ROW] + 1 + max(budget, 0) // span)
            for row in range(state[_ROW], stop):
                entries = _strip(matrix, row, start, columns)
                if entries and not first <= row < rank:
                    a, b = tables[entries & 255], tables[256 + (entries >> 8 & 255)]
                    c, d = tables[512 + (entries >> 16 & 255)], tables[768 + (entries >> 24)]
                    target = matrix[row, word:]
                    for index in range(span):
                        target[index] ^= a[index] ^ b[index] ^ c[index] ^ d[index]
            budget -= (stop - state[_ROW]) * span
        if stop < len(matrix):
            state[_ROW] = stop
        else:
            state[_START], state[_ROW] = start + _STRIP, 0
    rank_so_far: int = state[_RANK]
    return rank_so_far


def reduce_words(matrix: Words, width: int) -> list[int]:
    """Row-reduce the first ``width`` columns in place. Row i then has the i-th returned column as pivot."""
    tables = np.zeros((256 * _TABLES, matrix.shape[1]), np.int64)
    pivots = np.zeros(len(matrix), np.int64)
    state = np.zeros(_ROW + 1, np.int64)
    rank = 0
    while state[_START] < width:
        rank = _eliminate(matrix, tables, pivots, state, width, _WORDS_PER_CALL)
    return [int(column) for column in pivots[:rank]]
