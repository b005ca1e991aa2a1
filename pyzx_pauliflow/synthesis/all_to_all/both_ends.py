"""Further starts for a wide form with no known gate order, where one greedy pass from the outputs loses its way.

Like the rest of the search, these ignore signs.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...gf2.bits import Words, multiply, ones, transpose
from ...rotations.commutation import clash_masks
from ...rotations.form import RotationForm
from ...rotations.packed import Rotation
from ...rotations.paulis import Pauli
from ..sequence import X, Y, Z, letter_on, pack_op, relabel, renumber_rotations
from .greedy_pass import GreedyProblem, Pass

#: Runs a greedy pass on a problem, with or without its Clifford.
Runner = Callable[[GreedyProblem, bool], Pass | None]


def _weight(rotation: Rotation) -> int:
    return (rotation.x | rotation.z).bit_count()


def _ladders(rotations: list[Rotation]) -> Words:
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
    table = [x << qubits | z for x, z, _ in z_images + x_images]
    strings = multiply([x << qubits | z for x, z, _ in form.rotations], table)
    rotations = [Rotation(s >> qubits, s & (1 << qubits) - 1, r.angle) for s, r in zip(strings, form.rotations)]
    return RotationForm.of(qubits, rotations[::-1], x_images, z_images, [])


def _dearest_before(rotations: Sequence[Rotation], qubits: int) -> list[int]:
    """For each rotation, the greatest weight among it and all that have to be taken before it."""
    costs: list[int] = []
    with_cost: dict[int, int] = {}
    for i, (rotation, clashes) in enumerate(zip(rotations, clash_masks(rotations, qubits))):
        costs.append(max([_weight(rotation), *(cost for cost, members in with_cost.items() if members & clashes)]))
        with_cost[costs[i]] = with_cost.get(costs[i], 0) | 1 << i
    return costs


class BothEnds:
    """Takes each rotation of a form from the end where it is the lighter, and leaves the Clifford in the middle.

    Only a unitary that is not ``up_to_perm`` can be taken from its inputs.
    """

    def __init__(self, form: RotationForm, up_to_perm: bool) -> None:
        self._form, self._up_to_perm, count = form, up_to_perm, len(form.rotations)
        self._outer, self._inner, at_inputs = list(range(count)), [], []
        if not form.stabilisers and not up_to_perm:
            at_inputs = list(from_the_inputs(form).rotations)
            outside, inside = _dearest_before(form.rotations, form.qubits), _dearest_before(at_inputs, form.qubits)
            self._outer = [i for i in range(count) if outside[i] <= inside[~i]]
            self._inner = [i for i in reversed(range(count)) if outside[i] > inside[~i]]
        self._at_outputs = [form.rotations[i] for i in self._outer]
        self._at_inputs = [at_inputs[~i] for i in self._inner]
        self._outer_problem = GreedyProblem(replace(form, rotations=form.rotations.picked(self._outer)), False)

    @property
    def ladder_gates(self) -> int:
        """The gates of :meth:`ladders`, apart from those of the Clifford."""
        return sum(2 * _weight(rotation) - 2 for rotation in self._at_outputs + self._at_inputs)

    @property
    def has_two(self) -> bool:
        """Whether any rotation is taken from the inputs."""
        return bool(self._inner)

    def ladders(self, runner: Runner) -> Words | None:
        """A sequence with a ladder for each rotation, which is long but keeps the structure for windows to find."""
        if (middle := runner(GreedyProblem(self._form.holding([]), self._up_to_perm), True)) is None:
            return None
        ops = [renumber_rotations(_ladders(self._at_outputs), self._outer), middle.ops]
        if self._inner:
            labels = [x << 2 * X | z << 2 * Z | (x ^ z) << 2 * Y for x, z in _left_over(middle)]
            inner = renumber_rotations(_ladders(self._at_inputs), self._inner)
            ops.append(relabel(inner[::-1], np.array(labels, np.int64)))
        return np.concatenate(ops)

    def greedy(self, runner: Runner) -> Words | None:
        """A sequence from a greedy pass at each end, unless one gives up."""
        if (first := runner(self._outer_problem, False)) is None:
            return None
        inner = RotationForm.of(self._form.qubits, self._at_inputs, *_inverse(*first.images()), [])
        if (second := runner(GreedyProblem(inner, False), True)) is None:
            return None
        labels = np.array([X << 2 * x | Z << 2 * z | Y << 2 * (x ^ z) for x, z in _left_over(second)], np.int64)
        last = relabel(renumber_rotations(second.ops, self._inner)[::-1], labels)
        return np.concatenate([renumber_rotations(first.ops, self._outer), last])


def _left_over(found: Pass) -> list[tuple[int, int]]:
    """The one-qubit Cliffords that a finished pass leaves, which have to move on to the inputs: X's and Z's images."""
    return [(letter_on(x, qubit), letter_on(z, qubit)) for qubit, (x, z) in enumerate(zip(*found.images()))]
