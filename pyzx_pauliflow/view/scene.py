"""What a picture shows, before it is turned into markup."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from ..support.angles import Angle, is_symbolic

#: Past these sizes a picture is a summary in words.
MAX_VERTICES, MAX_EDGES = 3000, 30_000

Shape = Literal["green", "red", "green_pauli", "red_pauli", "output", "boundary", "h_box", "z_box", "other"]
Mark = Literal["", "removed", "added", "changed"]


@dataclass
class Node:
    """A vertex at a position in pixels. ``lights`` maps a highlight to a mask over the panel's nodes."""

    name: Any
    x: float
    y: float
    shape: Shape
    inside: str = ""
    below: str = ""
    tooltip: str = ""
    boxed: bool = False
    fault: bool = False
    change: Mark = ""
    lights: dict[str, int] = field(default_factory=dict)


@dataclass
class Edge:
    """An edge between two nodes of a panel, by position, bowed sideways by ``bend`` pixels."""

    start: int
    end: int
    hadamard: bool
    bend: float = 0
    changed: bool = False


@dataclass
class Panel:
    """One graph. A band is a heading over the columns from one x position to another."""

    nodes: list[Node]
    edges: list[Edge]
    title: str = ""
    bands: list[tuple[float, float, str]] = field(default_factory=list)
    radius: int = 13


def phase_text(angle: Angle) -> str:
    """A phase as PyZX shows it.

    >>> from fractions import Fraction
    >>> phase_text(Fraction(3, 4)), phase_text(Fraction(1)), phase_text(Fraction(0))
    ('3π/4', 'π', '')
    """
    if is_symbolic(angle):
        return f"({angle})π"
    if angle.denominator > 2**16:
        return f"{float(angle):.3g}π"
    top = {0: "", 1: "π"}.get(angle.numerator, f"{angle.numerator}π")
    return top if angle.denominator == 1 else f"{top}/{angle.denominator}"
