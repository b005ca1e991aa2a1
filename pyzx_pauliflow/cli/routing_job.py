"""Putting one file's circuit or diagram on a device, and judging the result."""

from __future__ import annotations

import warnings
from collections.abc import Callable

from pyzx.circuit import Circuit

from ..circuits.device_fit import on_lasting_wires, require_fit
from ..circuits.pyzx_conversion import REGISTERS
from ..circuits.steps import read_steps
from ..compare import equivalent
from ..diagram.boundaries import Diagram
from ..dynamic.outcomes_or_parameters import circuit_with_outcomes
from ..equality.undo_routing import as_linear_map, unrouted, widened
from ..extract import extract_with_pauli_flow
from ..flow.no_flow import NoFlowError
from ..optimize import optimize_circuit
from ..routing import Routed, route
from ..support.errors import PauliFlowError
from ..synthesis.options import Options
from .layout_comments import Layouts
from .named_devices import Device
from .post_selection_check import equal_before_post_selection, equals_diagram
from .reports import Counts


def _passes(requirement: Callable[[], object]) -> bool:
    try:
        requirement()
    except PauliFlowError:
        return False
    return True


def _reference_circuit(diagram: Diagram, options: Options, postselect: bool) -> Circuit:
    """A circuit for a diagram, which tells its width and can be set beside spare qubits for the comparison."""
    try:
        return extract_with_pauli_flow(diagram, **options._replace(effort=0, objective="two_qubit")._asdict())
    except NoFlowError:
        if not postselect:
            raise
    # The post-selections depend on the effort, and must be those that routing will choose.
    return extract_with_pauli_flow(diagram, postselect=True, **options._replace(objective="two_qubit")._asdict())


class RoutingJob:
    """A source and the coupling for it. ``wires`` counts the source's qubits, ancillas included."""

    def __init__(self, source: Circuit | Diagram, device: Device, options: Options, postselect: bool = False) -> None:
        self._source, self._options, self._postselect = source, options, postselect
        #: Whether the source is known to equal what is routed, which for a measured diagram is its extracted circuit.
        self._is_faithful: bool | None = True
        if (measured := circuit_with_outcomes(source, postselect, options, None)) is not None:
            self._is_faithful, self._source = equivalent(source, measured), (source := measured)
        self._circuit = source if isinstance(source, Circuit) else _reference_circuit(source, options, postselect)
        self._lasting = on_lasting_wires(self._circuit)
        self.wires = self._lasting.qubits
        self._coupling = device.coupling_for(self.wires)

    def _fits(self, circuit: Circuit) -> bool:
        steps = read_steps(circuit)
        return circuit.qubits <= self._coupling.size and _passes(lambda: require_fit(circuit, steps, self._coupling))

    def _in_place(self) -> Routed:
        result = optimize_circuit(self._lasting, coupling=self._coupling, **self._options._asdict())
        result.qubits = self._coupling.size
        return Routed(result, tuple(range(result.qubits)), tuple(range(result.qubits)))

    def _candidates(self) -> list[Routed]:
        fits = isinstance(self._source, Circuit) and self._fits(self._lasting)
        found = [self._in_place()] if fits else []
        if fits and not _passes(lambda: self._coupling.parts_for(self.wires)):
            return found
        try:
            return [*found, route(self._source, self._coupling, postselect=self._postselect, **self._options._asdict())]
        except ImportError as error:
            if not fits:
                raise PauliFlowError(str(error)) from None
            warnings.warn(f"the circuit fits the device, and no other layout was tried: {error}", stacklevel=1)
            return found

    def best(self) -> Routed:
        """The routed source, or a circuit that already fits with every qubit in its place, if that is no worse."""
        best = min(self._candidates(), key=lambda found: Counts.of(found.circuit).ranked_for(self._options.objective))
        if registers := getattr(best.circuit, REGISTERS, None):
            # The source's names for its qubits would be wrong for the device's.
            setattr(best.circuit, REGISTERS, registers._replace(quantum={"q": best.circuit.qubits}))
        return best

    def is_done_by(self, layouts: Layouts, result: Circuit | Diagram) -> bool | None:
        """Whether a result is on the device's edges and, under the layouts, equal to the source and idle elsewhere."""
        size = self._coupling.size
        if not isinstance(result, Circuit) or result.qubits != size or not self._fits(result):
            return False
        if any(sorted(layout) != list(range(size)) for layout in layouts):
            return False
        meant, found = widened(self._lasting, size), unrouted(result, *layouts, self._lasting)
        if isinstance(self._source, Circuit):
            return equivalent(meant, found) and self._is_faithful
        if not equals_diagram(self._source, self._options, self._circuit):
            return None
        # Two circuits for one diagram agree only where the ancillas are |0>, or are post-selected so.
        meant, found = (as_linear_map(each, self._circuit.qubits, self.wires) for each in (meant, found))
        return equal_before_post_selection(meant, found) or equivalent(meant, found)
