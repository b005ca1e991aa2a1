"""The two ways in which the window search changes a sequence: splicing in a new window, and sliding a rotation."""

from __future__ import annotations

from ....gf2.bits import Words
from ....support.compiling.marks import helper, inlined
from ...sequence import UNCHANGED, X, Z
from ..pauli_letters import anticommute, inverse_relabelling, legs, packed, relabelled_letter, relabelling, unpacked
from ..random_numbers import random_below
from .window import DRAFT, FOUND, QUBITS, SCAN, Site, Window, side_ops


@inlined
def _relabelled(op: int, change: Words) -> int:
    a, p, b, q = unpacked(op)
    return packed(a, relabelled_letter(change[a], p), b, relabelled_letter(change[b], q) if q else 0)


@helper
def write_draft(window: Window, site: Site) -> int:
    """Lay out the found ops between the window's two sides. Returns where the ops that need relabelling start.

    The new window differs from the old by a one-qubit Clifford on each qubit, which relabels all later ops.
    If it was synthesised ``inverted``, that Clifford is on its wrong side and has to pass through it first.
    """
    draft, count, step, inverted = window.draft, window.sizes[FOUND], site.step, site.inverted
    before, ahead = side_ops(window, site, False)
    after, behind = side_ops(window, site, True)
    window.sizes[DRAFT] = ahead + count + behind
    for i in range(ahead):
        draft[i] = before[i if step > 0 else ahead - 1 - i]
    for i in range(count):
        a, p, b, q = unpacked(window.found[count - 1 - i if inverted else i])
        draft[ahead + i] = packed(window.qubits[a], p, window.qubits[b] if q else window.rotations[b], q)
    for i in range(behind):
        draft[ahead + count + i] = after[i if step > 0 else behind - 1 - i]
    unchanged: int = ahead if inverted else ahead + count
    return unchanged


@helper
def splice(window: Window, site: Site, unchanged: int) -> int:
    """Put the draft in the sequence, and return the new length."""
    ops, change, labels = site.ops, window.change, window.labels
    for k in range(window.sizes[QUBITS]):
        qubit, of_x, of_z = window.qubits[k], window.left_over[k, 0], window.left_over[k, 1]
        change[qubit] = inverse_relabelling(of_x, of_z) if site.inverted else relabelling(of_x, of_z)
        so_far_x, so_far_z = relabelled_letter(labels[qubit], X), relabelled_letter(labels[qubit], Z)
        now_x, now_z = relabelled_letter(change[qubit], so_far_x), relabelled_letter(change[qubit], so_far_z)
        labels[qubit] = relabelling(now_x, now_z)
    growth: int = window.sizes[DRAFT] - (site.high - site.low)
    for i in range(site.length - site.high):
        source = site.length - 1 - i if growth > 0 else site.high + i
        ops[source + growth] = _relabelled(ops[source], change)
    for i in range(window.sizes[DRAFT]):
        ops[site.low + i] = window.draft[i] if i < unchanged else _relabelled(window.draft[i], change)
    for k in range(window.sizes[QUBITS]):
        change[window.qubits[k]] = UNCHANGED
    return site.length + growth


@helper
def slide(string: Words, dice: Words, ops: Words, length: int, start: int, step: int) -> None:
    """Move a rotation to a random other place where its string is on one qubit, if it commutes that far."""
    a, p, number, q = unpacked(ops[start])
    string[a], weight = p, 1
    places, best, moved = 0, start, ops[start]
    position = start + step
    while 0 <= position < length and abs(position - start) < SCAN:
        a, p, b, q = unpacked(ops[position])
        against_p = anticommute(string[a], p)
        if q == 0:
            if against_p:
                break
        elif against_p or anticommute(string[b], q):
            weight -= (string[a] != 0) + (string[b] != 0)
            string[a] ^= p if anticommute(string[b], q) else 0
            string[b] ^= q if against_p else 0
            weight += (string[a] != 0) + (string[b] != 0)
            if weight == 1:
                places += 1
                if random_below(dice, places) == 0:
                    best, moved = position, packed(a if string[a] else b, string[a] | string[b], number, 0)
        position += step
    for i in range(start, position, step):
        a, p, b, q = legs(ops[i])
        string[a] = string[b] = 0
    for i in range(start, best, step):
        ops[i] = ops[i + step]
    ops[best] = moved
