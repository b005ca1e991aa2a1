"""Running kernels that are also plain Python in a chosen one of the two ways."""

from contextlib import contextmanager

import numpy as np
import pytest

both_ways = pytest.mark.parametrize("compiled", [True, False], ids=["compiled", "plain"])


@contextmanager
def running(compiled, *kernels):
    with pytest.MonkeyPatch.context() as patch, np.errstate(over="ignore"):
        for kernel in kernels:
            run = kernel.compiled if compiled else kernel._function
            patch.setattr(kernel, "call", lambda *arguments, long=False, run=run: int(run(*arguments)))
        yield
