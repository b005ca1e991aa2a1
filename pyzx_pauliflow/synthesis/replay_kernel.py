"""The compiled loop of the replay. It follows gates with their signs, checks each rotation, and adds up phase gates.

Nothing here comes from the search's kernels.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..gf2.bits import Words
from ..rotations.form import RotationForm
from ..rotations.kernels.rows import EVERY_EXTRACTION, WORK_PER_CALL, same_string
from ..rotations.kernels.tableau import CNOT, CZ, PHASE, identity_tableau, is_negative, prepend_gate, z_row
from ..support.angles import is_symbolic
from ..support.compiling.marks import by_reference, count_ones, helper
from ..support.compiling.optional import OptionalKernel
from ..support.packed_angles import OTHER
from .lowering import EIGHTHS, KIND, QUBIT, ROTATION, SECOND, Lowering, lower, new_lowering

#: The entries of a replay's state: how many gates there are, once the ops are lowered, and how many have been followed.
COUNT, DONE, WORK = range(3)
#: What the kernel returns.
PAUSED, FINISHED, FAULT = range(3)
_NOT_LOWERED = _NONE = -1
#: No one-qubit Clifford takes more gates.
_LONGEST_WORD = 4


@by_reference
class Replay(NamedTuple):
    """A replay of some ops against the rotations of a form.

    A *group* is some phase gates on one wire that only controls separate. It is named after the place of the one
    that is met first, and their sum goes to the one that is met last.
    """

    lowering: Lowering
    tableau: Words
    strings: Words  # This and the next three have an entry for each rotation.
    eighths: Words
    symbolic: Words  # 1 for an angle that keeps a gate to itself.
    flipped: Words  # 1 if the wire holds the string with sign −.
    groups: Words  # The group that the rotation is in.
    waiting: Words  # The rotations that are still to come, as a linked list. The entry at the end has the first.
    open_group: Words  # For each wire, the group that a further phase gate would join.
    end_of: Words  # For each group, the place of its sum.
    busy: Words  # Room to list the words in which a string is not zero.
    state: Words


def new_replay(form: RotationForm, ops: Words) -> Replay:
    """A replay at its start."""
    strings, angles = form.rotations.strings, form.rotations.angles
    symbolic, flipped, groups = np.zeros((3, len(strings)), np.int64)
    for number in angles.other_places():
        symbolic[number] = is_symbolic(angles.others[number])
    lowering = new_lowering(ops, form.qubits, _LONGEST_WORD * form.qubits)
    waiting = np.arange(1, len(strings) + 2, dtype=np.int64)
    waiting[-1] = 0
    return Replay(
        lowering,
        identity_tableau(form.qubits),
        strings,
        angles.eighths,
        symbolic,
        flipped,
        groups,
        waiting,
        np.full(form.qubits, _NONE, np.int64),
        np.empty(lowering.gates.shape[1], np.int64),
        np.empty(strings.shape[1], np.int64),
        np.array([_NOT_LOWERED, 0, 0], np.int64),
    )


@helper
def _may_come_next(replay: Replay, number: int) -> bool:
    """Whether a rotation is still waiting, and commutes with all that wait before it. If so, it waits no longer."""
    strings, waiting, half, busy = replay.strings, replay.waiting, replay.strings.shape[1] >> 1, 0
    for word in range(half):
        if strings[number, word] | strings[number, half + word]:
            replay.busy[busy], busy = word, busy + 1
    before = len(strings)
    while waiting[before] < number:
        before, odd = waiting[before], 0
        for k in range(busy):
            x, z = replay.busy[k], half + replay.busy[k]
            odd ^= strings[number, x] & strings[before, z] ^ strings[number, z] & strings[before, x]
        if count_ones(odd) & 1:
            return False
        replay.state[WORK] += busy
    if waiting[before] != number:
        return False
    waiting[before] = waiting[number]
    return True


@helper
def _join_group(replay: Replay, place: int) -> int:
    """Move the sum of the wire's group to the phase gate at this place. Returns the group."""
    gates = replay.lowering.gates
    group = replay.open_group[gates[QUBIT, place]]
    if group == _NONE:
        group = replay.open_group[gates[QUBIT, place]] = place
    else:
        gates[EIGHTHS, place] = gates[EIGHTHS, place] + gates[EIGHTHS, replay.end_of[group]] & 7
        gates[EIGHTHS, replay.end_of[group]] = 0
    replay.end_of[group] = place
    return int(group)


@helper
def _place_rotation(replay: Replay, place: int) -> bool:
    """Make the rotation at this place a phase gate, with any angle but a multiple of π/4 left out. False on a fault."""
    gates = replay.lowering.gates
    axis, number = z_row(replay.tableau, gates[QUBIT, place]), gates[SECOND, place]
    if number >= len(replay.strings) or not same_string(replay.strings, number, replay.tableau, axis):
        return False
    flipped, eighths = is_negative(replay.tableau, axis), replay.eighths[number]
    gates[KIND, place], gates[SECOND, place], replay.flipped[number] = PHASE, _NONE, flipped
    gates[EIGHTHS, place] = 0 if eighths == OTHER else (-eighths if flipped else eighths) & 7
    if replay.symbolic[number]:
        replay.groups[number] = replay.end_of[place] = place
    else:
        replay.groups[number] = _join_group(replay, place)
    return _may_come_next(replay, number)


@OptionalKernel.timed_by(EVERY_EXTRACTION)
def follow_gates(replay: Replay) -> int:
    """Lower the ops if that is still to do, and follow some more of the gates."""
    gates, state = replay.lowering.gates, replay.state
    if state[COUNT] == _NOT_LOWERED:
        state[COUNT] = lower(replay.lowering)
    state[WORK] = 0
    for place in range(state[DONE], state[COUNT]):
        if state[WORK] > WORK_PER_CALL:
            return PAUSED
        state[DONE], state[WORK] = place + 1, state[WORK] + 4 * replay.tableau.shape[1]
        kind, qubit, second = gates[KIND, place], gates[QUBIT, place], gates[SECOND, place]
        if kind == ROTATION:
            if not _place_rotation(replay, place):
                return FAULT
            continue
        prepend_gate(replay.tableau, kind, qubit, second, gates[EIGHTHS, place] >> 1)
        if kind == PHASE:
            _join_group(replay, place)
        elif kind == CNOT:
            replay.open_group[second] = _NONE
        elif kind != CZ:
            replay.open_group[qubit] = _NONE
    count = len(replay.strings)
    return FINISHED if state[COUNT] >= 0 and replay.waiting[count] == count else FAULT
