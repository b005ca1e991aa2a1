"""The form that every map passes through: a Clifford isometry, then Pauli rotations."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ..support.angles import Angle, negate
from .paulis import Pauli, is_negative


class Rotation(NamedTuple):
    """exp(−iπ·angle·P/2), where P is the string with these X and Z bits and sign +."""

    x: int
    z: int
    angle: Angle


def rotation_about(axis: Pauli, angle: Angle) -> Rotation:
    """The rotation about a signed string."""
    return Rotation(axis[0], axis[1], negate(angle) if is_negative(axis) else angle)


@dataclass(frozen=True)
class RotationForm:
    """The map ``rotations[0] · rotations[1] ⋯ V``, so the rotation applied last comes first.

    V sends X and Z on input k to ``x_images[k]`` and ``z_images[k]``. Its range is fixed by ``stabilisers``,
    one for each output beyond the number of inputs.
    """

    qubits: int
    rotations: list[Rotation]
    x_images: list[Pauli]
    z_images: list[Pauli]
    stabilisers: list[Pauli]

    @property
    def inputs(self) -> int:
        """The number of input qubits."""
        return len(self.x_images)
