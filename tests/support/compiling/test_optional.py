"""When a kernel that is also plain Python is loaded or compiled."""

import threading

import pytest

from pyzx_pauliflow.rotations.kernels.rows import EVERY_EXTRACTION
from pyzx_pauliflow.support.compiling import optional
from pyzx_pauliflow.support.compiling.optional import OptionalKernel, Stopwatch
from pyzx_pauliflow.synthesis.thread_pool import ThreadPool

PLAIN, COMPILED = 1, 2


class Compiled:
    """Stands for the compiled code, and answers differently so that it can be told apart."""

    def __init__(self, cached, allowed):
        self.is_cached, self.may_compile = lambda: cached, lambda: allowed

    def __call__(self):
        return COMPILED


@pytest.fixture(autouse=True)
def _own_kernels(monkeypatch):
    pytest.importorskip("numba")
    monkeypatch.setattr(optional, "OPTIONAL_KERNELS", [])


def kernel_on(stopwatch, *, cached=False, allowed=True):
    kernel = OptionalKernel(lambda: PLAIN, stopwatch)
    kernel.compiled = Compiled(cached, allowed)
    return kernel


def test_kernels_with_one_stopwatch_are_compiled_together():
    stopwatch = Stopwatch(100)
    kernels = kernel_on(stopwatch), kernel_on(stopwatch)
    assert [kernel.call() for kernel in kernels] == [PLAIN, PLAIN] and stopwatch.spent > 0
    stopwatch.spent = 100
    assert [kernel.call() for kernel in kernels] == [COMPILED, COMPILED]


def test_cached_code_is_loaded_long_before_it_would_be_compiled():
    stopwatch = Stopwatch(100)
    cached, other = kernel_on(stopwatch, cached=True), kernel_on(stopwatch)
    assert cached.call() == PLAIN
    stopwatch.spent = 1
    assert (cached.call(), cached.call(), other.call()) == (COMPILED, COMPILED, PLAIN)


def test_a_waiver_holds_for_its_own_block_and_thread():
    stopwatch, elsewhere = Stopwatch(1), []
    stopwatch.spent, kernel = 2, kernel_on(stopwatch)
    with stopwatch.waived():
        assert kernel.call() == PLAIN and kernel_on(stopwatch, cached=True).call() == COMPILED
        thread = threading.Thread(target=lambda: elsewhere.append(kernel_on(stopwatch).call()))
        thread.start()
        thread.join()
    assert elsewhere == [COMPILED] and kernel.call() == COMPILED


def test_a_long_call_is_compiled_unless_the_compiler_is_off():
    assert kernel_on(Stopwatch(100)).call(long=True) == COMPILED
    assert kernel_on(Stopwatch(0), allowed=False).call(long=True) == PLAIN


def test_a_searchs_workers_leave_compiling_to_the_thread_that_hears_ctrl_c(monkeypatch):
    monkeypatch.setattr(EVERY_EXTRACTION, "spent", 1000)
    kernel = kernel_on(EVERY_EXTRACTION)
    with ThreadPool(2, False, 1) as workers:
        assert workers.run([kernel.call] * 2, 1) == [PLAIN, PLAIN]
    assert kernel.call() == COMPILED
