"""Whether two circuits or diagrams are the same map."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias

from pyzx.circuit import Circuit
from pyzx.circuit import gates as zx
from pyzx.graph.base import BaseGraph

from .analysis import Source
from .circuits import CLASSICAL_GATES, stretches, to_circuit_diagram, to_gate_list
from .diagram.contraction import contract
from .diagram.spiders import Spiders
from .diagram_form import as_spiders, diagram_form
from .flow.obstruction import NoFlowError
from .flow.open_graph import OpenGraph
from .rotations.comparison import Matrix, inputs_in_reach, proportional, same_form, simulate
from .rotations.form import RotationForm
from .rotations.gates import Gate, GateList, on_qubits, qubits_used, rotations_from_gates
from .rotations.merging import merge_rotations
from .support.angles import Angle, generic_values, is_symbolic
from .support.errors import PauliFlowError
from .support.limits import require_width

_PREPARATIONS = ("_initialize_qubits", "_postselect_qubits")

Comparable: TypeAlias = Circuit | Source


def _gate_form(circuit: GateList) -> RotationForm:
    require_width(circuit.qubits)
    return merge_rotations(rotations_from_gates(circuit)).form


def _same_gates(a: list[Gate], b: list[Gate]) -> bool | None:
    used = qubits_used(a + b)
    return same_form(_gate_form(on_qubits(a, used)), _gate_form(on_qubits(b, used)))


def _identity(gate: Any) -> object:
    """Everything that defines a gate. PyZX's own comparison leaves out fields of some."""
    if not isinstance(gate, zx.Gate):
        return gate
    return type(gate), {name: _identity(value) for name, value in vars(gate).items() if name != "index"}


def _paired_stretches(a: Comparable, b: Comparable) -> list[tuple[list[Gate], list[Gate]]]:
    """The unitary stretches of two circuits that agree in everything else, side by side. Otherwise none."""
    if not (isinstance(a, Circuit) and isinstance(b, Circuit)):
        return []
    if a.qubits != b.qubits or any(getattr(a, name, None) != getattr(b, name, None) for name in _PREPARATIONS):
        return []
    first, second = (list(stretches(circuit, barriers=False)) for circuit in (a, b))
    if [_identity(s.end) for s in first] != [_identity(s.end) for s in second]:
        return []
    return [(s.gates, t.gates) for s, t in zip(first, second)]


def _read(thing: Comparable) -> tuple[tuple[int, int], RotationForm | Spiders]:
    """The numbers of inputs and outputs, and the form, or the spiders if there is no flow."""
    if isinstance(thing, Circuit) and (plain := to_gate_list(thing)):
        form, transposed = _gate_form(plain[0]), plain[1]
    else:
        source = to_circuit_diagram(thing) if isinstance(thing, Circuit) else thing
        try:
            form, transposed, _ = diagram_form(source)
        except NoFlowError:
            spiders = as_spiders(source)
            return (len(spiders.inputs), len(spiders.outputs)), spiders
    return (form.qubits, form.inputs) if transposed else (form.inputs, form.qubits), form


def _matrix(side: RotationForm | Spiders, transposed: bool, value_of: Callable[[Angle], float]) -> Matrix | None:
    if isinstance(side, Spiders):
        matrix = contract(side, value_of)
        return matrix.T if transposed and matrix is not None else matrix
    return simulate(side, value_of, side.inputs) if inputs_in_reach(side) == side.inputs else None


def _has_symbols(side: RotationForm | Spiders) -> bool:
    return any(
        map(is_symbolic, side.phase.values() if isinstance(side, Spiders) else (r.angle for r in side.rotations))
    )


def _is_classical(thing: Comparable) -> bool:
    return isinstance(thing, Circuit) and any(isinstance(gate, CLASSICAL_GATES) for gate in thing.gates)


def equivalent(a: Comparable, b: Comparable) -> bool | None:
    """Whether two circuits, diagrams or open graphs are equal up to a non-zero scalar, at any width.

    ``True`` and ``False`` are proofs, with angles compared to double precision; ``None`` means undecided.
    Rotations are cancelled against each other, and what is left is simulated if it is small. Circuits with
    measurements, resets or conditions are equal if those are the same and so are the stretches between them.

    >>> one, other = Circuit(1), Circuit(1)
    >>> one.add_gates("T T", 0)
    >>> other.add_gate("S", 0)
    >>> equivalent(one, other), equivalent(one, Circuit(1))
    (True, False)
    """
    for thing in (a, b):
        if not isinstance(thing, Circuit | BaseGraph | OpenGraph):
            kind = f"{type(thing).__module__}.{type(thing).__name__}"
            raise PauliFlowError(f"expected a PyZX circuit, a PyZX diagram or an OpenGraph, not {kind}.")
    pairs = _paired_stretches(a, b)
    if len(pairs) == 1 and not getattr(a, "_initialize_qubits", None):
        return _same_gates(*pairs[0])
    # One differing stretch proves nothing: a measurement can hide the difference.
    if pairs and all(_same_gates(*pair) for pair in pairs):
        return True
    if _is_classical(a) or _is_classical(b):
        return None
    (shape, first), (other_shape, second) = _read(a), _read(b)
    if shape != other_shape:
        return False
    if isinstance(first, RotationForm) and isinstance(second, RotationForm):
        return same_form(first, second)
    symbolic = _has_symbols(first) or _has_symbols(second)
    for value_of in generic_values(symbolic):
        one, other = (_matrix(side, shape[0] > shape[1], value_of) for side in (first, second))
        if one is None or other is None:
            return None
        if not (verdict := proportional(one, other)):
            return verdict
    return None if symbolic else True
