"""Routing: putting a circuit, diagram or open graph on a device."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from pyzx.circuit import Circuit
from pyzx.circuit.gates import PostSelect

from .circuits.coupling import Coupling
from .circuits.device_fit import checked_layout, on_lasting_wires
from .circuits.pyzx_conversion import emptied
from .circuits.steps import Stage, read_steps
from .diagram.sources import Source
from .dynamic.outcomes_or_parameters import circuit_with_outcomes
from .flow.pauli_flow import PauliFlow
from .rotations.pauli_rotations import PauliRotations
from .support.errors import PauliFlowError
from .support.limits import require_width
from .synthesis.circuit_stages import best_cut
from .synthesis.extraction import extract_gates
from .synthesis.options import ObjectiveName, Options


@dataclass(frozen=True)
class Routed:
    """A circuit on a device, with the places where its qubits start and end. Get one from `route`.

    Attributes:
        circuit: The circuit, on all qubits of the device, with every two-qubit gate on an edge.
        initial_layout: Qubit k of the source starts on qubit `initial_layout[k]` of the device. Past the source's
            width, k is a spare qubit, which may be moved about but is left in the state it had.
        final_layout: Qubit k of the source ends on qubit `final_layout[k]` of the device.

    Examples:
        >>> import pyzx as zx
        >>> import pyzx_pauliflow as pf
        >>> circuit = zx.Circuit(2)
        >>> circuit.add_gate("CNOT", 0, 1)
        >>> routed = pf.route(circuit, [(0, 1), (1, 2)], initial_layout=[2, 1])
        >>> routed.circuit.qubits, routed.initial_layout
        (3, (2, 1, 0))
    """

    circuit: Circuit
    initial_layout: tuple[int, ...]
    final_layout: tuple[int, ...]


def route(
    source: Circuit | Source | PauliFlow | PauliRotations,
    coupling: Any,
    *,
    postselect: bool = False,
    objective: ObjectiveName = "two_qubit",
    initial_layout: Mapping[int, int] | Iterable[int] | None = None,
    effort: int = 1,
    seed: int = 0,
    progress: bool | None = None,
    threads: int | None = None,
    memory_limit: int | None = None,
) -> Routed:
    """Compile a circuit or diagram to a small circuit whose two-qubit gates all lie on the edges of a device.

    Args:
        source: A PyZX circuit, or anything that `extract_with_pauli_flow` takes. Ancillas are numbered after its
            inputs, and start with a reset.
        coupling: The device's edges, whose direction is ignored: a list of pairs, a networkx graph, a Qiskit
            `CouplingMap` or a PyZX `Architecture`. It can also be a Qiskit `Target` or backend. Then dead edges and
            qubits are left out, and the circuit goes where the error rates make it likeliest to succeed. The device
            need not be connected, if one part of it is large enough.
        postselect: Accept a diagram with no flow too, as `extract_with_pauli_flow` does.
        objective: What to make small: `"two_qubit"`, `"depth"`, `"balanced"` or `"t_count"`.
        initial_layout: The qubit of the device on which each qubit starts, as a list or a mapping. By default the
            search chooses.
        effort: How much to search. 0 is one greedy pass, and 10 is about ten times the default's search.
        seed: The seed of the search. The same arguments give the same circuit, on any number of threads.
        progress: Whether to show a progress bar. `None` shows one for long work in a terminal or notebook.
        threads: The most threads to use. The default is the environment variable `PYZX_PAULIFLOW_THREADS`, or else one
            for each CPU. Use 1 in the workers of a batch.
        memory_limit: The most bytes that one bit matrix may take. The default is 4 GiB.

    Returns:
        The circuit, with the places where each qubit starts and ends. Read with those, it equals the source up to a
        scalar.

    Raises:
        NoFlowError: If a diagram has no Pauli flow, and `postselect` is false.
        PauliFlowError: If the device is too small, or the layout or an option is bad.
        ImportError: If Qiskit is not installed. The message says what to install.

    Examples:
        >>> import pyzx as zx
        >>> import pyzx_pauliflow as pf
        >>> circuit = zx.Circuit(3)
        >>> circuit.add_gate("CNOT", 0, 2)
        >>> pf.route(circuit, [(0, 1), (1, 2)]).circuit.twoqubitcount()
        1
    """
    options, device = Options.checked(effort, seed, progress, threads, objective), Coupling.of(coupling)
    from .synthesis.device.whole_circuit import put_on_device

    rival = None
    if (measured := circuit_with_outcomes(source, bool(postselect), options, memory_limit)) is not None:
        source = measured
    elif not isinstance(source, Circuit):
        extracted = extract_gates(source, options, False, memory_limit, postselect=bool(postselect))
        source = extracted.circuit()
        rival = extracted.drawn.gates[:: -1 if extracted.transposed else 1] if extracted.drawn else None
    circuit = on_lasting_wires(source)
    require_width(wires := circuit.qubits)
    if wires > max(1, device.size):
        raise PauliFlowError(f"the device is too small: it has {device.size} qubits, and {wires} are needed.")
    device = device if device.size >= wires else Coupling(wires, ())
    pinned = None if initial_layout is None else checked_layout(initial_layout, wires, device)
    # Swaps may pass through any wire, so post-selections stay behind everything.
    steps = read_steps(circuit)
    selections = Stage([], [step.fixed for step in steps if isinstance(step.fixed, PostSelect)])
    stages = [*best_cut(steps[: len(steps) - len(selections.fixed)], options), selections]
    gates, initial, final = put_on_device(stages, rival, wires, device, pinned, options, memory_limit)
    result = emptied(circuit, device.size)
    result.gates = gates
    if prepared := getattr(source, "_initialize_qubits", None):
        in_zero = {qubit for qubit, chosen in zip(initial, prepared) if chosen}
        result.initialize_qubits([qubit in in_zero for qubit in range(device.size)])
    return Routed(result, initial, final)
