"""What a search minimises: a weight for the number of two-qubit gates, and a weight for their depth.

Depth itself is too flat to guide a search, since few windows lie on every longest path. The *soft depth* is the
logarithm of the sum, over all paths through the circuit, of BASE^length. A gate sets the sums on both its qubits to
BASE times their total. A piece of a sequence is given the sums that reach it from either end.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from ...gf2.bits import Words
from ...support.compiling.marks import by_reference, helper, inlined
from .all_to_all.workspace import Floats
from .pauli_letters import unpacked
from .random_numbers import random_unit
from .windows.window import DRAFT, FOUND, QUBITS, TAKEN, Site, Window, reads_backwards, side_ops

BASE = 3.0
#: About what a layer adds to the soft depth, as paths also multiply.
ONE_LAYER = math.log(1.5 * BASE)
#: Sums are scaled down when they pass this, and never start below its inverse.
HUGE = 1e100
_LOG_HUGE = math.log(HUGE)
#: Entries of ``Cost.state``: the piece's soft depth, or 0 if not known yet; the price of a late gate; and the sum over
#: the paths that pass the piece by, on qubits that it does not touch.
CURRENT, HASTE, PASSING, ENTRIES = range(4)


class Weights(NamedTuple):
    """How a window search judges a new window."""

    gates: float  # What a gate costs.
    depth: float  # What a unit of soft depth costs. With 0, every window within its budget is kept.
    heat: float  # About how much cost a window may add.
    growth: float  # The chance that a window may have one more gate, ...
    spare: float  # ... and the share of its gates that it may add besides.
    haste: float  # The least price of a late gate, for the greedy pass within a window.


@by_reference
class Cost(NamedTuple):
    """The cost for one piece of a sequence, or for one greedy pass, which uses only the clock and the state."""

    weights: Weights
    touched: Words  # The qubits of the piece. A window search never moves an op to any other.
    ends: Floats  # For each qubit, the sums from the start of the sequence and from its end.
    sums: Floats
    clock: Floats  # For each qubit of a greedy pass, about how many layers lie before its next gate.
    state: Floats


@helper
def _run(cost: Cost, ops: Words, start: int, stop: int, step: int) -> float:
    """Carry the sums through some ops. Returns the logarithm of what they were scaled down by."""
    sums, scale = cost.sums, 0.0
    for i in range(start, stop, step):
        a, _, b, q = unpacked(ops[i])
        if q:
            sums[a] = sums[b] = BASE * (sums[a] + sums[b])
            if sums[a] > HUGE:
                scale += _LOG_HUGE
                for qubit in cost.touched:
                    sums[qubit] = max(sums[qubit] / HUGE, 1 / HUGE)
    return scale


@inlined
def _start_from(cost: Cost, end: int) -> None:
    for qubit in cost.touched:
        cost.sums[qubit] = cost.ends[end, qubit]


@helper
def _with_middle(cost: Cost, site: Site, middle: Words, start: int, stop: int) -> float:
    """The soft depth, with ``middle[start:stop]`` in place of the site's ops."""
    _start_from(cost, 0)
    scale = _run(cost, site.ops, 0, site.low, 1)
    scale += _run(cost, middle, start, stop, 1)
    scale += _run(cost, site.ops, site.high, site.length, 1)
    total = cost.state[PASSING] * math.exp(-scale)
    for qubit in cost.touched:
        total += cost.sums[qubit] * cost.ends[1, qubit]
    return scale + math.log(total)


@inlined
def spare_gates(cost: Cost, dice: Words, gates: int) -> int:
    """How many gates a new window may have beyond the ``gates`` of the old one."""
    chance = random_unit(dice)
    return int(chance < cost.weights.growth) + int(chance * cost.weights.spare * (20 + gates))


@helper
def enter(cost: Cost, window: Window, site: Site) -> None:
    """Set the clocks of the window's own qubits, from the sums on the side that resynthesis starts from."""
    if cost.weights.depth == 0:
        return
    aside, count = side_ops(window, site, site.inverted)
    _start_from(cost, int(site.inverted))
    if site.inverted:
        _run(cost, site.ops, site.length - 1, site.high - 1, -1)
    else:
        _run(cost, site.ops, 0, site.low, 1)
    if reads_backwards(site):
        _run(cost, aside, count - 1, -1, -1)
    else:
        _run(cost, aside, 0, count, 1)
    for k in range(window.sizes[QUBITS]):
        cost.clock[k] = math.log(cost.sums[window.qubits[k]]) / ONE_LAYER
    cost.state[HASTE] = cost.weights.haste * 10.0 ** random_unit(window.dice)


@inlined
def gate_price(cost: Cost, a: int, b: int) -> float:
    """What a greedy pass adds to the score of its next gate for being on these qubits."""
    price: float = cost.state[HASTE] * max(cost.clock[a], cost.clock[b])
    return price


@inlined
def note_gate(cost: Cost, a: int, b: int) -> None:
    """Learn of the gate that the greedy pass chose."""
    cost.clock[a] = cost.clock[b] = max(cost.clock[a], cost.clock[b]) + 1


@helper
def keeps(cost: Cost, window: Window, site: Site) -> bool:
    """Whether the window's draft is to replace the ops of the site. One that is no worse moves the search along."""
    weights = cost.weights
    if weights.depth == 0:
        return True
    if cost.state[CURRENT] == 0:
        cost.state[CURRENT] = _with_middle(cost, site, site.ops, site.low, site.high)
    new = _with_middle(cost, site, window.draft, 0, window.sizes[DRAFT])
    loss = weights.depth * (new - cost.state[CURRENT]) + weights.gates * (window.sizes[FOUND] - window.sizes[TAKEN])
    kept: bool = loss <= 1e-9 - weights.heat * math.log(1 - random_unit(window.dice))
    if kept:
        cost.state[CURRENT] = new
    return kept
