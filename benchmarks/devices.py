"""Two-qubit gates after ``route``, beside Qiskit level 3, tket, and tzap followed by Qiskit, all in the same run."""

from __future__ import annotations

import argparse
import math
import multiprocessing
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any, NamedTuple

import pyzx as zx
from circuits import with_tzap
from common import (
    check_with_qcec,
    load_circuit,
    load_folder,
    peak_megabytes,
    print_row,
    ratios,
    require_equal,
    timed,
    two_qubit_pairs,
)
from families import families
from qiskit import qasm2, transpile
from qiskit.transpiler import CouplingMap

import pyzx_pauliflow as pf

QISKIT, TKET, TZAP, OURS = "Qiskit level 3", "tket", "tzap, then Qiskit", "route"


class Run(NamedTuple):
    """One method's two-qubit gates and time on one circuit, and the result if it is ours."""

    gates: int
    seconds: float
    routed: pf.Routed | None = None


Method = Callable[[zx.Circuit, CouplingMap], Run]
Results = dict[str, list[Run]]


def grid(qubits: int) -> CouplingMap:
    """A nearly square grid that holds the qubits."""
    side = math.ceil(math.sqrt(qubits))
    return CouplingMap.from_grid(math.ceil(qubits / side), side)


DEVICES: dict[str, Callable[[int], CouplingMap]] = {
    "line": CouplingMap.from_line,
    "grid": grid,
    "heavy-hex": lambda _: CouplingMap.from_heavy_hex(5),
}


def heavy_hex_127() -> CouplingMap:
    """Seven rows of 15 qubits, less two corners, with four bridging qubits between each row and the next."""
    sites = [
        (row, column)
        for row in range(13)
        for column in (range(15) if row % 2 == 0 else range(row % 4 - 1, 15, 4))
        if (row, column) not in ((0, 14), (12, 0))
    ]
    number = {site: qubit for qubit, site in enumerate(sites)}
    near = (((row, column), other) for row, column in sites for other in ((row + 1, column), (row, column + 1)))
    device = CouplingMap([(number[site], number[other]) for site, other in near if other in number])
    device.make_symmetric()
    return device


def with_qiskit(circuit: zx.Circuit, device: CouplingMap) -> Run:
    """Qiskit at level 3, timed without the conversion."""
    theirs = qasm2.loads(pf.to_qasm(circuit))
    options = {"basis_gates": ["cx", "u"], "optimization_level": 3, "seed_transpiler": 1}
    result, seconds = timed(transpile, theirs, coupling_map=device, **options)
    return Run(result.count_ops().get("cx", 0), seconds)


def with_tzap_and_qiskit(circuit: zx.Circuit, device: CouplingMap) -> Run:
    """Qiskit on what tzap returns."""
    smaller, seconds = with_tzap(circuit)
    run = with_qiskit(smaller, device)
    return run._replace(seconds=seconds + run.seconds)


def with_tket(circuit: zx.Circuit, device: CouplingMap) -> Run:
    """tket's peephole optimiser, its default mapping, and the clean-up passes that keep to the edges."""
    from pytket import OpType, architecture, passes, predicates, qasm

    theirs = qasm.circuit_from_qasm_str(pf.to_qasm(circuit))
    edges = architecture.Architecture(sorted({tuple(sorted(edge)) for edge in device.get_edges()}))
    steps = [
        passes.FullPeepholeOptimise(),
        passes.DefaultMappingPass(edges),
        passes.DecomposeSwapsToCXs(edges),
        passes.KAKDecomposition(allow_swaps=False),
        passes.CliffordSimp(allow_swaps=False),
        passes.SynthesiseTket(),
    ]
    _, seconds = timed(lambda: [step.apply(theirs) for step in steps])
    gates = theirs.n_gates_of_type(OpType.CX)
    if not predicates.ConnectivityPredicate(edges).verify(theirs) or theirs.n_2qb_gates() != gates:
        raise SystemExit("tket's result is not in CNOT gates on the device's edges")
    return Run(gates, seconds)


def in_source_order(circuit: zx.Circuit, routed: pf.Routed) -> tuple[zx.Circuit, zx.Circuit]:
    """The input beside spare qubits, and the routed circuit with its layouts undone by renaming and final swaps."""
    wire = {qubit: k for k, qubit in enumerate(routed.initial_layout)}
    meant, found = zx.Circuit(len(wire)), zx.Circuit(len(wire))
    meant.gates, found.gates = list(circuit.gates), [gate.reposition(wire) for gate in routed.circuit.gates]
    ends_on = [wire[qubit] for qubit in routed.final_layout]
    for k in range(len(ends_on)):
        if (place := ends_on[k]) != k:
            found.add_gate("SWAP", k, place)
            ends_on[ends_on.index(k)], ends_on[k] = place, k
    return meant, found


def require_routed(circuit: zx.Circuit, routed: pf.Routed, device: CouplingMap) -> None:
    """Stop unless the result is on the edges and equal to its input."""
    if not set(device.get_edges()).issuperset(two_qubit_pairs(routed.circuit)):
        raise SystemExit("a result has a gate off the device")
    require_equal(*in_source_order(circuit, routed))


def with_route(circuit: zx.Circuit, device: CouplingMap, effort: int = 1) -> Run:
    """Our result, checked."""
    routed, seconds = timed(pf.route, circuit, device, effort=effort, progress=False)
    require_routed(circuit, routed, device)
    return Run(routed.circuit.twoqubitcount(), seconds, routed)


def warm_up() -> None:
    """Load the kernels and Qiskit's passes, so that no measurement includes that."""
    for method in (with_qiskit, with_route):
        method(zx.generate.CNOT_HAD_PHASE_circuit(4, 60, seed=0), CouplingMap.from_line(4))


def over_qiskit(results: Results, method: str) -> list[float]:
    """A method's gates over Qiskit's, on each circuit."""
    return ratios(*((run.gates for run in results[name]) for name in (method, QISKIT)))


def run_suite(circuits: dict[str, zx.Circuit], device: str, methods: dict[str, Method]) -> Results:
    """Every method on every circuit, with a row for each circuit."""
    print_row([f"Circuit, on {device}", "Qubits", "Input", *methods], heading=True)
    results: Results = {method: [] for method in methods}
    for name, circuit in circuits.items():
        for method, run in methods.items():
            results[method].append(run(circuit, DEVICES[device](circuit.qubits)))
        print_row([name, circuit.qubits, circuit.twoqubitcount(), *(runs[-1].gates for runs in results.values())])
    return results


def summarise(circuits: dict[str, zx.Circuit], by_device: dict[str, Results]) -> None:
    """Geometric means over the circuits, and total times."""
    columns = ["Out / in", "Gates / Qiskit's", "Worst", "Qiskit is better on", "Seconds", "Time / Qiskit's"]
    print_row(["Device", "Method", *columns], heading=True)
    inputs = [circuit.twoqubitcount() for circuit in circuits.values()]
    for device, results in by_device.items():
        if len(peers := [runs for method, runs in results.items() if not method.startswith(OURS)]) > 1:
            best = [Run(min(run.gates for run in row), sum(run.seconds for run in row)) for row in zip(*peers)]
            results = {**results, "best peer on each circuit": best}
        for method, runs in results.items():
            relative, seconds = over_qiskit(results, method), sum(run.seconds for run in runs)
            behind = [name for name, ratio in zip(circuits, relative) if ratio > 1]
            named = f"{len(behind)}: {', '.join(behind)}" if behind and method.startswith(OURS) else len(behind)
            means = [geometric_mean(ratios((run.gates for run in runs), inputs)), geometric_mean(relative)]
            slower = seconds / sum(run.seconds for run in results[QISKIT])
            print_row([device, method, *means, max(relative), named, seconds, slower])


def run_families(seed: int) -> None:
    """The generated families on a grid."""
    print_row(["Family, on grid", "Qubits", "Input", QISKIT, OURS, "Mean / Qiskit's", "Worst"], heading=True)
    everything = []
    for name, circuits in families(seed).items():
        theirs, ours = ([method(c, grid(c.qubits)).gates for c in circuits] for method in (with_qiskit, with_route))
        columns = [c.qubits for c in circuits], [c.twoqubitcount() for c in circuits], theirs, ours
        everything += (relative := ratios(ours, theirs))
        print_row([name, *(", ".join(map(str, each)) for each in columns), geometric_mean(relative), max(relative)])
    print_row(["All", "", "", "", "", geometric_mean(everything), max(everything)])


def prove(circuits: dict[str, zx.Circuit], label: str, runs: list[Run], seconds: float) -> None:
    """QCEC's verdicts on some of our results."""
    verdicts = {
        name: check_with_qcec(*in_source_order(circuit, run.routed), seconds)
        for (name, circuit), run in zip(circuits.items(), runs)
    }
    unproved = [name for name, verdict in verdicts.items() if not verdict.startswith("equivalent")]
    print(f"QCEC on {label}: {dict(Counter(verdicts.values()))}; not proved: {unproved or 'none'}", flush=True)


def plot(path: Path, names: list[str], by_device: dict[str, Results]) -> None:
    """Two-qubit gates over Qiskit's, for each device and circuit."""
    from matplotlib import pyplot, ticker

    size = (10, 1.5 + 2 * len(by_device))
    figure, panels = pyplot.subplots(len(by_device), sharex=True, squeeze=False, figsize=size, layout="constrained")
    styles = {TKET: ("x", "tab:grey"), TZAP: ("^", "tab:orange"), OURS: ("o", "tab:blue")}
    for (axes,), (device, results) in zip(panels, by_device.items()):
        axes.axhline(1, color="black", linewidth=0.8, label=QISKIT)
        for method in (method for method in results if method != QISKIT):
            marker, colour = styles.get(method, (".", "tab:green"))
            axes.plot(names, over_qiskit(results, method), marker, color=colour, label=method, markerfacecolor="none")
        axes.set(yscale="log")
        axes.set_title(f"{device}: route has {geometric_mean(over_qiskit(results, OURS)):.2f} of Qiskit's", loc="left")
        axes.yaxis.set_major_locator(ticker.FixedLocator([0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3]))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.minorticks_off()
        axes.tick_params(axis="x", rotation=90, labelsize=8)
    figure.supylabel("two-qubit gates / Qiskit's (lower is better)", fontsize=10)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=5, frameon=False)
    figure.savefig(path, dpi=100)


def measure_large(path: Path) -> list[Any]:
    """A row for one circuit on 127 qubits. Peak memory is that of the process up to the end of routing (on Linux)."""
    warm_up()
    circuit, device = load_circuit(path), heavy_hex_127()
    routed, seconds = timed(pf.route, circuit, device)
    peak = peak_megabytes()
    require_routed(circuit, routed, device)
    theirs, ours = with_qiskit(circuit, device), routed.circuit.twoqubitcount()
    return [path.stem, device.size(), circuit.twoqubitcount(), theirs.gates, theirs.seconds, ours, seconds, peak]


def run_large(path: Path) -> None:
    """Route one circuit in a fresh process."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        row = pool.apply(measure_large, (path,))
    print_row(["Circuit", "Device's qubits", "Input", QISKIT, "Seconds", OURS, "Seconds", "Peak MB"], heading=True)
    print_row(row)


def run_folder(options: argparse.Namespace) -> None:
    """The tables, plot and proofs for a folder of circuits."""
    circuits, peers = load_folder(options.folder, options.only), {"tket": TKET, "tzap": TZAP}
    methods: dict[str, Method] = {QISKIT: with_qiskit}
    methods |= {peers[name]: with_tket if name == "tket" else with_tzap_and_qiskit for name in options.peers}
    methods[OURS] = with_route
    if options.effort > 1:
        methods[f"{OURS}, effort {options.effort}"] = partial(with_route, effort=options.effort)
    by_device = {device: run_suite(circuits, device, methods) for device in options.devices}
    summarise(circuits, by_device)
    if options.plot:
        plot(options.plot, list(circuits), by_device)
    for device, results in by_device.items() if options.qcec else ():
        prove(circuits, f"{OURS}, {device}", results[OURS], options.qcec)


def main() -> None:
    """Run the benchmark."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="a folder of .qasm circuits")
    parser.add_argument("--only", nargs="+", default=[], metavar="NAME", help="just these circuits of the folder")
    parser.add_argument("--devices", nargs="+", choices=DEVICES, default=list(DEVICES))
    parser.add_argument("--peers", nargs="*", choices=["tket", "tzap"], default=["tket", "tzap"], help="besides Qiskit")
    parser.add_argument("--effort", type=int, default=10, help="the effort of the longer run; 1 skips it")
    parser.add_argument("--qcec", type=float, default=120, metavar="SECONDS", help="time for each check; 0 skips them")
    parser.add_argument("--plot", type=Path)
    parser.add_argument("--families", action="store_true", help="route the generated families on a grid")
    parser.add_argument("--seed", type=int, default=0, help="the seed of the families")
    parser.add_argument("--large", type=Path, metavar="FILE", help="route one circuit on 127 qubits of heavy-hex")
    options = parser.parse_args()
    if not (options.folder or options.families or options.large):
        parser.error("give a folder, --families or --large")
    if options.large:
        run_large(options.large)
    if options.folder or options.families:
        warm_up()
    if options.families:
        run_families(options.seed)
    if options.folder:
        run_folder(options)


if __name__ == "__main__":
    main()
