"""The statements of OpenQASM 2, and of the part of OpenQASM 3 that PyZX reads, checked and sized.

PyZX's own parser rounds angles, misreads sums such as ``pi/2 + 0.1``, drops barriers and does not check
indices, so statements are read here and only the gates are PyZX's.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from ..support.limits import MAX_QUBITS
from .qasm_gates import BUILTINS, Builtin
from .qasm_tokens import MAX_NESTING, Expression, Tokens

MAX_GATES = 2_000_000
MAX_BITS = 1_000_000
_LIBRARIES = ('"qelib1.inc"', '"stdgates.inc"')
_QASM_3_ONLY = {"for", "while", "def", "else", "input", "output", "const", "let", "ctrl", "negctrl", "inv", "pow"}

Item = TypeVar("Item")


class Definition(NamedTuple):
    """A gate that the file defines. In its body, a qubit is the position of one of its arguments."""

    angles: int
    qubits: int
    size: int
    depth: int
    body: list[Statement]


class Statement(NamedTuple):
    """A gate, or "measure", "reset" or "barrier", on single qubits or whole registers."""

    operation: Builtin | Definition | str
    angles: list[Expression]
    operands: list[range]
    offset: int
    condition: tuple[str, int] | None = None

    @property
    def repeats(self) -> int:
        """How many times it applies."""
        return max(map(len, self.operands), default=1)

    @property
    def size(self) -> int:
        """About how many gates, or as much other work, it expands into."""
        if isinstance(self.operation, str):
            return sum(map(len, self.operands)) if self.operation == "barrier" else self.repeats
        return self.repeats * (self.operation.size + (sum(map(len, self.angles)) + len(self.operands)) // 16)


class Program:
    """A parsed file. Nothing is expanded yet, so one past a limit is refused before it takes time or memory."""

    def __init__(self, text: str) -> None:
        self.tokens = tokens = Tokens(text)
        self.quantum: dict[str, range] = {}
        self.classical: dict[str, range] = {}
        self.statements: list[Statement] = []
        self._defined: dict[str, Definition | None] = {}
        self._size = 0
        if text.count(";") > MAX_GATES:
            tokens.fail(f"the file has more than the limit of {MAX_GATES:,} statements")
        if tokens.accept("OPENQASM"):
            if tokens.take().partition(".")[0] not in ("2", "3"):
                tokens.fail("only OpenQASM 2 and 3 are supported")
            tokens.expect(";")
        while tokens.current:
            self._statement()
        if not self.quantum:
            tokens.fail("no qubits are declared; is the file cut short?")

    def _statement(self) -> None:
        tokens = self.tokens
        if tokens.accept("include"):
            if (library := tokens.take()) not in _LIBRARIES:
                tokens.fail(f"cannot include {library or 'nothing'}; paste its gate definitions in instead")
            tokens.expect(";")
        elif tokens.current in ("qreg", "creg", "qubit", "bit"):
            self._declaration()
        elif tokens.current in ("gate", "opaque"):
            self._definition()
        elif tokens.accept("if"):
            self._conditional()
        elif not tokens.accept(";"):
            self._add(self._operation())

    def _add(self, statement: Statement) -> None:
        self._size += statement.size
        if self._size > MAX_GATES:
            self.tokens.fail(f"the circuit expands into more than the limit of {MAX_GATES:,} gates")
        self.statements.append(statement)

    def _list(self, item: Callable[[], Item], end: str) -> list[Item]:
        items = [] if self.tokens.current == end else [item()]
        while self.tokens.accept(","):
            items.append(item())
            if len(items) > MAX_QUBITS:
                self.tokens.fail(f"a list is longer than the limit of {MAX_QUBITS:,}")
        self.tokens.expect(end)
        return items

    def _index(self) -> int | None:
        if not self.tokens.accept("["):
            return None
        index = self.tokens.integer()
        self.tokens.expect("]")
        return index

    def _declaration(self) -> None:
        tokens = self.tokens
        keyword = tokens.take()
        size, name = self._index(), tokens.name()
        size = self._index() if size is None else size
        registers, limit = (self.quantum, MAX_QUBITS) if keyword[0] == "q" else (self.classical, MAX_BITS)
        start = next(reversed(registers.values())).stop if registers else 0
        if name in self.quantum or name in self.classical:
            tokens.fail(f"register {name} is declared twice")
        if start + (size or 1) > limit:
            tokens.fail(f"there are more than the limit of {limit:,} {'qubits' if keyword[0] == 'q' else 'bits'}")
        registers[name] = range(start, start + (1 if size is None else size))
        tokens.expect(";")

    def _operand(self, registers: dict[str, range], name: str | None = None) -> range:
        name = name or self.tokens.name()
        if name not in registers:
            self.tokens.fail(f"there is no {'quantum' if registers is self.quantum else 'classical'} register {name}")
        register, index = registers[name], self._index()
        if index is not None and index >= len(register):
            self.tokens.fail(f"{name}[{index}] is out of range: the register has size {len(register)}")
        return register if index is None else register[index : index + 1]

    def _operation(self) -> Statement:
        tokens = self.tokens
        offset, name = tokens.offset, tokens.name()
        if name == "measure":
            qubits = self._operand(self.quantum)
            tokens.expect("->")
            bits = self._operand(self.classical)
        elif name in self.classical and tokens.current in ("[", "="):
            bits = self._operand(self.classical, name)
            tokens.expect("=")
            tokens.expect("measure")
            qubits = self._operand(self.quantum)
        else:
            statement = self._call(name, offset, (), lambda: self._operand(self.quantum))
            return (
                statement._replace(operands=list(self.quantum.values()))
                if name == "barrier" and not statement.operands
                else statement
            )
        tokens.expect(";")
        if len(qubits) != len(bits):
            tokens.fail(f"{len(qubits)} qubits are measured into {len(bits)} bits")
        return Statement("measure", [], [qubits, bits], offset)

    def _call(self, name: str, offset: int, parameters: Sequence[str], operand: Callable[[], range]) -> Statement:
        tokens = self.tokens
        gate = self._defined.get(name, BUILTINS.get(name))
        if gate is None and name not in ("barrier", "reset"):
            if name in _QASM_3_ONLY:
                tokens.fail(f"{name!r} is not in the supported part of OpenQASM 3")
            tokens.fail(f"gate {name} is opaque" if name in self._defined else f"unknown gate {name[:40]!r}")
        angles = self._list(lambda: tokens.expression(parameters), ")") if tokens.accept("(") else []
        operands = self._list(operand, ";")
        wanted = gate[:2] if gate else (0, 1 if name == "reset" else len(operands))
        if (len(angles), len(operands)) != wanted:
            tokens.fail(
                f"{name} takes {wanted[0]} angles and {wanted[1]} qubits, not {len(angles)} and {len(operands)}"
            )
        if gate and len(set(map(len, operands)) - {1}) + (range(0) in operands) > 1:
            tokens.fail(f"{name} is applied to registers of different sizes")
        return Statement(gate or name, angles, operands, offset)

    def _definition(self) -> None:
        tokens = self.tokens
        opaque, name = tokens.take() == "opaque", tokens.name()
        if name in self._defined:
            tokens.fail(f"gate {name} is defined twice")
        parameters = self._list(tokens.name, ")") if tokens.accept("(") else []
        arguments = self._list(tokens.name, ";" if opaque else "{")
        position = {argument: range(i, i + 1) for i, argument in enumerate(arguments)}
        if len(position) < len(arguments) or len(set(parameters)) < len(parameters):
            tokens.fail(f"gate {name} has two arguments of the same name")

        def argument() -> range:
            qubit = tokens.name()
            return position.get(qubit) or tokens.fail(f"{qubit} is not an argument of gate {name}")

        body = []
        while not opaque and not tokens.accept("}"):
            offset = tokens.offset
            body.append(self._call(tokens.name(), offset, parameters, argument))
        depth = 1 + max((s.operation.depth for s in body if isinstance(s.operation, Definition)), default=0)
        if depth > MAX_NESTING:
            tokens.fail(f"gate definitions are nested deeper than the limit of {MAX_NESTING}")
        size = 1 + sum(statement.size for statement in body)
        self._defined[name] = None if opaque else Definition(len(parameters), len(arguments), size, depth, body)

    def _conditional(self) -> None:
        tokens = self.tokens
        tokens.expect("(")
        name = tokens.current
        bits = self._operand(self.classical)
        tokens.expect("==")
        value = tokens.integer()
        tokens.expect(")")
        if bits != self.classical[name]:
            tokens.fail("a condition must be on a whole register")
        if value >> len(bits):
            tokens.fail(f"the {len(bits)} bits of register {name} cannot hold the value it is compared with")
        braced = tokens.accept("{")
        block = [] if braced else [self._operation()]
        while braced and not tokens.accept("}"):
            block.append(self._operation())
        for statement in block:
            # The condition is put on each gate separately, so it must not change on the way.
            overwrites = statement.operation == "measure" and statement.operands[1].start in bits
            if overwrites and (statement is not block[-1] or statement.repeats > 1):
                tokens.fail(f"a measurement changes register {name} inside a condition on it", statement.offset)
            self._add(statement._replace(condition=(name, value)))
