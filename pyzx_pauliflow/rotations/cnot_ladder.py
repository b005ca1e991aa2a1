"""The plain circuit for a rotation."""

from __future__ import annotations

from itertools import pairwise

from ..circuits.gates import Gate, cnot, hadamard, phase
from ..gf2.bits import ones
from ..support.angles import HALF, negate
from .packed import Rotation


def ladder(rotation: Rotation) -> list[Gate]:
    """A CNOT ladder there and back, which is exactly the phase gate exp(iπθ(1 − P)/2)."""
    x, z, angle = rotation
    if not (support := list(ones(x | z))):
        return []
    there = [*map(hadamard, ones(x)), *(cnot(a, b) for a, b in pairwise(sorted(support)))]
    ys = list(ones(x & z))
    before, after = [phase(qubit, negate(HALF)) for qubit in ys], [phase(qubit, HALF) for qubit in ys]
    return [*before, *there, phase(max(support), angle), *reversed(there), *after]
