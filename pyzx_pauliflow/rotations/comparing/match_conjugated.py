"""Undoing one form after another when its rotations have been conjugated, or folded in another order.

Where the two lists stop cancelling, the strings that face each other say which gate or fold to try.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count as counter

from ..commutation import clash_masks, unblocked
from ..folding.fold import single_folds
from ..form import RotationForm
from ..merging import AngleAdder, Merged, merge_with_inverse
from ..packed import Rotation
from ..paulis import Pauli, anticommute
from ..symmetries.passing_strings import Symmetric

#: How many rotations of each side are paired up, and how many rotations may be merged in all.
_FRONT, _WORK = 8, 400_000
#: Folds are tried among this many of the rotations that are left, with sums of this many terms.
_FOLDING_FRONT, _FOLDING_CAPS = 64, (64, 1024)
#: The work of that search, and how many steps in a row may fail to improve on its best.
_FOLDING_WORK, _MOST_FAILURES = 3_000_000, 40


def _free(rotations: Sequence[Rotation], qubits: int) -> list[int]:
    return unblocked(range(len(rotations)), clash_masks(rotations, qubits))


def _front(rotations: Sequence[Rotation], qubits: int) -> list[Pauli]:
    return [(*rotations[i][:2], 0) for i in _free(rotations[: 8 * _FRONT], qubits)[:_FRONT]]


def _attempts(given: Symmetric, rest: Merged) -> Iterator[Symmetric]:
    """The form conjugated so that a rotation at the front of what is left of it meets one of the other side."""
    own = sum(source < len(given.form.rotations) for source in rest.sources)
    fronts = [_front(side, rest.form.qubits) for side in (rest.form.rotations[:own][::-1], rest.form.rotations[own:])]
    gaps: dict[tuple[int, int], list[Pauli]] = {}
    for p in fronts[0]:
        for q in fronts[1]:
            gaps.setdefault((p[0] ^ q[0], p[1] ^ q[1]), []).append(p)
    for gap in given.products(gaps):
        for other in given.strings:
            moves = any(anticommute(other.string, p) for p in gaps[gap.string[:2]])
            if moves and not anticommute(other.string, gap.string):
                yield given.conjugated(other, gap)


def _stuck_front(form: RotationForm, rest: Merged) -> list[int]:
    """The rotations of the form that are left over, and have no other such one before them."""
    count = len(form.rotations)
    left = sorted(count - 1 - source for source in rest.sources if source < count)[:_FOLDING_FRONT]
    return [left[k] for k in _free([form.rotations[i] for i in left], form.qubits)]


def fold_to_match(form: RotationForm, b: RotationForm, total: AngleAdder) -> RotationForm:
    """An equal form, folded one rotation at a time so that more of ``b`` cancels, always from the best so far."""
    rest, work, serial = merge_with_inverse(form, b, total), _FOLDING_WORK, counter()
    best, queue, failures = (len(rest.sources), form), [(len(rest.sources), 0, next(serial), form, rest)], 0
    while queue and best[0] and work > 0 and failures < _MOST_FAILURES:
        left, tried, _, given, rest = heapq.heappop(queue)
        if len(given.rotations) <= len(b.rotations):
            continue
        front, failures = _stuck_front(given, rest), failures + 1
        work -= _FOLDING_CAPS[tried] * len(front)
        for attempt in single_folds(given, front, _FOLDING_CAPS[tried]):
            shorter, work = merge_with_inverse(attempt, b, total), work - 3 * len(attempt.rotations)
            heapq.heappush(queue, (len(shorter.sources), 0, next(serial), attempt, shorter))
            if len(shorter.sources) < best[0]:
                best, failures = (len(shorter.sources), attempt), 0
        if tried + 1 < len(_FOLDING_CAPS):
            heapq.heappush(queue, (left, tried + 1, next(serial), given, rest))
    return best[1]


def conjugate_to_match(form: RotationForm, b: RotationForm, total: AngleAdder) -> RotationForm:
    """An equal form, whose rotations cancel as many of those of ``b`` as could be found."""
    undone = partial(merge_with_inverse, b=b, total=total)
    a, rest, work = Symmetric.of(form), undone(form), _WORK
    while rest.sources and work > 0:
        before = a
        for attempt in _attempts(a, rest):
            if len((left := undone(attempt.form)).sources) < len(rest.sources):
                a, rest = attempt, left
            if (work := work - 2 * len(b.rotations)) <= 0:
                break
        if a is before:
            break
    return a.form
