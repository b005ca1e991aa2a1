"""Merging rotations about the same string. This is what lowers the T-count."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..circuits.packed_gates import PackedGates
from ..gf2.bits import Words
from ..support.angles import Angle, add, negate
from ..support.packed_angles import PackedAngles, eighths_or_other
from .form import RotationForm
from .kernels.merge import ANY_TURNS, NOBODY, PARTNER, SOURCE, SUM, MergePass, merge, new_pass
from .kernels.tableau import identity_tableau, images_in
from .packed import PackedRotations, pack_strings, unpack_strings
from .paulis import Pauli, is_negative, with_sign

#: Adds two angles. It is not asked about two multiples of π/4.
AngleAdder = Callable[[Angle, Angle], Angle]


class Merged(NamedTuple):
    """A merged form, and what became of the rotations it was made from, which are its *sources*.

    Rotation i of ``form`` stands where source ``sources[i]`` stood. The arrays have an entry for each source: the
    quarter ``turns`` of a Clifford that stands there; whether it was ``flipped``, that is about a string with sign −
    when it was reached; and the source that it ``joined``, or −1. Angles and turns are about the string with sign +.
    """

    form: RotationForm
    sources: list[int]
    turns: Words
    flipped: NDArray[np.bool_]
    joined: Words


def _kept_by(run: MergePass, angles: PackedAngles, total: AngleAdder) -> tuple[PackedRotations, list[int]]:
    """Take a pass to its end, given the angles of its sources. Returns the rotations that it keeps, and their sources.

    The kernel adds multiples of π/4. It stops to have any other angles added here, exactly.
    """
    given = angles.tolist()
    sums: dict[int, Angle] = {}

    def angle_at(source: int) -> Angle:
        if source in sums:
            return sums[source]
        return negate(given[source]) if run.flipped[source] else given[source]

    while not merge.call(run):
        if (partner := run.state.item(PARTNER)) != NOBODY:
            sums[partner] = total(angle_at(partner), angle_at(run.state.item(SOURCE)))
            run.state[SUM] = eighths_or_other(sums[partner])
    sources = run.kept.nonzero()[0]
    kept = PackedAngles(run.kept[sources])
    for place in kept.other_places():
        kept.others[place] = angle_at(sources.item(place))
    return PackedRotations(run.axes[sources], kept), sources.tolist()


def _images_under(tableau: Words, strings: list[Pauli], qubits: int) -> list[Pauli]:
    """Hermitian strings conjugated by a tableau. They go through a pass as rotations by zero."""
    run = new_pass(tableau, np.zeros(len(strings), np.int64), given=pack_strings(strings, qubits))
    run.state[ANY_TURNS] = 1
    while not merge.call(run):
        pass
    found = zip(strings, unpack_strings(run.axes), run.flipped.tolist())
    return [with_sign(x, z, flipped != is_negative(old)) for old, (x, z), flipped in found]


def merge_rotations(form: RotationForm, total: AngleAdder = add) -> Merged:
    """Add up rotations about one string that have nothing anticommuting between them.

    A sum that is Clifford moves through the earlier rotations into the tableau.
    """
    strings, angles = form.rotations.strings, form.rotations.angles
    # A rotation about the identity is a global phase, so it is given no angle.
    run = new_pass(identity_tableau(form.qubits), angles.eighths * strings.any(axis=1), given=strings)
    rotations, sources = _kept_by(run, angles, total)
    result, flipped = replace(form, rotations=rotations), run.flipped != 0
    if run.state[ANY_TURNS]:
        x_images, z_images, stabilisers = (
            _images_under(run.tableau, own, form.qubits) if own else []
            for own in (form.x_images, form.z_images, form.stabilisers)
        )
        result = replace(result, x_images=x_images, z_images=z_images, stabilisers=stabilisers)
    if form.history is not None:
        cliffords = PackedRotations(run.axes, PackedAngles(2 * run.turns)).picked(run.turns != 0)
        result = result.noting(angles.picked(flipped).tolist(), cliffords[::-1])
    return Merged(result, sources, run.turns, flipped, run.joined)


def merge_gates(circuit: PackedGates) -> Merged:
    """The merged form of a circuit, whose sources are its non-Clifford gates, last first."""
    run = new_pass(identity_tableau(circuit.qubits), circuit.angles.eighths, gates=circuit.table)
    rotations, sources = _kept_by(run, circuit.angles.picked(circuit.non_clifford()), add)
    (xs, zs), inputs = images_in(run.tableau, circuit.qubits), circuit.inputs
    form = RotationForm(circuit.qubits, rotations, xs[:inputs], zs[:inputs], zs[inputs:])
    return Merged(form, sources, run.turns, run.flipped != 0, run.joined)


def merge_with_inverse(a: RotationForm, b: RotationForm, total: AngleAdder) -> Merged:
    """What is left of ``b`` when the rotations of ``a`` are undone after it, and all are merged."""
    return merge_rotations(replace(b, rotations=a.rotations.inverse().followed_by(b.rotations)), total)
