"""Depth that costs no gates, and the objective "balanced"."""

import random
from statistics import geometric_mean

import pytest
import pyzx as zx
from pyzx.circuit import gates

import pyzx_pauliflow as pf
from pyzx_pauliflow.circuits.packed_gates import pack_gates
from pyzx_pauliflow.circuits.pyzx_conversion import to_circuit, to_gate_list
from pyzx_pauliflow.cli import main
from pyzx_pauliflow.rotations.merging import merge_gates
from pyzx_pauliflow.synthesis.layers import in_few_layers
from pyzx_pauliflow.synthesis.replay import replay
from pyzx_pauliflow.synthesis.sequence import sequence_of_circuit

from ..dynamic.programs import add_unitary_gates


def gates_and_depth(circuit):
    clock, count = [0] * circuit.qubits, 0
    for gate in (getattr(gate, "inner_gate", gate) for gate in circuit.gates):
        if hasattr(gate, "control"):
            clock[gate.control] = clock[gate.target] = max(clock[gate.control], clock[gate.target]) + 1
            count += 1
    return count, max(clock)


def random_circuit(seed, qubits=6, length=90):
    add_unitary_gates(circuit := zx.Circuit(qubits), random.Random(seed), length)
    return circuit


def test_packing_keeps_the_map_and_saves_layers():
    saved = 0
    for circuit in map(random_circuit, range(20)):
        given = to_gate_list(circuit)[0]
        form, ops = sequence_of_circuit(packed := pack_gates(given), merge_gates(packed))
        packed = to_circuit(replay(form, in_few_layers(ops, 6)))
        (count, depth), (old_count, old_depth) = gates_and_depth(packed), gates_and_depth(circuit)
        assert zx.compare_tensors(packed, circuit) and count == old_count and depth <= old_depth
        saved += depth < old_depth
    assert saved >= 10


def test_the_default_lays_commuting_gates_side_by_side():
    ring = zx.Circuit(12)
    for qubit in range(12):
        ring.gates += [gates.CZ(qubit, (qubit + 1) % 12), gates.T(qubit)]
    count, depth = gates_and_depth(pf.optimize_circuit(ring))
    assert gates_and_depth(ring) == (12, 12) and count <= 12 and depth <= 4


@pytest.mark.parametrize("effort", [0, 1])
def test_balanced_never_has_more_gates_or_more_layers(effort):
    for seed in range(8):
        circuit = random_circuit(seed, 4 + seed % 4, 20 + 8 * seed)
        result = pf.optimize_circuit(circuit, objective="balanced", effort=effort)
        assert zx.compare_tensors(result, circuit)
        circuit.gates += [gates.Measurement(0, 0), gates.ConditionalGate("c", 1, gates.CNOT(1, 2), 1)]
        for found, given in (
            (result.gates, circuit.gates[:-2]),
            (pf.optimize_circuit(circuit, objective="balanced", effort=effort).gates, circuit.gates),
        ):
            new, old = zx.Circuit(circuit.qubits), zx.Circuit(circuit.qubits)
            new.gates, old.gates = found, given
            assert all(after <= before for after, before in zip(gates_and_depth(new), gates_and_depth(old)))


@pytest.mark.slow
def test_balanced_has_a_smaller_product_than_the_default():
    def product(circuit, objective):
        count, depth = gates_and_depth(pf.optimize_circuit(circuit, objective=objective))
        return count * depth

    circuits = [random_circuit(seed, 10, 250) for seed in range(5)]
    assert geometric_mean(product(each, "balanced") / product(each, "two_qubit") for each in circuits) < 1


def test_balanced_is_offered_wherever_an_objective_is(tmp_path, capsys):
    circuit, line = random_circuit(1, 4, 40), [(0, 1), (1, 2), (2, 3)]
    assert zx.compare_tensors(pf.extract_with_pauli_flow(circuit.to_graph(), objective="balanced"), circuit)
    (tmp_path / "in.qasm").write_text(pf.to_qasm(circuit))
    assert main(["optimize", str(tmp_path / "in.qasm"), "--objective", "balanced"]) == 0
    assert "verified equal" in capsys.readouterr().err
    pytest.importorskip("qiskit")
    routed = pf.route(circuit, line, objective="balanced").circuit
    again = pf.optimize_circuit(routed, coupling=line, objective="balanced")
    assert zx.compare_tensors(again, routed)
    assert all(after <= before for after, before in zip(gates_and_depth(again), gates_and_depth(routed)))
