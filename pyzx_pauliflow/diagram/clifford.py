"""Clifford simplification, for diagrams that have no flow as drawn and for deciding if a scalar is zero.

Read each spider as a bit that is summed over. Summing out the Clifford spiders leaves only ones of phase 0 or
π with no Clifford neighbour, and each of those fixes the parity of its neighbours.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterable
from fractions import Fraction

from ..support.angles import ONE, QUARTER_TURNS, ZERO, negate, quarter_turns
from .boundaries import refuse
from .spiders import Spiders

#: Simplification can make a graph dense. It stops early, with the map unchanged, after toggling this many edges.
MAX_EDGE_TOGGLES = 200_000_000
_CONTRADICTION = "the diagram is zero: its post-selections contradict each other"


class _Simplifier:
    def __init__(self, spiders: Spiders, budget: float) -> None:
        self.spiders = spiders
        self.boundary = {*spiders.inputs, *spiders.outputs}
        self.budget = budget
        self.eighths = 0  # The scalar taken out so far has this many eighths of a turn as its phase.

    def turns(self, v: int) -> int | None:
        """The phase in quarter turns, if the spider can be summed out."""
        return None if v in self.boundary else quarter_turns(self.spiders.phase[v])

    def connect(self, group: Iterable[int], others: set[int], turns: int) -> None:
        """Toggle the edges from each of a group to the others, in that direction only, and add a phase."""
        for v in group:
            self.spiders.neighbours[v] ^= others
            self.spiders.neighbours[v].discard(v)
            self.spiders.add_phase(v, QUARTER_TURNS[turns % 4])
            self.budget -= len(others)

    def sum_out(self, v: int, turns: int) -> set[int]:
        """Local complementation or a pivot at the spider, if either applies. Returns the spiders changed."""
        spiders = self.spiders
        if turns % 2:
            around = spiders.remove(v)
            self.connect(around, around, -turns)
            self.eighths += 2 - turns
            return around
        partners = [
            (len(spiders.neighbours[w]), w, t) for w in spiders.neighbours[v] if (t := self.turns(w)) is not None
        ]
        if not partners:
            return set()
        _, w, other_turns = min(partners)
        if other_turns % 2:
            return self.sum_out(w, other_turns)
        near_v, near_w = spiders.remove(v) - {w}, spiders.remove(w)
        self.connect(near_v - near_w, near_w, other_turns)
        self.connect(near_w - near_v, near_v, turns)
        self.connect(near_v & near_w, near_v ^ near_w, turns + other_turns + 2)
        self.eighths += turns * other_turns
        return near_v | near_w

    def sum_out_all(self) -> None:
        neighbours = self.spiders.neighbours
        queue = sorted((len(row), v) for v, row in neighbours.items() if self.turns(v) is not None)
        queued = {v for _, v in queue}
        while queue and self.budget > 0:
            degree, v = heapq.heappop(queue)
            if v in neighbours and len(neighbours[v]) > degree:
                heapq.heappush(queue, (len(neighbours[v]), v))
                continue
            queued.remove(v)
            if v in neighbours and (turns := self.turns(v)) is not None:
                for w in self.sum_out(v, turns) - queued:
                    heapq.heappush(queue, (len(neighbours[w]), w))
                    queued.add(w)

    def use_parities(self) -> bool:
        """Drop redundant parity constraints, and gather the phases of spiders that the others make equal."""
        spiders = self.spiders
        constraints = [v for v in spiders.neighbours if self.turns(v) is not None]
        # Bit 0 is the constant term. Boundaries come next, so that the others are eliminated first.
        inner = [v for v in spiders.neighbours if v not in self.boundary and self.turns(v) is None]
        position = {v: i for i, v in enumerate([*self.boundary, *inner], start=1)}
        basis: dict[int, int] = {}
        for v in constraints:
            row = sum(1 << position[w] for w in spiders.neighbours[v]) | (spiders.phase[v] == ONE)
            while (lead := row.bit_length() - 1) in basis:
                row ^= basis[lead]
            if row > 1:
                basis[lead] = row
            else:
                refuse(spiders.origin_of([v, *sorted(spiders.neighbours[v])]) if row else (), _CONTRADICTION)
                spiders.remove(v)
        leads = 0
        for lead in sorted(basis):
            while reducible := basis[lead] & leads:
                basis[lead] ^= basis[reducible.bit_length() - 1]
            leads |= 1 << lead
        first_with: dict[int, tuple[int, int]] = {}
        moved = False
        for v in inner:
            value = basis.get(position[v], 0) ^ 1 << position[v]
            twin, twin_flip = first_with.setdefault(value >> 1, (v, value & 1))
            if value > 1 and twin == v:
                continue
            if value > 1:
                spiders.add_phase(twin, spiders.phase[v] if twin_flip == value & 1 else negate(spiders.phase[v]))
            spiders.phase[v], moved = ZERO, True
        return moved


def scalar_phase(spiders: Spiders) -> Fraction | None:
    """The argument, in units of π, of a closed Clifford diagram, which is used up; ``None`` if it is zero."""
    simplifier = _Simplifier(spiders, math.inf)
    simplifier.sum_out_all()
    return None if any(spiders.phase.values()) else Fraction(simplifier.eighths % 8, 4)


def simplify(spiders: Spiders) -> None:
    """Simplify in place, up to a non-zero scalar. Raises if that shows the diagram to be zero."""
    simplifier = _Simplifier(spiders, MAX_EDGE_TOGGLES)
    simplifier.sum_out_all()
    while simplifier.budget > 0 and simplifier.use_parities():
        simplifier.sum_out_all()
    # The old boundaries may now have phases and many edges, so they become spiders behind new ones.
    fresh = {v: spiders.add_helper(spiders.origin_of([v])[0]) for v in (*spiders.inputs, *spiders.outputs)}
    for old, new in fresh.items():
        spiders.join_by_identity(old, new, spiders.origin[new][0])
    spiders.inputs = [fresh[v] for v in spiders.inputs]
    spiders.outputs = [fresh[v] for v in spiders.outputs]
