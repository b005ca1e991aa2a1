"""What a string costs on a device, within one window.

St(S) is the smallest connected set of qubits that contains S. Bringing a string on S down to one qubit takes
2·|St(S)| − |S| − 1 gates, and if that has to be its *home* h, the same with St(S ∪ {h}). Any gate on an edge
changes this by one, or not at all. An input's cost is that of the images of its X, Y and Z together: twice the
gates that would free it.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ....gf2.bits import Words
from ....support.compiling.marks import count_ones, helper, inlined, lowest_one
from ..pauli_letters import ANY_P, ANY_Q, without_lowest

Sizes = NDArray[np.int8]

_APART = 100
_ALL_GATES = ANY_P * ANY_Q


@helper
def fill_sizes(adjacent: Words, qubits: int, sizes: Sizes, reach: Words) -> None:
    """Set ``sizes[S]`` to |St(S)| for every set of the qubits, given each one's neighbours as a mask."""
    sets = 1 << qubits
    for members in range(sets):
        sizes[members] = _APART
    for qubit in range(qubits):
        sizes[1 << qubit], reach[1 << qubit] = 1, adjacent[qubit]
    for members in range(1, sets):
        outside = reach[members] & ~members if sizes[members] < _APART else 0
        while outside:
            qubit = lowest_one(outside)
            outside = without_lowest(outside)
            sizes[members | 1 << qubit] = sizes[members] + 1
            reach[members | 1 << qubit] = reach[members] | adjacent[qubit]
    for qubit in range(qubits):
        bit = 1 << qubit
        for block in range(0, sets, 2 * bit):
            for members in range(block, block + bit):
                sizes[members] = min(sizes[members], sizes[members + bit])
    sizes[0] = 0


@inlined
def string_cost(sizes: Sizes, support: int, home: int) -> int:
    """The gates that a string needs. ``home`` is a mask, and 0 if any qubit will do."""
    cost: int = 2 * sizes[support | home] - count_ones(support) - 1
    return cost


@inlined
def cheaper_with(sizes: Sizes, support: int, home: int, qubit: int) -> bool:
    """Whether a string costs a gate less, and not one more, once it spreads to a neighbouring qubit."""
    return bool(sizes[support | home | 1 << qubit] == sizes[support | home])


@inlined
def cheaper_without(sizes: Sizes, support: int, home: int, qubit: int) -> bool:
    """Whether a string costs a gate less, and not one more, once it leaves a qubit for a neighbour."""
    return bool(sizes[support ^ 1 << qubit | home] < sizes[support | home])


@inlined
def cheapening_gates(sizes: Sizes, support: int, home: int, a: int, left: int, b: int, right: int) -> int:
    """The gates on an edge that lower the cost of a string with these letters there, not both the identity."""
    same_p, same_q = ANY_Q << 4 * left, ANY_P << right
    if right == 0:
        return _ALL_GATES & ~same_p if cheaper_with(sizes, support, home, b) else 0
    if left == 0:
        return _ALL_GATES & ~same_q if cheaper_with(sizes, support, home, a) else 0
    leaving_a = same_p & ~same_q if cheaper_without(sizes, support, home, a) else 0
    leaving_b = same_q & ~same_p if cheaper_without(sizes, support, home, b) else 0
    return leaving_a | leaving_b
