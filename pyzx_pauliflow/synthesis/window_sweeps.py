"""Sweeps of the window search over whole sequences, which are cut into pieces for threads to search side by side.

Work is counted in attempts, and every piece has its own seed, so neither the clock nor the number of threads
changes the result.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from ..gf2.bits import Words
from .kernels.connectivity import Connectivity
from .kernels.cost import Cost
from .kernels.random_numbers import new_dice
from .kernels.windows.search import search_windows
from .kernels.windows.window import Window, new_window
from .local_order import in_local_order
from .objectives import FewestGates, Heat, costs_of_pieces
from .sequence import compose, relabel
from .thread_pool import ThreadPool

#: A sequence is cut into pieces of about this many ops.
PIECE = 400
_BAND_HEIGHTS = (11, 16, 13, 19, 9)
#: The kernel returns after this many attempts, which take about a tenth of a second.
_ATTEMPTS_PER_CALL = 10_000

#: Makes the connectivity of one piece, on the thread that will search it.
ConnectivityMaker = Callable[[Window], Connectivity]


class Swept(NamedTuple):
    """A sequence after a sweep, and the connectivity that each piece was searched with."""

    ops: Words
    connectivities: list[Connectivity]


class Sweeper:
    """Sweeps sequences on some qubits. ``connectors`` gives a connector for each of the pieces of a sequence."""

    def __init__(
        self,
        qubits: int,
        goal: FewestGates,
        connectors: Callable[[Sequence[Words]], Sequence[ConnectivityMaker]],
        workers: ThreadPool,
        draw: random.Random,
    ) -> None:
        self._qubits, self._goal, self._connectors = qubits, goal, connectors
        self._workers, self._draw, self._swept = workers, draw, 0

    def load_kernel(self) -> None:
        """Compile the kernel now, on this thread, where Ctrl-C can interrupt it."""
        pieces, window = [np.zeros(0, np.int64)], new_window(self._qubits, new_dice(0))
        cost = costs_of_pieces(pieces, self._qubits, self._goal.weights(pieces[0], Heat(0.0)))[0]
        search_windows.prepare(self._connectors(pieces)[0](window), cost, window, pieces[0], 0, 0)

    def _cut(self, given: Words) -> list[Words]:
        """Pieces, cut at new places each time."""
        self._swept += 1
        ops = in_local_order(given, self._qubits, _BAND_HEIGHTS[self._swept % len(_BAND_HEIGHTS)])
        count = 1 if len(ops) < PIECE else 2 * math.ceil(len(ops) / (3 * PIECE))
        shift = self._draw.uniform(-0.25, 0.25) if count == 2 else self._draw.uniform(-0.5, 0.5)
        cuts = [0, *(int((i + shift) * len(ops) / count) for i in range(1, count)), len(ops)]
        return [ops[start:stop] for start, stop in pairwise(cuts)]

    def _search_piece(
        self, ops: Words, connector: ConnectivityMaker, cost: Cost, attempts: int, seed: int
    ) -> tuple[Words, Words, Connectivity]:
        """The piece after a search, how that relabels the ops after it, and its connectivity."""
        window = new_window(self._qubits, new_dice(seed))
        connectivity, length = connector(window), len(ops)
        room = np.concatenate([ops, np.zeros(len(ops) // 4 + 4, np.int64)])
        while attempts > 0 and not self._workers.cancelled.is_set():
            length = search_windows(connectivity, cost, window, room, length, min(attempts, _ATTEMPTS_PER_CALL))
            attempts -= _ATTEMPTS_PER_CALL
        return room[:length], window.labels, connectivity

    def sweep(self, sequences: Sequence[Words], rate: Callable[[int], float], heat: Heat, share: float) -> list[Swept]:
        """Search each sequence once over, with the ``rate`` of attempts per op for its length."""
        tasks, counts = [], []
        for ops in sequences:
            pieces = self._cut(ops)
            costs = costs_of_pieces(pieces, self._qubits, self._goal.weights(ops, heat))
            for piece, connector, cost in zip(pieces, self._connectors(pieces), costs):
                attempts, seed = int(rate(len(ops)) * len(piece)), self._draw.getrandbits(62)
                tasks.append(partial(self._search_piece, piece, connector, cost, attempts, seed))
            counts.append(len(pieces))
        results, swept = iter(self._workers.run(tasks, share)), []
        for count in counts:
            ops, labels, connectivity = next(results)
            pieces, connectivities = [ops], [connectivity]
            for ops, change, connectivity in islice(results, count - 1):
                pieces.append(relabel(ops, labels))
                connectivities.append(connectivity)
                labels = compose(labels, change)
            swept.append(Swept(np.concatenate(pieces), connectivities))
        return swept
