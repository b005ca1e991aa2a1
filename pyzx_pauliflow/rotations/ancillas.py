"""Using the freedom that ancillas give: a string may be multiplied by a stabiliser of the state it acts on."""

from __future__ import annotations

from dataclasses import replace

from .form import RotationForm, rotation_about
from .merging import merge_rotations
from .paulis import StabiliserGroup, anticommute, hermitian, times


def _reduce_axes(form: RotationForm) -> RotationForm:
    """Reduce each axis by the stabilisers that commute with it and with every rotation applied before it."""
    intact = form.stabilisers
    group = StabiliserGroup(intact, form.qubits)
    rotations = []
    for x, z, angle in reversed(form.rotations):
        axis = hermitian(x, z)
        if broken := [s for s in intact if anticommute(s, axis)]:
            intact = [s for s in intact if not anticommute(s, axis)] + [times(s, broken[0]) for s in broken[1:]]
            group = StabiliserGroup(intact, form.qubits)
        rotations.append(rotation_about(group.reduce(axis), angle))
    return replace(form, rotations=rotations[::-1])


def reduce_by_stabilisers(form: RotationForm) -> RotationForm:
    """Reduce the strings and merge, until nothing more merges. A rotation about a stabiliser vanishes."""
    count = None
    while form.stabilisers and count != len(form.rotations):
        count = len(form.rotations)
        form = merge_rotations(_reduce_axes(form)).form
    return form


def merge_with_stabilisers(form: RotationForm) -> RotationForm:
    """The reduced form if it has fewer rotations. Otherwise the given strings tend to need fewer gates."""
    return min(form, reduce_by_stabilisers(form), key=lambda candidate: len(candidate.rotations))
