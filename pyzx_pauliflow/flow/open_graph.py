"""The labelled open graph."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, TypeAlias

from ..support.angles import Angle, quarter_turns, to_angle
from ..support.display import Drawable
from ..support.errors import PauliFlowError, name_vertices
from .labels import DEFAULT_PHASE, PAULI_TURNS, PLANAR, Z_LIKE, Label

if TYPE_CHECKING:
    import networkx as nx

#: Any hashable value.
Vertex: TypeAlias = Any


@dataclass(frozen=True)
class _Extension:
    """A vertex added on the wire of an input or output. It equals no vertex of the caller's."""

    role: str
    vertex: Vertex
    distance: int


def _refuse(vertices: Collection[Hashable], problem: str) -> None:
    if vertices:
        raise PauliFlowError(f"invalid open graph: {problem}: {name_vertices(vertices)}.", vertices)


class OpenGraph(Drawable):
    """A simple graph with inputs, outputs, and a measurement label on every vertex but the outputs.

    ``phases`` are in units of π, as on the spiders of :func:`to_diagram`. A vertex left out has phase 0 if it
    is labelled X or Z, 1/2 if Y, and 1/4 if planar. The arguments are copied, and the result is immutable.

    >>> import networkx as nx
    >>> OpenGraph(nx.path_graph(3), inputs=[0], outputs=[2], labels={0: "XY", 1: "x"})
    <OpenGraph with 3 vertices, 1 input and 1 output>
    """

    def __init__(
        self,
        graph: nx.Graph[Any],
        inputs: Iterable[Vertex],
        outputs: Iterable[Vertex],
        labels: Mapping[Vertex, Label | str],
        phases: Mapping[Vertex, Any] | None = None,
    ) -> None:
        adjacency = _simple_adjacency(graph)
        inputs, outputs = tuple(inputs), tuple(outputs)
        for role, boundary in (("an input", inputs), ("an output", outputs)):
            _refuse([v for v in boundary if v not in graph], f"{role} is not in the graph")
            _refuse([v for v, times in Counter(boundary).items() if times > 1], f"{role} is repeated")
        checked = _checked_labels(adjacency, inputs, set(outputs), labels)
        self._assemble(adjacency, inputs, outputs, checked, _checked_phases(checked, phases or {}), {})

    @classmethod
    def _from_parts(
        cls,
        adjacency: Mapping[Vertex, Collection[Vertex]],
        inputs: Iterable[Vertex],
        outputs: Iterable[Vertex],
        labels: dict[Vertex, Label],
        phases: dict[Vertex, Angle],
        origin: Mapping[Vertex, tuple[Vertex, ...]],
    ) -> OpenGraph:
        """Build an open graph from parts that are valid by construction."""
        self = cls.__new__(cls)
        self._assemble(adjacency, tuple(inputs), tuple(outputs), labels, phases, origin)
        return self

    def _assemble(
        self,
        adjacency: Mapping[Vertex, Collection[Vertex]],
        inputs: tuple[Vertex, ...],
        outputs: tuple[Vertex, ...],
        labels: dict[Vertex, Label],
        phases: dict[Vertex, Angle],
        origin: Mapping[Vertex, tuple[Vertex, ...]],
    ) -> None:
        self._vertices = tuple(adjacency)
        self._inputs, self._outputs = inputs, outputs
        self._labels, self._phases, self._origin = labels, phases, origin
        # The algorithms work on positions in ``vertices``; an output's label is ``None``.
        self._index = {v: i for i, v in enumerate(self._vertices)}
        position = self._index.__getitem__
        self._adjacent = [list(map(position, neighbours)) for neighbours in adjacency.values()]
        self._label_at = list(map(labels.get, self._vertices))
        self._measured = [i for i, label in enumerate(self._label_at) if label is not None]
        self._planar = [i for i, label in enumerate(self._label_at) if label in PLANAR]
        self._input_set = frozenset(map(position, inputs))
        self._non_inputs = [i for i in range(len(self._vertices)) if i not in self._input_set]

    def _named(self, positions: Iterable[int]) -> tuple[Vertex, ...]:
        return tuple(map(self._vertices.__getitem__, positions))

    def _adjacency(self) -> dict[Vertex, list[Vertex]]:
        return {v: list(self._named(row)) for v, row in zip(self._vertices, self._adjacent)}

    def _with_planar_labels(self) -> OpenGraph:
        """The same map, with each Pauli label replaced by a plane that contains it."""
        plane = {Label.X: Label.XY, Label.Y: Label.XY, Label.Z: Label.YZ}
        labels = {v: plane.get(label, label) for v, label in self._labels.items()}
        return OpenGraph._from_parts(self._adjacency(), self._inputs, self._outputs, labels, self._phases, self._origin)

    def _transposed(self) -> OpenGraph:
        """The open graph of the transposed map. Each boundary moves two edges out, to a new vertex."""
        adjacency = self._adjacency()
        labels = {v: self._labels.get(v, Label.X) for v in self._vertices}
        origin = dict(self._origin)

        def extended(role: str, v: Vertex) -> Vertex:
            middle, end = _Extension(role, v, 1), _Extension(role, v, 2)
            adjacency[v].append(middle)
            adjacency[middle], adjacency[end] = [v, end], [middle]
            origin[middle] = origin[end] = origin.get(v, (v,))
            labels.update(dict.fromkeys((middle, end) if role == "input" else (middle,), Label.X))
            return end

        inputs = [extended("input", v) for v in self._outputs]
        outputs = [extended("output", v) for v in self._inputs]
        phases = {v: self._phases.get(v, DEFAULT_PHASE[Label.X]) for v in labels}
        return OpenGraph._from_parts(adjacency, inputs, outputs, labels, phases, origin)

    @property
    def vertices(self) -> tuple[Vertex, ...]:
        """Every vertex, in the order that the matrices use."""
        return self._vertices

    @property
    def inputs(self) -> tuple[Vertex, ...]:
        """The inputs, in qubit order."""
        return self._inputs

    @property
    def outputs(self) -> tuple[Vertex, ...]:
        """The outputs, in qubit order."""
        return self._outputs

    @property
    def labels(self) -> Mapping[Vertex, Label]:
        """The label of each measured vertex."""
        return MappingProxyType(self._labels)

    @property
    def phases(self) -> Mapping[Vertex, Angle]:
        """The phase of each measured vertex, in units of π."""
        return MappingProxyType(self._phases)

    @property
    def origin(self) -> Mapping[Vertex, tuple[Vertex, ...]]:
        """For each vertex, the vertices of the caller's diagram or graph that it stands for."""
        return MappingProxyType(self._every_origin)

    @cached_property
    def _every_origin(self) -> dict[Vertex, tuple[Vertex, ...]]:
        return {v: self._origin.get(v, (v,)) for v in self._vertices}

    @cached_property
    def graph(self) -> nx.Graph[Any]:
        """The underlying graph, frozen."""
        import networkx as nx

        graph: nx.Graph[Any] = nx.Graph()
        graph.add_nodes_from(self._vertices)
        names = self._vertices
        graph.add_edges_from((names[i], names[j]) for i, row in enumerate(self._adjacent) for j in row if i < j)
        nx.freeze(graph)
        return graph

    def odd_neighbourhood(self, vertices: Iterable[Vertex]) -> frozenset[Vertex]:
        """The vertices with an odd number of neighbours among the given ones."""
        members = set(vertices)
        _refuse([v for v in members if v not in self._index], "not in the graph")
        odd: set[int] = set()
        for v in members:
            odd.symmetric_difference_update(self._adjacent[self._index[v]])
        return frozenset(self._named(odd))

    def _content(self) -> tuple[object, ...]:
        adjacency = {v: frozenset(row) for v, row in self._adjacency().items()}
        return self._inputs, self._outputs, self._labels, self._phases, adjacency

    def __eq__(self, other: object) -> bool:
        return self._content() == other._content() if isinstance(other, OpenGraph) else NotImplemented

    def __hash__(self) -> int:
        return hash((self._inputs, self._outputs, frozenset(self._vertices)))

    def __repr__(self) -> str:
        inputs, outputs = len(self._inputs), len(self._outputs)
        return (
            f"<OpenGraph with {len(self._vertices)} vertices, "
            f"{inputs} input{'s' * (inputs != 1)} and {outputs} output{'s' * (outputs != 1)}>"
        )


def _simple_adjacency(graph: nx.Graph[Any]) -> dict[Vertex, Any]:
    if not hasattr(graph, "is_directed"):
        raise PauliFlowError(
            f"an open graph is built on a networkx graph, not {type(graph).__name__}. "
            "For a PyZX diagram, use to_open_graph."
        )
    if graph.is_directed():
        raise PauliFlowError("invalid open graph: the graph is directed. Pass graph.to_undirected().")
    adjacency: dict[Vertex, Any] = dict(graph.adjacency())
    _refuse([v for v, neighbours in adjacency.items() if v in neighbours], "a self-loop")
    if graph.is_multigraph():
        _refuse([v for v, row in adjacency.items() if any(len(e) > 1 for e in row.values())], "parallel edges")
    return adjacency


def _checked_labels(
    vertices: Collection[Vertex], inputs: Iterable[Vertex], outputs: set[Vertex], labels: Mapping[Vertex, Label | str]
) -> dict[Vertex, Label]:
    _refuse([v for v in labels if v not in vertices], "a labelled vertex is not in the graph")
    _refuse([v for v in labels if v in outputs], "an output is not measured, but has a label")
    _refuse([v for v in vertices if v not in labels and v not in outputs], "a label is missing")
    checked = {}
    for v, label in labels.items():
        try:
            checked[v] = Label(label)
        except ValueError:
            _refuse([v], f"unknown label {label!r} (use XY, XZ, YZ, X, Y or Z)")
    _refuse([v for v in inputs if checked.get(v) in Z_LIKE], "an input is labelled Z, XZ or YZ")
    return checked


def _checked_phases(labels: Mapping[Vertex, Label], phases: Mapping[Vertex, Any]) -> dict[Vertex, Angle]:
    _refuse([v for v in phases if v not in labels and phases[v] != 0], "only measured vertices have a phase")
    checked = {}
    for v, label in labels.items():
        try:
            checked[v] = to_angle(phases.get(v, DEFAULT_PHASE[label]))
        except ValueError as error:
            _refuse([v], f"the phase {error}")
        if label in PAULI_TURNS and quarter_turns(checked[v]) not in PAULI_TURNS[label]:
            allowed = "1/2 or 3/2" if label is Label.Y else "0 or 1"
            _refuse([v], f"label {label} needs phase {allowed}, not {checked[v]}")
    return checked
