"""Circuits with measurements, resets and conditions that PyZX draws faithfully."""

import random
from fractions import Fraction
from unittest import mock

import pyzx as zx
from pyzx.circuit import gates
from pyzx.utils import phase_is_pauli


def _faithfully(simplify):
    """PyZX 0.10.9 complements at a spider whose phase is π/2 times a bit, which changes the map. Leave those out."""

    def stage(diagram):
        rule = zx.simplify.lcomp_simp
        matches = rule.is_match

        def is_sound(graph, v):
            return matches(graph, v) and phase_is_pauli((graph.phase(v) + Fraction(1, 2)) % 2)

        with mock.patch.object(rule, "is_match", is_sound):
            simplify(diagram)

    return stage


STAGES = {
    "drawn": lambda diagram: None,
    "clifford": _faithfully(zx.simplify.clifford_simp),
    "reduced": _faithfully(zx.full_reduce),
}


def diagram_at(circuit, stage):
    diagram = circuit.to_graph()
    STAGES[stage](diagram)
    return diagram


def from_qasm(qubits, registers, body):
    return zx.Circuit.from_qasm(f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{qubits}];\n{registers}\n{body}')


def add_unitary_gates(circuit, draw, count):
    for _ in range(count):
        if draw.random() < 0.4:
            circuit.add_gate(draw.choice(["CNOT", "CNOT", "CZ"]), *draw.sample(range(circuit.qubits), 2))
        else:
            circuit.add_gate(draw.choice(["HAD", "HAD", "T", "T", "S", "NOT"]), draw.randrange(circuit.qubits))


def random_program(seed, conditioned=("NOT", "Z"), register_size=1, most_qubits=6, gates_per_qubit=4):
    """Up to three rounds of gates, measurements, resets and conditions, and then final measurements."""
    draw = random.Random(seed)
    circuit = zx.Circuit(draw.randint(2, most_qubits))
    qubits, registers, not_reset = range(circuit.qubits), [], set()
    for round_number in range(draw.randint(1, 3)):
        add_unitary_gates(circuit, draw, draw.randint(1, gates_per_qubit * circuit.qubits))
        registers.append((f"r{round_number}", draw.randint(1, min(register_size, circuit.qubits))))
        for bit, qubit in enumerate(draw.sample(qubits, registers[-1][1])):
            circuit.add_gate(gates.Measurement(qubit, result_symbol=f"{registers[-1][0]}[{bit}]"))
            not_reset.add(qubit)
            if draw.random() < 0.85:
                circuit.add_gate(gates.Reset(qubit))
                not_reset.remove(qubit)
        if draw.random() < 0.15:
            circuit.add_gate(gates.Reset(qubit := draw.choice(qubits)))
            not_reset.discard(qubit)
        for _ in range(draw.randint(0, 3)):
            (name, size), inner = draw.choice(registers), getattr(gates, draw.choice(conditioned))(draw.choice(qubits))
            # PyZX misdraws an S or a T under a condition that asks for a bit to be 0.
            value = draw.randrange(2**size) if inner.phase == 1 else 2**size - 1
            circuit.add_gate(gates.ConditionalGate(name, value, inner, size))
    add_unitary_gates(circuit, draw, draw.randint(0, gates_per_qubit * circuit.qubits))
    final = sorted(not_reset.union(draw.sample(qubits, draw.randint(0, circuit.qubits))))
    for bit, qubit in enumerate(final):
        circuit.add_gate(gates.Measurement(qubit, result_symbol=f"out[{bit}]"))
    circuit.bits = len(final) + sum(size for _, size in registers)
    return circuit
