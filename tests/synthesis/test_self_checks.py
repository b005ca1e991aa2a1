"""Each check on our own results is given a corrupted one, and refuses it."""

import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
import pyzx as zx

from pyzx_pauliflow.circuits.coupling import Coupling
from pyzx_pauliflow.circuits.gates import GateList, cnot, hadamard, phase
from pyzx_pauliflow.circuits.packed_gates import pack_gates
from pyzx_pauliflow.circuits.pyzx_conversion import to_circuit, to_gate_list
from pyzx_pauliflow.rotations.merging import merge_gates
from pyzx_pauliflow.rotations.t_count.search import TSearch
from pyzx_pauliflow.synthesis.device.placed_sequence import PlacedSequence, replay_on_device
from pyzx_pauliflow.synthesis.replay import replay
from pyzx_pauliflow.synthesis.sequence import X, Z, pack_op, sequence_of_circuit

from ..dynamic.programs import add_unitary_gates

T = Fraction(1, 4)
refused = pytest.raises(RuntimeError, match="report this bug")


def candidate(qubits, gates, inputs=None):
    circuit = GateList(qubits, qubits if inputs is None else inputs, gates)
    return sequence_of_circuit(packed := pack_gates(circuit), merge_gates(packed))


@pytest.mark.parametrize(
    "ops",
    [
        pytest.param([pack_op(0, X, 1, 0), pack_op(0, Z, 0, 0)], id="rotations that do not commute are exchanged"),
        pytest.param([pack_op(0, Z, 0, 0), pack_op(0, Z, 1, 0)], id="a rotation is about another string"),
        pytest.param([pack_op(0, Z, 0, 0)], id="a rotation is left out"),
        pytest.param([pack_op(0, Z, 0, 0), pack_op(0, Z, 0, 0), pack_op(0, X, 1, 0)], id="a rotation is repeated"),
    ],
)
def test_replay_refuses_wrong_rotations(ops):
    form, right = candidate(1, [phase(0, T), hadamard(0), phase(0, T)])
    assert right.tolist() == [pack_op(0, Z, 0, 0), pack_op(0, X, 1, 0)] and replay(form, right)
    with refused:
        replay(form, np.array(ops))


def test_replay_refuses_a_wrong_clifford():
    swap = [pack_op(0, Z, 1, X), pack_op(0, X, 1, Z), pack_op(0, Z, 1, X)]
    identity, bell_pair = candidate(2, []).form, candidate(2, [hadamard(0), cnot(0, 1)], inputs=0).form
    assert replay(identity, np.array(swap), up_to_perm=True)
    for form, ops in ((identity, swap[:1]), (identity, swap), (bell_pair, [])):
        with refused:
            replay(form, np.array(ops, np.int64))


def test_a_changed_sequence_that_passes_is_still_right():
    draw, refusals = random.Random(0), 0
    for _ in range(60):
        add_unitary_gates(circuit := zx.Circuit(3), draw, 25)
        form, ops = candidate(3, to_gate_list(circuit)[0].gates)
        place = draw.randrange(len(ops) - 1)
        ops[[place, place + 1]] = ops[[place + 1, place]]
        try:
            assert zx.compare_tensors(to_circuit(replay(form, ops)), circuit)
        except RuntimeError:
            refusals += 1
    assert 10 < refusals < 55


def test_a_gate_off_the_edges_is_refused():
    form, ops = candidate(3, [cnot(0, 2)])
    placed = PlacedSequence(form, [0, 1, 2], ops, np.arange(3))
    assert len(replay_on_device(placed, Coupling(3, [(0, 2), (1, 2)]))[0]) == 1
    with refused:
        replay_on_device(placed, Coupling(3, [(0, 1), (1, 2)]))


def test_fewer_t_gates_are_taken_only_if_they_are_the_same_map(monkeypatch):
    form = candidate(2, [phase(0, T), cnot(0, 1), phase(1, T), hadamard(1), phase(1, T)]).form
    monkeypatch.setattr(TSearch, "sweep", lambda _, given, *rest: form.with_rotations(form.rotations[1:]))
    search = TSearch(0, 0, lambda: False)
    assert search.run(form) is form and search._proves(form, form)
    with refused:
        search._proves(form, replace(form, x_images=form.z_images, z_images=form.x_images))
