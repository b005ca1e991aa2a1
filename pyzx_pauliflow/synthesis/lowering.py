"""From a sequence to CNOT, CZ, H and S gates, choosing each gate's form so that few H and S are needed.

Each wire has a *frame*: the letters of the sequence that its physical Z and X currently are. A *leg* is one end of an
op, and gets an S, an H or both to bring its letter to physical Z, or to X for the target of a CNOT.
"""

from __future__ import annotations

from itertools import permutations
from typing import NamedTuple

import numpy as np

from ..circuits.gates import NO_QUBIT, Kind
from ..gf2.bits import Words
from ..rotations.kernels.tableau import CNOT, CZ, HAD, PHASE
from ..support.compiling.marks import by_reference, helper, inlined
from .sequence import X, Y, Z, unpack_op

#: The rows of a table of gates. The first three are as in ``PackedGates``, but a rotation has its number as its second.
KIND, QUBIT, SECOND, EIGHTHS = range(4)
#: The kind of a gate that stands for a rotation, whose sign is not known yet.
ROTATION = len(Kind)
MOST_GATES_PER_OP = 5
# An S often merges into a neighbouring phase gate, so it counts for less than an H.
_COST_OF_S, _COST_OF_H = 0.6, 1.0
#: Added to a letter to say that it belongs to a rotation.
_OF_ROTATION = 4


@inlined
def _turn(at_z: int, at_x: int, letter: int, as_target: int) -> tuple[bool, bool, int, int]:
    """Whether a leg needs an S, and then an H; and the frame after them."""
    needs_s, needs_h = letter == at_z ^ at_x, int(letter == at_z) == as_target
    if needs_s:
        at_x = letter
    return needs_s, needs_h, at_x if needs_h else at_z, at_z if needs_h else at_x


def _costs_of_legs() -> np.ndarray[tuple[int, ...], np.dtype[np.float64]]:
    """What a leg and the next one on its wire cost: by frame, letter, next letter, and whether it is a target."""
    alone, costs = np.zeros((4, 4, 4, 2)), np.zeros((4, 4, 4, 2 * _OF_ROTATION, 2))
    legs = [(*frame, letter, role) for frame in permutations((X, Z, Y), 2) for letter in (X, Z, Y) for role in (0, 1)]
    for leg in legs:
        needs_s, needs_h, _, _ = _turn(*leg)
        alone[leg] = needs_s * _COST_OF_S + needs_h * _COST_OF_H
    control, target = alone[..., 0], alone[..., 1]
    ahead = np.concatenate([0.7 * np.minimum(control, target) + 0.3 * control, control], axis=2)
    for leg in legs:
        costs[leg[:3]][:, leg[3]] = alone[leg] + ahead[_turn(*leg)[2:]]
    return costs


_COSTS = _costs_of_legs()


@by_reference
class Lowering(NamedTuple):
    """A sequence, with room for its gates."""

    ops: Words
    gates: Words
    frames: Words  # A row for each wire.
    following: Words  # For each op and leg, the next letter on that wire, or 0.
    upcoming: Words  # For each wire.


def new_lowering(ops: Words, qubits: int, spare: int) -> Lowering:
    """Room for the gates of a sequence, and for ``spare`` more."""
    gates = np.empty((4, MOST_GATES_PER_OP * len(ops) + spare), np.int64)
    frames, following = np.array([Z, X] * qubits, np.int64).reshape(-1, 2), np.empty((len(ops), 2), np.int64)
    return Lowering(np.ascontiguousarray(ops, np.int64), gates, frames, following, np.zeros(qubits, np.int64))


@inlined
def _write(gates: Words, count: int, kind: int, qubit: int, second: int) -> int:
    gates[KIND, count], gates[QUBIT, count], gates[SECOND, count] = kind, qubit, second
    gates[EIGHTHS, count] = 2 if kind == PHASE else 0
    return count + 1


@helper
def _write_leg(lowering: Lowering, count: int, wire: int, letter: int, as_target: int) -> int:
    frames = lowering.frames
    needs_s, needs_h, frames[wire, 0], frames[wire, 1] = _turn(frames[wire, 0], frames[wire, 1], letter, as_target)
    if needs_s:
        count = _write(lowering.gates, count, PHASE, wire, NO_QUBIT)
    return _write(lowering.gates, count, HAD, wire, NO_QUBIT) if needs_h else count


@helper
def _look_ahead(lowering: Lowering) -> bool:
    """Fill in ``following``. False if an op has no letter, or is not on two different wires of the form."""
    upcoming, following = lowering.upcoming, lowering.following
    for place in range(len(lowering.ops) - 1, -1, -1):
        a, p, b, q = unpack_op(lowering.ops[place])
        if p == 0 or a >= len(upcoming) or b < 0 or (q != 0 and (b >= len(upcoming) or a == b)):
            return False
        following[place, 0], upcoming[a] = upcoming[a], p if q else p + _OF_ROTATION
        if q:
            following[place, 1], upcoming[b] = upcoming[b], q
    return True


@helper
def _costs(lowering: Lowering, wire: int, letter: int, following: int) -> tuple[float, float]:
    """The cost of a leg as a control, and as a target."""
    at_z, at_x = lowering.frames[wire, 0], lowering.frames[wire, 1]
    return _COSTS[at_z, at_x, letter, following, 0], _COSTS[at_z, at_x, letter, following, 1]


@helper
def lower(lowering: Lowering) -> int:
    """Write the gates, last first, right up to signs and one-qubit Cliffords at the inputs.

    Returns how many there are, or −1 if the ops are no sequence.
    """
    if not _look_ahead(lowering):
        return -1
    count = 0
    for place in range(len(lowering.ops)):
        a, p, b, q = unpack_op(lowering.ops[place])
        kind = ROTATION
        if q:
            control_a, target_a = _costs(lowering, a, p, lowering.following[place, 0])
            control_b, target_b = _costs(lowering, b, q, lowering.following[place, 1])
            if target_a - control_a < target_b - control_b:
                a, p, b, q, control_b, target_b = b, q, a, p, control_a, target_a
            kind = CNOT if target_b <= control_b else CZ
        for leg in range(2 if q else 1):
            count = _write_leg(lowering, count, b if leg else a, q if leg else p, leg & int(kind == CNOT))
        count = _write(lowering.gates, count, kind, a, b)
    return count
