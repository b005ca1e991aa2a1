"""The pass that merges rotations.

It takes *steps*, last applied first: gates, or rotations about given strings. Clifford gates go into a tableau. Each
other step is a *source*, whose axis is the tableau's image of its string. A source is kept unless it adds up with one
that is kept already. One pass finds every merge: a rotation that vanishes commutes with all that were passed since
it, so it had blocked none of them.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...gf2.bits import Words
from ...support.compiling.marks import by_reference, count_ones, helper, lowest_one
from ...support.compiling.optional import OptionalKernel
from ...support.packed_angles import OTHER
from .clashes import ClashIndex, add_string, bit_of, clashes_in, clashing_letter, new_index
from .rows import EVERY_EXTRACTION, FREE, WORK_PER_CALL, anticommute, list_ones, slot_of, y_count
from .tableau import PHASE, is_negative, multiply_out, prepend_gate, turn, z_row

#: The entries of a pass's state. With ``PARTNER`` set, it waits for the eighths of a ``SUM`` that it cannot work out.
#: ``ANY_TURNS`` is 1 once a source has left a Clifford in the tableau, and ``WORK`` is what this call has done.
STEP, SOURCE, PARTNER, SUM, ANY_TURNS, WORK = range(6)
NOBODY, _UNKNOWN = -1, -2
#: Testing so many strings one by one is no slower than asking the index.
_FEW = 4


@by_reference
class MergePass(NamedTuple):
    """A pass over ``gates``, as in ``PackedGates``, or else over the ``given`` strings. A step has its ``eighths``.

    The arrays from ``axes`` to ``earlier`` have an entry for each source.
    """

    gates: Words
    given: Words
    eighths: Words
    axes: Words
    flipped: Words  # 1 if the axis came with sign −.
    kept: Words  # The eighths of the rotation that stands here, which may be OTHER, or 0 if none does.
    turns: Words  # The quarter turns that moved into the tableau here.
    joined: Words  # The source that this one was added to, or NOBODY.
    earlier: Words  # The kept source before this one that has the same axis, or FREE.
    slots: Words  # A hash table with the last kept source for each axis.
    present: Words  # For each block of 64 sources, a bit for those that are kept.
    indexed: Words  # For each block, 1 if its axes are in ``clashes``.
    clashes: ClashIndex
    tableau: Words
    letters: Words  # The set bits of the step's own string.
    state: Words


def new_pass(tableau: Words, eighths: Words, *, gates: Words | None = None, given: Words | None = None) -> MergePass:
    """A pass at its start, which will change the tableau."""
    words = tableau.shape[1] - 1
    sources = int(np.count_nonzero(eighths & 1)) if given is None else len(given)
    flipped, kept, turns, joined, earlier = np.zeros((5, sources), np.int64)
    joined.fill(NOBODY)
    present, indexed = np.zeros((2, sources // 64 + 1), np.int64)
    return MergePass(
        np.empty((3, 0), np.int64) if gates is None else gates,
        np.empty((0, words), np.int64) if given is None else given,
        eighths,
        np.zeros((sources, words), np.int64) if given is None else given.copy(),
        flipped,
        kept,
        turns,
        joined,
        earlier,
        np.full(2 << sources.bit_length(), FREE, np.int64),
        present,
        indexed,
        new_index(sources, words),
        tableau,
        np.empty(64 * words, np.int64),
        np.array([0, 0, NOBODY, _UNKNOWN, 0, 0], np.int64),
    )


@helper
def _find_axis(run: MergePass, step: int, source: int) -> int:
    """Put a source's axis in ``axes``, and with its sign in the tableau's spare row. Returns its string's weight."""
    tableau, spare, weight, power = run.tableau, len(run.tableau) - 1, 1, 0
    if len(run.given):
        weight, power = list_ones(run.given, step, run.letters), y_count(run.given, step)
    else:
        run.letters[0] = z_row(tableau, run.gates[1, step])
    multiply_out(tableau, run.letters, weight, power)
    for word in range(run.axes.shape[1]):
        run.axes[source, word] = tableau[spare, word]
    run.flipped[source] = is_negative(tableau, spare)
    run.state[WORK] += weight * tableau.shape[1]
    return weight


@helper
def _is_blocked(run: MergePass, partner: int, source: int) -> bool:
    """Whether any source that is kept after the partner anticommutes with this one.

    A few are looked at one by one. A whole block with more goes into the index, when that is first needed.
    """
    weight = 0
    for block in range(source >> 6, (partner >> 6) - 1, -1):
        among = run.present[block] & -2 * bit_of(partner) if block == partner >> 6 else run.present[block]
        run.state[WORK] += 1 + weight
        if among and block < source >> 6 and count_ones(among) > _FEW:
            if not run.indexed[block]:
                run.indexed[block], weight = 1, 0
                for other in range(64 * block, 64 * block + 64):
                    add_string(run.clashes, other, list_ones(run.axes, other, run.clashes.letters))
            weight = weight or list_ones(run.axes, source, run.clashes.letters)
            if clashes_in(run.clashes, block, weight) & among:
                return True
            continue
        while among:
            if anticommute(run.axes, source, run.axes, 64 * block + lowest_one(among)):
                return True
            among &= among - 1
            run.state[WORK] += run.axes.shape[1]
    return False


@helper
def _keep_or_join(run: MergePass, source: int, eighths: int) -> int:
    """Take a non-Clifford source. Returns the eighths of the Clifford left over, or ``_UNKNOWN`` to ask for a sum."""
    slot = slot_of(run.axes, source, run.slots, len(run.slots))
    partner = run.slots[slot]
    if partner != FREE and run.kept[partner] == 0:
        partner = FREE  # It only holds the slot.
    if partner == FREE or _is_blocked(run, partner, source):
        run.kept[source], run.earlier[source], run.slots[slot] = eighths, partner, source
        run.present[source >> 6] |= bit_of(source)
        return 0
    total = eighths + run.kept[partner] & 7
    if eighths == OTHER or run.kept[partner] == OTHER:
        total, run.state[SUM] = run.state[SUM], _UNKNOWN
        if total == _UNKNOWN:
            run.state[PARTNER] = partner
            return _UNKNOWN
    run.joined[source] = partner
    if total & 1:
        run.kept[partner] = total
        return 0
    run.kept[partner] = 0
    run.present[partner >> 6] ^= bit_of(partner)
    if run.earlier[partner] != FREE:
        run.slots[slot] = run.earlier[partner]
    return int(total)


@helper
def _turn_about(run: MergePass, source: int, eighths: int, weight: int) -> None:
    """Move a Clifford rotation into the tableau, once :func:`_find_axis` has looked at its source."""
    run.turns[source], run.state[ANY_TURNS] = eighths >> 1, 1
    turns = (-eighths if run.flipped[source] else eighths) >> 1 & 3
    for k in range(weight):
        turn(run.tableau, clashing_letter(run.letters[k], len(run.letters)), len(run.tableau) - 1, turns)


@OptionalKernel.timed_by(EVERY_EXTRACTION)
def merge(run: MergePass) -> int:
    """Take some more steps. True once all are taken."""
    state, tableau = run.state, run.tableau
    state[WORK], state[PARTNER] = 0, NOBODY
    for step in range(state[STEP], len(run.eighths)):
        state[STEP], source, eighths = step, state[SOURCE], run.eighths[step]
        if state[WORK] > WORK_PER_CALL:
            return 0
        state[WORK] += 4 * tableau.shape[1]
        if len(run.given) == 0 and (run.gates[0, step] != PHASE or eighths & 1 == 0):
            prepend_gate(tableau, run.gates[0, step], run.gates[1, step], run.gates[2, step], eighths >> 1)
            continue
        # Until some Clifford has moved into the tableau, a given string is its own axis.
        weight = _find_axis(run, step, source) if len(run.given) == 0 or state[ANY_TURNS] else 0
        if run.flipped[source] and eighths != OTHER:
            eighths = -eighths & 7
        if eighths & 1:
            eighths = _keep_or_join(run, source, eighths)
        if eighths == _UNKNOWN:
            return 0
        if eighths:
            _turn_about(run, source, eighths, weight or _find_axis(run, step, source))
        state[SOURCE] = source + 1
    return 1
