"""Which Pauli strings of a list anticommute, and so have to keep their order."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..gf2.bits import multiply, transpose


def clash_masks(strings: Sequence[tuple[int, int, object]], qubits: int) -> list[int]:
    """For each string, given by its X and Z bits first, the mask of those that it anticommutes with."""
    columns = transpose([x << qubits | z for x, z, _ in strings], 2 * qubits)
    return multiply([z << qubits | x for x, z, _ in strings], columns)


def unblocked(waiting: Iterable[int], masks: Sequence[int]) -> list[int]:
    """Those of the waiting strings that commute with all before them, given the :func:`clash_masks`."""
    front, earlier = [], 0
    for i in waiting:
        if not masks[i] & earlier:
            front.append(i)
        earlier |= 1 << i
    return front
