"""What a tableau costs, when any two qubits can interact.

The images of X and Z of an input, cut down to a qubit, cost 0 if both are the identity, 2 if they commute
and 3 if they do not. On the qubit where the input must end, those costs are negated. Up to a constant the
sum is twice the number of gates needed to free that input, and some gate always lowers it by 2.
"""

from __future__ import annotations

from ....gf2.bits import Words
from ....support.compiling.marks import count_ones, helper, inlined, lowest_one
from ..pauli_letters import ALL_ROWS, WORD, bit_of, conjugated, only_lowest, without_lowest, word_of
from .workspace import Layout, tableau_end

COMMUTING, ANTICOMMUTING = 2, 3
ONE_GATE = 2
_EXTRA = ANTICOMMUTING - COMMUTING


@inlined
def _column_cost(x1: int, z1: int, x2: int, z2: int, rows: int, own: int) -> int:
    used = (x1 | z1 | x2 | z2) & rows
    odd = ((x1 & z2) ^ (z1 & x2)) & rows
    everywhere: int = COMMUTING * count_ones(used) + _EXTRA * count_ones(odd)
    at_home = COMMUTING * (used & own != 0) + _EXTRA * (odd & own != 0)
    return everywhere - 2 * at_home


@inlined
def _own_row(layout: Layout, qubit: int, word: int) -> int:
    """The row that must end on this qubit, as a bit, if it is in this word."""
    return 1 << bit_of(qubit) if word_of(qubit) == word and qubit < layout.pinned else 0


@inlined
def image_words(layout: Layout, word: int) -> tuple[int, int]:
    """Where the images of X, and those of Z, of one word of inputs lie."""
    return layout.tableau + word, layout.tableau + layout.span + word


@inlined
def word_cost(x: Words, z: Words, layout: Layout, word: int, rows: int, a: int, p: int, b: int, q: int) -> int:
    """The cost of some rows of one word on qubits a and b after C(P, Q); as it is now if P = Q = 0."""
    i, j = image_words(layout, word)
    xa1, za1, xb1, zb1 = conjugated(x[a, i], z[a, i], x[b, i], z[b, i], p, q)
    xa2, za2, xb2, zb2 = conjugated(x[a, j], z[a, j], x[b, j], z[b, j], p, q)
    on_a = _column_cost(xa1, za1, xa2, za2, rows, _own_row(layout, a, word))
    on_b = _column_cost(xb1, zb1, xb2, zb2, rows, _own_row(layout, b, word))
    return on_a + on_b


@inlined
def tableau_cost(x: Words, z: Words, layout: Layout, a: int, p: int, b: int, q: int) -> int:
    """:func:`word_cost` for the whole tableau."""
    cost = 0
    for word in range(layout.span):
        cost += word_cost(x, z, layout, word, ALL_ROWS, a, p, b, q)
    return cost


@helper
def add_column(x: Words, z: Words, layout: Layout, qubit: int, sign: int, costs: Words) -> None:
    """Add what each row costs on one qubit to ``costs``, or with sign −1 take it away."""
    for word in range(layout.span):
        i, j = image_words(layout, word)
        x1, z1, x2, z2 = x[qubit, i], z[qubit, i], x[qubit, j], z[qubit, j]
        used, own = x1 | z1 | x2 | z2, _own_row(layout, qubit, word)
        while used:
            costs[WORD * word + lowest_one(used)] += sign * _column_cost(x1, z1, x2, z2, only_lowest(used), own)
            used = without_lowest(used)


@inlined
def count_costs(x: Words, z: Words, layout: Layout, costs: Words) -> None:
    """Set ``costs[k]`` to twice the number of gates that would free row k."""
    for k in range(layout.qubits):
        # A free row is at home if it is pinned, anywhere if it is another input, and one letter if a stabiliser.
        costs[k] = ANTICOMMUTING if k < layout.pinned else -ANTICOMMUTING if k < layout.inputs else -COMMUTING
    for qubit in range(layout.qubits):
        add_column(x, z, layout, qubit, 1, costs)


@inlined
def column_weight(x: Words, z: Words, layout: Layout, qubit: int) -> int:
    """How many images and stabilisers act on a qubit."""
    weight = 0
    for word in range(layout.tableau, tableau_end(layout)):
        weight += count_ones(x[qubit, word] | z[qubit, word])
    return weight
