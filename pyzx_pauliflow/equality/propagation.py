"""Comparing forms of any width by carrying each generator of the Clifford through the rotations.

Past a rotation a string becomes a sum of two. Groups of rotations that commute with each other, such as those of
unentangled parts, are passed one at a time, so that the sum can shrink again before the next.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence

from ..gf2.bits import add_rows, ones, transpose
from ..rotations.form import RotationForm
from ..rotations.packed import Rotation
from ..rotations.paulis import IDENTITY, Pauli, StabiliserGroup, anticommute, hermitian, times
from ..support.valuations import Valuation
from .simulation import NEGLIGIBLE, SIGNIFICANT

#: The coefficient of X^x·Z^z for each (x, z).
PauliSum = dict[tuple[int, int], complex]

_MAX_TERMS = 1024
_MAX_ROTATIONS = 20_000
_DUST = 1e-14
_POWERS_OF_I = (1, 1j, -1, -1j)


class _TooLongError(Exception):
    """The sums have grown past the work allowed."""


def commuting_groups(rotations: Sequence[Rotation], qubits: int) -> list[int]:
    """The finest split into groups that commute with each other, as masks of indices."""
    columns = transpose([x << qubits | z for x, z, _ in rotations], 2 * qubits)
    groups, left = [], (1 << len(rotations)) - 1
    while left:
        group = fresh = left & -left
        while fresh:
            reached = 0
            for i in ones(fresh):
                reached |= add_rows(columns, ones(rotations[i].z << qubits | rotations[i].x))
            fresh = reached & ~group
            group |= fresh
        groups.append(group)
        left &= ~group
    return groups


class Propagator:
    """Conjugates strings by the rotations of a form. ``work`` is how many terms it may still handle."""

    def __init__(self, form: RotationForm, work: int) -> None:
        self.work, self._form = work, form
        rotations = form.rotations if len(form.rotations) <= _MAX_ROTATIONS else []
        self._columns = transpose([x << form.qubits | z for x, z, _ in rotations], 2 * form.qubits)
        self._groups = commuting_groups(rotations, form.qubits)
        self._group_of = {i: group for group in self._groups for i in ones(group)}

    def _carried(self, pauli: Pauli, radians: Sequence[float]) -> tuple[PauliSum, float]:
        """The conjugated string, and a bound on the norm of what was dropped as too small."""
        terms: PauliSum = {pauli[:2]: _POWERS_OF_I[pauli[2]]}
        met, dropped = add_rows(self._columns, ones(pauli[1] << self._form.qubits | pauli[0])), 0.0
        while met:
            group = self._group_of[met.bit_length() - 1]
            met &= ~group
            for i in ones(group):
                terms = self._turned(terms, hermitian(*self._form.rotations[i][:2]), radians[i])
                dust = [key for key, value in terms.items() if abs(value) < _DUST]
                dropped += math.hypot(*(abs(terms.pop(key)) for key in dust))
        return terms, dropped

    def _turned(self, terms: PauliSum, axis: Pauli, radians: float) -> PauliSum:
        self.work -= len(terms)
        if self.work < 0 or len(terms) > _MAX_TERMS:
            raise _TooLongError
        turned: PauliSum = defaultdict(complex)
        for (x, z), value in terms.items():
            if anticommute((x, z, 0), axis):
                new_x, new_z, k = times((x, z, 0), axis, 1)
                turned[new_x, new_z] += value * math.sin(radians) * _POWERS_OF_I[k]
                value *= math.cos(radians)
            turned[x, z] += value
        return turned

    def equals_clifford(self, other: RotationForm, value_of: Valuation) -> bool | None:
        """Whether the form is the Clifford of ``other``; ``None`` if the sums grow too long, or rounding decides."""
        form, group = self._form, StabiliserGroup(other.stabilisers, other.qubits)
        if len(form.rotations) > _MAX_ROTATIONS:
            return None
        radians = [math.pi * float(value_of(angle)) for _, _, angle in form.rotations]
        wanted = other.x_images + other.z_images + [IDENTITY] * len(form.stabilisers)
        verdict: bool | None = True
        for given, image in zip(form.x_images + form.z_images + form.stabilisers, wanted):
            try:
                terms, dropped = self._carried(given, radians)
            except _TooLongError:
                verdict = None
                continue
            # On the other's range, strings act alike just if they differ by a stabiliser.
            difference: PauliSum = defaultdict(complex)
            for pauli, value in [(image, -1 + 0j), *(((x, z, 0), value) for (x, z), value in terms.items())]:
                x, z, k = group.reduce(pauli)
                difference[x, z] += value * _POWERS_OF_I[k]
            distance = math.hypot(*map(abs, difference.values()))
            if distance > SIGNIFICANT + _MAX_TERMS * dropped:
                return False
            if distance + dropped > NEGLIGIBLE:
                verdict = None
        return verdict
