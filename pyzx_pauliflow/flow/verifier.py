"""The definition of Pauli flow, condition by condition. It shares no code with the finder."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..support.errors import PauliFlowError, name_vertices
from .indexed import Vertex
from .open_graph import OpenGraph

if TYPE_CHECKING:
    import networkx as nx

Sets = Mapping[Vertex, frozenset[Vertex]]

# For each label: its condition, the allowed pairs (u in c(u), u in Odd(c(u))), and the same in words.
_OWN_CONDITION = {
    "XY": ("P4", {(False, True)}, "be in Odd(c) and not in c"),
    "XZ": ("P5", {(True, True)}, "be in both c and Odd(c)"),
    "YZ": ("P6", {(True, False)}, "be in c and not in Odd(c)"),
    "X": ("P7", {(False, True), (True, True)}, "be in Odd(c)"),
    "Z": ("P8", {(True, False), (True, True)}, "be in c"),
    "Y": ("P9", {(True, False), (False, True)}, "be in exactly one of c and Odd(c)"),
}
_WHERE = {"1": "in c({u!r})", "2": "in Odd(c({u!r}))", "3": "in exactly one of c({u!r}) and Odd(c({u!r}))"}
_NEEDS_ORDER = {"1": {"XY", "XZ", "YZ", "Z"}, "2": {"XY", "XZ", "YZ", "X"}, "3": {"Y"}}
_UNFOCUSED = {"1": {"XZ", "YZ", "Z"}, "2": {"XY", "X"}, "3": {"Y"}}


@dataclass(frozen=True)
class Violation:
    """One breach of a condition of Pauli flow, as `verify_pauli_flow` reports it.

    Attributes:
        condition: "P1" to "P9" or "F1" to "F3"; "domain" if the correction sets are not a map from the non-outputs to
            sets of non-inputs; or "order" if the order has a cycle.
        vertices: The vertices involved, starting with the one being corrected.
        message: The breach, in words.

    Examples:
        >>> import networkx as nx
        >>> import pyzx_pauliflow as pf
        >>> line = pf.OpenGraph(nx.path_graph(3), [0], [2], {0: "XY", 1: "XY"})
        >>> [violation] = pf.verify_pauli_flow(line, {0: {1}, 1: {2}}, [{1}, {0}])
        >>> violation.condition, violation.vertices
        ('P1', (0, 1))
    """

    condition: str
    vertices: tuple[Vertex, ...]
    message: str

    def __str__(self) -> str:
        return f"{self.condition}: {self.message}"


def read_sets(corrections: Mapping[Vertex, Iterable[Vertex]]) -> Sets:
    """A caller's correction sets, or an error that says what is wrong with their form."""
    if not hasattr(corrections, "items"):
        advice = " Pass its .corrections." * hasattr(corrections, "corrections")
        raise PauliFlowError(
            f"corrections must map each measured vertex to a set, not be a {type(corrections).__name__}.{advice}"
        )
    sets = {}
    for u, members in corrections.items():
        try:
            sets[u] = frozenset(members)
        except TypeError:
            raise PauliFlowError(f"the correction set of {u!r} must be a set of vertices.", [u]) from None
    return sets


def _domain_violations(graph: OpenGraph, sets: Sets) -> Iterator[Violation]:
    allowed = set(graph.vertices) - set(graph.inputs)
    for u in graph.labels:
        if u not in sets:
            yield Violation("domain", (u,), f"vertex {u!r} has no correction set")
    for u, members in sets.items():
        if u not in graph.labels:
            yield Violation("domain", (u,), f"{u!r} has a correction set but is not a measured vertex")
        for v in members - allowed:
            what = "an input" if v in graph.inputs else "not a vertex"
            yield Violation("domain", (u, v), f"c({u!r}) contains {v!r}, which is {what}")


def _touched(graph: OpenGraph, sets: Sets, labels: Mapping[str, set[str]]) -> Iterator[tuple[str, Any, Any]]:
    """Triples (k, u, v) in which v ≠ u lies where condition k looks and has one of its ``labels``."""
    label_of = graph.labels
    for u, members in sets.items():
        odd = graph.odd_neighbourhood(members)
        for k, place in (("1", members), ("2", odd), ("3", members ^ odd)):
            yield from ((k, u, v) for v in place if v != u and label_of.get(v) in labels[k])


def demanded_order(graph: OpenGraph, sets: Sets) -> nx.DiGraph[Any]:
    """The least relation that satisfies P1 to P3."""
    import networkx as nx

    relation: nx.DiGraph[Any] = nx.DiGraph()
    relation.add_nodes_from(sets)
    relation.add_edges_from((u, v) for _, u, v in _touched(graph, sets, _NEEDS_ORDER))
    return relation


def _cycle_violations(relation: nx.DiGraph[Any]) -> list[Violation]:
    import networkx as nx

    if nx.is_directed_acyclic_graph(relation):
        return []
    cycle = tuple(edge[0] for edge in nx.find_cycle(relation))
    return [Violation("order", cycle, f"the order has a cycle through {name_vertices(cycle, keep_order=True)}")]


def _read_order(order: Any) -> tuple[Callable[[Vertex, Vertex], bool], list[Violation]]:
    import networkx as nx

    if isinstance(order, Iterable) and not isinstance(order, nx.Graph | Mapping):
        order = list(order)
        if order and all(isinstance(pair, tuple) and len(pair) == 2 for pair in order):
            order = nx.DiGraph(order)
    if isinstance(order, nx.DiGraph):
        later = {u: nx.descendants(order, u) for u in order}
        return (lambda u, v: v in later.get(u, ())), _cycle_violations(order)
    if callable(order):
        return order, []
    layers: list[Any] = order if isinstance(order, list) else [None]
    if not all(isinstance(layer, Set | list | tuple) for layer in layers):
        raise PauliFlowError(
            "order must be a networkx.DiGraph, pairs (u, v), a sequence of sets or a function of u and v."
        )
    depth = {v: i for i, layer in enumerate(layers) for v in layer}
    repeated = tuple(v for i, layer in enumerate(layers) for v in layer if depth[v] != i)
    problems = [Violation("order", repeated, f"in two layers: {name_vertices(repeated)}")] if repeated else []
    return (lambda u, v: u in depth and v in depth and depth[u] < depth[v]), problems


def find_violations(
    graph: OpenGraph, corrections: Mapping[Vertex, Iterable[Vertex]], order: Any, focused: bool
) -> list[Violation]:
    """Every way in which the correction sets and the order fail to be a (focused) Pauli flow."""
    sets = read_sets(corrections)
    violations = list(_domain_violations(graph, sets))
    vertices = set(graph.vertices)
    sets = {u: members & vertices for u, members in sets.items() if u in graph.labels}

    def report(family: str, k: str, u: Vertex, v: Vertex, ending: str) -> None:
        message = f"{graph.labels[v]} vertex {v!r} is {_WHERE[k].format(u=u)}{ending}"
        violations.append(Violation(family + k, (u, v), message))

    for u, members in sets.items():
        condition, allowed, words = _OWN_CONDITION[graph.labels[u]]
        if (u in members, u in graph.odd_neighbourhood(members)) not in allowed:
            message = f"{graph.labels[u]} vertex {u!r} must {words}, where c is its own correction set"
            violations.append(Violation(condition, (u,), message))
    if order is not None:
        precedes, problems = _read_order(order)
        violations += problems
        for k, u, v in _touched(graph, sets, _NEEDS_ORDER):
            if not precedes(u, v):
                report("P", k, u, v, f" but is not measured after {u!r}")
    if order is None or callable(order):
        violations += _cycle_violations(demanded_order(graph, sets))
    if focused:
        for k, u, v in _touched(graph, sets, _UNFOCUSED):
            report("F", k, u, v, ", so that set is not focused")
    return violations
