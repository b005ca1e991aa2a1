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
from .kernels.tableau import images_in
from .packed import PackedRotations, pack_strings, unpack_strings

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


def merge_rotations(form: RotationForm, total: AngleAdder = add) -> Merged:
    """Add up rotations about one string that have nothing anticommuting between them.

    A sum that is Clifford moves through the earlier rotations into the tableau.
    """
    # The Clifford's own strings go last, as rotations by zero, to be conjugated like the others.
    count, inputs, images = len(form.rotations), form.inputs, form.x_images + form.z_images + form.stabilisers
    steps = form.rotations.followed_by(
        PackedRotations(pack_strings(images, form.qubits), PackedAngles.zeros(len(images)))
    )
    # A rotation about the identity is a global phase.
    run = new_pass(form.qubits, steps.angles.eighths * steps.strings.any(axis=1), given=steps.strings)
    rotations, sources = _kept_by(run, steps.angles, total)
    if run.state[ANY_TURNS]:
        moved = zip(images, unpack_strings(run.axes[count:]), run.flipped[count:].tolist())
        images = [
            (x, z, (k - (old_x & old_z).bit_count() + (x & z).bit_count() + 2 * flipped) & 3)
            for (old_x, old_z, k), (x, z), flipped in moved
        ]
    result = RotationForm(
        form.qubits, rotations, images[:inputs], images[inputs : 2 * inputs], images[2 * inputs :], form.history
    )
    flipped = run.flipped[:count] != 0
    if form.history is not None:
        cliffords = PackedRotations(run.axes, PackedAngles(2 * run.turns)).picked(run.turns != 0)
        result = result.noting(form.rotations.angles.picked(flipped).tolist(), cliffords[::-1])
    return Merged(result, sources, run.turns[:count], flipped, run.joined[:count])


def merge_gates(circuit: PackedGates) -> Merged:
    """The merged form of a circuit, whose sources are its non-Clifford gates, last first."""
    run = new_pass(circuit.qubits, circuit.angles.eighths, gates=circuit.table)
    rotations, sources = _kept_by(run, circuit.angles.picked(circuit.non_clifford()), add)
    (xs, zs), inputs = images_in(run.tableau, circuit.qubits), circuit.inputs
    form = RotationForm(circuit.qubits, rotations, xs[:inputs], zs[:inputs], zs[inputs:])
    return Merged(form, sources, run.turns, run.flipped != 0, run.joined)


def merge_with_inverse(a: RotationForm, b: RotationForm, total: AngleAdder) -> Merged:
    """What is left of ``b`` when the rotations of ``a`` are undone after it, and all are merged."""
    return merge_rotations(replace(b, rotations=a.rotations.inverse().followed_by(b.rotations)), total)
