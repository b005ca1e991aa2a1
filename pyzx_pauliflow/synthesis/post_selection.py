"""Gates for a diagram with no flow: open some spiders, extract what then has flow, and post-select the new outputs.

To *open* a spider is to join it to a new output by a Hadamard edge. Post-selecting that output on 0 undoes this.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..circuits.from_causal_flow import gates_from_causal_flow
from ..circuits.gates import GateList
from ..circuits.state_vector import apply_gate
from ..diagram.clifford_simplification import simplify
from ..diagram.detached_parts import drop_scalars
from ..diagram.graph_like import GraphLike
from ..diagram.measurement_labels import label_spiders
from ..diagram.sources import Source, as_graph_like
from ..diagram.tensors.contraction import contract
from ..flow.open_graph import OpenGraph
from ..flow.openings import fewest_openings
from ..rotations.from_diagram import diagram_form
from ..rotations.independent_parts import connected_sets, gate_links, split_gates
from ..support.angles import is_symbolic
from ..support.errors import UnsupportedDiagramError
from ..support.valuations import Valuation, Valuations
from .options import Options
from .pipeline import synthesize

# Limits on simulating a result: its qubits, and the amplitudes updated in all.
_MAX_QUBITS, _MAX_WORK = 22, 2**28
#: A state of norm 1 that shrinks below this may be nothing but rounding.
_NOISE = 1e-12


class Opened(NamedTuple):
    """An open graph with flow, whose last ``selected`` outputs are new, and the circuit it is a picture of, if any."""

    graph: OpenGraph
    selected: int
    drawn: GateList | None


def _opened(spiders: GraphLike, vertices: Sequence[int], up_to_perm: bool) -> Opened:
    copy = spiders.part(spiders.neighbours)
    copy.origin = dict(copy.origin)
    for v in vertices:
        copy.outputs.append(copy.add_helper(copy.origin_of([v])[0]))
        copy.toggle(v, copy.outputs[-1])
    graph = label_spiders(copy, gadgets=False)
    with_gadgets = label_spiders(copy, clifford_leaves=False)
    drawn = gates_from_causal_flow(graph, up_to_perm) or gates_from_causal_flow(with_gadgets, up_to_perm)
    return Opened(graph, len(vertices), drawn)


def _drawn_effects(source: Source, spiders: GraphLike) -> list[int]:
    """The spiders in which a wire ends, to the right of its last gate, as PyZX draws a post-selection."""
    if isinstance(source, OpenGraph):
        return []
    leaves = (v for v in source.vertices() if source.vertex_degree(v) == 1)
    ends = {v for v in leaves if all(source.row(v) > source.row(w) for w in source.neighbors(v))}
    ends -= set(spiders.origin_of(spiders.outputs))
    outputs = set(spiders.outputs)
    return [v for v in spiders.neighbours if v not in outputs and not ends.isdisjoint(spiders.origin_of([v]))]


def _simplified(source: Source) -> GraphLike:
    spiders = as_graph_like(source)
    simplify(spiders)
    drop_scalars(spiders)
    return spiders


def best_opened(source: Source, options: Options, up_to_perm: bool, memory_limit: int | None) -> Opened:
    """The source with the fewest openings found, as drawn or simplified. A picture of a circuit wins a tie."""
    as_drawn = as_graph_like(source)
    at_effects = _opened(as_drawn, _drawn_effects(source, as_drawn), up_to_perm)
    ways = [at_effects] if at_effects.drawn else []
    for spiders in (_simplified(source), as_drawn):
        graph = label_spiders(spiders, gadgets=False)
        ways.append(_opened(spiders, fewest_openings(graph, options.effort, options.seed, memory_limit), up_to_perm))
    return min(ways, key=lambda way: (way.selected, way.drawn is None))


def _surviving_norm(circuit: GateList, selected: int, value_of: Valuation) -> float:
    """What is left of a generic input of norm 1 once the last ``selected`` qubits are post-selected on 0."""
    state = np.zeros((2**circuit.inputs, 2 ** (circuit.qubits - circuit.inputs)), complex)
    state[:, :1] = np.random.default_rng(0).normal(size=(len(state), 2)).view(complex)
    state /= np.linalg.norm(state)
    for gate in circuit.gates:
        apply_gate(state.reshape((2,) * circuit.qubits + (1,)), gate, float(value_of(gate.angle)))
    return float(np.linalg.norm(state.reshape(-1, 2**selected)[:, 0]))


def _zero_by_simulation(circuit: GateList, selected: int) -> bool | None:
    """Whether nothing but rounding passes the post-selections, or ``None`` if that is not known."""
    if circuit.qubits > _MAX_QUBITS or len(circuit.gates) << circuit.qubits > _MAX_WORK:
        return None
    angles = [gate.angle for gate in circuit.gates if is_symbolic(gate.angle)]
    valuations = Valuations(angles)
    if any(_surviving_norm(circuit, selected, value_of) > _NOISE for value_of in valuations):
        return False
    # Samples stand for all values of a real variable, but may miss the few values of many bits that pass.
    has_bits = any(variable.is_bool for angle in angles for variable in angle.free_vars())
    return True if valuations.exhaustive or not has_bits else None


def _zero_by_contraction(part: GraphLike) -> bool | None:
    """Whether some spiders are zero for all values of their variables, or ``None`` if that is not known."""
    valuations = Valuations(part.phase.values())
    for value_of in valuations:
        matrix = contract(part, value_of)
        if matrix is None or not matrix.is_zero:
            return None if matrix is None else matrix.is_zero
    return valuations.exhaustive or None


def _components(spiders: GraphLike) -> Iterator[GraphLike]:
    seen: set[int] = set()
    for v in spiders.neighbours:
        if v not in seen:
            seen |= (component := spiders.reachable([v]))
            yield spiders.part(component)


def _require_non_zero(source: Source, circuit: GateList, selected: int) -> None:
    """Refuse a diagram whose post-selections are found never to pass. ``circuit`` is its result."""
    outputs = circuit.qubits - selected
    links = [*gate_links(circuit.gates), *(1 << qubit for qubit in range(circuit.qubits))]
    parts = connected_sets(links, circuit.qubits)
    simulated = [
        _zero_by_simulation(gates, count)
        for qubits, gates in zip(parts, split_gates(circuit.gates, circuit.inputs, parts))
        if (count := sum(qubit >= outputs for qubit in qubits))
    ]
    if all(zero is False for zero in simulated):
        return
    contracted = list(map(_zero_by_contraction, _components(_simplified(source))))
    if True in contracted:
        raise UnsupportedDiagramError("the diagram is zero: no input passes its post-selections.")
    if True in simulated and None in contracted:
        raise UnsupportedDiagramError(
            "the diagram is zero, or too close to zero to tell: no input passes its post-selections in a simulation."
        )


def post_selected_gates(
    source: Source, options: Options, up_to_perm: bool, memory_limit: int | None
) -> tuple[GateList, Opened]:
    """Gates that equal the source once their last few qubits are post-selected on 0, and the graph they are from."""
    best = best_opened(source, options, up_to_perm, memory_limit)
    form = diagram_form(best.graph, memory_limit).form
    gates = synthesize(form, best.drawn, options, up_to_perm and not form.stabilisers)
    _require_non_zero(source, gates, best.selected)
    return gates, best
