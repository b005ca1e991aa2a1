"""Folding a rotation into another through rotations that it does not commute with.

Its string is carried through them as a sum. If that arrives at a rotation as exactly ± its string, the two add up.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...circuits.packed_gates import PackedGates
from ...gf2.bits import Words
from ...support.angles import HALF, ZERO, Angle, add, negate
from ...support.packed_angles import PackedAngles
from ..form import RotationForm
from ..merging import AngleAdder, Merged, merge_gates, merge_rotations
from ..packed import PackedRotations
from .canonical_order import CanonicalOrder, canonical_order
from .pauli_sums import Fold, PauliCarrier

#: Rotations are folded within runs of this many.
_RUN = 1024
_FEWEST_ROTATIONS = 4
#: The optimiser leaves a form alone if no sum of this many terms arrives.
_TRIAL_CAP = 16
#: Sorting can take time in proportion to the square of the length, so a longer form is folded as it stands.
_MOST_TO_SORT = 8192


class FoldingLimits(NamedTuple):
    """How hard to try. Sums may have ``first`` terms, and four times as many while that folds more, up to ``most``.

    No more than ``work`` terms are handled for each rotation, or ``least_work`` in all if that is more.
    """

    first: int
    most: int
    work: int
    least_work: int


QUICK_LIMITS = FoldingLimits(first=8, most=8, work=40, least_work=0)
USUAL_LIMITS = FoldingLimits(first=64, most=1024, work=150, least_work=1_000_000)

#: Limits to fold with in turn. The usual way goes on from the quick one, so that either result leads to the other.
FoldingPlan = tuple[FoldingLimits, ...]
QUICK_FOLDING, USUAL_FOLDING = (QUICK_LIMITS,), (QUICK_LIMITS, USUAL_LIMITS)


def _apply(fold: Fold, angles: PackedAngles, left: Angle, total: AngleAdder) -> list[Angle]:
    """Move all but ``left`` of an angle to its partner. Returns the global phases that this sheds."""
    moved = add(angles[fold.start], negate(left))
    angles[fold.partner] = total(angles[fold.partner], negate(moved) if fold.negated else moved)
    angles[fold.start] = left
    return [moved] * fold.negated


def _with_angles(form: RotationForm, angles: PackedAngles) -> RotationForm:
    return replace(form, rotations=PackedRotations(form.rotations.strings, angles))


class _Folder:
    """Folds within one run of rotations."""

    def __init__(self, rotations: PackedRotations, total: AngleAdder, work: int) -> None:
        self._carrier = PauliCarrier(rotations, work)
        self.angles, self._total = self._carrier.angles, total
        self.phases: list[Angle] = []
        self._untried = list(reversed(range(len(rotations))))

    def folds(self, cap: int) -> Iterator[Fold]:
        """Carry each rotation that no smaller cap has settled, and give the folds that are found."""
        starts, self._untried = self._untried, []
        return self._carrier.folds(starts, cap, self._untried)

    def fold_all(self, cap: int, excess: PackedAngles) -> bool:
        """Move all but the ``excess`` of each angle that can be folded. Returns whether any could."""
        any_folded = False
        for fold in self.folds(cap):
            self.phases += _apply(fold, self.angles, excess[fold.start], self._total)
            any_folded = True
        return any_folded


def _runs(
    form: RotationForm, order: Words, limits: FoldingLimits, total: AngleAdder
) -> Iterator[tuple[Words, _Folder]]:
    for start in range(0, len(order), _RUN):
        run = order[start : start + _RUN]
        work = max(limits.work, limits.least_work // len(order)) * len(run)
        yield run, _Folder(form.rotations.picked(run), total, work)


def _any_arrives(form: RotationForm, limits: FoldingLimits) -> bool:
    folders = _runs(form, np.arange(len(form.rotations)), limits, add)
    return any(any(folder.folds(min(_TRIAL_CAP, limits.first))) for _, folder in folders)


def _worth_trying(form: RotationForm, plan: FoldingPlan) -> list[bool]:
    """For each stage, whether it folds some rotation of the form as it stands, which is quick to find out."""
    last = len(form.rotations) >= _FEWEST_ROTATIONS and _any_arrives(form, plan[-1])
    return [*(last and _any_arrives(form, limits) for limits in plan[:-1]), last]


def folded(form: RotationForm, limits: FoldingLimits, total: AngleAdder = add) -> RotationForm | None:
    """The same strings with other angles, some of them now Clifford; or ``None`` if nothing folds.

    It does what it would do to the canonical form, so that the results for two forms of one circuit still cancel.
    """
    if (count := len(form.rotations)) < _FEWEST_ROTATIONS:
        return None
    angles, any_folded = form.rotations.angles.copy(), False
    as_it_stands = CanonicalOrder(np.arange(count), PackedAngles.zeros(count))
    order, excess = canonical_order(form) if count <= _MOST_TO_SORT else as_it_stands
    for run, folder in _runs(form, order, limits, total):
        cap = limits.first
        while cap <= limits.most and folder.fold_all(cap, excess.picked(run)):
            cap, any_folded = 4 * cap, True
        angles.put(run, folder.angles)
        form = form.noting(folder.phases)
    return _with_angles(form, angles) if any_folded else None


def single_folds(form: RotationForm, starts: Sequence[int], cap: int) -> Iterator[RotationForm]:
    """Merged forms in which just one of some rotations is folded: all of its angle, or all but a quarter turn."""
    first = min(starts, default=0)
    run = form.rotations.picked(slice(first, first + _RUN))
    within = [start - first for start in starts if start < first + _RUN]
    for start, partner, negated in PauliCarrier(run).folds(within, cap, []):
        for left in (ZERO, HALF):
            angles = form.rotations.angles.copy()
            phases = _apply(Fold(first + start, first + partner, negated), angles, left, add)
            yield merge_rotations(_with_angles(form, angles).noting(phases)).form


def fold_rotations(form: RotationForm, limits: FoldingLimits, total: AngleAdder = add) -> RotationForm:
    """A merged form, folded and merged again."""
    shorter = folded(form, limits, total)
    return merge_rotations(shorter, total).form if shorter else form


def fold_form(form: RotationForm, plan: FoldingPlan) -> list[RotationForm]:
    """A merged form after each stage of folding. A stage that folds nothing leaves the same object."""
    forms = []
    for limits, hopeful in zip(plan, _worth_trying(form, plan)):
        forms.append(form := fold_rotations(form, limits) if hopeful else form)
    return forms


def fold_gates(circuit: PackedGates, plan: FoldingPlan) -> list[tuple[PackedGates, Merged]]:
    """After each stage of folding, the circuit with other angles on its phase gates, and its merged form."""
    merged, results = merge_gates(circuit), []
    for limits, hopeful in zip(plan, _worth_trying(merged.form, plan)):
        if hopeful and (shorter := folded(merged.form, limits)):
            merged = merge_gates(circuit := _folded_circuit(circuit, merged, shorter))
        results.append((circuit, merged))
    return results


def _folded_circuit(circuit: PackedGates, merged: Merged, shorter: RotationForm) -> PackedGates:
    """The circuit with each non-Clifford gate given the angle of what stands in its place in the folded form."""
    by_source, angles = PackedAngles(2 * merged.turns), circuit.angles.copy()
    by_source.put(merged.sources, shorter.rotations.angles)
    angles.put(circuit.non_clifford(), by_source.negated(merged.flipped))
    return circuit._replace(angles=angles)
