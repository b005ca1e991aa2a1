"""OpenQASM as tokens, and its angle expressions."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable, Sequence
from typing import NoReturn, TypeAlias

from .text import LineError, one_line

MAX_NESTING = 100
MAX_TERMS = 10_000

_TOKEN = re.compile(
    r'//[^\n]*|/\*.*?(?:\*/|\Z)|([^\W\d]\w*|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|"[^"\n]*"|->|==|\*\*|\S)', re.DOTALL
)
_CONSTANTS = {"pi": math.pi, "π": math.pi, "tau": math.tau, "τ": math.tau}
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan", "exp", "sqrt")},
    "ln": math.log,
}
_OPERATORS: dict[str, tuple[int, Callable[[float, float], float]]] = {
    "+": (1, operator.add),
    "-": (1, operator.sub),
    "*": (2, operator.mul),
    "/": (2, operator.truediv),
    "^": (3, math.pow),
    "**": (3, math.pow),
}
_NEGATE = "negate"

#: In postfix order: a float is a number, an int the position of a parameter, and a string an operation.
Expression: TypeAlias = list[float | int | str]


class Tokens:
    """A cursor over the tokens of a file. ``current`` is empty at its end."""

    def __init__(self, text: str) -> None:
        self._text, self._matches = text, _TOKEN.finditer(text)
        self.current, self.offset, self._taken_at = "", 0, 0
        self.take()

    def take(self) -> str:
        """Return the current token and move on."""
        token, self.current, self._taken_at = self.current, "", self.offset
        for match in self._matches:
            if match.lastindex:
                self.current, self.offset = match[1], match.start()
                break
            if match[0].startswith("/*") and not match[0].endswith("*/"):
                self.fail("a comment is never closed", match.start())
        return token

    def fail(self, problem: str, offset: int | None = None) -> NoReturn:
        """Raise an error at an offset, by default that of the last token taken."""
        line = self._text.count("\n", 0, self._taken_at if offset is None else offset) + 1
        raise LineError(f"{one_line(problem)}{'' if problem.endswith('?') else '.'}", line)

    def unexpected(self, wanted: str) -> NoReturn:
        """Raise an error about the current token."""
        found = f"found {self.current[:40]!r}" if self.current else "the file ends here; is it cut short?"
        self.fail(f"expected {wanted}, but {found}", None if wanted == "';'" else self.offset)

    def accept(self, token: str) -> bool:
        """Take the token if it is the current one."""
        return self.current == token and bool(self.take())

    def expect(self, token: str) -> None:
        """Take the token, which must be the current one."""
        if not self.accept(token):
            self.unexpected(repr(token))

    def name(self) -> str:
        """Take an identifier."""
        return self.take() if self.current.isidentifier() else self.unexpected("a name")

    def integer(self) -> int:
        """Take a whole number."""
        return (
            int(self.take())
            if self.current.isdecimal() and len(self.current) < 4000
            else self.unexpected("a whole number")
        )

    def expression(self, parameters: Sequence[str]) -> Expression:
        """Take an expression over the named parameters."""
        code: Expression = []
        self._binary(code, parameters, 1, 0)
        return code

    def _binary(self, code: Expression, parameters: Sequence[str], least: int, depth: int) -> None:
        if depth > MAX_NESTING:
            self.fail(f"an expression is nested deeper than the limit of {MAX_NESTING}")
        if len(code) > MAX_TERMS:
            self.fail(f"an expression is longer than the limit of {MAX_TERMS:,} terms")
        self._operand(code, parameters, depth + 1)
        while self.current in _OPERATORS and (rank := _OPERATORS[self.current][0]) >= least:
            symbol = self.take()
            self._binary(code, parameters, min(rank + 1, 3), depth + 1)
            code.append(symbol)

    def _operand(self, code: Expression, parameters: Sequence[str], depth: int) -> None:
        token = self.current
        if token in ("-", "+"):
            self.take()
            self._binary(code, parameters, 3, depth)
            code += [_NEGATE] * (token == "-")
        elif token in parameters:
            code.append(parameters.index(self.take()))
        elif token in _CONSTANTS:
            code.append(_CONSTANTS[self.take()])
        elif token == "(" or token in _FUNCTIONS:
            function = [] if token == "(" else [self.take()]
            self.expect("(")
            self._binary(code, parameters, 1, depth)
            self.expect(")")
            code += function
        elif token.lstrip(".")[:1].isdecimal():
            code.append(float(self.take()))
            if self.current in _CONSTANTS:  # PyZX reads "3pi" as a product.
                code += [_CONSTANTS[self.take()], "*"]
        else:
            self.unexpected("a number, pi or a parameter of the gate")


def evaluate(code: Expression, parameters: Sequence[float]) -> float:
    """The value in radians. Raises ``ValueError`` or ``ArithmeticError`` if it has none."""
    stack: list[float] = []
    for item in code:
        if not isinstance(item, str):
            stack.append(parameters[item] if isinstance(item, int) else item)
        elif item in _OPERATORS:
            right = stack.pop()
            stack[-1] = _OPERATORS[item][1](stack[-1], right)
        else:
            stack[-1] = -stack[-1] if item == _NEGATE else _FUNCTIONS[item](stack[-1])
    if not math.isfinite(stack[0]):
        raise ValueError("it is not finite")
    return stack[0]
