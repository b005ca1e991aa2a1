"""Resynthesis of a window when any two qubits can interact.

The ranges drawn from here were tuned on benchmark circuits and generated families together.
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from ....gf2.bits import Words
from ....support.compiling.jit import implements
from ....support.compiling.links import Link, call_linked
from ...sequence import X
from .. import connectivity
from ..cost import Cost, Weights
from ..pauli_letters import ALL_ROWS, WORD, apply_gate, bit_of, letter_at, packed, unpacked, word_of
from ..random_numbers import new_dice, random_between, random_unit
from ..windows.window import (
    CAPACITY,
    FOUND,
    GATES,
    MOST_GATES,
    MOST_QUBITS,
    MOST_ROTATIONS,
    QUBITS,
    TAKEN,
    Limits,
    Site,
    Window,
    reads_backwards,
)
from .whole_pass import advance
from .workspace import ENTRIES, IN_ONE_CALL, LENGTH, WORK, Layout, Tuning, Workspace, new_workspace

_ROTATION_WORDS, _TABLEAU_WORDS = MOST_ROTATIONS // WORD, 2
_NO_PAUSE = 1 << 60


class AllToAll(NamedTuple):
    """The connectivity. It calls the kernel of the greedy pass, which is so compiled only once."""

    space: Workspace
    greedy_pass: Link


def example_pass() -> tuple[Workspace, Cost, Layout, Tuning, int]:
    """Arguments of the types that every greedy pass has."""
    weights = Weights(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    cost = Cost(weights, np.zeros(0, np.int64), np.ones((2, 1)), np.zeros(1), np.zeros(1), np.zeros(1))
    layout, tuning = Layout(0, 0, 0, 0, 0, 0, 0), Tuning(0.0, 0.0, 0.0, 0.0, 0.0, 0, 0)
    return new_workspace(1, 1, 1, 1, new_dice(0)), cost, layout, tuning, 0


@cache
def _link_to_greedy_pass() -> Link:
    return advance.link(*example_pass())


def new_all_to_all(window: Window) -> AllToAll:
    """The connectivity for the search of one piece."""
    space = new_workspace(MOST_QUBITS + 1, _ROTATION_WORDS + _TABLEAU_WORDS, _ROTATION_WORDS, CAPACITY, window.dice)
    return AllToAll(space._replace(ops=window.found), _link_to_greedy_pass())


@implements(connectivity.draw_limits, AllToAll)
def _draw_limits(free: AllToAll, dice: Words) -> Limits:
    size = random_unit(dice) ** 2.5
    return Limits(int(random_between(dice, 5, 8 + 7 * size)), int(10 + (MOST_GATES - 10) * size), MOST_ROTATIONS)


@implements(connectivity.draw_tuning, AllToAll)
def _draw_tuning(free: AllToAll, dice: Words) -> Tuning:
    decay, power = random_between(dice, 0.75, 0.98), random_between(dice, 0.35, 1.6)
    tableau, fade = 0.03 * 50.0 ** random_unit(dice), random_between(dice, 0.0, 0.6)
    return Tuning(decay, power, tableau, fade, random_between(dice, 0.0, 0.15), 18, 0)


@implements(connectivity.load, AllToAll)
def _load(free: AllToAll, window: Window, site: Site, tuning: Tuning) -> Layout:
    space = free.space
    for entry in range(LENGTH, ENTRIES):
        space.state[entry] = 0
    space.state[WORK], space.state[IN_ONE_CALL], backwards = _NO_PAUSE, 1, reads_backwards(site)
    qubits, count = window.sizes[QUBITS], window.sizes[TAKEN]
    number = count - window.sizes[GATES]
    words = word_of(number + WORD - 1)
    for word in range(words):
        space.waiting[word] = ALL_ROWS if word < word_of(number) else (1 << bit_of(number)) - 1
    for qubit in range(qubits):
        for word in range(words + _TABLEAU_WORDS):
            space.x[qubit, word] = space.z[qubit, word] = 0
        space.x[qubit, words] = space.z[qubit, words + 1] = 1 << qubit
    for i in range(count):
        a, p, b, q = unpacked(window.taken[i if backwards else count - 1 - i])
        if q:
            apply_gate(space.x, space.z, packed(window.place[a], p, window.place[b], q), 0, words + _TABLEAU_WORDS)
        else:
            number -= 1
            window.rotations[number] = b
            space.x[window.place[a], word_of(number)] |= (p & X) << bit_of(number)
            space.z[window.place[a], word_of(number)] |= (p >> 1) << bit_of(number)
    return Layout(qubits, qubits, qubits, 0, words, words, 1)


@implements(connectivity.emit_rotations, AllToAll)
def _emit_rotations(free: AllToAll, cost: Cost, layout: Layout, tuning: Tuning, budget: int) -> bool:
    done: bool = call_linked(free.greedy_pass, (free.space, cost, layout, tuning, budget))
    return done


@implements(connectivity.finish_clifford, AllToAll)
def _finish_clifford(free: AllToAll, cost: Cost, layout: Layout, tuning: Tuning, budget: int) -> bool:
    """The call for the rotations has finished the tableau too."""
    return True


@implements(connectivity.collect, AllToAll)
def _collect(free: AllToAll, window: Window, layout: Layout) -> None:
    space = free.space
    window.sizes[FOUND] = space.state[LENGTH]
    for k in range(layout.qubits):
        for image in range(_TABLEAU_WORDS):
            word = layout.tableau + image
            window.left_over[k, image] = letter_at(space.x[k, word], space.z[k, word], k)


@implements(connectivity.adopt, AllToAll)
def _adopt(free: AllToAll, window: Window, site: Site) -> None:
    """Every qubit stays in its place."""
