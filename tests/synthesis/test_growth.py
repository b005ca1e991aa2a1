"""The steps that keep time in proportion to the work, each against a plain way to get the same answer."""

import random

import pytest
import pyzx as zx
from pyzx.circuit import gates

import pyzx_pauliflow as pf
from pyzx_pauliflow.synthesis.all_to_all import greedy_pass as greedy

from ..builders import at_stage, random_circuit
from ..oracles import circuit_matrix, same_up_to_scalar


def spread_out(parts, qubits, seed):
    """The circuits side by side on random qubits, some of which stay idle."""
    places, circuit = random.Random(seed).sample(range(qubits), qubits), zx.Circuit(qubits)
    for part in parts:
        circuit.add_circuit(part, mask=[places.pop() for _ in range(part.qubits)])
    return circuit


def test_interleaved_parts_come_out_right():
    for seed in range(20):
        circuit = spread_out([random_circuit(seed + k, size, 15) for k, size in enumerate((3, 2, 1))], 7, seed)
        assert same_up_to_scalar(circuit_matrix(pf.optimize_circuit(circuit, effort=0)), circuit_matrix(circuit))
        drawn = at_stage(circuit, "reduced" if seed % 2 else "unsimplified")
        drawn.apply_state("/////00")
        expected = circuit_matrix(circuit)[:, ::4]
        assert same_up_to_scalar(circuit_matrix(pf.extract_with_pauli_flow(drawn, effort=0)), expected), seed


def test_no_search_is_wider_than_its_part(monkeypatch):
    widths, problem = [], greedy.GreedyProblem.__init__
    monkeypatch.setattr(greedy.GreedyProblem, "__init__", lambda *a: widths.append(a[1].qubits) or problem(*a))
    circuit = spread_out([random_circuit(seed, 4, 40) for seed in range(5)], 300, 0)
    for result in (pf.optimize_circuit(circuit), pf.extract_with_pauli_flow(at_stage(circuit, "clifford"))):
        assert pf.equivalent(result, circuit)
    assert len(widths) >= 10 and max(widths) == 4


def test_a_pass_may_pause_anywhere(monkeypatch):
    monkeypatch.setattr(greedy, "_WORK_PER_CALL", 1)
    for seed in range(12):
        circuit = random_circuit(seed, 6, 60)
        drawn = at_stage(circuit, "clifford")
        drawn.apply_state("/" * (6 - seed % 4) + "0" * (seed % 4))
        expected = circuit_matrix(circuit)[:, :: 2 ** (seed % 4)]
        assert same_up_to_scalar(circuit_matrix(pf.extract_with_pauli_flow(drawn, effort=0)), expected), seed


@pytest.mark.slow
def test_a_wide_circuit_written_layer_by_layer_is_still_searched():
    draw, circuit = random.Random(0), zx.Circuit(1400)
    for layer in range(5):
        for q in range(layer % 2, circuit.qubits - 1, 2):
            circuit.gates += [draw.choice([gates.HAD, gates.T, gates.S])(q + k) for k in (0, 1)]
            circuit.gates.append(gates.CNOT(q, q + 1))
    result = pf.optimize_circuit(circuit)
    assert result.twoqubitcount() < 0.9 * circuit.twoqubitcount() and pf.equivalent(result, circuit)
