"""How time and peak memory grow with the width and the length of a circuit, each measured in a fresh process."""

from __future__ import annotations

import argparse
import multiprocessing
import random
import time
from collections.abc import Callable
from fractions import Fraction

import pyzx as zx
from common import peak_megabytes, print_row, timed, warm_up
from pyzx.circuit import gates

import pyzx_pauliflow as pf

FACTOR = 10


def ghz_chain(qubits: int, rounds: int) -> zx.Circuit:
    """A Hadamard and a chain of CNOTs in each round, ended by a T gate so that no round undoes another."""
    circuit = zx.Circuit(qubits)
    for _ in range(rounds):
        circuit.gates += [gates.HAD(0), *(gates.CNOT(q, q + 1) for q in range(qubits - 1)), gates.T(qubits - 1)]
    return circuit


def brick_layer(qubits: int, layer: int, rng: random.Random) -> list[gates.Gate]:
    """CNOTs on the even or the odd pairs of neighbours, each after a Hadamard and a non-Clifford phase."""
    bricks = []
    for q in range(layer % 2, qubits - 1, 2):
        phase = gates.ZPhase(q + rng.randrange(2), Fraction(rng.randrange(1, 8, 2), 4))
        bricks += [gates.HAD(q + rng.randrange(2)), phase, gates.CNOT(q, q + 1)]
    return bricks


def brickwork(qubits: int, layers: int) -> zx.Circuit:
    """Layers of bricks on a line."""
    circuit, rng = zx.Circuit(qubits), random.Random(0)
    circuit.gates = [gate for layer in range(layers) for gate in brick_layer(qubits, layer, rng)]
    return circuit


def many_measurements(qubits: int, layers: int) -> zx.Circuit:
    """Brickwork in which every fourth qubit is measured after every fourth layer."""
    circuit, rng = zx.Circuit(qubits), random.Random(0)
    for layer in range(layers):
        circuit.gates += brick_layer(qubits, layer, rng)
        if layer % 4 == 3:
            for q in range(0, qubits, 4):
                circuit.gates.append(gates.Measurement(q, result_bit=circuit.bits))
                circuit.bits += 1
    return circuit


#: Each family, with its base width and length.
FAMILIES: dict[str, tuple[Callable[[int, int], zx.Circuit], int, int]] = {
    "GHZ chain": (ghz_chain, 400, 2),
    "Brickwork": (brickwork, 20, 60),
    "Many measurements": (many_measurements, 20, 60),
}
EFFORTS: dict[str, dict[str, int]] = {"0": {"effort": 0}, "default": {}}


def measure(family: str, width: int, length: int, effort: str) -> tuple[float, int]:
    """Seconds of processor time on one thread, and the peak memory of the process in MB (on Linux)."""
    warm_up()
    circuit = FAMILIES[family][0](width, length)
    start = time.process_time()
    pf.optimize_circuit(circuit, threads=1, progress=False, **EFFORTS[effort])
    return time.process_time() - start, peak_megabytes()


def measured_copy(circuit: zx.Circuit, rounds: int) -> zx.Circuit:
    """The circuit with final measurements, and some rounds in which every tenth qubit is measured, reset and used."""
    result, count = zx.Circuit(circuit.qubits), len(circuit.gates)
    for number in range(rounds + 1):
        result.gates += circuit.gates[number * count // (rounds + 1) : (number + 1) * count // (rounds + 1)]
        for q in range(0, circuit.qubits, 10 if number < rounds else 1):
            name, result.bits = f"c{result.bits}", result.bits + 1
            result.gates.append(gates.Measurement(q, result_symbol=f"{name}[0]"))
            if number < rounds:
                result.gates += [gates.Reset(q), gates.ConditionalGate(name, 1, gates.NOT(q + 1), 1)]
    return result


def measured_diagrams() -> None:
    """Extraction from a diagram of 100 qubits and 10,000 gates, with and without measurements."""
    circuit = brickwork(100, 68)
    print_row(["Diagram", "Measurements", "Two-qubit gates", "Qubits", "Seconds", "Time / without"], heading=True)
    for stage, simplify in {"as drawn": lambda _: None, "after spider_simp": zx.spider_simp}.items():
        times = []
        for name, source in {
            "none": circuit,
            "final": measured_copy(circuit, 0),
            "three rounds, and final": measured_copy(circuit, 3),
        }.items():
            simplify(diagram := source.to_graph())
            result, seconds = timed(pf.extract_with_pauli_flow, diagram, progress=False)
            times.append(seconds)
            count = sum(gate.name in ("CNOT", "CZ") for gate in result.gates)
            width = result.qubits + sum(gate.name == "InitAncilla" for gate in result.gates)
            print_row([stage, name, count, width, seconds, seconds / times[0]])


def main() -> None:
    """Run the benchmark."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1, help="multiply each base width and length by this")
    parser.add_argument("--only", choices=FAMILIES, help="run one family")
    parser.add_argument("--measured", action="store_true", help="time extraction from measured diagrams instead")
    options = parser.parse_args()
    if options.measured:
        warm_up()
        measured_diagrams()
        return
    grown = [cell for side in ("width", "length") for cell in (f"{FACTOR} × {side}: s, MB", "Time / base")]
    print_row(["Circuit", "Qubits × layers", "Effort", "Base: s, MB", *grown], heading=True)
    warm_up()  # Compiling would count towards the peak memory of the first measurement.
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for family in [options.only] if options.only else FAMILIES:
            width, length = (max(1, round(size * options.scale)) for size in FAMILIES[family][1:])
            sizes = [(width, length), (FACTOR * width, length), (width, FACTOR * length)]
            for effort in EFFORTS:
                (base, peak), *runs = [pool.apply(measure, (family, *size, effort)) for size in sizes]
                cells = [cell for seconds, mb in runs for cell in (f"{seconds:.2f}, {mb}", seconds / base)]
                print_row([family, f"{width} × {length}", effort, f"{base:.2f}, {peak}", *cells])


if __name__ == "__main__":
    main()
