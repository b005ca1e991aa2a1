"""Using the freedom that ancillas give: a string may be multiplied by a stabiliser of the state it acts on."""

from __future__ import annotations

from collections.abc import Iterable

from ..gf2.bits import add_rows, ones, transpose
from .form import RotationForm
from .merging import merge_rotations
from .paulis import Pauli, StabiliserGroup, hermitian, times


class _ShrinkingGroup(StabiliserGroup):
    """A stabiliser group that can be cut down, at a cost that depends only on the generators that change."""

    def __init__(self, generators: Iterable[Pauli], qubits: int) -> None:
        super().__init__(generators, qubits)
        self._lead_of = sorted(self._by_lead, reverse=True)
        rows = [self._by_lead[lead] for lead in self._lead_of]
        #: For each qubit, which generators have an X part there, and which a Z part.
        self._with_x = transpose([x for x, _, _ in rows], qubits)
        self._with_z = transpose([z for _, z, _ in rows], qubits)

    def keep_commuting(self, axis: Pauli) -> None:
        """Keep the subgroup that commutes with the axis."""
        broken = add_rows(self._with_z, ones(axis[0])) ^ add_rows(self._with_x, ones(axis[1])) if self._leads else 0
        if not broken:
            return
        # The generator with the lowest lead goes. Multiplying the others by it leaves their leads as they are.
        lowest, *others = (self._lead_of[k] for k in ones(broken))
        dropped = self._by_lead.pop(lowest)
        self._leads ^= 1 << lowest
        for lead in others:
            self._by_lead[lead] = times(self._by_lead[lead], dropped)
        for part, columns in ((dropped[0], self._with_x), (dropped[1], self._with_z)):
            for qubit in ones(part):
                columns[qubit] ^= broken


def reduce_axes(form: RotationForm) -> RotationForm:
    """Reduce each axis by the stabilisers that commute with it and with every rotation applied before it."""
    intact = _ShrinkingGroup(form.stabilisers, form.qubits)
    rotations = []
    for x, z, angle in reversed(form.rotations):
        axis = hermitian(x, z)
        intact.keep_commuting(axis)
        rotations.append((intact.reduce(axis), angle))
    return form.with_signed_rotations(rotations[::-1])


def reduce_by_stabilisers(form: RotationForm) -> RotationForm:
    """Reduce the strings and merge, until nothing more merges. A rotation about a stabiliser vanishes."""
    count = None
    while form.stabilisers and count != len(form.rotations):
        count = len(form.rotations)
        form = merge_rotations(reduce_axes(form)).form
    return form


def merge_with_stabilisers(form: RotationForm) -> RotationForm:
    """The reduced form if it has fewer rotations. Otherwise the given strings tend to need fewer gates."""
    return min(form, reduce_by_stabilisers(form), key=lambda candidate: len(candidate.rotations))
