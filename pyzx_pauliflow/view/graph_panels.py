"""Panels for open graphs and their flows."""

from __future__ import annotations

from collections.abc import Sequence

from ..diagram.writing import distances
from ..flow.labels import PLANAR, Z_LIKE
from ..flow.open_graph import OpenGraph
from ..flow.pauli_flow import PauliFlow
from ..gf2.bits import add_rows, ones, transpose
from ..rotations.from_flow import output_strings
from ..rotations.paulis import Pauli, is_negative
from ..support.errors import name_all
from .layout import arrange
from .scene import Edge, Node, Panel, Shape, phase_text

_COLUMN, _ROW = 96, 62
_MOST_LETTERS = 24


def _node(graph: OpenGraph, i: int, x: float, y: float) -> Node:
    name, label = graph.vertices[i], graph._label_at[i]
    role = f", input {graph.inputs.index(name)}" if i in graph._input_set else ""
    if label is None:
        qubit = graph.outputs.index(name)
        return Node(name, x, y, "output", str(qubit), tooltip=f"{name}: output {qubit}{role}", boxed=bool(role))
    shapes: tuple[Shape, Shape] = ("red_pauli", "red") if label in Z_LIKE else ("green_pauli", "green")
    phase, origin = phase_text(graph._phases[name]), graph.origin[name]
    tooltip = f"{name}: {label}, phase {phase or 0}{role}"
    if origin != (name,):
        tooltip += f", from {name_all(origin)} in the diagram"
    return Node(name, x, y, shapes[label in PLANAR], str(label), phase, tooltip, boxed=bool(role))


def _in_columns(graph: OpenGraph, columns: Sequence[Sequence[int]]) -> Panel:
    row = arrange(columns, graph._adjacent)
    column = {v: x for x, members in enumerate(columns) for v in members}
    # Tall pictures get wider columns, so that edges stay at angles that can be followed.
    step = min(4 * _COLUMN, max(_COLUMN, _ROW * max(row, default=0) // max(1, len(columns))))
    nodes = [_node(graph, i, step * column[i], _ROW * row[i]) for i in range(len(row))]
    edges = [Edge(v, w, hadamard=True) for v, around in enumerate(graph._adjacent) for w in around if v < w]
    return Panel(nodes, edges, columns=[(step * x, "") for x in range(len(columns))])


def open_graph_panel(graph: OpenGraph) -> Panel:
    """An open graph with no order to show: left to right by distance from the inputs, outputs last."""
    distance = distances(graph)
    last = max(distance, default=0) + 1
    places = [last if label is None else d for d, label in zip(distance, graph._label_at)]
    panel = _in_columns(graph, [[v for v, p in enumerate(places) if p == place] for place in sorted(set(places))])
    panel.columns = []
    return panel


def _rotation_text(node: Node, axis: Pauli) -> str:
    x, z, _ = axis
    letters = [f"{'IXZY'[(x >> q & 1) + 2 * (z >> q & 1)]}{q}" for q in sorted(ones(x | z))]
    string = " ".join(letters[:_MOST_LETTERS]) + " …" * (len(letters) > _MOST_LETTERS)
    return f"rotation by {node.below or 0} about {'−' * is_negative(axis)}{string or 'I'}"


def flow_panel(flow: PauliFlow) -> Panel:
    """A flow in measurement order, each vertex knowing what to light up."""
    graph = flow.open_graph
    measured, outputs = graph._measured, [graph._index[v] for v in graph.outputs]
    layers = [[measured[j] for j in layer] for layer in flow._layers]
    panel = _in_columns(graph, [*layers, outputs])
    headings = [*(f"layer {i + 1}" for i in range(len(layers))), "outputs"]
    panel.columns = [(x, heading) for (x, _), heading in zip(panel.columns, headings)]
    sets = transpose(flow._rows, len(measured))
    odd = transpose([add_rows(flow._rows, around) for around in graph._adjacent], len(measured))
    for j, (v, axis) in enumerate(zip(measured, output_strings(graph, flow._rows, len(measured)))):
        node = panel.nodes[v]
        node.lights = {"set": sets[j], "odd": odd[j]}
        if graph._label_at[v] in PLANAR:
            node.lights["axis"] = sum(1 << outputs[q] for q in ones(axis[0] | axis[1]))
            node.tooltip += f"; {_rotation_text(node, axis)}"
        node.tooltip += f"; correction set {{{name_all(graph._named(sorted(ones(sets[j]))))}}}"
    return panel
