"""Commuting rotations by odd multiples of π/4, as columns over GF(2).

Their strings are products of a few independent ones, and a column says of which. Up to a Clifford, the product of the
rotations depends only on the tensor Σ c ⊗ c ⊗ c of the columns (Heyfron and Campbell, arXiv:1712.01557).
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import reduce
from itertools import combinations, combinations_with_replacement

from ...gf2.bits import add_rows, ones, transpose
from ...gf2.echelon import back_substitute
from ...support.angles import HALF, QUARTER, eighth_turns
from ..form import Signed, rotation_about
from ..packed import Rotation
from ..paulis import IDENTITY, Pauli, hermitian, times

#: The shortest identity has 15 columns, of which a block must hold more than half to gain by it.
FEWEST_COLUMNS = 8


def is_t_like(rotation: Rotation) -> bool:
    """Whether a rotation is by an odd multiple of π/4."""
    return isinstance(rotation.angle, Fraction) and rotation.angle.denominator == 4


class Block:
    """Such rotations, with a ``basis`` among their strings and their ``columns`` in it."""

    def __init__(self, rotations: Sequence[Rotation], qubits: int) -> None:
        self.rotations = list(rotations)
        self.basis: list[Pauli] = []
        self.columns: list[int] = []
        pivots: dict[int, tuple[int, int]] = {}
        for x, z, _ in rotations:
            string, column = x << qubits | z, 0
            while (lead := string.bit_length()) in pivots:
                string, column = string ^ pivots[lead][0], column ^ pivots[lead][1]
            if string:
                pivots[lead] = string, column ^ 1 << len(self.basis)
                column = 1 << len(self.basis)
                self.basis.append(hermitian(x, z))
            self.columns.append(column)

    def _string(self, column: int) -> Pauli:
        return reduce(times, map(self.basis.__getitem__, ones(column)), IDENTITY)

    def signed(self) -> list[Signed]:
        """The rotations' angles, with their strings as products of the basis."""
        return [(self._string(column), rotation.angle) for column, rotation in zip(self.columns, self.rotations)]

    def replaced(self, columns: Sequence[int]) -> tuple[list[Signed], list[Signed]]:
        """Clifford rotations, and a T rotation for each column, that are together exactly the block.

        Both sides are a phase on each sum of bits, counted in eighths of a turn. A sum is a polynomial in the bits,
        and what the two polynomials differ by must be Clifford; if it is not, this raises.
        """
        weights = [eighth_turns(rotation_about(*old).angle) or 0 for old in self.signed()] + [7] * len(columns)
        rows = transpose([*self.columns, *columns], len(self.basis))
        by_bit = transpose(weights, 3)

        def weight(mask: int) -> int:
            return sum((mask & plane).bit_count() << bit for bit, plane in enumerate(by_bit)) % 8

        if _contractions(rows):
            raise RuntimeError("pyzx_pauliflow changed the tensor of some rotations. Please report this bug.")
        linear = list(map(weight, rows))
        cliffords: list[Signed] = []
        for a, b in combinations(range(len(rows)), 2):
            if (rows[a] & rows[b]) and weight(rows[a] & rows[b]) % 4:
                cliffords.append((self._string(1 << a | 1 << b), HALF))
                linear[a], linear[b] = linear[a] - 2, linear[b] - 2
        cliffords += ((string, Fraction(k % 8, 4)) for string, k in zip(self.basis, linear) if k % 8)
        return cliffords, [(self._string(column), QUARTER) for column in columns]

    def narrowed(self) -> list[int] | None:
        """Columns with the same tensor that span as little as any can, or ``None`` if the block's own do."""
        if len(self.basis) == len(self.columns):
            return None
        needed = _contractions(transpose(self.columns, len(self.basis)))
        if len(needed) == len(self.basis):
            return None
        back_substitute(needed)
        # Any projection on the span of the contractions keeps the tensor.
        images = [needed.get(bit, 0) for bit in range(len(self.basis))]
        return odd_columns(add_rows(images, ones(column)) for column in self.columns)


def odd_columns(columns: Iterable[int]) -> list[int]:
    """The non-zero columns that occur an odd number of times. The others add nothing to the tensor."""
    odd: dict[int, None] = {}
    for column in columns:
        odd.pop(column) if column in odd else odd.setdefault(column)
    return [column for column in odd if column]


def _contractions(rows: Sequence[int]) -> dict[int, int]:
    """An echelon basis of the vectors that the tensor leaves when two of its indices are fixed. Empty if it is zero."""
    pivots: dict[int, int] = {}
    for both in {rows[a] & rows[b] for a, b in combinations_with_replacement(range(len(rows)), 2)} - {0}:
        vector = sum(((both & row).bit_count() & 1) << k for k, row in enumerate(rows))
        while (lead := vector.bit_length() - 1) in pivots:
            vector ^= pivots[lead]
        if vector:
            pivots[lead] = vector
            if len(pivots) == len(rows):
                break
    return pivots
