"""The greedy pass that takes a tableau apart, one input at a time."""

from __future__ import annotations

from ....gf2.bits import Words
from ....support.compiling.jit import implements
from ....support.compiling.marks import helper, inlined
from .. import connectivity
from ..cost import Cost, gate_price, note_gate
from ..pauli_letters import WORD, apply_gate, bit_of, has_bit, letter_at, packed, unpacked, word_of
from ..random_numbers import random_below, random_unit
from .tableau_cost import ONE_GATE, add_column, count_costs, image_words, tableau_cost, word_cost
from .workspace import (
    BARRED,
    COUNTED,
    GATES,
    NEAR_ROWS,
    NO_GATE,
    STEPS_LEFT,
    TARGET,
    WORK,
    Layout,
    Tuning,
    Workspace,
    record,
    tableau_end,
)

_NOWHERE = -1
#: Prices are on the scale of rotations, on which a gate is worth far less than here.
_PRICE_SCALE = 10
_SWAP = 3 * ONE_GATE


@helper
def _row_support(x: Words, z: Words, layout: Layout, k: int, support: Words) -> int:
    """List the qubits that row k is on, or must end on. Returns their number."""
    i, j = image_words(layout, word_of(k))
    size = 0
    for qubit in range(layout.qubits):
        is_home = qubit == k < layout.pinned
        if has_bit(x[qubit, i] | z[qubit, i] | x[qubit, j] | z[qubit, j], bit_of(k)) or is_home:
            support[size] = qubit
            size += 1
    return size


@helper
def _absorb_stabilisers(space: Workspace, layout: Layout) -> None:
    """Multiply the other rows by each stabiliser that has come to be on a single qubit, which clears them there."""
    x, z = space.x, space.z
    for k in range(layout.inputs, layout.qubits):
        if space.costs[k] == 0 and not space.absorbed[k]:
            _row_support(x, z, layout, k, space.support)
            qubit, own_word = space.support[0], image_words(layout, word_of(k))[1]
            add_column(x, z, layout, qubit, -1, space.costs)
            for word in range(layout.tableau, tableau_end(layout)):
                stabiliser = (word == own_word) << bit_of(k)
                x[qubit, word] &= stabiliser
                z[qubit, word] &= stabiliser
            add_column(x, z, layout, qubit, 1, space.costs)
            space.absorbed[k], space.holder[qubit] = 1, k + 1
            space.state[WORK] -= 4 * layout.qubits


@inlined
def _stabiliser_letter(x: Words, z: Words, holder: Words, layout: Layout, qubit: int) -> int:
    """The letter of the stabiliser that is alone on a qubit, or 0."""
    k = holder[qubit] - 1
    word = image_words(layout, word_of(max(k, 0)))[1]
    return letter_at(x[qubit, word], z[qubit, word], bit_of(k)) if k >= 0 else 0


@helper
def _best_gate(space: Workspace, cost: Cost, layout: Layout, tuning: Tuning, k: int, near: int, barred: int) -> int:
    """Among the gates that bring row k one step nearer to free, the best for the whole tableau.

    The rows in ``near``, which are likely to be freed next, count double.
    """
    x, z, support = space.x, space.z, space.support
    size, word, row = _row_support(x, z, layout, k, support), word_of(k), 1 << bit_of(k)
    best, best_score, tried = 0, NO_GATE, 0
    offset = random_below(space.dice, size)
    for distance in range(1, size):
        for i in range(size - distance):
            a, b = support[(i + offset) % size], support[(i + offset + distance) % size]
            alone = word_cost(x, z, layout, word, row, a, 0, b, 0)
            close = word_cost(x, z, layout, word, near, a, 0, b, 0)
            whole = tableau_cost(x, z, layout, a, 0, b, 0)
            for p in range(1, 4):
                for q in range(1, 4):
                    if word_cost(x, z, layout, word, row, a, p, b, q) > alone - ONE_GATE:
                        continue
                    if (a == k and p == barred) or (b == k and q == barred):
                        continue
                    score = tableau_cost(x, z, layout, a, p, b, q) - whole + random_unit(space.dice)
                    score += word_cost(x, z, layout, word, near, a, p, b, q) - close
                    score += _PRICE_SCALE * gate_price(cost, a, b)
                    if score < best_score:
                        best, best_score = packed(a, p, b, q), score
            tried += 1
            space.state[WORK] -= 16 * layout.span
            if best and tried >= 4 * tuning.pairs:
                return best
    return best


@inlined
def _next_row(costs: Words, dice: Words, layout: Layout, noise: float) -> int:
    """About the cheapest row that is not free yet, if there is one."""
    target, least = _NOWHERE, NO_GATE
    for k in range(layout.qubits):
        # A stabiliser still spread over several qubits goes first: freeing it makes other rows lighter.
        is_stabiliser = k >= layout.inputs
        rank = costs[k] + (2 + 8 * noise) * random_unit(dice) - is_stabiliser
        if costs[k] > 0 and rank < least:
            target, least = k, rank
    return target


@inlined
def _rows_nearly_as_cheap(costs: Words, layout: Layout, target: int) -> int:
    """The rows of the target's word that cost at most half as much again."""
    first, near = WORD * word_of(target), 0
    for k in range(first, min(layout.qubits, first + WORD)):
        near |= (2 * costs[k] <= 3 * costs[target]) << bit_of(k)
    return near


@inlined
def _take_gate(space: Workspace, cost: Cost, layout: Layout, op: int) -> None:
    """Apply and record a gate, keeping the costs up to date."""
    a, _, b, _ = unpacked(op)
    for qubit in (a, b):
        add_column(space.x, space.z, layout, qubit, -1, space.costs)
        if space.holder[qubit]:
            space.absorbed[space.holder[qubit] - 1] = space.holder[qubit] = 0
        if qubit == space.state[TARGET]:
            space.state[BARRED] = 0
    apply_gate(space.x, space.z, op, layout.tableau, tableau_end(layout))
    for qubit in (a, b):
        add_column(space.x, space.z, layout, qubit, 1, space.costs)
    record(space.ops, space.state, op)
    note_gate(cost, a, b)


@implements(connectivity.finish_clifford, Workspace)
def _finish_clifford(space: Workspace, cost: Cost, layout: Layout, tuning: Tuning, budget: int) -> bool:
    """Record gates until the tableau is one-qubit Cliffords. Stops short of passing ``budget``, or to pause."""
    costs, state = space.costs, space.state
    if not state[COUNTED]:
        count_costs(space.x, space.z, layout, costs)
        state[COUNTED] = 1
    while state[WORK] > 0:
        if state[STEPS_LEFT] == 0:
            if layout.inputs < layout.qubits:
                _absorb_stabilisers(space, layout)
            target = _next_row(costs, space.dice, layout, tuning.noise)
            if target == _NOWHERE:
                return True
            state[TARGET], state[STEPS_LEFT] = target, costs[target] // ONE_GATE
            state[NEAR_ROWS] = _rows_nearly_as_cheap(costs, layout, target)
            # The input may be bound for a qubit that holds a stabiliser; leaving that in place wastes a gate.
            must_move = target < layout.inputs and costs[target] >= _SWAP
            state[BARRED] = _stabiliser_letter(space.x, space.z, space.holder, layout, target) if must_move else 0
        if state[GATES] + state[STEPS_LEFT] > budget:
            return False
        _take_gate(
            space,
            cost,
            layout,
            _best_gate(space, cost, layout, tuning, state[TARGET], state[NEAR_ROWS], state[BARRED]),
        )
        state[STEPS_LEFT] -= 1
        state[WORK] -= 8 * layout.qubits
    return False
