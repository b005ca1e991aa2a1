"""Resynthesis of a window on a device, with gates on its edges only.

A SWAP is three gates like any others, and dissolves into the window's Clifford. Where nothing more happens to some
of the window's qubits, and the layout at that end is open, they may end in any order.
"""

from __future__ import annotations

from ....gf2.bits import Words
from ....support.compiling.jit import implements
from ....support.compiling.marks import inlined, lowest_one
from ...sequence import X
from .. import connectivity
from ..all_to_all.workspace import GATES as RECORDED_GATES
from ..all_to_all.workspace import LENGTH, Tuning
from ..pauli_letters import WORD, all_if, has_bit, legs, letter_at, unpacked, without_lowest
from ..random_numbers import random_between, random_unit
from ..windows.window import FOUND, GATES, OUTSIDE, QUBITS, TAKEN, Limits, Site, Window, reads_backwards, side_ops
from . import rotation_and_tableau_passes  # noqa: F401 (it implements the two greedy passes)
from .gate_choice import FIRST_ROTATION, IMAGES, MOST_QUBITS, MOST_ROTATIONS, Device, Patch, apply_to_columns
from .steiner_cost import fill_sizes, string_cost

#: The two ends of a sequence, which runs backwards in time.
OUTPUTS, INPUTS = 0, 1
# A qubit's three rows start as X, Z and Y.
_IMAGES_WITH_X, _IMAGES_WITH_Z = 0b101, 0b110


@implements(connectivity.draw_limits, Device)
def _draw_limits(device: Device, dice: Words) -> Limits:
    size = random_unit(dice) ** 2
    return Limits(int(random_between(dice, 4, 7 + (MOST_QUBITS - 7) * size)), int(8 + 40 * size), MOST_ROTATIONS)


@implements(connectivity.draw_tuning, Device)
def _draw_tuning(device: Device, dice: Words) -> Tuning:
    """Here ``power`` and ``fade`` say how the worth of a gate falls with a rotation's cost, and with an image's."""
    decay, power = random_between(dice, 0.7, 1.0), random_between(dice, 0.1, 0.8)
    tableau, fade = 0.03 * 20.0 ** random_unit(dice), random_between(dice, 0.0, 0.3)
    return Tuning(decay, power, tableau, fade, random_between(dice, 0.0, 0.15), 0, 0)


@inlined
def _list_edges(device: Device, window: Window) -> int:
    """List the edges among the window's qubits, and return their number."""
    count = 0
    for a in range(window.sizes[QUBITS]):
        device.adjacent[a] = 0
        for neighbour in device.neighbours[window.qubits[a]]:
            b = window.place[neighbour]
            if b != OUTSIDE and b != a:
                device.adjacent[a] |= 1 << b
            if b > a:
                device.rows.edges[count, 0], device.rows.edges[count, 1] = a, b
                count += 1
    return count


@inlined
def _without_legs(free: int, place: Words, op: int) -> int:
    a, _, b, _ = legs(op)
    for qubit in (a, b):
        if place[qubit] != OUTSIDE:
            free &= ~(1 << place[qubit])
    return free


@inlined
def _free_qubits(device: Device, window: Window, site: Site) -> int:
    """The qubits that may be permuted at the end where resynthesis finishes, since no op follows on them."""
    end, free = OUTPUTS if site.inverted else INPUTS, 0
    for k in range(window.sizes[QUBITS]):
        free |= device.open_at[end, window.qubits[k]] << k
    aside, count = side_ops(window, site, not site.inverted)
    for i in range(count if free else 0):
        free = _without_legs(free, window.place, aside[i])
    position, step = (site.low - 1, -1) if site.inverted else (site.high, 1)
    while without_lowest(free) and 0 <= position < site.length:
        free = _without_legs(free, window.place, site.ops[position])
        position += step
    return free if without_lowest(free) else 0


@inlined
def _fill_rows(device: Device, window: Window, backwards: bool, free: int) -> int:
    """Turn the window back into rotations and a tableau. Returns the rotations' rows, as bits."""
    rows, qubits, count = device.rows, window.sizes[QUBITS], window.sizes[TAKEN]
    x, z, rotations = rows.x, rows.z, count - window.sizes[GATES]
    for row in range(WORD):
        rows.support[row] = rows.home[row] = 0
    for k in range(qubits):
        x[k], z[k] = _IMAGES_WITH_X << IMAGES * k, _IMAGES_WITH_Z << IMAGES * k
        for image in range(IMAGES):
            rows.home[IMAGES * k + image] = 1 << k & ~free
    row = FIRST_ROTATION + rotations
    for i in range(count):
        a, p, b, q = unpacked(window.taken[i if backwards else count - 1 - i])
        if q:
            apply_to_columns(x, z, window.place[a], p, window.place[b], q)
        else:
            row -= 1
            window.rotations[row - FIRST_ROTATION], device.blockers[row] = b, 0
            x[window.place[a]] |= (p & X) << row
            z[window.place[a]] |= (p >> 1) << row
    waiting: int = ((1 << rotations) - 1) << FIRST_ROTATION
    for k in range(qubits):
        left = x[k] | z[k]
        while left:
            row = lowest_one(left)
            left = without_lowest(left)
            rows.support[row] |= 1 << k
            clashes = (x[k] & all_if(has_bit(z[k], row))) ^ (z[k] & all_if(has_bit(x[k], row)))
            device.blockers[row] ^= clashes & ((1 << row) - 1)
    for row in range(FIRST_ROTATION + rotations):
        rows.cost[row] = string_cost(rows.sizes, rows.support[row], rows.home[row])
    return waiting


@implements(connectivity.load, Device)
def _load(device: Device, window: Window, site: Site, tuning: Tuning) -> Patch:
    rows, qubits = device.rows, window.sizes[QUBITS]
    edges, free = _list_edges(device, window), _free_qubits(device, window, site)
    fill_sizes(device.adjacent, qubits, rows.sizes, device.reach)
    for cost in range(2 * qubits):
        rows.slopes[0, cost], rows.slopes[1, cost] = 1 / (1 + tuning.fade * cost), 1 / (1 + tuning.power * cost)
    device.state[LENGTH] = device.state[RECORDED_GATES] = 0
    return Patch(qubits, edges, free, _fill_rows(device, window, reads_backwards(site), free))


@implements(connectivity.collect, Device)
def _collect(device: Device, window: Window, patch: Patch) -> None:
    rows, window.sizes[FOUND] = device.rows, device.state[LENGTH]
    for k in range(patch.qubits):
        home = lowest_one(rows.support[IMAGES * k])
        device.arrival[home] = k
        for image in range(2):
            window.left_over[home, image] = letter_at(rows.x[home], rows.z[home], IMAGES * k + image)


@implements(connectivity.adopt, Device)
def _adopt(device: Device, window: Window, site: Site) -> None:
    """Follow the outputs that moved. Where the inputs are shows in the replay."""
    if site.inverted:
        for home in range(window.sizes[QUBITS]):
            device.arrival[home] = device.origin[window.qubits[device.arrival[home]]]
        for home in range(window.sizes[QUBITS]):
            device.origin[window.qubits[home]] = device.arrival[home]
