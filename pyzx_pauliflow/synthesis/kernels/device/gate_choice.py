"""The strings of a window on a device, and the choice of the next gate for them.

All of them fit in one word a qubit: first the images of X, Z and Y for each qubit, then the rotations.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ....gf2.bits import Words
from ....support.compiling.marks import by_reference, helper, inlined, lowest_one
from ...sequence import X, Y, Z
from ..all_to_all.rotation_cost import cell_letters
from ..all_to_all.workspace import ENTRIES, NO_GATE, Floats, zeros
from ..cost import Cost, gate_price
from ..pauli_letters import WORD, conjugated, has_bit, letter_at, packed, unpacked, without_lowest
from ..random_numbers import random_unit
from ..windows.window import Window
from .steiner_cost import Sizes, cheapening_gates, cheaper_with, cheaper_without, string_cost

MOST_QUBITS = 10
IMAGES = 3
MOST_ROTATIONS = WORD - IMAGES * MOST_QUBITS
FIRST_ROTATION = IMAGES * MOST_QUBITS
MAX_COST = 2 * MOST_QUBITS


@by_reference
class Rows(NamedTuple):
    """Bit r of ``x[q]`` and ``z[q]`` is the letter of row r on qubit q."""

    x: Words
    z: Words
    support: Words  # For each row, its qubits and its home as masks, and its cost.
    home: Words
    cost: Words
    worth: Floats  # What a row counts for, to be multiplied by the slope at its cost.
    slopes: Floats
    edges: Words
    sizes: Sizes
    sums: Floats


def new_rows() -> Rows:
    """Memory for the largest window."""
    return Rows(
        x=zeros(MOST_QUBITS),
        z=zeros(MOST_QUBITS),
        support=zeros(WORD),
        home=zeros(WORD),
        cost=zeros(WORD),
        worth=np.zeros(WORD),
        slopes=np.zeros((2, MAX_COST + 1)),
        edges=zeros(MOST_QUBITS**2, 2),
        sizes=np.zeros(1 << MOST_QUBITS, np.int8),
        sums=np.zeros((2, 4, 4)),
    )


@by_reference
class Device(NamedTuple):
    """The connectivity for one piece of a sequence."""

    neighbours: Words  # A row for each qubit, filled up with the qubit itself.
    open_at: Words  # For each end and qubit, 1 if the layout is open there and no other piece is in the way.
    origin: Words  # For each qubit, where the output that is now on it was before the search.
    rows: Rows
    adjacent: Words  # From here on, qubits are the window's own.
    reach: Words
    blockers: Words  # For each rotation, the earlier ones that it anticommutes with.
    layers: Words
    arrival: Words  # For each qubit, the one whose images end on it.
    ops: Words
    state: Words
    dice: Words


def new_device(neighbours: Words, open_at: Words, window: Window) -> Device:
    """The connectivity with these edges."""
    return Device(
        neighbours=neighbours,
        open_at=open_at,
        origin=np.arange(len(neighbours), dtype=np.int64),
        rows=new_rows(),
        adjacent=zeros(MOST_QUBITS),
        reach=zeros(1 << MOST_QUBITS),
        blockers=zeros(WORD),
        layers=zeros(WORD),
        arrival=zeros(MOST_QUBITS),
        ops=window.found,
        state=zeros(ENTRIES),
        dice=window.dice,
    )


class Patch(NamedTuple):
    """The layout of a window: its numbers of qubits and edges, and as masks its free qubits and its rotations."""

    qubits: int
    edges: int
    free: int
    rotations: int


@inlined
def apply_to_columns(x: Words, z: Words, a: int, p: int, b: int, q: int) -> None:
    """Conjugate every row by a gate, without updating what is known about each."""
    x[a], z[a], x[b], z[b] = conjugated(x[a], z[a], x[b], z[b], p, q)


@inlined
def apply_to_rows(rows: Rows, op: int) -> None:
    """Conjugate every row by a gate."""
    a, p, b, q = unpacked(op)
    on_a, on_b = rows.x[a] | rows.z[a], rows.x[b] | rows.z[b]
    apply_to_columns(rows.x, rows.z, a, p, b, q)
    changed_a, changed_b = on_a ^ (rows.x[a] | rows.z[a]), on_b ^ (rows.x[b] | rows.z[b])
    changed = changed_a | changed_b
    while changed:
        row = lowest_one(changed)
        changed = without_lowest(changed)
        rows.support[row] ^= has_bit(changed_a, row) << a | has_bit(changed_b, row) << b
        rows.cost[row] = string_cost(rows.sizes, rows.support[row], rows.home[row])


@inlined
def _useful_gates(rows: Rows, targets: int, a: int, b: int, helped: int) -> int:
    """The gates on an edge that lower the cost of at least ``helped`` of the target rows: one or two."""
    xa, za, xb, zb = rows.x[a], rows.z[a], rows.x[b], rows.z[b]
    left, once, twice = (xa | za | xb | zb) & targets, 0, 0
    while left:
        row = lowest_one(left)
        left = without_lowest(left)
        letter_a, letter_b = letter_at(xa, za, row), letter_at(xb, zb, row)
        gates = cheapening_gates(rows.sizes, rows.support[row], rows.home[row], a, letter_a, b, letter_b)
        twice |= once & gates
        once |= gates
    return twice if helped == 2 else once


@inlined
def _change(rows: Rows, row: int, cheaper: bool) -> float:
    slope = rows.slopes[int(row >= FIRST_ROTATION), rows.cost[row] - cheaper]
    change: float = (1 - 2 * cheaper) * rows.worth[row] * slope
    return change


@inlined
def _sum_edge(rows: Rows, a: int, b: int) -> None:
    """For each pair of letters, sum what it changes if the rows with them come to, or leave, a and b."""
    xa, za, xb, zb, sums, sizes = rows.x[a], rows.z[a], rows.x[b], rows.z[b], rows.sums, rows.sizes
    for left in range(4):
        for right in range(4):
            sums[0, left, right] = sums[1, left, right] = 0.0
    on_a, on_b = xa | za, xb | zb
    todo = on_a ^ on_b
    while todo:
        row = lowest_one(todo)
        todo = without_lowest(todo)
        to_b = has_bit(on_a, row)
        cheaper = cheaper_with(sizes, rows.support[row], rows.home[row], b if to_b else a)
        sums[to_b, letter_at(xa, za, row), letter_at(xb, zb, row)] += _change(rows, row, cheaper)
    todo = on_a & on_b
    while todo:
        row = lowest_one(todo)
        todo = without_lowest(todo)
        left, right, support, home = letter_at(xa, za, row), letter_at(xb, zb, row), rows.support[row], rows.home[row]
        sums[0, left, right] += _change(rows, row, cheaper_without(sizes, support, home, a))
        sums[1, left, right] += _change(rows, row, cheaper_without(sizes, support, home, b))


@inlined
def _score(sums: Floats, p: int, q: int) -> float:
    """Under C(P, Q), qubit a comes or goes in the rows with I or P there and a letter other than Q on b."""
    score = 0.0
    for letter in (X, Z, Y):
        score += (letter != q) * (sums[0, 0, letter] + sums[0, p, letter])
        score += (letter != p) * (sums[1, letter, 0] + sums[1, letter, q])
    return score


@helper
def best_gate(rows: Rows, cost_model: Cost, dice: Words, edges: int, targets: int, helped: int, noise: float) -> int:
    """The best gate for all rows among those that help the targets, or 0 if none does."""
    best, best_score = 0, NO_GATE
    for edge in range(edges):
        a, b = rows.edges[edge, 0], rows.edges[edge, 1]
        useful = _useful_gates(rows, targets, a, b, helped)
        if useful:
            _sum_edge(rows, a, b)
        while useful:
            p, q = cell_letters(lowest_one(useful))
            useful = without_lowest(useful)
            score = _score(rows.sums, p, q) + noise * random_unit(dice) + gate_price(cost_model, a, b)
            if score < best_score:
                best, best_score = packed(a, p, b, q), score
    return best
