"""Comparing things that measure: do they write the same bits with the same probabilities, and leave the same state?"""

from __future__ import annotations

from contextlib import suppress
from itertools import compress

from pyzx.circuit import Circuit
from pyzx.circuit import gates as zx
from pyzx.graph.base import BaseGraph

from ..circuits.decomposition import decompose
from ..circuits.extra_gates import conditions_of
from ..circuits.pyzx_conversion import emptied, to_gate_list
from ..diagram.boundaries import Diagram
from ..diagram.outcomes.deferral import boolean_variables, defer_measurements, is_unread
from ..dynamic.as_drawn import circuit_as_drawn
from ..dynamic.conditions import Bits
from ..dynamic.extraction import extract_with_outcomes
from ..dynamic.final_measurements import has_only_final_measurements, with_outputs_on
from ..dynamic.measured_graph import graph_with_program
from ..dynamic.program import as_rotation_form, have_an_effect
from ..flow.no_flow import NoFlowError
from ..rotations.form import RotationForm
from ..support.angles import Angle, is_symbolic
from ..support.valuations import Valuations
from ..synthesis.options import Options
from .branches import OutOfReachError, same_instrument, simulate_branches, written_bits
from .circuits import gate_form, same_circuit
from .forms import has_tiny_angle, same_form

_QUICK = Options(effort=0, seed=0, progress=False, threads=1)
#: A diagram with more boundaries than this is not extracted, as its circuit could not be simulated.
_MOST_BOUNDARIES = 36


def _angles(circuit: Circuit) -> list[Angle]:
    return [part.angle for gate in circuit.gates for part in decompose(conditions_of(gate)[1]) or () if part.angle]


def same_by_simulation(a: Circuit, b: Circuit) -> bool | None:
    """The verdict from following every branch of two narrow circuits."""
    written = written_bits(a), written_bits(b)
    if any(getattr(circuit, "_postselect_qubits", None) for circuit in (a, b)):
        return None
    angles = _angles(a) + _angles(b)
    valuations = Valuations(angles, without=written[0] & written[1])
    proved = valuations.exhaustive
    try:
        for value_of in valuations:
            first, second = simulate_branches(a, value_of), simulate_branches(b, value_of)
            # Gates that do nothing, after a measurement, make its qubit an output.
            verdict = same_instrument(first, second) if first.outputs == second.outputs else None
            if verdict is False:
                return False
            proved &= bool(verdict) and not has_tiny_angle(
                (angle for angle in angles if not is_symbolic(angle)), value_of
            )
    except OutOfReachError:
        return None
    return proved or None


def _without_idle_rotations(form: RotationForm, outputs: int) -> RotationForm:
    needed = have_an_effect(form.rotations, outputs)
    return form.with_rotations(compress(form.rotations, needed))


def _same_before_final_measurements(diagram: Diagram, circuit: Circuit) -> bool:
    """Whether both only measure at the end, and are proved to be the same isometry until then."""
    body, qubit_of = emptied(circuit), {}
    body.gates = list(circuit.gates)
    while body.gates and isinstance(last := body.gates[-1], zx.Measurement) and last.result_symbol not in qubit_of:
        qubit_of[last.result_symbol] = last.target
        body.gates.pop()
    if (plain := to_gate_list(body)) is None or plain[1] or len(set(qubit_of.values())) < len(qubit_of):
        return False
    measured, program = graph_with_program(defer_measurements(diagram), False, _QUICK, None)
    meant, found = as_rotation_form(program), gate_form(plain[0])
    if not has_only_final_measurements(program) or set(measured.outcomes) != set(qubit_of):
        return False
    if (meant.qubits, meant.inputs) != (found.qubits, found.inputs):
        return False
    order = [*sorted(set(range(found.qubits)) - set(qubit_of.values())), *map(qubit_of.__getitem__, measured.outcomes)]
    found = with_outputs_on(found, sorted(range(found.qubits), key=order.__getitem__))
    forms = found, _without_idle_rotations(found, found.qubits - len(qubit_of))
    return any(same_form(meant, form, refute=False) for form in forms)


def _drawn_circuit(diagram: Diagram) -> Circuit | None:
    deferred = defer_measurements(diagram)
    return circuit_as_drawn(diagram, deferred, Bits(boolean_variables(diagram), deferred.outcomes, deferred.wires))


def _narrow_circuit(thing: Circuit | Diagram) -> Circuit | None:
    if isinstance(thing, Circuit):
        return thing
    quantum = [v for v in (*thing.inputs(), *thing.outputs()) if not thing.vdata(v, "is_classical", False)]
    return extract_with_outcomes(thing, True, _QUICK, None) if len(quantum) <= _MOST_BOUNDARIES else None


def _plainly_the_same(diagram: Diagram, other: Circuit | Diagram) -> bool:
    """Whether one of the proofs that work at any width succeeds."""
    drawn, circuit = _drawn_circuit(diagram), other if isinstance(other, Circuit) else _drawn_circuit(other)
    if circuit is None:
        return False
    if drawn is not None and same_circuit(drawn, circuit)[0]:
        return True
    with suppress(NoFlowError):
        return _same_before_final_measurements(diagram, circuit)
    return False


def same_measurements(a: Circuit | Diagram, b: Circuit | Diagram) -> bool | None:
    """The verdict for circuits, and for diagrams whose Boolean variables are outcomes."""
    for diagram, other in ((a, b), (b, a)):
        if isinstance(diagram, BaseGraph) and _plainly_the_same(diagram, other):
            return True
    first, second = _narrow_circuit(a), _narrow_circuit(b)
    if first is None or second is None:
        return None
    names = [{name for name in written_bits(circuit) if not is_unread(name)} for circuit in (first, second)]
    return same_by_simulation(first, second) if names[0] == names[1] else None
