"""A sequence on the qubits of a device, and its replay."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...circuits.coupling import Coupling
from ...circuits.gates import NO_QUBIT, Gate, renumbered
from ...gf2.bits import Words
from ...rotations.form import RotationForm
from ..replay import replay_permuted, self_check
from ..sequence import moved, qubit_pairs


class PlacedSequence(NamedTuple):
    """Ops on a device, for a unitary form whose qubit k is the *logical* qubit ``names[k]``.

    ``outputs`` holds the logical qubit that ends on each qubit of the device. The form does nothing to those that it
    does not name, but the ops may move them about.
    """

    form: RotationForm
    names: list[int]
    ops: Words
    outputs: Words


def _widened(form: RotationForm, qubits: int) -> RotationForm:
    idle = range(form.qubits, qubits)
    x_images, z_images = [(1 << q, 0, 0) for q in idle], [(0, 1 << q, 0) for q in idle]
    return RotationForm.of(qubits, form.rotations, form.x_images + x_images, form.z_images + z_images, [])


def replay_on_device(placed: PlacedSequence, coupling: Coupling) -> tuple[list[Gate], Words]:
    """The gates, proved by replay and checked against the edges, and the logical qubit that starts on each qubit."""
    form, names, ops, outputs = placed
    touched = {qubit for pair in qubit_pairs(ops) for qubit in pair}
    # Wires are named after what ends on them, which makes the form's strings right as they are.
    logical = names + sorted({int(outputs[qubit]) for qubit in touched}.difference(names))
    physical = np.argsort(outputs)[logical]
    wire_at = np.zeros(len(outputs), np.int64)
    wire_at[physical] = range(len(logical))
    circuit, homes = replay_permuted(_widened(form, len(logical)), moved(ops, wire_at))
    gates, inputs = renumbered(circuit.gates, physical.tolist()), outputs.copy()
    inputs[physical[homes]] = logical
    self_check(all(gate.other == NO_QUBIT or coupling.joins(gate.qubit, gate.other) for gate in gates))
    return gates, inputs
