"""The objectives as the search sees them: how sequences rank, and the weights that the kernels are given."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from ..gf2.bits import Words
from .kernels.all_to_all.workspace import Floats
from .kernels.cost import BASE, ENTRIES, HASTE, HUGE, ONE_LAYER, PASSING, Cost, Weights
from .kernels.windows.window import MOST_QUBITS
from .options import Options
from .sequence import GATE_MASK, fields, gate_count, qubit_pairs, two_qubit_depth

#: Schedules give their heat as a chance to accept a gate more. This turns it into soft depth.
_DEPTH_PER_HEAT = 4.0
_GATES_ALONE = Weights(gates=1.0, depth=0.0, heat=0.0, growth=0.0, spare=0.0, haste=0.0)
#: No window can add as much soft depth as a gate costs here, and none has a gate to spare.
_DEPTH_FOR_NOTHING = Weights(gates=1000.0, depth=1.0, heat=0.0, growth=0.0, spare=0.0, haste=0.03)
_DEPTH_FIRST = Weights(gates=0.03, depth=1.0, heat=0.0, growth=0.0, spare=0.25, haste=0.06)
_NO_QUBITS = np.zeros(0, np.int64)


class Heat(NamedTuple):
    """How far a sweep may go uphill: the chance to accept a gate more.

    The search for the fewest gates ignores depth, unless ``levelling`` says how much soft depth a window may add.
    """

    chance: float
    levelling: float | None = None


class Chain(Protocol):
    """Anything that holds a sequence."""

    @property
    def ops(self) -> Words:
        """The sequence."""


AnyChain = TypeVar("AnyChain", bound=Chain)


def cost_of_pass(qubits: int, haste: float = 0.0) -> Cost:
    """The cost for a greedy pass over a whole form. With ``haste`` it prefers qubits that are idle."""
    cost = Cost(_GATES_ALONE, _NO_QUBITS, np.ones((2, 1)), np.zeros(1), np.zeros(qubits), np.zeros(ENTRIES))
    cost.state[HASTE] = haste
    return cost


def _sums_after(sums: Floats, piece: Words) -> Floats:
    """The path sums of the soft depth past a piece, up to a common factor."""
    values = sums.tolist()
    for a, b in qubit_pairs(piece[piece & GATE_MASK != 0]):
        values[a] = values[b] = BASE * (values[a] + values[b])
        if values[a] > HUGE:
            values = [value / HUGE for value in values]
    scaled: Floats = np.maximum(np.array(values) / max(values), 1 / HUGE)
    return scaled


def _cost_of_piece(piece: Words, ends: Floats, weights: Weights) -> Cost:
    touched, state = _NO_QUBITS, np.zeros(ENTRIES)
    if weights.depth:
        (a, _, b, q), is_idle = fields(piece), np.ones(ends.shape[1], np.bool_)
        is_idle[a] = is_idle[b[q != 0]] = False
        touched, state[PASSING] = np.flatnonzero(~is_idle).astype(np.int64), (ends[0] * ends[1])[is_idle].sum()
    return Cost(weights, touched, ends, np.zeros(ends.shape[1]), np.zeros(MOST_QUBITS), state)


def costs_of_pieces(pieces: Sequence[Words], qubits: int, weights: Weights) -> list[Cost]:
    """The cost for the window search in each of the pieces of one sequence."""
    ends: Iterable[Floats] = [np.ones((2, 1))] * len(pieces)
    if weights.depth:
        before = accumulate(pieces[:-1], _sums_after, initial=np.ones(qubits))
        after = list(accumulate((piece[::-1] for piece in pieces[:0:-1]), _sums_after, initial=np.ones(qubits)))
        ends = map(np.array, zip(before, reversed(after)))
    return [_cost_of_piece(piece, own, weights) for piece, own in zip(pieces, ends)]


class FewestGates:
    """The fewest two-qubit gates, and among those the least depth."""

    def size(self, chain: Chain) -> float:
        """What is to be made small."""
        return gate_count(chain.ops)

    def best(self, chains: Iterable[AnyChain]) -> AnyChain:
        """The first of the best chains."""
        sized = [(self.size(chain), chain) for chain in chains]
        least = min(size for size, _ in sized)
        tied = list({id(chain): chain for size, chain in sized if size == least}.values())
        return min(tied, key=lambda chain: two_qubit_depth(chain.ops)) if len(tied) > 1 else tied[0]

    def weights(self, ops: Words, heat: Heat) -> Weights:
        """The weights for a sweep over a sequence."""
        if heat.levelling is None:
            return _GATES_ALONE._replace(growth=heat.chance)
        return _DEPTH_FOR_NOTHING._replace(heat=heat.levelling)


class LeastDepth(FewestGates):
    """The least two-qubit depth, and among those the fewest gates."""

    def size(self, chain: Chain) -> float:
        gates = gate_count(chain.ops)
        return two_qubit_depth(chain.ops) + gates / (gates + 1)

    def weights(self, ops: Words, heat: Heat) -> Weights:
        return _DEPTH_FIRST._replace(heat=_DEPTH_PER_HEAT * heat.chance)


class Balanced(FewestGates):
    """The least product of two-qubit gates and their depth, with no more of either than a ``known`` sequence has."""

    def __init__(self, known: Words | None) -> None:
        self._most = (gate_count(known), two_qubit_depth(known)) if known is not None else None

    def _excess(self, gates: int, depth: int) -> tuple[float, float]:
        """By what factor each passes its bound, or 1."""
        if self._most is None:
            return 1.0, 1.0
        return max(1.0, gates / max(1, self._most[0])), max(1.0, depth / max(1, self._most[1]))

    def size(self, chain: Chain) -> float:
        # The root is on the scale of a number of gates, which the margins of the search assume.
        gates, depth = gate_count(chain.ops), two_qubit_depth(chain.ops)
        too_many, too_deep = self._excess(gates, depth)
        return float((gates * depth * too_many * too_deep) ** 0.5)

    def best(self, chains: Iterable[AnyChain]) -> AnyChain:
        chains = list(chains)
        allowed = [
            chain for chain in chains if self._excess(gate_count(chain.ops), two_qubit_depth(chain.ops)) == (1, 1)
        ]
        return super().best(allowed or chains)

    def weights(self, ops: Words, heat: Heat) -> Weights:
        gates, depth = max(1, gate_count(ops)), max(1, two_qubit_depth(ops))
        too_many, too_deep = self._excess(gates, depth)
        # A share of the gates counts as much as the same share of the layers, and more if there are too many.
        price = ONE_LAYER * depth / gates * (4 if too_many > 1 else 0.25 if too_deep > 1 else 1)
        return _DEPTH_FIRST._replace(gates=price, heat=_DEPTH_PER_HEAT * heat.chance, spare=0.1, haste=0.04)


def objective_of(options: Options, known: Words | None = None) -> FewestGates:
    """The objective of a search with these options, which may have a ``known`` sequence to beat."""
    if options.objective == "balanced":
        return Balanced(known)
    return LeastDepth() if options.objective == "depth" else FewestGates()
