"""Fewer T gates: sweeps over the commuting blocks of a form, each of which is reduced by a randomised FastTODD."""

from __future__ import annotations

import random
from collections.abc import Callable
from dataclasses import replace
from itertools import chain, starmap

from ...gf2.bits import ones
from ..commutation import clash_masks, unblocked
from ..comparing.difference import difference_by_blocks
from ..form import History, RotationForm, rotation_about
from ..merging import merge_rotations
from ..packed import Rotation
from .commuting_blocks import FEWEST_COLUMNS, Block, is_t_like
from .todd_kernel import COUNT, MOST_BITS, MOST_COLUMNS, UNFINISHED, WORK, Todd, make_move, new_todd

#: A longer form is reduced in runs of this many rotations.
LONGEST_RUN = 1500
#: Moves that save nothing are made this many times in a row before a descent ends.
_PATIENCE = 4
#: A descent draws whether to look at every move, and how to choose among them.
_THOROUGH, _SPARSITIES, _NOISES = 0.4, (3, 5, 20), (1, 1, 12)
#: A block is left after this many descents in vain, for each move on its best one.
_FAILURES_PER_MOVE = 6
#: The chance that the next block takes in only half of what it could.
_HALF_STEP = 0.3
#: The work is shared out as if there were this many sweeps.
_SWEEPS = 2
_VARYING_MOVES, _VARYING_NOISE = (0, 1, 1, 2, 3), 24
#: What Python's share of a move, of a block and of a rotation in a sweep count for, beside the kernel's own work.
_MOVE_WORK, _BLOCK_WORK, _ROTATION_WORK = 8_000, 200_000, 30_000


def load_kernel() -> None:
    """Compile the kernel now, on this thread."""
    make_move.prepare(new_todd([1], 1, 0), 1, 0, 0, 0)


def _manageable(rotations: list[Rotation], qubits: int, draw: random.Random) -> Block:
    """The rotations as a block, or a run of them if the kernel cannot take all."""
    while len((block := Block(rotations, qubits)).basis) > MOST_BITS or len(rotations) > MOST_COLUMNS:
        size = min(MOST_COLUMNS, 4 * len(rotations) // 5)
        start = draw.randint(0, len(rotations) - size)
        rotations = rotations[start : start + size]
    return block


class TSearch:
    """One line of search. It stops when its ``work`` is used up, or when it is ``cancelled``."""

    def __init__(self, seed: int, work: float, cancelled: Callable[[], bool]) -> None:
        self._draw, self._work, self._cancelled = random.Random(seed), work, cancelled
        self._fruitless: set[frozenset[tuple[int, int]]] = set()

    def _move(self, todd: Todd, bits: int, noise: int, thorough: bool, sparsity: int) -> int:
        """What a move saves. It is negative if there is none, or if the search is cancelled."""
        saved = UNFINISHED
        while saved == UNFINISHED and not self._cancelled():
            saved = make_move(todd, bits, noise, int(thorough), sparsity)
        return saved

    def _descent(self, columns: list[int], bits: int) -> list[list[int]]:
        """The columns after each move that saves some."""
        draw, trail, stalled = self._draw, [], 0
        todd, thorough = new_todd(columns, bits, draw.getrandbits(62)), draw.random() < _THOROUGH
        sparsity, noise = draw.choice(_SPARSITIES), draw.choice(_NOISES)
        while stalled < _PATIENCE:
            self._work -= _MOVE_WORK
            if (saved := self._move(todd, bits, noise, thorough or stalled > 0, sparsity)) < 0:
                break
            stalled = 0 if saved else stalled + 1
            if saved:
                trail.append(todd.columns[: todd.state[COUNT]].tolist())
        self._work -= int(todd.state[WORK]) + _BLOCK_WORK
        return trail

    def _other_columns(self, block: Block, allowance: float) -> list[int]:
        """Fewer columns with the block's tensor, or its own."""
        return self._descended(block.columns, len(block.basis), allowance)

    def _descended(self, columns: list[int], bits: int, allowance: float) -> list[int]:
        """Descend once, and while the allowance lasts again from some point on the best way down so far."""
        stop, failures = self._work - allowance, 0
        best = [columns, *self._descent(columns, bits)]
        while self._work > stop and failures < _FAILURES_PER_MOVE * (len(best) - 1) and not self._cancelled():
            fork = int((len(best) - 1) * self._draw.random())
            trail = best[: fork + 1] + self._descent(best[fork], bits)
            failures = 0 if len(trail[-1]) < len(best[-1]) else failures + 1
            if len(trail[-1]) <= len(best[-1]):
                best = trail
        return best[-1]

    def _reduced(
        self, front: list[Rotation], qubits: int, share: float
    ) -> tuple[list[Rotation], list[Rotation]] | None:
        """Clifford rotations, and fewer others than a commuting front has, with the same product."""
        odd = list(filter(is_t_like, front))
        if len(odd) < FEWEST_COLUMNS or (key := frozenset(r[:2] for r in odd)) in self._fruitless:
            return None
        block = _manageable(odd, qubits, self._draw)
        columns = block.columns
        if len(columns) >= len(block.basis) + 3:
            columns = self._other_columns(block, share * len(columns))
        if columns is block.columns:
            self._fruitless.update([key] * (len(columns) == len(odd)))
            return None
        cliffords, rotations = (list(starmap(rotation_about, part)) for part in block.replaced(columns))
        gone = set(map(id, block.rotations))
        return cliffords, rotations + [rotation for rotation in front if id(rotation) not in gone]

    def _swept(self, rotations: list[Rotation], qubits: int, share: float) -> list[Rotation]:
        """Each block is everything in front, and only what holds up the next one leaves it."""
        done: list[Rotation] = []
        masks, waiting = clash_masks(rotations, qubits), list(range(len(rotations)))
        while waiting and not self._cancelled():
            front = unblocked(waiting, masks)
            if found := self._reduced([rotations[i] for i in front], qubits, share):
                done += found[0]
                rotations = found[1] + [rotations[i] for i in sorted({*waiting} - {*front})]
                masks, waiting = clash_masks(rotations, qubits), list(range(len(rotations)))
                front = unblocked(waiting, masks)
            following = unblocked(sorted({*waiting} - {*front}), masks)
            if following and self._draw.random() < _HALF_STEP:
                following = self._draw.sample(following, (len(following) + 1) // 2)
            holding = {i for j in following for i in ones(masks[j] & (1 << j) - 1)} if following else set(front)
            done += (rotations[i] for i in front if i in holding)
            waiting = [i for i in waiting if i not in holding]
        return done + [rotations[i] for i in waiting]

    def sweep(self, form: RotationForm, direction: int, share: float) -> RotationForm:
        """Reduce the blocks once, from one end, with a ``share`` of work for each column."""
        self._work -= _ROTATION_WORK * len(form.rotations) + _BLOCK_WORK
        rotations = self._swept(form.rotations[::direction], form.qubits, share)
        return merge_rotations(form.with_rotations(rotations[::direction])).form

    def _proves(self, form: RotationForm, other: RotationForm) -> bool:
        return not self._cancelled() and difference_by_blocks(form, other).is_proof()

    def run(self, form: RotationForm) -> RotationForm:
        """The form with the fewest rotations found, among those that can be shown to equal the given one."""
        if len(form.rotations) <= LONGEST_RUN:
            return self._short(form)
        starts = range(0, len(form.rotations), LONGEST_RUN)
        given = [form.rotations.picked(slice(start, start + LONGEST_RUN)) for start in starts]
        found, work = [], self._work / len(form.rotations)
        for run in given:
            self._work = work * len(run)
            shorter = self._short(replace(form, rotations=run, history=History()))
            found.append([*shorter.rotations, *(shorter.history or History()).cliffords])
        # Each run is proved by itself. If the whole is not, fewer of them are used.
        used = len(found)
        while used and not self._cancelled():
            whole = merge_rotations(form.with_rotations(chain(*found[:used], *given[used:]))).form
            if len(whole.rotations) < len(form.rotations) and self._proves(form, whole):
                return whole
            used //= 2
        return form

    def _short(self, form: RotationForm) -> RotationForm:
        best, share, idle = form, self._work / (_SWEEPS * len(form.rotations)), 0
        while not self._cancelled():
            trail, direction = [form], self._draw.choice((1, -1))
            while len(trail) < 3 or (len(trail[-1].rotations) < len(trail[-2].rotations) and self._work > 0):
                trail.append(self.sweep(trail[-1], direction := -direction, share if self._work > 0 else 0))
            better = (found for found in reversed(trail) if len(found.rotations) < len(best.rotations))
            best = next((found for found in better if self._proves(form, found)), best)
            idle = idle + 1 if best is form else 0
            if self._work <= 0 or idle >= _PATIENCE:
                break
        return best


class _Variation(TSearch):
    """Makes a few moves in some of the blocks, in place of as many as it can."""

    def _other_columns(self, block: Block, allowance: float) -> list[int]:
        draw, bits = self._draw, len(block.basis)
        todd = new_todd(block.columns, bits, draw.getrandbits(62))
        for _ in range(draw.choice(_VARYING_MOVES)):
            self._move(todd, bits, _VARYING_NOISE, True, draw.choice(_SPARSITIES))
        columns: list[int] = todd.columns[: todd.state[COUNT]].tolist()
        return block.columns if set(columns) == set(block.columns) else columns


def varied(form: RotationForm, seed: int) -> RotationForm | None:
    """An equal form with other rotations and no more of them, if one sweep finds one."""
    load_kernel()
    other = _Variation(seed, 0, lambda: False).sweep(form, 1 if seed % 2 else -1, 0)
    return None if {r[:2] for r in other.rotations} == {r[:2] for r in form.rotations} else other
