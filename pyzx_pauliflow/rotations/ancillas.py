"""Using the freedom that ancillas give: a string may be multiplied by a stabiliser of the state it acts on."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from .form import RotationForm, rotation_about
from .merging import merge_rotations
from .paulis import Pauli, StabiliserGroup, anticommute, hermitian, times, weight


def _lighten(pauli: Pauli, stabilisers: Sequence[Pauli]) -> Pauli:
    before = None
    while pauli != before:
        before = pauli
        for stabiliser in stabilisers:
            if ((pauli[0] ^ stabiliser[0]) | (pauli[1] ^ stabiliser[1])).bit_count() < weight(pauli):
                pauli = times(pauli, stabiliser)
    return pauli


def _rewrite_axes(form: RotationForm, chooser: Callable[[list[Pauli]], Callable[[Pauli], Pauli]]) -> RotationForm:
    """Choose each axis among its multiples by the stabilisers that commute with it and all before it."""
    intact = form.stabilisers
    choose = chooser(intact)
    rotations = []
    for x, z, angle in reversed(form.rotations):
        axis = hermitian(x, z)
        if broken := [s for s in intact if anticommute(s, axis)]:
            lost = min(broken, key=weight)
            intact = [times(s, lost) if s in broken else s for s in intact if s != lost]
            choose = chooser(intact)
        rotations.append(rotation_about(choose(axis), angle))
    return replace(form, rotations=rotations[::-1])


def merge_with_stabilisers(form: RotationForm) -> RotationForm:
    """Merge rotations whose strings differ by a stabiliser, and drop those that are about one."""
    count, qubits = None, form.qubits
    while form.stabilisers and count != len(form.rotations):
        count = len(form.rotations)
        standard = _rewrite_axes(form, lambda intact: StabiliserGroup(intact, qubits).reduce)
        form = merge_rotations(standard).form
    return form


def lighten(form: RotationForm) -> RotationForm:
    """The same map, with every string as light as multiplying by one stabiliser at a time makes it."""
    if not form.stabilisers:
        return form
    stabilisers, before = list(form.stabilisers), None
    while stabilisers != before:
        before = list(stabilisers)
        for i, stabiliser in enumerate(before):
            stabilisers[i] = _lighten(stabiliser, stabilisers[:i] + stabilisers[i + 1 :])
    form = replace(
        form,
        x_images=[_lighten(image, stabilisers) for image in form.x_images],
        z_images=[_lighten(image, stabilisers) for image in form.z_images],
        stabilisers=stabilisers,
    )
    return _rewrite_axes(form, lambda intact: partial(_lighten, stabilisers=intact))
