"""Turning any Pauli flow into a focused one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from ..gf2.bits import transpose
from ..support.errors import PauliFlowError
from .indexed import Vertex
from .matrices import flow_demand_row
from .open_graph import OpenGraph, indexed
from .pauli_flow import PauliFlow
from .verifier import demanded_order, find_violations, read_sets


def focus_flow(open_graph: OpenGraph, corrections: Mapping[Vertex, Iterable[Vertex]]) -> PauliFlow:
    """Cancel every stray one in M·c(u) with the focused set of that vertex, which is measured after u."""
    import networkx as nx

    graph = indexed(open_graph)
    sets = read_sets(corrections)
    if violations := find_violations(open_graph, sets, None, focused=False):
        first = violations[0]
        raise PauliFlowError(f"cannot focus what is not a Pauli flow: {first}.", first.vertices)
    rows_with: list[list[int]] = [[] for _ in graph.vertices]
    for v in graph.measured:
        for member in flow_demand_row(graph, v):
            rows_with[member].append(v)
    columns: dict[int, int] = {}
    for u in reversed(list(nx.topological_sort(demanded_order(open_graph, sets)))):
        column, stray = 0, {graph.position[u]}
        for member in map(graph.position.__getitem__, sets[u]):
            column |= 1 << member
            stray.symmetric_difference_update(rows_with[member])
        for v in stray:
            column ^= columns[v]
        columns[graph.position[u]] = column
    return PauliFlow(open_graph, transpose([columns[v] for v in graph.measured], len(graph.vertices)))
