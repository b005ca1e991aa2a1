"""What the benchmarks share: timing, PyZX's pipeline, independent checking, and tables."""

from __future__ import annotations

import gc
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import pyzx as zx

import pyzx_pauliflow as pf


def timed(call: Callable[..., Any], *arguments: Any, repeats: int = 1, **options: Any) -> tuple[Any, float]:
    """The result, and the least time in seconds over some runs."""
    times = []
    for _ in range(repeats):
        gc.collect()
        start = time.perf_counter()
        result = call(*arguments, **options)
        times.append(time.perf_counter() - start)
    return result, min(times)


def warm_up() -> None:
    """Compile or load the kernels, so that no measurement includes that."""
    pf.optimize_circuit(zx.generate.CNOT_HAD_PHASE_circuit(4, 60, seed=0))


def load_circuit(path: Path) -> zx.Circuit:
    """A circuit over basic gates."""
    return pf.load(path).to_basic_gates()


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
    verdict = qcec.verify(*pair, timeout=seconds).equivalence.name
    if verdict == "not_equivalent":
        raise SystemExit("QCEC finds a result that differs from its input")
    return verdict


def require_equal(circuit: Any, result: zx.Circuit) -> None:
    """Stop unless cancelling rotations proves the result equal to its input."""
    if pf.equivalent(circuit, result) is not True:
        raise SystemExit("a result is not proved equal to its input")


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
