"""Replaying a sequence with signs. This gives the angles, and proves that the gates equal the form.

The search is trusted with nothing: each phase gate must be about its rotation's string, rotations may only
have passed ones they commute with, and what is left at the inputs must be a one-qubit Clifford on each wire.
"""

from __future__ import annotations

from functools import cache

from ..circuits.gates import NO_QUBIT, PHASE, Gate, GateList, flip, hadamard, phase
from ..circuits.packed_gates import PackedGates
from ..gf2.bits import Words
from ..rotations.form import RotationForm
from ..rotations.from_gates import prepend
from ..rotations.kernels.tableau import images_in
from ..rotations.paulis import IDENTITY, Pauli, StabiliserGroup, Tableau, times
from ..support.angles import QUARTER_TURNS, add, negate
from ..support.garbage_collector import collector_paused
from ..support.packed_angles import PackedAngles
from .replay_kernel import COUNT, FINISHED, PAUSED, Replay, follow_gates, new_replay

#: Lowering more ops than this in one call would take too long in Python.
_MOST_UNCOMPILED = 5000


def self_check(condition: bool) -> None:
    """Stop on a fault of our own, before it can give a wrong circuit."""
    if not condition:
        raise RuntimeError("pyzx_pauliflow built a circuit that fails its own check. Please report this bug.")


@cache
def _one_qubit_cliffords() -> dict[tuple[Pauli, Pauli], list[tuple[int, int]]]:
    """For each of the 24 pairs of images of X and Z, a shortest word: the kind and eighths of each gate, last first."""
    moves = [*(phase(0, angle) for angle in QUARTER_TURNS[1:]), hadamard(0), flip(0)]
    words: dict[tuple[Pauli, Pauli], list[tuple[int, int]]] = {}
    queue: list[list[Gate]] = [[]]
    for word in queue:
        tableau = Tableau(1)
        for gate in word:
            prepend(tableau, gate)
        if (images := (tableau.xs[0], tableau.zs[0])) not in words:
            words[images] = [(int(gate.kind), 2 * QUARTER_TURNS.index(gate.angle)) for gate in word]
            queue += [[*word, move] for move in moves]
    return words


def _first_gates(
    form: RotationForm, x_images: list[Pauli], z_images: list[Pauli]
) -> tuple[list[tuple[int, int, int, int]], list[int]]:
    """The one-qubit gates that must come before a Clifford with these images to make the form's, and each input's wire.

    The gates are last first, each as a column of the lowered table.
    """
    reduce, words = StabiliserGroup(form.stabilisers, form.qubits).reduce, _one_qubit_cliffords()
    # For each string up to stabilisers: the wire and the letter whose image it is, and the power of i in that image.
    letter_with_image = {}
    chosen, homes = {}, []
    for wire, (of_x, of_z) in enumerate(zip(x_images, z_images)):
        for letter, image in (((1, 0, 0), of_x), ((0, 1, 0), of_z), ((1, 1, 1), times(of_x, of_z, 1))):
            x, z, k = reduce(image)
            if wire < form.inputs:
                letter_with_image[x, z] = wire, letter, k
            elif not x | z:
                fixed = times(letter, IDENTITY, k)
                chosen[wire] = next(word for images, word in words.items() if images[1] == fixed)

    def preimage(image: Pauli) -> tuple[int, Pauli]:
        x, z, wanted = reduce(image)
        self_check((x, z) in letter_with_image)
        wire, letter, k = letter_with_image[x, z]
        return wire, times(letter, IDENTITY, wanted - k)

    for (wire, x_letter), (other, z_letter) in zip(map(preimage, form.x_images), map(preimage, form.z_images)):
        self_check(wire == other and (x_letter, z_letter) in words)
        homes.append(wire)
        chosen[wire] = words[x_letter, z_letter]
    self_check(len(chosen) == form.qubits)
    wires = sorted(chosen, reverse=True)
    return [(kind, wire, NO_QUBIT, eighths) for wire in wires for kind, eighths in chosen[wire]], homes


def _follow(replayed: Replay) -> None:
    while (ending := follow_gates.call(replayed, long=len(replayed.lowering.ops) > _MOST_UNCOMPILED)) == PAUSED:
        pass
    self_check(ending == FINISHED)


def _gates_of(replayed: Replay, count: int, form: RotationForm) -> GateList:
    """The gates of a finished replay, with the angles that the kernel left out, and with no phase gate of zero."""
    table, given = replayed.lowering.gates[:3, :count], form.rotations.angles
    angles = PackedAngles(replayed.lowering.gates[3, :count])
    for number in given.other_places():
        place = replayed.end_of[replayed.groups[number]]
        angle = negate(given[number]) if replayed.flipped[number] else given[number]
        angles[place] = add(angles[place], angle) if angles.eighths[place] else angle
    needed = (table[0] != int(PHASE)) | (angles.eighths != 0)
    return PackedGates(form.qubits, form.inputs, table[:, needed], angles.picked(needed)).unpacked()


@collector_paused()
def replay_permuted(form: RotationForm, ops: Words) -> tuple[GateList, list[int]]:
    """The gates of a sequence that is one for the form once its inputs are permuted, and the wire for each input."""
    _follow(replayed := new_replay(form, ops))
    first, homes = _first_gates(form, *images_in(replayed.tableau, form.qubits))
    lowered = int(replayed.state[COUNT])
    replayed.state[COUNT] = count = lowered + len(first)
    if first:
        replayed.lowering.gates[:, lowered:count].T[:] = first
        _follow(replayed)
    return _gates_of(replayed, count, form), homes


def replay(form: RotationForm, ops: Words, up_to_perm: bool = False) -> GateList:
    """The gates of a sequence for the form. Raises ``RuntimeError`` if the sequence is not one for it."""
    circuit, homes = replay_permuted(form, ops)
    self_check(up_to_perm or homes == list(range(form.inputs)))
    return circuit
