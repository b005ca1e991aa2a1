"""Panels as SVG. Colours are attributes, so the picture survives without the style sheet or the script."""

from __future__ import annotations

import html
import math
import re
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .scene import Edge, Node, Panel, Shape

INK, PAPER = "#1b1b1b", "#ffffff"
_BLUE, _ORANGE, _CRIMSON = "#3d7fe0", "#e08a00", "#d4145a"
_FILL = {
    "green": "#ccffcc",
    "red": "#ff8888",
    "h_box": "#ffff66",
    "z_box": "#ccffcc",
    "output": PAPER,
    "other": "#cccccc",
}
_SIGN = {"removed": "−", "added": "+", "changed": "~"}
_MARGIN, _LINE, _LETTER = 38, 19, 7.3
_MOST_CHECKED_FOR_OVERLAP = 4000
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_LEGEND: dict[Shape, str] = {
    "green": "planar XY",
    "red": "planar YZ, XZ",
    "green_pauli": "Pauli X, Y",
    "red_pauli": "Pauli Z",
    "output": "output, by qubit",
}


class Drawing(NamedTuple):
    """Markup with its top left corner at the origin, and its size."""

    markup: str
    width: float
    height: float


def escaped(value: object) -> str:
    """Any value as text that is safe in HTML and XML, between tags or in quotes."""
    return html.escape(_NOT_XML.sub("\ufffd", str(value)))


def text(x: float, y: float, content: object, size: int = 11, anchor: str = "middle", kind: str = "pf-ink") -> str:
    """A line of text."""
    place = f'x="{x:.0f}" y="{y:.0f}" font-size="{size}" text-anchor="{anchor}"'
    return f'<text class="{kind}" {place}>{escaped(content)}</text>'


def _short(value: object, most: int) -> str:
    content = str(value)
    return content if len(content) <= most else f"{content[: most - 1]}…"


def _body(shape: Shape, r: int) -> str:
    if shape == "boundary":
        return '<circle class="pf-body pf-ink" r="3.5"/>'
    paint = f'class="pf-body" fill="{_FILL[shape.removesuffix("_pauli")]}" stroke="{INK}"'
    if shape.endswith("_pauli"):
        return f'<path {paint} d="M0 {-r - 1}L{r + 1} 0L0 {r + 1}L{-r - 1} 0Z"/>'
    if shape.endswith("_box"):
        return f'<rect {paint} x="{-r}" y="{-r}" width="{2 * r}" height="{2 * r}"/>'
    return f'<circle {paint} r="{r - 3 * (shape == "output")}"/>'


def _glyph(node: Node, r: int) -> str:
    parts = []
    if node.fault:
        parts.append(f'<circle r="{r + 6}" fill="{_CRIMSON}" fill-opacity=".2" stroke="{_CRIMSON}" stroke-width="3"/>')
    if node.boxed:
        parts.append(
            f'<rect class="pf-line" x="{-r - 2}" y="{-r - 2}" width="{2 * r + 4}" height="{2 * r + 4}" '
            f'fill="none" stroke="{INK}"/>'
        )
    parts += [_body(node.shape, r), text(0, 4, node.inside, 10, kind="pf-inside") * bool(node.inside)]
    if node.change:
        badge = f'<circle cx="{r + 4}" cy="{-r}" r="6.5" fill="{_ORANGE}"/>'
        parts += [badge, text(r + 4, 4 - r, _SIGN[node.change], 13, kind="pf-inside")]
    return "".join(parts)


def _node(node: Node, r: int) -> str:
    lights = "".join(f' data-{name}="{mask:x}"' for name, mask in node.lights.items())
    gap = r + 6 * node.fault + 4 * node.boxed
    return (
        f'<g class="pf-node" transform="translate({node.x:.0f} {node.y:.0f})" data-name="{escaped(node.name)}"'
        f'{lights} tabindex="0"><title>{escaped(node.tooltip)}</title>{_glyph(node, r)}'
        f"{text(4 - gap, -gap - 1, _short(node.name, 8), 10, 'end', 'pf-ink pf-name')}"
        f"{text(0, gap + 12, _short(node.below, 14), kind='pf-ink pf-phase') * bool(node.below)}</g>"
    )


def _bends(panel: Panel) -> list[float]:
    """Each edge's bend, with those that would run through a third node bowed around it."""
    if len(panel.edges) > _MOST_CHECKED_FOR_OVERLAP:
        return [edge.bend for edge in panel.edges]
    points = np.array([complex(node.x, node.y) for node in panel.nodes])
    bends = []
    for edge in panel.edges:
        along = points[edge.end] - points[edge.start]
        relative = (points - points[edge.start]) * along.conjugate() / (abs(along) or 1)
        hit = relative.imag[
            (relative.real > 1) & (relative.real < abs(along) - 1) & (abs(relative.imag) < panel.radius + 3)
        ]
        size = min(34.0, 16 + abs(along) / 22)
        bends.append(edge.bend or (0 if not len(hit) else -size if hit.sum() > 1 else size))
    return bends


def _edge(panel: Panel, edge: Edge, bend: float) -> str:
    a, b = panel.nodes[edge.start], panel.nodes[edge.end]
    if a is b:
        size = 36 + abs(bend) + (bend < 0) * 7
        path = f"M{a.x:.0f} {a.y:.0f}c{-size} {-size} {size} {-size} 0 0"
    else:
        scale = 2 * bend / (math.dist((a.x, a.y), (b.x, b.y)) or 1)
        middle = f"Q{(a.x + b.x) / 2 - scale * (b.y - a.y):.0f} {(a.y + b.y) / 2 + scale * (b.x - a.x):.0f} "
        path = f"M{a.x:.0f} {a.y:.0f}{middle if bend else 'L'}{b.x:.0f} {b.y:.0f}"
    glow = f'<path d="{path}" stroke="{_ORANGE}" stroke-opacity=".5" stroke-width="7" stroke-dasharray="none"/>'
    plain = f' class="pf-line" stroke="{INK}" stroke-dasharray="none"'
    return f'{glow * edge.changed}<path d="{path}" data-ends="{edge.start} {edge.end}"{plain * (not edge.hadamard)}/>'


def _band(left: float, right: float, heading: str, top: float, bottom: float) -> str:
    size = f'width="{right - left + 64:.0f}" height="{bottom - top + 90:.0f}"'
    shade = f'<rect x="{left - 32:.0f}" y="{top - 55:.0f}" {size} rx="8" fill="#888" fill-opacity=".09"/>'
    return shade + text((left + right) / 2, top - _MARGIN, heading, 12)


def draw_panel(panel: Panel) -> Drawing:
    """The panel with its headings."""
    xs, ys = [node.x for node in panel.nodes] or [0], [node.y for node in panel.nodes] or [0]
    top = _MARGIN + _LINE * (bool(panel.title) + bool(panel.bands))
    # The more edges there are to a node, the fainter each is.
    opacity = max(0.3, min(1.0, 1.6 * len(panel.nodes) / (len(panel.edges) + 1)))
    edges = "".join(_edge(panel, edge, bend) for edge, bend in zip(panel.edges, _bends(panel)))
    markup = (
        f"{text(8, 16, panel.title, 13, 'start', 'pf-ink pf-title') * bool(panel.title)}"
        f'<g class="pf-panel" transform="translate({_MARGIN - min(xs):.0f} {top - min(ys):.0f})">'
        f"{''.join(_band(*band, min(ys), max(ys)) for band in panel.bands)}"
        f'<g class="pf-edges" fill="none" stroke="{_BLUE}" stroke-width="1.4" stroke-dasharray="5 3" '
        f'stroke-opacity="{opacity:.2f}">{edges}</g>'
        f"{''.join(_node(node, panel.radius) for node in panel.nodes)}</g>"
    )
    return Drawing(
        markup, max(max(xs) - min(xs) + 2 * _MARGIN, _LETTER * len(panel.title)), max(ys) - min(ys) + top + _MARGIN
    )


def draw_words(sentence: str, width: float) -> Drawing:
    """A sentence, wrapped."""
    lines = textwrap.wrap(sentence, int(width / _LETTER))
    return Drawing(
        "".join(text(8, 18 + _LINE * i, line, 13, "start") for i, line in enumerate(lines)),
        width,
        _LINE * len(lines) + 8,
    )


def draw_legend(panels: Sequence[Panel], width: float) -> Drawing:
    """A key to just those shapes and marks that the panels use."""
    nodes = [node for panel in panels for node in panel.nodes]
    edges = [edge for panel in panels for edge in panel.edges]
    labelled = {node.shape for panel in panels if panel.radius > 10 for node in panel.nodes}
    line = '<path d="M-11 0H11" {}/>'.format
    entries = [(_body(shape, 8), words) for shape, words in _LEGEND.items() if shape in labelled]
    for used, glyph, words in (
        (any(n.boxed for n in nodes), _glyph(Node("", 0, 0, "boundary", boxed=True), 6), "input"),
        (
            any(e.hadamard for e in edges),
            line(f'stroke="{_BLUE}" stroke-width="1.4" stroke-dasharray="5 3"'),
            "Hadamard edge",
        ),
        (any(n.fault for n in nodes), _glyph(Node("", 0, 0, "boundary", fault=True), 3), "at fault"),
        (
            any(e.changed for e in edges),
            line(f'stroke="{_ORANGE}" stroke-opacity=".5" stroke-width="7"'),
            "changed edge",
        ),
        *(
            (
                any(n.change == change for n in nodes),
                f'<circle r="6.5" fill="{_ORANGE}"/>{text(0, 4, sign, 13, kind="pf-inside")}',
                change,
            )
            for change, sign in _SIGN.items()
        ),
    ):
        entries += [(glyph, words)] * used
    x, y, parts = 20.0, 14, []
    for glyph, words in entries:
        length = 44 + 6.2 * len(words)
        if x + length > width + 20:
            x, y = 20, y + 24
        parts.append(f'<g transform="translate({x:.0f} {y})">{glyph}{text(16, 4, words, anchor="start")}</g>')
        x += length
    return Drawing("".join(parts), width, y + 14 if entries else 0)


def joined(drawings: Sequence[Drawing], *, across: bool) -> Drawing:
    """Drawings side by side, or one under the other."""
    offset, parts = 0.0, []
    for markup, width, height in drawings:
        parts.append(f'<g transform="translate({offset * across:.0f} {offset * (not across):.0f})">{markup}</g>')
        offset += width + _MARGIN if across else height
    widest, tallest = max(d.width for d in drawings), max(d.height for d in drawings)
    return Drawing("".join(parts), offset - _MARGIN if across else widest, tallest if across else offset)


def document(drawing: Drawing, label: str, kind: str = "") -> str:
    """A whole ``<svg>`` element."""
    width, height = math.ceil(drawing.width), math.ceil(drawing.height)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="{kind}" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" fill="{INK}" '
        f'role="group" aria-label="{escaped(label)}">'
        f'<rect class="pf-paper" width="{width}" height="{height}" fill="{PAPER}"/>{drawing.markup}</svg>'
    )
