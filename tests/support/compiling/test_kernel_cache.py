"""Compiling and its cache, on a tiny kernel in a package of its own beside a copy of ``support/``."""

import importlib
import os
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
import pytest

import pyzx_pauliflow as pf

FILES = {
    "__init__.py": "",
    "gf2/__init__.py": "",
    "gf2/bits.py": "OFFSET = 100\n",
    "stage/__init__.py": "",
    "stage/sequence.py": "FACTOR = 3\n",
    "stage/kernels/__init__.py": "",
    "stage/kernels/costs.py": """
        from typing import NamedTuple
        from ...support.compiling.marks import count_ones, helper, inlined, lowest_one
        from ...support.compiling.jit import implements
        from .. import sequence

        class Add(NamedTuple):
            amount: int

        class Times(NamedTuple):
            amount: int

        def apply(cost, value):
            raise NotImplementedError

        @implements(apply, Add)
        def _add(cost, value):
            return value + cost.amount

        @implements(apply, Times)
        def _times(cost, value):
            return value * cost.amount

        @inlined
        def bits(word):
            return count_ones(word) + lowest_one(word)

        @helper
        def scaled(word):
            return sequence.FACTOR * bits(word)
    """,
    "stage/kernels/entry.py": """
        from ...gf2.bits import OFFSET
        from ...support.compiling.jit import Kernel
        from .costs import Add, Times, apply, scaled

        @Kernel
        def run(cost, word):
            return apply(cost, scaled(word)) + OFFSET

        @Kernel
        def first(items):
            return items[0]
    """,
}
# 12 has two ones, and its lowest is at 2.
ADDED, MULTIPLIED = 3 * 4 + 5 + 100, 3 * 4 * 5 + 100
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs fork and signals")


class Tiny:
    def __init__(self, root):
        self.root, self.package, self.cache = root, root / "tiny", root / "cache"
        shutil.copytree(
            Path(pf.__file__).parent / "support", self.package / "support", ignore=lambda *_: ["__pycache__"]
        )
        for name, text in FILES.items():
            (self.package / name).parent.mkdir(parents=True, exist_ok=True)
            (self.package / name).write_text(textwrap.dedent(text))

    def fresh(self):
        """The kernels' module, imported as a new process would."""
        self.forget()
        return importlib.import_module("tiny.stage.kernels.entry")

    def forget(self):
        for name in [name for name in sys.modules if name.partition(".")[0] == "tiny"]:
            del sys.modules[name]
        importlib.invalidate_caches()

    def add(self, entry=None):
        """The kernel's answer, and whether its code came from the cache."""
        entry = entry or self.fresh()
        return entry.run(entry.Add(5), 12), bool(entry.run.prepare(entry.Add(5), 12).stats.cache_hits)

    def edit(self, name, old, new):
        """Change a file, but not its time stamp."""
        path = self.package / name
        before, text = path.stat(), path.read_text()
        assert old in text
        path.write_text(text.replace(old, new, 1))
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))

    def start(self, body):
        code = "from tiny.stage.kernels.entry import *\n" + textwrap.dedent(body)
        environment = {**os.environ, "NUMBA_CACHE_DIR": str(self.cache)}
        command = [sys.executable, "-B", "-c", code]
        return subprocess.Popen(command, cwd=self.root, env=environment, stdout=subprocess.PIPE, text=True)


@pytest.fixture
def tiny(tmp_path, monkeypatch):
    tiny = Tiny(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tiny.cache))
    yield tiny
    tiny.forget()


def output_of(process):
    with process:
        try:
            output = process.communicate(timeout=200)[0]
        finally:
            process.kill()
    assert process.returncode == 0
    return output.split()


def test_each_signature_is_compiled_when_first_used(tiny):
    entry = tiny.fresh()
    assert tiny.add(entry) == (ADDED, False)
    assert len(list(tiny.cache.rglob("*.nbc"))) == 1
    assert [entry.run(entry.Times(5), 12), entry.run(entry.Add(5), 12)] == [MULTIPLIED, ADDED]
    assert len(list(tiny.cache.rglob("*.nbc"))) == 2
    assert tiny.add() == (ADDED, True)


def test_arguments_of_the_same_classes_are_not_converted(tiny):
    entry = tiny.fresh()
    assert [entry.run(entry.Add(5), 12), entry.run(entry.Add(5.5), 12)] == [ADDED, ADDED + 0.5]
    assert [entry.first(items) for items in (np.array([1]), np.array([1.5]), (2,), (2.5,))] == [1, 1.5, 2, 2.5]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "old", "new", "answer"),
    [
        ("gf2/bits.py", "100", "200", ADDED + 100),
        ("stage/sequence.py", "3", "4", ADDED + 4),
        ("stage/kernels/costs.py", "value + cost", "value - cost", ADDED - 10),
        ("support/compiling/jit.py", "builder.ctpop(word)", "word", ADDED + 30),
        ("stage/__init__.py", "", "UNUSED = 1", ADDED),
    ],
)
def test_an_upgrade_replaces_the_code_whatever_the_time_stamps(tiny, name, old, new, answer):
    assert tiny.add() == (ADDED, False)
    tiny.edit(name, old, new)
    assert [tiny.add(), tiny.add()] == [(answer, False), (answer, True)]
    assert len(list(tiny.cache.rglob("*.nbc"))) == 1


def test_a_process_from_before_an_upgrade_does_not_spoil_the_cache(tiny):
    running = tiny.fresh()
    tiny.edit("stage/sequence.py", "3", "4")
    assert [tiny.add(running), tiny.add()] == [(ADDED, False), (ADDED + 4, False)]


def flip_a_bit_of_machine_code(data):
    at = data.find(b"\x7fELF") + 80 if b"\x7fELF" in data else len(data) // 2
    return data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["nbi", "nbc", "seal"])
def test_a_damaged_file_is_rewritten(tiny, suffix):
    tiny.add()
    [path] = tiny.cache.rglob(f"*.{suffix}")
    for damage in (lambda _: b"", lambda data: data[:-9], lambda data: data[::-1], flip_a_bit_of_machine_code):
        path.write_bytes(damage(path.read_bytes()))
        assert [tiny.add(), tiny.add()] == [(ADDED, False), (ADDED, True)]
    path.unlink()
    assert [tiny.add(), tiny.add()] == [(ADDED, False), (ADDED, True)]


def test_the_code_of_another_signature_is_not_loaded(tiny):
    entry = tiny.fresh()
    entry.run(entry.Add(5), 12), entry.run(entry.Times(5), 12)
    one, other = tiny.cache.rglob("*.nbc")
    contents = one.read_bytes(), other.read_bytes()
    other.write_bytes(contents[0]), one.write_bytes(contents[1])
    assert tiny.add() == (ADDED, False)


def test_a_cache_that_cannot_be_written_is_done_without(tiny):
    tiny.add()
    [path] = tiny.cache.rglob("*.nbc")
    path.unlink()
    path.mkdir()
    assert tiny.add() == (ADDED, False)


@pytest.mark.slow
def test_processes_fill_one_cache_at_once(tiny):
    kinds = ["Add", "Times", "Add"]
    processes = [tiny.start(f"print(run({kind}(5), 12))") for kind in kinds]
    assert [output_of(process) for process in processes] == [[str(ADDED)], [str(MULTIPLIED)], [str(ADDED)]]
    entry = tiny.fresh()
    assert entry.run(entry.Times(5), 12) == MULTIPLIED and entry.run.prepare(entry.Times(5), 12).stats.cache_hits
    assert tiny.add(entry)[0] == ADDED


# Numba needs these itself, so the copy is made to ask for a name that numba does not have.
@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        *("_nrt", "no_cfunc_wrapper", "no_rewrites", "forceinline", "CPUTargetOptions", '"_cache', "_load_overload"),
        *('"event', "install_listener", "numba:compile", "numba:run_pass"),
        *('"compiler_lock', "global_compiler_lock", "numba.core.config", ".OPT", ".LOOP_VECTORIZE"),
        *("_library_class", "_pass_builder"),
    ],
)
def test_kernels_are_compiled_and_cached_without_an_internal_of_numba(tiny, name):
    path = tiny.package / "support" / "compiling" / "numba_internals.py"
    assert name in path.read_text()
    path.write_text(path.read_text().replace(name, f"{name}_gone"))
    assert [tiny.add(), tiny.add()] == [(ADDED, False), (ADDED, True)]
    if name == "_nrt":  # Only a new process shows whether reference counting is set up when code is loaded.
        body = "import numpy; print(first(numpy.array([7])))"
        assert [output_of(tiny.start(body)) for _ in range(2)] == [["7"], ["7"]]


def test_one_line_tells_of_each_compilation_and_none_of_a_load(tiny, capsys):
    for lines in (2, 0):
        entry = tiny.fresh()
        for kind in (entry.Add, entry.Times, entry.Add):
            entry.run(kind(5), 12)
        output, error = capsys.readouterr()
        assert output == "" and error.count("\n") == error.count("compiling the kernel 'run'") == lines


def test_numbas_settings_are_left_as_they_were(tiny):
    from numba import config, errors

    before, entry = (config.OPT, config.LOOP_VECTORIZE), tiny.fresh()
    with pytest.raises(errors.TypingError):
        entry.run(1, 12)
    assert tiny.add(entry) == (ADDED, False)
    assert before == (config.OPT, config.LOOP_VECTORIZE)


@pytest.mark.slow
@posix_only
def test_ctrl_c_does_not_wait_for_the_compiler_and_a_fork_does(tiny):
    body = """
        import os, signal, threading
        from numba.core import event
        signal.signal(signal.SIGINT, signal.default_int_handler)
        answered = threading.Event()

        class KeepTheCompilerBusy(event.Listener):
            def on_start(self, _):
                if not answered.is_set():
                    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])  # As deaf as a call into LLVM.
                    os.kill(os.getpid(), signal.SIGINT)
                    print(answered.wait(100), flush=True)
            def on_end(self, _):
                pass

        event.register("numba:run_pass", KeepTheCompilerBusy())
        try:
            run(Add(5), 12)
        except KeyboardInterrupt:
            answered.set()
        if child := os.fork():
            os.waitpid(child, 0)
        print(run(Add(5), 12), flush=True)
    """
    assert output_of(tiny.start(body)) == ["True", str(ADDED), str(ADDED)]
