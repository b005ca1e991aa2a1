"""Our time beside a peer's in the same run: on small diagrams, on reduced ones, and on one large circuit."""

from __future__ import annotations

import argparse
import random
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import pyzx as zx
from circuits import with_tzap
from common import load_circuit, load_folder, print_row, pyzx_extract, require_equal, timed, warm_up

import pyzx_pauliflow as pf

SMALL, SEEDS, RUNS = ((3, 25), (5, 70), (8, 180)), 20, 3


def total_times(extractors: list[Callable[..., zx.Circuit]], diagrams: list) -> list[tuple[list[zx.Circuit], float]]:
    """For each extractor, its results and the sum of its least times on the diagrams. Copying them is not timed.

    The extractors take turns on each diagram, so that a slow spell of the machine falls on all of them.
    """
    best = []
    for diagram in diagrams:
        runs = [[timed(extract, diagram.copy()) for extract in extractors] for _ in range(RUNS)]
        best.append([min(own, key=lambda run: run[1]) for own in zip(*runs)])
    return [([circuit for circuit, _ in own], sum(seconds for _, seconds in own)) for own in zip(*best)]


def small() -> None:
    """Reduced random diagrams of the size that a search loop passes, on one thread."""
    print_row(["Qubits, gates", "Ours, ms", "PyZX, ms", "Time / PyZX's", "Two-qubit gates / PyZX's"], heading=True)
    for qubits, gates in SMALL:
        diagrams = []
        for seed in range(SEEDS):
            random.seed(seed)
            diagrams.append(zx.generate.cliffordT(qubits, gates))
            zx.full_reduce(diagrams[-1])
        extractors = [partial(pf.extract_with_pauli_flow, threads=1), pyzx_extract]
        (ours, our_time), (theirs, their_time) = total_times(extractors, diagrams)
        counts = [sum(circuit.twoqubitcount() for circuit in circuits) for circuits in (ours, theirs)]
        times = [1000 * seconds / SEEDS for seconds in (our_time, their_time)]
        print_row([f"{qubits}, {gates}", *times, our_time / their_time, counts[0] / counts[1]])


def reduced_suite(suite: Path, folder: Path) -> None:
    """Extraction from the reduced diagram of each circuit."""
    circuits = load_folder(suite)
    diagrams = [pf.load(folder / f"{name}.json") for name in circuits]
    extractors = [partial(pf.extract_with_pauli_flow, effort=effort, progress=False) for effort in (0, 1)]
    *found, (_, their_time) = total_times([*extractors, pyzx_extract], diagrams)
    print_row(["Effort", "Two-qubit out / in", "Ours, s", "PyZX, s", "Times faster"], heading=True)
    for effort, (ours, seconds) in enumerate(found):
        ratio = geometric_mean(new.twoqubitcount() / old.twoqubitcount() for new, old in zip(ours, circuits.values()))
        print_row([effort, ratio, seconds, their_time, their_time / seconds])


def one_pass(path: Path) -> None:
    """``optimize_circuit`` at effort 0, beside tzap."""
    circuit = load_circuit(path)
    runs = [timed(pf.optimize_circuit, circuit, effort=0, progress=False) for _ in range(RUNS)]
    (ours, seconds), (theirs, their_time) = min(runs, key=lambda run: run[1]), with_tzap(circuit)
    require_equal(circuit, ours)
    print_row(
        ["Circuit", "Two-qubit gates", "Seconds", "tzap's gates", "tzap's seconds", "Time / tzap's"], heading=True
    )
    print_row([path.stem, ours.twoqubitcount(), seconds, theirs.twoqubitcount(), their_time, seconds / their_time])


def main() -> None:
    """Run the benchmark."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--suite", type=Path, nargs=2, metavar=("CIRCUITS", "REDUCED"), help="two folders")
    parser.add_argument("--large", type=Path, metavar="FILE", help="a .qasm circuit")
    options = parser.parse_args()
    warm_up()
    small()
    if options.suite:
        reduced_suite(*options.suite)
    if options.large:
        one_pass(options.large)


if __name__ == "__main__":
    main()
