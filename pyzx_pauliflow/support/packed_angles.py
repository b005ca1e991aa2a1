"""Many angles in arrays, so that compiled code can add the usual ones."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .angles import Angle, eighth_turns, negate

#: In place of the eighths of an angle that is no multiple of π/4. It is odd, as all non-Clifford eighths are.
OTHER = -1
#: A choice of entries, as numpy takes it.
Choice: TypeAlias = "slice | list[int] | NDArray[np.int64] | NDArray[np.bool_]"

_MULTIPLES = np.array([Fraction(k, 4) for k in range(8)], object)


def eighths_or_other(angle: Angle) -> int:
    """How ``PackedAngles.eighths`` has an angle."""
    eighths = eighth_turns(angle)
    return OTHER if eighths is None else eighths


class PackedAngles:
    """Angle i is ``eighths[i]`` times π/4, from 0 to 7. Where that is ``OTHER``, it is exactly ``others[i]``."""

    def __init__(self, eighths: NDArray[np.int64], others: NDArray[np.object_] | None = None) -> None:
        self.eighths = eighths
        self.others = np.empty(len(eighths), object) if others is None else others

    @classmethod
    def of(cls, angles: Sequence[Angle]) -> PackedAngles:
        """The angles, packed."""
        eighths = [OTHER if k is None else k for k in map(eighth_turns, angles)]
        return cls(np.array(eighths, np.int64), np.fromiter(angles, object, len(angles)))

    @classmethod
    def zeros(cls, count: int) -> PackedAngles:
        """So many angles of zero."""
        return cls(np.zeros(count, np.int64))

    def __len__(self) -> int:
        return len(self.eighths)

    def __getitem__(self, place: int) -> Angle:
        angle: Angle = self.others[place] if (k := self.eighths[place]) == OTHER else _MULTIPLES[k]
        return angle

    def __setitem__(self, place: int, angle: Angle) -> None:
        self.eighths[place] = eighths_or_other(angle)
        self.others[place] = angle

    def other_places(self) -> list[int]:
        """Where the angles are no multiples of π/4."""
        places: list[int] = (self.eighths == OTHER).nonzero()[0].tolist()
        return places

    def tolist(self) -> list[Angle]:
        """The angles, unpacked."""
        angles: list[Angle] = np.where(self.eighths == OTHER, self.others, _MULTIPLES[self.eighths]).tolist()
        return angles

    def copy(self) -> PackedAngles:
        """Angles that can be set without changing these."""
        return PackedAngles(self.eighths.copy(), self.others.copy())

    def picked(self, choice: Choice) -> PackedAngles:
        """A copy of some of the angles."""
        return PackedAngles(self.eighths[choice].copy(), self.others[choice].copy())

    def put(self, choice: Choice, angles: PackedAngles) -> None:
        """Set some of the angles."""
        self.eighths[choice], self.others[choice] = angles.eighths, angles.others

    def followed_by(self, more: PackedAngles) -> PackedAngles:
        """These angles and then some more."""
        return PackedAngles(np.concatenate([self.eighths, more.eighths]), np.concatenate([self.others, more.others]))

    def negated(self, where: NDArray[np.bool_] | bool = True) -> PackedAngles:
        """A copy with the opposite angles, wherever ``where`` is true."""
        is_other, others = self.eighths == OTHER, self.others.copy()
        for place in (is_other & where).nonzero()[0].tolist():
            others[place] = negate(others[place])
        return PackedAngles(np.where(~is_other & where, -self.eighths & 7, self.eighths), others)
