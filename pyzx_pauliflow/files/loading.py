"""Telling what a file holds from its content, whatever its name."""

from __future__ import annotations

import os
import re

from pyzx.circuit import Circuit

from ..diagram.boundaries import Diagram
from ..support.errors import PauliFlowError
from .diagram_json import parse_json, read_diagram
from .other_formats import read_qc, read_quipper, read_tikz
from .qasm_reader import read_qasm
from .text import PathLike, naming, read_text

_FIRST_LINE = re.compile(r"^[ \t]*([^#%\s].{0,40})", re.MULTILINE)


def _from_json(text: str) -> Diagram:
    data = parse_json(text)
    if isinstance(data, dict):
        # A ZXLive proof stands for the diagram it starts from, and a rule for its left-hand side.
        data = data.get("initial_graph", data.get("lhs_graph", data))
    return read_diagram(data)


def load_text(text: str) -> Circuit | Diagram:
    """The circuit or diagram in a file's text."""
    first = match[1] if (match := _FIRST_LINE.search(text)) else ""
    if first.startswith(("{", "[", '"')):
        return _from_json(text)
    if first.startswith("\\"):
        return read_tikz(text)
    if first.startswith((".", "BEGIN")):
        return read_qc(text)
    if first.startswith("Inputs:"):
        return read_quipper(text)
    if not re.search(r"\b(OPENQASM|qreg|qubit)\b", text):
        raise PauliFlowError("this is not OpenQASM, .qc, Quipper, diagram JSON or TikZ.")
    return read_qasm(text)


def load(path: PathLike) -> Circuit | Diagram:
    """Read a circuit (OpenQASM, .qc, Quipper) or a diagram (PyZX or ZXLive JSON, TikZ).

    A ZXLive proof gives its first diagram, and a rule its left-hand side. Any fault, a missing file too, is a
    :class:`PauliFlowError` that names the file and, where it is known, the line.
    """
    with naming(os.fspath(path)):
        return load_text(read_text(path))
