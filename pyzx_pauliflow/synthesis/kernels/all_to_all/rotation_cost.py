"""What a gate does to the cost of the waiting rotations, when any two qubits can interact.

Under C(P, Q) a row with letters (A, I) gains a qubit unless A = P, and one with letters (A, B) loses a qubit if
exactly one of A = P and B = Q holds. With sums over each single qubit at hand, only the rows on both qubits of a
pair need a visit to score all nine gates on it.
"""

from __future__ import annotations

from ....support.compiling.marks import inlined, lowest_one
from ...sequence import X, Y, Z
from ..pauli_letters import ANY_P, ANY_Q, WORD, all_if, has_bit, letter_at, without_lowest
from .workspace import SCORE_CELLS, STEP, Floats, Layout, Workspace

# The gate C(P, Q), and the rows with letters (P, Q), have cell 4P + Q. After those come sums by single letters.
_ON_BOTH, _LEFT, _RIGHT = 0, 16, 20
_ANY = 0


@inlined
def revalue(space: Workspace, row: int) -> None:
    """Update what it costs if a rotation gains a qubit, and what it saves if it loses one."""
    space.gain[row] = space.worth[row] * space.slopes[space.weight[row]]
    space.loss[row] = space.worth[row] * space.slopes[space.weight[row] - 1]


@inlined
def lightening_gates(left: int, right: int) -> int:
    """The gates under which a row with these two letters loses a qubit, as a bit for each cell."""
    return (ANY_Q << 4 * left) ^ (ANY_P << right)


@inlined
def cell_letters(cell: int) -> tuple[int, int]:
    """The P and Q of a cell."""
    return cell >> 2, cell & 3


@inlined
def sum_letters(space: Workspace, layout: Layout, qubit: int, low: int, high: int) -> None:
    """Sum the gains of the rotations on a qubit by their letter, once in each step."""
    if space.counted[qubit] != space.state[STEP]:
        space.counted[qubit] = space.state[STEP]
        letters = space.letters[qubit]
        letters[X] = letters[Z] = letters[Y] = 0.0
        for word in range(low, high):
            x, z = space.x[qubit, layout.first + word], space.z[qubit, layout.first + word]
            rows = (x | z) & space.waiting[word]
            while rows:
                bit = lowest_one(rows)
                rows = without_lowest(rows)
                letters[letter_at(x, z, bit)] += space.gain[WORD * word + bit]
        letters[_ANY] = letters[X] + letters[Z] + letters[Y]


@inlined
def sum_pair(space: Workspace, layout: Layout, a: int, b: int, low: int, high: int) -> int:
    """Sum over the rotations on both qubits. Returns the gates that lighten a lightest one, as bits."""
    scores, useful = space.scores, 0
    for cell in range(SCORE_CELLS):
        scores[cell] = 0.0
    for word in range(low, high):
        w = layout.first + word
        xa, za, xb, zb = space.x[a, w], space.z[a, w], space.x[b, w], space.z[b, w]
        rows = (xa | za) & (xb | zb) & space.waiting[word]
        while rows:
            bit = lowest_one(rows)
            rows = without_lowest(rows)
            left, right = letter_at(xa, za, bit), letter_at(xb, zb, bit)
            gain, loss = space.gain[WORD * word + bit], space.loss[WORD * word + bit]
            scores[_ON_BOTH] += gain
            scores[4 * left + right] += loss
            scores[_LEFT + left] += loss - gain
            scores[_RIGHT + right] += loss - gain
            useful |= lightening_gates(left, right) & all_if(has_bit(space.lightest[word], bit))
    return useful


@inlined
def rotation_score(letters: Floats, scores: Floats, a: int, p: int, b: int, q: int, extra: float) -> float:
    """The change in cost under C(P, Q), from the sums for its qubits and their pair, plus an extra amount."""
    on_one_only = letters[a, _ANY] + letters[b, _ANY] - 2 * scores[_ON_BOTH]
    with_either_letter = on_one_only - letters[a, p] - letters[b, q] - scores[_LEFT + p] - scores[_RIGHT + q]
    # A row with both letters was counted twice as losing a qubit, and keeps its weight.
    score: float = with_either_letter + (2 * scores[4 * p + q] + extra)
    return score
