"""The lines that keep `equivalent` and `relative_scalar` from claiming too much."""

import random
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
import pyzx as zx
from pyzx.circuit import gates
from pyzx.symbolic import new_var

import pyzx_pauliflow as pf
from pyzx_pauliflow.equality import forms
from pyzx_pauliflow.rotations.form import RotationForm
from pyzx_pauliflow.rotations.packed import Rotation
from pyzx_pauliflow.support.valuations import Valuation, Valuations

from ..circuits.test_order_of_bits import circuit_of
from ..dynamic.programs import add_unitary_gates
from ..rotations.toffolis import tangle


@pytest.mark.parametrize("width", [2, 30])
def test_a_gate_passes_a_measurement_on_its_control_but_not_a_reset(width):
    def both_orders(fixed):
        return circuit_of(width, gates.CNOT(0, 1), fixed), circuit_of(width, fixed, gates.CNOT(0, 1))

    assert pf.equivalent(*both_orders(gates.Measurement(0, 0))) is True
    assert pf.equivalent(*both_orders(gates.Reset(0))) is None


def test_a_lone_rotation_proves_a_difference_only_where_it_is_no_stabiliser():
    rotation = Rotation(0, 1, Fraction(1, 4))
    assert forms._cannot_be_clifford(RotationForm.of(1, [rotation], [(1, 0, 0)], [(0, 1, 0)], []))
    assert not forms._cannot_be_clifford(RotationForm.of(1, [rotation], [], [], [(0, 1, 0)]))


@pytest.mark.parametrize(("qubit", "verdict"), [(0, False), (1, None)])
def test_a_simulation_of_some_inputs_can_only_refute(monkeypatch, qubit, verdict):
    identity = RotationForm.of(2, [], [(1, 0, 0), (2, 0, 0)], [(0, 1, 0), (0, 2, 0)], [])
    monkeypatch.setattr(forms, "inputs_in_reach", lambda _: 1)
    rotated = identity.with_rotations([Rotation(0, 1 << qubit, Fraction(1, 4))])
    assert forms._simulated(identity, rotated, Valuation({})) is verdict


def test_stabilisers_and_signs_count():
    def state(*given):
        return circuit_of(1, gates.InitAncilla(1, "0"), *given)

    assert pf.equivalent(state(gates.Z(1)), state()) is True
    assert [pf.equivalent(state(gate), state()) for gate in (gates.NOT(1), gates.Z(0), gates.NOT(0))] == [False] * 3


@pytest.mark.parametrize("labels", [(1, 2, 3), (2, 5, 7)])
def test_ancillas_go_by_label_whenever_they_start(labels):
    body = zx.Circuit(4)
    add_unitary_gates(body, random.Random(3), 25)
    moved = [gate.reposition([0, *labels]) for gate in body.gates]
    states = dict(zip(labels, "1+0"))
    circuits = [
        circuit_of(1, *(gates.InitAncilla(label, states[label]) for label in order), *moved)
        for order in permutations(labels)
    ]
    for circuit in circuits:
        assert pf.equivalent(circuit, circuits[0]) is True
        assert np.isclose(pf.relative_scalar(circuit, circuits[0]).to_number(), 1)


def test_ancillas_that_only_start_in_the_same_order_differ():
    one = circuit_of(1, gates.InitAncilla(1, "0"), gates.InitAncilla(2, "1"))
    other = circuit_of(1, gates.InitAncilla(2, "0"), gates.InitAncilla(1, "1"))
    assert pf.equivalent(one, other) is False
    with pytest.raises(pf.PauliFlowError, match="not equivalent"):
        pf.relative_scalar(one, other)


@pytest.mark.slow
def test_the_order_of_the_arguments_does_not_matter():
    for seed in range(6):
        source = tangle(seed, 12)
        result = pf.optimize_circuit(source, objective="t_count", effort=0)
        assert pf.equivalent(source, result) is pf.equivalent(result, source) is True
        there, back = pf.relative_scalar(source, result), pf.relative_scalar(result, source)
        assert np.isclose(there.to_number() * back.to_number(), 1)


def test_what_one_order_leaves_undecided_is_tried_in_the_other(monkeypatch):
    one, other = circuit_of(1, gates.S(0)), circuit_of(1, gates.T(0), gates.T(0))
    monkeypatch.setattr("pyzx_pauliflow.compare.same_circuit", lambda a, _: (True if a is one else None, True))
    assert pf.equivalent(one, other) is pf.equivalent(other, one) is True


def test_how_qubits_are_prepared_counts():
    def prepared(*given):
        circuit = circuit_of(1, *given)
        circuit.initialize_qubits([True])
        return circuit

    assert pf.equivalent(prepared(gates.Z(0)), prepared()) is True
    assert pf.equivalent(prepared(), circuit_of(1)) is False


def test_samples_of_a_real_variable_prove_nothing(monkeypatch):
    monkeypatch.setattr(forms, "_simulated", lambda *_: True)
    identity = RotationForm.of(1, [], [(1, 0, 0)], [(0, 1, 0)], [])
    assert forms._numerically_equal(identity, identity, Valuations([new_var("a", False)])) is None
    assert forms._numerically_equal(identity, identity, Valuations([new_var("b", True)])) is True


def test_a_sum_in_the_scalar_may_be_zero_for_some_values():
    plain, weighted = (circuit_of(1, gates.T(0)).to_graph() for _ in range(2))
    weighted.scalar.multiply_sum_of_phases({0: 1, new_var("b", True): 1})
    assert pf.equivalent(plain, weighted) is None
