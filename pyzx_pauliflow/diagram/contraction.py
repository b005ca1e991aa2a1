"""The tensor of a small or thin diagram, by summing out one spider at a time."""

from __future__ import annotations

import cmath
import heapq
import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ..support.angles import Angle
from .spiders import Spiders

Tensor = NDArray[np.complex128]

MAX_LEGS = 22
# A sum this much smaller than its terms is rounding error, and is made an exact zero.
_CANCELLATION = 1e-12


def _elimination_order(spiders: Spiders) -> list[int] | None:
    """The inner spiders by least degree, or ``None`` if a tensor on the way would have too many legs."""
    boundary = {*spiders.inputs, *spiders.outputs}
    linked = {v: set(row) for v, row in spiders.neighbours.items()}
    queue = sorted((len(row), v) for v, row in linked.items() if v not in boundary)
    order = []
    while queue:
        degree, v = heapq.heappop(queue)
        if v not in linked or degree != len(linked[v]):
            continue
        if degree >= MAX_LEGS:
            return None
        order.append(v)
        around = linked.pop(v)
        for w in around:
            linked[w] = (linked[w] | around) - {v, w}
            if w not in boundary:
                heapq.heappush(queue, (len(linked[w]), w))
    return order if len(boundary) <= MAX_LEGS else None


def contract(spiders: Spiders, value_of: Callable[[Angle], float] = float) -> Tensor | None:
    """The matrix of the diagram up to a positive scalar (qubit 0 most significant), or ``None`` if too wide."""
    order = _elimination_order(spiders)
    if order is None:
        return None
    legs = [*spiders.outputs, *spiders.inputs]
    rank = {v: i for i, v in enumerate(order + legs)}
    # A factor's legs are ranks in increasing order, and it waits in the bucket of its first leg.
    buckets: list[list[tuple[list[int], Tensor]]] = [[] for _ in range(len(order) + 1)]

    def put(axes: list[int], factor: Tensor) -> None:
        buckets[min([*axes, len(order)])].append((axes, factor))

    def product(step: int, axes: list[int]) -> Tensor:
        total = np.ones((2,) * len(axes), np.complex128)
        for own, factor in buckets[step]:
            total *= factor.reshape([2 if axis in own else 1 for axis in axes])
        buckets[step].clear()
        return total

    hadamard = np.array([[1, 1], [1, -1]], np.complex128)
    for v, row in spiders.neighbours.items():
        put([rank[v]], np.array([1, cmath.exp(1j * math.pi * value_of(spiders.phase[v]))]))
        for w in row:
            if rank[v] < rank[w]:
                put([rank[v], rank[w]], hadamard)
    for step in range(len(order)):
        axes = sorted({axis for own, _ in buckets[step] for axis in own})
        low, high = product(step, axes)
        total = (low + high) * (abs(low + high) > _CANCELLATION * (abs(low) + abs(high)))
        put(axes[1:], total / (abs(total).max() or 1))
    return product(len(order), list(range(len(order), len(rank)))).reshape(2 ** len(spiders.outputs), -1)
