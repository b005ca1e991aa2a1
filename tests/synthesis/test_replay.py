"""The replay's kernel, compiled and as plain Python."""

import random
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from pyzx.symbolic import new_var

from pyzx_pauliflow.circuits.gates import GateList, cnot, cz, flip, hadamard, phase, renumbered
from pyzx_pauliflow.circuits.packed_gates import pack_gates
from pyzx_pauliflow.circuits.pyzx_conversion import to_circuit
from pyzx_pauliflow.rotations.form import RotationForm
from pyzx_pauliflow.rotations.merging import merge_gates
from pyzx_pauliflow.rotations.packed import Rotation
from pyzx_pauliflow.synthesis import replay_kernel
from pyzx_pauliflow.synthesis.replay import replay
from pyzx_pauliflow.synthesis.replay_kernel import follow_gates
from pyzx_pauliflow.synthesis.sequence import X, Z, pack_op, sequence_of_circuit

from ..either_way import both_ways, running
from ..oracles import circuit_matrix, same_up_to_scalar

T = Fraction(1, 4)
WIRES = [0, 63, 64, 129]


def candidate(qubits, gates):
    packed = pack_gates(GateList(qubits, qubits, gates))
    return sequence_of_circuit(packed, merge_gates(packed))


def identity_with(qubits, rotations):
    units = [1 << qubit for qubit in range(qubits)]
    return RotationForm.of(qubits, rotations, [(u, 0, 0) for u in units], [(0, u, 0) for u in units], [])


def passes(form, ops):
    try:
        replay(form, np.array(ops, np.int64))
    except RuntimeError:
        return False
    return True


@both_ways
def test_the_gates_are_the_same_map_on_wires_in_any_word(compiled, monkeypatch):
    monkeypatch.setattr(replay_kernel, "WORK_PER_CALL", replay_kernel.WORK_PER_CALL if compiled else 0)
    for seed in range(10):
        draw, gates = random.Random(seed), []
        for _ in range(60):
            (a, b), angle = draw.sample(range(4), 2), Fraction(draw.randrange(1, 24), 12)
            gates.append(draw.choice([cnot(a, b), cz(a, b), flip(a), hadamard(a), phase(a, angle), phase(a, T)]))
        with running(compiled, follow_gates):
            found = replay(*candidate(130, renumbered(gates, WIRES))).gates
        narrow = renumbered(found, {wire: k for k, wire in enumerate(WIRES)})
        assert same_up_to_scalar(*(circuit_matrix(to_circuit(GateList(4, 4, own))) for own in (gates, narrow)))


@both_ways
def test_an_order_is_refused_just_if_it_exchanges_anticommuting_rotations(compiled):
    verdicts = []
    for seed in range(150):
        draw = random.Random(seed)
        letters = [(draw.choice(WIRES), draw.choice((X, Z))) for _ in range(14)]
        rotations = [Rotation((letter == X) << wire, (letter == Z) << wire, T) for wire, letter in letters]
        order = list(range(14))
        order.insert(draw.randrange(14), order.pop(draw.randrange(14)))
        exchanged = [(letters[i], letters[j]) for i, j in combinations(order, 2) if i > j]
        verdicts.append(not any(p[0] == q[0] and p[1] != q[1] for p, q in exchanged))
        with running(compiled, follow_gates):
            assert passes(identity_with(130, rotations), [pack_op(*letters[i], i, 0) for i in order]) == verdicts[-1]
    assert 25 < sum(verdicts) < 125


@both_ways
@pytest.mark.parametrize(
    "extra",
    [
        pytest.param([pack_op(2, Z, 0, X)] * 2, id="a first qubit that is not there"),
        pytest.param([pack_op(0, Z, 5000, X)] * 2, id="a second qubit that is not there"),
        pytest.param([pack_op(0, Z, -1, X)] * 2, id="a negative qubit"),
        pytest.param([pack_op(1, Z, 1, Z)] * 2, id="one qubit twice"),
        pytest.param([pack_op(0, 0, 1, X)] * 2, id="no letter"),
        pytest.param([pack_op(0, Z, 1, 0)], id="a rotation that is not there"),
    ],
)
def test_ops_that_are_no_sequence_are_refused(extra, compiled):
    form, right = identity_with(2, [Rotation(0, 1, T)]), [pack_op(0, Z, 0, 0)]
    with running(compiled, follow_gates):
        assert passes(form, right) and not passes(form, right + extra)


@both_ways
def test_phases_add_up_across_controls_but_a_variable_keeps_its_gate(compiled):
    variable, link = new_var("a", False), pack_op(0, Z, 1, X)
    angles = [Fraction(1, 3), variable, T, Fraction(1, 5)]
    first, *others = (pack_op(0, Z, number, 0) for number in range(4))
    form = identity_with(2, [Rotation(0, 1, angle) for angle in angles])
    with running(compiled, follow_gates):
        gates = replay(form, np.array([first, link, *others, link])).gates
    assert [gate.angle for gate in gates if gate.angle != 0] == [Fraction(47, 60), variable]
