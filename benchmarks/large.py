"""Time and peak memory on large circuits, each measured in a fresh process."""

from __future__ import annotations

import argparse
import multiprocessing
from pathlib import Path

from common import load_circuit, peak_megabytes, print_row, pyzx_extract, reduced, require_equal, timed, warm_up

import pyzx_pauliflow as pf


def measure(path: Path, method: str) -> tuple[int, float, int]:
    """Two-qubit gates, seconds, and the peak memory of the process in MB (on Linux)."""
    warm_up()
    circuit = load_circuit(path)
    if method == "extract":
        result, seconds = timed(pf.extract_with_pauli_flow, circuit.to_graph(), effort=0, progress=False)
    elif method == "optimize":
        result, seconds = timed(pf.optimize_circuit, circuit, progress=False)
    else:
        result, seconds = timed(lambda: pyzx_extract(reduced(circuit)))
    peak = peak_megabytes()
    if method != "pyzx":
        require_equal(circuit, result)
    return result.twoqubitcount(), seconds, peak


def main() -> None:
    """Run the benchmark."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a folder of .qasm circuits")
    parser.add_argument("--pyzx", nargs="*", default=[], metavar="NAME", help="also run PyZX on these (minutes each)")
    options = parser.parse_args()
    columns = ["Unreduced, effort 0: gates, s, MB", "optimize: gates, s, MB", "PyZX: gates, s, MB", "Speed / PyZX's"]
    print_row(["Circuit", "Vertices", "Input", *columns], heading=True)
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for path in sorted(options.folder.glob("*.qasm"), key=lambda path: path.stat().st_size):
            circuit = load_circuit(path)
            runs = [
                pool.apply(measure, (path, m)) for m in ["extract", "optimize", *["pyzx"] * (path.stem in options.pyzx)]
            ]
            cells = [f"{gates}, {seconds:.2f}, {peak}" for gates, seconds, peak in runs]
            ending = [runs[2][1] / runs[1][1]] if len(runs) == 3 else ["", ""]
            print_row([path.stem, circuit.to_graph().num_vertices(), circuit.twoqubitcount(), *cells, *ending])


if __name__ == "__main__":
    main()
