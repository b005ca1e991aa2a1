"""The form that every map passes through: a Clifford isometry, then Pauli rotations."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ..gf2.bits import unpack
from ..support.angles import Angle, negate
from .packed import PackedRotations, Rotation, words_for
from .paulis import Pauli, is_negative


def rotation_about(axis: Pauli, angle: Angle) -> Rotation:
    """The rotation about a signed string."""
    return Rotation(axis[0], axis[1], negate(angle) if is_negative(axis) else angle)


#: A signed string and an angle.
Signed = tuple[Pauli, Angle]


def sign_phases(rotations: Iterable[Signed]) -> Iterable[Angle]:
    """What :func:`rotation_about` takes out of some phase gates: the one about −P is e^(iπθ) times that by −θ."""
    return (angle for axis, angle in rotations if is_negative(axis))


class History(NamedTuple):
    """What it takes to keep a form's global phase, with each rotation read as the phase gate exp(iπθ(1 − P)/2).

    The Clifford is exactly e^(iπ·Σ phases) · ``cliffords`` · the Clifford that it was at first.
    """

    phases: tuple[Angle, ...] = ()
    cliffords: tuple[Rotation, ...] = ()


@dataclass(frozen=True)
class RotationForm:
    """The map ``rotations[0] · rotations[1] ⋯ V``, so the rotation applied last comes first.

    V sends X and Z on input k to ``x_images[k]`` and ``z_images[k]``. Its range is fixed by ``stabilisers``,
    one for each output beyond the number of inputs.
    """

    qubits: int
    rotations: PackedRotations
    x_images: list[Pauli]
    z_images: list[Pauli]
    stabilisers: list[Pauli]
    history: History | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        if self.rotations.strings.shape[1] != 2 * words_for(self.qubits):  # Compiled code checks no index.
            raise ValueError(f"the rotations were not packed for {self.qubits} qubits")

    @classmethod
    def of(
        cls,
        qubits: int,
        rotations: Iterable[Rotation],
        x_images: list[Pauli],
        z_images: list[Pauli],
        stabilisers: list[Pauli],
    ) -> RotationForm:
        """A form from rotations that are not packed yet."""
        return cls(qubits, PackedRotations.of(rotations, qubits), x_images, z_images, stabilisers)

    def with_rotations(self, rotations: Iterable[Rotation]) -> RotationForm:
        """The form with other rotations."""
        return replace(self, rotations=PackedRotations.of(rotations, self.qubits))

    def noting(self, phases: Iterable[Angle] = (), cliffords: Sequence[Rotation] = ()) -> RotationForm:
        """The form with more history, if it keeps one. The ``cliffords`` have just moved into its Clifford."""
        if (old := self.history) is None:
            return self
        return replace(self, history=History((*old.phases, *phases), (*cliffords, *old.cliffords)))

    def with_signed_rotations(self, rotations: Sequence[Signed]) -> RotationForm:
        """The form with other rotations, whose strings have signs. Its history notes the phases of those."""
        return self.with_rotations(rotation_about(*r) for r in rotations).noting(sign_phases(rotations))

    def conjugating(self, image: Callable[[Pauli], Pauli]) -> RotationForm:
        """The form with a further Clifford after its own, given by its action on strings."""
        x, z, fixed = (list(map(image, rows)) for rows in (self.x_images, self.z_images, self.stabilisers))
        return replace(self, x_images=x, z_images=z, stabilisers=fixed)

    @property
    def support(self) -> int:
        """A mask of the qubits that some rotation acts on."""
        return unpack(np.bitwise_or.reduce(self.rotations.supports(), keepdims=True))[0]

    @property
    def inputs(self) -> int:
        """The number of input qubits."""
        return len(self.x_images)
