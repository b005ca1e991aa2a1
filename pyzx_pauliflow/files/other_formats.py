"""The formats that PyZX reads well, once they are cleaned and checked to be whole: .qc, Quipper and TikZ."""

from __future__ import annotations

import re

from pyzx.circuit import Circuit
from pyzx.tikz import tikz_to_graph

from ..circuits import validate
from ..diagram.boundaries import Diagram
from ..support.errors import LimitError, PauliFlowError
from ..support.limits import require_width
from .diagram_json import check_phase_text, reading_as
from .qasm_parser import MAX_GATES
from .text import LineError


def _numbered_lines(text: str, comment: str) -> list[tuple[int, str]]:
    if text.count("\n") > MAX_GATES:
        raise LimitError(f"the file has more lines than the limit of {MAX_GATES:,} gates.")
    lines = (re.sub(comment, "", line).strip() for line in text.split("\n"))
    return [(number, line) for number, line in enumerate(lines, start=1) if line]


def _checked(circuit: Circuit) -> Circuit:
    require_width(circuit.qubits)
    validate(circuit)
    return circuit


def read_qc(text: str) -> Circuit:
    """A .qc circuit. PyZX looks for BEGIN and END anywhere, so it is handed numbered wires and no comments."""
    lines = [(number, line.replace(",", " ").split() or [","]) for number, line in _numbered_lines(text, "#.*")]
    marks = [i for i, (_, words) in enumerate(lines) if words[0] in ("BEGIN", "END")]
    if [lines[i][1] for i in marks] != [["BEGIN"], ["END"]] or marks[1] != len(lines) - 1:
        raise PauliFlowError("a .qc file needs one BEGIN and one final END, and no subcircuits; is it cut short?")
    if stray := [number for number, words in lines[: marks[0]] if words[0][0] != "."]:
        raise LineError("a line before BEGIN must start with a dot.", stray[0])
    declared = (name for _, words in lines[: marks[0]] if words[0] in (".v", ".i", ".o") for name in words[1:])
    wires = {name: str(i) for i, name in enumerate(dict.fromkeys(declared))}
    require_width(len(wires))
    body = []
    for number, (gate, *names) in lines[marks[0] + 1 : -1]:
        if not wires.keys() >= set(names) or len(set(names)) < len(names):
            raise LineError("a gate uses a wire that is not declared, or the same wire twice.", number)
        body.append(" ".join([gate.lower(), *(wires[name] for name in names)]))
    try:
        with reading_as(".qc"):
            return Circuit.from_qc("\n".join([" ".join([".v", *wires.values()]), "BEGIN", *body, "END"]))
    except PauliFlowError as error:
        faulty = (number for (number, _), line in zip(lines[marks[0] + 1 :], body) if str(error).endswith(f" {line}."))
        raise LineError(str(error), next(faulty, 0)) from None


def read_quipper(text: str) -> Circuit:
    """A circuit in Quipper's ASCII format."""
    lines = [line for _, line in _numbered_lines(text, r"^\s*#.*")]
    if not lines[-1].startswith("Outputs:"):
        raise PauliFlowError("a Quipper file must end with its Outputs line; is it cut short?")
    with reading_as("Quipper"):
        return _checked(Circuit.from_quipper("\n".join(lines)))


def read_tikz(text: str) -> Diagram:
    """A diagram as PyZX or TikZiT writes it. Its inputs and outputs are left to be detected."""
    for label in re.findall(r"\{\$([^$\n]*)\$\}", text):
        check_phase_text(label)
    with reading_as("TikZ"):
        start = re.sub(r"\A(?:\s*%(?!.*pyzx).*\n)*", "", text, flags=re.IGNORECASE)
        return tikz_to_graph(start, warn_overlap=False, fuse_overlap=False)
