"""Parts of a diagram that touch no boundary. They are scalars, and matter only if they are zero."""

from __future__ import annotations

from ..support.angles import generic_values, is_symbolic
from ..support.errors import UnsupportedDiagramError
from .boundaries import refuse
from .clifford import simplify
from .contraction import contract
from .spiders import Spiders


def _is_zero(part: Spiders) -> bool | None:
    """Whether a part with no boundary is zero, or ``None`` if it is too large to tell. The part is used up."""
    try:
        simplify(part)
    except UnsupportedDiagramError:
        return True
    # A symbolic scalar counts as zero only if it is so whatever its variables are.
    for value_of in generic_values(any(map(is_symbolic, part.phase.values()))):
        value = contract(part, value_of)
        if value is None:
            return None
        if value.any():
            return False
    return True


def _require_non_zero(part: Spiders) -> None:
    vertices = part.origin_of(part.neighbours)
    zero = _is_zero(part)
    if zero is None:
        refuse(vertices, "a detached part is too large to tell if it is zero", "Remove it if it is not")
    if zero:
        refuse(vertices, "the diagram is zero: a detached part evaluates to zero")


def drop_scalars(spiders: Spiders) -> None:
    """Remove every component without a boundary, raising if one is zero."""
    attached = spiders.reachable([*spiders.inputs, *spiders.outputs])
    if len(attached) < len(spiders.neighbours):
        for v in [v for v in spiders.neighbours if v not in attached]:
            if v in spiders.neighbours:
                _require_non_zero(spiders.split_off(spiders.reachable([v])))
