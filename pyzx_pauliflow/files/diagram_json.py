"""Diagrams in PyZX's JSON. The older layout is translated into the current one, which PyZX then reads."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pyzx.graph.jsonparser import dict_to_graph
from pyzx.graph.scalar import Scalar
from pyzx.utils import EdgeType, VertexType

from ..diagram.boundaries import Diagram
from ..support.errors import LimitError, PauliFlowError
from .text import LineError, one_line

_OLD_VERTEX_TYPES = {
    "Z": VertexType.Z,
    "X": VertexType.X,
    "hadamard": VertexType.H_BOX,
    "W_input": VertexType.W_INPUT,
    "W_output": VertexType.W_OUTPUT,
    "Z_box": VertexType.Z_BOX,
    "dummy": VertexType.DUMMY,
}
_OLD_EDGE_TYPES = {"simple": EdgeType.SIMPLE, "hadamard": EdgeType.HADAMARD, "w_io": EdgeType.W_IO}
_MAX_PHASE_LENGTH = 10_000
# PyZX multiplies out powers and products of sums, which a few characters can make endless.
_HUGE_PHASE = re.compile(r"\^\s*(?:[(-]|\d{3})|\)\s*\^\s*\d\d|(?:\^[^+-]*?\)\s*){2}\^|(?:\([^(]*){13}")


@contextmanager
def reading_as(kind: str) -> Iterator[None]:
    """Report whatever a reader raises on a malformed file, and PyZX's raise many things, as bad input."""
    try:
        yield
    except PauliFlowError:
        raise
    except Exception as error:
        cause = f"{error} is missing or unknown" if isinstance(error, KeyError) else str(error) or repr(error)
        raise PauliFlowError(f"not valid {kind}: {one_line(cause, 200).rstrip('.')}.") from None


def parse_json(value: Any) -> Any:
    """The value itself, or what it encodes if it is a string: older files nest JSON in strings."""
    try:
        return json.loads(value) if isinstance(value, str) else value
    except json.JSONDecodeError as error:
        cut = "; is the file cut short?" if error.pos >= len(value.rstrip()) or "Unterminated" in error.msg else "."
        raise LineError(f"not valid JSON: {error.msg} (column {error.colno}){cut}", error.lineno) from None
    except RecursionError:
        raise LimitError("the JSON is nested too deeply.") from None
    except ValueError as error:
        raise PauliFlowError(f"not valid JSON: {one_line(error)}.") from None


def check_phase_text(phase: str) -> None:
    """Refuse a phase that PyZX's expression parser would not finish."""
    if len(phase) > _MAX_PHASE_LENGTH or _HUGE_PHASE.search(phase):
        raise LimitError(
            f"the phase {one_line(phase, 40)!r} is too long, or has too many brackets or too high a power."
        )


def _named(items: Any) -> dict[str, Any]:
    return items if isinstance(items, dict) else {name: {} for name in items}


def _old_vertex(number: int, entry: dict[str, Any], kind: int) -> dict[str, Any]:
    data, notes = entry.get("data", {}), entry.get("annotation", {})
    x, y = notes.get("coord", (0, 0))
    extra = {key: value for key, value in notes.items() if key not in ("coord", "boundary", "input", "output")}
    phase = data.get("value", "1" if kind == VertexType.H_BOX and _is_edge(entry) else "")
    return {"id": number, "t": kind, "pos": [x, -y], "phase": phase, "is_ground": data.get("ground"), "data": extra}


def _is_edge(entry: dict[str, Any]) -> bool:
    return entry.get("data", {}).get("is_edge") in ("true", True)


def _modernise(old: dict[str, Any]) -> dict[str, Any]:
    nodes, wires = _named(old.get("node_vertices", {})), _named(old.get("wire_vertices", {}))
    if old.get("dir_edges") or old.get("bang_boxes") or nodes.keys() & wires.keys():
        raise ValueError("it has directed edges, !-boxes, or two vertices of one name")
    edges = [(e["src"], e["tgt"], _OLD_EDGE_TYPES[e.get("type", "simple")]) for e in dict(old["undir_edges"]).values()]
    # A Hadamard edge is stored as a marked box between two plain edges.
    ends: dict[str, list[Any]] = {name: [] for name, entry in nodes.items() if _is_edge(entry)}
    for s, t, kind in edges:
        for here, there in ((s, t), (t, s)):
            if here in ends:
                ends[here].append(there if kind == EdgeType.SIMPLE and there not in ends else None)
    ends = {name: pair for name, pair in ends.items() if len(pair) == 2 and None not in pair}
    edges = [edge for edge in edges if edge[0] not in ends and edge[1] not in ends]
    edges += [(s, t, EdgeType.HADAMARD) for s, t in ends.values()]
    kinds = {name: _OLD_VERTEX_TYPES[entry.get("data", {}).get("type", "Z")] for name, entry in nodes.items()}
    entries = {name: entry for name, entry in (nodes | wires).items() if name not in ends}
    number = {name: i for i, name in enumerate(entries)}
    vertices = [
        _old_vertex(number[name], entry, kinds.get(name, VertexType.BOUNDARY)) for name, entry in entries.items()
    ]

    def boundary(role: str) -> list[int]:
        # The mark is a qubit number, or in the oldest files just true or false.
        marks = {number[name]: entry.get("annotation", {}).get(role, False) for name, entry in wires.items()}
        return sorted(
            (v for v, mark in marks.items() if mark is not False), key=lambda v: (marks[v], vertices[v]["pos"][1])
        )

    return {
        **{key: old[key] for key in ("scalar", "variable_types") if key in old},
        "version": 2,
        "vertices": vertices,
        "edges": [[number[s], number[t], kind] for s, t, kind in edges],
        "inputs": boundary("input"),
        "outputs": boundary("output"),
    }


def _checked(data: dict[str, Any]) -> dict[str, Any]:
    """The current layout with a backend that loses no edge, refusing what PyZX would take silently."""
    vertices = []
    for vertex in data["vertices"]:
        if type(vertex["id"]) is not int or not all(type(c) in (int, float) for c in vertex["pos"]):
            raise ValueError(f"vertex {vertex['id']!r} needs a whole number as its id and numbers as its position")
        phase = str(vertex.get("phase") or "")
        check_phase_text(phase)
        check_phase_text(str(vertex.get("data", {}).get("label", "")))
        vertices.append({**vertex, "t": VertexType(vertex["t"]), "phase": phase})
    edges = [(s, t, EdgeType(kind)) for s, t, kind in data["edges"]]
    if "scalar" in data:
        with reading_as("as the diagram's scalar"):
            Scalar.from_json(data["scalar"])
    ids = {vertex["id"] for vertex in vertices}
    mentioned = [*data.get("inputs", ()), *data.get("outputs", ()), *(v for edge in edges for v in edge[:2])]
    if unknown := [v for v in mentioned if v not in ids]:
        raise ValueError(f"an edge, input or output names vertex {unknown[0]!r}, which does not exist")
    simple = len({frozenset(edge[:2]) for edge in edges if edge[0] != edge[1]}) == len(edges)
    backend = {} if simple else {"backend": "multigraph", "auto_simplify": False}
    named = "multigraph" if data.get("backend") == "multigraph" else "simple"
    return {**data, "vertices": vertices, "edges": edges, "backend": named, **backend}


def read_diagram(value: Any) -> Diagram:
    """A diagram from JSON text or from its parsed value, in either layout."""
    data = parse_json(value)
    if not isinstance(data, dict) or not data.keys() & {"vertices", "node_vertices", "wire_vertices"}:
        raise PauliFlowError("this JSON is not a PyZX diagram.")
    with reading_as("diagram JSON"):
        return dict_to_graph(_checked(data if "vertices" in data else _modernise(data)))
