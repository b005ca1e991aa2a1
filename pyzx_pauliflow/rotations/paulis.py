"""Pauli strings, Clifford tableaus and stabiliser groups, on Python integers with one bit a qubit."""

from __future__ import annotations

from collections.abc import Iterable

from ..gf2.bits import ones

#: (x, z, k) is the operator i^k · X^x · Z^z.
Pauli = tuple[int, int, int]

IDENTITY: Pauli = (0, 0, 0)


def hermitian(x: int, z: int) -> Pauli:
    """The product of X, Y and Z letters with these bits, with sign +."""
    return x, z, (x & z).bit_count() & 3


def with_sign(x: int, z: int, negative: bool) -> Pauli:
    """The product of X, Y and Z letters with these bits, with sign − if ``negative``."""
    return x, z, (x & z).bit_count() + 2 * negative & 3


def is_negative(pauli: Pauli) -> bool:
    """Whether a Hermitian Pauli has sign −."""
    x, z, k = pauli
    return k != (x & z).bit_count() & 3


def times(left: Pauli, right: Pauli, turns: int = 0) -> Pauli:
    """The product, times i^turns."""
    x1, z1, k1 = left
    x2, z2, k2 = right
    return x1 ^ x2, z1 ^ z2, (k1 + k2 + turns + 2 * (z1 & x2).bit_count()) & 3


def anticommute(left: Pauli, right: Pauli) -> bool:
    """Whether two Paulis anticommute."""
    return bool(((left[0] & right[1]) ^ (left[1] & right[0])).bit_count() & 1)


class Tableau:
    """A Clifford, as its images of X and Z on each qubit. Methods put a gate *before* what it holds so far."""

    def __init__(self, qubits: int) -> None:
        self.xs: list[Pauli] = [(1 << q, 0, 0) for q in range(qubits)]
        self.zs: list[Pauli] = [(0, 1 << q, 0) for q in range(qubits)]

    def image(self, pauli: Pauli) -> Pauli:
        """The Pauli conjugated by this Clifford."""
        x, z, k = 0, 0, pauli[2]
        for mask, images in ((pauli[0], self.xs), (pauli[1], self.zs)):
            while mask:
                mask ^= 1 << (q := mask.bit_length() - 1)
                x2, z2, k2 = images[q]
                k += k2 + 2 * (z & x2).bit_count()
                x ^= x2
                z ^= z2
        return x, z, k & 3

    def hadamard(self, q: int) -> None:
        """A Hadamard gate."""
        self.xs[q], self.zs[q] = self.zs[q], self.xs[q]

    def flip(self, q: int) -> None:
        """A NOT gate."""
        self.zs[q] = times(self.zs[q], IDENTITY, 2)

    def phase(self, q: int, turns: int) -> None:
        """A Z phase of ``turns`` times π/2."""
        self.xs[q] = times(self.xs[q], self.zs[q] if turns & 1 else IDENTITY, turns)

    def cnot(self, control: int, target: int) -> None:
        """A CNOT gate."""
        # This is `times` twice, written out because most of a large circuit's gates pass through here.
        xs, zs = self.xs, self.zs
        (x1, z1, k1), (x2, z2, k2) = xs[control], xs[target]
        xs[control] = x1 ^ x2, z1 ^ z2, (k1 + k2 + 2 * (z1 & x2).bit_count()) & 3
        (x1, z1, k1), (x2, z2, k2) = zs[target], zs[control]
        zs[target] = x1 ^ x2, z1 ^ z2, (k1 + k2 + 2 * (z1 & x2).bit_count()) & 3

    def cz(self, a: int, b: int) -> None:
        """A CZ gate."""
        self.xs[a] = times(self.xs[a], self.zs[b])
        self.xs[b] = times(self.xs[b], self.zs[a])


class Frame:
    """A product of quarter turns about strings. Only the generators that it has moved cost anything."""

    def __init__(self, qubits: int) -> None:
        self._tableau = Tableau(qubits)
        self._moved_x = self._moved_z = 0

    def image(self, pauli: Pauli) -> Pauli:
        """The Pauli conjugated by this Clifford."""
        x, z, k = pauli
        moved_x, moved_z = x & self._moved_x, z & self._moved_z
        if not moved_x | moved_z:
            return pauli
        return times(times((x ^ moved_x, 0, k), self._tableau.image((moved_x, moved_z, 0))), (0, z ^ moved_z, 0))

    def rotate(self, axis: Pauli, turns: int) -> None:
        """Put exp(−i·turns·π/4·axis) before what it holds so far."""
        factor = self.image(axis) if turns & 1 else IDENTITY
        for mask, images in ((axis[1], self._tableau.xs), (axis[0], self._tableau.zs)):
            for q in ones(mask):
                images[q] = times(factor, images[q], -turns)
        self._moved_x |= axis[1]
        self._moved_z |= axis[0]


class StabiliserGroup:
    """A group of commuting Paulis, in echelon form."""

    def __init__(self, generators: Iterable[Pauli], qubits: int) -> None:
        self._qubits = qubits
        self._by_lead: dict[int, Pauli] = {}
        self._leads = 0
        for generator in generators:
            x, z, k = self.reduce(generator)
            lead = (x << qubits | z).bit_length() - 1
            self._by_lead[lead] = (x, z, k)
            self._leads |= 1 << lead

    def reduce(self, pauli: Pauli) -> Pauli:
        """The one representative of the Pauli's coset: ``IDENTITY`` for a member of the group."""
        while reducible := (pauli[0] << self._qubits | pauli[1]) & self._leads:
            pauli = times(pauli, self._by_lead[reducible.bit_length() - 1])
        return pauli
