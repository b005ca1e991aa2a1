"""Reordering the ops of a sequence into few layers. Ops commute if they have the same letter wherever they meet."""

from __future__ import annotations

import numpy as np

from ..gf2.bits import Words
from .sequence import fields, two_qubit_depth

_MOST_PASSES = 6


def _packed(ops: Words, qubits: int) -> Words:
    """Each gate in turn takes the first layer in which its qubits are idle, after all that it does not commute with."""
    letter, opens, last = [0] * qubits, [0] * qubits, [0] * qubits
    # For each qubit, the layers from `opens` on that are taken, as bits.
    taken, keys = [0] * qubits, []
    for a, p, b, q in zip(*(field.tolist() for field in fields(ops))):
        if p != letter[a]:
            letter[a], opens[a], taken[a] = p, last[a], 0
        if not q:
            keys.append(2 * opens[a])
            continue
        if q != letter[b]:
            letter[b], opens[b], taken[b] = q, last[b], 0
        if opens[a] < opens[b]:
            a, b = b, a
        busy = taken[a] | taken[b] >> opens[a] - opens[b]
        free = ~busy & busy + 1
        taken[a] |= free
        taken[b] |= free << opens[a] - opens[b]
        after = opens[a] + free.bit_length()
        if last[a] < after:
            last[a] = after
        if last[b] < after:
            last[b] = after
        keys.append(2 * after - 1)
    return ops[np.array(keys, np.int64).argsort(kind="stable")]


def in_few_layers(ops: Words, qubits: int) -> Words:
    """The same ops, packed towards each end in turn for as long as that saves layers."""
    depth = two_qubit_depth(ops)
    for _ in range(_MOST_PASSES):
        packed = _packed(_packed(ops, qubits)[::-1], qubits)[::-1].copy()
        if (fewer := two_qubit_depth(packed)) >= depth:
            break
        ops, depth = packed, fewer
    return ops
