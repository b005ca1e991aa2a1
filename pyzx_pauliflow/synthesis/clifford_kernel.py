"""The cost of a tableau, and the compiled pass that takes it apart one input at a time.

The images of X and Z of an input, cut down to a qubit, cost 0 if both are the identity, 2 if they commute
and 3 if they do not. On the qubit where the input must end, those costs are negated. Up to a constant the
sum is twice the number of gates needed to free that input, and some gate always lowers it by 2.
"""

from __future__ import annotations

from ..gf2.bits import Words
from ..support.jit import count_ones, helper, inlined, lowest_one
from .workspace import (
    GATES,
    Layout,
    Tuning,
    Workspace,
    apply_gate,
    conjugated,
    letter_at,
    packed,
    random_below,
    random_unit,
    record,
    unpacked,
)

_NO_GATE = 1e300


@inlined
def _column_cost(x1: int, z1: int, x2: int, z2: int, rows: int, own: int) -> int:
    used, odd = (x1 | z1 | x2 | z2) & rows, ((x1 & z2) ^ (z1 & x2)) & rows
    cost: int = 2 * count_ones(used) + count_ones(odd) - 4 * (used & own != 0) - 2 * (odd & own != 0)
    return cost


@inlined
def _own_row(layout: Layout, qubit: int, word: int) -> int:
    return 1 << (qubit & 63) if qubit >> 6 == word and qubit < layout.pinned else 0


@inlined
def word_cost(x: Words, z: Words, layout: Layout, word: int, rows: int, a: int, p: int, b: int, q: int) -> int:
    """The cost of some rows of one word on qubits a and b after C(P, Q); as it is now if P = Q = 0."""
    i, j = layout.tableau + word, layout.tableau + layout.span + word
    xa1, za1, xb1, zb1 = conjugated(x[a, i], z[a, i], x[b, i], z[b, i], p, q)
    xa2, za2, xb2, zb2 = conjugated(x[a, j], z[a, j], x[b, j], z[b, j], p, q)
    on_a = _column_cost(xa1, za1, xa2, za2, rows, _own_row(layout, a, word))
    return on_a + _column_cost(xb1, zb1, xb2, zb2, rows, _own_row(layout, b, word))


@inlined
def tableau_cost(x: Words, z: Words, layout: Layout, a: int, p: int, b: int, q: int) -> int:
    """:func:`word_cost` for the whole tableau."""
    cost = 0
    for word in range(layout.span):
        cost += word_cost(x, z, layout, word, -1, a, p, b, q)
    return cost


@helper
def _count_costs(x: Words, z: Words, layout: Layout, costs: Words) -> None:
    """Set ``costs[k]`` to twice the number of gates that would free row k."""
    for k in range(layout.qubits):
        costs[k] = 3 if k < layout.pinned else -3 if k < layout.inputs else -2
    for qubit in range(layout.qubits):
        for word in range(layout.span):
            i, j = layout.tableau + word, layout.tableau + layout.span + word
            x1, z1, x2, z2 = x[qubit, i], z[qubit, i], x[qubit, j], z[qubit, j]
            used, own = x1 | z1 | x2 | z2, _own_row(layout, qubit, word)
            while used:
                costs[64 * word + lowest_one(used)] += _column_cost(x1, z1, x2, z2, used & -used, own)
                used &= used - 1


@helper
def _row_support(x: Words, z: Words, layout: Layout, k: int, support: Words) -> int:
    i, j, size = layout.tableau + (k >> 6), layout.tableau + layout.span + (k >> 6), 0
    for qubit in range(layout.qubits):
        if (x[qubit, i] | z[qubit, i] | x[qubit, j] | z[qubit, j]) >> (k & 63) & 1 or qubit == k < layout.pinned:
            support[size] = qubit
            size += 1
    return size


@helper
def _absorb_stabilisers(x: Words, z: Words, layout: Layout, costs: Words, support: Words, target: int) -> int:
    """Multiply the other rows by each stabiliser that is on a single qubit, which clears them there.

    Returns the letter of such a stabiliser on qubit ``target``, if there is one.
    """
    letter = 0
    for k in range(layout.inputs, layout.qubits):
        if costs[k] == 0 and _row_support(x, z, layout, k, support) == 1:
            qubit, home = support[0], layout.tableau + layout.span + (k >> 6)
            for word in range(layout.tableau, layout.tableau + 2 * layout.span):
                x[qubit, word] &= (word == home) << (k & 63)
                z[qubit, word] &= (word == home) << (k & 63)
            if qubit == target:
                letter = letter_at(x[qubit, home], z[qubit, home], k & 63)
    return letter


@helper
def _best_gate(space: Workspace, layout: Layout, tuning: Tuning, k: int, near: int, barred: int) -> int:
    """Among the gates that bring row k one step nearer to free, the best for the whole tableau."""
    x, z, support = space.x, space.z, space.support
    size, word, row = _row_support(x, z, layout, k, support), k >> 6, 1 << (k & 63)
    best, best_score, tried, offset = 0, _NO_GATE, 0, random_below(space.state, size)
    for distance in range(1, size):
        for i in range(size - distance):
            a, b = support[(i + offset) % size], support[(i + offset + distance) % size]
            alone, whole = (word_cost(x, z, layout, word, row, a, 0, b, 0), tableau_cost(x, z, layout, a, 0, b, 0))
            close = word_cost(x, z, layout, word, near, a, 0, b, 0)
            for p in range(1, 4):
                for q in range(1, 4):
                    if word_cost(x, z, layout, word, row, a, p, b, q) > alone - 2:
                        continue
                    if (a == k and p == barred) or (b == k and q == barred):
                        continue
                    score = tableau_cost(x, z, layout, a, p, b, q) - whole + random_unit(space.state)
                    score += word_cost(x, z, layout, word, near, a, p, b, q) - close
                    if score < best_score:
                        best, best_score = packed(a, p, b, q), score
            tried += 1
            if best and tried >= 4 * tuning.pairs:
                return best
    return best


@helper
def finish_clifford(space: Workspace, layout: Layout, tuning: Tuning, budget: int) -> bool:
    """Record gates until the tableau is one-qubit Cliffords, unless that takes the count past ``budget``."""
    x, z, costs = space.x, space.z, space.costs
    while True:
        _count_costs(x, z, layout, costs)
        if layout.inputs < layout.qubits:
            _absorb_stabilisers(x, z, layout, costs, space.support, -1)
            _count_costs(x, z, layout, costs)
        target, least = -1, _NO_GATE
        for k in range(layout.qubits):
            # A stabiliser still spread over several qubits goes first: freeing it makes other rows lighter.
            rank = costs[k] + (2 + 8 * tuning.noise) * random_unit(space.state) - (k >= layout.inputs)
            if costs[k] > 0 and rank < least:
                target, least = k, rank
        if target < 0:
            return True
        steps, near, barred = costs[target] // 2, 0, 0
        if space.state[GATES] + steps > budget:
            return False
        for k in range(target & ~63, min(layout.qubits, (target | 63) + 1)):
            near |= (2 * costs[k] <= 3 * costs[target]) << (k & 63)
        if target < layout.inputs < layout.qubits and costs[target] >= 6:
            # The input may be bound for a qubit that holds a stabiliser; leaving that in place wastes a gate.
            barred = _absorb_stabilisers(x, z, layout, costs, space.support, target)
            _count_costs(x, z, layout, costs)
            steps = costs[target] // 2
        for _step in range(steps):
            op = _best_gate(space, layout, tuning, target, near, barred)
            apply_gate(x, z, op, layout.tableau, layout.tableau + 2 * layout.span)
            record(space.ops, space.state, op)
            a, _, b, _ = unpacked(op)
            if a == target or b == target:
                barred = 0
