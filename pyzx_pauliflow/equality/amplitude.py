"""One amplitude of a few rotations on a stabiliser state, at any width."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from fractions import Fraction

from ..gf2.bits import ones
from ..rotations.packed import Rotation
from ..support.angles import is_symbolic, to_fraction
from .stabiliser_state import StabiliserState

_MOST_WORK, _MOST_TERMS = 5_000_000, 2**15
_NEGLIGIBLE, _ROUNDING, _FINEST = 1e-14, 1e-9, 10**6


def phase_after(rotations: Sequence[Rotation], state: StabiliserState, qubits: list[int]) -> Fraction | None:
    """The phase of the amplitude with these qubits 1, after the phase gates. ``None`` if that is out of reach.

    The basis state is carried back through the gates, as a sum. The result is meant to be that of a Clifford times
    a root of unity, and is rounded to one where the angles allow.
    """
    bra, work, denominator = {sum(1 << qubit for qubit in qubits): 1 + 0j}, 0, 4
    for x, z, angle in rotations:
        if is_symbolic(angle) or (work := work + len(bra)) > _MOST_WORK or len(bra) > _MOST_TERMS:
            return None
        denominator, turn = math.lcm(denominator, angle.denominator), cmath.exp(1j * math.pi * angle)
        stay, move = (1 + turn) / 2, (1 - turn) / 2 * 1j ** ((x & z).bit_count() % 4)
        after = {key: stay * value for key, value in bra.items()}
        for key, value in bra.items():
            after[key ^ x] = after.get(key ^ x, 0) + (-move if ((key ^ x) & z).bit_count() & 1 else move) * value
        bra = {key: value for key, value in after.items() if abs(value) > _NEGLIGIBLE}
    phases = ((value, state.phase_at(ones(key))) for key, value in bra.items())
    amplitude = sum(value * cmath.exp(1j * math.pi * phase) for value, phase in phases if phase is not None)
    if abs(amplitude) < math.sqrt(_ROUNDING):
        return None
    found = cmath.phase(amplitude) / math.pi
    near = Fraction(round(found * denominator), denominator) if denominator <= _FINEST else None
    return (near if near is not None and abs(near - found) < _ROUNDING else to_fraction(found)) % 2
