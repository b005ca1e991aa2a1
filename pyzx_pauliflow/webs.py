"""Pauli webs of whatever extracts, and the reading of a diagram that its pictures share with them."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, Any

from .diagram.boundaries import Diagram
from .diagram.outcomes.deferral import boolean_variables, has_classical_parts
from .diagram.sources import Source
from .diagram.webs import pauli_webs
from .diagram.webs.detectors import find_detectors
from .diagram.webs.readings import Reading, as_drawn, as_measured, as_transpose
from .dynamic.measured_graph import graph_with_program
from .dynamic.outcomes_or_parameters import has_parameters_only
from .flow.no_flow import NoFlowError
from .rotations.from_diagram import Solved, solve_source
from .support.errors import PauliFlowError
from .support.garbage_collector import collector_paused
from .synthesis.options import Options

if TYPE_CHECKING:
    from pyzx.pauliweb import PauliWeb


class NoFlowAsDrawnError(NoFlowError):
    """There is no flow as drawn, but there is once simplified. ``consolation`` says what follows from that."""

    consolation = ""

    def __str__(self) -> str:
        return (
            f"no flow as drawn, {self.consolation}. Webs need a flow on the diagram's own spiders, and {self.reason}.\n"
            'To see where, call draw(diagram). draw(diagram, view="rotations") shows what is left once simplified.'
        )


def solved(source: Source, memory_limit: int | None = None) -> Solved | None:
    """The flow that the extractor finds for a source without measurements, if it finds one."""
    try:
        return solve_source(source, memory_limit)
    except PauliFlowError:
        return None


def other_reading(diagram: Diagram, memory_limit: int | None = None) -> Reading:
    """How the extractor reads a diagram that has classical parts, or has no flow as drawn."""
    if has_classical_parts(diagram):
        return as_measured(diagram)
    if boolean_variables(diagram) and not has_parameters_only(diagram, memory_limit):
        with suppress(PauliFlowError):
            if consolation(measured := as_measured(diagram), memory_limit):
                return measured
    flow = solved(diagram, memory_limit)
    return as_transpose(diagram) if flow and flow.transposed else as_drawn(diagram)


def consolation(reading: Reading, memory_limit: int | None = None) -> str:
    """The words to follow "no flow as drawn" if the diagram extracts all the same, and otherwise none."""
    try:
        if reading.deferred:
            graph_with_program(reading.deferred, False, Options(0, 0, False, 1), memory_limit)
        else:
            solve_source(reading.ordinary, memory_limit)
    except PauliFlowError:
        return ""
    return "but it extracts, as the extractor simplifies it first"


def _web_of(reading: Reading, spider: int, memory_limit: int | None) -> PauliWeb[Any, Any]:
    detectors = find_detectors(reading, memory_limit)
    if spider in detectors.of_spider:
        return pauli_webs.as_pyzx_web(reading.source, spider, detectors.table, detectors.of_spider[spider])
    try:
        table = pauli_webs.table_of_spider(reading.ordinary, spider, memory_limit)
    except NoFlowError as error:
        if not (words := consolation(reading, memory_limit)):
            raise
        kinder = NoFlowAsDrawnError(error.obstruction, error.open_graph)
        kinder.consolation, kinder.diagram = words, error.diagram
        raise kinder from None
    return pauli_webs.as_pyzx_web(reading.source, spider, table, spider)


@collector_paused()
def pauli_web(diagram: Diagram, spider: int, *, memory_limit: int | None = None) -> PauliWeb[Any, Any]:
    """Find the Pauli web along which the focused flow pushes a phase on a spider to the outputs.

    The web touches no input, and its letters on the outputs are the Pauli string of the spider's rotation. It breaks
    the rule for a valid web at this one spider, by an extra Z (an X, at an X spider). That is the phase being carried.
    It is valid at every other Clifford spider, and may be invalid at later non-Clifford ones. Spiders that fuse count
    as one in that order, with the sum of their phases. Parallel edges share one letter.

    With more inputs than outputs, the web goes to the inputs instead. In a measured diagram it may also end in the
    outcomes that it flips. If the spider carries an outcome that is certain, alone or in a parity with others, you get
    the web of that *detector* instead, which is valid at every spider and touches no boundary.

    Args:
        diagram: A PyZX diagram that has flow as it is drawn.
        spider: The id of a spider in it.
        memory_limit: The most bytes that one bit matrix may take. The default is 4 GiB.

    Returns:
        PyZX's `PauliWeb`, on the diagram's own edges. Show it with `pyzx.draw(diagram, pauli_web=web)`.

    Raises:
        NoFlowError: If the diagram as drawn has no Pauli flow. The message says if it extracts all the same.
        PauliFlowError: For a boundary, an H-box or a spider in a detached part, which have no web, and for a web that
            needs different letters on parallel edges.

    Examples:
        >>> import pyzx as zx
        >>> import pyzx_pauliflow as pf
        >>> circuit = zx.Circuit(1)
        >>> circuit.add_gate("T", 0)
        >>> circuit.add_gate("HAD", 0)
        >>> pf.pauli_web(circuit.to_graph(), 1).half_edges()
        {(1, 2): 'Z', (2, 1): 'X', (2, 3): 'X', (3, 2): 'X'}
    """
    if not has_classical_parts(diagram):
        with suppress(NoFlowError):
            return pauli_webs.pauli_web(diagram, spider, memory_limit=memory_limit)
    v, reading = pauli_webs.checked_spider(diagram, spider), other_reading(diagram, memory_limit)
    if reading.deferred and v in reading.deferred.wires.vertices:
        raise PauliFlowError(f"spider {v} has no web: it is on a classical wire.", [v])
    return _web_of(reading, v, memory_limit)
