"""What the benchmarks share: timing, PyZX's pipeline, independent checking, and tables."""

from __future__ import annotations

import gc
import time
from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from typing import Any

import pyzx as zx

import pyzx_pauliflow as pf
from pyzx_pauliflow.support.compiling.optional import OptionalKernel


def timed(call: Callable[..., Any], *arguments: Any, repeats: int = 1, **options: Any) -> tuple[Any, float]:
    """The result, and the least time in seconds over some runs."""
    times = []
    for _ in range(repeats):
        gc.collect()
        start = time.perf_counter()
        result = call(*arguments, **options)
        times.append(time.perf_counter() - start)
    return result, min(times)


def peak_megabytes() -> int:
    """The most memory that this process has held, on Linux. ``getrusage`` would count its parent's peak too."""
    return int(Path("/proc/self/status").read_text(encoding="ascii").split("VmHWM:")[1].split()[0]) // 1024


def warm_up() -> None:
    """Compile or load the kernels, so that no measurement includes that."""
    with OptionalKernel.always_compiled():
        pf.optimize_circuit(zx.generate.CNOT_HAD_PHASE_circuit(4, 60, seed=0))
        pf.extract_with_pauli_flow(reduced(zx.generate.CNOT_HAD_PHASE_circuit(12, 800, seed=0)))


def load_circuit(path: Path) -> zx.Circuit:
    """A circuit over basic gates."""
    return pf.load(path).to_basic_gates()


def load_folder(folder: Path, names: Collection[str] = ()) -> dict[str, zx.Circuit]:
    """The circuits in a folder, or just the named ones, those with the fewest two-qubit gates first."""
    paths = [folder / f"{name}.qasm" for name in names] or sorted(folder.glob("*.qasm"))
    if not paths:
        raise SystemExit(f"{folder} has no .qasm file")
    return dict(sorted(((path.stem, load_circuit(path)) for path in paths), key=lambda item: item[1].twoqubitcount()))


def two_qubit_pairs(circuit: zx.Circuit) -> list[tuple[int, int]]:
    """The qubits of each CNOT and CZ, once the circuit is over basic gates."""
    return [(gate.control, gate.target) for gate in circuit.to_basic_gates().gates if hasattr(gate, "control")]


def two_qubit_depth(circuit: zx.Circuit) -> int:
    """The number of layers of two-qubit gates."""
    clock = [0] * circuit.qubits
    for a, b in two_qubit_pairs(circuit):
        clock[a] = clock[b] = max(clock[a], clock[b]) + 1
    return max(clock)


def ratios(values: Iterable[int], references: Iterable[int]) -> list[float]:
    """Each count over its reference, with 0 taken as 1 so that a geometric mean exists."""
    return [max(1, value) / max(1, reference) for value, reference in zip(values, references, strict=True)]


def reduced(circuit: zx.Circuit, saved: Path | None = None) -> Any:
    """The circuit's diagram after ``full_reduce``, read from a file if there is one."""
    if saved and saved.exists():
        return pf.load(saved)
    diagram = circuit.to_graph()
    zx.full_reduce(diagram)
    return diagram


def pyzx_extract(diagram: Any) -> zx.Circuit:
    """PyZX's extraction, as its documentation recommends it."""
    return zx.basic_optimization(zx.extract_circuit(diagram.copy()).to_basic_gates()).to_basic_gates()


def check_with_qcec(circuit: zx.Circuit, result: zx.Circuit, seconds: float) -> str:
    """MQT QCEC's verdict at full width. Raises if it finds the circuits to differ."""
    from mqt import qcec
    from qiskit import qasm2

    pair = [qasm2.loads(c.to_qasm(), custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS) for c in (circuit, result)]
    # Its ZX checker cannot follow folded rotations, and ends the run when it gives up. The last way builds both maps.
    alternating = {"run_zx_checker": False, "run_simulation_checker": False}
    for way in ({}, alternating, {**alternating, "run_alternating_checker": False, "run_construction_checker": True}):
        verdict = qcec.verify(*pair, timeout=seconds, **way).equivalence.name
        if verdict.startswith(("equivalent", "not_")):
            break
    if verdict == "not_equivalent":
        raise SystemExit("QCEC finds a result that differs from its input")
    return verdict


def require_equal(circuit: Any, result: zx.Circuit) -> None:
    """Stop unless cancelling rotations proves the result equal to its input."""
    if pf.equivalent(circuit, result) is not True:
        raise RuntimeError("a result is not proved equal to its input")  # SystemExit would hang a process pool.


def print_row(cells: Iterable[object], *, heading: bool = False) -> None:
    """One row of a Markdown table."""
    texts = [
        f"{cell:.3g}"
        if isinstance(cell, float) and cell < 100
        else f"{cell:.0f}"
        if isinstance(cell, float)
        else str(cell)
        for cell in cells
    ]
    print(f"{chr(10) * heading}| {' | '.join(texts)} |", flush=True)
    if heading:
        print("|---" * len(texts) + "|")
