"""The public face of a rotation form."""

from __future__ import annotations

import copy
import html
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..circuits.gates import GateList
from ..gf2.bits import ones
from ..support.angles import is_symbolic, to_fraction
from ..support.errors import counted
from ..support.limits import require_memory, whole_number
from .cnot_ladder import ladder
from .commutation import clash_masks
from .form import RotationForm
from .kernels.clashes import depths_of
from .packed import pack_strings
from .paulis import Tableau
from .terms import Term, as_rotation, checked_terms, signed, spelled

if TYPE_CHECKING:
    import networkx as nx

#: A longer table shows this many rows at each end.
_ROWS_AT_EACH_END = 30
#: Layers can take quadratic time, so a table of more terms than this leaves them out.
_MOST_LAYERED = 20_000
_BITS_PER_EDGE = 8 * 300


class PauliRotations:
    """A linear map written as a Clifford, followed by the rotation exp(−iπ·angle·P/2) for each term (P, angle).

    `pauli_rotations` gives that of a diagram or circuit. One that you build from terms has no Clifford. Pass it to
    `extract_with_pauli_flow` or `route` for a circuit.

    Args:
        terms: Pairs of a Pauli string and an angle in units of π, first applied first, or a mapping from strings to
            angles. Letter q of a string acts on qubit q.
        qubits: The number of qubits. It is needed only if there are no terms.

    Raises:
        PauliFlowError: If a string or an angle is malformed, or the strings differ in length.

    Examples:
        >>> import pyzx_pauliflow as pf
        >>> print(pf.PauliRotations([("XZI", 0.25), ("IXY", -0.1)]))
        2 rotations on 3 qubits, in 2 layers
        term  layer  string  angle / π
           0      0  XZI     1/4
           1      1  IXY     -1/10
    """

    def __init__(self, terms: Iterable[Term] | Mapping[str, Any], *, qubits: int | None = None) -> None:
        self._terms, width = checked_terms(terms, None if qubits is None else whole_number("qubits", qubits, 0))
        identity = Tableau(width)
        self._images = identity.xs, identity.zs, identity.zs[:0]
        self._qubits, self._as_written = width, True
        self._origin: Sequence[tuple[Hashable, ...]] = [()] * len(self._terms)

    @property
    def qubits(self) -> int:
        """The number of outputs."""
        return self._qubits

    @property
    def inputs(self) -> int:
        """The number of inputs, which is lower for an isometry."""
        return len(self._images[0])

    @property
    def terms(self) -> list[Term]:
        """Each rotation's string and angle, first applied first."""
        return [(string, copy.deepcopy(angle) if hasattr(angle, "terms") else angle) for string, angle in self._terms]

    @property
    def clifford(self) -> dict[str, str]:
        """The signed image of X and of Z on each input, such as ``{"X0": "+XZ", "Z0": "-ZI", ...}``."""
        pairs = enumerate(zip(self._images[0], self._images[1]))
        return {f"{name}{k}": signed(image, self._qubits) for k, pair in pairs for name, image in zip("XZ", pair)}

    @property
    def stabilisers(self) -> list[str]:
        """The signed strings that fix the Clifford's range, one for each output beyond the number of inputs."""
        return [signed(stabiliser, self._qubits) for stabiliser in self._images[2]]

    @property
    def origin(self) -> list[tuple[Hashable, ...]]:
        """For each term, the spiders or open-graph vertices that it came from."""
        return list(self._origin)

    @property
    def layers(self) -> tuple[tuple[int, ...], ...]:
        """The numbers of the terms in the fewest groups that each commute, with every term as early as it can be."""
        found = depths_of(pack_strings(list(map(as_rotation, self._terms)), self._qubits)).tolist()
        layers: list[list[int]] = [[] for _ in range(max(found, default=-1) + 1)]
        for number, depth in enumerate(found):
            layers[depth].append(number)
        return tuple(map(tuple, layers))

    @property
    def order(self) -> nx.DiGraph[int]:
        """A graph on the numbers of the terms, with an edge from each to every later one that it anticommutes with."""
        import networkx as nx

        require_memory(len(self._terms) ** 2, "the order of the rotations", None)
        masks = clash_masks(list(map(as_rotation, self._terms)), self._qubits)
        require_memory(_BITS_PER_EDGE * sum(map(int.bit_count, masks)) // 2, "the order of the rotations", None)
        order: nx.DiGraph[int] = nx.DiGraph()
        order.add_nodes_from(range(len(masks)))
        order.add_edges_from((i, j) for j, mask in enumerate(masks) for i in ones(mask & (1 << j) - 1))
        return order

    def __len__(self) -> int:
        return len(self._terms)

    def _table(self) -> tuple[str, list[list[str]]]:
        """A caption, and the rows below a heading."""
        count = len(self._terms)
        layers = self.layers if count <= _MOST_LAYERED else ()
        layer_of = {number: depth for depth, layer in enumerate(layers) for number in layer}
        rows = [["term", "layer", "string", "angle / π", "from"]]
        for i, ((string, angle), origin) in enumerate(zip(self._terms, self._origin)):
            if i < _ROWS_AT_EACH_END or count - i <= _ROWS_AT_EACH_END:
                rows.append(
                    [str(i), str(layer_of.get(i, "")), string, _angle_text(angle), ", ".join(map(repr, origin))]
                )
            elif i == _ROWS_AT_EACH_END:
                rows.append(["…"] * 5)
        caption = f"{counted(count, 'rotation')} on {counted(self._qubits, 'qubit')}"
        caption += f", in {counted(len(layers), 'layer')}" * bool(layers) + ", after a Clifford" * (
            not self._as_written
        )
        return caption, rows if any(self._origin) else [row[:-1] for row in rows]

    def __repr__(self) -> str:
        caption, rows = self._table()
        widths = [max(map(len, column)) for column in zip(*rows)]
        padded = (
            (cell.rjust(w) if k < 2 else cell.ljust(w) for k, (cell, w) in enumerate(zip(r, widths))) for r in rows
        )
        return "\n".join([caption, *("  ".join(cells).rstrip() for cells in padded)])

    def _repr_html_(self) -> str:
        caption, (heading, *rows) = self._table()
        head = "".join(f"<th>{cell}</th>" for cell in heading)
        body = ("".join(f"<td><code>{html.escape(cell)}</code></td>" for cell in row) for row in rows)
        return f"<p>{caption}</p><table><tr>{head}</tr>{''.join(f'<tr>{row}</tr>' for row in body)}</table>"


def _angle_text(angle: Any) -> str:
    if hasattr(angle, "terms"):
        return str(angle)
    exact = to_fraction(angle)
    return str(exact) if exact.denominator <= 2**16 else f"{float(exact):.6g}"


def listing_of(form: RotationForm, origin: Sequence[tuple[Hashable, ...]]) -> PauliRotations:
    """The listing of a form, given the origin of each of its rotations."""
    listing = PauliRotations([], qubits=form.qubits)
    listing._terms = [
        (spelled(x, z, form.qubits), copy.deepcopy(angle) if is_symbolic(angle) else angle)
        for x, z, angle in reversed(form.rotations)
    ]
    listing._images, listing._origin = (form.x_images, form.z_images, form.stabilisers), origin[::-1]
    listing._as_written = False
    return listing


def form_of(listing: PauliRotations) -> RotationForm:
    """The form of a listing, not yet merged."""
    return RotationForm.of(listing.qubits, map(as_rotation, reversed(listing._terms)), *listing._images)


def ladders_of(listing: PauliRotations) -> GateList | None:
    """A ladder for each term, unless there is a Clifford before them."""
    identity = Tableau(listing.qubits)
    if listing._images != (identity.xs, identity.zs, []):
        return None
    gates = [gate for term in listing._terms for gate in ladder(as_rotation(term))]
    return GateList(listing.qubits, listing.qubits, gates)


def is_as_written(listing: PauliRotations) -> bool:
    """Whether it was built from terms, and so has a global phase."""
    return listing._as_written
