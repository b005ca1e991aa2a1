"""Circuit extraction."""

from __future__ import annotations

from pyzx.circuit import Circuit

from .analysis import Source
from .circuits import to_circuit
from .diagram_form import diagram_form
from .flow.pauli_flow import PauliFlow
from .rotations.causal import gates_from_causal_flow
from .synthesis.options import Options
from .synthesis.pipeline import own_order, synthesize


def extract_with_pauli_flow(
    diagram: Source | PauliFlow,
    *,
    effort: int = 1,
    up_to_perm: bool = False,
    seed: int = 0,
    progress: bool | None = None,
    threads: int | None = None,
    memory_limit: int | None = None,
) -> Circuit:
    """A circuit equal to the diagram up to a scalar. Raises :class:`NoFlowError` if there is no Pauli flow.

    Outputs beyond the number of inputs start as ``InitAncilla(label, "0")``, and inputs beyond the number of
    outputs end in ``PostSelect(label, "0")``.

    Args:
        diagram: A PyZX diagram at any stage of simplification, an open graph, or a flow.
        effort: The amount of search. 0 is one greedy pass, and 10 about ten times the default's work.
        up_to_perm: As in PyZX, allow the circuit's inputs to be a permutation of the diagram's.
        seed: The same arguments give the same circuit, on any number of threads.
        progress: Whether long work shows a bar. ``None`` shows one in a terminal or notebook only.
        threads: The most threads to use. The default is one for each CPU.
        memory_limit: The most bytes that a bit matrix may take. The default is 4 GiB.

    >>> import pyzx as zx
    >>> circuit = zx.Circuit(3)
    >>> circuit.add_gate("TOF", 0, 1, 2)
    >>> diagram = circuit.to_graph()
    >>> zx.full_reduce(diagram)
    >>> result = extract_with_pauli_flow(diagram)
    >>> result.tcount(), result.twoqubitcount(), zx.compare_tensors(result, circuit)
    (7, 6, True)
    """
    options = Options.checked(effort, seed, progress, threads)
    source = diagram.open_graph if isinstance(diagram, PauliFlow) else diagram
    form, transposed, drawn = diagram_form(source, memory_limit)
    up_to_perm = bool(up_to_perm) and not form.stabilisers
    causal = gates_from_causal_flow(drawn, up_to_perm) if drawn else None
    gates = synthesize(form, own_order(causal) if causal else None, options, up_to_perm)
    return to_circuit(gates, transposed)
