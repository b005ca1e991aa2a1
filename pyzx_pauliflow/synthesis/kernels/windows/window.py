"""A window: a convex piece of a sequence, and how one is grown from a random op."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ....gf2.bits import Words
from ....support.compiling.marks import by_reference, helper, inlined
from ...sequence import UNCHANGED
from ..all_to_all.workspace import zeros
from ..pauli_letters import WORD, legs, without_lowest
from ..random_numbers import random_unit

MOST_QUBITS = 16
MOST_GATES = 110
MOST_ROTATIONS = 2 * WORD
#: Room for a window's ops after resynthesis.
CAPACITY = MOST_ROTATIONS + 2 * MOST_GATES
#: How far along the sequence a window looks, and a rotation slides.
SCAN = 600
OUTSIDE = -1
#: Entries of ``Window.sizes``.
TAKEN, NEAR, FAR, QUBITS, GATES, FOUND, DRAFT, _SIZES = range(8)


class Site(NamedTuple):
    """Where a window lies: among ``ops[low:high]``, which were scanned in the direction of ``step``.

    Resynthesis goes along the sequence, and leaves one-qubit Cliffords over at the far end. If ``inverted``, it
    goes against the sequence.
    """

    ops: Words
    length: int
    low: int
    high: int
    step: int
    inverted: bool


class Limits(NamedTuple):
    """The most that a window may hold."""

    qubits: int
    gates: int
    rotations: int


@by_reference
class Window(NamedTuple):
    """The memory of a window search, apart from that of resynthesis."""

    taken: Words  # The ops of the window, and those scanned that go on the near and the far side of it.
    near: Words
    far: Words
    sizes: Words
    qubits: Words  # The window's qubits, and for each qubit of the circuit its place among them.
    place: Words
    taken_letters: Words  # For each qubit, a bit for each letter that taken or far ops have there.
    far_letters: Words
    rotations: Words  # The form's number for each rotation of the window.
    found: Words  # The ops after resynthesis, on the window's own numbers.
    left_over: Words  # For each place, the letters that resynthesis leaves X and Z as.
    draft: Words  # The found ops on the circuit's numbers, between the two sides.
    change: Words  # How the last window relabels each qubit's later ops, and how all windows so far have.
    labels: Words
    string: Words
    dice: Words


def new_window(qubits: int, dice: Words) -> Window:
    """The memory to search a sequence on this many qubits."""
    return Window(
        taken=zeros(SCAN),
        near=zeros(SCAN),
        far=zeros(SCAN),
        sizes=zeros(_SIZES),
        qubits=zeros(MOST_QUBITS),
        place=np.full(qubits, OUTSIDE, np.int64),
        taken_letters=zeros(qubits),
        far_letters=zeros(qubits),
        rotations=zeros(MOST_ROTATIONS),
        found=zeros(CAPACITY),
        left_over=zeros(MOST_QUBITS, 2),
        draft=zeros(SCAN + CAPACITY),
        change=np.full(qubits, UNCHANGED, np.int64),
        labels=np.full(qubits, UNCHANGED, np.int64),
        string=zeros(qubits),
        dice=dice,
    )


@inlined
def _append(items: Words, sizes: Words, which: int, item: int) -> None:
    items[sizes[which]] = item
    sizes[which] += 1


@inlined
def _commutes(letters: Words, a: int, p: int, b: int, q: int) -> bool:
    """Whether an op commutes with some ops, given their letters: it does if they have no others on its qubits."""
    return not (letters[a] & ~(1 << p) or letters[b] & ~(1 << q))


@inlined
def _becomes_blocked(letters: int, letter: int) -> bool:
    """Whether a qubit has had exactly one letter, and now gets another. No op can pass two."""
    has_one = letters != 0 and without_lowest(letters) == 0
    return has_one and letters != 1 << letter


@helper
def grow(window: Window, ops: Words, length: int, start: int, step: int, most: Limits) -> int:
    """Sort the ops from ``start`` on into the window and its two sides. Returns where the scan stopped.

    An op that does not commute with those on the far side joins them, and so does one that stays out of the window
    but does not commute with it. Each qubit joins through a gate with one that is in already.
    """
    sizes, place, taken, far = window.sizes, window.place, window.taken_letters, window.far_letters
    for which in range(_SIZES):
        sizes[which] = 0
    eagerness, blocked, position = random_unit(window.dice), 0, start
    while 0 <= position < length and abs(position - start) < SCAN:
        op = ops[position]
        position += step
        a, p, b, q = legs(op)
        passes_far, passes_window = _commutes(far, a, p, b, q), _commutes(taken, a, p, b, q)
        new_legs = (place[a] == OUTSIDE) + (place[b] == OUTSIDE)
        wanted = new_legs == 0 or sizes[TAKEN] == 0
        if new_legs == 1 and passes_far and sizes[QUBITS] < most.qubits:
            wanted = not passes_window or random_unit(window.dice) < eagerness
        if passes_far and wanted:
            for qubit in (a, b):
                if place[qubit] == OUTSIDE:
                    place[qubit] = sizes[QUBITS]
                    _append(window.qubits, sizes, QUBITS, qubit)
            taken[a] |= 1 << p
            taken[b] |= 1 << q
            _append(window.taken, sizes, TAKEN, op)
            sizes[GATES] += a != b
            if sizes[GATES] == most.gates or sizes[TAKEN] - sizes[GATES] == most.rotations:
                break
        elif passes_far and passes_window:
            _append(window.near, sizes, NEAR, op)
        else:
            _append(window.far, sizes, FAR, op)
            for qubit, letter in ((a, p), (b, q)):
                if place[qubit] != OUTSIDE and _becomes_blocked(far[qubit], letter):
                    blocked += 1
                far[qubit] |= 1 << letter
            if blocked == sizes[QUBITS]:
                break
    for i in range(sizes[FAR]):
        a, p, b, q = legs(window.far[i])
        far[a] = far[b] = 0
    return position


@inlined
def reads_backwards(site: Site) -> bool:
    """Whether resynthesis goes against the order of the scan."""
    return site.inverted != (site.step < 0)


@inlined
def side_ops(window: Window, site: Site, after: bool) -> tuple[Words, int]:
    """The scanned ops that go before the window in the sequence, or after it, in the order of the scan."""
    return (window.far, window.sizes[FAR]) if after == (site.step > 0) else (window.near, window.sizes[NEAR])


@inlined
def release(window: Window) -> None:
    """Forget the window's qubits, ready for the next."""
    for k in range(window.sizes[QUBITS]):
        window.place[window.qubits[k]] = OUTSIDE
        window.taken_letters[window.qubits[k]] = 0
