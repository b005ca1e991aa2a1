"""From a diagram or open graph to its merged rotation form: the part that extraction and comparison share."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ..diagram.boolean_phases import has_boolean_paulis, simplify_with_booleans
from ..diagram.clifford_simplification import simplify
from ..diagram.detached_parts import drop_scalars
from ..diagram.from_pyzx import has_unfused_boxes, read_graph_like
from ..diagram.graph_like import GraphLike
from ..diagram.measurement_labels import label_spiders
from ..diagram.sources import Source, as_graph_like, explained_on
from ..flow.finder import FlowSolution, solve_flow
from ..flow.indexed import IndexedGraph
from ..flow.labels import PLANAR, Z_LIKE, Label
from ..flow.no_flow import NoFlowError
from ..flow.open_graph import OpenGraph, indexed, published
from ..support.angles import is_symbolic
from ..support.errors import UnsupportedDiagramError
from ..support.garbage_collector import collector_paused
from ..support.limits import require_width
from .ancillas import merge_with_stabilisers
from .form import RotationForm
from .from_flow import rotations_from_flow
from .merging import merge_rotations


class DiagramForm(NamedTuple):
    """The form of a diagram, or of its transpose if it has more inputs than outputs.

    ``drawn`` has open graphs of the same map that might have causal flow.
    ``factors`` are the symbolic scalars that the form leaves out.
    """

    form: RotationForm
    transposed: bool
    drawn: list[OpenGraph]
    factors: list[GraphLike]


class Solved(NamedTuple):
    """The flow of a source, and the ``spiders`` whose open graph that is, unless it is the source itself.

    ``as_drawn`` is that open graph, unless the spiders had to be simplified or Boolean phases read as Paulis.
    """

    solution: FlowSolution
    transposed: bool
    as_drawn: OpenGraph | None
    spiders: GraphLike | None


def _with_booleans_planar(graph: OpenGraph) -> OpenGraph:
    """The graph with a plane in place of each Pauli label whose phase has variables."""
    old = indexed(graph)
    symbolic = [v for v, phase in old.phases.items() if is_symbolic(phase) and old.labels[v] not in PLANAR]
    if not symbolic:
        return graph
    labels = old.labels | {v: Label.YZ if old.labels[v] is Label.Z else Label.XY for v in symbolic}
    return published(IndexedGraph(old.adjacency(), old.inputs, old.outputs, labels, old.phases, old.origin))


def _solve_reading(
    read: GraphLike | OpenGraph, memory_limit: int | None, *, gadgets: bool, boolean_paulis: bool
) -> Solved | NoFlowError:
    """The flow as drawn or after Clifford simplification, or else the refusal as drawn. Spiders are used up."""
    transposed = len(read.inputs) > len(read.outputs)
    if isinstance(read, OpenGraph):
        spiders, graph = None, read if boolean_paulis else _with_booleans_planar(read)
        graph = published(indexed(graph).transposed()) if transposed else graph
    else:
        spiders = read
        if transposed:
            spiders.inputs, spiders.outputs = spiders.outputs, spiders.inputs
        graph = label_spiders(spiders, gadgets=gadgets, boolean_paulis=boolean_paulis)
    require_width(len(graph.outputs))
    try:
        return Solved(solve_flow(graph, memory_limit), transposed, None if boolean_paulis else graph, spiders)
    except NoFlowError as error:
        refusal = error
    if transposed:
        reason = f"there are more inputs than outputs, and with the two exchanged {refusal.reason}"
        refusal = NoFlowError(replace(refusal.obstruction, reason=reason), graph)
    spiders = spiders or as_graph_like(graph)
    try:
        (simplify_with_booleans if boolean_paulis else simplify)(spiders)
        drop_scalars(spiders)
    except UnsupportedDiagramError:
        if not boolean_paulis:
            raise
        return refusal  # It may be zero for every value, which a comparison can still find out value by value.
    try:
        simplified = label_spiders(spiders, gadgets=gadgets, boolean_paulis=boolean_paulis)
        return Solved(solve_flow(simplified, memory_limit), transposed, None, spiders)
    except NoFlowError:
        return refusal


def _attempts(source: Source, boolean_paulis: bool) -> Iterator[tuple[GraphLike | OpenGraph, bool]]:
    """The ways to read a source, best first, each with whether Boolean multiples of π count as Pauli phases in it."""
    if isinstance(source, OpenGraph):
        yield source, False
        if boolean_paulis and has_boolean_paulis(source.phases.values()):
            yield source, True
        return
    drawn = read_graph_like(source)
    for fuse_boxes in (True, False) if has_unfused_boxes(source) else (False,):
        spiders = read_graph_like(source, fuse_boxes=True) if fuse_boxes else drawn
        phases = list(spiders.phase.values())
        yield spiders, False
        if boolean_paulis and has_boolean_paulis(phases):
            yield read_graph_like(source, fuse_boxes=fuse_boxes), True


def solve_source(
    source: Source, memory_limit: int | None = None, *, gadgets: bool = True, boolean_paulis: bool = True
) -> Solved:
    """The flow of anything that has one, as drawn or simplified, in one direction or the other.

    H-boxes are fused. A Boolean multiple of π is first read as an unknown angle, which leaves it where it is drawn.
    If that gives no flow and ``boolean_paulis``, it is read as a Pauli phase. A refusal is about the source as drawn.
    """
    for read, as_paulis in _attempts(source, boolean_paulis):
        found = _solve_reading(read, memory_limit, gadgets=gadgets, boolean_paulis=as_paulis)
        if isinstance(found, Solved):
            return found
        refusal = found
    with explained_on(source):
        raise refusal


def _readings(flow: Solved) -> list[OpenGraph]:
    """Readings of the spiders in which each leaf is the start of an ancilla or that of a phase gadget."""
    graph, spiders = flow.as_drawn, flow.spiders
    if graph is None or spiders is None:
        return [graph] if graph else []
    labelled = partial(label_spiders, spiders, boolean_paulis=False)
    leaves = len(spiders.neighbours) - len(graph.vertices)
    if leaves and len(graph.inputs) < len(graph.outputs):
        return [labelled(gadgets=False), labelled(clifford_leaves=False), graph]
    if leaves > sum(label in Z_LIKE for label in graph.labels.values()):
        return [labelled(pauli=False)]
    return [graph]


@collector_paused()
def diagram_form(source: Source, memory_limit: int | None = None, *, boolean_paulis: bool = True) -> DiagramForm:
    """The merged form of what :func:`solve_source` takes."""
    flow = solve_source(source, memory_limit, boolean_paulis=boolean_paulis)
    drawn, factors = _readings(flow), flow.spiders.factors if flow.spiders else []
    flow = flow._replace(spiders=None)  # This makes room for the correction sets, which take the most memory.
    merged = merge_with_stabilisers(merge_rotations(rotations_from_flow(flow.solution)).form)
    return DiagramForm(merged, flow.transposed, drawn, factors)
