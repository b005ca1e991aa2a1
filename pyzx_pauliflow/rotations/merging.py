"""Merging rotations about the same string. This is what lowers the T-count."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ..support.angles import Angle, add, negate, quarter_turns
from .commutation import CommutationIndex
from .form import Rotation, RotationForm, rotation_about
from .paulis import Tableau, hermitian, is_negative


class Merged(NamedTuple):
    """A merged form, and what became of the rotations it was made from, by their index.

    Rotation i of ``form`` stands where rotation ``sources[i]`` stood, and a Clifford of ``turned[j]`` quarter
    turns where rotation j stood; the others left nothing. Those in ``flipped`` had their string negated by
    such Cliffords, and their turns are about the negated string.
    """

    form: RotationForm
    sources: list[int]
    turned: dict[int, int]
    flipped: set[int]


def merge_rotations(form: RotationForm, total: Callable[[Angle, Angle], Angle] = add) -> Merged:
    """Add up rotations about one string that have nothing anticommuting between them.

    A sum that is Clifford moves through the earlier rotations into the tableau. One pass finds every merge:
    a rotation that vanishes commutes with all that were passed since it, so it had blocked none of them.
    """
    kept: list[Rotation | None] = []
    turned: dict[int, int] = {}
    sources, flipped = [], set()
    index = CommutationIndex(form.qubits)
    about: dict[tuple[int, int], list[tuple[int, Angle]]] = {}
    frame = Tableau(form.qubits)
    for source, rotation in enumerate(form.rotations):
        given = axis = hermitian(rotation.x, rotation.z)
        if turned:
            axis = frame.image(given)
            rotation = rotation_about(axis, rotation.angle)
            if is_negative(axis):
                flipped.add(source)
        x, z, angle = rotation
        if not x | z:
            continue
        same = about.setdefault((x, z), [])
        turns = quarter_turns(angle)
        if turns is None and same and not index.anticommutes(x, z, same[-1][0] + 1, len(kept)):
            number, other = same.pop()
            angle = total(other, angle)
            if (turns := quarter_turns(angle)) is None:
                kept[number] = Rotation(x, z, angle)
                same.append((number, angle))
                continue
            kept[number] = None
            index.remove(number)
        if turns is None:
            same.append((len(kept), angle))
            kept.append(rotation)
            sources.append(source)
            index.append(x, z)
        elif turns:
            frame.rotate(given, -turns if source in flipped else turns)
            turned[source] = turns
    images = (list(map(frame.image, rows)) for rows in (form.x_images, form.z_images, form.stabilisers))
    return Merged(
        RotationForm(form.qubits, [rotation for rotation in kept if rotation], *images),
        [source for source, rotation in zip(sources, kept) if rotation],
        turned,
        flipped,
    )


def inverse_rotations(rotations: list[Rotation]) -> list[Rotation]:
    """The rotations that undo the given ones."""
    return [Rotation(x, z, negate(angle)) for x, z, angle in reversed(rotations)]
