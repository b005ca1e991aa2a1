"""Undoing one form after another when commuting rotations have been exchanged for others with the same product.

The two lists meet in a *middle* of commuting rotations, which takes in more from either side. When it can take no
more, it is rewritten on as few independent strings as its product needs, which may be none.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import starmap

from ...support.angles import Angle, negate, quarter_turns
from ..commutation import clash_masks
from ..form import RotationForm, Signed, rotation_about, sign_phases
from ..merging import AngleAdder
from ..packed import Rotation
from ..paulis import Frame, Pauli, Tableau, anticommute, hermitian
from ..t_count.commuting_blocks import Block, is_t_like

#: How far into a list the next rotation is looked for, and how long a list may be.
_SCAN, _LONGEST = 2048, 50_000


class _Queue:
    """One side's rotations, from the middle outwards."""

    def __init__(self, rotations: Sequence[Rotation], qubits: int) -> None:
        self._rotations, self._left = rotations, list(range(len(rotations)))
        self._blockers = [mask & (1 << i) - 1 for i, mask in enumerate(clash_masks(rotations, qubits))]
        self._waiting = (1 << len(rotations)) - 1

    def front(self) -> dict[int, Rotation]:
        return {i: self._rotations[i] for i in self._left[:_SCAN] if not self._blockers[i] & self._waiting}

    def drop(self, taken: dict[int, Rotation]) -> None:
        self._left[:_SCAN] = [i for i in self._left[:_SCAN] if i not in taken]
        self._waiting &= ~sum(1 << i for i in taken)

    def rest(self) -> list[Rotation]:
        return [self._rotations[i] for i in self._left]


def _commuting(candidates: dict[int, Rotation], basis: Sequence[Pauli]) -> dict[int, Rotation]:
    return {i: r for i, r in candidates.items() if not any(anticommute((r.x, r.z, 0), other) for other in basis)}


class _Middle:
    """Commuting rotations, and a Clifford that has moved on from them through the second side."""

    def __init__(self, qubits: int, total: AngleAdder) -> None:
        self._qubits, self._total = qubits, total
        self._angles: dict[tuple[int, int], Angle] = {}
        self.clifford = Tableau(qubits)
        #: For the history of the result, in the order in which they arose.
        self.phases: list[Angle] = []
        self.cliffords: list[Rotation] = []

    def rotations(self) -> list[Rotation]:
        return [Rotation(x, z, angle) for (x, z), angle in self._angles.items()]

    def moved(self, rotation: Rotation) -> Signed:
        """A rotation of the second side, once the Clifford has passed it."""
        return self.clifford.image(hermitian(rotation.x, rotation.z)), rotation.angle

    def take(self, rotations: Sequence[Signed]) -> None:
        frame, tableau = Frame(self._qubits), self.clifford
        self.phases += sign_phases(rotations)
        for x, z, angle in starmap(rotation_about, rotations):
            if (x, z) in self._angles:
                angle = self._total(self._angles.pop((x, z)), angle)
            if (turns := quarter_turns(angle)) is None:
                self._angles[x, z] = angle
            elif turns:
                frame.rotate(hermitian(x, z), turns)
                self.cliffords.append(Rotation(x, z, angle))
        tableau.xs, tableau.zs = list(map(frame.image, tableau.xs)), list(map(frame.image, tableau.zs))

    def narrow(self) -> bool:
        block = Block(list(filter(is_t_like, self.rotations())), self._qubits)
        if (columns := block.narrowed()) is None:
            return False
        for x, z, _ in block.rotations:
            del self._angles[x, z]
        cliffords, rotations = block.replaced(columns)
        self.phases += sign_phases(block.signed())
        self.take(cliffords + rotations)
        return True


def _inverse(rotations: list[Rotation]) -> list[Rotation]:
    return [Rotation(x, z, negate(angle)) for x, z, angle in reversed(rotations)]


def _signed(rotations: Iterable[Rotation]) -> list[Signed]:
    return [(hermitian(x, z), angle) for x, z, angle in rotations]


def cancel_commuting_blocks(a: RotationForm, b: RotationForm, total: AngleAdder) -> RotationForm:
    """What is left of ``b`` when the rotations of ``a`` are undone after it."""
    if max(len(a.rotations), len(b.rotations)) > _LONGEST:
        return replace(b, rotations=a.rotations.inverse().followed_by(b.rotations))
    qubits, middle = a.qubits, _Middle(a.qubits, total)
    own, other = _Queue(list(a.rotations), qubits), _Queue(list(b.rotations), qubits)
    while True:
        moved = {i: middle.moved(rotation) for i, rotation in other.front().items()}
        fronts = own.front(), {i: rotation_about(*rotation) for i, rotation in moved.items()}
        held = Block(middle.rotations(), qubits).basis
        fitting = [_commuting(front, held) for front in fronts]
        # A rotation that clashes with the other side's front may belong to a later block.
        facing = (Block(list(front.values()), qubits).basis for front in reversed(fronts))
        taken = list(map(_commuting, fitting, facing))
        if not any(taken):
            if middle.narrow():
                continue
            if not any(fitting):
                break
            taken = [fitting[0], {}] if fitting[0] else fitting
        own.drop(taken[0])
        other.drop(taken[1])
        middle.take([*_signed(_inverse(list(taken[0].values()))), *(moved[i] for i in taken[1])])
    left = [*_signed(_inverse(own.rest()) + middle.rotations()), *map(middle.moved, other.rest())]
    return (
        b.with_signed_rotations(left).conjugating(middle.clifford.image).noting(middle.phases, middle.cliffords[::-1])
    )
