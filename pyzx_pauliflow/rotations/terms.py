"""Rotations as users write them: a string of letters and an angle."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from ..support.angles import to_angle
from ..support.errors import PauliFlowError
from ..support.limits import require_width
from .packed import Rotation
from .paulis import Pauli, is_negative

#: Letter q of the string is on qubit q. The angle, in units of π, is a real number or a symbolic phase.
Term: TypeAlias = tuple[str, Any]

_X_BITS, _Z_BITS = str.maketrans("IXYZ", "0110"), str.maketrans("IXYZ", "0011")
_LETTERS = {("0", "0"): "I", ("1", "0"): "X", ("1", "1"): "Y", ("0", "1"): "Z"}


def spelled(x: int, z: int, qubits: int) -> str:
    """The letters of a string."""
    bits = (f"{part:0{qubits}b}"[::-1][:qubits] for part in (x, z))
    return "".join(map(_LETTERS.__getitem__, zip(*bits)))


def signed(pauli: Pauli, qubits: int) -> str:
    """The letters of a string, after its sign."""
    return "+-"[is_negative(pauli)] + spelled(pauli[0], pauli[1], qubits)


def as_rotation(term: Term) -> Rotation:
    """The rotation of a checked term, up to its sign."""
    x, z = (int(term[0].translate(bits)[::-1], 2) for bits in (_X_BITS, _Z_BITS))
    return Rotation(x, z, to_angle(term[1]))


def _checked_term(term: Any) -> Term:
    if not isinstance(term, tuple | list) or len(term) != 2:
        raise ValueError(f'expected a pair such as ("XZIY", 0.25), not {term!r:.60}')
    string, angle = term
    if not isinstance(string, str) or not string:
        raise ValueError(f'expected a string such as "XZIY" first, not {string!r:.60}')
    if wrong := next((letter for letter in string if letter not in "IXYZ"), None):
        raise ValueError(f"{wrong!r} on qubit {string.index(wrong)} is not one of I, X, Y and Z")
    to_angle(angle)
    return str(string), copy.deepcopy(angle)


def checked_terms(terms: Iterable[Term] | Mapping[str, Any], qubits: int | None) -> tuple[list[Term], int]:
    """A copy of a caller's terms, and their number of qubits."""
    if isinstance(terms, str) or not isinstance(terms, Iterable):
        raise PauliFlowError(f'expected a list of terms such as [("XZIY", 0.25)], not {type(terms).__name__}.')
    checked: list[Term] = []
    for number, term in enumerate(terms.items() if isinstance(terms, Mapping) else terms):
        try:
            checked.append(_checked_term(term))
        except ValueError as error:
            raise PauliFlowError(f"term {number}: {error}.") from None
        length = len(checked[-1][0])
        require_width(qubits := length if qubits is None else qubits)
        if length != qubits:
            raise PauliFlowError(f"term {number}: its string has {length} letters, but there are {qubits} qubits.")
    if qubits is None:
        raise PauliFlowError("there are no terms, so pass qubits= to say how many qubits there are.")
    require_width(qubits)
    return checked, qubits
