"""Telling what a file holds from its content, whatever its name."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from importlib import import_module

from pyzx.circuit import Circuit

from ..diagram.boundaries import Diagram
from ..support.errors import PauliFlowError
from ..support.garbage_collector import collector_paused
from .json.reader import parse_json, read_diagram
from .text import PathLike, naming, read_text

#: The first line that is neither blank nor a comment of .qc, Quipper or TikZ.
_FIRST_LINE = re.compile(r"^[^\S\n]*+([^#%\s].{0,40})", re.MULTILINE)


@collector_paused()
def _from_json(text: str) -> Diagram:
    data = parse_json(text)
    if isinstance(data, dict) and data.keys() & {"initial_graph", "lhs_graph"}:
        # A ZXLive proof stands for the diagram it starts from, and a rule for its left-hand side.
        return read_diagram(data.get("initial_graph", data.get("lhs_graph")), from_zxlive=True)
    return read_diagram(data)


_Reader = Callable[[str], Circuit | Diagram]


def _reader_of(folder: str) -> _Reader:
    """The function ``read_<folder>`` of a format's ``reader`` module, which is imported only when a file needs it."""
    return lambda text: getattr(import_module(f".{folder}.reader", __package__), f"read_{folder}")(text)


_BY_FIRST_LINE: dict[str, _Reader] = {
    r'[{\["]': _from_json,
    r"\\": _reader_of("tikz"),
    r"\.|BEGIN\b": _reader_of("qc"),
    r"Inputs\s*:": _reader_of("quipper"),
    r"OPENQASM\b": _reader_of("qasm"),
}
#: For a file that starts in another way, surest sign first. Its reader then names the line that is out of place.
_BY_ANY_LINE: dict[str, _Reader] = {
    r"^[^\S\n]*+(OPENQASM|qreg)\b": _reader_of("qasm"),
    r"\\begin\{tikzpicture\}": _reader_of("tikz"),
    r"^[^\S\n]*+(\.v\s|BEGIN[^\S\n]*+$)": _reader_of("qc"),
    r"^[^\S\n]*+(QGate\[|Outputs:.*[QC]bit\b)": _reader_of("quipper"),
    r"\b(OPENQASM|qreg|qubit)\b|\$\d+\s*;": _reader_of("qasm"),
}


def load_text(text: str) -> Circuit | Diagram:
    """The circuit or diagram in a file's text."""
    first = match[1] if (match := _FIRST_LINE.search(text)) else ""
    for start, read in _BY_FIRST_LINE.items():
        if re.match(start, first):
            return read(text)
    for sign, read in _BY_ANY_LINE.items():
        if re.search(sign, text, re.MULTILINE):
            return read(text)
    raise PauliFlowError("this is not OpenQASM, .qc, Quipper, diagram JSON or TikZ.")


def load(path: PathLike) -> Circuit | Diagram:
    """Read a circuit or a diagram from a file.

    Args:
        path: A circuit in OpenQASM, `.qc` or Quipper format, or a diagram in TikZ or in the JSON of PyZX or ZXLive.

    Returns:
        A PyZX circuit or diagram. A ZXLive proof gives its first diagram, and a ZXLive rule its left-hand side.

    Raises:
        PauliFlowError: For any fault, including a missing file. It names the file and, where it is known, the line.

    Examples:
        >>> import pyzx_pauliflow as pf
        >>> pf.load("examples/adder.qasm").qubits  # In a clone of the repository.
        8
    """
    with naming(os.fspath(path)):
        return load_text(read_text(path))
