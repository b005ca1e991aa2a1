"""Deciding whether two rotation forms are the same map, up to a scalar."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..gf2.bits import ones
from ..gf2.echelon import row_reduce
from ..support.angles import QUARTER_TURNS, Angle, add, generic_values, is_symbolic
from .ancillas import reduce_by_stabilisers
from .form import RotationForm
from .merging import inverse_rotations, merge_rotations
from .paulis import IDENTITY, Pauli, StabiliserGroup, hermitian

Matrix = NDArray[np.complex128]

# Limits on simulation: entries of one matrix, and entries updated in all.
_MAX_ENTRIES = 2**20
_MAX_WORK = 2**28
# Angles that came through floats may miss each other by rounding, and a smaller angle proves nothing.
_ROUNDING = 1e-13
_SIGNIFICANT = 1e-9


def _off_clifford(angle: Angle) -> float:
    return float(abs(2 * angle - round(2 * angle))) / 2


def _add_within_rounding(first: Angle, second: Angle) -> Angle:
    total = add(first, second)
    if is_symbolic(first) or is_symbolic(second) or total.denominator < 2**30:
        return total
    tolerance = min(_ROUNDING, 1e-6 * _off_clifford(first), 1e-6 * _off_clifford(second))
    return QUARTER_TURNS[round(2 * total) % 4] if _off_clifford(total) <= tolerance else total


def _same_clifford(a: RotationForm, b: RotationForm) -> bool:
    reduce = StabiliserGroup(a.stabilisers, a.qubits).reduce
    pairs = zip(a.x_images + a.z_images, b.x_images + b.z_images)
    return all(reduce(s) == IDENTITY for s in b.stabilisers) and all(reduce(p) == reduce(q) for p, q in pairs)


def _cannot_be_clifford(form: RotationForm) -> bool:
    """Whether a non-Clifford rotation of a unitary has a string that is no product of the others' strings.

    Some Pauli then anticommutes with that string alone, and the product does not send it to a Pauli.
    """
    width = 2 * form.qubits
    rows = [1 << width + i | x << form.qubits | z for i, (x, z, _) in enumerate(form.rotations)]
    dependent = 0
    for row in row_reduce(rows, width).null:
        dependent |= row >> width
    return any(
        _off_clifford(value_of(angle)) > _SIGNIFICANT
        for i, (_, _, angle) in enumerate(form.rotations)
        if not dependent >> i & 1
        for value_of in generic_values(is_symbolic(angle))
    )


def _apply(pauli: Pauli, matrix: Matrix) -> Matrix:
    x, z, k = pauli
    flipped: Matrix = np.flip(matrix, tuple(ones(x))) * 1j ** (k + 2 * (x & z).bit_count())
    for q in ones(z):
        flipped[(slice(None),) * q + (1,)] *= -1
    return flipped


def simulate(form: RotationForm, value_of: Callable[[Angle], float], inputs: int) -> Matrix:
    """The matrix up to a scalar, qubit 0 most significant, with only the first ``inputs`` inputs left open."""
    n = form.qubits
    matrix: Matrix = np.random.default_rng(0).normal(size=(2,) * n + (2,)).view(np.complex128)
    for pauli in form.z_images + form.stabilisers:
        matrix = (matrix + _apply(pauli, matrix)) / 2
    for pauli in reversed(form.x_images[:inputs]):
        matrix = np.concatenate([matrix, _apply(pauli, matrix)], axis=-1)
    for x, z, angle in reversed(form.rotations):
        half = np.pi * value_of(angle) / 2
        matrix = np.cos(half) * matrix - 1j * np.sin(half) * _apply(hermitian(x, z), matrix)
    return matrix.reshape(2**n, -1)


def inputs_in_reach(form: RotationForm) -> int:
    """How many inputs :func:`simulate` can leave open in a few seconds. It is negative if it cannot run."""
    entries = min(_MAX_ENTRIES, _MAX_WORK // (len(form.rotations) + 2 * form.qubits + 1))
    return min(form.inputs, entries.bit_length() - 1 - form.qubits)


def proportional(a: Matrix, b: Matrix) -> bool | None:
    """Whether two matrices are non-zero multiples of each other; ``None`` if rounding could decide that."""
    if not a.any() or not b.any():
        return bool(a.any() == b.any())
    a, b = a / np.linalg.norm(a), b / np.linalg.norm(b)
    distance = np.linalg.norm(a - b * np.vdot(b, a))
    return True if distance < 1e-12 else False if distance > _SIGNIFICANT else None


def _undone(a: RotationForm, b: RotationForm) -> RotationForm:
    """What is left of ``b`` when the rotations of ``a`` are undone after it."""
    joined = replace(b, rotations=inverse_rotations(a.rotations) + b.rotations)
    return reduce_by_stabilisers(merge_rotations(joined, _add_within_rounding).form)


def same_form(a: RotationForm, b: RotationForm) -> bool | None:
    """Compare merged forms of one shape."""
    rest = _undone(a, b)
    if rest.rotations and rest.stabilisers:
        a = reduce_by_stabilisers(a)
        rest = _undone(a, reduce_by_stabilisers(b))
    if not rest.rotations:
        return _same_clifford(a, rest)
    if not rest.stabilisers and _cannot_be_clifford(rest):
        return False
    if (inputs := inputs_in_reach(rest)) < 0:
        return None
    angles = [angle for _, _, angle in rest.rotations]
    symbolic = any(map(is_symbolic, angles))
    for value_of in generic_values(symbolic):
        verdict = proportional(*(simulate(f, value_of, inputs) for f in (replace(a, rotations=[]), rest)))
        if not verdict:
            return verdict
    return True if inputs == a.inputs and not symbolic and min(map(_off_clifford, angles)) > _SIGNIFICANT else None
