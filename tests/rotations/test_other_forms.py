"""Each way of changing the rotations keeps the matrix, and with the form's history its phase too."""

import random
from functools import reduce

import numpy as np
import pytest

from pyzx_pauliflow.circuits.gates import GateList
from pyzx_pauliflow.circuits.pyzx_conversion import to_circuit, to_gate_list
from pyzx_pauliflow.equality.global_phase import exact_form
from pyzx_pauliflow.rotations.comparing.match_commuting_blocks import cancel_commuting_blocks
from pyzx_pauliflow.rotations.folding.fold import USUAL_LIMITS, fold_rotations
from pyzx_pauliflow.rotations.packed import Rotation
from pyzx_pauliflow.rotations.paulis import anticommute
from pyzx_pauliflow.rotations.symmetries.borrowed_qubits import without_a_borrowed_qubit
from pyzx_pauliflow.rotations.symmetries.passing_strings import Symmetric
from pyzx_pauliflow.rotations.t_count.commuting_blocks import Block
from pyzx_pauliflow.rotations.t_count.search import varied
from pyzx_pauliflow.rotations.t_count.todd_kernel import COUNT, UNFINISHED, make_move, new_todd
from pyzx_pauliflow.support.angles import QUARTER, add

from ..oracles import circuit_matrix, phase, same_up_to_scalar
from .toffolis import circuit_of, many_controlled_not, tangle

LETTERS = {(0, 0): np.eye(2), (1, 0): [[0, 1], [1, 0]], (0, 1): [[1, 0], [0, -1]], (1, 1): [[0, -1j], [1j, 0]]}


def applied(rotations, qubits, matrix):
    for x, z, angle in reversed(rotations):
        string = reduce(np.kron, (LETTERS[x >> q & 1, z >> q & 1] for q in range(qubits)))
        matrix = matrix + (phase(angle) - 1) * (matrix - string @ matrix) / 2
    return matrix


def matrix_of(form, clifford):
    start = circuit_matrix(to_circuit(GateList(form.qubits, form.qubits, clifford), False))
    return phase(sum(form.history.phases)) * applied([*form.rotations, *form.history.cliffords], form.qubits, start)


def exact(circuit):
    return exact_form(to_gate_list(circuit)[0])[:2]


def test_folding_keeps_the_matrix():
    saved = 0
    for seed in range(60):
        circuit = tangle(seed, 5)
        form, clifford = exact(circuit)
        shorter = fold_rotations(form, USUAL_LIMITS)
        assert np.allclose(matrix_of(shorter, clifford), circuit_matrix(circuit)), seed
        saved += len(shorter.rotations) < len(form.rotations)
    assert saved >= 5


def test_conjugating_by_gates_that_pass_keeps_the_matrix():
    changed = 0
    for seed in range(30):
        circuit, draw = tangle(seed, 6), random.Random(seed)
        form, clifford = exact(circuit)
        symmetric = Symmetric.of(form)
        for _ in range(4 if len(symmetric.strings) > 1 else 0):
            a, b = draw.sample(symmetric.strings, 2)
            symmetric = symmetric if anticommute(a.string, b.string) else symmetric.conjugated(a, b)
        assert np.allclose(matrix_of(symmetric.form, clifford), circuit_matrix(circuit)), seed
        changed += symmetric.form.rotations != form.rotations
    assert changed >= 10


@pytest.mark.parametrize("seed", range(4))
def test_dropping_a_borrowed_qubit_keeps_the_matrix(seed):
    draw = random.Random(seed)
    circuit = many_controlled_not(4)
    circuit.add_circuit(circuit_of(7, [(draw.choice(["HAD", "S", "NOT"]), draw.randrange(7)) for _ in range(20)]))
    form, clifford = exact(circuit)
    others = list(without_a_borrowed_qubit(fold_rotations(form, USUAL_LIMITS), 64))
    assert others
    for other in others:
        assert other.support.bit_count() == 6
        assert np.allclose(matrix_of(other, clifford), circuit_matrix(circuit))


@pytest.mark.slow
def test_exchanged_blocks_keep_the_map_and_undo_the_given_ones_exactly():
    found = 0
    for seed in range(40):
        circuit = tangle(seed)
        form, clifford = exact(circuit)
        if other := varied(form, seed):
            found += 1
            assert len(other.rotations) <= len(form.rotations)
            assert same_up_to_scalar(matrix_of(other, clifford), circuit_matrix(circuit)), seed
            rest = matrix_of(cancel_commuting_blocks(form, other, add), clifford)
            assert np.allclose(applied(form.rotations, 6, rest), matrix_of(other, clifford)), seed
    assert found >= 10


def test_columns_with_another_tensor_are_refused():
    block = Block([Rotation(0, z, QUARTER) for z in range(1, 16)], 4)
    assert block.replaced([])[1] == []
    with pytest.raises(RuntimeError, match="changed the tensor"):
        block.replaced([3])


def test_a_long_move_is_made_in_several_calls_and_keeps_the_tensor():
    def tensor(columns):
        bits = np.array(columns)[:, None] >> np.arange(22) & 1
        return np.einsum("ci,cj,ck->ijk", bits, bits, bits) % 2

    columns = random.Random(0).sample(range(1, 2**22), 400)
    todd, calls = new_todd(columns, 22, 0), 1
    while (saved := make_move(todd, 22, 1, 1, 3)) == UNFINISHED:
        calls += 1
        assert todd.columns[: todd.state[COUNT]].tolist() == columns
    assert calls > 1
    assert todd.state[COUNT] == len(columns) - saved < len(columns)
    assert np.array_equal(tensor(todd.columns[: todd.state[COUNT]]), tensor(columns))
