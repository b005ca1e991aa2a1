"""Bit matrices as labelled tables when small, and as images when large."""

from __future__ import annotations

import base64
import struct
import zlib

import numpy as np

from ..flow.matrices import BitMatrix
from ..gf2.bits import to_array
from .svg import Drawing, escaped, text

MAX_TABLE = 24
_MAX_PIXELS = 1000
_CELL = 24


def is_small(matrix: BitMatrix) -> bool:
    """Whether the matrix is shown as a table."""
    return max(matrix.shape) <= MAX_TABLE or min(matrix.shape) == 0


def table(matrix: BitMatrix) -> str:
    """An HTML table with the vertices as headings."""
    head = "".join(f"<th>{escaped(v)}</th>" for v in matrix.columns[:MAX_TABLE])
    rows = (
        f"<tr><th>{escaped(v)}</th>{''.join('<td><b>1</b></td>' if bit else '<td>0</td>' for bit in bits)}</tr>"
        for v, bits in zip(matrix.rows[:MAX_TABLE], matrix.to_numpy().tolist())
    )
    return f'<table class="pf-matrix"><tr><th></th>{head}</tr>{"".join(rows)}</table>'


def _png(matrix: BitMatrix) -> bytes:
    """A one-bit PNG, in which a pixel is black if any entry of the block that it covers is one."""
    block, width = -(-max(matrix.shape) // _MAX_PIXELS), matrix.shape[1]
    lines = []
    for start in range(0, matrix.shape[0], block):
        merged = to_array(matrix._bits[start : start + block], width).max(axis=0)
        pixels = np.maximum.reduceat(merged, np.arange(0, width, block))
        lines.append(b"\0" + np.packbits(1 - pixels).tobytes())

    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", len(pixels), len(lines), 1, 0, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(b"".join(lines))) + chunk(b"IEND", b"")


def draw_matrix(matrix: BitMatrix) -> Drawing:
    """The matrix in SVG: a grid of digits, or an image."""
    rows, columns = matrix.shape
    if not is_small(matrix):
        width, height = (max(1, 400 * side // max(rows, columns)) for side in (columns, rows))
        source = base64.b64encode(_png(matrix)).decode()
        image = f'<image x="1" y="1" width="{width}" height="{height}" href="data:image/png;base64,{source}"/>'
        frame = f'<rect x=".5" y=".5" width="{width + 1}" height="{height + 1}" fill="none" stroke="#888"/>'
        return Drawing(image + frame, width + 2, height + 2)
    grid = [["", *matrix.columns[:MAX_TABLE]]]
    grid += [[v, *bits] for v, bits in zip(matrix.rows[:MAX_TABLE], matrix.to_numpy().tolist())]
    cells = (
        text(1.5 * _CELL * (j + 0.5), _CELL * (i + 0.7), str(entry)[:5], kind="pf-ink" + " pf-title" * (not i * j))
        for i, line in enumerate(grid)
        for j, entry in enumerate(line)
    )
    return Drawing("".join(cells), 1.5 * _CELL * len(grid[0]), _CELL * len(grid))
