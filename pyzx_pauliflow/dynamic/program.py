"""A *program*: what a diagram with outcomes does, as a Clifford, then Pauli rotations, then measurements.

It acts on one qubit for each output and one for each outcome, which is measured in Z. An angle may depend on outcomes,
and so may the sign of a string. The strings are chosen so that each outcome can be measured before what depends on it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from pyzx.symbolic import new_var

from ..diagram.graph_like import GraphLike
from ..diagram.measurement_labels import label_spiders
from ..flow.finder import FlowSolution, right_inverse
from ..flow.layering import solve_layers
from ..flow.no_flow import no_flow
from ..flow.open_graph import indexed
from ..gf2.bits import ones, transpose
from ..rotations.form import RotationForm
from ..rotations.from_flow import output_strings, rotations_from_flow
from ..rotations.merging import merge_rotations
from ..rotations.packed import Rotation
from ..rotations.paulis import Pauli, anticommute, hermitian
from ..support.angles import ZERO, Angle, is_symbolic, negate, to_angle
from ..support.booleans import Monomial, boolean_names
from ..support.limits import require_memory, require_width

#: A sign that depends on Boolean variables: −1 to the power of the sum of these monomials.
Flips = frozenset[Monomial]
_PLACEHOLDER = "\0"


class MeasuredGraph(NamedTuple):
    """A diagram with its measurements deferred, in graph-like form.

    Its last outputs are the ``outcomes``. Each of the ``conditions`` adds π to some spiders.
    """

    spiders: GraphLike
    outcomes: list[str]
    conditions: dict[Monomial, set[int]]


class Event(NamedTuple):
    """A rotation by an ``angle``, the measurement of an ``outcome``, or with neither an X or Z of an output."""

    string: Pauli
    flips: Flips = frozenset()
    angle: Angle = ZERO
    outcome: str | None = None

    @property
    def variables(self) -> set[str]:
        """The Boolean variables that it depends on."""
        return boolean_names(self.angle).union(*self.flips)


class Program(NamedTuple):
    """The ``clifford`` has no rotations. ``events`` are in time order, and ``outputs`` has X and then Z for each."""

    clifford: RotationForm
    events: list[Event]
    outputs: list[Event]


class _Flow(NamedTuple):
    """A flow, and for each condition the planar vertices whose angles it negates and the Pauli that it leaves."""

    solution: FlowSolution
    flips: dict[int, Flips]
    byproducts: dict[Monomial, Pauli]


def _causal_flow(measured: MeasuredGraph, last_first: Sequence[str], memory_limit: int | None) -> _Flow:
    """Algorithm 3, in which no correction set may flip an outcome until all that depends on it has been placed.

    It works back in time. Outcomes are released one by one, and only when nothing else can be placed.
    """
    open_graph = label_spiders(measured.spiders, gadgets=False, boolean_paulis=False)
    graph, conditions = indexed(open_graph), list(measured.conditions)
    planar, count = graph.planar, len(graph.planar) + len(conditions)
    system = right_inverse(open_graph, count, "the correction matrix", memory_limit).system
    right = [0] * len(graph.vertices)
    for item, spiders in enumerate([*([v] for v in planar), *map(graph.positions, measured.conditions.values())]):
        for v in spiders:
            right[v] |= 1 << item
    rows = system.solve(right, [1 << count + k for k in range(system.nullity)])
    outcome_outputs = graph.positions(graph.outputs)[len(graph.outputs) - len(measured.outcomes) :]
    disturbed = [*(rows[v] for v in planar), *[0] * len(conditions), *(rows[v] for v in outcome_outputs)]
    require_memory(3 * len(disturbed) * (count + system.nullity), "ordering the measurements", memory_limit)
    vectors = transpose(disturbed, count + system.nullity)

    item_of = {name: count + k for k, name in enumerate(measured.outcomes)}
    dependents = dict.fromkeys(item_of, 0)
    for item, names in enumerate([*(boolean_names(graph.phase_at(v)) for v in planar), *conditions]):
        for name in dependents.keys() & names:
            dependents[name] |= 1 << item

    def release(unsolved: int) -> int | None:
        held = (name for name in last_first if unsolved >> item_of[name] & 1 and not dependents[name] & unsolved)
        return next(map(item_of.get, held), None)

    layers, choices, unsolved = solve_layers(vectors[:count], len(disturbed), vectors[count:], release)
    if unsolved:
        stuck = [planar[i] for i in ones(unsolved) if i < len(planar)]
        raise no_flow(
            open_graph,
            "unsolvable",
            sorted(stuck or (outcome_outputs[i - count] for i in ones(unsolved >> count << count))),
        )
    order = [planar[i] for layer in reversed(layers) for i in layer if i < len(planar)]
    free = transpose(choices[len(planar) :], system.nullity)
    rows = system.solve([row >> len(planar) for row in right], free)
    flips = {v: frozenset(conditions[k] for k in ones(rows[v])) for v in planar}
    byproducts = dict(zip(conditions, output_strings(graph, rows, len(conditions))))
    return _Flow(FlowSolution(open_graph, system, order, dict(zip(planar, choices))), flips, byproducts)


def _merged_events(form: RotationForm, flips: list[Flips]) -> tuple[RotationForm, list[Event]]:
    """The Clifford and the rotations after merging. One whose sign is not constant is merged as a variable."""
    hidden = [
        rotation._replace(angle=new_var(f"{_PLACEHOLDER}{i}", False)) if flips[i] else rotation
        for i, rotation in enumerate(form.rotations)
    ]
    merged, events = merge_rotations(form.with_rotations(hidden)).form, []
    for x, z, angle in reversed(merged.rotations):
        terms: Any = angle.terms if is_symbolic(angle) else []
        for factor, term in terms:
            if (name := str(term)).startswith(_PLACEHOLDER):
                own = form.rotations[i := int(name[1:])].angle
                events.append(Event(hermitian(x, z), flips[i], own if factor > 0 else negate(own)))
        if is_symbolic(angle):
            angle = to_angle(type(angle)([pair for pair in terms if not str(pair[1]).startswith(_PLACEHOLDER)]))
        if angle != 0:
            events.append(Event(hermitian(x, z), angle=angle))
    return merged.with_rotations([]), events


def have_an_effect(rotations: Sequence[tuple[int, int, object]], outputs: int) -> list[bool]:
    """For each rotation, last first: false if it is diagonal on the outcomes alone and can move to the very end."""
    # A string of Z's commutes with the later rotations just if it does with a basis of their X parts.
    basis: dict[int, int] = {}
    verdicts = []
    for x, z, _ in rotations:
        verdicts.append(bool(x or z & (1 << outputs) - 1) or any((row & z).bit_count() & 1 for row in basis.values()))
        while x.bit_length() in basis:
            x ^= basis[x.bit_length()]
        if x:
            basis[x.bit_length()] = x
    return verdicts


def program_of(measured: MeasuredGraph, last_first: Sequence[str], memory_limit: int | None) -> Program:
    """The program of a diagram, or :class:`NoFlowError`. ``last_first`` is a guess at the order of its outcomes."""
    require_width(qubits := len(measured.spiders.outputs))
    outputs = qubits - len(measured.outcomes)
    solution, flips, byproducts = _causal_flow(measured, last_first, memory_limit)
    clifford, rotations = _merged_events(rotations_from_flow(solution), [flips[v] for v in reversed(solution.order)])
    needed = have_an_effect([event.string for event in reversed(rotations)], outputs)

    def observable(x: int, z: int, outcome: str | None = None) -> Event:
        signs = (monomial for monomial, byproduct in byproducts.items() if anticommute(byproduct, (x, z, 0)))
        return Event((x, z, 0), frozenset(signs), outcome=outcome)

    events = [event for event, is_needed in zip(rotations, reversed(needed)) if is_needed]
    events += [observable(0, 1 << qubit, name) for qubit, name in enumerate(measured.outcomes, outputs)]
    return Program(clifford, events, [observable(*bits) for q in range(outputs) for bits in ((1 << q, 0), (0, 1 << q))])


def as_rotation_form(program: Program) -> RotationForm:
    """The program without its measurements, for one in which nothing depends on them."""
    rotations = [Rotation(*event.string[:2], event.angle) for event in reversed(program.events) if not event.outcome]
    return program.clifford.with_rotations(rotations)
