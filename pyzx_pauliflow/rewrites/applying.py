"""Checking a rule on a diagram, and applying it only where that is safe."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import permutations

from pyzx.utils import VertexType

from ..diagram.boundaries import Diagram
from ..support.errors import LimitError, PauliFlowError, UnsupportedDiagramError, name_vertices
from .check import RewriteCheck, Side, find_obstruction, judge
from .rules import Match, Rule, arity, as_match, listed_matches, rewritten, rule_name

MAX_CANDIDATES = 100_000


def inner_vertices(diagram: Diagram) -> list[int]:
    """The vertices that are not boundaries."""
    return sorted(v for v, kind in diagram.types().items() if kind != VertexType.BOUNDARY)


def _no_match(rule: Rule, match: Match) -> PauliFlowError:
    where = f"at {name_vertices(match)}" if match else "anywhere in the diagram"
    return PauliFlowError(f"{rule_name(rule)} does not match {where}, so there is no rewrite to check.", match)


def check_match(before: Side, diagram: Diagram, rule: Rule, match: Match, pauli: bool) -> RewriteCheck | None:
    """The check of one match in a diagram whose flow is known, or ``None`` if it is no match."""
    after = rewritten(diagram, rule, match)
    return None if after is None else judge(before, Side.of(after, pauli, copy=False), pauli, rule_name(rule), match)


def check_rule(diagram: Diagram, rule: Rule, *vertices: int, pauli: bool = True) -> RewriteCheck:
    """Apply a rule to a copy of the diagram, and say whether Pauli flow (or gflow, if not ``pauli``) survives.

    The rule is a PyZX rule object, or a function of the diagram and the vertices that rewrites in place or
    returns a diagram. With no vertices it runs over the whole diagram. If it does not match, that is an error.

    >>> import pyzx as zx
    >>> circuit = zx.Circuit(1)
    >>> circuit.add_gates("T S", 0)
    >>> print(check_rule(circuit.to_graph(), zx.simplify.fuse_simp, 1, 2))
    fuse_simp at vertices 1 and 2: Pauli flow is preserved.
    """
    match = as_match(diagram, rule, vertices)
    check = check_match(Side.of(diagram, pauli, copy=True), diagram, rule, match, pauli)
    if check is None:
        raise _no_match(rule, match)
    return check


def check_all_matches(
    diagram: Diagram, rule: Rule, *, matches: Iterable[Sequence[int]] | None = None, pauli: bool = True
) -> list[RewriteCheck]:
    """:func:`check_rule` at every match, finding the diagram's own flow only once. No match is an error.

    A rule that cannot list its matches is tried at every choice of as many spiders as it takes, or on the
    whole diagram if it takes any number. ``matches`` gives the tuples of vertices to try instead.
    """
    before = Side.of(diagram, pauli, copy=True)
    if matches is None:
        matches = listed_matches(diagram, rule)
    if matches is None:
        spiders, count = inner_vertices(diagram), arity(rule) or 0
        if math.perm(len(spiders), count) > MAX_CANDIDATES:
            raise LimitError(f"there are more than {MAX_CANDIDATES:,} choices of {count} spiders. Pass matches=.")
        matches = permutations(spiders, count)
    checks = (check_match(before, diagram, rule, as_match(diagram, rule, match), pauli) for match in matches)
    if not (found := [check for check in checks if check is not None]):
        raise _no_match(rule, ())
    return found


def apply_if_preserving(diagram: Diagram, rule: Rule, *vertices: int, pauli: bool = True) -> bool:
    """Apply a rule **in place** if it matches and the verdict is "preserved", and say whether it was applied.

    Otherwise the diagram stays exactly as it was, also if the rule raises.
    """
    after = rewritten(diagram, rule, as_match(diagram, rule, vertices))
    if after is None or find_obstruction(diagram, pauli):
        return False
    try:
        if find_obstruction(after, pauli):
            return False
    except UnsupportedDiagramError:
        return False
    if type(after) is not type(diagram):
        raise PauliFlowError(
            f"{rule_name(rule)} returned a {after.backend} graph, which cannot replace a {diagram.backend} one."
        )
    vars(diagram).update(vars(after))
    return True
