"""The memory of a greedy pass in which any two qubits can interact."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....gf2.bits import Words
from ....support.compiling.marks import by_reference, inlined
from ..pauli_letters import WORD, is_gate

Floats = NDArray[np.float64]

#: Rotations deeper than this behind the front all count as this deep.
MAX_DEPTH = 48
PAIR_SLOTS = 1024
SCORE_CELLS = 24
#: A score above that of any gate.
NO_GATE = 1e300
#: Entries of ``Workspace.state``: gates chosen so far; ops, and gates, recorded; the depth of the deepest rotation;
#: and the work left before a pass has to pause, in units of a nanosecond or two.
STEP, LENGTH, GATES, DEPTH, WORK = range(5)
#: Those that let it go on after a pause, which are all 0 at its start. For rotations: the end of the active words,
#: and the weight of the tableau. For the tableau: whether costs are counted, and the row in hand with what it needs.
ACTIVE, SPREAD, COUNTED, TARGET, STEPS_LEFT, NEAR_ROWS, BARRED = range(5, 12)
#: 1 for a window, whose rotations and tableau are done in one call.
IN_ONE_CALL, ENTRIES = 12, 13


class Layout(NamedTuple):
    """Where the rows of a problem lie among the words of each qubit's columns.

    Rotations are in words ``first`` to ``last``. Later words up to ``tableau`` hold rotations that are only
    carried along. Then come ``span`` words with the images of X, and ``span`` words with the images of Z
    followed by the stabilisers. Input k must end on qubit k for all k below ``pinned``.
    """

    qubits: int
    inputs: int
    pinned: int
    first: int
    last: int
    tableau: int
    span: int


class Tuning(NamedTuple):
    """How a greedy pass scores a gate."""

    decay: float  # A rotation counts decay^depth / (depth + 1.5) ...
    power: float  # ... times weight^-power for each qubit it gains or loses.
    tableau: float  # The worth of a unit of tableau cost.
    fade: float  # It falls with this power of the tableau's mean weight: a scrambled tableau is no guide.
    noise: float
    pairs: int  # At most about this many pairs of qubits are scored for a gate.
    reach: int  # A gate may lighten a rotation in front that is this much heavier than the lightest.


@by_reference
class Workspace(NamedTuple):
    """All the memory of a greedy pass. Bit r of ``x[q]`` and ``z[q]`` is the letter of row r on qubit q."""

    x: Words
    z: Words
    waiting: Words  # The rotations not yet emitted.
    blocks: Words  # For each rotation, those it anticommutes with.
    blocked: Words  # For each depth, the rotations behind one of that depth.
    front: Words
    lightest: Words
    weight: Words
    worth: Floats  # decay^depth
    gain: Floats  # What it costs if a rotation gains a qubit, and what it saves if it loses one.
    loss: Floats
    decays: Floats
    slopes: Floats
    letters: Floats  # For each qubit and letter, the summed gain of the rotations with that letter there.
    counted: Words  # The step at which `letters` was last summed.
    scores: Floats
    paired: Words  # A hash table of the pairs scored in this step.
    support: Words
    costs: Words
    absorbed: Words  # For each stabiliser, 1 if it is alone on a qubit; for each qubit, 1 more than such a row.
    holder: Words
    ops: Words
    state: Words
    dice: Words


def zeros(*shape: int) -> Words:
    """An array of words."""
    return np.zeros(shape, np.int64)


def new_workspace(qubits: int, words: int, rotation_words: int, capacity: int, dice: Words) -> Workspace:
    """A workspace for ``words`` words of rows, working on ``rotation_words`` of them at a time."""
    rows = WORD * rotation_words
    return Workspace(
        x=zeros(qubits, words),
        z=zeros(qubits, words),
        waiting=zeros(rotation_words),
        blocks=zeros(rows, rotation_words),
        blocked=zeros(MAX_DEPTH + 1, rotation_words),
        front=zeros(rotation_words),
        lightest=zeros(rotation_words),
        weight=zeros(rows),
        worth=np.zeros(rows),
        gain=np.zeros(rows),
        loss=np.zeros(rows),
        decays=np.zeros(MAX_DEPTH + 1),
        slopes=np.zeros(qubits + 1),
        letters=np.zeros((qubits, 4)),
        counted=zeros(qubits),
        scores=np.zeros(SCORE_CELLS),
        paired=zeros(PAIR_SLOTS),
        support=zeros(qubits),
        costs=zeros(qubits),
        absorbed=zeros(qubits),
        holder=zeros(qubits),
        ops=zeros(capacity),
        state=zeros(ENTRIES),
        dice=dice,
    )


@inlined
def record(ops: Words, state: Words, op: int) -> None:
    """Append an op to the sequence being built."""
    ops[state[LENGTH]] = op
    state[LENGTH] += 1
    state[GATES] += is_gate(op)


@inlined
def tableau_end(layout: Layout) -> int:
    """The word after the last of the tableau."""
    return layout.tableau + 2 * layout.span
