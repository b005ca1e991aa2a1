"""Write adder.qasm, a 3-bit ripple-carry adder, and adder.json, its diagram after ``full_reduce``.

The qubits are the carry in, the bits of a and then of b (lowest first), and the carry out. b becomes a + b.
"""

from pathlib import Path

import pyzx as zx


def ripple_carry_adder(bits: int) -> zx.Circuit:
    """The carry ripples up through the wires of a, and is uncomputed on the way down."""
    circuit = zx.Circuit(2 * bits + 2)
    stages = [(i, i + 1, bits + i + 1) for i in range(bits)]
    for carry, a, b in stages:
        circuit.add_gate("CNOT", a, b)
        circuit.add_gate("CNOT", a, carry)
        circuit.add_gate("TOF", carry, b, a)
    circuit.add_gate("CNOT", bits, 2 * bits + 1)
    for carry, a, b in reversed(stages):
        circuit.add_gate("TOF", carry, b, a)
        circuit.add_gate("CNOT", a, carry)
        circuit.add_gate("CNOT", carry, b)
    return circuit


if __name__ == "__main__":
    adder = ripple_carry_adder(3)
    diagram = adder.to_basic_gates().to_graph()
    zx.full_reduce(diagram)
    Path(__file__).with_name("adder.qasm").write_text(adder.to_qasm())
    Path(__file__).with_name("adder.json").write_text(diagram.copy().to_json() + "\n")
