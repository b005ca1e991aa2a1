"""Deciding whether a diagram's Boolean variables are outcomes to be measured, or parameters of a linear map."""

from __future__ import annotations

from contextlib import suppress

from pyzx.circuit import Circuit
from pyzx.graph.base import BaseGraph

from ..diagram.boundaries import Diagram
from ..diagram.outcomes.deferral import boolean_variables, has_classical_parts, is_unread, outcome_leaves
from ..flow.no_flow import NoFlowError
from ..rotations.from_diagram import solve_source
from ..synthesis.options import Options


def _is_marked_as_measured(diagram: Diagram) -> bool:
    return bool(outcome_leaves(diagram)) or any(map(is_unread, boolean_variables(diagram)))


def has_parameters_only(diagram: Diagram, memory_limit: int | None = None) -> bool:
    """Whether the Boolean variables of a diagram with no classical parts stay symbolic angles.

    They do if it has flow with those angles planar. They also do if it is an isometry for each of their values, unless
    PyZX has marked some of them as outcomes.
    """
    for boolean_paulis in (False,) if _is_marked_as_measured(diagram) else (False, True):
        with suppress(NoFlowError):
            if not (solve_source(diagram, memory_limit, boolean_paulis=boolean_paulis).transposed and boolean_paulis):
                return True
    return False


def circuit_with_outcomes(
    source: object, postselect: bool, options: Options, memory_limit: int | None
) -> Circuit | None:
    """The circuit for a diagram whose variables are outcomes, or ``None`` for a source that is a plain linear map."""
    if not isinstance(source, BaseGraph):
        return None
    is_measured = has_classical_parts(source)
    if not is_measured and (not boolean_variables(source) or has_parameters_only(source, memory_limit)):
        return None
    from .extraction import extract_with_outcomes  # Most diagrams have none, and start sooner without it.

    is_measured = is_measured or _is_marked_as_measured(source)
    try:
        return extract_with_outcomes(source, postselect and is_measured, options, memory_limit)
    except NoFlowError as error:
        if not is_measured:
            return None
        error.from_extraction = True
        raise
