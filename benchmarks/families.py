"""Seeded families of circuits, so that results do not rest on one suite."""

from __future__ import annotations

import random
from fractions import Fraction
from itertools import pairwise

import pyzx as zx


def random_circuit(qubits: int, gates: int, t_share: float, seed: int) -> zx.Circuit:
    """Random gates: 40% CNOT, the given share T, and the rest H and S."""
    draw, circuit = random.Random(seed), zx.Circuit(qubits)
    for _ in range(gates):
        kind = draw.random()
        if kind < 0.4:
            circuit.add_gate("CNOT", *draw.sample(range(qubits), 2))
        else:
            circuit.add_gate("T" if kind < 0.4 + t_share else draw.choice(["HAD", "S"]), draw.randrange(qubits))
    return circuit


def trotter(qubits: int, terms: int, steps: int, seed: int) -> zx.Circuit:
    """Trotter steps of a random Hamiltonian with terms of weight 2 to 4, each as a CNOT ladder."""
    draw, step = random.Random(seed), zx.Circuit(qubits)
    for _ in range(terms):
        support, basis = sorted(draw.sample(range(qubits), draw.randint(2, 4))), zx.Circuit(qubits)
        for qubit in support:
            for name in draw.choice([[], ["HAD"], ["S", "HAD"]]):
                basis.add_gate(name, qubit)
        for pair in pairwise(support):
            basis.add_gate("CNOT", *pair)
        step.add_circuit(basis)
        step.add_gate("ZPhase", support[-1], Fraction(draw.randrange(1, 48), 97))
        step.add_circuit(basis.adjoint())
    circuit = zx.Circuit(qubits)
    for _ in range(steps):
        circuit.add_circuit(step)
    return circuit


def qft(qubits: int) -> zx.Circuit:
    """The quantum Fourier transform, without its final swaps."""
    circuit = zx.Circuit(qubits)
    for target in range(qubits):
        circuit.add_gate("HAD", target)
        for control in range(target + 1, qubits):
            circuit.add_gate("CPhase", control, target, Fraction(1, 2 ** (control - target)))
    return circuit.to_basic_gates()


def toffoli_network(qubits: int, gates: int, seed: int) -> zx.Circuit:
    """Random Toffoli, CNOT and NOT gates."""
    draw, circuit = random.Random(seed), zx.Circuit(qubits)
    for _ in range(gates):
        name, arity = draw.choice([("TOF", 3), ("TOF", 3), ("TOF", 3), ("CNOT", 2), ("NOT", 1)])
        circuit.add_gate(name, *draw.sample(range(qubits), arity))
    return circuit.to_basic_gates()


def families(seed: int = 0) -> dict[str, list[zx.Circuit]]:
    """Five families of five instances each, from small to wide."""
    return {
        "Clifford+T": [
            random_circuit(q, g, 0.2, seed + q) for q, g in [(6, 200), (10, 400), (14, 600), (20, 800), (30, 1200)]
        ],
        "Clifford": [random_circuit(q, 4 * q * q, 0, seed + q) for q in (6, 10, 14, 20, 30)],
        "Trotter": [trotter(q, 3 * q, 2, seed + q) for q in (6, 8, 12, 16, 20)],
        "QFT": [qft(q) for q in (6, 9, 12, 16, 20)],
        "Toffoli": [toffoli_network(q, 4 * q, seed + q) for q in (6, 8, 12, 16, 20)],
    }
