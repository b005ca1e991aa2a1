"""Further starts for a wide form with no known gate order, where one greedy pass from the outputs loses its way.

Like the rest of the search, these ignore signs.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...gf2.bits import Words, multiply, ones, pack, transpose, unpack
from ...rotations.commutation import clash_masks
from ...rotations.form import RotationForm
from ...rotations.packed import PackedRotations, words_for
from ...rotations.paulis import Pauli
from ..kernels.pauli_letters import inverse_relabelling, relabelling
from ..sequence import X, Z, letter_on, pack_op, relabel, renumber_rotations
from .greedy_pass import GreedyProblem, Pass

#: Runs a greedy pass on a problem, with or without its Clifford.
Runner = Callable[[GreedyProblem, bool], Pass | None]


def _weights(rotations: PackedRotations) -> list[int]:
    return [support.bit_count() for support in unpack(rotations.supports())]


def _ladders(rotations: PackedRotations) -> Words:
    """A CNOT ladder there and back for each rotation in its turn, which leaves the Clifford as it is."""
    ops = []
    for number, rotation in enumerate(rotations):
        legs = [(qubit, letter_on(rotation, qubit)) for qubit in ones(rotation.x | rotation.z)]
        ladder = [pack_op(a, p, b, Z if q == X else X) for (a, p), (b, q) in pairwise(legs)]
        ops += [*ladder, pack_op(*legs[-1], number, 0), *reversed(ladder)]
    return np.array(ops, np.int64)


def _inverse(x_images: list[Pauli], z_images: list[Pauli]) -> tuple[list[Pauli], list[Pauli]]:
    """The images under the inverse of a unitary Clifford, which are the columns of its own."""
    xx, xz, zx, zz = (transpose([p[k] for p in rows], len(rows)) for rows in (x_images, z_images) for k in (0, 1))
    return [(x, z, 0) for x, z in zip(zz, xz)], [(x, z, 0) for x, z in zip(zx, xx)]


def from_the_inputs(form: RotationForm) -> RotationForm:
    """A unitary form turned round: the strings as they are at the inputs, in reverse, and the inverse Clifford."""
    qubits, (x_images, z_images) = form.qubits, _inverse(form.x_images, form.z_images)
    width, padding = 64 * form.rotations.strings.shape[1], [0] * (64 * words_for(qubits) - qubits)
    of_x, of_z = ([x | z << width // 2 for x, z, _ in images] + padding for images in (x_images, z_images))
    backwards = form.rotations.picked(slice(None, None, -1))
    strings = pack(multiply(unpack(backwards.strings), of_x + of_z), width)
    return RotationForm(qubits, PackedRotations(strings, backwards.angles), x_images, z_images, [])


def _dearest_before(rotations: PackedRotations, qubits: int) -> list[int]:
    """For each rotation, the greatest weight among it and all that have to be taken before it."""
    costs: list[int] = []
    with_cost = [0]
    for i, (cost, clashes) in enumerate(zip(_weights(rotations), clash_masks(rotations, qubits))):
        cost = next((higher for higher in range(len(with_cost) - 1, cost, -1) if with_cost[higher] & clashes), cost)
        with_cost += [0] * (cost + 1 - len(with_cost))
        with_cost[cost] |= 1 << i
        costs.append(cost)
    return costs


class BothEnds:
    """Takes each rotation of a form from the end where it is the lighter, and leaves the Clifford in the middle.

    Only a unitary that is not ``up_to_perm`` can be taken from its inputs.
    """

    def __init__(self, form: RotationForm, up_to_perm: bool) -> None:
        self._form, self._up_to_perm, count = form, up_to_perm, len(form.rotations)
        self._outer, self._inner, at_inputs = list(range(count)), [], form.rotations
        if not form.stabilisers and not up_to_perm:
            at_inputs = from_the_inputs(form).rotations
            outside, inside = _dearest_before(form.rotations, form.qubits), _dearest_before(at_inputs, form.qubits)
            self._outer = [i for i in range(count) if outside[i] <= inside[~i]]
            self._inner = [i for i in reversed(range(count)) if outside[i] > inside[~i]]
        self._at_outputs = form.rotations.picked(self._outer)
        self._at_inputs = at_inputs.picked([~i for i in self._inner])
        self._outer_problem = GreedyProblem(replace(form, rotations=self._at_outputs), False)

    @property
    def ladder_gates(self) -> int:
        """The gates of :meth:`ladders`, apart from those of the Clifford."""
        return sum(2 * weight - 2 for weight in _weights(self._at_outputs) + _weights(self._at_inputs))

    @property
    def has_two(self) -> bool:
        """Whether any rotation is taken from the inputs."""
        return bool(self._inner)

    def ladders(self, runner: Runner) -> Words | None:
        """A sequence with a ladder for each rotation, which is long but keeps the structure for windows to find."""
        if (middle := runner(GreedyProblem(self._form.with_rotations([]), self._up_to_perm), True)) is None:
            return None
        ops = [renumber_rotations(_ladders(self._at_outputs), self._outer), middle.ops]
        if self._inner:
            labels = [relabelling(x, z) for x, z in middle.left_over()]
            inner = renumber_rotations(_ladders(self._at_inputs), self._inner)
            ops.append(relabel(inner[::-1], np.array(labels, np.int64)))
        return np.concatenate(ops)

    def greedy(self, runner: Runner) -> Words | None:
        """A sequence from a greedy pass at each end, unless one gives up."""
        if (first := runner(self._outer_problem, False)) is None:
            return None
        inner = RotationForm(self._form.qubits, self._at_inputs, *first.inverse_images(), [])
        if (second := runner(GreedyProblem(inner, False), True)) is None:
            return None
        labels = np.array([inverse_relabelling(x, z) for x, z in second.left_over()], np.int64)
        last = relabel(renumber_rotations(second.ops, self._inner)[::-1], labels)
        return np.concatenate([renumber_rotations(first.ops, self._outer), last])
