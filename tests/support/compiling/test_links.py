"""Kernels that call kernels, and tuples that go by reference."""

from typing import NamedTuple

import numba
import numpy as np
import pytest

from pyzx_pauliflow.support.compiling.links import NO_LINK, call_linked, link_to
from pyzx_pauliflow.support.compiling.marks import by_reference
from pyzx_pauliflow.support.compiling.numba_internals import OPTIONS


@by_reference
class Tally(NamedTuple):
    step: int
    total: np.ndarray


@numba.njit(**OPTIONS)
def add(tally, times):
    tally.total[0] += tally.step * times
    return tally.total[0] > 10


@numba.njit(**OPTIONS)
def add_by_link(link, tally, times):
    return call_linked(link, (tally, times))


def test_a_linked_kernel_runs_only_on_the_types_that_it_was_compiled_for():
    tally = Tally(3, np.zeros(1, np.int64))
    assert not add(tally, 1)
    link = link_to(add, add.signatures[0])
    assert [add_by_link(link, tally, 2) for _ in range(2)] == [False, True]
    for wrong in ((link, tally, 2.0), (link, tally._replace(step=0.5), 2), (NO_LINK, tally, 2)):
        with pytest.raises(RuntimeError, match="other types"):
            add_by_link(*wrong)
    assert tally.total[0] == 15
