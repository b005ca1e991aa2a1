"""The exact phase between two maps that are equal up to one.

A phase gate is exactly exp(iπα(1 − P)/2) for a signed string P. Such factors add exactly, and each form's history
counts what else happens to them. Undoing one map after the other leaves two Cliffords that differ by a scalar,
which shows on any state.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from ..circuits.gates import CNOT, CZ, HAD, NOT, PHASE, Gate, GateList, hadamard, on_qubits, phase, qubits_used
from ..circuits.packed_gates import pack_gates
from ..rotations.cnot_ladder import ladder
from ..rotations.comparing.difference import Difference, difference_by_merging, smallest_difference
from ..rotations.form import History, RotationForm
from ..rotations.merging import merge_gates
from ..support.angle_sums import total
from ..support.angles import QUARTER_TURNS, Angle, negate, quarter_turns
from ..support.garbage_collector import collector_paused
from .amplitude import phase_after
from .stabiliser_state import StabiliserState


class FormWithPhase(NamedTuple):
    """A map with its phase: a form with a history, and the state that its first Clifford makes of |+…+⟩.

    That state is the ``gates`` on the part of |+…+⟩ in which each of some sets of qubits has a given parity.
    """

    form: RotationForm
    gates: list[Gate]
    parities: Sequence[tuple[Collection[int], bool]] = ()


def exact_form(circuit: GateList) -> FormWithPhase:
    """The merged form of a circuit, with its phase."""
    merged, backwards, source = merge_gates(pack_gates(circuit)), [], 0
    phases: list[Angle] = []
    for gate in reversed(circuit.gates):
        if gate.kind is not PHASE or quarter_turns(gate.angle) is not None:
            backwards.append(gate)
            continue
        turns = QUARTER_TURNS[merged.turns[source]]
        if merged.flipped[source]:
            phases += gate.angle, turns
        if turns:
            backwards.append(phase(gate.qubit, negate(turns) if merged.flipped[source] else turns))
        source += 1
    ancillas = map(hadamard, range(circuit.inputs, circuit.qubits))
    return FormWithPhase(replace(merged.form, history=History((total(phases),))), [*ancillas, *reversed(backwards)])


def _state(start: FormWithPhase, history: History) -> StabiliserState:
    """What the Clifford makes of |+…+⟩ after some history."""
    state = StabiliserState(start.form.qubits)
    for qubits, odd in start.parities:
        state.constrain(qubits, odd)
    for kind, qubit, other, angle in chain(start.gates, *map(ladder, reversed(history.cliffords))):
        if kind is HAD:
            state.hadamard(qubit)
        elif kind is CNOT:
            state.cnot(qubit, other)
        elif kind is CZ:
            state.cz(qubit, other)
        elif kind is NOT:
            state.flip(qubit)
        else:
            state.phase(qubit, quarter_turns(angle) or 0)
    return state


def phase_between(a: FormWithPhase, b: FormWithPhase, found: Difference) -> Angle | None:
    """The φ with a = e^(iπφ)·b, for maps that are known to have one. ``None`` if too much is left of ``found``."""
    own, other = (form.history or History() for form in (found.first, found.rest))
    state = _state(a, own)
    ones = state.some_basis_state()
    first, second = state.phase_at(ones), phase_after(found.rest.rotations, _state(b, other), ones)
    if first is None or second is None:
        return None
    return total([*own.phases, first, negate(total([*other.phases, second]))])


@collector_paused()
def relative_phase(given: Sequence[Gate], result: Sequence[Gate]) -> Angle | None:
    """The φ with given = e^(iπφ)·result, or ``None`` if undoing rotations does not prove that there is one."""
    used = qubits_used([*given, *result])
    a, b = exact_form(on_qubits(given, used)), exact_form(on_qubits(result, used))
    found = smallest_difference(difference_by_merging(a.form, b.form))
    return phase_between(a, b, found) if not found.left() and found.has_same_clifford() else None
