"""The entry point of a greedy pass over a whole form, or over a window."""

from __future__ import annotations

from ....support.compiling.jit import SearchKernel
from ..connectivity import emit_rotations, finish_clifford
from ..cost import Cost
from . import rotation_pass, tableau_pass  # noqa: F401 (they implement the two greedy passes)
from .workspace import GATES, IN_ONE_CALL, LENGTH, Layout, Tuning, Workspace


@SearchKernel
def advance(space: Workspace, cost: Cost, layout: Layout, tuning: Tuning, budget: int) -> int:
    """Record up to ``budget`` gates for the layout's rotations, or if it has none for its tableau. True once done.

    With ``IN_ONE_CALL`` in the state, it records those for the rotations and then those for the tableau.
    """
    space.state[LENGTH] = space.state[GATES] = 0
    both = space.state[IN_ONE_CALL] != 0
    if both or layout.first < layout.last:
        emitted = emit_rotations(space, cost, layout, tuning, budget)
        if not (emitted and both):
            return emitted
    return finish_clifford(space, cost, layout, tuning, budget)
