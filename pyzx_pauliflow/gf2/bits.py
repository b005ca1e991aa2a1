"""Bit rows: their members, packing into words, transposes and products."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from operator import xor

import numpy as np
from numpy.typing import NDArray

Words = NDArray[np.int64]

_TRANSPOSE_ROWS = 512
#: A matrix with no more entries is transposed sooner than numpy is called.
_FEW_ENTRIES = 160


def ones(row: int) -> Iterator[int]:
    """The positions of the set bits, highest first."""
    while row:
        position = row.bit_length() - 1
        yield position
        row ^= 1 << position


def lowest(row: int) -> int:
    """The position of the lowest set bit of a non-zero row."""
    return (row & -row).bit_length() - 1


def add_rows(rows: Sequence[int], chosen: Iterable[int]) -> int:
    """The sum of the rows with the chosen indices."""
    total = 0
    for index in chosen:
        total ^= rows[index]
    return total


def from_ones(positions: Sequence[int] | NDArray[np.intp], width: int) -> int:
    """The row with the given distinct positions set."""
    flags = np.zeros(width, np.uint8)
    flags[np.asarray(positions, np.intp)] = 1
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def pack(rows: Sequence[int], width: int) -> Words:
    """The rows as a writable array of 64-bit words, lowest columns first."""
    words = (width + 63) // 64
    if words == 1:
        return np.array(rows, np.uint64).view(np.int64).reshape(len(rows), 1)
    data = bytearray().join([row.to_bytes(8 * words, "little") for row in rows])
    return np.frombuffer(data, np.int64).reshape(len(rows), words)


def unpack(words: NDArray[np.generic]) -> list[int]:
    """The inverse of :func:`pack`, for words of any size."""
    data, size = words.tobytes(), words.shape[1] * words.itemsize
    if size in (1, 2, 4, 8):
        rows: list[int] = np.frombuffer(data, f"<u{size}").tolist()
        return rows
    return [int.from_bytes(data[i * size : (i + 1) * size], "little") for i in range(len(words))]


def entries_of(rows: Words, width: int) -> NDArray[np.uint8]:
    """Packed rows as an array with one byte an entry."""
    return np.unpackbits(np.ascontiguousarray(rows).view(np.uint8), axis=1, count=width, bitorder="little")


def to_array(rows: Sequence[int], width: int) -> NDArray[np.uint8]:
    """The rows as an array with one byte an entry."""
    return entries_of(pack(rows, width), width)


def transpose_words(rows: Words, width: int) -> Words:
    """The ``width`` columns of some packed rows, packed too. Only a strip is ever held at one byte an entry."""
    columns = np.zeros((width, 8 * ((len(rows) + 63) // 64)), np.uint8)
    for start in range(0, len(rows), _TRANSPOSE_ROWS):
        entries = entries_of(rows[start : start + _TRANSPOSE_ROWS], width)
        packed = np.packbits(np.ascontiguousarray(entries.T), axis=1, bitorder="little")
        columns[:, start // 8 : start // 8 + packed.shape[1]] = packed
    return columns.view(np.int64)


def transpose(rows: Sequence[int], width: int) -> list[int]:
    """The ``width`` columns, as rows."""
    if len(rows) * width <= _FEW_ENTRIES:
        found = [0] * width
        for place, row in enumerate(rows):
            while row:
                row ^= 1 << (column := row.bit_length() - 1)
                found[column] |= 1 << place
        return found
    return unpack(transpose_words(pack(rows, width), width))


def multiply(left: Sequence[int], right: Sequence[int]) -> list[int]:
    """The matrix product, eight rows of ``right`` at a time (the method of four Russians)."""
    # The tables take 256 + len(left) quick steps for each eight rows; a set bit alone takes about four.
    if 32 * sum(row.bit_count() for row in left) < len(right) * (256 + len(left)):
        return [add_rows(right, ones(row)) for row in left]
    product = [0] * len(left)
    strips = pack(left, len(right)).view(np.uint8)
    for start in range(0, len(right), 8):
        if any(eight := right[start : start + 8]):
            sums = [0]
            for row in eight:
                sums += [other ^ row for other in sums]
            product = list(map(xor, product, map(sums.__getitem__, strips[:, start // 8].tolist())))
    return product
