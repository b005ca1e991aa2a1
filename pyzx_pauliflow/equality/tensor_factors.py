"""Comparing tensor products part by part, where a part may have no flow, or be zero for some values."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from ..diagram.graph_like import GraphLike
from ..diagram.tensors.bounded_arithmetic import Estimate
from ..diagram.tensors.contraction import contract
from ..rotations.form import RotationForm
from ..rotations.merging import merge_rotations
from ..rotations.packed import Rotation
from ..support.angles import Angle
from ..support.valuations import Valuation, Valuations
from .forms import has_tiny_angle, same_form
from .simulation import inputs_in_reach, proportional, simulate

#: A form, which is never zero, or spiders that have no flow.
Part: TypeAlias = RotationForm | GraphLike


class Pair(NamedTuple):
    """Two parts on the same wires. Forms stand for the transposed map if ``transposed``."""

    first: Part
    second: Part
    transposed: bool


class _Outcome(NamedTuple):
    """Whether each of two things is zero, and whether they are proportional if neither is."""

    first_zero: bool | None
    second_zero: bool | None
    same: bool | None


def unentangled_parts(a: GraphLike, b: GraphLike) -> Iterator[tuple[GraphLike, GraphLike]]:
    """Two diagrams of one shape, split into the finest parts that are on the same wires in both."""
    ends_a, ends_b = a.inputs + a.outputs, b.inputs + b.outputs
    partner_in_b, partner_in_a = dict(zip(ends_a, ends_b)), dict(zip(ends_b, ends_a))
    done: set[int] = set()
    for end in ends_a:
        in_a: set[int] = set()
        in_b: set[int] = set()
        fresh = {end} - done
        while fresh:
            fresh = a.reachable(fresh)
            in_a |= fresh
            fresh = b.reachable({partner_in_b[v] for v in fresh if v in partner_in_b} - in_b)
            in_b |= fresh
            fresh = {partner_in_a[v] for v in fresh if v in partner_in_a} - in_a
        if in_a:
            done |= in_a
            yield a.part(in_a), b.part(in_b)


def _angles(part: Part) -> list[Angle]:
    return list(part.phase.values()) if isinstance(part, GraphLike) else [r.angle for r in part.rotations]


def _picture(part: GraphLike) -> tuple[object, ...]:
    """All that defines the spiders, with their ids replaced by their ranks."""
    rank = {v: i for i, v in enumerate(sorted(part.neighbours))}
    spiders = tuple((part.phase[v], frozenset(map(rank.get, part.neighbours[v]))) for v in rank)
    return spiders, tuple(map(rank.get, part.inputs)), tuple(map(rank.get, part.outputs))


def _matrix(part: Part, transposed: bool, value_of: Valuation) -> Estimate | None:
    if isinstance(part, RotationForm):
        return simulate(part, value_of, part.inputs) if inputs_in_reach(part) == part.inputs else None
    matrix = contract(part, value_of)
    return matrix._replace(entries=matrix.entries.T) if matrix and transposed else matrix


def _substituted(form: RotationForm, value_of: Valuation) -> RotationForm:
    rotations = [Rotation(x, z, value_of(angle)) for x, z, angle in form.rotations]
    return merge_rotations(form.with_rotations(rotations)).form


def _compare(pair: Pair, value_of: Valuation) -> _Outcome:
    parts = pair.first, pair.second
    forms = [part for part in parts if isinstance(part, RotationForm)]
    if len(forms) == 2:
        return _Outcome(False, False, same_form(*(_substituted(form, value_of) for form in forms)))
    first, second = matrices = [_matrix(part, pair.transposed, value_of) for part in parts]
    zeros = [isinstance(part, GraphLike) and (m.is_zero if m else None) for part, m in zip(parts, matrices)]
    same = proportional(first, second) if first and second and zeros == [False, False] else None
    if same and forms and any(has_tiny_angle(_angles(part), value_of) for part in parts):
        same = None
    return _Outcome(zeros[0], zeros[1], same)


def _any(flags: Sequence[bool | None]) -> bool | None:
    return True if True in flags else None if None in flags else False


def _verdict(pairs: list[Pair], factors: Sequence[Sequence[GraphLike]], value_of: Valuation) -> bool | None:
    """The verdict for one choice of values. Two zero maps are equal."""
    outcomes = [_compare(pair, value_of) for pair in pairs]
    zeros = []
    for side, scalars in enumerate(factors):
        values = (contract(scalar, value_of) for scalar in scalars)
        zeros.append(_any([*(outcome[side] for outcome in outcomes), *(v.is_zero if v else None for v in values)]))
    if None in zeros:
        return None
    if True in zeros:
        return zeros[0] == zeros[1]
    verdicts = [outcome.same for outcome in outcomes]
    return False if False in verdicts else None if None in verdicts else True


def _plainly_equal(pair: Pair) -> bool:
    first, second, _ = pair
    if isinstance(first, RotationForm) and isinstance(second, RotationForm):
        return bool(same_form(first, second, refute=False))
    return isinstance(first, GraphLike) and isinstance(second, GraphLike) and _picture(first) == _picture(second)


def same_product(pairs: list[Pair], factors: Sequence[Sequence[GraphLike]]) -> bool | None:
    """Whether two products of parts and scalar ``factors`` are proportional for all values of their variables."""
    equal = list(map(_plainly_equal, pairs))
    first, second = (set(map(_picture, scalars)) for scalars in factors)
    if all(equal) and first == second:
        return True
    # Equal parts without flow stay: where they are zero, the rest does not matter.
    pairs = [pair for pair, same in zip(pairs, equal) if not same or isinstance(pair.first, GraphLike)]
    parts = [*(part for pair in pairs for part in (pair.first, pair.second)), *factors[0], *factors[1]]
    valuations = Valuations(angle for part in parts for angle in _angles(part))
    proved = valuations.exhaustive
    for value_of in valuations:
        if (verdict := _verdict(pairs, factors, value_of)) is False:
            return False
        proved &= bool(verdict)
    return proved or None
