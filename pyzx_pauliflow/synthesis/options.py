"""The options of a search."""

from __future__ import annotations

import numbers
from typing import NamedTuple

from ..support.errors import PauliFlowError
from ..support.limits import thread_count, whole_number


class Options(NamedTuple):
    """The result of a search depends on ``effort`` and ``seed`` only."""

    effort: int
    seed: int
    progress: bool | None
    threads: int

    @classmethod
    def checked(cls, effort: int, seed: int, progress: bool | None, threads: int | None) -> Options:
        """The options as a caller gave them, validated before any work is done."""
        if not isinstance(seed, numbers.Integral):
            raise PauliFlowError(f"seed must be a whole number, not {seed!r}.")
        return cls(whole_number("effort", effort, 0), int(seed), progress, thread_count(threads))
