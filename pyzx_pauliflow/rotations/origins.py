"""Keeping track of the spiders behind each rotation."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from ..diagram.sources import Source
from ..diagram.to_pyzx import diagram_ids
from ..flow.open_graph import OpenGraph, published
from ..support.errors import PauliFlowError
from .ancillas import reduce_axes
from .form import RotationForm
from .from_diagram import solve_source
from .from_flow import traced_rotations
from .merging import merge_rotations
from .pauli_rotations import PauliRotations, listing_of

Origins = Sequence[tuple[Hashable, ...]]


def traced_form(source: Source, memory_limit: int | None) -> tuple[RotationForm, Origins]:
    """The form before merging, and the source's vertices behind each rotation."""
    solution, transposed, _, spiders = solve_source(source, memory_limit)
    if transposed:
        raise PauliFlowError("there are more inputs than outputs, so this is no list of rotations. Its adjoint is one.")
    form, vertices = traced_rotations(solution)
    if spiders is None:
        return form, vertices
    origin = published(solution.graph).origin
    origins: Origins = [tuple(u for v in own for u in origin[v]) for own in vertices]
    if isinstance(source, OpenGraph):
        # It had to be simplified as a diagram.
        name = dict(zip(diagram_ids(source.vertices), source.vertices))
        origins = [tuple(name[v] for v in own if v in name) for own in origins]
    return form, origins


def _merged(form: RotationForm, origins: Origins) -> tuple[RotationForm, Origins]:
    merged = merge_rotations(form)
    groups = {source: [source] for source in merged.sources}
    for source, partner in enumerate(merged.joined.tolist()):
        if partner in groups:
            groups[partner].append(source)
    vertices = ((v for source in reversed(group) for v in origins[source]) for group in groups.values())
    return merged.form, [tuple(dict.fromkeys(own)) for own in vertices]


def merged_listing(form: RotationForm, origins: Origins) -> PauliRotations:
    """The listing after merging, which uses the stabilisers too if that merges more."""
    form, origins = _merged(form, origins)
    while form.stabilisers and len((shorter := _merged(reduce_axes(form), origins))[1]) < len(origins):
        form, origins = shorter
    return listing_of(form, origins)
