"""One greedy pass over a whole form."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...gf2.bits import Words, pack
from ...rotations.form import RotationForm
from ...rotations.kernels.clashes import depths_of
from ...rotations.packed import by_qubit, pack_strings, unpack_strings
from ...rotations.paulis import Pauli
from ..kernels.all_to_all.whole_pass import advance
from ..kernels.all_to_all.workspace import ACTIVE, LENGTH, WORK, Layout, Tuning, Workspace, new_workspace
from ..kernels.cost import Cost
from ..kernels.random_numbers import new_dice
from ..sequence import gate_count, letter_on, renumber_rotations

# The kernel looks ahead within this many words of rotations, and returns after this many gates or this much work.
_CHUNK_WORDS = 128
_GATES_PER_CALL = 4096
_WORK_PER_CALL = 2**24


def _shallow_first(strings: Words) -> Words:
    """The strings' indices by depth, so that those worth looking ahead to are together."""
    order = np.empty(len(strings), np.int64)
    for start in range(0, len(strings), 64 * _CHUNK_WORDS):
        chunk = slice(start, start + 64 * _CHUNK_WORDS)
        order[chunk] = start + depths_of(strings[chunk]).argsort(kind="stable")
    return order


class Pass(NamedTuple):
    """The ops of a greedy pass, and by qubit the X and Z bits of the tableau that it leaves."""

    ops: Words
    x: Words
    z: Words

    def inverse_images(self) -> tuple[list[Pauli], list[Pauli]]:
        """The images of X and of Z under the inverse of that tableau, without their signs. They are its columns."""
        x_images, z_images = ([(x, z, 0) for z, x in unpack_strings(bits)] for bits in (self.z, self.x))
        return x_images, z_images

    def left_over(self) -> list[tuple[int, int]]:
        """The one-qubit Cliffords that a finished pass leaves: on each qubit, the letters that X and Z go to."""
        # A qubit's row has its bit in each image of X, and then in each image of Z.
        rows = enumerate(zip(unpack_strings(self.x), unpack_strings(self.z)))
        return [(letter_on((x[0], z[0]), qubit), letter_on((x[1], z[1]), qubit)) for qubit, (x, z) in rows]


class GreedyProblem:
    """A form laid out for the kernel, ready for any number of passes on any threads."""

    def __init__(self, form: RotationForm, up_to_perm: bool) -> None:
        qubits = form.qubits
        self._numbers = _shallow_first(form.rotations.strings)
        words, span = (len(self._numbers) + 63) // 64, (qubits + 63) // 64
        # The rotations, the images of X and those of Z each start on a whole word.
        strings = np.zeros((64 * (words + 2 * span), form.rotations.strings.shape[1]), np.int64)
        for word, part in (
            (0, form.rotations.strings[self._numbers]),
            (words, pack_strings(form.x_images, qubits)),
            (words + span, pack_strings(form.z_images + form.stabilisers, qubits)),
        ):
            strings[64 * word : 64 * word + len(part)] = part
        self._x, self._z = by_qubit(strings, qubits)
        self._layout = Layout(qubits, form.inputs, 0 if up_to_perm else form.inputs, words, words, words, span)

    def _workspace(self, seed: int) -> Workspace:
        qubits, words = self._layout.qubits, min(self._layout.tableau, _CHUNK_WORDS)
        space = new_workspace(qubits + 1, self._x.shape[1], words, 64 * words + self._budget, new_dice(seed))
        space.x[:qubits], space.z[:qubits] = self._x, self._z
        return space

    @property
    def _budget(self) -> int:
        return _GATES_PER_CALL + 2 * self._layout.qubits

    def load_kernel(self, tuning: Tuning, cost: Cost) -> None:
        """Compile the kernel now, on this thread, where Ctrl-C can interrupt it."""
        advance.prepare(new_workspace(1, 1, 1, 1, new_dice(0)), cost, self._layout, tuning, 0)

    def run(
        self, tuning: Tuning, cost: Cost, seed: int, give_up: Callable[[int, int], bool], finish: bool = True
    ) -> Pass | None:
        """A sequence for the form, or ``None`` once ``give_up`` says so for the gates and the work spent so far.

        Without ``finish``, the Clifford is left over.
        """
        space, words = self._workspace(seed), self._layout.tableau
        pieces, gates, work = [self._numbers[:0]], 0, 0
        for first in [*range(0, words, _CHUNK_WORDS), *[words] * finish]:
            last = min(first + _CHUNK_WORDS, words)
            waiting = (1 << max(0, min(len(self._numbers), 64 * last) - 64 * first)) - 1
            space.waiting[:] = pack([waiting], 64 * len(space.waiting))[0]
            finished, space.state[ACTIVE] = False, 0
            while not finished:
                if give_up(gates, work):
                    return None
                space.state[WORK] = _WORK_PER_CALL
                finished = bool(
                    advance(space, cost, self._layout._replace(first=first, last=last), tuning, self._budget)
                )
                pieces.append(space.ops[: space.state[LENGTH]].copy())
                gates += gate_count(pieces[-1])
                work += _WORK_PER_CALL - int(space.state[WORK])
        ops, qubits = renumber_rotations(np.concatenate(pieces), self._numbers), self._layout.qubits
        return Pass(ops, space.x[:qubits, words:], space.z[:qubits, words:])
