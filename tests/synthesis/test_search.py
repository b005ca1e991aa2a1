import numpy as np
import pytest

import pyzx_pauliflow as pf
from pyzx_pauliflow.circuits.gates import GateList, cnot, hadamard, phase
from pyzx_pauliflow.circuits.packed_gates import pack_gates
from pyzx_pauliflow.rotations.merging import merge_gates
from pyzx_pauliflow.synthesis.all_to_all import greedy_pass as greedy
from pyzx_pauliflow.synthesis.replay import replay
from pyzx_pauliflow.synthesis.sequence import sequence_of_circuit

from ..builders import T, at_stage, random_circuit
from ..oracles import circuit_matrix, same_up_to_scalar


@pytest.mark.slow
def test_the_result_depends_on_the_seed_and_not_on_the_threads():
    circuit = random_circuit(0, 7, 500)
    one, three, reseeded = (
        pf.optimize_circuit(circuit, effort=2, **o) for o in ({"threads": 1}, {"threads": 3}, {"seed": 1})
    )
    assert one.gates == three.gates != reseeded.gates
    assert same_up_to_scalar(circuit_matrix(one), circuit_matrix(circuit))


@pytest.mark.slow
def test_more_effort_never_gives_more_gates():
    for seed in range(4):
        drawn = at_stage(random_circuit(seed, 6, 70), "reduced")
        counts = [pf.extract_with_pauli_flow(drawn, effort=effort).twoqubitcount() for effort in (0, 1, 2, 3, 6)]
        assert counts == sorted(counts, reverse=True) and counts[-1] < counts[0]


def test_a_pass_that_is_cut_into_many_kernel_calls_is_still_right(monkeypatch):
    monkeypatch.setattr(greedy, "_CHUNK_WORDS", 2)
    monkeypatch.setattr(greedy, "_GATES_PER_CALL", 3)
    circuit = random_circuit(2, 5, 600)
    drawn = at_stage(circuit, "clifford")
    result = pf.extract_with_pauli_flow(drawn, effort=0)
    assert result.tcount() > 256 and same_up_to_scalar(circuit_matrix(result), circuit_matrix(circuit))


def test_the_replay_refuses_a_wrong_sequence():
    circuit = GateList(2, 2, [cnot(0, 1), phase(1, T), hadamard(1), phase(1, T)])
    form, ops = sequence_of_circuit(packed := pack_gates(circuit), merge_gates(packed))
    assert replay(form, ops).two_qubit_count() == 1
    for wrong in (
        ops[1:],
        ops[:-1],
        ops[[1, 0, 2]],
        ops[[0, 2, 1]],
        np.append(ops[:1], ops),
        ops ^ np.array([0, 0, 3]),
    ):
        with pytest.raises(RuntimeError, match="fails its own check"):
            replay(form, wrong)


def test_progress_is_shown_only_when_asked_for_or_watched(capsys):
    circuit = random_circuit(0, 4, 40)
    pf.optimize_circuit(circuit)
    assert capsys.readouterr() == ("", "")
    pf.optimize_circuit(circuit, progress=True)
    assert "Searching" in capsys.readouterr().err
