"""Putting unitary stretches on a device: routing them in several ways, and searching on from the better ones."""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import NamedTuple

from ...circuits.coupling import Coupling
from ...circuits.gates import Gate, on_qubits, qubits_used
from ...circuits.packed_gates import pack_gates
from ...rotations.folding.fold import fold_gates
from ..all_to_all.search import search
from ..objectives import objective_of
from ..options import Options
from ..replay import replay_permuted, self_check
from ..sequence import gate_count, sequence_of_circuit
from ..t_count_rounds import with_fewer_t_gates
from .placed_sequence import PlacedSequence, replay_on_device
from .sabre import Router, Routing
from .search import OpenEnds, search_on_device
from .swaps import WiredSequence, laid_out, without_swaps

#: Each version of a circuit is routed with this many seeds, unless it has more ops than that is worth.
_SEEDS, _LONG = 3, 20_000


class Segment(NamedTuple):
    """Unitary gates, after which two wires may have to be neighbours for a fixed gate."""

    gates: list[Gate]
    meeting: tuple[int, int] | None = None


class RoutedSegments(NamedTuple):
    """The gates of each segment on the device. ``occupants[i]`` has each qubit's wire before segment i."""

    gates: list[list[Gate]]
    occupants: list[list[int]]


def _given_order(gates: list[Gate], options: Options, up_to_perm: bool) -> WiredSequence:
    """The gates as they are given, unless the objective finds fewer T gates."""
    names = qubits_used(gates)
    circuit, merged = fold_gates(pack_gates(on_qubits(gates, names)), options.folding)[-1]
    if options.for_t_count and (shorter := with_fewer_t_gates(merged.form, options)) is not merged.form:
        return WiredSequence(search(shorter, None, options._replace(effort=0), up_to_perm), names)
    if up_to_perm:
        listed = circuit.unpacked()
        circuit = pack_gates(listed._replace(gates=without_swaps(listed.gates, len(names))))
    return WiredSequence(sequence_of_circuit(circuit, merged), names)


def _shortened(sequence: WiredSequence, options: Options, up_to_perm: bool) -> WiredSequence:
    """The stretch as it would be if any two qubits could interact."""
    given = sequence.candidate
    return (
        sequence._replace(candidate=search(given.form, given, options, up_to_perm))
        if gate_count(given.ops) > 1
        else sequence
    )


def _rotations(version: list[WiredSequence]) -> int:
    return sum(len(sequence.candidate.form.rotations) for sequence in version)


def _starting_layout(version: list[WiredSequence], pinned: list[int]) -> list[int]:
    """Where each wire has to start, given that the first stretch may expect its inputs on other wires."""
    (candidate, names), layout = version[0], list(pinned)
    for k, home in enumerate(replay_permuted(*candidate)[1]):
        layout[names[home]] = pinned[names[k]]
    return layout


def _routings(
    version: list[WiredSequence],
    segments: Sequence[Segment],
    wires: int,
    device: Coupling,
    pinned: list[int] | None,
    seeds: list[int],
) -> list[Routing]:
    sections = []
    for sequence, segment in zip(version, segments):
        sections += [sequence.pairs(), [segment.meeting]] if segment.meeting else [sequence.pairs()]
    layout = None if pinned is None else _starting_layout(version, pinned)
    if not any(sections):
        return [Routing(layout or list(range(wires)), [[] for _ in sections])]
    router = Router(sections, wires, device)
    if layout is not None:
        return [router.from_layout(layout, seed) for seed in seeds]
    if perfect := router.embedding():
        return [router.from_layout(perfect, 0)]
    return list(map(router.from_anywhere, seeds))


def _filled(layout: list[int], size: int) -> list[int]:
    """The wire on each qubit. Those that the layout leaves empty get spare wires, in order."""
    wire_on, spare = {qubit: wire for wire, qubit in enumerate(layout)}, iter(range(len(layout), size))
    return [wire_on[qubit] if qubit in wire_on else next(spare) for qubit in range(size)]


def _start(
    version: list[WiredSequence], segments: Sequence[Segment], routing: Routing, size: int
) -> list[PlacedSequence]:
    occupant, sections, start = _filled(routing.layout, size), iter(routing.sections), []
    for sequence, segment in zip(version, segments):
        events = next(sections) + ([event for event in next(sections) if event.is_swap] if segment.meeting else [])
        start.append(laid_out(sequence, events, occupant))
    return start


def route_segments(
    versions: Sequence[Sequence[Segment]], wires: int, device: Coupling, pinned: list[int] | None, options: Options
) -> RoutedSegments:
    """Route a circuit, given as one or more ``versions`` that differ only in how they make each segment's map."""
    segments, draw, single = versions[0], random.Random(options.seed), len(versions[0]) == 1
    first, *others = ([_given_order(segment.gates, options, single) for segment in version] for version in versions)
    shortened = [_shortened(sequence, options._replace(effort=min(options.effort, 1)), single) for sequence in first]
    count = _SEEDS if options.effort and sum(len(sequence.candidate.ops) for sequence in first) < _LONG else 1
    goal, starts = objective_of(options), []
    everything = [first, shortened, *others]
    most = min(map(_rotations, everything)) if options.for_t_count else _rotations(first)
    for version in (version for version in everything if _rotations(version) <= most):
        routings = _routings(version, segments, wires, device, pinned, [draw.getrandbits(31) for _ in range(count)])
        starts += [_start(version, segments, routing, device.size) for routing in routings]
    if not single:
        starts = [min(starts, key=lambda start: sum(map(goal.size, start)))]
    result = RoutedSegments([], [])
    for number, segment in enumerate(segments):
        ends = OpenEnds(start=number == 0 and pinned is None, end=number == len(segments) - 1 and not segment.meeting)
        rivals = [start[number] for start in starts]
        best = (
            search_on_device(rivals, device, ends, options)
            if any(gate_count(r.ops) > 1 for r in rivals)
            else min(rivals, key=goal.size)
        )
        gates, inputs = replay_on_device(best, device)
        if number == 0:
            result.occupants.append(inputs.tolist() if pinned is None else _filled(pinned, device.size))
        self_check(result.occupants[-1] == inputs.tolist())
        result.gates.append(gates)
        result.occupants.append(best.outputs.tolist())
    return result
