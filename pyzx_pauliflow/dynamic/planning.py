"""From a scheduled program to a plan, forwards in time.

A greedy pass brings each of the next strings onto one qubit, as it does for rotations. It is cut short at the first
measurement, since that frees a qubit and turns its Z in later strings into a sign, which a condition can fix.
"""

from __future__ import annotations

import random
from collections.abc import Iterable

from ..circuits.gates import Gate, GateList, cnot, cz, flip, hadamard, phase, renumbered
from ..gf2.bits import ones
from ..rotations.form import RotationForm
from ..rotations.from_gates import rotations_from_gates
from ..rotations.packed import Rotation
from ..rotations.paulis import Pauli
from ..support.angles import HALF, QUARTER, negate
from ..synthesis.options import Options
from ..synthesis.pipeline import synthesize
from ..synthesis.sequence import X, Z, unpack_op
from .pauli_table import Letter, PauliTable
from .plan import Correct, Measure, Plan, PlanStep, Reset, Rotate, Skip
from .program import Flips, Program
from .schedule import SELECTED, Action, Schedule, discarded_outcomes

#: A pass is given at most this many events.
_HORIZON = 512


class _Qubits:
    """Which qubit holds each live slot, and what has become of the others."""

    def __init__(self, inputs: list[int], width: int, steps: list[PlanStep]) -> None:
        self.of = {slot: qubit for qubit, slot in enumerate(inputs)}
        self.used, self.width, self._steps = len(inputs), width, steps
        self.discarded: list[int] = []
        self.measured: list[int] = []

    def take(self) -> int:
        """A qubit in |0⟩. One that was discarded goes first, as it would need a bit of its own if it were left over."""
        if not self.discarded and (self.used < self.width or not self.measured):
            self.used += 1
            return self.used - 1
        qubit = (self.discarded or self.measured).pop()
        self._steps.append(Reset(qubit))
        return qubit

    def for_slot(self, slot: int) -> int:
        """The qubit of a live slot, which gets one when it is first used."""
        if slot not in self.of:
            self.of[slot] = self.take()
        return self.of[slot]


class _Planner:
    def __init__(self, program: Program, schedule: Schedule, draw: random.Random | None) -> None:
        self._numbers = [number for number, _ in schedule.order]
        self._actions = [action for _, action in schedule.order]
        self._events = [program.events[number] for number in self._numbers]
        self._table = PauliTable.at_the_inputs(program, self._events + program.outputs)
        self._outputs, self._inputs = len(program.outputs) // 2, program.clifford.inputs
        self._draw, self._discards = draw, discarded_outcomes(program)
        self._unknown = {event.outcome for event in self._events if event.outcome}
        self._steps: list[PlanStep] = []
        self._qubits = _Qubits(self._table.live, schedule.width, self._steps)
        self._spare_bits = self._selected = 0

    def _record(self, gates: Iterable[Gate]) -> None:
        for gate in gates:
            self._steps += renumbered([gate], {slot: self._qubits.for_slot(slot) for slot in gate.qubits})

    def _apply(self, gates: list[Gate]) -> None:
        self._table.apply(gates)
        self._record(gates)

    def _correct(self, letter: Letter, flips: Flips) -> None:
        """A Pauli under a condition. On a fresh slot it is a Z, which needs no gate."""
        self._table.flip_signs(self._table.flipped_by(letter), flips)
        if flips and letter.slot in self._table.live:
            self._steps.append(Correct(self._qubits.for_slot(letter.slot), letter.is_x, flips))

    def _correct_early(self) -> None:
        """Undo what the known outcomes do to the signs of the next rows, so that those rows need no conditions."""
        table = self._table
        due = {m: rows & table.pending for m, rows in table.flipped_rows.items() if self._unknown.isdisjoint(m)}
        if any(due.values()):
            flipper, corrections = table.flipper(table.live), dict[Letter, Flips]()
            for monomial, rows in due.items():
                for letter in flipper.closest(rows)[0]:
                    corrections[letter] = corrections.get(letter, frozenset()) | {monomial}
            for letter, flips in sorted(corrections.items(), key=lambda item: item[0]):
                self._correct(letter, flips)

    def _rotate(self, row: int) -> None:
        """For a row that is on one live slot."""
        (slot,) = self._table.support(row)
        self._record(self._table.turn_to_z(row, slot))
        self._correct(Letter(slot, True), self._table.flips(row))
        angle = self._events[row].angle
        signed_angle = negate(angle) if self._table.is_negative(row) else angle
        self._steps.append(Rotate(self._qubits.for_slot(slot), signed_angle, self._numbers[row]))
        self._table.finish(row)

    def _write_bit(self, qubit: int, row: int) -> Flips:
        """Measure a qubit, after the X that the sign of the row asks for."""
        name, flips = str(self._events[row].outcome), self._table.flips(row)
        self._steps += [flip(qubit)] * self._table.is_negative(row) + [Correct(qubit, True, flips)] * bool(flips)
        self._steps.append(Measure(qubit, name, self._numbers[row]))
        if name.startswith(SELECTED):
            self._selected += 1
            return frozenset()
        self._qubits.measured.append(qubit)
        return frozenset({(name,)})

    def _write_spare_bit(self, qubit: int) -> Flips:
        name = f"_discard{self._spare_bits}"
        self._spare_bits += 1
        self._steps.append(Measure(qubit, name, None))
        self._qubits.measured.append(qubit)
        return frozenset({(name,)})

    def _discard(self, row: int, slot: int, basis_change: list[Gate]) -> None:
        """Throw a slot away. Gates take it out of the other rows, or else a spare bit records it for conditions."""
        table = self._table
        flipper = table.flipper(other for other in table.live if other != slot)
        letters, wrong = flipper.closest(table.z[slot] & table.pending & ~(1 << row))
        gates = [] if wrong else [(cnot if is_x else cz)(slot, other) for other, is_x in letters]
        real_gates = [gate for gate in gates if gate.other in table.live]
        table.apply(gates)
        self._record(basis_change + real_gates if wrong or real_gates else [])
        own_sign = table.flips(row)
        if wrong:
            self._record(table.make_positive(row, Letter(slot, True)))
            table.measure(row, slot, own_sign ^ self._write_spare_bit(self._qubits.of.pop(slot)))
            return
        table.measure(row, slot, frozenset())
        if slot in self._qubits.of:
            self._qubits.discarded.append(self._qubits.of.pop(slot))

    def _measure(self, row: int) -> None:
        """For a row that is on at most one live slot."""
        table, name = self._table, self._events[row].outcome
        if not table.support(row):
            if name not in self._discards:
                self._write_bit(self._qubits.take(), row)
            table.settle(row)
        elif name in self._discards:
            self._discard(row, *table.isolate(row))
        else:
            slot, basis_change = table.isolate(row)
            self._record(basis_change)
            outcome = self._write_bit(self._qubits.for_slot(slot), row)
            del self._qubits.of[slot]
            table.measure(row, slot, outcome)
        self._unknown.discard(name)
        self._correct_early()

    def _horizon(self, waiting: list[int]) -> list[int]:
        """The first of the waiting rows, as many as one pass may take in any order that their strings allow."""
        table, rows = self._table, list[int]()
        for row in waiting[:_HORIZON]:
            event = self._events[row]
            if self._actions[row] in (Action.SKIP, Action.DRAW) or not self._unknown.isdisjoint(event.variables):
                break
            if rows and event.outcome in self._discards:
                # Whether it leaves no trace depends on all earlier rows being done.
                break
            if table.needing_a_qubit() >> row & 1:
                has_room = len(table.live) + self._selected < self._qubits.width
                if rows and (not has_room or table.clashes(row) & (1 << row) - 1):
                    break
                table.make_live(row)
            rows.append(row)
            if event.outcome in self._discards:
                break
        return rows

    def _string(self, row: int) -> Pauli:
        letters = self._table.letters(row, self._table.live)
        return sum(x << k for k, (x, _) in enumerate(letters)), sum(z << k for k, (_, z) in enumerate(letters)), 0

    def _greedy_pass(self, rows: list[int], later: list[int]) -> None:
        """Do these rows, or those up to the first measurement. The pass also keeps outputs and later rows light."""
        from ..synthesis.all_to_all.search import one_greedy_pass

        slots = list(self._table.live)
        if len(slots) == 1:
            ops = [(0, 0, number, 0) for number in range(len(rows))]
        else:
            outputs = range(len(self._events), len(self._events) + 2 * min(self._outputs, len(slots)), 2)
            others = [*map(self._string, later[: len(slots)]), *[(0, 0, 0)] * len(slots)][: len(slots) - len(outputs)]
            images = [self._string(row) for row in outputs], [self._string(row + 1) for row in outputs]
            rotations = [Rotation(*self._string(row)[:2], QUARTER) for row in rows]
            sequence = one_greedy_pass(RotationForm.of(len(slots), rotations, *images, others), self._draw)
            ops = list(map(unpack_op, sequence.tolist()))
        # For each qubit, the letters of the pass that its X and Z have become.
        frames = [[X, Z] for _ in slots]
        for a, p, b, q in ops:
            if q:
                self._apply(
                    [*_bring_to_z(frames[a], p, slots[a]), *_bring_to_z(frames[b], q, slots[b]), cz(slots[a], slots[b])]
                )
                continue
            if p:
                self._apply(_bring_to_z(frames[a], p, slots[a]))
            if self._events[rows[b]].outcome:
                self._measure(rows[b])
                return
            self._rotate(rows[b])

    def _finish(self, options: Options) -> None:
        """The Clifford that puts each output on a qubit, in order, and the corrections that are left."""
        table, first = self._table, len(self._events)
        started = [slot for slot in table.live if slot in self._qubits.of]
        slots = table.live = started + [slot for slot in table.live + table.fresh if slot not in started]
        table.fresh = []
        qubits, place = [self._qubits.for_slot(slot) for slot in slots], {slot: k for k, slot in enumerate(slots)}
        gates, found_on = [], []
        for row in range(first, first + 2 * self._outputs, 2):
            slot, isolating = table.isolate_pair(row, row + 1)
            gates += renumbered(isolating, place)
            found_on.append(place[slot])
        for output, qubit in enumerate(sorted(qubits)):
            if (a := found_on[output]) != (b := qubits.index(qubit)):
                gates += [cnot(a, b), cnot(b, a), cnot(a, b)]
                found_on[found_on.index(b)], found_on[output] = a, b
        clifford = rotations_from_gates(GateList(len(slots), len(started), gates))
        self._steps += renumbered(synthesize(clifford, None, options).gates, qubits)
        for output, qubit in enumerate(sorted(qubits)):
            for is_x in (False, True):
                if flips := table.flips(first + 2 * output + is_x):
                    self._steps.append(Correct(qubit, is_x, flips))
        for qubit in self._qubits.discarded:
            self._write_spare_bit(qubit)

    def run(self, options: Options) -> Plan:
        self._correct_early()
        while waiting := sorted(ones(self._table.pending & (1 << len(self._events)) - 1)):
            first = waiting[0]
            if self._actions[first] is Action.SKIP:
                self._steps.append(Skip(self._numbers[first]))
                self._table.finish(first)
            elif self._actions[first] is Action.DRAW:
                if self._table.needing_a_qubit() >> first & 1:
                    self._table.make_live(first)
                self._measure(first)
            else:
                rows = self._horizon(waiting)
                self._greedy_pass(rows, waiting[len(rows) :])
        self._finish(options)
        return Plan(self._qubits.used, self._inputs, self._steps)


def _bring_to_z(frame: list[int], letter: int, slot: int) -> list[Gate]:
    """The gates that make a letter of the pass the slot's Z. ``frame`` is brought up to date."""
    gates = []
    if letter not in frame:
        gates.append(phase(slot, HALF))
        frame[0] = letter
    if letter == frame[0]:
        gates.append(hadamard(slot))
        frame.reverse()
    return gates


def plan_for(program: Program, schedule: Schedule, options: Options, draw: random.Random | None) -> Plan:
    """A plan for the program. ``options`` are for its last Clifford, and with ``draw`` the passes are randomised."""
    return _Planner(program, schedule, draw).run(options)
