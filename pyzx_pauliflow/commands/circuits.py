"""The ``optimize`` and ``extract`` commands. Each takes a circuit or a diagram."""

from __future__ import annotations

import multiprocessing
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from pyzx.circuit import Circuit
from pyzx.circuit.gates import InitAncilla

from ..circuits import stretches
from ..equivalence import equivalent
from ..extract import extract_with_pauli_flow
from ..files.loading import load_text
from ..files.qasm_writer import to_qasm
from ..files.text import naming, one_line
from ..optimize import optimize_circuit
from ..rotations.gates import GateList
from ..support.errors import PauliFlowError
from ..support.limits import thread_count, whole_number
from ..synthesis.options import Options
from .streams import STANDARD, SUCCESS, error_line, read, shown, write


def _counts(circuit: Circuit) -> tuple[int, int]:
    gates = GateList(circuit.qubits, circuit.qubits, [gate for part in stretches(circuit) for gate in part.gates])
    return gates.rotation_count(), gates.two_qubit_count()


def _report(source: object, result: Circuit, verified: bool | None) -> str:
    ancillas = len({gate.label for gate in result.gates if isinstance(gate, InitAncilla)} - {*range(result.qubits)})
    before = [f"{count} -> " for count in _counts(source)] if isinstance(source, Circuit) else ["", ""]
    t_count, two_qubit = (f"{old}{new}" for old, new in zip(before, _counts(result)))
    return (
        f"{result.qubits + ancillas} qubits{f' ({ancillas} of them ancillas)' if ancillas else ''}, "
        f"T-count {t_count}, two-qubit gates {two_qubit}; "
        f"{'verified equal' if verified else 'NOT verified: the equivalence check is undecided'}"
    )


def _compile_file(options: Options, path: str, output: str) -> tuple[int, str]:
    """The exit status and the line to report."""
    try:
        with naming(shown(path)):
            source = load_text(read(path))
            if isinstance(source, Circuit):
                result = optimize_circuit(source, **options._asdict())
            elif STANDARD not in (path, output) and os.path.exists(output) and os.path.samefile(path, output):
                raise PauliFlowError("the circuit would replace the diagram it comes from. Choose another output.")
            else:
                result = extract_with_pauli_flow(source, **options._asdict())
            if (verified := equivalent(source, result)) is False:
                raise PauliFlowError("the result differs from the input, so it is not written. Please report this bug.")
            text = to_qasm(result)
        write(output, text)
    except PauliFlowError as error:
        return error_line(error)
    return SUCCESS, f"{one_line(shown(path))}: {_report(source, result, verified)}"


def _outputs(files: list[str], output: str) -> list[str]:
    """Where each file's result goes. Results in a folder may replace neither an input nor each other."""
    if len(files) == 1 and (output == STANDARD or not (os.path.isdir(output) or output.endswith(("/", os.sep)))):
        return [output]
    if output == STANDARD or STANDARD in files:
        raise PauliFlowError("several files need an output folder (-o FOLDER), and standard input needs a file.")
    outputs = [str(Path(output) / f"{Path(path).stem}.qasm") for path in files]
    owner = {os.path.realpath(path): f"the input {path}" for path in files}
    for path, target in zip(files, outputs):
        if (place := os.path.realpath(target)) in owner:
            raise PauliFlowError(f"{path}: its result {target} would replace {owner[place]}.")
        owner[place] = f"that of {path}"
    with naming(output):
        Path(output).mkdir(parents=True, exist_ok=True)
    return outputs


def _results(arguments: Namespace) -> Iterator[tuple[int, str]]:
    jobs = min(whole_number("--jobs", arguments.jobs, 1), len(arguments.files))
    threads = max(1, thread_count(None) // jobs) if arguments.threads is None else arguments.threads
    work = partial(
        _compile_file, Options.checked(arguments.effort, arguments.seed, None if jobs == 1 else False, threads)
    )
    outputs = _outputs(arguments.files, arguments.output)
    if jobs == 1:
        yield from map(work, arguments.files, outputs)
        return
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn")) as pool:
        yield from pool.map(work, arguments.files, outputs)


def compile_files(arguments: Namespace) -> int:
    """Write a verified circuit for each file, going on after a bad one. Returns the worst exit status."""
    worst = SUCCESS
    for status, line in _results(arguments):
        print(line, file=sys.stderr, flush=True)
        worst = max(worst, status)
    return worst
