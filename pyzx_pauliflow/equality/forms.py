"""Deciding whether two rotation forms are the same map, up to a scalar."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from ..gf2.echelon import row_reduce
from ..rotations.comparing.difference import Difference, difference_by_merging, smallest_difference
from ..rotations.form import RotationForm
from ..support.angles import QUARTER_TURNS, Angle, add, is_symbolic
from ..support.valuations import Valuation, Valuations
from .propagation import Propagator
from .simulation import SIGNIFICANT, inputs_in_reach, proportional, simulate

# Angles that came through floats may miss each other by rounding.
_ROUNDING = 1e-13
_PROPAGATION_WORK = 1_000_000
#: Up to this width, simulating is quicker than carrying sums of strings.
_NARROW = 6


def off_clifford(angle: Fraction) -> float:
    """How far an angle is from the nearest multiple of π/2, in units of π."""
    return float(abs(2 * angle - round(2 * angle))) / 2


def add_within_rounding(first: Angle, second: Angle) -> Angle:
    """The sum, which counts as Clifford if it misses only by rounding."""
    total = add(first, second)
    if is_symbolic(first) or is_symbolic(second) or is_symbolic(total) or total.denominator < 2**30:
        return total
    tolerance = min(_ROUNDING, 1e-6 * off_clifford(first), 1e-6 * off_clifford(second))
    return QUARTER_TURNS[round(2 * total) % 4] if off_clifford(total) <= tolerance else total


def _cannot_be_clifford(form: RotationForm) -> bool:
    """Whether a non-Clifford rotation of a unitary has a string that is no product of the others' strings.

    Some Pauli then anticommutes with that string alone, and the product does not send it to a Pauli.
    """
    if form.stabilisers:
        return False
    width = 2 * form.qubits
    rows = [1 << width + i | x << form.qubits | z for i, (x, z, _) in enumerate(form.rotations)]
    dependent = 0
    for row in row_reduce(rows, width).null:
        dependent |= row >> width
    return any(
        off_clifford(value_of(angle)) > SIGNIFICANT
        for i, (_, _, angle) in enumerate(form.rotations)
        if not dependent >> i & 1
        for value_of in Valuations([angle])
    )


def has_tiny_angle(angles: Iterable[Angle], value_of: Valuation) -> bool:
    """Whether an angle is so nearly Clifford that floating point could overlook it."""
    return any(angle.denominator > 2 and off_clifford(angle) <= SIGNIFICANT for angle in map(value_of, angles))


def _simulated(clifford: RotationForm, rest: RotationForm, value_of: Valuation) -> bool | None:
    if (inputs := inputs_in_reach(rest)) < 0:
        return None
    verdict = proportional(simulate(clifford, value_of, inputs), simulate(rest, value_of, inputs))
    return None if verdict and inputs < rest.inputs else verdict


def _numerically_equal(clifford: RotationForm, rest: RotationForm, valuations: Valuations) -> bool | None:
    angles = [angle for _, _, angle in rest.rotations]
    propagator = Propagator(rest, _PROPAGATION_WORK) if rest.qubits > _NARROW else None
    proved = valuations.exhaustive
    for value_of in valuations:
        verdict = propagator.equals_clifford(clifford, value_of) if propagator else None
        if verdict is None:
            verdict = _simulated(clifford, rest, value_of)
        if not verdict:
            return verdict
        proved &= not has_tiny_angle(angles, value_of)
    return proved or None


def difference_of(a: RotationForm, b: RotationForm) -> Difference:
    """What is left of two merged forms of one shape, once as many of their rotations as possible have cancelled."""
    difference = difference_by_merging(a, b, add_within_rounding)
    if difference.left() and not _cannot_be_clifford(difference.rest):
        return smallest_difference(difference, add_within_rounding)
    return difference


def is_no_difference(difference: Difference, *, refute: bool = True) -> bool | None:
    """Whether the two forms are the same map. Without ``refute``, no work goes into showing that they differ."""
    if not difference.left():
        return difference.has_same_clifford()
    if _cannot_be_clifford(difference.rest):
        return False
    valuations = Valuations(angle for _, _, angle in difference.rest.rotations)
    if not refute and not valuations.exhaustive:
        return None
    return _numerically_equal(difference.first.with_rotations([]), difference.rest, valuations)


def same_form(a: RotationForm, b: RotationForm, *, refute: bool = True) -> bool | None:
    """Whether two merged forms of one shape are the same map."""
    return is_no_difference(difference_of(a, b), refute=refute)
