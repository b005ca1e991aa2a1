"""Circuit extraction."""

from __future__ import annotations

from pyzx.circuit import Circuit

from .diagram.sources import Source
from .dynamic.outcomes_or_parameters import circuit_with_outcomes
from .flow.pauli_flow import PauliFlow
from .rotations.pauli_rotations import PauliRotations
from .support.errors import PauliFlowError
from .synthesis.extraction import extract_gates
from .synthesis.options import ObjectiveName, Options


def extract_with_pauli_flow(
    diagram: Source | PauliFlow | PauliRotations | None = None,
    optimize_czs: bool = True,
    optimize_cnots: int = 2,
    up_to_perm: bool = False,
    quiet: bool | None = None,
    *,
    postselect: bool = False,
    objective: ObjectiveName = "two_qubit",
    effort: int = 1,
    seed: int = 0,
    progress: bool | None = None,
    threads: int | None = None,
    memory_limit: int | None = None,
    g: Source | PauliFlow | PauliRotations | None = None,
) -> Circuit:
    """Extract a small circuit from a diagram that has Pauli flow. Use it in place of `pyzx.extract_circuit`.

    It takes every argument of PyZX's function, by name or in PyZX's order. The diagram need not be graph-like, may have
    measurements, and is not changed.

    With more outputs than inputs, the circuit starts with an `InitAncilla(label, "0")` for each extra output. With more
    inputs, it ends in a `PostSelect(label, "0")` for each extra input, although such a diagram has no flow itself.

    Args:
        diagram: A PyZX diagram at any stage of simplification, an open graph, a flow, or a `PauliRotations`.
        optimize_czs: PyZX's option. It has no effect, as all two-qubit gates are optimised together, by `effort`.
        optimize_cnots: PyZX's option. It has no effect either.
        up_to_perm: As in PyZX, allow the circuit's inputs to be a permutation of the diagram's. It has no effect if
            there are ancillas.
        quiet: PyZX's option. If it is given and `progress` is not, `progress` is its opposite.
        postselect: Accept a diagram with no flow too, unless it is zero. The circuit then has ancillas, and ends in as
            few `PostSelect(label, "0")` as can be found. The other qubits are the outputs, in order.
        objective: What to make small: the number of `"two_qubit"` gates, their `"depth"`, the product of those two
            (`"balanced"`), or the `"t_count"`.
        effort: How much to search, as an amount of work and not a time. 0 is one greedy pass, and 10 is about ten times
            the default's search. With the default objective and no device, more effort never gives more two-qubit
            gates.
        seed: The seed of the search. The same arguments give the same circuit, on any number of threads.
        progress: Whether to show a progress bar. `None` shows one for long work in a terminal or notebook. Ctrl-C
            always stops the search.
        threads: The most threads to use. The default is the environment variable `PYZX_PAULIFLOW_THREADS`, or else one
            for each CPU. Use 1 in the workers of a batch.
        memory_limit: The most bytes that one bit matrix may take. The default is 4 GiB.
        g: PyZX's name for `diagram`.

    Returns:
        A circuit equal to the diagram up to a scalar, which `relative_scalar` gives. Its gates are HAD, NOT, CNOT, CZ
        and Z phases.

    Raises:
        NoFlowError: If there is no Pauli flow, and `postselect` is false.
        UnsupportedDiagramError: If a diagram is malformed, or has parts for which flow is not defined.
        LimitError: If a matrix would pass the memory limit.
        PauliFlowError: If an option has a bad value.

    Examples:
        >>> import pyzx as zx
        >>> import pyzx_pauliflow as pf
        >>> circuit = zx.Circuit(3)
        >>> circuit.add_gate("TOF", 0, 1, 2)
        >>> diagram = circuit.to_graph()
        >>> zx.full_reduce(diagram)
        >>> result = pf.extract_with_pauli_flow(diagram)
        >>> result.tcount(), result.twoqubitcount(), zx.compare_tensors(result, circuit)
        (7, 6, True)
    """
    if diagram is not None and g is not None:
        raise PauliFlowError("diagram and g are two names for one argument. Pass only one.")
    if (diagram := g if diagram is None else diagram) is None:
        raise PauliFlowError("expected a PyZX diagram, not None.")
    if progress is None and quiet is not None:
        progress = not quiet
    options = Options.checked(effort, seed, progress, threads, objective)
    if (measured := circuit_with_outcomes(diagram, bool(postselect), options, memory_limit)) is not None:
        return measured
    return extract_gates(diagram, options, bool(up_to_perm), memory_limit, postselect=bool(postselect)).circuit()
