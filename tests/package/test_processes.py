"""Behaviour that only a fresh interpreter shows."""

import os
import signal
import subprocess
import sys
import textwrap

import pytest

PRELUDE = """
import sys, pyzx as zx, pyzx_pauliflow as pf
circuit = zx.generate.CNOT_HAD_PHASE_circuit(6, 200, seed=1)
"""
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs fork, signals and terminals")


def script(tmp_path, body):
    path = tmp_path / "script.py"
    path.write_text(PRELUDE + textwrap.dedent(body))
    return [sys.executable, str(path)]


def output_of(command, **options):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, timeout=280, check=True, **options).stdout


def test_finding_flow_and_checking_rewrites_do_not_load_numba(tmp_path):
    body = """
        diagram = circuit.to_graph()
        assert pf.find_pauli_flow(diagram).layers and pf.check_rule(diagram, zx.full_reduce).same_map
        print([name for name in ("numba", "qiskit", "graphix") if name in sys.modules])
    """
    assert output_of(script(tmp_path, body)) == "[]\n"


@pytest.mark.slow
def test_no_number_of_rewrite_checks_compiles_anything(tmp_path):
    body = """
        from pyzx_pauliflow.rotations.kernels.rows import EVERY_EXTRACTION
        EVERY_EXTRACTION.spent = 1000
        print(pf.check_rule(circuit.to_graph(), zx.full_reduce).same_map)
    """
    assert output_of(script(tmp_path, body), env={**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}) == "True\n"
    assert list(tmp_path.rglob("*.nbc")) == []


@pytest.mark.slow
def test_circuits_are_compared_with_numbas_compiler_turned_off(tmp_path):
    body = """
        from pyzx_pauliflow.rotations.kernels.rows import EVERY_EXTRACTION
        EVERY_EXTRACTION.spent = 1000
        print(pf.equivalent(circuit, circuit.to_graph()))
    """
    assert output_of(script(tmp_path, body), env={**os.environ, "NUMBA_DISABLE_JIT": "1"}) == "True\n"


@pytest.mark.slow
@posix_only
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_workers_give_the_parents_result_after_it_has_used_the_package(tmp_path, method):
    body = f"""
        import multiprocessing
        if __name__ == "__main__":
            expected = pf.optimize_circuit(circuit, threads=2)
            with multiprocessing.get_context("{method}").Pool(2) as pool:
                print([result.gates == expected.gates for result in pool.map(pf.optimize_circuit, [circuit] * 2)])
    """
    assert output_of(script(tmp_path, body)) == "[True, True]\n"


@pytest.mark.slow
@posix_only
def test_ctrl_c_stops_a_long_search(tmp_path):
    body = """
        import signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            pf.optimize_circuit(circuit, effort=10**9, progress=True, threads=2)
        except KeyboardInterrupt:
            print([thread.name for thread in threading.enumerate() if "pauliflow" in thread.name])
    """
    with subprocess.Popen(script(tmp_path, body), stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            for _ in range(5):
                process.stderr.read1()
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=120)[0] == b"[]\n"
        finally:
            process.kill()


@pytest.mark.slow
@posix_only
def test_with_no_writable_cache_it_compiles_and_tells_a_terminal_once(tmp_path):
    body = """
        import numba.core.caching
        def refuse(self):
            raise PermissionError
        numba.core.caching._CacheLocator.ensure_cache_path = refuse
        print(pf.equivalent(pf.optimize_circuit(circuit, effort=0), circuit))
    """
    reader, terminal = os.openpty()
    assert output_of(script(tmp_path, body), stderr=terminal) == "True\n"
    assert os.read(reader, 4096).count(b"compiling") == 1
