"""Default extraction beside PyZX's on generated families of circuits."""

from __future__ import annotations

import argparse
from statistics import geometric_mean

from common import print_row, pyzx_extract, reduced, require_equal, warm_up
from families import families

import pyzx_pauliflow as pf


def main() -> None:
    """Run the benchmark."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    warm_up()
    print_row(
        ["Family", "Qubits", "Input", "PyZX extract", "extract", "Mean / PyZX's", "Worst / PyZX's", "optimize"],
        heading=True,
    )
    for name, circuits in families(parser.parse_args().seed).items():
        rows = []
        for circuit in circuits:
            diagram = reduced(circuit)
            ours = [pf.extract_with_pauli_flow(diagram, progress=False), pf.optimize_circuit(circuit, progress=False)]
            theirs = pyzx_extract(diagram)
            for result in ours:
                require_equal(circuit, result)
                if result.tcount() > theirs.tcount():
                    raise SystemExit(f"{name}: the T-count is above that of full_reduce")
            rows.append([circuit.qubits, *(c.twoqubitcount() for c in (circuit, theirs, *ours))])
        ratios = [row[3] / row[2] for row in rows]
        *columns, optimised = (", ".join(map(str, column)) for column in zip(*rows))
        print_row([name, *columns, geometric_mean(ratios), max(ratios), optimised])


if __name__ == "__main__":
    main()
