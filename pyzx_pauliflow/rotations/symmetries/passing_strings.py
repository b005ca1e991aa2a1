"""Strings that pass through all the rotations of a form, and the other forms that they give.

If A and B come out as the single strings A′ and B′, the gate C(A, B) passes too, and comes out as C(A′, B′). So the
rotations may all be conjugated by it, at the price of those two Cliffords. In a circuit that computes and uncomputes a
carry, this changes which relative-phase Toffoli does so.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple

from ...gf2.bits import ones, transpose
from ...gf2.echelon import row_reduce
from ...support.angles import HALF, negate
from ..folding.pauli_sums import carried_through
from ..form import RotationForm, Signed, rotation_about, sign_phases
from ..paulis import IDENTITY, Pauli, anticommute, hermitian, times

_FEWEST_ROTATIONS, _MOST_ROTATIONS, _MOST_QUBITS = 8, 1024, 128
#: The most terms that a string may spread to on its way. The next cap is tried if one lets more strings pass.
CAPS = (16, 64, 256, 1024, 4096)


class Passing(NamedTuple):
    """For the product W of the rotations, ``string`` · W = W · ``image``."""

    string: Pauli
    image: Pauli


def in_reach(form: RotationForm) -> bool:
    """Whether a form is of a size at which strings are looked for."""
    return _FEWEST_ROTATIONS <= len(form.rotations) <= _MOST_ROTATIONS and form.qubits <= _MOST_QUBITS


def passing(form: RotationForm, strings: Iterable[tuple[int, int]], cap: int) -> list[Passing]:
    """Those of the strings that are found to pass."""
    listed = list(strings)
    images = carried_through(listed, form.rotations, form.qubits, cap) if listed else []
    return [Passing(hermitian(*string), image) for string, image in zip(listed, images) if image]


def commuting_strings(form: RotationForm) -> list[Pauli]:
    """Generators of the strings that commute with every rotation, but for single letters."""
    qubits, count = form.qubits, len(form.rotations)
    clashes = transpose([z << qubits | x for x, z, _ in form.rotations], 2 * qubits)
    null = row_reduce([row | 1 << count + k for k, row in enumerate(clashes)], count).null
    strings = (hermitian(row >> count + qubits, row >> count & (1 << qubits) - 1) for row in null)
    return [string for string in strings if (string[0] | string[1]).bit_count() > 1]


def controlled(a: Pauli, b: Pauli) -> list[Signed]:
    """C(A, B) for two commuting strings."""
    return [(a, HALF), (b, HALF), (times(a, b), negate(HALF))]


def _past_gate(string: Pauli, a: Pauli, b: Pauli) -> Pauli:
    """A signed string conjugated by C(A, B)."""
    product = times(string, b) if anticommute(string, a) else string
    return times(a, product) if anticommute(string, b) else product


class Symmetric(NamedTuple):
    """A form, and some strings that pass through it."""

    form: RotationForm
    strings: list[Passing]

    @classmethod
    def of(cls, form: RotationForm) -> Symmetric:
        """The form with the single letters that are found to pass, and the strings that commute with everything."""
        if not in_reach(form):
            return cls(form, [])
        letters = [(x << qubit, z << qubit) for qubit in range(form.qubits) for x, z in ((1, 0), (0, 1), (1, 1))]
        untried, strings = dict.fromkeys(letters + [string[:2] for string in commuting_strings(form)]), []
        for cap in CAPS:
            if not (found := passing(form, untried, cap)):
                break
            strings += found
            for string, _ in found:
                del untried[string[:2]]
        return cls(form, strings)

    def conjugated(self, a: Passing, b: Passing) -> Symmetric:
        """An equal form, whose rotations are conjugated by C(A, B) and keep their numbers. A and B commute."""

        def past_both(string: Pauli) -> Pauli:
            return _past_gate(_past_gate(string, a.image, b.image), a.string, b.string)

        gates = controlled(a.string, b.string) + controlled(a.image, b.image)
        moved = [(_past_gate(hermitian(x, z), a.string, b.string), angle) for x, z, angle in self.form.rotations]
        form = self.form.with_signed_rotations(moved).conjugating(past_both)
        strings = [Passing(string, past_both(image)) for string, image in self.strings]
        return Symmetric(form.noting(sign_phases(gates), [rotation_about(*gate) for gate in gates]), strings)

    def products(self, wanted: Iterable[tuple[int, int]]) -> list[Passing]:
        """Those of some strings that are products of the passing ones."""
        qubits, width, found = self.form.qubits, 2 * self.form.qubits, []
        rows = [x << qubits | z | 1 << width + k for k, ((x, z, _), _) in enumerate(self.strings)]
        pivots = row_reduce(rows, width).pivots
        for x, z in wanted:
            row = x << qubits | z
            for column in ones(row):
                row ^= pivots.get(column, 0)
            if row and not row & (1 << width) - 1:
                string, image = (reduce(times, parts) for parts in zip(*(self.strings[k] for k in ones(row >> width))))
                found.append(Passing(hermitian(x, z), times(image, IDENTITY, hermitian(x, z)[2] - string[2])))
        return found
