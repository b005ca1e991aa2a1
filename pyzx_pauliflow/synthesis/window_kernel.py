"""The compiled window search: resynthesise small convex pieces of a sequence, and keep what is no longer."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..gf2.bits import Words
from ..support.jit import Kernel, helper, inlined
from .clifford_kernel import finish_clifford
from .rotation_kernel import emit_rotations
from .sequence import UNCHANGED
from .workspace import (
    GATES,
    LENGTH,
    Layout,
    Tuning,
    Workspace,
    apply_gate,
    letter_at,
    new_workspace,
    packed,
    random_below,
    random_unit,
    unpacked,
)

MAX_QUBITS = 16
MAX_GATES = 110
_ROTATION_WORDS = 2
_SCAN = 600


class Window(NamedTuple):
    """The memory of a window search, beside the workspace of its greedy passes."""

    taken: Words  # The ops of the window, and those scanned that go on the near and the far side of it.
    near: Words
    far: Words
    sizes: Words
    qubits: Words  # The window's qubits, and for each qubit of the circuit its place among them or -1.
    place: Words
    taken_letters: Words  # For each qubit, a bit for each letter that taken or far ops have there.
    far_letters: Words
    rotations: Words
    change: Words  # How the last window relabels each qubit's later ops, and how all windows so far have.
    labels: Words
    string: Words


#: Entries of ``Window.sizes``.
_TAKEN, _NEAR, _FAR, _QUBITS, _GATES = range(5)


def new_window(qubits: int, seed: int) -> tuple[Workspace, Window]:
    """The memory to search a sequence on this many qubits."""
    rows = 64 * _ROTATION_WORDS
    space = new_workspace(MAX_QUBITS + 1, _ROTATION_WORDS + 2, _ROTATION_WORDS, rows + MAX_GATES + 1, seed)

    def filled(size: int, value: int = 0) -> Words:
        return np.full(size, value, np.int64)

    return space, Window(
        taken=filled(_SCAN),
        near=filled(_SCAN),
        far=filled(_SCAN),
        sizes=filled(5),
        qubits=filled(MAX_QUBITS),
        place=filled(qubits, -1),
        taken_letters=filled(qubits),
        far_letters=filled(qubits),
        rotations=filled(rows),
        change=filled(qubits, UNCHANGED),
        labels=filled(qubits, UNCHANGED),
        string=filled(qubits),
    )


@inlined
def _legs(op: int) -> tuple[int, int, int, int]:
    """The fields of an op, with a rotation's single leg given twice."""
    a, p, b, q = unpacked(op)
    return (a, p, b, q) if q else (a, p, a, p)


@inlined
def _append(items: Words, sizes: Words, which: int, item: int) -> None:
    items[sizes[which]] = item
    sizes[which] += 1


@helper
def _grow(
    window: Window, state: Words, ops: Words, length: int, start: int, step: int, most_qubits: int, most_gates: int
) -> int:
    """Sort the ops from ``start`` on into the window and its two sides. Returns where the scan stopped.

    Ops with equal letters on their shared qubits commute. An op that does not commute with those on the far
    side joins them, and so does one that stays out of the window but does not commute with it.
    """
    sizes, place, taken, far = window.sizes, window.place, window.taken_letters, window.far_letters
    for which in range(5):
        sizes[which] = 0
    eagerness, closed, position = random_unit(state), 0, start
    while 0 <= position < length and abs(position - start) < _SCAN:
        op = ops[position]
        position += step
        a, p, b, q = _legs(op)
        free = not (far[a] & ~(1 << p) or far[b] & ~(1 << q))
        passes = not (taken[a] & ~(1 << p) or taken[b] & ~(1 << q))
        new = (place[a] < 0) + (place[b] < 0)
        wanted = new == 0 or sizes[_TAKEN] == 0
        if new == 1 and free and sizes[_QUBITS] < most_qubits:
            wanted = not passes or random_unit(state) < eagerness
        if free and wanted:
            for qubit in (a, b):
                if place[qubit] < 0:
                    place[qubit] = sizes[_QUBITS]
                    _append(window.qubits, sizes, _QUBITS, qubit)
            taken[a] |= 1 << p
            taken[b] |= 1 << q
            _append(window.taken, sizes, _TAKEN, op)
            sizes[_GATES] += a != b
            if sizes[_GATES] == most_gates or sizes[_TAKEN] - sizes[_GATES] == 64 * _ROTATION_WORDS:
                break
        elif free and passes:
            _append(window.near, sizes, _NEAR, op)
        else:
            _append(window.far, sizes, _FAR, op)
            for qubit, letter in ((a, p), (b, q)):
                others = far[qubit] & ~(1 << letter)
                closed += place[qubit] >= 0 and others == far[qubit] != 0 and others & (others - 1) == 0
                far[qubit] |= 1 << letter
            if closed == sizes[_QUBITS]:
                break
    for i in range(sizes[_FAR]):
        a, p, b, q = _legs(window.far[i])
        far[a] = far[b] = 0
    return position


@helper
def _load(space: Workspace, window: Window, backwards: bool) -> Layout:
    """Turn the window back into rotations and a tableau, reading it in either direction."""
    qubits, count = window.sizes[_QUBITS], window.sizes[_TAKEN]
    number = count - window.sizes[_GATES]
    words = (number + 63) >> 6
    for word in range(words):
        space.waiting[word] = -1 if number >= 64 * word + 64 else (1 << (number & 63)) - 1
    for qubit in range(qubits):
        for word in range(words + 2):
            space.x[qubit, word] = space.z[qubit, word] = 0
        space.x[qubit, words] = space.z[qubit, words + 1] = 1 << qubit
    for i in range(count):
        a, p, b, q = unpacked(window.taken[i if backwards else count - 1 - i])
        if q:
            apply_gate(space.x, space.z, packed(window.place[a], p, window.place[b], q), 0, words + 2)
        else:
            number -= 1
            window.rotations[number] = b
            space.x[window.place[a], number >> 6] |= (p & 1) << (number & 63)
            space.z[window.place[a], number >> 6] |= (p >> 1) << (number & 63)
    return Layout(qubits, qubits, qubits, 0, words, words, 1)


@inlined
def _relabelled(op: int, change: Words) -> int:
    a, p, b, q = unpacked(op)
    return packed(a, change[a] >> 2 * p & 3, b, change[b] >> 2 * q & 3 if q else 0)


@helper
def _splice(
    space: Workspace,
    window: Window,
    layout: Layout,
    ops: Words,
    length: int,
    low: int,
    high: int,
    step: int,
    inverted: bool,
) -> int:
    """Put the new window and its two sides in place of ``ops[low:high]``, and return the new length.

    The new window differs from the old by a one-qubit Clifford on each qubit, which relabels all later ops.
    If it was synthesised ``inverted``, that Clifford is on its wrong side and has to pass through it first.
    """
    change, count = window.change, space.state[LENGTH]
    for k in range(layout.qubits):
        of_x = letter_at(space.x[k, layout.tableau], space.z[k, layout.tableau], k)
        of_z = letter_at(space.x[k, layout.tableau + 1], space.z[k, layout.tableau + 1], k)
        if inverted:
            new = 1 << 2 * of_x | 2 << 2 * of_z | 3 << 2 * (of_x ^ of_z)
        else:
            new = of_x << 2 | of_z << 4 | (of_x ^ of_z) << 6
        qubit = window.qubits[k]
        old, change[qubit], window.labels[qubit] = window.labels[qubit], new, 0
        for letter in range(1, 4):
            window.labels[qubit] |= (new >> 2 * (old >> 2 * letter & 3) & 3) << 2 * letter
    growth: int = count - window.sizes[_TAKEN]
    for i in range(length - high):
        source = length - 1 - i if growth > 0 else high + i
        ops[source + growth] = _relabelled(ops[source], change)
    before, after = (window.near, window.far) if step > 0 else (window.far, window.near)
    ahead, behind = window.sizes[_NEAR if step > 0 else _FAR], window.sizes[_FAR if step > 0 else _NEAR]
    for i in range(ahead):
        ops[low + i] = before[i if step > 0 else ahead - 1 - i]
    for i in range(count):
        a, p, b, q = unpacked(space.ops[count - 1 - i if inverted else i])
        op = packed(window.qubits[a], p, window.qubits[b] if q else window.rotations[b], q)
        ops[low + ahead + i] = _relabelled(op, change) if inverted else op
    for i in range(behind):
        ops[low + ahead + count + i] = _relabelled(after[i if step > 0 else behind - 1 - i], change)
    for k in range(layout.qubits):
        change[window.qubits[k]] = UNCHANGED
    return length + growth


@helper
def _slide(string: Words, state: Words, ops: Words, length: int, start: int, step: int) -> None:
    """Move a rotation to a random other place where its string is on one qubit, if it commutes that far."""
    a, p, number, q = unpacked(ops[start])
    string[a], weight, places, best, moved, position = p, 1, 0, start, ops[start], start + step
    while 0 <= position < length and abs(position - start) < _SCAN:
        a, p, b, q = unpacked(ops[position])
        at_a = string[a] != 0 and string[a] != p
        if q == 0:
            if at_a:
                break
        elif at_a or (string[b] != 0 and string[b] != q):
            weight -= (string[a] != 0) + (string[b] != 0)
            string[a] ^= p if string[b] != 0 and string[b] != q else 0
            string[b] ^= q if at_a else 0
            weight += (string[a] != 0) + (string[b] != 0)
            if weight == 1:
                places += 1
                if random_below(state, places) == 0:
                    best, moved = position, packed(a if string[a] else b, string[a] | string[b], number, 0)
        position += step
    for i in range(start, position, step):
        a, p, b, q = _legs(ops[i])
        string[a] = string[b] = 0
    for i in range(start, best, step):
        ops[i] = ops[i + step]
    ops[best] = moved


@inlined
def _between(state: Words, low: float, high: float) -> float:
    return low + (high - low) * random_unit(state)


@Kernel
def search_windows(space: Workspace, window: Window, ops: Words, length: int, attempts: int, heat: float) -> int:
    """Improve ``ops[:length]`` in place and return its new length.

    A window that is as long as the one it replaces is kept too, which is what moves the search along, and
    with probability ``heat`` so is one that is a gate longer. The ranges drawn from here were tuned on
    benchmark circuits and generated families together.
    """
    state, sizes = space.state, window.sizes
    for _ in range(attempts if length else 0):
        start, step = random_below(state, length), 2 * random_below(state, 2) - 1
        if ops[start] & 12 == 0:
            _slide(window.string, state, ops, length, start, step)
            continue
        size = random_unit(state) ** 2.5
        most_qubits, most_gates = int(_between(state, 5, 8 + 7 * size)), int(10 + (MAX_GATES - 10) * size)
        stop = _grow(window, state, ops, length, start, step, most_qubits, most_gates)
        if sizes[_GATES] > 1:
            inverted = random_unit(state) < 0.5
            layout = _load(space, window, inverted != (step < 0))
            tuning = Tuning(
                _between(state, 0.75, 0.98),
                _between(state, 0.35, 1.6),
                0.03 * 50.0 ** random_unit(state),
                _between(state, 0.0, 0.6),
                _between(state, 0.0, 0.15),
                18,
            )
            budget = sizes[_GATES] + (length < len(ops) and random_unit(state) < heat)
            state[LENGTH] = state[GATES] = 0
            if emit_rotations(space, layout, tuning, budget) and finish_clifford(space, layout, tuning, budget):
                low, high = (start, stop) if step > 0 else (stop + 1, start + 1)
                length = _splice(space, window, layout, ops, length, low, high, step, inverted)
        for k in range(sizes[_QUBITS]):
            window.place[window.qubits[k]] = -1
            window.taken_letters[window.qubits[k]] = 0
        if length == 0:
            break
    return length
