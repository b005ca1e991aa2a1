"""Rotations and a Clifford from a focused Pauli flow, after Simmons (arXiv:2109.05654).

The graph state has the stabiliser (−1)^(edges inside S) · X_S · Z_Odd(S) for each set S of non-inputs. If S is
focused, each measured vertex absorbs its letter for a power of i, and a signed string on the outputs is left.
Sets are handled thousands at a time: ``rows[u]`` has one bit for each set, saying whether u is in it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..diagram.boolean_phases import FEW_MONOMIALS, flipped_by
from ..flow.finder import BLOCK, FlowSolution
from ..flow.indexed import IndexedGraph, Vertex
from ..flow.labels import PLANAR, Z_LIKE, Label
from ..flow.matrices import order_demand_row
from ..gf2.bits import Words, add_rows, ones, pack, to_array, transpose_words
from ..support.angles import is_symbolic
from ..support.booleans import Monomial, clifford_turns, pauli_phase, split_pauli_part
from ..support.packed_angles import PackedAngles
from .form import History, RotationForm, Signed
from .packed import PackedRotations, unpack_strings, words_for
from .paulis import Pauli, with_sign


def _signed_strings(graph: IndexedGraph, rows: Sequence[int], count: int) -> tuple[Words, NDArray[np.bool_]]:
    """The packed string that each of ``count`` focused sets leaves on the outputs, and whether its sign is −."""
    low = high = 0  # The two bits of the power of i, for every set.
    odd_at = {}
    for u, (label, neighbours) in enumerate(zip(graph.label_at, graph.adjacent)):
        member, odd = rows[u], 0
        if member:
            for w in neighbours:
                if w < u:
                    odd ^= rows[w]
            high ^= member & odd
        if label is Label.XY or label is Label.YZ:
            continue
        turns = 0 if label is None else clifford_turns(graph.phase_at(u))
        if label is Label.Y or label is Label.XZ:
            # ⟨Y|XZ is ±i⟨Y|. An XZ vertex is only in its own set, where XZ times its axis −Y is i.
            high ^= low & member
            low ^= member
            if label is Label.Y and turns == 3:
                high ^= member
        elif label is Label.X:
            high ^= member if turns else 0
        elif label is None or turns:
            for w in neighbours:
                if w > u or not member:
                    odd ^= rows[w]
            if label is None:
                odd_at[u] = odd
            else:
                high ^= odd
    outputs = graph.positions(graph.outputs)
    for u in outputs:
        # A Y is i·XZ.
        both = rows[u] & odd_at[u]
        high ^= both & ~low
        low ^= both
    padding = [0] * (64 * words_for(len(outputs)) - len(outputs))
    columns = [*map(rows.__getitem__, outputs), *padding, *map(odd_at.__getitem__, outputs), *padding]
    return transpose_words(pack(columns, count), count), to_array([high], count)[0] != 0


def _as_paulis(strings: Words, negative: NDArray[np.bool_]) -> list[Pauli]:
    return [with_sign(x, z, minus) for (x, z), minus in zip(unpack_strings(strings), negative.tolist())]


def output_strings(graph: IndexedGraph, rows: Sequence[int], count: int) -> list[Pauli]:
    """The string that each of ``count`` focused sets leaves on the outputs, with all Boolean variables at 0."""
    return _as_paulis(*_signed_strings(graph, rows, count))


def _rows_with_clifford(solution: FlowSolution, block: Sequence[int]) -> list[int]:
    """The sets that give the Clifford's strings, and after them the correction sets of a block of vertices.

    For X on input i that is {i} and what focuses it, and for Z it is c(i). The stabilisers come from the kernel of M.
    """
    graph, system = solution.graph, solution.system
    inputs, right = graph.positions(graph.inputs), [0] * len(graph.vertices)
    first = 2 * len(inputs) + system.nullity
    for k, v in enumerate(block, first):
        right[v] = 1 << k
    for k, i in enumerate(inputs):
        right[i] ^= 1 << len(inputs) + k | (graph.label_at[i] is Label.Y) << k
        for w in graph.adjacent[i]:
            if graph.label_at[w] not in Z_LIKE:
                right[w] ^= 1 << k
    chosen = solution.kernel_choices(block) or [0] * system.nullity
    rows = system.solve(right, [row << first | 1 << k for k, row in enumerate(chosen, 2 * len(inputs))])
    for k, i in enumerate(inputs):
        rows[i] = 1 << k
    return rows


def _form_at_zero(solution: FlowSolution, history: History | None) -> tuple[RotationForm, NDArray[np.bool_]]:
    """The form with every Boolean variable at 0 and every axis given sign +; and which axes really have sign −."""
    graph, order, inputs = solution.graph, solution.order[::-1], len(solution.graph.inputs)
    count = 2 * inputs + solution.system.nullity
    block = order[: max(0, BLOCK - count)]
    found = [_signed_strings(graph, _rows_with_clifford(solution, block), count + len(block))]
    for start in range(len(block), len(order), BLOCK):
        block = order[start : start + BLOCK]
        found.append(_signed_strings(graph, solution.correction_rows(block), len(block)))
    strings, negative = map(np.concatenate, zip(*found))
    images = _as_paulis(strings[:count], negative[:count])
    # An input that is also an output is not measured, and Z on it passes straight through.
    qubit = {v: q for q, v in enumerate(graph.outputs)}
    z_images = [(0, 1 << qubit[v], 0) if v in qubit else z for v, z in zip(graph.inputs, images[inputs:])]
    rotations = PackedRotations(strings[count:].copy(), PackedAngles.of([graph.phases[v] for v in graph.named(order)]))
    form = RotationForm(len(graph.outputs), rotations, images[:inputs], z_images, images[2 * inputs :], history)
    return form, negative[count:]


#: A rotation, and the vertices whose phases it comes from.
_Traced = tuple[Signed, tuple[Vertex, ...]]


def _boolean_paulis(graph: IndexedGraph) -> dict[Monomial, list[int]]:
    """For each monomial, the Pauli vertices to whose phase it adds π."""
    holders: dict[Monomial, list[int]] = {}
    for v, phase in graph.phases.items():
        if is_symbolic(phase) and graph.labels[v] not in PLANAR:
            for monomial in split_pauli_part(phase)[0]:
                holders.setdefault(monomial, []).append(graph.position[v])
    return dict(sorted(holders.items()))


def _with_boolean_paulis(
    solution: FlowSolution, rotations: list[_Traced], holders: dict[Monomial, list[int]]
) -> list[_Traced]:
    """The rotations for all values of the variables, from those of the planar vertices with every monomial at 0.

    A monomial is a wrong outcome at each of its holders. The set that corrects those flips the sign of the planar
    vertices that N marks, and leaves a Pauli on the outputs.
    """
    graph, monomials = solution.graph, list(holders)
    right = [0] * len(graph.vertices)
    for k, vertices in enumerate(holders.values()):
        for v in vertices:
            right[v] |= 1 << k
    rows = solution.system.solve(right)

    def pauli(x: int, z: int, mask: int) -> _Traced:
        chosen = [monomials[k] for k in ones(mask)]
        return ((x, z, 0), pauli_phase(chosen)), graph.named(sorted({v for m in chosen for v in holders[m]}))

    result = []
    for q, v in enumerate(graph.positions(graph.outputs)):
        parts = (1 << q, 0, rows[v]), (0, 1 << q, add_rows(rows, graph.adjacent[v]))
        result += [pauli(x, z, mask) for x, z, mask in parts if mask]
    for v, ((axis, angle), own) in zip(reversed(solution.order), rotations):
        flips, (x, z, _) = add_rows(rows, order_demand_row(graph, v)), axis
        if flips.bit_count() <= FEW_MONOMIALS:
            result.append(((axis, flipped_by(angle, (monomials[k] for k in ones(flips)))), own))
        elif x | z:
            # Between two Paulis that anticommute with its string, a rotation goes the other way.
            flip = pauli(0, x & -x, flips) if x else pauli(z & -z, 0, flips)
            result += [flip, ((axis, angle), own), flip]
    return result


def traced_rotations(
    solution: FlowSolution, history: History | None = None
) -> tuple[RotationForm, list[tuple[Vertex, ...]]]:
    """The result of :func:`rotations_from_flow`, and the vertices behind each of its rotations."""
    form, negative = _form_at_zero(solution, history)
    strings, angles = form.rotations.strings, form.rotations.angles
    vertices: list[tuple[Vertex, ...]] = [(v,) for v in solution.graph.named(reversed(solution.order))]
    if not (holders := _boolean_paulis(solution.graph)):
        form = replace(form, rotations=PackedRotations(strings, angles.negated(negative)))
        return form if history is None else form.noting(angles.picked(negative).tolist()), vertices
    if history is not None:
        raise ValueError("the global phase is not followed through Pauli vertices with Boolean phases")
    at_zero = list(zip(zip(_as_paulis(strings, negative), angles.tolist()), vertices))
    rotations = _with_boolean_paulis(solution, at_zero, holders)
    return form.with_signed_rotations([rotation for rotation, _ in rotations]), [own for _, own in rotations]


def rotations_from_flow(solution: FlowSolution, history: History | None = None) -> RotationForm:
    """The map of the open graph up to a scalar, with a rotation for each vertex of the order, last first.

    Pauli vertices with Boolean phases add rotations by Boolean multiples of π. Only one block of the correction
    matrix is held at a time.
    """
    return traced_rotations(solution, history)[0]
