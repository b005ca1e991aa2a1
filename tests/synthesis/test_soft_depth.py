"""The soft depth that the window search sees from one piece, against a sum over every path."""

import math
import random

import numpy as np
import pytest

from pyzx_pauliflow.synthesis.kernels.cost import BASE, Weights, _with_middle
from pyzx_pauliflow.synthesis.kernels.windows.window import Site
from pyzx_pauliflow.synthesis.objectives import costs_of_pieces
from pyzx_pauliflow.synthesis.sequence import X, Z, pack_op

QUBITS = 9


def paths_from(qubit, pairs):
    """The sum of BASE^length over the ways from a qubit to the end. At a gate, a path may go on along either wire."""
    for place, pair in enumerate(pairs):
        if qubit in pair:
            return BASE * sum(paths_from(other, pairs[place + 1 :]) for other in pair)
    return 1


def ops_of(pairs):
    return np.array([pack_op(a, Z, b, X) for a, b in pairs], np.int64)


@pytest.mark.parametrize("seed", range(10))
def test_a_change_in_a_piece_counts_as_in_the_whole_although_most_qubits_pass_it_by(seed):
    draw = random.Random(seed)
    before, after = ([draw.sample(range(QUBITS), 2) for _ in range(7)] for _ in range(2))
    old = [[0, 1], [1, 2], [0, 2]]
    weights = Weights(gates=0.0, depth=1.0, heat=0.0, growth=0.0, spare=0.0, haste=0.0)
    cost = costs_of_pieces([ops_of(before), ops_of(old), ops_of(after)], QUBITS, weights)[1]
    site = Site(ops_of(old), len(old), 0, len(old), 1, False)
    seen = [_with_middle(cost, site, ops_of(piece), 0, len(piece)) for piece in (old, old[:1])]
    whole = [sum(paths_from(q, before + piece + after) for q in range(QUBITS)) for piece in (old, old[:1])]
    assert seen[0] - seen[1] == pytest.approx(math.log(whole[0] / whole[1]))
