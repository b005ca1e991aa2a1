"""Which of a long list of Pauli strings anticommute with a given one."""

from __future__ import annotations

from ..gf2.bits import ones

_BLOCK = 2048


class CommutationIndex:
    """A list of strings, stored by column so that one query handles a block of them at once."""

    def __init__(self, qubits: int) -> None:
        self._qubits = qubits
        self._count = 0
        self._columns: list[list[int]] = []
        self._present: list[int] = []

    def append(self, x: int, z: int) -> None:
        """Add a string, numbered after those added before."""
        if self._count % _BLOCK == 0:
            self._columns.append([0] * (2 * self._qubits))
            self._present.append(0)
        bit, columns = 1 << self._count % _BLOCK, self._columns[-1]
        for column in ones(x << self._qubits | z):
            columns[column] |= bit
        self._present[-1] |= bit
        self._count += 1

    def remove(self, number: int) -> None:
        """Leave a string out of later queries."""
        self._present[number // _BLOCK] &= ~(1 << number % _BLOCK)

    def anticommutes(self, x: int, z: int, start: int, stop: int) -> bool:
        """Whether any string numbered from ``start`` up to ``stop`` anticommutes with this one."""
        for block in range((stop - 1) // _BLOCK, start // _BLOCK - 1, -1):
            offset = block * _BLOCK
            among = self._present[block] & (1 << min(stop - offset, _BLOCK)) - 1 & -1 << max(start - offset, 0)
            if among:
                found, columns = 0, self._columns[block]
                for column in ones(z << self._qubits | x):
                    found ^= columns[column]
                if found & among:
                    return True
        return False
