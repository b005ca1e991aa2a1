"""Angles, in units of π: exact fractions in [0, 2), or symbolic expressions."""

from __future__ import annotations

import math
import numbers
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from pyzx.symbolic import Poly
    from typing_extensions import TypeIs

#: A polynomial has at least one free variable.
Angle: TypeAlias = "Fraction | Poly"

ZERO, QUARTER, HALF, ONE = Fraction(0), Fraction(1, 4), Fraction(1, 2), Fraction(1)
QUARTER_TURNS = (ZERO, HALF, ONE, Fraction(3, 2))

# A float this close to a fraction with a small denominator is that fraction, rounded by whoever printed it.
_ROUNDING = 2e-15
_SMALL_DENOMINATOR = 4096


@lru_cache(maxsize=4096)
def _in_one_turn(numerator: int, denominator: int) -> Fraction:
    """A fraction modulo 2. A circuit has few distinct angles, and looking one up is far quicker than making it."""
    return Fraction(numerator % (2 * denominator), denominator)


def to_angle(value: Any) -> Angle:
    """Normalise any kind of phase, raising ``ValueError`` for one that is no real number.

    >>> to_angle(-0.25), to_angle(1 / 3)
    (Fraction(7, 4), Fraction(1, 3))
    """
    if type(value) is Fraction:
        top, bottom = value.as_integer_ratio()
        return value if 0 <= top < 2 * bottom else _in_one_turn(top, bottom)
    if type(value) is int:
        return ONE if value & 1 else ZERO
    return _from_polynomial(value) if hasattr(value, "free_vars") else to_fraction(value) % 2


def to_fraction(value: Any) -> Fraction:
    """A real number as a fraction, not reduced modulo 2. No precision is lost."""
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Complex) and value.imag == 0 and math.isfinite(value.real):
        exact = Fraction(float(value.real))
        near = exact.limit_denominator(_SMALL_DENOMINATOR)
        return near if near and abs(near - exact) <= _ROUNDING * max(1.0, min(abs(float(exact)), 100.0)) else exact
    raise ValueError(f"{value!r} is not a real number or a symbolic phase")


def from_radians(radians: float) -> Fraction:
    """An angle in units of π, right modulo 4, as controlled rotations need."""
    if abs(radians) > 100 * math.pi:
        # Dividing by a rounded π would lose the digits that matter. The sine and cosine reduce exactly.
        radians = 2 * math.atan2(math.sin(radians / 2), math.cos(radians / 2))
    return to_fraction(radians / math.pi)


def _from_polynomial(polynomial: Any) -> Angle:
    terms = [(factor, term) for factor, term in polynomial.terms if factor != 0]
    if not all(isinstance(f, numbers.Complex) and f.imag == 0 and math.isfinite(f.real) for f, _ in terms):
        raise ValueError(f"{polynomial} has a coefficient that is not a real number")
    constant = sum((to_angle(factor) for factor, term in terms if not term.vars), ZERO) % 2
    symbolic = [(factor, term) for factor, term in terms if term.vars]
    if not symbolic:
        return constant
    rest: Poly = type(polynomial)(symbolic)
    return rest + constant if constant else rest


def add(first: Angle, second: Angle) -> Angle:
    """The sum of two angles."""
    if type(first) is Fraction and type(second) is Fraction:
        (a, b), (c, d) = first.as_integer_ratio(), second.as_integer_ratio()
        return _in_one_turn(a * d + c * b, b * d)
    return to_angle(first + second)


def negate(angle: Angle) -> Angle:
    """The opposite angle."""
    if type(angle) is Fraction:
        top, bottom = angle.as_integer_ratio()
        return _in_one_turn(-top, bottom)
    return to_angle(angle * -1)


def is_symbolic(angle: Angle) -> TypeIs[Poly]:
    """Whether the angle has free variables."""
    return type(angle) is not Fraction


def quarter_turns(angle: Angle) -> int | None:
    """The k in 0..3 for which the angle is kπ/2, or ``None`` if it is not Clifford."""
    if type(angle) is Fraction and (denominator := angle.denominator) <= 2:
        return 2 * angle.numerator // denominator
    return None


def eighth_turns(angle: Angle) -> int | None:
    """The k in 0..7 for which the angle is kπ/4, if there is one."""
    if type(angle) is not Fraction:
        return None
    top, bottom = angle.as_integer_ratio()
    return None if 4 % bottom else 4 * top // bottom % 8
