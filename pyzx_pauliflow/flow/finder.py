"""Finding Pauli flow: a right inverse C of M for which NC is acyclic (Algorithms 1 to 3 of the paper)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..gf2.bits import add_rows, ones, transpose
from ..gf2.sparse import SparseSystem
from ..support.limits import require_memory
from .labels import PLANAR
from .layering import short_cycle, solve_layers
from .matrices import flow_demand_row, order_demand_row
from .obstruction import no_flow
from .open_graph import OpenGraph, Vertex
from .pauli_flow import PauliFlow

#: How many columns of C are held at a time when all of it is not asked for.
BLOCK = 8192


@dataclass
class FlowSolution:
    """A Pauli flow held as the factored matrix M, from which any columns of C can be computed.

    Vertices are positions in the open graph. ``order`` lists the planar ones, first measured first, and
    ``choices`` says which kernel vectors Algorithm 3 added to a vertex's column.
    """

    graph: OpenGraph
    system: SparseSystem
    order: list[int] = field(default_factory=list)
    choices: dict[int, int] = field(default_factory=dict)

    def correction_rows(self, columns: Sequence[int]) -> list[int]:
        """For each vertex, a row whose bit j says whether it is in the correction set of ``columns[j]``."""
        right = [0] * self.system.size
        for j, v in enumerate(columns):
            right[v] = 1 << j
        free = transpose([self.choices[v] for v in columns], self.system.nullity) if self.choices else ()
        return self.system.solve(right, free)


def _factor(graph: OpenGraph, memory_limit: int | None) -> SparseSystem:
    return SparseSystem(
        {v: flow_demand_row(graph, v) for v in graph._measured},
        graph._non_inputs,
        len(graph.vertices),
        lambda bits: require_memory(bits, "eliminating the dense part of the graph", memory_limit),
    )


def _order_from_structure(solution: FlowSolution) -> list[int] | None:
    """Order the planar vertices in linear time, if M is triangular and that order agrees with N.

    A row of C can only have ones for the rows of M that went into solving it. If those dependencies and
    the ones that N adds have no cycle, NC has none. That is so for the diagram of any circuit.
    """
    graph, system = solution.graph, solution.system
    if len(system.steps) < len(graph._non_inputs):
        return None
    solved_by = {unknown: row for row, unknown in system.steps}
    followers: list[list[int]] = [[] for _ in graph.vertices]
    waiting = [0] * len(graph.vertices)
    for row, unknown in system.steps:
        for needed in [w for w in system.rows[row] if w != unknown] + order_demand_row(graph, row):
            followers[solved_by[needed]].append(row)
            waiting[row] += 1
    order = [row for row in system.rows if not waiting[row]]
    for row in order:
        for follower in followers[row]:
            waiting[follower] -= 1
            if not waiting[follower]:
                order.append(follower)
    return [v for v in order if graph._label_at[v] in PLANAR] if len(order) == len(system.rows) else None


def _order_matrix(solution: FlowSolution, columns: Sequence[int]) -> list[int]:
    """The planar rows of NC (the others are zero) in the given columns, computed a block at a time."""
    demands = [order_demand_row(solution.graph, v) for v in solution.graph._planar]
    product = [0] * len(demands)
    for start in range(0, len(columns) if demands else 0, BLOCK):
        rows = solution.correction_rows(columns[start : start + BLOCK])
        for i, demand in enumerate(demands):
            product[i] |= add_rows(rows, demand) << start
    return product


def _order_unique(solution: FlowSolution, memory_limit: int | None) -> None:
    """Algorithm 2: C is the inverse of M, and what remains is to sort NC."""
    planar = solution.graph._planar
    if len(planar) > BLOCK and (order := _order_from_structure(solution)) is not None:
        solution.order = order
        return
    require_memory(len(planar) ** 2, "ordering the measurements", memory_limit)
    predecessors = _order_matrix(solution, planar)
    layers, _, unsolved = solve_layers(predecessors, len(planar))
    if unsolved:
        raise no_flow(solution.graph, "cycle", [planar[i] for i in short_cycle(predecessors, unsolved)])
    solution.order = [planar[i] for layer in layers for i in layer]


def _order_general(solution: FlowSolution, columns: Sequence[int], memory_limit: int | None) -> None:
    """Algorithm 3: add kernel vectors to the given columns of C, planar ones first, until NC is acyclic."""
    graph, nullity = solution.graph, solution.system.nullity
    planar = graph._planar
    require_memory(3 * len(planar) * (len(columns) + nullity), "ordering the measurements", memory_limit)
    kernel = solution.system.kernel()
    layers, choices, unsolved = solve_layers(
        transpose(_order_matrix(solution, columns), len(columns)),
        len(planar),
        transpose([add_rows(kernel, order_demand_row(graph, v)) for v in planar], nullity),
    )
    if unsolved:
        raise no_flow(graph, "unsolvable", sorted(planar[i] for i in ones(unsolved)))
    solution.order = [planar[i] for layer in reversed(layers) for i in layer if i < len(planar)]
    solution.choices = dict(zip(columns, choices))


def solve_flow(graph: OpenGraph, memory_limit: int | None = None, *, whole: bool = False) -> FlowSolution:
    """Find a flow or raise :class:`NoFlowError`. Pauli vertices get their columns only if ``whole``."""
    if len(graph.inputs) > len(graph.outputs):
        raise no_flow(graph, "too_many_inputs", [graph._index[v] for v in graph.inputs])
    columns = len(graph._measured) if whole else min(BLOCK, len(graph._planar))
    purpose = "the correction matrix" if whole else "a block of the correction matrix"
    require_memory(len(graph.vertices) * columns, purpose, memory_limit)
    solution = FlowSolution(graph, _factor(graph, memory_limit))
    if dependent := solution.system.dependent_rows():
        raise no_flow(graph, "dependent_rows", dependent)
    if solution.system.nullity == 0:
        _order_unique(solution, memory_limit)
    else:
        pauli = [v for v in graph._measured if graph._label_at[v] not in PLANAR] if whole else []
        _order_general(solution, graph._planar + pauli, memory_limit)
    return solution


def find_flow(graph: OpenGraph, memory_limit: int | None = None) -> PauliFlow:
    """The focused, maximally delayed Pauli flow, with all of its correction matrix."""
    return PauliFlow(graph, solve_flow(graph, memory_limit, whole=True).correction_rows(graph._measured))


def kernel_sets(graph: OpenGraph, memory_limit: int | None = None) -> list[frozenset[Vertex]]:
    """A basis of the kernel of M, as sets of vertices."""
    system = _factor(graph, memory_limit)
    return [frozenset(graph._named(ones(vector))) for vector in transpose(system.kernel(), system.nullity)]
