"""From a PyZX circuit to OpenQASM 2 that both Qiskit and PyZX read, with angles at full precision."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterable
from decimal import Decimal
from fractions import Fraction

from pyzx.circuit import Circuit
from pyzx.circuit import gates as zx

from ..circuits import Barrier, decompose, qubits_of, validate
from ..rotations.gates import CNOT, CZ, HAD, NOT, PHASE, Gate
from ..support.angles import is_symbolic
from ..support.errors import PauliFlowError
from .qasm_gates import BUILTINS
from .qasm_reader import REGISTERS, Registers

_NAMES = {HAD: "h", NOT: "x", CNOT: "cx", CZ: "cz"}
_PHASE_NAMES = {Fraction(k, 4): name for k, name in {1: "t", 2: "s", 4: "z", 6: "sdg", 7: "tdg"}.items()}
_WRITTEN_WHOLE = {zx.Y: "y", zx.CY: "cy", zx.CHAD: "ch", zx.Tofolli: "ccx", zx.Reset: "reset", Barrier: "barrier"}
_FROM_ZERO = {"0": [], "1": ["x"], "+": ["h"], "-": ["x", "h"]}
_KEYWORDS = {"barrier", "cos", "creg", "exp", "gate", "if", "include", "ln", "measure", "opaque", "pi", "qreg"}
_RESERVED = {*BUILTINS, *_KEYWORDS, "reset", "sin", "sqrt", "tan", "delay"}


def _angle_text(angle: Fraction) -> str:
    if angle > 1:
        angle -= 2
    if abs(angle.numerator) < 2**20 and angle.denominator < 2**53:
        return f"{angle.numerator}*pi/{angle.denominator}"
    # PyZX does not read scientific notation.
    return format(Decimal(repr(float(angle) * math.pi)), "f")


def _legal_names(names: Iterable[str], taken: Collection[str]) -> dict[str, str]:
    """Each name, changed only if OpenQASM 2 would not take it."""
    legal: dict[str, str] = {}
    for name in (names := list(names)):
        new = re.sub(r"\W", "_", name, flags=re.ASCII)
        while (
            not new[:1].islower()
            or new in _RESERVED
            or new in taken
            or new in legal.values()
            or (new != name and new in names)
        ):
            new = f"r_{new}"
        legal[name] = new
    return legal


def _result_bit(gate: zx.Measurement) -> tuple[str, int]:
    if gate.result_symbol is None:
        return "c", gate.result_bit if gate.result_bit is not None else gate.target
    match = re.fullmatch(r"(.+)\[(\d+)\]", str(gate.result_symbol))
    return (match[1], int(match[2])) if match else (str(gate.result_symbol), 0)


def _registers(circuit: Circuit) -> Registers:
    """Those of the file the circuit came from, if any, grown to cover what its gates use."""
    known: Registers = getattr(circuit, REGISTERS, Registers({}, {}))
    classical, qubits = dict(known.classical), circuit.qubits
    for gate in circuit.gates:
        if isinstance(gate, zx.ConditionalGate):
            classical[gate.condition_register] = gate.register_size
            gate = gate.inner_gate
        if isinstance(gate, zx.Measurement):
            name, index = _result_bit(gate)
            classical[name] = max(classical.get(name, 0), index + 1)
        elif isinstance(gate, zx.InitAncilla):
            qubits = max(qubits, gate.label + 1)
    return Registers(known.quantum if sum(known.quantum.values()) == qubits else {"q": qubits}, classical)


class _Writer:
    def __init__(self, circuit: Circuit) -> None:
        quantum, classical = _registers(circuit)
        self.bit_registers = _legal_names(classical, ())
        names = _legal_names(quantum, set(self.bit_registers.values()))
        self.qubits = [f"{names[name]}[{i}]" for name, size in quantum.items() for i in range(size)]
        self.header = ["OPENQASM 2.0;", 'include "qelib1.inc";']
        self.header += [f"qreg {names[name]}[{size}];" for name, size in quantum.items()]
        self.header += [f"creg {self.bit_registers[name]}[{size}];" for name, size in classical.items()]
        self.used = set(range(circuit.qubits))

    def line(self, name: str, qubits: Iterable[int]) -> str:
        return f"{name} {', '.join(self.qubits[q] for q in qubits)};"

    def basic(self, gate: Gate) -> str:
        kind, qubit, argument = gate
        if kind != PHASE:
            return self.line(_NAMES[kind], [qubit] if argument is None else [qubit, argument])
        if is_symbolic(argument):
            raise PauliFlowError(f"OpenQASM 2 cannot hold the symbolic angle {argument}. Substitute values first.")
        return self.line(_PHASE_NAMES.get(argument) or f"rz({_angle_text(argument)})", [qubit])

    def lines(self, gate: zx.Gate) -> list[str]:
        if isinstance(gate, zx.ConditionalGate):
            condition = f"if({self.bit_registers[gate.condition_register]}=={gate.condition_value})"
            return [f"{condition} {line}" for line in self.lines(gate.inner_gate)]
        if isinstance(gate, zx.Measurement):
            name, index = _result_bit(gate)
            return [f"measure {self.qubits[gate.target]} -> {self.bit_registers[name]}[{index}];"]
        if isinstance(gate, zx.InitAncilla):
            names = ["reset"] * (gate.label in self.used) + _FROM_ZERO[gate.state]
            self.used.add(gate.label)
            note = f"// {self.qubits[gate.label]} is an ancilla, which starts in |0>"
            return [note, *(self.line(name, [gate.label]) for name in names)]
        if isinstance(gate, zx.PostSelect):
            note = f"// {self.qubits[gate.label]} is an ancilla, which is post-selected on |0> here"
            return [*(self.line(name, [gate.label]) for name in reversed(_FROM_ZERO[gate.state])), note]
        if type(gate) in _WRITTEN_WHOLE:
            return [self.line(_WRITTEN_WHOLE[type(gate)], qubits_of(gate))]
        if (gates := decompose(gate)) is None:
            raise PauliFlowError(f"OpenQASM 2 has no gate for {gate}.")
        return list(map(self.basic, gates))


def to_qasm(circuit: Circuit) -> str:
    """OpenQASM 2 for a circuit, with the registers it was loaded with and comments that mark its ancillas.

    Unlike ``Circuit.to_qasm``, it takes the ancillas and post-selections that extraction returns.

    >>> circuit = Circuit(1)
    >>> circuit.add_gate(zx.InitAncilla(1, "0"))
    >>> circuit.add_gate("CNOT", 0, 1)
    >>> print(to_qasm(circuit), end="")
    OPENQASM 2.0;
    include "qelib1.inc";
    qreg q[2];
    // q[1] is an ancilla, which starts in |0>
    cx q[0], q[1];
    """
    validate(circuit)
    writer = _Writer(circuit)
    return "\n".join([*writer.header, *(line for gate in circuit.gates for line in writer.lines(gate)), ""])
