"""The arrays and small compiled steps that the synthesis kernels share."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..gf2.bits import Words
from ..support.jit import helper, inlined
from .sequence import pack_op, unpack_op

Floats = NDArray[np.float64]

#: Rotations deeper than this behind the front all count as this deep.
MAX_DEPTH = 48
PAIR_SLOTS = 1024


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
    ops: Words
    state: Words


#: Entries of ``Workspace.state``.
RANDOM, STEP, LENGTH, GATES, DEPTH = range(5)


def new_workspace(qubits: int, words: int, rotation_words: int, capacity: int, seed: int) -> Workspace:
    """A workspace for ``words`` words of rows, working on ``rotation_words`` of them at a time."""
    rows = 64 * rotation_words

    def integers(*shape: int) -> Words:
        return np.zeros(shape, np.int64)

    return Workspace(
        x=integers(qubits, words),
        z=integers(qubits, words),
        waiting=integers(rotation_words),
        blocks=integers(rows, rotation_words),
        blocked=integers(MAX_DEPTH + 1, rotation_words),
        front=integers(rotation_words),
        lightest=integers(rotation_words),
        weight=integers(rows),
        worth=np.zeros(rows),
        gain=np.zeros(rows),
        loss=np.zeros(rows),
        decays=np.zeros(MAX_DEPTH + 1),
        slopes=np.zeros(qubits + 1),
        letters=np.zeros((qubits, 4)),
        counted=integers(qubits),
        scores=np.zeros(24),
        paired=integers(PAIR_SLOTS),
        support=integers(qubits),
        costs=integers(qubits),
        ops=integers(capacity),
        state=np.array([seed | 1, 0, 0, 0, 0], np.int64),
    )


packed, unpacked = inlined(pack_op), inlined(unpack_op)


@inlined
def random_unit(state: Words) -> float:
    """The next number in [0, 1) from a linear congruential generator."""
    state[RANDOM] = state[RANDOM] * 6364136223846793005 + 1442695040888963407
    return float(state[RANDOM] >> 33 & 0x7FFFFFFF) * 2.0**-31


@inlined
def random_below(state: Words, bound: int) -> int:
    """A random integer from 0 up to the bound."""
    return int(random_unit(state) * bound)


@inlined
def letter_at(x: int, z: int, bit: int) -> int:
    """The letter in one row of a word of X bits and a word of Z bits."""
    return (x >> bit & 1) | (z >> bit & 1) << 1


@inlined
def conjugated(xa: int, za: int, xb: int, zb: int, p: int, q: int) -> tuple[int, int, int, int]:
    """64 rows on two qubits after C(P, Q): each qubit gains its letter where the other anticommutes with its."""
    px, pz, qx, qz = -(p & 1), -(p >> 1), -(q & 1), -(q >> 1)
    at_a, at_b = (xa & pz) ^ (za & px), (xb & qz) ^ (zb & qx)
    return xa ^ (at_b & px), za ^ (at_b & pz), xb ^ (at_a & qx), zb ^ (at_a & qz)


@helper
def apply_gate(x: Words, z: Words, op: int, start: int, stop: int) -> None:
    """Conjugate the rows in a range of words by a gate."""
    a, p, b, q = unpacked(op)
    for w in range(start, stop):
        x[a, w], z[a, w], x[b, w], z[b, w] = conjugated(x[a, w], z[a, w], x[b, w], z[b, w], p, q)


@inlined
def record(ops: Words, state: Words, op: int) -> None:
    """Append an op to the sequence being built."""
    ops[state[LENGTH]] = op
    state[LENGTH] += 1
    state[GATES] += op & 12 != 0
