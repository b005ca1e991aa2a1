"""From a diagram with outcomes to a circuit: defer the measurements, find a program, plan it, replay, optimise."""

from __future__ import annotations

import random
from collections.abc import Iterator

from pyzx.circuit import Circuit

from ..circuits.gates import GateList
from ..circuits.steps import read_steps
from ..diagram.boundaries import Diagram
from ..diagram.outcomes.deferral import (
    Deferred,
    boolean_variables,
    defer_measurements,
)
from ..diagram.sources import explained_on
from ..support.limits import require_width
from ..synthesis.circuit_stages import optimized_circuit
from ..synthesis.options import Options
from ..synthesis.pipeline import cost
from .as_drawn import circuit_as_drawn
from .conditions import Bits, circuit_of_plan
from .final_measurements import circuit_with_final_measurements, has_only_final_measurements
from .measured_graph import graph_with_program
from .plan import Plan
from .planning import plan_for
from .program import MeasuredGraph, Program, program_of
from .replay import replay_plan
from .schedule import schedule

#: With more vertices than this, the gate order of an unsimplified diagram is the only start.
_MOST_VERTICES_TO_PLAN = 1500
#: A unit of effort plans this many events in all, within these numbers of plans.
_EVENTS_PER_EFFORT, _FEWEST_PLANS, _MOST_PLANS = 1200, 2, 24
#: So many other orders of the outcomes are tried, if that may save a qubit.
_MOST_ORDERS = 12
#: Not every machine has conditions, so they must save a quarter of the gates to be used where none are needed.
_WORTH_CONDITIONS = 0.75


def _programs(
    measured: MeasuredGraph, program: Program, draw: random.Random, memory_limit: int | None
) -> Iterator[Program]:
    """The program, and then those for other guesses at the order of the outcomes."""
    yield program
    while True:
        yield program_of(measured, draw.sample(measured.outcomes, len(measured.outcomes)), memory_limit)


def _best_plans(
    measured: MeasuredGraph, program: Program, width: int, options: Options, memory_limit: int | None
) -> list[Plan]:
    """The best one or two of some plans, each proved. One that takes more than ``width`` qubits ranks last."""
    draw, quick = random.Random(options.seed), options._replace(effort=0, progress=False, objective="two_qubit")
    per_effort = min(_MOST_PLANS, max(_FEWEST_PLANS, _EVENTS_PER_EFFORT // (len(program.events) + 1)))
    found: list[tuple[Program, Plan]] = []

    def rank(entry: tuple[Program, Plan]) -> tuple[int, ...]:
        return max(width, entry[1].qubits), *entry[1].cost()

    programs = _programs(measured, program, draw, memory_limit)
    for attempt in range(max(1, options.effort * per_effort) + _MOST_ORDERS):
        best = min(found, key=rank, default=None)
        is_tidy = best is not None and rank(best)[:2] == (width, 0)
        if attempt >= max(1, options.effort * per_effort) and (is_tidy or per_effort == _FEWEST_PLANS):
            break
        # Most attempts vary the passes for the best program so far.
        program = best[0] if best and is_tidy and attempt % 3 else next(programs)
        chance = draw if attempt else None
        found.append((program, plan_for(program, schedule(program, width, attempt % 2 == 1, chance), quick, chance)))
    found.sort(key=rank)
    finalists = [entry for entry in found[: 1 + (per_effort > _FEWEST_PLANS)] if rank(entry)[:2] == rank(found[0])[:2]]
    for entry in finalists:
        replay_plan(*entry)
    return [plan for _, plan in finalists]


def _gates_of(circuit: Circuit) -> GateList:
    return GateList(0, 0, [gate for step in read_steps(circuit) for gate in step.gates])


def _width_of(circuit: Circuit) -> int:
    return circuit.qubits + sum(gate.name == "InitAncilla" for gate in circuit.gates)


def _spare_bits(circuit: Circuit) -> int:
    return sum(str(getattr(gate, "result_symbol", "")).startswith("_discard") for gate in circuit.gates)


def _from_program(
    diagram: Diagram, deferred: Deferred, bits: Bits, postselect: bool, options: Options, memory_limit: int | None
) -> tuple[list[Circuit], int]:
    """Circuits from the diagram's program, and the number of qubits that they are free to use."""
    with explained_on(diagram):
        measured, program = graph_with_program(deferred, postselect, options, memory_limit)
    outputs = deferred.diagram.outputs()[: len(program.outputs) // 2]
    width = max(program.clifford.inputs, len(outputs), deferred.wires.qubits_above)
    if has_only_final_measurements(program) and not width:
        width = program.clifford.qubits
    plain = None
    if has_only_final_measurements(program) and program.clifford.qubits <= width:
        plain = circuit_with_final_measurements(program, list(map(diagram.qubit, outputs)), bits, options)
        if not outputs or not deferred.outcomes or len(program.events) > _EVENTS_PER_EFFORT // _FEWEST_PLANS:
            return [plain], width
    plans = _best_plans(measured, program, width, options, memory_limit)
    circuits = [optimized_circuit(circuit_of_plan(plan, bits), options) for plan in plans]
    if plain is None:
        return circuits, width
    most_gates = _WORTH_CONDITIONS * _gates_of(plain).two_qubit_count()
    return [plain, *(circuit for circuit in circuits if _gates_of(circuit).two_qubit_count() < most_gates)], width


def extract_with_outcomes(diagram: Diagram, postselect: bool, options: Options, memory_limit: int | None) -> Circuit:
    """A circuit that writes the diagram's outcomes with the same probabilities, and leaves the same state."""
    deferred = defer_measurements(diagram)
    require_width(max(len(deferred.diagram.inputs()), len(diagram.outputs()) - deferred.wires.bits))
    bits = Bits(boolean_variables(diagram), deferred.outcomes, deferred.wires)
    drawn = circuit_as_drawn(diagram, deferred, bits)
    circuits = [] if drawn is None else [optimized_circuit(drawn, options)]
    if drawn is not None and diagram.num_vertices() > _MOST_VERTICES_TO_PLAN:
        return circuits[0]
    found, width = _from_program(diagram, deferred, bits, postselect, options, memory_limit)

    def rank(circuit: Circuit) -> tuple[int, ...]:
        return max(width, _width_of(circuit)), _spare_bits(circuit), *cost(_gates_of(circuit), options)

    return min(circuits + found, key=rank)
