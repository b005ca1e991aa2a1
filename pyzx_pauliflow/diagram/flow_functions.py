"""The public questions about flow, for diagrams and open graphs alike."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from ..flow.finder import find_flow, kernel_sets, solve_flow
from ..flow.focusing import focus_flow
from ..flow.gflow import GFlow
from ..flow.indexed import Vertex
from ..flow.matrices import BitMatrix, demand_matrix, flow_demand_row, order_demand_row
from ..flow.no_flow import NoFlowError
from ..flow.open_graph import indexed
from ..flow.pauli_flow import PauliFlow
from ..flow.verifier import Violation, find_violations
from ..support.garbage_collector import collector_paused
from .sources import Source, as_open_graph, explained_on


@collector_paused()
def find_pauli_flow(source: Source, *, pauli: bool = True, memory_limit: int | None = None) -> PauliFlow:
    """Find the Pauli flow of a diagram or open graph: an order of measurement, and a correction for each outcome.

    Args:
        source: A PyZX diagram or an `OpenGraph`.
        pauli: Pass `False` to find an extended gflow instead. The labels X and Y then count as XY, and Z as YZ.
        memory_limit: The most bytes that one bit matrix may take. The default is 4 GiB.

    Returns:
        The focused flow in which every vertex is measured as late as possible (the maximally delayed one).

    Raises:
        NoFlowError: If there is no flow. The error says why, and at which vertices.
        UnsupportedDiagramError: If a diagram is malformed, or has parts for which flow is not defined.
        LimitError: If a matrix would pass the memory limit.

    Examples:
        >>> import networkx as nx
        >>> import pyzx_pauliflow as pf
        >>> flow = pf.find_pauli_flow(pf.OpenGraph(nx.path_graph(3), [0], [2], {0: "XY", 1: "XY"}))
        >>> flow.corrections[0], flow.layers
        (frozenset({1}), (frozenset({0}), frozenset({1})))
    """
    with explained_on(source, pauli):
        flow = find_flow(as_open_graph(source, pauli), memory_limit)
    return flow if pauli else GFlow.of(flow)


@collector_paused()
def has_pauli_flow(source: Source, *, pauli: bool = True, memory_limit: int | None = None) -> bool:
    """Say whether a diagram or open graph has Pauli flow. This needs less memory than finding the whole flow.

    Args:
        source: A PyZX diagram or an `OpenGraph`.
        pauli: Pass `False` to ask about gflow instead of Pauli flow.
        memory_limit: The most bytes that one bit matrix may take. The default is 4 GiB.

    Returns:
        Whether there is a flow.

    Raises:
        UnsupportedDiagramError: If a diagram is malformed, or has parts for which flow is not defined.
        LimitError: If a matrix would pass the memory limit.

    Examples:
        >>> import networkx as nx
        >>> import pyzx_pauliflow as pf
        >>> pf.has_pauli_flow(pf.OpenGraph(nx.path_graph(3), [0], [2], {0: "XY", 1: "Z"}))
        False
    """
    try:
        solve_flow(as_open_graph(source, pauli), memory_limit)
    except NoFlowError:
        return False
    return True


def flow_demand_matrix(open_graph: Source, *, memory_limit: int | None = None) -> BitMatrix:
    """Build the flow-demand matrix M. The correction matrix C of a focused flow satisfies MC = I.

    Args:
        open_graph: A PyZX diagram or an `OpenGraph`.
        memory_limit: The most bytes that one bit matrix may take. The default is 4 GiB.

    Returns:
        M, with a row for each measured vertex and a column for each vertex that is not an input.

    Raises:
        UnsupportedDiagramError: If a diagram is malformed, or has parts for which flow is not defined.
        LimitError: If a matrix would pass the memory limit.

    Examples:
        >>> import networkx as nx
        >>> import pyzx_pauliflow as pf
        >>> line = pf.OpenGraph(nx.path_graph(3), [0], [2], {0: "XY", 1: "XY"})
        >>> matrix = pf.flow_demand_matrix(line)
        >>> matrix.rows, matrix.columns, matrix.to_numpy().tolist()
        ((0, 1), (1, 2), [[1, 0], [0, 1]])
    """
    return demand_matrix(indexed(as_open_graph(open_graph)), flow_demand_row, memory_limit)


def order_demand_matrix(open_graph: Source, *, memory_limit: int | None = None) -> BitMatrix:
    """Build the order-demand matrix N. For the correction matrix C of a focused flow, the graph of NC has no cycle.

    Args:
        open_graph: A PyZX diagram or an `OpenGraph`.
        memory_limit: The most bytes that one bit matrix may take. The default is 4 GiB.

    Returns:
        N, with the same rows and columns as `flow_demand_matrix`.

    Raises:
        UnsupportedDiagramError: If a diagram is malformed, or has parts for which flow is not defined.
        LimitError: If a matrix would pass the memory limit.

    Examples:
        >>> import networkx as nx
        >>> import pyzx_pauliflow as pf
        >>> line = pf.OpenGraph(nx.path_graph(3), [0], [2], {0: "XY", 1: "XY"})
        >>> pf.order_demand_matrix(line).to_numpy().tolist()
        [[0, 0], [1, 0]]
    """
    return demand_matrix(indexed(as_open_graph(open_graph)), order_demand_row, memory_limit)


def focused_sets(open_graph: Source, *, memory_limit: int | None = None) -> list[frozenset[Vertex]]:
    """Find the focused sets: those that can be added to a correction set without changing which vertex it corrects.

    Args:
        open_graph: A PyZX diagram or an `OpenGraph`.
        memory_limit: The most bytes that one bit matrix may take. The default is 4 GiB.

    Returns:
        A basis of the kernel of the flow-demand matrix M. If there is a flow, the basis has one set for each output
        beyond the number of inputs.

    Raises:
        UnsupportedDiagramError: If a diagram is malformed, or has parts for which flow is not defined.
        LimitError: If a matrix would pass the memory limit.

    Examples:
        >>> import networkx as nx
        >>> import pyzx_pauliflow as pf
        >>> pf.focused_sets(pf.OpenGraph(nx.path_graph(3), inputs=[], outputs=[2], labels={0: "XY", 1: "XY"}))
        [frozenset({0, 2})]
    """
    return kernel_sets(as_open_graph(open_graph), memory_limit)


def verify_pauli_flow(
    open_graph: Source, corrections: Mapping[Vertex, Iterable[Vertex]], order: Any = None, *, focused: bool = False
) -> list[Violation]:
    """Check correction sets and an order of your own against the definition of Pauli flow, conditions P1 to P9.

    Args:
        open_graph: A PyZX diagram or an `OpenGraph`.
        corrections: The correction set of each measured vertex.
        order: The order of measurement. It can be a `networkx.DiGraph` or tuples `(u, v)`, of which the transitive
            closure is taken; a sequence of sets, the first measured first; or a function that says whether u precedes
            v. `None` asks whether any order will do.
        focused: Whether to check the conditions F1 to F3 of a focused flow too.

    Returns:
        A `Violation` for each breach of a condition. An empty list means that this is a flow.

    Raises:
        PauliFlowError: If `corrections` is no mapping to sets, or `order` has none of these forms.

    Examples:
        >>> import networkx as nx
        >>> import pyzx_pauliflow as pf
        >>> graph = pf.OpenGraph(nx.path_graph(3), [0], [2], {0: "XY", 1: "XY"})
        >>> print(*pf.verify_pauli_flow(graph, {0: {1}, 1: {2}}, [{1}, {0}]))
        P1: XY vertex 1 is in c(0) but is not measured after 0
    """
    return find_violations(as_open_graph(open_graph), corrections, order, focused)


def focus(open_graph: Source, corrections: Mapping[Vertex, Iterable[Vertex]]) -> PauliFlow:
    """Turn any Pauli flow into a focused one, which keeps to the same order of measurement.

    Args:
        open_graph: A PyZX diagram or an `OpenGraph`.
        corrections: The correction set of each measured vertex, in a flow that need not be focused.

    Returns:
        The focused flow.

    Raises:
        PauliFlowError: If the correction sets are not those of a Pauli flow.

    Examples:
        >>> import networkx as nx
        >>> import pyzx_pauliflow as pf
        >>> line = pf.OpenGraph(nx.path_graph(4), [0], [3], {0: "XY", 1: "XY", 2: "XY"})
        >>> sorted(pf.focus(line, {0: {1}, 1: {2}, 2: {3}}).corrections[0])
        [1, 3]
    """
    return focus_flow(as_open_graph(open_graph), corrections)
