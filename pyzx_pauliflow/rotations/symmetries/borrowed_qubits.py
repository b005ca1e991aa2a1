"""Doing without a qubit that the rotations only borrow, such as a dirty ancilla of a many-controlled NOT.

Say a string S commutes with every rotation, and a letter L that anticommutes with S passes through them all and comes
out as one string. Then their product is fixed, up to a Clifford, by what it does where S = +1, and there any rotation
may be multiplied by S. That clears the letters of a qubit that anticommute with L, and a second step clears L itself.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...gf2.bits import ones
from ...support.angles import QUARTER_TURNS
from ..form import RotationForm
from ..merging import merge_rotations
from ..paulis import Pauli, anticommute, hermitian, times
from .passing_strings import Passing, commuting_strings, controlled, in_reach, passing


def _commuting_with(letter: Passing, symmetry: Pauli, form: RotationForm) -> RotationForm:
    """An equal form whose rotations commute with the letter."""
    axes = ((hermitian(x, z), angle) for x, z, angle in form.rotations)
    rotations = [(times(axis, symmetry) if anticommute(axis, letter.string) else axis, angle) for axis, angle in axes]
    # What is missing is the letter times its image, controlled by the symmetry.
    x, z, turns = times(*letter)
    target = hermitian(x, z)
    rotations += [(symmetry, QUARTER_TURNS[(turns - target[2]) % 4]), *controlled(symmetry, target)]
    return merge_rotations(form.with_signed_rotations(rotations)).form


def without_a_borrowed_qubit(form: RotationForm, cap: int, among: int = -1) -> Iterator[RotationForm]:
    """Equal forms whose rotations each leave one more qubit alone, of those in the mask ``among``.

    No string may spread to more than ``cap`` terms on its way.
    """
    choices: dict[tuple[int, int], tuple[Pauli, tuple[int, int]]] = {}
    among &= form.support
    for symmetry in commuting_strings(form) if in_reach(form) and among else ():
        for bit in (1 << qubit for qubit in ones((symmetry[0] | symmetry[1]) & among)):
            own = symmetry[0] & bit, symmetry[1] & bit
            choices.setdefault((0, bit) if own[0] else (bit, 0), (symmetry, own))
    for letter in passing(form, choices, cap):
        symmetry, own = choices[letter.string[:2]]
        half = _commuting_with(letter, symmetry, form)
        for last in passing(half, [own], cap):
            yield _commuting_with(last, letter.string, half)
