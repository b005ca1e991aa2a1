"""From a diagram, open graph or flow to gates."""

from __future__ import annotations

from typing import NamedTuple

from pyzx.circuit import Circuit
from pyzx.circuit.gates import PostSelect

from ..circuits.from_causal_flow import gates_from_causal_flow
from ..circuits.gates import GateList
from ..circuits.pyzx_conversion import to_circuit
from ..diagram.sources import Source
from ..flow.no_flow import NoFlowError
from ..flow.open_graph import OpenGraph
from ..flow.pauli_flow import PauliFlow
from ..rotations.from_diagram import diagram_form
from ..rotations.merging import merge_rotations
from ..rotations.pauli_rotations import PauliRotations, form_of, ladders_of
from .options import Options
from .pipeline import synthesize


class Extracted(NamedTuple):
    """Gates for a map, or for its transpose, and those that its diagram is a picture of, if any.

    The last ``selected`` qubits are outputs that the map does not have, and are to be post-selected on 0.
    """

    found: GateList
    drawn: GateList | None
    transposed: bool
    selected: int = 0

    def circuit(self) -> Circuit:
        """The PyZX circuit of the map itself, with its ancillas and post-selections."""
        circuit, qubits = to_circuit(self.found, self.transposed), self.found.qubits
        circuit.gates += [PostSelect(qubit, "0") for qubit in range(qubits - self.selected, qubits)]
        return circuit


def _circuit_as_drawn(graphs: list[OpenGraph], up_to_perm: bool) -> GateList | None:
    """The circuit of the first of these readings of a diagram that has causal flow."""
    circuits = (gates_from_causal_flow(graph, up_to_perm) for graph in graphs)
    return next((circuit for circuit in circuits if circuit), None)


def extract_gates(
    source: Source | PauliFlow | PauliRotations,
    options: Options,
    up_to_perm: bool,
    memory_limit: int | None,
    *,
    postselect: bool = False,
) -> Extracted:
    """Find the flow, turn it into merged rotations, and search for gates."""
    if isinstance(source, PauliRotations):
        form, ladders = merge_rotations(form_of(source)).form, ladders_of(source)
        return Extracted(synthesize(form, ladders, options, up_to_perm and not form.stabilisers), ladders, False)
    if isinstance(source, PauliFlow):
        source = source.open_graph
    try:
        rotations = diagram_form(source, memory_limit)
    except NoFlowError as error:
        if not postselect:
            error.from_extraction = True
            raise
        rotations = None
    if rotations is None:
        from .post_selection import post_selected_gates

        gates, opened = post_selected_gates(source, options, up_to_perm, memory_limit)
        return Extracted(gates, opened.drawn, False, opened.selected)
    up_to_perm = up_to_perm and not rotations.form.stabilisers
    drawn_circuit = _circuit_as_drawn(rotations.drawn, up_to_perm)
    gates = synthesize(rotations.form, drawn_circuit, options, up_to_perm)
    return Extracted(gates, drawn_circuit, rotations.transposed)
