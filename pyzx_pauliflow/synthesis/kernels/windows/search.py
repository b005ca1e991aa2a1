"""How the window search proceeds. What a move costs is left to its connectivity and its objective."""

from __future__ import annotations

from ....gf2.bits import Words
from ....support.compiling.jit import SearchKernel
from ..connectivity import Connectivity, adopt, collect, draw_limits, draw_tuning, emit_rotations, finish_clifford, load
from ..cost import Cost, enter, keeps, spare_gates
from ..pauli_letters import is_gate
from ..random_numbers import random_below, random_unit
from .moves import slide, splice, write_draft
from .window import GATES, Site, Window, grow, release


@SearchKernel
def search_windows(
    connectivity: Connectivity, cost: Cost, window: Window, ops: Words, length: int, attempts: int
) -> int:
    """Improve ``ops[:length]`` in place and return its new length. The rest of ``ops`` is room to grow."""
    dice, sizes = window.dice, window.sizes
    for _ in range(attempts):
        if length == 0:
            break
        start, step = random_below(dice, length), 2 * random_below(dice, 2) - 1
        if not is_gate(ops[start]):
            slide(window.string, dice, ops, length, start, step)
            continue
        stop = grow(window, ops, length, start, step, draw_limits(connectivity, dice))
        if sizes[GATES] > 1:
            low, high = (start, stop) if step > 0 else (stop + 1, start + 1)
            site = Site(ops, length, low, high, step, random_unit(dice) < 0.5)
            tuning, room = draw_tuning(connectivity, dice), len(ops) - length
            budget = sizes[GATES] + (min(room, spare_gates(cost, dice, sizes[GATES])) if room else 0)
            enter(cost, window, site)
            layout = load(connectivity, window, site, tuning)
            emitted = emit_rotations(connectivity, cost, layout, tuning, budget)
            if emitted and finish_clifford(connectivity, cost, layout, tuning, budget):
                collect(connectivity, window, layout)
                unchanged = write_draft(window, site)
                if keeps(cost, window, site):
                    length = splice(window, site, unchanged)
                    adopt(connectivity, window, site)
        release(window)
    return length
