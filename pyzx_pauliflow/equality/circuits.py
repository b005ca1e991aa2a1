"""Comparing circuits that have the same measurements, resets, conditions and ancillas."""

from __future__ import annotations

from collections import Counter
from typing import Any

from pyzx.circuit import Circuit
from pyzx.circuit import gates as zx
from pyzx.symbolic import Poly, Term, Var, new_var

from ..circuits.gates import Gate, GateList, hadamard, on_qubits, phase, qubits_used
from ..circuits.packed_gates import pack_gates
from ..circuits.steps import Step, bit_written_by, cuts, read_steps
from ..rotations.form import RotationForm
from ..rotations.merging import merge_gates
from ..support.angles import is_symbolic
from ..support.limits import require_width
from .forms import same_form

_PREPARATIONS = ("_initialize_qubits", "_postselect_qubits")


def gate_form(circuit: GateList) -> RotationForm:
    """The merged form of some gates."""
    require_width(circuit.qubits)
    return merge_gates(pack_gates(circuit)).form


def _same_gates(a: list[Gate], b: list[Gate], *, refute: bool) -> bool | None:
    used = qubits_used(a + b)
    return a == b or same_form(gate_form(on_qubits(a, used)), gate_form(on_qubits(b, used)), refute=refute)


def _identity(gate: Any) -> object:
    """Everything that defines a gate. PyZX's own comparison leaves out fields of some."""
    if not isinstance(gate, zx.Gate):
        return gate
    return type(gate), {name: _identity(value) for name, value in vars(gate).items() if name != "index"}


def _reading(gate: Gate, writes: Counter[str]) -> Gate:
    """A gate whose variables are named after how often they have been written so far."""
    if not is_symbolic(gate.angle):
        return gate

    def renamed(variable: Var) -> Var:
        return Var(f"{variable.name}\0{writes[variable.name]}", variable.is_bool) if writes[variable.name] else variable

    terms = [(factor, Term([(renamed(v), power) for v, power in term.vars])) for factor, term in gate.angle.terms]
    return gate._replace(angle=Poly(terms))


def _with_holes(steps: list[Step]) -> list[Gate]:
    """The gates, with rotations by new variables in place of each fixed gate.

    As the variables run, Z and X rotations span all operators on a qubit, and Z rotations all diagonal ones. So if
    the rotations of two such circuits cancel, the circuits are equal whatever stands in the holes.
    A measurement gives its bit a new value, so in later phases that bit is another variable.
    """
    gates: list[Gate] = []
    holes, writes = 0, Counter[str]()
    for step in steps:
        gates += (_reading(gate, writes) for gate in step.gates) if writes else step.gates
        writes.update(filter(None, [bit_written_by(step.fixed)]))
        for qubit in step.qubits if step.fixed else ():
            z, x = (new_var(f"\0{letter}{holes}", is_bool=False) for letter in "zx")
            holes += 1
            gates.append(phase(qubit, z))
            if not isinstance(step.fixed, zx.Measurement):
                gates += [hadamard(qubit), phase(qubit, x), hadamard(qubit)]
    return gates


def _same_stretches(a: list[Step], b: list[Step]) -> bool:
    """Whether some way of cutting both circuits gives the same fixed gates between equal stretches."""
    return any(
        [len(stage.fixed) for stage in first] == [len(stage.fixed) for stage in second]
        and all(_same_gates(s.gates, t.gates, refute=False) for s, t in zip(first, second))
        for first, second in zip(cuts(a), cuts(b))
    )


def same_circuit(a: Circuit, b: Circuit) -> tuple[bool | None, bool]:
    """The verdict from comparing gates, and whether it is final: it is for two unitary circuits."""
    first, second = read_steps(a, barriers=False), read_steps(b, barriers=False)
    fixed, other_fixed = ([_identity(step.fixed) for step in steps if step.fixed] for steps in (first, second))
    prepared_alike = all(getattr(a, name, None) == getattr(b, name, None) for name in _PREPARATIONS)
    if a.qubits != b.qubits or not prepared_alike or fixed != other_fixed:
        return None, False
    unitary = not fixed and not getattr(a, "_initialize_qubits", None)
    verdict = _same_gates(_with_holes(first), _with_holes(second), refute=unitary)
    if unitary:
        return verdict, True
    # A difference proves nothing here: a measurement or an ancilla can hide it.
    return (True, True) if verdict or _same_stretches(first, second) else (None, False)
