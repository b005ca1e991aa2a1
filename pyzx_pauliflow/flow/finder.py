"""Finding Pauli flow: a right inverse C of M for which NC is acyclic (Algorithms 1 to 3 of the paper)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import filterfalse

from ..gf2.bits import add_rows, ones, transpose
from ..gf2.sparse import SparseSystem
from ..support.limits import require_memory
from .indexed import IndexedGraph, Vertex
from .labels import PLANAR
from .layering import solve_layers, sort_or_find_cycle
from .matrices import flow_demand_row, order_demand_row
from .no_flow import no_flow
from .open_graph import OpenGraph, indexed
from .pauli_flow import PauliFlow

#: How many columns of C are held at a time when all of it is not asked for.
BLOCK = 8192


def _unit_columns(columns: Sequence[int], size: int) -> list[int]:
    rows = [0] * size
    for j, v in enumerate(columns):
        rows[v] = 1 << j
    return rows


@dataclass
class FlowSolution:
    """A Pauli flow held as the factored matrix M, from which any columns of C can be computed.

    Vertices are positions in the open graph. ``order`` lists the planar ones, first measured first, and
    ``choices`` says which kernel vectors Algorithm 3 added to a vertex's column.
    """

    open_graph: OpenGraph
    system: SparseSystem
    order: list[int] = field(default_factory=list)
    choices: dict[int, int] = field(default_factory=dict)

    @property
    def graph(self) -> IndexedGraph:
        """The open graph by position."""
        return indexed(self.open_graph)

    def kernel_choices(self, columns: Sequence[int]) -> list[int]:
        """For each kernel vector, a row whose bit j says whether it was added to ``columns[j]``; or no rows."""
        return transpose([self.choices[v] for v in columns], self.system.nullity) if self.choices else []

    def correction_rows(self, columns: Sequence[int]) -> list[int]:
        """For each vertex, a row whose bit j says whether it is in the correction set of ``columns[j]``."""
        return self.system.solve(_unit_columns(columns, self.system.size), self.kernel_choices(columns))


def _factor(graph: IndexedGraph, memory_limit: int | None) -> SparseSystem:
    return SparseSystem(
        {v: flow_demand_row(graph, v) for v in graph.measured},
        graph.non_inputs,
        len(graph.vertices),
        lambda bits: require_memory(bits, "eliminating the dense part of the graph", memory_limit),
    )


def _order_from_structure(solution: FlowSolution) -> list[int] | None:
    """Order the planar vertices in linear time, if M is triangular and that order agrees with N.

    A row of C can only have ones for the rows of M that went into solving it. If those dependencies and
    the ones that N adds have no cycle, NC has none. That is so for the diagram of any circuit.
    """
    graph, system = solution.graph, solution.system
    if len(system.steps) < len(graph.non_inputs):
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
    return [v for v in order if graph.label_at[v] in PLANAR] if len(order) == len(system.rows) else None


def _order_matrix(solution: FlowSolution, columns: Sequence[int], with_kernel: bool = False) -> list[int]:
    """The planar rows of NC (the others are zero) in the given columns, computed a block at a time.

    ``with_kernel`` appends the columns of NF, where F is a basis of the kernel of M.
    """
    demands = [order_demand_row(solution.graph, v) for v in solution.graph.planar]
    product = [0] * len(demands)
    for start in range(0, len(columns) if demands else 0, BLOCK):
        block = columns[start : start + BLOCK]
        last = with_kernel and start + BLOCK >= len(columns)
        free = [1 << len(block) + k for k in range(solution.system.nullity if last else 0)]
        rows = solution.system.solve(_unit_columns(block, solution.system.size), free)
        product = [done | add_rows(rows, demand) << start for done, demand in zip(product, demands)]
    return product


def _sorted_or_refused(graph: OpenGraph, columns: Sequence[int], predecessors: dict[int, int]) -> list[int]:
    found, acyclic = sort_or_find_cycle(predecessors)
    if not acyclic:
        raise no_flow(graph, "cycle", [columns[j] for j in found])
    return [columns[j] for j in found]


def _order_unique(solution: FlowSolution, memory_limit: int | None) -> None:
    """Algorithm 2: C is the inverse of M, and what remains is to sort NC."""
    planar = solution.graph.planar
    order = _order_from_structure(solution) if len(planar) > BLOCK else None
    if order is None:
        require_memory(len(planar) ** 2, "ordering the measurements", memory_limit)
        order = _sorted_or_refused(solution.open_graph, planar, dict(enumerate(_order_matrix(solution, planar))))
    solution.order = order


def _order_general(solution: FlowSolution, columns: Sequence[int], memory_limit: int | None) -> None:
    """Algorithm 3: add kernel vectors to the given columns of C, planar ones first, until NC is acyclic."""
    planar, width = solution.graph.planar, len(columns) + solution.system.nullity
    require_memory(3 * len(planar) * width, "ordering the measurements", memory_limit)
    vectors = transpose(_order_matrix(solution, columns, with_kernel=True), width)
    layers, choices, unsolved = solve_layers(vectors[: len(columns)], len(planar), vectors[len(columns) :])
    if unsolved:
        raise no_flow(solution.open_graph, "unsolvable", sorted(planar[i] for i in ones(unsolved)))
    solution.order = [planar[i] for layer in reversed(layers) for i in layer if i < len(planar)]
    solution.choices = dict(zip(columns, choices))


def right_inverse(open_graph: OpenGraph, columns: int, purpose: str, memory_limit: int | None) -> FlowSolution:
    """M factored, with no order yet, once it is known that so many columns of C will fit in memory."""
    graph = indexed(open_graph)
    if len(graph.inputs) > len(graph.outputs):
        raise no_flow(open_graph, "too_many_inputs", graph.positions(graph.inputs))
    require_memory(len(graph.vertices) * columns, purpose, memory_limit)
    system = _factor(graph, memory_limit)
    if dependent := system.dependent_rows():
        raise no_flow(open_graph, "dependent_rows", dependent)
    return FlowSolution(open_graph, system)


def solve_flow(open_graph: OpenGraph, memory_limit: int | None = None) -> FlowSolution:
    """Find a flow or raise :class:`NoFlowError`. Only the planar vertices' columns of C can then be asked for."""
    graph = indexed(open_graph)
    solution = right_inverse(
        open_graph, min(BLOCK, len(graph.planar)), "a block of the correction matrix", memory_limit
    )
    if solution.system.nullity:
        _order_general(solution, graph.planar, memory_limit)
    else:
        _order_unique(solution, memory_limit)
    return solution


def find_flow(open_graph: OpenGraph, memory_limit: int | None = None) -> PauliFlow:
    """The focused, maximally delayed Pauli flow, with all of its correction matrix."""
    graph = indexed(open_graph)
    solution = right_inverse(open_graph, len(graph.measured), "the correction matrix", memory_limit)
    measured, is_planar = graph.measured, set(graph.planar).__contains__
    if solution.system.nullity:
        _order_general(solution, [*graph.planar, *filterfalse(is_planar, measured)], memory_limit)
    rows = solution.correction_rows(measured)
    if not solution.system.nullity:
        planar_rows = {j: add_rows(rows, order_demand_row(graph, v)) for j, v in enumerate(measured) if is_planar(v)}
        _sorted_or_refused(open_graph, measured, planar_rows)
    return PauliFlow(open_graph, rows)


def kernel_sets(open_graph: OpenGraph, memory_limit: int | None = None) -> list[frozenset[Vertex]]:
    """A basis of the kernel of M, as sets of vertices."""
    graph = indexed(open_graph)
    system = _factor(graph, memory_limit)
    return [frozenset(graph.named(ones(vector))) for vector in transpose(system.kernel(), system.nullity)]
