"""From OpenQASM text to a PyZX circuit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from pyzx.circuit import Circuit
from pyzx.circuit import gates as zx

from ..circuits import Barrier
from ..support.angles import from_radians
from .qasm_gates import Builtin
from .qasm_parser import Program, Statement
from .qasm_tokens import evaluate

#: The attribute under which a loaded circuit keeps its :class:`Registers`, for which PyZX has no place.
REGISTERS = "_pauliflow_registers"

_in_units_of_pi = lru_cache(4096)(from_radians)


class Registers(NamedTuple):
    """The names and sizes of a file's registers, in order."""

    quantum: dict[str, int]
    classical: dict[str, int]


def _expand(statement: Statement, qubits: Sequence[int], parameters: Sequence[float]) -> Iterator[zx.Gate]:
    operation = statement.operation
    if isinstance(operation, str):
        yield Barrier(*dict.fromkeys(qubits)) if operation == "barrier" else zx.Reset(qubits[0])
        return
    if len(set(qubits)) < len(qubits):
        raise ValueError("a gate uses the same qubit twice")
    try:
        angles = [evaluate(angle, parameters) for angle in statement.angles]
    except (ValueError, ArithmeticError) as error:
        raise ValueError(f"an angle has no value: {error}") from None
    if isinstance(operation, Builtin):
        yield from operation.build(qubits, list(map(_in_units_of_pi, angles)))
        return
    for inner in operation.body:
        yield from _expand(inner, [qubits[operand.start] for operand in inner.operands], angles)


def _gates(statement: Statement, bit_names: Sequence[str]) -> Iterator[zx.Gate]:
    operands = statement.operands
    if statement.operation == "measure":
        yield from (zx.Measurement(qubit, result_symbol=bit_names[bit]) for qubit, bit in zip(*operands))
    elif statement.operation == "barrier":
        yield from _expand(statement, [qubit for operand in operands for qubit in operand], ())
    elif all(operands):
        for i in range(statement.repeats):
            yield from _expand(statement, [operand[i % len(operand)] for operand in operands], ())


def _conditioned(gate: zx.Gate, register: str, value: int, size: int) -> list[zx.Gate]:
    if isinstance(gate, Barrier):
        return [gate]
    parts = [gate] if hasattr(gate, "target") else gate.to_basic_gates()
    return [zx.ConditionalGate(register, value, part, size) for part in parts]


def read_qasm(text: str) -> Circuit:
    """The circuit of a QASM file. Registers are laid end to end, in the order they are declared."""
    program = Program(text)
    registers = Registers(
        *({name: len(r) for name, r in kind.items()} for kind in (program.quantum, program.classical))
    )
    circuit = Circuit(sum(registers.quantum.values()), bit_amount=sum(registers.classical.values()))
    setattr(circuit, REGISTERS, registers)
    bit_names = [f"{name}[{i}]" for name, size in registers.classical.items() for i in range(size)]
    for statement in program.statements:
        try:
            for gate in _gates(statement, bit_names):
                if statement.condition:
                    register, value = statement.condition
                    circuit.gates += _conditioned(gate, register, value, registers.classical[register])
                else:
                    circuit.gates.append(gate)
        except ValueError as error:
            program.tokens.fail(str(error), statement.offset)
    return circuit
