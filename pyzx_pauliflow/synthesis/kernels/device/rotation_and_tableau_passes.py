"""The two greedy passes on a device: over a window's rotations, and over the tableau that they leave.

Neither is sure to end, as on a cycle of edges a gate may undo another. The budget ends them.
"""

from __future__ import annotations

from ....gf2.bits import Words
from ....support.compiling.jit import implements
from ....support.compiling.marks import inlined, lowest_one
from .. import connectivity
from ..all_to_all.workspace import GATES, NO_GATE, Tuning, record
from ..cost import Cost, note_gate
from ..pauli_letters import has_bit, letter_at, packed, unpacked, without_lowest
from ..random_numbers import random_unit
from .gate_choice import FIRST_ROTATION, IMAGES, MAX_COST, Device, Patch, Rows, apply_to_rows, best_gate
from .steiner_cost import string_cost

_NONE = -1
_TARGET_NOISE, _GATE_NOISE = 3.0, 1.0
_ALL_IMAGES = (1 << IMAGES) - 1


@inlined
def _weigh(device: Device, tuning: Tuning, waiting: int, qubits: int) -> int:
    """Set each row's worth by how deep the rotations lie. Returns those in front."""
    layers, worth, deepest, left = device.layers, device.rows.worth, 0, waiting
    layers[0] = 0
    while left:
        row = lowest_one(left)
        left = without_lowest(left)
        depth = deepest + 1
        while depth and not layers[depth - 1] & device.blockers[row]:
            depth -= 1
        if depth > deepest:
            deepest, layers[depth] = depth, 0
        layers[depth] |= 1 << row
        worth[row] = 1.0
        if depth:
            worth[row] = worth[lowest_one(layers[depth - 1])] * tuning.decay * (depth + 0.5) / (depth + 1.5)
    for row in range(IMAGES * qubits):
        worth[row] = tuning.tableau / (1.0 + deepest / 5)
    front: int = layers[0]
    return front


@inlined
def _emit(rows: Rows, ops: Words, state: Words, row: int) -> None:
    """Record a rotation that is on one qubit, and clear its row."""
    qubit = lowest_one(rows.support[row])
    record(ops, state, packed(qubit, letter_at(rows.x[qubit], rows.z[qubit], row), row - FIRST_ROTATION, 0))
    rows.x[qubit] &= ~(1 << row)
    rows.z[qubit] &= ~(1 << row)


@inlined
def _take(rows: Rows, cost_model: Cost, ops: Words, state: Words, op: int) -> None:
    apply_to_rows(rows, op)
    record(ops, state, op)
    a, _, b, _ = unpacked(op)
    note_gate(cost_model, a, b)


@inlined
def _survey(costs: Words, waiting: int, front: int) -> tuple[int, int, int]:
    """The cheapest rotations in front, their cost, and the cost of the dearest rotation of all."""
    least, most, cheapest = MAX_COST, 0, 0
    while waiting:
        row = lowest_one(waiting)
        waiting = without_lowest(waiting)
        most = max(most, costs[row])
        if has_bit(front, row) and costs[row] <= least:
            cheapest = 1 << row | (cheapest if costs[row] == least else 0)
            least = costs[row]
    return cheapest, least, most


@implements(connectivity.emit_rotations, Device)
def _emit_rotations(device: Device, cost_model: Cost, patch: Patch, tuning: Tuning, budget: int) -> bool:
    rows, waiting, front = device.rows, patch.rotations, 0
    while waiting:
        front = front or _weigh(device, tuning, waiting, patch.qubits)
        cheapest, least, most = _survey(rows.cost, waiting, front)
        if device.state[GATES] + most > budget:
            return False
        if least == 0:
            waiting, front = waiting & ~cheapest, 0
            while cheapest:
                _emit(rows, device.ops, device.state, lowest_one(cheapest))
                cheapest = without_lowest(cheapest)
        else:
            op = best_gate(rows, cost_model, device.dice, patch.edges, cheapest, 1, tuning.noise)
            _take(rows, cost_model, device.ops, device.state, op)
    return True


@inlined
def _input_cost(rows: Rows, k: int, home: int) -> int:
    cost = 0
    for row in range(IMAGES * k, IMAGES * (k + 1)):
        cost += string_cost(rows.sizes, rows.support[row], home)
    return cost


@inlined
def _next_input(rows: Rows, dice: Words, qubits: int, loose: int, vacant: int, noise: float) -> tuple[int, int, int]:
    """About the cheapest input to free next, its home, and the cost of the dearest; 0 for that if all are free.

    The ``loose`` inputs may take any ``vacant`` qubit. A qubit that others would have to cross comes last.
    """
    unfinished, dearest = vacant, 0
    for k in range(qubits):
        cost = rows.cost[IMAGES * k] + rows.cost[IMAGES * k + 1] + rows.cost[IMAGES * k + 2]
        unfinished |= rows.home[IMAGES * k] if cost else 0
        dearest = max(dearest, cost)
    target, target_home, least = _NONE, 0, NO_GATE
    for k in range(qubits if unfinished else 0):
        homes = vacant if has_bit(loose, k) else rows.home[IMAGES * k] & unfinished
        while homes:
            home = 1 << lowest_one(homes)
            homes = without_lowest(homes)
            if rows.sizes[unfinished ^ home] < rows.sizes[unfinished]:
                rank = _input_cost(rows, k, home) + noise * random_unit(dice)
                if rank < least:
                    target, target_home, least = k, home, rank
    return target, target_home, dearest


@implements(connectivity.finish_clifford, Device)
def _finish_clifford(device: Device, cost_model: Cost, patch: Patch, tuning: Tuning, budget: int) -> bool:
    rows, loose, vacant = device.rows, patch.free, patch.free
    for row in range(IMAGES * patch.qubits):
        rows.worth[row] = 1.0
    while True:
        k, home, dearest = _next_input(rows, device.dice, patch.qubits, loose, vacant, _TARGET_NOISE)
        if k == _NONE:
            return True
        loose, vacant = loose & ~(1 << k), vacant & ~home
        for row in range(IMAGES * k, IMAGES * (k + 1)):
            rows.home[row], rows.cost[row] = home, string_cost(rows.sizes, rows.support[row], home)
        cost = _input_cost(rows, k, home)
        while cost > 0:
            if 2 * device.state[GATES] + max(cost, dearest) > 2 * budget:
                return False
            # Around a cycle the three images may prefer different ways, so that no gate helps two of them.
            op, helped = 0, 2
            while op == 0:
                op = best_gate(
                    rows, cost_model, device.dice, patch.edges, _ALL_IMAGES << IMAGES * k, helped, _GATE_NOISE
                )
                helped -= 1
            _take(rows, cost_model, device.ops, device.state, op)
            cost, dearest = _input_cost(rows, k, home), dearest - 2
