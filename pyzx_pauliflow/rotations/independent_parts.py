"""Splitting a circuit or a form into parts that share no qubit, so that each costs only its own width."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..circuits.gates import NO_QUBIT, Gate, GateList, on_qubits
from ..gf2.bits import ones, unpack
from .form import RotationForm
from .packed import Rotation
from .paulis import Pauli


def connected_sets(links: Iterable[int], qubits: int) -> list[list[int]]:
    """The qubits in any of some masks, in the finest sets that keep each mask together.

    No more masks are read once one set has all the ``qubits``.
    """
    leader: dict[int, int] = {}
    members: dict[int, int] = {}

    def root(qubit: int) -> int:
        if qubit not in leader:
            leader[qubit], members[qubit] = qubit, 1 << qubit
        while leader[qubit] != qubit:
            leader[qubit] = leader[leader[qubit]]
            qubit = leader[qubit]
        return qubit

    for link in filter(None, links):
        first = root(link.bit_length() - 1)
        while rest := link & ~members[first]:
            first, other = sorted((first, root(rest.bit_length() - 1)))
            leader[other] = first
            members[first] |= members.pop(other)
        if members[first].bit_count() == qubits:
            break
    return sorted(sorted(ones(mask)) for mask in members.values())


def gate_links(gates: Iterable[Gate]) -> Iterable[int]:
    """A mask for each set of qubits that some gate acts on."""
    yield from (1 << a if b == NO_QUBIT else 1 << a | 1 << b for a, b in {gate[1:3] for gate in gates})


def form_links(form: RotationForm) -> Iterable[int]:
    """A mask for each string, with the input's own qubit for an image, and one for each qubit."""
    yield from (1 << k | p[0] | p[1] | q[0] | q[1] for k, (p, q) in enumerate(zip(form.x_images, form.z_images)))
    yield from (x | z for x, z, _ in form.stabilisers)
    yield from set(unpack(form.rotations.supports()))
    yield from (1 << qubit for qubit in range(form.qubits))


def split_gates(gates: Sequence[Gate], inputs: int, parts: list[list[int]]) -> list[GateList]:
    """The gates on each part, with its qubits numbered from 0. Those from ``inputs`` up are ancillas."""
    groups: list[Sequence[Gate]] = [gates]
    if len(parts) != 1:
        lists: list[list[Gate]] = [[] for _ in parts]
        list_of = {qubit: own for part, own in zip(parts, lists) for qubit in part}
        for gate in gates:
            list_of[gate.qubit].append(gate)
        groups = list(lists)
    return [on_qubits(own, part)._replace(inputs=sum(q < inputs for q in part)) for own, part in zip(groups, parts)]


class _Part(NamedTuple):
    """What has been collected for one part of a form."""

    rotations: list[Rotation]
    x_images: list[Pauli]
    z_images: list[Pauli]
    stabilisers: list[Pauli]


def split_form(form: RotationForm, parts: list[list[int]]) -> list[RotationForm]:
    """The form on each part, with its qubits numbered from 0."""
    if len(parts) == 1:
        return [form]
    forms = [_Part([], [], [], []) for _ in parts]
    form_of = {qubit: own for part, own in zip(parts, forms) for qubit in part}
    # For each qubit, where its run of consecutive qubits starts, and where that goes. A run moves in one shift.
    runs: dict[int, tuple[int, int]] = {}
    for part in parts:
        for place, qubit in enumerate(part):
            runs[qubit] = runs[qubit - 1] if place and part[place - 1] == qubit - 1 else (qubit, place)

    def packed(mask: int) -> int:
        result = 0
        while mask:
            start, place = runs[mask.bit_length() - 1]
            result |= mask >> start << place
            mask &= (1 << start) - 1
        return result

    def moved(pauli: Pauli) -> Pauli:
        return packed(pauli[0]), packed(pauli[1]), pauli[2]

    for x, z, angle in form.rotations:
        form_of[(x | z).bit_length() - 1].rotations.append(Rotation(packed(x), packed(z), angle))
    for k, (x_image, z_image) in enumerate(zip(form.x_images, form.z_images)):
        form_of[k].x_images.append(moved(x_image))
        form_of[k].z_images.append(moved(z_image))
    for stabiliser in form.stabilisers:
        form_of[(stabiliser[0] | stabiliser[1]).bit_length() - 1].stabilisers.append(moved(stabiliser))
    return [RotationForm.of(len(part), *own) for part, own in zip(parts, forms)]
